package parser

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// statements reads triples separated by dots, and calls done after each subject.
func (b *block) statements(done func()) {
	for b.atTriples() {
		b.sameSubject()
		done()
		if !b.accept(".") {
			if !b.is("}") && !b.is("GRAPH") {
				b.expected(`".", ";", "," or "}"`)
			}
			return
		}
	}
}

func (b *block) bracedStatements(done func()) {
	b.expect("{")
	b.statements(done)
	b.expectAs("}", `a triple or "}"`)
}

// quads reads braces that hold triples and GRAPH blocks. It hands each on at
// once, so that large data is not held twice.
func (p *parser) quads(kind blockKind, outside algebra.Node, emit func(algebra.QuadPattern)) {
	b, graph := p.newBlock(kind), outside
	flush := func() {
		for _, t := range b.triples {
			emit(algebra.QuadPattern{TriplePattern: t, G: graph})
		}
		b.triples = b.triples[:0]
	}
	p.expect("{")
	for b.statements(flush); p.accept("GRAPH"); b.statements(flush) {
		if p.atVar() {
			graph = b.varNode()
		} else {
			graph = constant(p.iri())
		}
		b.bracedStatements(flush)
		graph = outside
		p.accept(".")
	}
	p.expectAs("}", `a triple, GRAPH or "}"`)
}

func (p *parser) quadTemplate(kind blockKind, with triples.Term) []algebra.QuadPattern {
	var template []algebra.QuadPattern
	p.quads(kind, constant(with), func(q algebra.QuadPattern) { template = append(template, q) })
	return template
}

func (p *parser) quadData(kind blockKind) []triples.Quad {
	var data []triples.Quad
	p.quads(kind, algebra.Node{}, func(q algebra.QuadPattern) {
		data = append(data, p.groundTriple(&q.TriplePattern).In(q.G.Term))
	})
	return data
}

// groundTriple converts a pattern without variables. The grammar lets any term
// be a subject, but to skip such data would lose it silently.
func (p *parser) groundTriple(t *algebra.TriplePattern) triples.Triple {
	if !t.S.Term.IsIRI() && !t.S.Term.IsBlank() {
		p.fail(p.previousEnd, "expected an IRI or a blank node as the subject of the triple that ends here, found %s",
			excerpt(t.S.String()))
	}
	triple := triples.Triple{S: t.S.Term, P: t.P.Term, O: t.O.Term}
	if t.O.Triple != nil {
		triple.O = p.pack(p.groundTriple(t.O.Triple))
	}
	return triple
}

// quadsAsPattern gives the pattern that DELETE WHERE matches.
func quadsAsPattern(quads []algebra.QuadPattern) algebra.Pattern {
	var operands []algebra.Pattern
	byGraph := map[algebra.Node]*algebra.BGP{}
	for _, q := range quads {
		bgp := byGraph[q.G]
		if bgp == nil {
			bgp = new(algebra.BGP)
			byGraph[q.G] = bgp
			if q.G.IsZero() {
				operands = append(operands, bgp)
			} else {
				operands = append(operands, &algebra.Graph{Name: q.G, Input: bgp})
			}
		}
		bgp.Triples = append(bgp.Triples, q.TriplePattern)
	}
	return join(operands...)
}
