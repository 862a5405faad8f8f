package plan

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// joined returns the join of some nodes, as flat as it can be made, so that the
// planner is free to order all their patterns together.
func joined(nodes ...node) node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	var seen, shared set // variables of one node, and of more
	for _, n := range nodes {
		possible := n.about().possible
		seen, shared = seen.Union(possible), shared.Union(seen.Intersect(possible))
	}
	j := new(join)
	var lifted []tail
	for _, n := range nodes {
		others := seen.Minus(n.about().possible).Union(shared)
		base, tails := peel(n, func(t tail) bool { return commutes(t, others) })
		lifted = append(lifted, tails...)
		j.add(base)
	}
	if len(j.inputs) == 1 {
		return wrap(j.inputs[0], lifted)
	}
	return wrap(j, lifted)
}

func (j *join) add(n node) {
	if inner, ok := n.(*join); ok {
		j.inputs = append(j.inputs, inner.inputs...)
	} else {
		j.inputs = append(j.inputs, n)
	}
	f := n.about()
	j.certain, j.possible, j.mentioned = j.certain.Union(f.certain), j.possible.Union(f.possible), j.mentioned.Union(f.mentioned)
	j.volatile = j.volatile || f.volatile
}

// commutes reports whether a tail may be applied after a join with other variables.
func commutes(t tail, others set) bool {
	if x, ok := t.(*extend); ok && others.Has(x.slot) {
		return false
	}
	return !t.about().volatile && !t.about().sensitive.Meets(others)
}

// maxPeeled keeps the rewriting of a long chain of OPTIONALs from being quadratic.
const maxPeeled = 64

// peel takes tails off a node while they pass a test. They come innermost first.
func peel(n node, test func(tail) bool) (base node, tails []tail) {
	for t, ok := n.(tail); ok && len(tails) < maxPeeled && test(t); t, ok = n.(tail) {
		tails, n = append(tails, t), t.below()
	}
	slices.Reverse(tails)
	return n, tails
}

func wrap(n node, tails []tail) node {
	for _, t := range tails {
		n = t.onto(n)
	}
	return n
}

func united(nodes []node) node {
	u := &union{facts: over(nodes[0]), inputs: nodes}
	for _, n := range nodes[1:] {
		f := n.about()
		u.certain, u.possible, u.mentioned = u.certain.Intersect(f.certain), u.possible.Union(f.possible), u.mentioned.Union(f.mentioned)
		u.volatile = u.volatile || f.volatile
	}
	return u
}

// filtered returns a Filter. A condition that pins a variable to a few terms, or
// to another variable, becomes a part of the join below, where it can drive lookups.
func (b *binder) filtered(input node, conditions []*expression) node {
	base, tails := peel(input, func(tail) bool { return true })
	parts := []node{base}
	conditions = slices.DeleteFunc(conditions, func(c *expression) bool {
		if len(c.tests) > 0 || !c.vars.Within(base.about().certain) || base.about().source {
			return false
		}
		part := b.asPattern(c.expr, base)
		if part != nil {
			parts = append(parts, part)
		}
		return part != nil
	})
	if len(parts) > 1 {
		input = wrap(joined(parts...), tails)
	}
	if len(conditions) == 0 {
		return input
	}
	return filter{conditions: conditions}.onto(input)
}

func (b *binder) asPattern(e *exec.Expr, base node) node {
	if e.Is(algebra.OpEqual, algebra.OpSameTerm) && e.Args[0].IsVar() && e.Args[1].IsVar() {
		x, y := e.Args[0].Slot, e.Args[1].Slot
		if e.Vars.Len() == 2 && (e.Op == algebra.OpSameTerm || b.equalsOnlyItself(x, base) || b.equalsOnlyItself(y, base)) {
			return newSame(x, y)
		}
		return nil
	}
	if e.Vars.Len() != 1 {
		return nil
	}
	terms, ok := b.pinned(e, nil)
	if !ok {
		return nil
	}
	slices.Sort(terms)
	return newValues(e.Vars.Slots(), slices.Collect(slices.Chunk(slices.Compact(terms), 1)))
}

// selfEqual are the tags of the terms that = finds equal to no other term.
const selfEqual ids.TagSet = 1<<ids.Blank | 1<<ids.IRI | 1<<ids.PrivateIRI | 1<<ids.String | 1<<ids.LangString

// pinned appends the only terms that make a condition on one variable true.
func (b *binder) pinned(e *exec.Expr, terms []ids.ID) (_ []ids.ID, ok bool) {
	if e.Is(algebra.OpOr) {
		for _, arg := range e.Args {
			if terms, ok = b.pinned(arg, terms); !ok {
				return nil, false
			}
		}
		return terms, true
	}
	if !e.Is(algebra.OpEqual, algebra.OpSameTerm, algebra.OpIn) {
		return nil, false
	}
	variable, constants := e.Args[0], e.Args[1:]
	if e.Op != algebra.OpIn && variable.IsConstant() {
		variable, constants = e.Args[1], e.Args[:1]
	}
	for _, c := range constants {
		if !c.IsConstant() || e.Op != algebra.OpSameTerm && !selfEqual.Has(ids.TagOf(c.Term)) {
			return nil, false
		}
		terms = append(terms, b.run.Intern(c.Term))
	}
	return terms, variable.IsVar() && variable.Slot != 0
}

// equalsOnlyItself reports whether a pattern of a join keeps a variable to selfEqual terms.
func (b *binder) equalsOnlyItself(s slot, n node) bool {
	switch n := n.(type) {
	case *join:
		return slices.ContainsFunc(n.inputs, func(input node) bool { return b.equalsOnlyItself(s, input) })
	case *quad:
		at, predicate := slices.Index(n.pattern[:], exec.Operand{Slot: s}), n.pattern[index.P].ID
		return at >= 0 && (at != index.O || predicate != 0 && b.run.View.ObjectTags(predicate)&^selfEqual == 0)
	default:
		return false
	}
}
