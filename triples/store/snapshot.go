package store

import (
	"context"
	"errors"
	"iter"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
)

// Visibility says which graphs a snapshot has.
type Visibility uint8

const (
	// Public leaves out the private graphs.
	Public Visibility = iota
	// WithPrivate has every graph.
	WithPrivate
)

// Snapshot is the store at one moment. As a triples.Source it is the union, as
// a set, of its graphs. It is safe for concurrent use.
//
// A failure, or the end of the snapshot's context, cuts reads short: check Err
// before trusting what was read. The order of results is fixed but meaningless,
// except in Range.
type Snapshot view.View

// Snapshot returns the store as of the last commit, whichever process made it.
// The caller must close it.
func (s *Store) Snapshot(ctx context.Context, visibility Visibility) (*Snapshot, error) {
	p, err := s.pin(ctx)
	if err != nil {
		return nil, err
	}
	v := view.New(p.state, s.newReader(ctx, p.generation), visibility == WithPrivate, p.release)
	v.SettledAt = p.settled
	return (*Snapshot)(v), nil
}

func (s *Snapshot) view() *view.View { return (*view.View)(s) }

// Close lets the store reclaim what only this snapshot needs. It does nothing
// the second time, or for a snapshot from Public or from a transaction.
func (s *Snapshot) Close() { s.view().Close() }

// Err returns the first failure of any read.
func (s *Snapshot) Err() error { return s.view().Err() }

// Seq returns the sequence number of the snapshot's last commit, or 0 if there is none.
func (s *Snapshot) Seq() uint64 { return s.view().Seq() }

// Meta returns a setting made by Tx.SetMeta, or "".
func (s *Snapshot) Meta(key string) string { return s.view().Meta(key) }

// MetaKeys returns the key of each setting, in order.
func (s *Snapshot) MetaKeys() []string { return s.view().MetaKeys() }

// Public returns the same state without private graphs. It lasts as long as s,
// and they share their Err.
func (s *Snapshot) Public() *Snapshot { return (*Snapshot)(s.view().Public()) }

// Match yields each triple that fits, once. A zero Term matches anything.
func (s *Snapshot) Match(subject, predicate, object triples.Term) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		if p, ok := s.pattern(subject, predicate, object, triples.Term{}); ok {
			order, r := p.plan()
			s.read(s.view().Triples(order), order, r, &p, func(q triples.Quad) bool { return yield(q.Triple()) }, index.G)
		}
	}
}

// Count returns how many triples Match would yield, without reading the public ones.
func (s *Snapshot) Count(subject, predicate, object triples.Term) int {
	p, ok := s.pattern(subject, predicate, object, triples.Term{})
	if !ok {
		return 0
	}
	return s.view().CountTriples(p.plan())
}

// Quads yields the quads that fit. A zero Term matches anything, the graph
// included: use Graph for the default graph alone. With four zero Terms, the
// quads come graph by graph and then subject by subject.
func (s *Snapshot) Quads(subject, predicate, object, graph triples.Term) iter.Seq[triples.Quad] {
	return func(yield func(triples.Quad) bool) {
		if p, ok := s.pattern(subject, predicate, object, graph); ok {
			s.readQuads(&p, yield)
		}
	}
}

// Graph returns one graph, which is empty if it is absent or hidden. A zero
// name is the default graph. The graph shares the snapshot's Err.
func (s *Snapshot) Graph(name triples.Term) triples.Source { return graphSource{s, s.graphID(name)} }

func (s *Snapshot) graphID(name triples.Term) ids.ID {
	if name.IsZero() {
		return ids.DefaultGraph
	}
	return s.view().Lookup(name)
}

type graphSource struct {
	snapshot *Snapshot
	id       ids.ID // zero if absent
}

func (g graphSource) Err() error { return g.snapshot.Err() }

func (g graphSource) Match(subject, predicate, object triples.Term) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		if p, ok := g.snapshot.pattern(subject, predicate, object, triples.Term{}); ok && g.id != 0 {
			p[index.G] = g.id
			g.snapshot.readQuads(&p, func(q triples.Quad) bool { return yield(q.Triple()) })
		}
	}
}

// Graphs yields the names of the named graphs.
func (s *Snapshot) Graphs() iter.Seq[triples.Term] {
	return func(yield func(triples.Term) bool) {
		resolver := s.view().Resolver()
		for id := range s.view().Graphs() {
			if name := resolver.Term(id); name.IsZero() || !yield(name) {
				return
			}
		}
	}
}

// HasGraph reports whether a graph holds a quad. A zero name is the default graph.
func (s *Snapshot) HasGraph(name triples.Term) bool { return s.view().HasGraph(s.graphID(name)) }

// Range yields a predicate's triples by object and then by subject, for paging.
// It starts at fromObject, and within that object after afterSubject. Either may
// be zero, to start at the beginning. A start costs the same anywhere, and need
// not be a triple that still exists.
//
// Objects that are xsd:dateTime values in whole seconds ending in Z come last,
// in order of time. Other objects, and subjects, have an order that means
// nothing but outlasts restarts, writes and Compact. If the store does not know
// afterSubject, as after Compact purged it, Range starts at the object's first
// subject. It fails if it does not know a fromObject that is no such dateTime.
func (s *Snapshot) Range(predicate, fromObject, afterSubject triples.Term) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		v := s.view()
		p := pattern{index.P: v.Lookup(predicate)}
		if p[index.P] == 0 {
			return
		}
		r := index.Prefix(p[index.P])
		if !fromObject.IsZero() {
			if r.Low[1] = v.Lookup(fromObject); r.Low[1] == 0 {
				v.Fail(errors.New("cannot start a range at an object that the store does not have"))
				return
			}
			r.Low[2] = v.Lookup(afterSubject) + 1
		}
		s.read(v.Triples(index.POSG), index.POSG, r, &p, func(q triples.Quad) bool { return yield(q.Triple()) }, index.G)
	}
}
