package oracle

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// ends are the two ends of a path. In a question, a zero end is a variable.
type ends struct{ from, to triples.Term }

func (e plain) pathPattern(p *algebra.PathPattern) (out []solution) {
	for _, n := range []algebra.Node{p.S, p.O} {
		if n.IsVar() && e.isStranger(e.fixed(n)) {
			e.avoidSubstituted("a path from outside the graph", n.Var)
		}
	}
	for _, found := range e.path(p.Path, ends{e.fixed(p.S), e.fixed(p.O)}) {
		if s := (solution{}); e.unify(p.S, found.from, s) && e.unify(p.O, found.to, s) {
			out = append(out, s)
		}
	}
	return out
}

// nodes returns the subjects and objects of the active graph, each once.
func (e plain) nodes() (nodes []triples.Term) {
	for t := range e.active.All() {
		nodes = append(nodes, t.S, t.O)
	}
	e.spend(len(nodes))
	slices.SortFunc(nodes, triples.Compare)
	return slices.Compact(nodes)
}

func (e plain) isStranger(term triples.Term) bool {
	return !term.IsZero() && !slices.Contains(e.nodes(), term)
}

// path returns the matches as a multiset (section 18.4).
func (e plain) path(p algebra.Path, asked ends) (out []ends) {
	switch p.Op {
	case algebra.PathLink, algebra.PathNegated:
		for t := range e.active.Match(asked.from, triples.Term{}, asked.to) {
			e.spend(1)
			if slices.Contains(p.IRIs, t.P) == (p.Op == algebra.PathLink) {
				out = append(out, ends{t.S, t.O})
			}
		}
	case algebra.PathInverse:
		for _, found := range e.path(p.Args[0], ends{asked.to, asked.from}) {
			out = append(out, ends{found.to, found.from})
		}
	case algebra.PathAlternative:
		for _, arg := range p.Args {
			out = append(out, e.path(arg, asked)...)
		}
	case algebra.PathSequence:
		return e.pathSequence(p.Args, asked)
	default:
		return e.closure(p, asked)
	}
	return out
}

func (e plain) pathSequence(steps []algebra.Path, asked ends) (out []ends) {
	if len(steps) == 1 {
		return e.path(steps[0], asked)
	}
	firsts, rests := e.path(steps[0], ends{from: asked.from}), e.pathSequence(steps[1:], ends{to: asked.to})
	e.spend(len(firsts) * len(rests))
	for _, first := range firsts {
		for _, rest := range rests {
			if first.to == rest.from {
				out = append(out, ends{first.from, rest.to})
			}
		}
	}
	return out
}

// closure evaluates *, + and ?, which give each pair once.
func (e plain) closure(p algebra.Path, asked ends) (out []ends) {
	if asked.from.IsZero() && !asked.to.IsZero() {
		backwards := algebra.Path{Op: p.Op, Args: []algebra.Path{{Op: algebra.PathInverse, Args: p.Args}}}
		return e.path(algebra.Path{Op: algebra.PathInverse, Args: []algebra.Path{backwards}}, asked)
	}
	starts := []triples.Term{asked.from}
	if asked.from.IsZero() {
		starts = e.nodes()
	}
	for _, start := range starts {
		for _, end := range e.reach(p, start) {
			if asked.to.IsZero() || asked.to == end {
				out = append(out, ends{start, end})
			}
		}
	}
	return out
}

func (e plain) reach(p algebra.Path, start triples.Term) (reached []triples.Term) {
	if p.Op != algebra.PathOneOrMore {
		reached = append(reached, start)
	}
	for queue := []triples.Term{start}; len(queue) > 0; queue = queue[1:] {
		for _, step := range e.path(p.Args[0], ends{from: queue[0]}) {
			if slices.Contains(reached, step.to) {
				continue
			}
			reached = append(reached, step.to)
			if p.Op != algebra.PathZeroOrOne {
				queue = append(queue, step.to)
			}
		}
	}
	return reached
}
