package plan

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// operand binds a position of a pattern. A triple term with variables becomes a
// variable, and a node in parts that takes it apart.
func (b *binder) operand(n algebra.Node, in scope, parts *[]node) exec.Operand {
	switch {
	case n.Triple != nil:
		whole := b.hidden()
		op := exec.TripleTerm{Whole: b.operand(whole, in, nil)}
		op.S, op.P, op.O = b.operand(n.Triple.S, in, parts), b.operand(n.Triple.P, in, parts), b.operand(n.Triple.O, in, parts)
		*parts = append(*parts, &tripleTerm{binding(exec.SetOf(op.Whole.Slot, op.S.Slot, op.P.Slot, op.O.Slot)), op})
		return b.operand(whole, in, nil)
	case !n.IsVar():
		return exec.Operand{ID: b.run.Intern(n.Term)}
	case b.prebound[n.Var].ID != 0:
		return exec.Operand{ID: b.prebound[n.Var].ID}
	default:
		return exec.Operand{Slot: b.use(n.Var, in)}
	}
}

func (b *binder) bgp(patterns []algebra.TriplePattern, in scope) node {
	patterns, parts := b.searches(patterns, in)
	for _, t := range patterns {
		if !b.spend() {
			return nothing()
		}
		pattern := exec.Pattern{b.operand(t.S, in, &parts), b.operand(t.P, in, &parts), b.operand(t.O, in, &parts), in.graph}
		parts = append(parts, &quad{binding(pattern.Vars()), pattern})
		b.uses[in.graph.Slot]++
	}
	return joined(parts...)
}

// path leaves to exec.Path only the operators that give each pair of ends once.
// The others count their ways, as the joins and unions that define them do.
func (b *binder) path(s algebra.Node, p algebra.Path, o algebra.Node, in scope) node {
	var parts []node
	switch p.Op {
	case algebra.PathLink:
		return b.bgp([]algebra.TriplePattern{{S: s, P: algebra.Node{Term: p.IRIs[0]}, O: o}}, in)
	case algebra.PathInverse:
		return b.path(o, p.Args[0], s, in)
	case algebra.PathNegated:
		return b.negatedPath(s, p.IRIs, o, in)
	case algebra.PathAlternative:
		for _, arg := range p.Args {
			parts = append(parts, b.path(s, arg, o, in))
		}
		return united(parts)
	case algebra.PathSequence:
		for _, arg := range p.Args[:len(p.Args)-1] {
			middle := b.hidden()
			b.slot(middle.Var, in)
			parts, s = append(parts, b.path(s, arg, middle, in)), middle
		}
		return joined(append(parts, b.path(s, p.Args[len(p.Args)-1], o, in))...)
	}
	op := exec.Path{S: b.operand(s, in, &parts), O: b.operand(o, in, &parts), Graph: in.graph, Route: b.route(p)}
	n := &path{binding(exec.SetOf(op.S.Slot, op.O.Slot)), op, p}
	b.needsGraph(&n.facts, in)
	return joined(append(parts, n)...)
}

// needsGraph notes that a node is evaluated for one graph at a time.
func (b *binder) needsGraph(f *facts, in scope) {
	f.graph = in.graph.Slot
	f.bindsGraph(f.graph)
	b.uses[f.graph]++
}

func (b *binder) negatedPath(s algebra.Node, excluded []triples.Term, o algebra.Node, in scope) node {
	predicate := b.hidden()
	b.slot(predicate.Var, in)
	condition := &algebra.Call{Op: algebra.OpNotIn, Args: []algebra.Expr{predicate.Var}}
	for _, iri := range excluded {
		condition.Args = append(condition.Args, &algebra.Constant{Term: iri})
	}
	return b.filtered(b.bgp([]algebra.TriplePattern{{S: s, P: predicate, O: o}}, in), b.conditions(condition, in))
}

func (b *binder) route(p algebra.Path) exec.Route {
	route := exec.Route{Op: p.Op}
	for _, iri := range p.IRIs {
		route.Predicates = append(route.Predicates, b.run.Intern(iri))
	}
	for _, arg := range p.Args {
		route.Args = append(route.Args, b.route(arg))
	}
	return route
}

// searches runs the text searches among some patterns, and returns the other
// patterns and the hits. Running them first tells the planner their exact size.
func (b *binder) searches(patterns []algebra.TriplePattern, in scope) (rest []algebra.TriplePattern, hits []node) {
	rest = patterns
	for _, t := range patterns {
		if b.request.Search == nil || !t.P.IsTerm() {
			continue
		}
		search := b.request.Search(t.P.Term)
		if search == nil {
			continue
		}
		rest = slices.Clone(rest)
		at := slices.Index(rest, t)
		var targets []algebra.Node
		targets, rest = takeList(t.S, slices.Delete(rest, at, at+1))
		found, err := b.search(search, targets, t.O, in)
		if err != nil {
			b.fail(fmt.Errorf("%s: %w", t.P, err))
			return nil, nil
		}
		hits = append(hits, found)
	}
	return rest, hits
}

// takeList removes the patterns of a collection, and returns its members. Any
// other node is its own only member.
func takeList(head algebra.Node, patterns []algebra.TriplePattern) (members []algebra.Node, rest []algebra.TriplePattern) {
	take := func(predicate triples.Term) (object algebra.Node) {
		at := slices.IndexFunc(patterns, func(t algebra.TriplePattern) bool { return t.S == head && t.P.Term == predicate })
		if at >= 0 {
			object = patterns[at].O
			patterns = slices.Delete(patterns, at, at+1)
		}
		return object
	}
	for head.Var.Hidden() {
		member := take(vocab.RDFFirst)
		if member.IsZero() {
			break
		}
		members, head = append(members, member), take(vocab.RDFRest)
	}
	if members == nil {
		members = append(members, head)
	}
	return members, patterns
}

func (b *binder) search(find func(triples.Term) ([]Hit, error), targets []algebra.Node, object algebra.Node, in scope) (node, error) {
	query := object.Term
	if object.IsVar() {
		query = b.request.Bindings[object.Var]
	}
	if query.IsZero() {
		return nil, fmt.Errorf("%w: the object must be a constant: what to search for", function.ErrInvalid)
	}
	subject, score := targets[0], targets[len(targets)-1]
	if len(targets) > 2 || subject.Triple != nil || len(targets) == 2 && (!score.IsVar() || score == subject) {
		return nil, fmt.Errorf("%w: the subject must be ?resource or (?resource ?score)", function.ErrInvalid)
	}
	hits, err := find(query)
	if err != nil {
		return nil, err
	}
	var slots []slot
	for _, target := range targets {
		if target.IsVar() {
			slots = append(slots, b.use(target.Var, in))
		}
	}
	var rows [][]ids.ID
	for _, hit := range hits {
		row := []ids.ID{b.run.Intern(hit.Resource)}
		if len(targets) == 2 {
			row = append(row, b.run.Intern(value.Double(hit.Score).Term()))
		}
		if subject.IsVar() {
			rows = append(rows, row)
		} else if subject.Term == hit.Resource {
			rows = append(rows, row[1:])
		}
	}
	return newValues(slots, rows), nil
}
