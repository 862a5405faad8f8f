package registry_test

import (
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// mock is a repository that gives its answers in order, and notes each query.
type mock struct {
	*httptest.Server
	t *testing.T

	mu      sync.Mutex
	answers []http.HandlerFunc
	queries []string
	waits   []time.Duration
}

func newMock(t *testing.T) *mock {
	m := &mock{t: t}
	m.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		m.mu.Lock()
		m.queries = append(m.queries, r.URL.RawQuery)
		answer := m.answers[min(len(m.queries), len(m.answers))-1]
		m.mu.Unlock()
		answer(w, r)
	}))
	t.Cleanup(m.Close)
	return m
}

// harvest repeats the last answer for as long as it is asked.
func (m *mock) harvest(r *registry.Registry, options registry.HarvestOptions, answers ...http.HandlerFunc) (*registry.Report, error) {
	m.mu.Lock()
	m.answers, m.queries, m.waits = answers, nil, nil
	m.mu.Unlock()
	return r.Harvest(m.t.Context(), m.URL+"/oai", options.WithSleep(func(_ context.Context, wait time.Duration) error {
		m.waits = append(m.waits, wait)
		return nil
	}))
}

var asDC = registry.HarvestOptions{Prefix: "oai_dc"}

// want harvests oai_dc and checks the counts: added, changed, unchanged, deleted, warnings.
func (m *mock) want(r *registry.Registry, want [5]int, answers ...http.HandlerFunc) {
	m.t.Helper()
	report, err := m.harvest(r, asDC, answers...)
	if got := [5]int{report.Added, report.Changed, report.Unchanged, report.Deleted, report.WarningCount}; err != nil || got != want || report.Failed > 0 {
		m.t.Fatalf("added, changed, unchanged, deleted, warnings = %v, want %v; %v %v %v", got, want, err, report.Failures, report.Warnings)
	}
}

func (m *mock) wantQueries(want ...string) {
	m.t.Helper()
	if !slices.Equal(m.queries, want) {
		m.t.Errorf("asked %q, want %q", m.queries, want)
	}
}

func body(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, text) }
}

func status(code int, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(code)
	}
}

func envelope(day int, content string) string {
	return fmt.Sprintf(`<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2030-01-%02dT10:00:00Z</responseDate><request/>%s</OAI-PMH>`, day, content)
}

func listPage(day int, token string, records ...string) string {
	return envelope(day, "<ListRecords>"+strings.Join(records, "")+"<resumptionToken>"+token+"</resumptionToken></ListRecords>")
}

func page(day int, token string, records ...string) http.HandlerFunc {
	return body(listPage(day, token, records...))
}

func refusal(day int, code string) http.HandlerFunc {
	return body(envelope(day, `<error code="`+code+`"/>`))
}

func identify(granularity string) http.HandlerFunc {
	return body(envelope(1, "<Identify><granularity>"+granularity+"</granularity></Identify>"))
}

var bySecond, byDay = identify("YYYY-MM-DDThh:mm:ssZ"), identify("YYYY-MM-DD")

func oaiRecord(id, metadata string) string {
	return "<record><header><identifier>oai:example.org:" + id + "</identifier><datestamp>2030-01-01</datestamp></header><metadata>" + metadata + "</metadata></record>"
}

func dc(id string) string {
	return oaiRecord(id, `<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><title xmlns="http://purl.org/dc/elements/1.1/">Unit `+id+`</title></dc>`)
}

func gone(id string) string {
	return `<record><header status="deleted"><identifier>oai:example.org:` + id + "</identifier><datestamp>2030-01-02</datestamp></header></record>"
}

const firstQuery = "metadataPrefix=oai_dc&verb=ListRecords"

