package plan

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

func (b *binder) modifier(p algebra.Pattern, in scope) node {
	switch p := p.(type) {
	case *algebra.Project:
		// The other variables get slots of their own, so nothing is left to do.
		inner := scope{slots: make(map[algebra.Var]slot, len(p.Vars)), graph: in.graph}
		for _, name := range p.Vars {
			inner.slots[name] = b.slot(name, in)
		}
		return b.pattern(p.Input, inner)
	case *algebra.Reduced:
		return b.pattern(p.Input, in)
	case *algebra.Distinct:
		return b.distinct(b.pattern(p.Input, in), b.useAll(algebra.InScope(p.Input), in), in)
	case *algebra.Slice:
		input := b.pattern(p.Input, in)
		return &slice{b.sourceOver(input, in), input, p.Offset, p.Limit}
	case *algebra.OrderBy:
		return b.order(p, in)
	case *algebra.Group:
		return b.group(p, in)
	default:
		b.fail(fmt.Errorf("cannot evaluate %T", p))
		return nothing()
	}
}

func (b *binder) sourceOver(input node, in scope) facts {
	f := over(input)
	f.source, f.certain = true, f.certain.Without(in.graph.Slot)
	b.needsGraph(&f, in)
	return f
}

func (b *binder) distinct(input node, slots []slot, in scope) node {
	// Dropping repeats first leaves less to sort, and lets a LIMIT reach the sort.
	if o, ok := input.(*order); ok && len(o.tests) == 0 && !o.volatile {
		kept := exec.SetOf(slots...)
		if !slices.ContainsFunc(o.keys, func(key exec.SortKey) bool { return !key.Expr.Vars.Within(kept) }) {
			o.input = b.distinct(o.input, slots, in)
			return o
		}
	}
	return &distinct{b.sourceOver(input, in), input, slots, b.spare()}
}

func (b *binder) order(p *algebra.OrderBy, in scope) node {
	input := b.pattern(p.Input, in)
	o := &order{facts: b.sourceOver(input, in), input: input, text: p.Keys}
	for _, key := range p.Keys {
		x := b.expression(key.Expr, in, nil)
		o.reads(x.vars, x.volatile)
		o.keys, o.tests = append(o.keys, exec.SortKey{Expr: x.expr, Descending: key.Descending}), append(o.tests, x.tests...)
	}
	return o
}

func (b *binder) group(p *algebra.Group, in scope) node {
	input := b.pattern(p.Input, in)
	g := &group{facts: b.sourceOver(input, in), input: input}
	keys := exec.SetOf(b.useAll(p.Keys, in)...)
	g.op.Keys, g.certain, g.possible = keys.Slots(), g.certain.Intersect(keys), keys.With(g.graph)
	weighable := true
	for i := range p.Aggregates {
		a := b.aggregate(g, &p.Aggregates[i], p.Input, in)
		g.op.Aggregates, g.possible = append(g.op.Aggregates, a), g.possible.With(a.Slot)
		if a.Of.Op == algebra.AggCount {
			g.certain = g.certain.With(a.Slot)
		}
		weighable = weighable && heedsWeights(a)
	}
	if g.mentioned = g.mentioned.Union(g.possible); weighable && !g.volatile {
		g.op.Weight = b.spare()
	}
	return g
}

func (b *binder) aggregate(g *group, of *algebra.Aggregate, input algebra.Pattern, in scope) exec.Aggregate {
	a := exec.Aggregate{Of: of, Slot: b.use(of.Var, in)}
	name, isVar := of.Expr.(algebra.Var)
	switch {
	case of.Expr == nil && of.Distinct:
		a.Scope = b.useAll(slices.DeleteFunc(algebra.InScope(input), algebra.Var.Hidden), in)
	case of.Expr == nil:
	case isVar && of.Op == algebra.AggCount && !of.Distinct && g.input.about().certain.Has(b.slot(name, in)):
		// Counting a variable that is always bound is counting rows.
	default:
		x := b.expression(of.Expr, in, nil)
		g.reads(x.vars, x.volatile)
		a.Expr, g.tests = x.expr, append(g.tests, x.tests...)
	}
	return a
}

// heedsWeights reports whether an aggregate is right when one row stands for many.
func heedsWeights(a exec.Aggregate) bool {
	switch a.Of.Op {
	case algebra.AggMin, algebra.AggMax, algebra.AggSample:
		return true
	case algebra.AggCount:
		return a.Of.Distinct || a.Expr == nil || a.Expr.IsVar()
	default:
		return a.Of.Distinct
	}
}
