package names

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Mover moves the IRIs that a store made up from one base to another. Other IRIs
// under the base stay: they came from the sources, which would bring them back.
type Mover struct{ from, to string }

// NewMover returns the Mover between two bases, which have no final slash.
func NewMover(from, to string) Mover { return Mover{from, to} }

// Quad returns a quad with each of its terms moved.
func (m Mover) Quad(q triples.Quad) triples.Quad { return m.triple(q.Triple()).In(m.Term(q.G)) }

func (m Mover) triple(t triples.Triple) triples.Triple {
	return triples.Triple{S: m.Term(t.S), P: m.Term(t.P), O: m.Term(t.O)}
}

// Term returns a term with the IRIs in it moved, a datatype included.
func (m Mover) Term(t triples.Term) triples.Term {
	switch {
	case t.IsTriple():
		return triples.TripleTerm(m.triple(t.Triple()))
	case t.IsLiteral():
		if datatype := m.Term(t.Datatype()); datatype != t.Datatype() {
			return triples.Typed(t.Value(), datatype)
		}
	case t.IsIRI():
		path, under := strings.CutPrefix(t.Value(), m.from)
		if under && (strings.HasPrefix(path, "/id/") || strings.HasPrefix(path, "/graph/") || strings.HasPrefix(path, "/file/")) {
			return triples.IRI(m.to + path)
		}
	}
	return t
}