func TestHarvestIsIncremental(t *testing.T) {
	r, m := open(t), newMock(t)
	m.want(r, [5]int{3}, page(1, "a b&amp;+", dc("1"), dc("2")), page(2, "c"), page(2, "", dc("3")))
	m.wantQueries(firstQuery, "resumptionToken=a%20b%26%2B&verb=ListRecords", "resumptionToken=c&verb=ListRecords")
	if from, _ := snapshot(t, r, store.Public).Provenance(named(t, r, "Unit 1")); from.Source != m.URL+"/oai" || from.OAIIdentifier != "oai:example.org:1" {
		t.Errorf("provenance %+v", from)
	}
	m.want(r, [5]int{0, 0, 1, 1}, bySecond, page(3, "", dc("1"), gone("2"), gone("never")))
	m.wantQueries("verb=Identify", "from=2030-01-01T10%3A00%3A00Z&"+firstQuery)
	wantUnits(t, r, "1", "3")
	m.want(r, [5]int{}, byDay, refusal(4, "noRecordsMatch"))
	m.wantQueries("verb=Identify", "from=2030-01-03&"+firstQuery)
	m.want(r, [5]int{}, bySecond, refusal(5, "badArgument"), refusal(5, "noRecordsMatch"))
	m.wantQueries("verb=Identify", "from=2030-01-04T10%3A00%3A00Z&"+firstQuery, "from=2030-01-04&"+firstQuery)
	for options, query := range map[*registry.HarvestOptions]string{
		{Prefix: "oai_dc", Full: true}: firstQuery, {Prefix: "oai_dc", Set: "a"}: "metadataPrefix=oai_dc&set=a&verb=ListRecords",
	} {
		if _, err := m.harvest(r, *options, page(6, "", dc("1"))); err != nil {
			t.Error(err)
		}
		m.wantQueries(query)
	}
}

func TestHarvestResumes(t *testing.T) {
	interrupted := func() (*registry.Registry, *mock) {
		r, m := open(t), newMock(t)
		if report, err := m.harvest(r, asDC, page(1, "t", dc("1")), status(http.StatusBadGateway)); err == nil || report.Added != 1 {
			t.Fatalf("%+v, %v", report, err)
		}
		return r, m
	}
	r, m := interrupted()
	m.want(r, [5]int{1}, page(5, "", dc("2")))
	m.wantQueries("resumptionToken=t&verb=ListRecords")
	m.want(r, [5]int{}, byDay, refusal(6, "noRecordsMatch"))
	m.wantQueries("verb=Identify", "from=2030-01-01&"+firstQuery)

	for _, expired := range []http.HandlerFunc{refusal(5, "badResumptionToken"), refusal(5, "noRecordsMatch"), status(http.StatusNotFound)} {
		r, m = interrupted()
		m.want(r, [5]int{1, 0, 1, 0, 1}, expired, page(5, "u", dc("1")), page(5, "", dc("2")))
		m.wantQueries("resumptionToken=t&verb=ListRecords", firstQuery, "resumptionToken=u&verb=ListRecords")
	}
}

func TestHarvestRetries(t *testing.T) {
	whole := listPage(1, "", dc("1"), dc("2"))
	cut := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(whole)))
		_, _ = io.WriteString(w, whole[:300])
	}
	m := newMock(t)
	m.want(open(t), [5]int{2, 0, 0, 0, 6},
		status(http.StatusServiceUnavailable, "Retry-After", "7"),
		status(http.StatusTooManyRequests, "Date", "Tue, 01 Jan 2030 10:00:00 GMT", "Retry-After", "Tue, 01 Jan 2030 10:01:30 GMT"),
		body("<!DOCTYPE html><html><body>Down<br></body></html>"), cut, body(whole[:len(whole)-30]), status(http.StatusInternalServerError), gzipped200(whole))
	if got := fmt.Sprint(m.waits); got != "[7s 1m30s 500ms 1s 2s 4s]" {
		t.Errorf("waited %s", got)
	}
}

func gzipped200(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		z := gzip.NewWriter(w)
		_, _ = io.WriteString(z, text)
		_ = z.Close()
	}
}

func TestHarvestGivesUp(t *testing.T) {
	fresh := func(w http.ResponseWriter, r *http.Request) { page(1, fmt.Sprint(len(r.URL.RawQuery)), dc("1"))(w, r) }
	for _, c := range []struct {
		answer   http.HandlerFunc
		requests int
		want     string
	}{
		{status(http.StatusInternalServerError), 5, "500"},
		{status(http.StatusNotFound), 1, "404"},
		{status(http.StatusServiceUnavailable, "Retry-After", "99999999999999999999"), 1, "asks for a wait"},
		{status(http.StatusServiceUnavailable, "Retry-After", "1"), 21, "busy"},
		{body("<html><body>Sign in</body></html>"), 5, "web page"},
		{body("<feed/>"), 5, "not OAI-PMH"},
		{refusal(1, "cannotDisseminateFormat"), 1, "cannotDisseminateFormat"},
		{page(1, "same", dc("1")), 2, "loop"},
		{page(1, "same"), 2, "loop"},
		{fresh, 2, "loop"},
		{gzipped200(listPage(1, "", strings.Repeat(" ", 2<<20))), 1, "limits.harvest_page_mb"},
	} {
		m := newMock(t)
		_, err := m.harvest(openLimited(t, registry.Limits{HarvestPageMB: 1}), asDC, c.answer)
		if err == nil || !strings.Contains(err.Error(), c.want) || len(m.queries) != c.requests {
			t.Errorf("after %d requests: %v; want %q after %d", len(m.queries), err, c.want, c.requests)
		}
	}
	silent := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	if _, err := newMock(t).harvest(openLimited(t, registry.Limits{HarvestSeconds: 0.01}), asDC, silent); err == nil || !strings.Contains(err.Error(), "no whole answer") {
		t.Errorf("a silent server: %v", err)
	}
}

