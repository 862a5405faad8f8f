package triples

import (
	"iter"
	"slices"
)

// Graph is a set of triples in memory, kept in the order they were added.
// The zero Graph is empty and ready. Any number of goroutines may read a
// Graph that none is adding to.
type Graph struct {
	list      []Triple
	present   map[Triple]struct{}
	bySubject map[Term][]int
	byObject  map[Term][]int
}

// NewGraph returns a graph of the given triples.
func NewGraph(triples ...Triple) *Graph {
	g := new(Graph)
	for _, t := range triples {
		g.Add(t)
	}
	return g
}

// Add puts a triple in the graph and reports whether it was new.
func (g *Graph) Add(t Triple) bool {
	if g.Has(t) {
		return false
	}
	if g.present == nil {
		g.present, g.bySubject, g.byObject = map[Triple]struct{}{}, map[Term][]int{}, map[Term][]int{}
	}
	g.present[t] = struct{}{}
	g.bySubject[t.S] = append(g.bySubject[t.S], len(g.list))
	g.byObject[t.O] = append(g.byObject[t.O], len(g.list))
	g.list = append(g.list, t)
	return true
}

// Has reports whether the graph holds a triple.
func (g *Graph) Has(t Triple) bool {
	_, ok := g.present[t]
	return ok
}

// Len returns the number of triples.
func (g *Graph) Len() int { return len(g.list) }

// All yields every triple.
func (g *Graph) All() iter.Seq[Triple] { return slices.Values(g.list) }

// Match yields the triples that fit. A zero Term matches anything.
func (g *Graph) Match(s, p, o Term) iter.Seq[Triple] {
	return func(yield func(Triple) bool) {
		visit := func(t *Triple) bool {
			fits := (p.IsZero() || t.P == p) && (s.IsZero() || t.S == s) && (o.IsZero() || t.O == o)
			return !fits || yield(*t)
		}
		if s.IsZero() && o.IsZero() {
			for i := range g.list {
				if !visit(&g.list[i]) {
					return
				}
			}
			return
		}
		for _, i := range g.candidates(s, o) {
			if !visit(&g.list[i]) {
				return
			}
		}
	}
}

func (g *Graph) candidates(s, o Term) []int {
	switch {
	case o.IsZero():
		return g.bySubject[s]
	case s.IsZero() || len(g.byObject[o]) < len(g.bySubject[s]):
		return g.byObject[o]
	default:
		return g.bySubject[s]
	}
}

// Err is always nil: reading memory cannot fail.
func (g *Graph) Err() error { return nil }

// Objects returns the objects of a subject's property, in the source's order.
func Objects(src Source, s, p Term) []Term {
	var objects []Term
	for t := range src.Match(s, p, Term{}) {
		objects = append(objects, t.O)
	}
	return objects
}

// Subjects returns the subjects that have a property with an object, in the source's order.
func Subjects(src Source, p, o Term) []Term {
	var subjects []Term
	for t := range src.Match(Term{}, p, o) {
		subjects = append(subjects, t.S)
	}
	return subjects
}

// First returns one triple that fits, and whether there is any.
func First(src Source, s, p, o Term) (Triple, bool) {
	for t := range src.Match(s, p, o) {
		return t, true
	}
	return Triple{}, false
}
