package registry

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/oaiclient"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func (h *harvester) storeBookmark(ctx context.Context) error {
	_, err := h.write(ctx, h.saveBookmark)
	return err
}

// storePage imports a page as a file, and moves the bookmark in the same transaction.
func (h *harvester) storePage(ctx context.Context, page *oaiclient.Response) error {
	if len(page.Headers) == 0 {
		return h.storeBookmark(ctx)
	}
	var events []event
	for e := range h.parse(ctx, []Input{{Name: "page.xml", Stream: bytes.NewReader(page.Body)}}, ReadOptions{}) {
		if e.err != nil {
			return e.err
		}
		if e.file = h.place(); e.notice == nil || !strings.Contains(e.notice.Message, "one page of a longer") {
			events = append(events, e)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	var a *applier
	_, err := h.write(ctx, func(w *write) error {
		a = h.newApplier(w)
		p := pageWriter{harvester: h, a: a, read: map[string]int{}}
		for _, e := range events {
			if err := p.apply(e); err != nil {
				return err
			}
		}
		return h.saveBookmark(w)
	})
	if err == nil {
		a.report()
	}
	return err
}

// pageWriter keeps a repository to its own records.
type pageWriter struct {
	*harvester
	a    *applier
	read map[string]int // records, by OAI identifier
}

func (p pageWriter) apply(e event) error {
	switch {
	case e.record != nil:
		if !p.mayReplace(e.record) {
			p.a.warn(e.file, e.record.Line, fmt.Sprintf("%s is left as it is: the store has it from elsewhere", e.record.IRI.Value()))
			return p.a.state.Err()
		}
		p.read[e.record.Header.Identifier]++
	case e.notice != nil && e.notice.Kind == mappers.Deletion:
		return p.delete(e.file, e.notice)
	case e.done:
		if err := p.dropRenamed(e.file); err != nil {
			return err
		}
	}
	return p.a.apply(e)
}

// mayReplace keeps an original, and its private part, safe from a copy that
// comes back through someone else. A repository that has moved is known by its identifiers.
func (p pageWriter) mayReplace(rec *mappers.Record) bool {
	state := p.a.state
	return !p.isRecord(state, rec.IRI) || p.isOurs(rec.IRI) || p.states(state, rec.IRI, names.OAIIdentifier, rec.Header.Identifier)
}

func (p pageWriter) isOurs(record triples.Term) bool {
	return p.states(p.a.state, record, names.HarvestedFrom, p.source)
}

// states reports whether a record's provenance has a value.
func (s *settings) states(state *store.Snapshot, record, property triples.Term, value string) bool {
	public, private := s.names.Graphs(record)
	return slices.ContainsFunc([]triples.Term{public, private}, func(graph triples.Term) bool {
		_, found := triples.First(state, graph, property, triples.String(value))
		return found
	})
}

func (p pageWriter) delete(file string, n *mappers.Notice) error {
	if err := p.a.refresh(); err != nil {
		return err
	}
	var ours []triples.Term
	for _, record := range recordsWith(p.a.state, names.OAIIdentifier, triples.String(n.Message)) {
		if p.isOurs(record) {
			ours = append(ours, record)
		} else {
			p.a.warn(file, n.Line, fmt.Sprintf("%s is deleted there, but %s is kept: it was not harvested from this address", n.Message, record.Value()))
		}
	}
	return p.a.withdraw(file, ours)
}

// dropRenamed withdraws what the page's identifiers stood for and no longer do,
// as when a record's IRI follows from a field that has changed.
func (p pageWriter) dropRenamed(file string) error {
	for identifier, count := range p.read {
		if count > 1 && p.a.refusals {
			continue // what is missing may be a unit that was refused
		}
		stale := slices.DeleteFunc(recordsWith(p.a.state, names.OAIIdentifier, triples.String(identifier)), func(record triples.Term) bool {
			return p.a.inFile[record] || !p.isOurs(record)
		})
		if err := p.a.withdraw(file, stale); err != nil {
			return err
		}
	}
	return nil
}

// withSource names the repository in a record's provenance, in place of a file.
func (h *harvester) withSource(quads []triples.Quad) []triples.Quad {
	for i, q := range slices.Backward(quads) {
		if q.P == names.SourceName {
			quads[i].O = triples.String(h.source)
			return append(quads, triples.Quad{S: q.S, P: names.HarvestedFrom, O: quads[i].O, G: q.G})
		}
	}
	return quads
}
