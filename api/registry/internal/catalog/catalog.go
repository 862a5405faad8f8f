// Package catalog keeps a datestamp for every published resource, and remembers
// those that were withdrawn.
//
// An item is a minted IRI that the public graphs type as a collection, an agent,
// a service or an activity. The entries are quads in one private graph, written
// in the transaction that changes the items, so they need no recovery or backup
// of their own. Each set is a predicate whose objects are datestamps: paging a
// set is then a seek in one index.
package catalog

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Graph holds the entries. No record's private graph has a name without a slash.
var Graph = triples.IRI(triples.PrivatePrefix + "catalog")

const setPrefix = "urn:lodestone:set:"

var (
	datestamp = vocab.Lode.Term("datestamp")
	withdrawn = vocab.Lode.Term("withdrawn")
	setName   = vocab.Lode.Term("setName")
	published = vocab.Lode.Term("firstDatestamp")
	formerSet = vocab.Lode.Term("formerSet")
	yes       = triples.Typed("true", vocab.XSDBoolean)
)

// Item is a resource that is or was published.
type Item struct {
	IRI triples.Term
	// Datestamp is when what it exports last changed, in whole seconds.
	Datestamp time.Time
	// First is its first datestamp if it has been stamped again since, even within
	// that second, and otherwise zero.
	First time.Time
	// Withdrawn says that it was deleted or turned private.
	Withdrawn bool
	// Sets are the specs of its sets, such as "kind:collection", in order.
	Sets []string
	// FormerKinds are the specs of the kinds that it had before its present one.
	FormerKinds []string
}

// Set is a group of items: by kind, by source format or by institution.
type Set struct{ Spec, Name string }

// Get returns a resource's entry. The snapshot must hold private graphs.
func Get(snapshot *store.Snapshot, iri triples.Term) (Item, bool) {
	item := Item{IRI: iri}
	for t := range snapshot.Graph(Graph).Match(iri, triples.Term{}, triples.Term{}) {
		if spec, ok := strings.CutPrefix(t.P.Value(), setPrefix); ok {
			item.Sets = append(item.Sets, spec)
		} else if t.P == datestamp {
			item.Datestamp, _ = time.Parse(time.RFC3339, t.O.Value())
		} else if t.P == withdrawn {
			item.Withdrawn = true
		} else if t.P == published {
			item.First, _ = time.Parse(time.RFC3339, t.O.Value())
		} else if t.P == formerSet {
			item.FormerKinds = append(item.FormerKinds, t.O.Value())
		}
	}
	item.Sets = slices.DeleteFunc(item.Sets, func(spec string) bool { return slices.Contains(item.FormerKinds, spec) })
	slices.Sort(item.Sets)
	return item, !item.Datestamp.IsZero()
}

// List yields the items of a set, or all for "", by datestamp. It starts at
// from and, among the items with that datestamp, after the given one if any.
// A spec with no colon stands for all the sets under it. A kind's list also
// has the items that were once of that kind.
func List(snapshot *store.Snapshot, set string, from time.Time, after triples.Term) iter.Seq[Item] {
	index := datestamp
	if strings.Contains(set, ":") {
		index = triples.IRI(setPrefix + set)
	}
	member := func(spec string) bool { return spec == set || strings.HasPrefix(spec, set+":") }
	return func(yield func(Item) bool) {
		for t := range snapshot.Range(index, stampTerm(from), after) {
			// Others may use the same predicate in graphs of their own.
			item, ok := Get(snapshot, t.S)
			if !ok || stampTerm(item.Datestamp) != t.O || set != "" && !slices.ContainsFunc(item.indexed(), member) {
				continue
			}
			if !yield(item) {
				return
			}
		}
	}
}

// Sets returns every set that has or had an item, by spec.
func Sets(snapshot *store.Snapshot) []Set {
	var sets []Set
	for q := range snapshot.Quads(triples.Term{}, setName, triples.Term{}, triples.Term{}) {
		if q.G == Graph {
			sets = append(sets, Set{Spec: strings.TrimPrefix(q.S.Value(), setPrefix), Name: q.O.Value()})
		}
	}
	slices.SortFunc(sets, func(a, b Set) int { return strings.Compare(a.Spec, b.Spec) })
	return sets
}

func stampTerm(t time.Time) triples.Term {
	return triples.Typed(t.UTC().Format(time.RFC3339), vocab.XSDDateTime)
}

// indexed returns the specs of the lists that have the item.
func (item Item) indexed() []string { return slices.Concat(item.Sets, item.FormerKinds) }

func (item Item) quads() []triples.Quad {
	if item.Datestamp.IsZero() {
		return nil
	}
	stamp := stampTerm(item.Datestamp)
	quads := []triples.Quad{{S: item.IRI, P: datestamp, O: stamp, G: Graph}}
	for _, spec := range item.indexed() {
		quads = append(quads, triples.Quad{S: item.IRI, P: triples.IRI(setPrefix + spec), O: stamp, G: Graph})
	}
	for _, spec := range item.FormerKinds {
		quads = append(quads, triples.Quad{S: item.IRI, P: formerSet, O: triples.String(spec), G: Graph})
	}
	if !item.First.IsZero() {
		quads = append(quads, triples.Quad{S: item.IRI, P: published, O: stampTerm(item.First), G: Graph})
	}
	if item.Withdrawn {
		quads = append(quads, triples.Quad{S: item.IRI, P: withdrawn, O: yes, G: Graph})
	}
	return quads
}

// Uses reports whether a predicate is one of the catalog's own.
func Uses(p triples.Term) bool {
	return p == datestamp || p == withdrawn || p == setName || p == published || p == formerSet ||
		strings.HasPrefix(p.Value(), setPrefix)
}
