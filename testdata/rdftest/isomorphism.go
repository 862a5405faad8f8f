package rdftest

import (
	"hash/maphash"
	"maps"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Isomorphic reports whether two sets of quads are the same but for the labels
// of blank nodes, those in triple terms and graph names included. It takes any
// term in any position, so query results can be encoded as quads and compared.
func Isomorphic(a, b []triples.Quad) bool {
	x, y := newDataset(a), newDataset(b)
	return len(x.quads) == len(y.quads) && len(x.colours) == len(y.colours) && match(x, y)
}

// A dataset gives each blank node a colour: a hash of its surroundings.
type dataset struct {
	quads   []triples.Quad
	present map[triples.Quad]bool
	colours map[triples.Term]uint64
}

var seed = maphash.MakeSeed()

func mix(parts ...uint64) (h uint64) {
	for _, part := range parts {
		h = maphash.Comparable(seed, [2]uint64{h, part})
	}
	return h
}

func newDataset(quads []triples.Quad) dataset {
	d := dataset{present: map[triples.Quad]bool{}, colours: map[triples.Term]uint64{}}
	for _, q := range quads {
		if !d.present[q] {
			d.present[q] = true
			d.quads = append(d.quads, q)
			mapBlanks(q, func(node triples.Term) triples.Term { d.colours[node] = 0; return node })
		}
	}
	return d
}

func mapBlanks(q triples.Quad, f func(triples.Term) triples.Term) triples.Quad {
	for _, t := range []*triples.Term{&q.S, &q.P, &q.O, &q.G} {
		if t.IsBlank() {
			*t = f(*t)
		} else if t.IsTriple() {
			*t = triples.TripleTerm(mapBlanks(t.Triple().In(triples.Term{}), f).Triple())
		}
	}
	return q
}

// hash sums up a quad as seen from one of its blank nodes.
func (d dataset) hash(q triples.Quad, self triples.Term) (h uint64) {
	for _, t := range []triples.Term{q.S, q.P, q.O, q.G} {
		switch {
		case t.IsTriple():
			h = mix(h, 1, d.hash(t.Triple().In(triples.Term{}), self))
		case !t.IsBlank():
			h = mix(h, maphash.Comparable(seed, t))
		case t == self:
			h = mix(h, 2)
		default:
			h = mix(h, 3, d.colours[t])
		}
	}
	return h
}

// refined adds to each colour those of the node's neighbours.
func (d dataset) refined() dataset {
	next := maps.Clone(d.colours)
	for _, q := range d.quads {
		mapBlanks(q, func(node triples.Term) triples.Term { next[node] += d.hash(q, node); return node })
	}
	d.colours = next
	return d
}

func (d dataset) classes() map[uint64][]triples.Term {
	classes := map[uint64][]triples.Term{}
	for node, colour := range d.colours {
		classes[colour] = append(classes[colour], node)
	}
	return classes
}

func (d dataset) marked(node triples.Term) dataset {
	d.colours = maps.Clone(d.colours)
	d.colours[node] = mix(d.colours[node], 4)
	return d
}

// match refines colours until they settle, then tries each partner for one node that is still ambiguous.
func match(a, b dataset) bool {
	var ours, theirs map[uint64][]triples.Term
	for before := -1; len(ours) > before; {
		before = len(ours)
		a, b = a.refined(), b.refined()
		ours, theirs = a.classes(), b.classes()
		if !maps.EqualFunc(ours, theirs, func(x, y []triples.Term) bool { return len(x) == len(y) }) {
			return false
		}
	}
	// Nodes of one colour are usually interchangeable, so any pairing is worth a try.
	partner := map[triples.Term]triples.Term{}
	for colour, nodes := range ours {
		for i, node := range nodes {
			partner[node] = theirs[colour][i]
		}
	}
	for _, q := range a.quads {
		var ambiguous triples.Term
		image := mapBlanks(q, func(node triples.Term) triples.Term {
			if len(ours[a.colours[node]]) > 1 {
				ambiguous = node
			}
			return partner[node]
		})
		if !b.present[image] {
			return !ambiguous.IsZero() && slices.ContainsFunc(theirs[a.colours[ambiguous]], func(candidate triples.Term) bool {
				return match(a.marked(ambiguous), b.marked(candidate))
			})
		}
	}
	return true
}
