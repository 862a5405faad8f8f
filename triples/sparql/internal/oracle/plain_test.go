// Package oracle compares the engine with a plain evaluator on generated data
// and requests. It holds only tests.
//
// The plain evaluator follows section 18 of the specification literally, over
// slices and with nested loops. It shares the parser and the function library
// with the engine, so it checks what lies between them: planning, execution and
// the store. Where the specification allows several answers it gives up.
//
// The default run is short and seeded. For a long one:
//
//	go test ./triples/sparql/internal/oracle -rapid.checks=100000 -rapid.seed=0
package oracle

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
)

// solution holds only the variables that are bound.
type solution map[algebra.Var]triples.Term

func (s solution) compatible(other solution) bool {
	for v, term := range s {
		if theirs, ok := other[v]; ok && theirs != term {
			return false
		}
	}
	return true
}

func (s solution) merge(other solution) solution {
	merged := make(solution, len(s)+len(other))
	maps.Copy(merged, s)
	maps.Copy(merged, other)
	return merged
}

func (s solution) with(v algebra.Var, term triples.Term) solution {
	if term.IsZero() {
		return s
	}
	return s.merge(solution{v: term})
}

func (s solution) project(vars []algebra.Var) solution {
	projected := solution{}
	for _, v := range vars {
		if term, ok := s[v]; ok {
			projected[v] = term
		}
	}
	return projected
}

// String leaves out hidden variables, and is the same for equal solutions.
func (s solution) String() string {
	text := ""
	for _, v := range slices.Sorted(maps.Keys(s)) {
		if !v.Hidden() {
			text += v.String() + "=" + s[v].String() + " "
		}
	}
	return text
}

// undecided is what the evaluator panics with when it has no one answer to give.
type undecided string

// decide runs f, and returns why it gave up, or "".
func decide(f func()) (reason undecided) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case undecided:
			reason = p
		default:
			panic(p)
		}
	}()
	f()
	return ""
}

// plain evaluates patterns. It is passed by value, so a copy can change its graph.
type plain struct {
	named  map[triples.Term]*triples.Graph
	active *triples.Graph
	outer  solution // what an enclosing EXISTS has substituted
	env    *function.Env
	steps  *int
}

const (
	mostSteps     = 500_000
	mostSolutions = 5000
)

// newPlain builds the dataset of a request from the visible quads.
func newPlain(quads []triples.Quad, union bool, from *algebra.Dataset) plain {
	e := plain{named: map[triples.Term]*triples.Graph{}, active: new(triples.Graph), env: new(function.Env), steps: new(int)}
	for _, q := range quads {
		if from == nil && (union || q.G.IsZero()) || from != nil && slices.Contains(from.Default, q.G) {
			e.active.Add(q.Triple())
		}
		if from == nil && !q.G.IsZero() || from != nil && slices.Contains(from.Named, q.G) {
			if e.named[q.G] == nil {
				e.named[q.G] = new(triples.Graph)
			}
			e.named[q.G].Add(q.Triple())
		}
	}
	return e
}

func (e plain) spend(steps int) {
	if *e.steps += steps; *e.steps > mostSteps {
		panic(undecided("too large"))
	}
}

func (e plain) eval(p algebra.Pattern) []solution {
	solutions := e.operator(p)
	if e.spend(len(solutions)); len(solutions) > mostSolutions {
		panic(undecided("too large"))
	}
	return solutions
}

func (e plain) operator(p algebra.Pattern) (out []solution) {
	switch p := p.(type) {
	case *algebra.BGP:
		return e.bgp(p.Triples)
	case *algebra.PathPattern:
		return e.pathPattern(p)
	case *algebra.Join:
		out = []solution{{}}
		for _, input := range p.Inputs {
			out = e.join(out, e.eval(input))
		}
	case *algebra.LeftJoin:
		return e.leftJoin(p)
	case *algebra.Filter:
		return e.filter(e.eval(p.Input), p.Condition)
	case *algebra.Union:
		for _, input := range p.Inputs {
			out = append(out, e.eval(input)...)
		}
	case *algebra.Graph:
		return e.graph(p)
	case *algebra.Extend:
		e.avoidSubstituted("BIND", p.Var)
		for _, s := range e.eval(p.Input) {
			out = append(out, s.with(p.Var, e.expr(p.Expr, s)))
		}
	case *algebra.Minus:
		return e.minus(p)
	case *algebra.Values:
		return e.values(p)
	case *algebra.Group:
		return e.group(p)
	case *algebra.OrderBy, *algebra.Project, *algebra.Distinct, *algebra.Slice:
		for _, row := range e.sequence(p) {
			out = append(out, row.solution)
		}
	default:
		panic(fmt.Sprintf("no plain evaluation of %T", p))
	}
	return out
}

