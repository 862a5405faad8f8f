package registry

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/oaiclient"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// HarvestOptions say what to harvest.
type HarvestOptions struct {
	// Prefix is the metadata prefix. Empty means the richest on offer that can be read.
	Prefix string
	// Set, unless empty, is the one set to harvest.
	Set string
	// Full asks for every record, not only those changed since the last harvest.
	Full bool
	// Observer's Progress counts records, not bytes.
	Observer

	sleep func(context.Context, time.Duration) error
}

// Harvest imports the records of an OAI-PMH repository and follows its deletions.
//
// Each page lands whole, along with how far the harvest has got. So after an
// error the next call goes on from there, and after a complete harvest it asks
// only for changes. The Report covers what landed, and counts pages as Files.
func (r *Registry) Harvest(ctx context.Context, address string, options HarvestOptions) (*Report, error) {
	h := &harvester{importer: r.newImporter(ImportOptions{ReadOptions: ReadOptions{Observer: options.Observer}}), asked: options}
	if err := h.connect(address); err != nil {
		return h.Report, err
	}
	h.harvest = h
	defer r.warmAfter(h.Report)
	err := h.harvestAll(ctx)
	if errors.Is(err, oaiclient.ErrTooLarge) {
		err = limit.Megabytes("the page", r.config.Limits.HarvestPageMB, "harvest_page_mb")
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", h.place(), WithSetting(err))
	}
	return h.Report, err
}

// bookmark is how far the harvests of one list have got. Times are the repository's.
type bookmark struct {
	// From is when the last complete harvest began.
	From time.Time `json:"from,omitzero"`
	// Began and Token are those of a harvest that is not complete.
	Began time.Time `json:"began,omitzero"`
	Token string    `json:"token,omitempty"`
}

type harvester struct {
	*importer
	asked  HarvestOptions
	client oaiclient.Client
	source string // the repository, as provenance names it

	mark, next bookmark // as stored, and as it will be with the page in hand
	page       int
	received   int64
}

func (h *harvester) connect(address string) error {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return usageError("the repository's address must be one such as https://repository.example.org/oai")
	}
	// People paste a whole request.
	query := u.Query()
	h.asked.Prefix, h.asked.Set = cmp.Or(h.asked.Prefix, query.Get("metadataPrefix")), cmp.Or(h.asked.Set, query.Get("set"))
	for _, name := range [...]string{"verb", "metadataPrefix", "set", "from", "until", "identifier", "resumptionToken"} {
		query.Del(name)
	}
	u.RawQuery, u.Fragment = query.Encode(), ""
	// Provenance is public, and a password or a key in the query is not.
	h.source = u.Scheme + "://" + u.Host + u.EscapedPath()
	if u.RawQuery != "" {
		h.source += fmt.Sprintf("#%06x", xxh3.HashString(u.RawQuery)>>40)
	}
	limits, read := h.config.Limits, h.syntaxOptions("")
	h.client = oaiclient.Client{
		Address: u, MaxBytes: limits.HarvestPageMB * megabyte, Timeout: seconds(limits.HarvestSeconds),
		XML:      decode.Options{MaxDepth: read.MaxDepth, MaxText: read.MaxLiteralBytes, MaxExpansion: read.MaxExpansion},
		Sleep:    h.asked.sleep,
		Retrying: func(cause error, wait time.Duration) { h.warnf("%v; trying again in %s", cause, wait) },
	}
	return nil
}

func (h *harvester) place() string {
	if h.page == 0 {
		return h.source
	}
	return fmt.Sprintf("%s (page %d)", h.source, h.page)
}

func (h *harvester) warnf(format string, args ...any) {
	h.problem(Warning, Problem{File: h.place(), Message: fmt.Sprintf(format, args...)})
}

// key names the bookmark among the store's settings.
func (h *harvester) key() string {
	return fmt.Sprintf("harvest %s %q %q", h.source, h.asked.Prefix, h.asked.Set)
}

// maxRestarts bounds how often one harvest starts its list again.
const maxRestarts = 2

// errStaleToken is wrapped when a list can only be had by starting it again.
var errStaleToken = errors.New("the list cannot be resumed")

func (h *harvester) harvestAll(ctx context.Context) error {
	if h.asked.Prefix == "" {
		offer, err := h.client.Get(ctx, url.Values{"verb": {"ListMetadataFormats"}})
		if err != nil {
			return fmt.Errorf("asking for its formats: %w", err)
		}
		h.asked.Prefix = oaiclient.Richest(offer.Formats)
	}
	if err := h.loadBookmark(ctx); err != nil {
		return err
	}
	for restarts := 0; ; restarts++ {
		err := h.list(ctx)
		if !errors.Is(err, errStaleToken) || restarts == maxRestarts {
			return err
		}
		h.warnf("%v; starting it again", err)
		h.mark, h.received = bookmark{From: h.mark.From}, 0
	}
}