func TestHarvestKeepsToTheConfiguredNesting(t *testing.T) {
	deep := page(1, "", strings.Replace(dc("1"), "Unit", strings.Repeat("<b>", 1500)+"Unit"+strings.Repeat("</b>", 1500), 1))
	if _, err := newMock(t).harvest(openLimited(t, registry.Limits{}), asDC, deep); err == nil || !strings.Contains(err.Error(), "limits.nesting") {
		t.Errorf("by default: %v", err)
	}
	if report, err := newMock(t).harvest(openLimited(t, registry.Limits{Nesting: 2000}), asDC, deep); err != nil || report.Added != 1 {
		t.Errorf("with the limit raised: %+v, %v", report, err)
	}
}

func openLimited(t *testing.T, limits registry.Limits) *registry.Registry {
	return openWith(t, registry.Options{Config: registry.Config{Limits: limits}})
}

func openWith(t *testing.T, options registry.Options) *registry.Registry {
	t.Helper()
	r, err := registry.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestAListThatEndsInAnErrorIsDoubted(t *testing.T) {
	newMock(t).want(open(t), [5]int{1, 0, 0, 0, 1}, page(1, "t", dc("1")), refusal(1, "noRecordsMatch"))
}

func TestOneTokenMayServeAWholeList(t *testing.T) {
	newMock(t).want(open(t), [5]int{3}, page(1, "same", dc("1")), page(1, "same", dc("2")), page(1, "", dc("3")))
}

func TestARepositoryDeletesOnlyItsOwn(t *testing.T) {
	r := open(t)
	newMock(t).want(r, [5]int{1}, page(1, "", dc("1")))
	newMock(t).want(r, [5]int{0, 0, 0, 0, 1}, page(1, "", gone("1")))
	wantUnits(t, r, "1")
}

func TestHarvestFollowsAChangeOfIRI(t *testing.T) {
	r, m := open(t), newMock(t)
	for i, answers := range [][]http.HandlerFunc{
		{page(1, "", oaiRecord("1", fonds("A", "Papers", unit("a"))))},
		{byDay, page(2, "", oaiRecord("1", fonds("B", "Papers", unit("b"))))},
	} {
		if report, err := m.harvest(r, asDC, answers...); err != nil || report.Added != 3 || report.Deleted != 3*i {
			t.Fatalf("%+v, %v", report, err)
		}
	}
	wantUnits(t, r, "b")
}

func TestHarvestPicksTheRichestFormat(t *testing.T) {
	offer := "<ListMetadataFormats>"
	for prefix, namespace := range map[string]string{"oai_dc": "", "rdf": "", "mods": "", "m21": "http://www.loc.gov/MARC21/slim"} {
		offer += "<metadataFormat><metadataPrefix>" + prefix + "</metadataPrefix><metadataNamespace>" + namespace + "</metadataNamespace></metadataFormat>"
	}
	m := newMock(t)
	if _, err := m.harvest(open(t), registry.HarvestOptions{}, body(envelope(1, offer+"</ListMetadataFormats>")), refusal(1, "noRecordsMatch")); err != nil {
		t.Error(err)
	}
	m.wantQueries("verb=ListMetadataFormats", "metadataPrefix=m21&verb=ListRecords")
}

func TestProvenanceHoldsNoSecret(t *testing.T) {
	r, m := open(t), newMock(t)
	m.answers = []http.HandlerFunc{page(1, "", dc("1"))}
	address := strings.Replace(m.URL, "//", "//user:secret@", 1) + "/oai?verb=Identify&metadataPrefix=oai_dc&key=secret"
	if _, err := r.Harvest(t.Context(), address, registry.HarvestOptions{}); err != nil {
		t.Fatal(err)
	}
	m.wantQueries("key=secret&" + firstQuery)
	if quads := fmt.Sprint(observe(t, r).quads); strings.Contains(quads, "secret") || !strings.Contains(quads, m.URL) {
		t.Error(quads)
	}
}
