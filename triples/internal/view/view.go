// Package view is a snapshot of the store at the level of ids, for the SPARQL
// executor. A *store.Snapshot converts to it:
//
//	v := (*view.View)(snapshot)
//
// A View is safe for concurrent use; each of its cursors is for one goroutine.
// No method returns an error: a failure, or the end of the snapshot's context,
// ends cursors early and is kept for Err, which must be checked before a result
// is trusted.
//
// Private quads are in indexes of their own, which a public view never reads.
// The dictionary is shared, so an id says nothing of whether a term is visible.
package view

import (
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// The two parts of a State.
const (
	Public = iota
	Private
)

// State is the store's content at one moment. It is not changed once shared.
type State struct {
	Seq   uint64
	Dict  dict.Dict
	Parts [2]index.Set
	Meta  map[string]string
}

// PartOf returns the part that holds a graph.
func PartOf(graph ids.ID) int {
	if graph.Tag() == ids.PrivateIRI {
		return Private
	}
	return Public
}

// View reads a State.
type View struct {
	// SettledAt is for Snapshot.Settled of package store.
	SettledAt time.Time

	state   *State
	reader  *blob.Reader
	private bool
	release func()
}

// New returns a view. Close calls release, unless it is nil.
func New(state *State, r *blob.Reader, private bool, release func()) *View {
	return &View{state: state, reader: r, private: private, release: release}
}

// Public returns the view without private graphs. It shares this view's life and failures.
func (v *View) Public() *View { return &View{SettledAt: v.SettledAt, state: v.state, reader: v.reader} }

// Close releases the view.
func (v *View) Close() {
	if v.release != nil {
		v.reader.Close()
		v.release()
	}
}

// Err returns the first failure.
func (v *View) Err() error { return v.reader.Err() }

// Fail records a failure for Err.
func (v *View) Fail(err error) { v.reader.Fail(err) }

// Seq returns the sequence number of the last commit in the view.
func (v *View) Seq() uint64 { return v.state.Seq }

// Meta returns a setting kept by the store.
func (v *View) Meta(key string) string { return v.state.Meta[key] }

// MetaKeys returns the keys of the settings, in order.
func (v *View) MetaKeys() []string { return slices.Sorted(maps.Keys(v.state.Meta)) }

// Lookup returns the id of a term, or zero if it has none. An inline value always has one.
func (v *View) Lookup(t triples.Term) ids.ID { return v.state.Dict.Lookup(v.reader, t) }

// Term returns the term of an id: the zero Term for an unbound or local id and
// for the default graph. Only inline values and cache misses allocate.
func (v *View) Term(id ids.ID) triples.Term { return v.state.Dict.Term(v.reader, id) }

// Terms sets dst[i] to the term of src[i]. It is fastest when src is sorted.
func (v *View) Terms(dst []triples.Term, src []ids.ID) {
	resolver := v.Resolver()
	for i, id := range src {
		dst[i] = resolver.Term(id)
	}
}

// Resolver returns a faster Term for one goroutine.
func (v *View) Resolver() dict.Resolver { return v.state.Dict.Resolver(v.reader) }

func (v *View) trees(order index.Order) (public, private index.Tree) {
	if v.private {
		private = v.state.Parts[Private][order]
	}
	return v.state.Parts[Public][order], private
}

// Quads returns a cursor over the visible quads.
func (v *View) Quads(order index.Order) *index.Cursor {
	public, private := v.trees(order)
	return index.NewCursor(v.reader, public, private)
}

// Triples returns a cursor over the union, as a set, of the visible graphs.
// The order must not be GSPO. Column 3 is the first graph that has the triple.
func (v *View) Triples(order index.Order) *index.Cursor {
	public, private := v.trees(order)
	return index.NewTripleCursor(v.reader, public, private)
}

// Distinct returns how many different prefixes of depth columns, 1 to 4, a
// range has. It is exact, but for counting twice a prefix that is both public
// and private.
func (v *View) Distinct(order index.Order, r index.Range, depth int) int {
	public, private := v.trees(order)
	return public.Distinct(v.reader, r, depth) + private.Distinct(v.reader, r, depth)
}

// CountQuads returns how many rows Quads has in a range.
func (v *View) CountQuads(order index.Order, r index.Range) int { return v.Distinct(order, r, 4) }

// CountTriples returns how many rows Triples has in a range. It reads the
// range's private triples, but not the public ones.
func (v *View) CountTriples(order index.Order, r index.Range) int {
	public, private := v.trees(order)
	n := public.Distinct(v.reader, r, 3)
	if private.IsEmpty() {
		return n
	}
	rows, probe := index.NewTripleCursor(v.reader, private, index.Tree{}), index.NewCursor(v.reader, public, index.Tree{})
	for rows.Seek(r); rows.Next(); {
		for i := range rows.Len() {
			if probe.Seek(index.Prefix(rows.Cols[0][i], rows.Cols[1][i], rows.Cols[2][i])); !probe.Next() {
				n++
			}
		}
	}
	return n
}

// Stats describes the triples of a predicate, as exactly as Distinct does.
type Stats struct{ Triples, Subjects, Objects int }

// Predicate returns the statistics of a predicate.
func (v *View) Predicate(p ids.ID) Stats {
	r := index.Prefix(p)
	return Stats{v.Distinct(index.PSOG, r, 3), v.Distinct(index.PSOG, r, 2), v.Distinct(index.POSG, r, 2)}
}

// ObjectTags returns the tags of a predicate's objects, at a seek for each.
func (v *View) ObjectTags(p ids.ID) (tags ids.TagSet) {
	c := v.Quads(index.POSG)
	for c.Seek(index.Prefix(p)); c.Next(); {
		tag := c.Cols[1][0].Tag()
		tags = tags.With(tag)
		c.SkipTo(index.Key{p, (tag + 1).First()})
	}
	return tags
}

// Graphs yields the visible named graphs in the order of their ids.
func (v *View) Graphs() iter.Seq[ids.ID] {
	return func(yield func(ids.ID) bool) {
		c := v.Quads(index.GSPO)
		for c.Seek(index.Between(ids.DefaultGraph+1, ids.Max)); c.Next() && !v.reader.Stopped(); {
			graph := c.Cols[0][0]
			if !yield(graph) {
				return
			}
			c.SkipTo(index.Key{graph + 1})
		}
	}
}

// HasGraph reports whether a graph is visible and holds a quad.
func (v *View) HasGraph(graph ids.ID) bool {
	c := v.Quads(index.GSPO)
	c.Seek(index.Prefix(graph))
	return c.Next()
}