func (h *harvester) loadBookmark(ctx context.Context) error {
	snapshot, err := h.store.Snapshot(ctx, store.Public)
	if err != nil {
		return err
	}
	defer snapshot.Close()
	if stored := snapshot.Meta(h.key()); stored != "" && !h.asked.Full {
		return json.Unmarshal([]byte(stored), &h.mark)
	}
	return nil
}

func (h *harvester) saveBookmark(w *write) error {
	stored, err := json.Marshal(h.next)
	w.SetMeta(h.key(), string(stored))
	return err
}

// list stores each page from the bookmark to the end.
func (h *harvester) list(ctx context.Context) error {
	loop := loopCheck{seen: map[uint64]bool{}}
	for first := true; first || h.mark.Token != ""; first = false {
		h.page++
		page, err := h.fetch(ctx, first)
		if err != nil {
			return err
		}
		if loop.repeats(page) {
			h.next = bookmark{From: h.mark.From}
			return errors.Join(errors.New("the repository's resumption tokens go round in a loop"), h.storeBookmark(ctx))
		}
		h.next = bookmark{From: h.mark.From, Began: h.mark.Began, Token: page.Token}
		if h.mark.Token == "" {
			h.next.Began = page.Date
		}
		if page.Token == "" {
			h.next = bookmark{From: cmp.Or(h.next.Began, h.mark.From)}
		}
		if err := h.storePage(ctx, page); err != nil {
			return err
		}
		h.mark = h.next
		h.advance(page)
	}
	return nil
}

func (h *harvester) advance(page *oaiclient.Response) {
	h.received += int64(len(page.Headers))
	if h.asked.Progress == nil {
		return
	}
	total := page.ListSize
	if total < h.received {
		total = 0
	}
	h.asked.Progress(h.received, total)
}

// fetch gets the page at the bookmark. A list with no records is one empty page.
func (h *harvester) fetch(ctx context.Context, first bool) (page *oaiclient.Response, err error) {
	if h.mark.Token == "" {
		page, err = h.fetchFirst(ctx)
	} else {
		page, err = h.client.Get(ctx, url.Values{"verb": {"ListRecords"}, "resumptionToken": {h.mark.Token}})
		// Repositories refuse an earlier run's token in all sorts of ways.
		if oaiclient.Is(err, "badResumptionToken") || first && err != nil && ctx.Err() == nil && !errors.Is(err, oaiclient.ErrBusy) {
			return nil, fmt.Errorf("%w: %w", errStaleToken, err)
		}
	}
	if oaiclient.Is(err, "noRecordsMatch") {
		if h.mark.Token != "" {
			h.warnf("the list ended with noRecordsMatch; if records are missing, harvest it in full")
		}
		return page, nil
	}
	return page, err
}

func (h *harvester) fetchFirst(ctx context.Context) (*oaiclient.Response, error) {
	args := url.Values{"verb": {"ListRecords"}, "metadataPrefix": {h.asked.Prefix}}
	if h.asked.Set != "" {
		args.Set("set", h.asked.Set)
	}
	from := h.mark.From.UTC()
	if from.IsZero() {
		return h.client.Get(ctx, args)
	}
	// Every repository must take days, whatever its Identify says or fails to say.
	if identity, err := h.client.Get(ctx, url.Values{"verb": {"Identify"}}); err == nil && identity.Seconds {
		args.Set("from", from.Format(time.RFC3339))
		if page, err := h.client.Get(ctx, args); !oaiclient.Is(err, "badArgument") {
			return page, err
		}
	} else if errors.Is(err, oaiclient.ErrBusy) {
		return nil, err
	}
	args.Set("from", from.Format(time.DateOnly))
	return h.client.Get(ctx, args)
}

// maxEmptyPages is how many pages in a row may hold nothing but a new token.
const maxEmptyPages = 1000

// loopCheck goes by a page's records and not its token: some repositories give
// one token for a whole list, and some a new one each time for the same page.
type loopCheck struct {
	seen  map[uint64]bool
	empty int
}

func (l *loopCheck) repeats(page *oaiclient.Response) bool {
	content := fmt.Sprint(page.Headers)
	if l.empty++; len(page.Headers) > 0 {
		l.empty = 0
	} else {
		content = page.Token
	}
	sum := xxh3.HashString(content)
	repeated := l.seen[sum]
	l.seen[sum] = true
	return page.Token != "" && (repeated || l.empty > maxEmptyPages)
}
