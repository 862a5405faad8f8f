package oracle

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// plainStore applies updates to a list of quads.
type plainStore struct {
	quads  []triples.Quad
	union  bool
	blanks int
}

func (s *plainStore) apply(op algebra.Operation) {
	switch op := op.(type) {
	case *algebra.InsertData:
		s.blanks++
		for _, q := range op.Quads {
			s.insert(triples.Quad{S: freshen(q.S, s.blanks), P: q.P, O: freshen(q.O, s.blanks), G: q.G})
		}
	case *algebra.DeleteData:
		s.delete(op.Quads)
	case *algebra.Modify:
		s.modify(op)
	case *algebra.Clear:
		s.quads = slices.DeleteFunc(s.quads, func(q triples.Quad) bool {
			return op.Scope == algebra.ScopeAll || op.Scope == algebra.ScopeNamed && !q.G.IsZero() ||
				op.Scope != algebra.ScopeNamed && q.G == op.Graph
		})
	case *algebra.Transfer:
		s.transfer(op)
	default:
		panic(fmt.Sprintf("no plain evaluation of %T", op))
	}
}

func (s *plainStore) insert(quads ...triples.Quad) {
	for _, q := range quads {
		if !slices.Contains(s.quads, q) {
			s.quads = append(s.quads, q)
		}
	}
}

// delete takes a triple of the union default graph from wherever it is.
func (s *plainStore) delete(quads []triples.Quad) {
	s.quads = slices.DeleteFunc(s.quads, func(q triples.Quad) bool {
		return slices.Contains(quads, q) || s.union && slices.Contains(quads, q.Triple().In(triples.Term{}))
	})
}

func (s *plainStore) modify(op *algebra.Modify) {
	e := newPlain(s.quads, s.union, op.Using)
	if op.Using == nil && !op.With.IsZero() {
		e.active = newPlain(s.quads, false, &algebra.Dataset{Default: []triples.Term{op.With}}).active
	}
	solutions := e.eval(op.Where)
	if len(solutions) > 300 {
		panic(undecided("too large"))
	}
	s.delete(s.instantiate(op.Delete, solutions))
	s.insert(s.instantiate(op.Insert, solutions)...)
}

func (s *plainStore) transfer(op *algebra.Transfer) {
	var moved []triples.Quad
	for _, q := range s.quads {
		if q.G == op.From {
			moved = append(moved, q.Triple().In(op.To))
		}
	}
	if len(moved) == 0 && !op.From.IsZero() {
		panic(undecided("a source graph that may or may not exist"))
	}
	s.quads = slices.DeleteFunc(s.quads, func(q triples.Quad) bool {
		return op.Kind != algebra.Add && q.G == op.To || op.Kind == algebra.Move && q.G == op.From
	})
	s.insert(moved...)
}

// instantiate fills in a template, and drops the quads that are not valid RDF.
func (s *plainStore) instantiate(template []algebra.QuadPattern, solutions []solution) (quads []triples.Quad) {
	for _, bindings := range solutions {
		s.blanks++
		for _, q := range template {
			t, graph := s.fill(algebra.Node{Triple: &q.TriplePattern}, bindings), s.fill(q.G, bindings)
			if !t.IsZero() && graph.IsBlank() {
				panic(undecided("a blank node as a graph name"))
			}
			if !t.IsZero() && (q.G.IsZero() || graph.IsIRI()) {
				quads = append(quads, t.Triple().In(graph))
			}
		}
	}
	return quads
}

func (s *plainStore) fill(n algebra.Node, bindings solution) triples.Term {
	switch {
	case n.IsVar():
		return bindings[n.Var]
	case n.Triple == nil:
		return freshen(n.Term, s.blanks)
	}
	t := triples.Triple{S: s.fill(n.Triple.S, bindings), P: s.fill(n.Triple.P, bindings), O: s.fill(n.Triple.O, bindings)}
	if !t.S.IsIRI() && !t.S.IsBlank() || !t.P.IsIRI() || t.O.IsZero() {
		return triples.Term{}
	}
	return triples.TripleTerm(t)
}

func freshen(term triples.Term, round int) triples.Term {
	if term.IsBlank() {
		return triples.Blank(fmt.Sprint(term.Value(), "_", round))
	}
	return term
}
