package store

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// pattern is the ids of S, P, O and G, with zero for a wildcard.
type pattern index.Key

// pattern reports false if a term is unknown, so that nothing can match.
func (s *Snapshot) pattern(terms ...triples.Term) (p pattern, ok bool) {
	for i, t := range terms {
		if !t.IsZero() {
			if p[i] = s.view().Lookup(t); p[i] == 0 {
				return p, false
			}
		}
	}
	return p, true
}

// plan returns the range that holds just the pattern's triples, in any graph.
func (p *pattern) plan() (index.Order, index.Range) {
	order := index.SPOG
	switch hasS, hasP, hasO := p[index.S] != 0, p[index.P] != 0, p[index.O] != 0; {
	case hasO && !hasP:
		order = index.OSPG
	case hasO && !hasS:
		order = index.POSG
	case hasP && !hasS:
		order = index.PSOG
	}
	return order, p.rangeIn(order)
}

// rangeIn returns the narrowest range of an order that holds the pattern's quads.
func (p *pattern) rangeIn(order index.Order) index.Range {
	key, n := order.Key(index.Key(*p)), 0
	for n < len(key) && key[n] != 0 {
		n++
	}
	return index.Prefix(key[:n]...)
}

func (p *pattern) fits(quad *index.Key) bool {
	for i, id := range p {
		if id != 0 && id != quad[i] {
			return false
		}
	}
	return true
}

// smallGraph is the size up to which reading a graph beats weighing another index.
const smallGraph = 256

func (s *Snapshot) readQuads(p *pattern, yield func(triples.Quad) bool) {
	v := s.view()
	order, r := p.plan()
	if inGraph := p.rangeIn(index.GSPO); p[index.G] != 0 || *p == (pattern{}) {
		onlyPrefix := p[index.S] != 0 || p[index.P] == 0 && p[index.O] == 0
		if onlyPrefix {
			order, r = index.GSPO, inGraph
		} else if n := v.CountQuads(index.GSPO, inGraph); n <= smallGraph || n <= v.CountQuads(order, r) {
			order, r = index.GSPO, inGraph
		}
	}
	s.read(v.Quads(order), order, r, p, yield, len(p))
}

// read yields the quads of a range that fit a pattern. It decodes so many of
// S, P, O and G, and yields nothing after a failure.
func (s *Snapshot) read(c *index.Cursor, order index.Order, r index.Range, p *pattern, yield func(triples.Quad) bool, positions int) {
	resolver := s.view().Resolver()
	var last [4]ids.ID
	var terms [4]triples.Term
	for c.Seek(r); c.Next(); {
		for row := range c.Len() {
			quad := order.Quad(c.Row(row))
			if !p.fits(&quad) {
				continue
			}
			for i, id := range quad[:positions] {
				if id != last[i] {
					last[i], terms[i] = id, resolver.Term(id)
				}
			}
			if s.Err() != nil || !yield(triples.Quad{S: terms[index.S], P: terms[index.P], O: terms[index.O], G: terms[index.G]}) {
				return
			}
		}
	}
}
