package search

import (
	"cmp"
	"context"
	"errors"
	"math"

	bleve "github.com/blevesearch/bleve_index_api"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// maxChecks is how many doubtful matches of a lane one search compares with the
// store. Any more are left out until the lane has caught up.
const maxChecks = 5000

// part is a lane as one search sees it.
type part struct {
	feed    feed
	reader  bleve.IndexReader
	keys    bleve.DocValueReader
	backlog *backlog
	checks  int
}

// Search answers a query. A fault of the query's is a QueryError.
func (x *Index) Search(ctx context.Context, q Query) (*Result, error) {
	r, err := newRequest(q)
	if err != nil {
		return nil, err
	}
	result := &Result{Offset: r.Offset, Limit: r.Limit, Hits: []Hit{}, Facets: []Facet{}}
	result.Indexing, err = x.read(ctx, func(m *matcher) {
		c := collect(m, r, min(r.Offset, math.MaxInt-maxLimit)+r.Limit)
		result.Total, result.Decades = c.total, c.decadeCounts()
		if r.FacetLimit > 0 {
			result.Facets = facetsOf(c.facets, r.Filters, r.FacetLimit)
		}
		for _, found := range c.best[min(r.Offset, len(c.best)):] {
			p, iri := m.parts[found.doc.part()], c.iri(found)
			if e := p.feed.entry(p.backlog.reading, triples.IRI(iri)); e != nil {
				hit := Hit{IRI: iri, Title: e.title, Kind: cmp.Or(string(e.kind), "other"), Score: found.score}
				hit.TitleRuns, hit.Fragments = highlight(e, r.texts)
				result.Hits = append(result.Hits, hit)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// Find visits all that a text finds in any field, the best first. A text with
// no words finds nothing. It reports whether the index was behind the store.
func (x *Index) Find(ctx context.Context, text string, visit func(iri string, score float64)) (behind bool, err error) {
	r, err := newRequest(Query{Q: text, FacetLimit: -1})
	if err != nil || len(r.texts) == 0 {
		return false, err
	}
	return x.read(ctx, func(m *matcher) {
		c := collect(m, r, math.MaxInt)
		for _, found := range c.best {
			visit(c.iri(found), found.score)
		}
	})
}

// read calls use with the lanes as they stand, and reports whether they are behind the store.
func (x *Index) read(ctx context.Context, use func(*matcher)) (behind bool, err error) {
	if err := x.awaitBriefly(ctx); err != nil {
		return false, err
	}
	m := &matcher{ctx: ctx}
	for _, l := range [...]*lane{x.records, x.labels} {
		l.use.RLock()
		defer l.use.RUnlock()
		if l.engine == nil {
			behind = true
			continue
		}
		reader, err := l.engine.index.Reader()
		if err != nil {
			return false, err
		}
		defer reader.Close()
		m.parts = append(m.parts, &part{feed: l.feed, reader: reader})
	}
	// Taken after the readers, it is never older than they are.
	all, err := x.Store.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return false, err
	}
	defer all.Close()
	for _, p := range m.parts {
		if err := x.prepare(ctx, p, all); err != nil {
			return false, err
		}
		behind = behind || !p.backlog.isEmpty()
	}
	use(m)
	return behind, errors.Join(m.err, all.Err())
}

func (x *Index) prepare(ctx context.Context, p *part, all *store.Snapshot) error {
	at, err := progressOf(p.reader)
	if err != nil {
		return err
	}
	if p.backlog, err = x.backlogOf(ctx, p.feed, at, all); err != nil {
		return err
	}
	p.keys, err = p.reader.DocValueReader([]string{keyField})
	return err
}
