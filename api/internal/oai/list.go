package oai

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

const (
	// pageBytes ends a page early. One record may exceed it.
	pageBytes = 4 << 20
	// triesPerEntry bounds the work on a page when few items can be written.
	triesPerEntry = 20
	// timedPasses is how many passes go by datestamp.
	timedPasses = 2
)

// list answers ListRecords and ListIdentifiers. Both write each record, since
// nothing else tells whether it can be written.
func (x *exchange) list() error {
	at := position{
		Verb: x.verb, Prefix: x.args.Get(prefixArg), Set: x.args.Get(setArg),
		Stamp: x.from.Unix(), Until: x.until.Unix(), Horizon: max(x.snapshot.Time().Unix(), x.from.Unix()),
	}
	if err := x.resume(&at); err != nil {
		return err
	}
	f, err := x.format(at.Prefix)
	if err != nil {
		return err
	}
	p := page{end: at}
	if err := x.fill(&p, f); err != nil {
		return err
	}
	// The schema allows no empty page, so one of the items passed over says that it is not there.
	if p.entries == 0 && !p.passed.IRI.IsZero() && (p.more || x.args.Has(tokenArg)) {
		x.record(p.passed, nil)
		p.entries++
	}
	if p.entries > 0 {
		x.endPage(p.end, p.entries, p.more)
		return nil
	}
	if _, published := x.firstItem(); !published && at.Set != "" {
		return noSets()
	}
	return refuse(noRecordsMatch, "no records match")
}

type page struct {
	entries, tries, bytes int

	end    position
	more   bool
	passed registry.Item // the last one left out
}

// fill writes a page's records, and looks ahead far enough to know if there are more.
//
// An item that cannot be written is a deleted record if it has ever changed,
// since a harvester may hold an earlier version. If not, it is left out.
func (x *exchange) fill(p *page, f format) error {
	for item, at := range x.walk(p.end, f) {
		if p.tries++; p.tries > triesPerEntry*x.pageSize {
			p.more = true
			break
		}
		metadata, err := x.available(item, f)
		if err != nil {
			return err
		}
		if metadata == nil && item.First.IsZero() {
			p.passed, p.end = item, at
			continue
		}
		if p.entries == x.pageSize || p.bytes > pageBytes {
			p.more = true
			break
		}
		x.record(item, metadata)
		p.entries, p.bytes, p.end = p.entries+1, p.bytes+len(metadata), at
	}
	return nil
}

// walk yields the rest of a list, each item with the position after it.
//
// A change moves an item to the end of the order by datestamp. Following the end
// might never finish, and stopping at the first request's time would skip the
// item. So the first pass goes up to that time, its horizon; a second takes what
// changed during the first; and a last takes what changed during the second, in
// the order of IRIs, which no change can escape.
func (x *exchange) walk(at position, f format) iter.Seq2[registry.Item, position] {
	return func(yield func(registry.Item, position) bool) {
		for ; at.Pass <= timedPasses; at = x.nextPass(at) {
			items := x.byDatestamp(at, f)
			if at.Pass == timedPasses {
				items = x.byIRI(at, f)
			}
			for item := range items {
				at.Stamp, at.After = item.Datestamp.Unix(), x.identifiers.path(item.IRI)
				if !yield(item, at) {
					return
				}
			}
		}
	}
}

func (x *exchange) nextPass(at position) position {
	at.Pass, at.Stamp, at.After = at.Pass+1, at.Horizon+1, ""
	if at.Pass < timedPasses {
		at.Horizon = max(at.Stamp, x.snapshot.Time().Unix())
	}
	return at
}

func (x *exchange) byDatestamp(at position, f format) iter.Seq[registry.Item] {
	var after triples.Term
	if at.After != "" {
		after = triples.IRI(x.identifiers.ids + at.After)
	}
	index := at.Set
	if index == "" && len(f.kinds) == 1 {
		index = f.kinds[0] // a million agents then cost a list of collections nothing
	}
	inSet := func(spec string) bool { return at.Set == "" || spec == at.Set || strings.HasPrefix(spec, at.Set+":") }
	return func(yield func(registry.Item) bool) {
		for item := range x.snapshot.Items(index, time.Unix(at.Stamp, 0), after) {
			if item.Datestamp.Unix() > min(at.Horizon, at.Until) {
				return
			}
			if f.applied(item) && slices.ContainsFunc(item.Sets, inSet) && !yield(item) {
				return
			}
		}
	}
}

// byIRI yields the items that were there at the horizon and have changed since.
func (x *exchange) byIRI(at position, f format) iter.Seq[registry.Item] {
	var moved []registry.Item
	for item := range x.byDatestamp(position{Set: at.Set, Stamp: at.Horizon + 1, Horizon: at.Until, Until: at.Until}, f) {
		if !item.First.IsZero() && item.First.Unix() <= at.Horizon && x.identifiers.path(item.IRI) > at.After {
			moved = append(moved, item)
		}
	}
	slices.SortFunc(moved, func(a, b registry.Item) int { return strings.Compare(a.IRI.Value(), b.IRI.Value()) })
	return slices.Values(moved)
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}