// avoidSubstituted gives up where the substitution that defines EXISTS makes no
// sense, and implementations differ.
func (e plain) avoidSubstituted(where string, vars ...algebra.Var) {
	if len(e.outer.project(vars)) > 0 {
		panic(undecided(where + " on an outer variable in EXISTS"))
	}
}

func (e plain) bgp(patterns []algebra.TriplePattern) []solution {
	solutions := []solution{{}}
	for i := range patterns {
		var matches []solution
		for t := range e.active.Match(patterns[i].S.Term, patterns[i].P.Term, patterns[i].O.Term) {
			if s := (solution{}); e.unifyTriple(&patterns[i], t, s) {
				matches = append(matches, s)
			}
		}
		e.spend(e.active.Len())
		solutions = e.join(solutions, matches)
	}
	return solutions
}

func (e plain) unifyTriple(p *algebra.TriplePattern, t triples.Triple, s solution) bool {
	return e.unify(p.S, t.S, s) && e.unify(p.P, t.P, s) && e.unify(p.O, t.O, s)
}

// unify binds in s what makes a node equal a term, and reports whether it could.
func (e plain) unify(n algebra.Node, term triples.Term, s solution) bool {
	if n.Triple != nil {
		return term.IsTriple() && e.unifyTriple(n.Triple, term.Triple(), s)
	}
	if fixed := e.fixed(n); !fixed.IsZero() {
		return fixed == term
	}
	if bound, ok := s[n.Var]; ok {
		return bound == term
	}
	s[n.Var] = term
	return true
}

// fixed returns a node's constant, after substitution, or zero.
func (e plain) fixed(n algebra.Node) triples.Term {
	if n.IsVar() {
		return e.outer[n.Var]
	}
	return n.Term
}

func (e plain) join(left, right []solution) (out []solution) {
	e.spend(len(left) * len(right))
	for _, l := range left {
		for _, r := range right {
			if l.compatible(r) {
				out = append(out, l.merge(r))
			}
		}
		if len(out) > mostSolutions {
			panic(undecided("too large"))
		}
	}
	return out
}

func (e plain) filter(solutions []solution, condition algebra.Expr) []solution {
	return slices.DeleteFunc(solutions, func(s solution) bool {
		return condition != nil && truth(e.expr(condition, s)) != trueTerm
	})
}

func (e plain) leftJoin(p *algebra.LeftJoin) (out []solution) {
	right := e.eval(p.Right)
	for _, l := range e.eval(p.Left) {
		if joined := e.filter(e.join([]solution{l}, right), p.Condition); len(joined) > 0 {
			out = append(out, joined...)
		} else {
			out = append(out, l)
		}
	}
	return out
}

func (e plain) minus(p *algebra.Minus) []solution {
	left, right := e.eval(p.Left), e.eval(p.Right)
	e.spend(len(left) * len(right))
	return slices.DeleteFunc(left, func(l solution) bool {
		return slices.ContainsFunc(right, func(r solution) bool {
			return l.compatible(r) && len(l.merge(r)) < len(l)+len(r)
		})
	})
}

func (e plain) graph(p *algebra.Graph) (out []solution) {
	for _, name := range slices.SortedFunc(maps.Keys(e.named), triples.Compare) {
		if s := (solution{}); e.unify(p.Name, name, s) {
			e.active = e.named[name]
			out = append(out, e.join(e.eval(p.Input), []solution{s})...)
		}
	}
	return out
}

func (e plain) values(p *algebra.Values) (out []solution) {
	for _, row := range p.Rows {
		s := solution{}
		for i, v := range p.Vars {
			s = s.with(v, row[i])
		}
		if s.compatible(e.outer) {
			maps.DeleteFunc(s, func(v algebra.Var, _ triples.Term) bool { return !e.outer[v].IsZero() })
			out = append(out, s)
		}
	}
	return out
}
