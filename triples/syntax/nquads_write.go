package syntax

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// lineEncoder writes N-Triples and N-Quads.
type lineEncoder struct {
	out       *output
	canonical bool
}

func (e *lineEncoder) check(triples.Quad) error { return nil }

func (e *lineEncoder) encode(q triples.Quad) error {
	e.triple(q.Triple())
	if !q.G.IsZero() {
		e.term(q.G)
	}
	e.out.put(".\n")
	return nil
}

func (e *lineEncoder) finish() error { return nil }

func (e *lineEncoder) triple(t triples.Triple) {
	e.term(t.S)
	e.term(t.P)
	e.term(t.O)
}

// term writes a term and a space.
func (e *lineEncoder) term(t triples.Term) {
	switch {
	case t.IsIRI():
		e.out.put("<", t.Value(), "> ")
	case t.IsBlank():
		e.out.put("_:", legalLabel(t.Value(), true), " ")
	case t.IsTriple():
		e.out.put("<<( ")
		e.triple(t.Triple())
		e.out.put(")>> ")
	case e.canonical && t.Lang() != "":
		e.out.buf = triples.String(t.Value()).AppendTo(e.out.buf)
		e.out.put("@", strings.ToLower(languageAndDirection(t)), " ")
	default:
		e.out.buf = append(t.AppendTo(e.out.buf), ' ')
	}
}

func languageAndDirection(t triples.Term) string {
	if t.Direction() == triples.NoDirection {
		return t.Lang()
	}
	return t.Lang() + "--" + t.Direction().String()
}
