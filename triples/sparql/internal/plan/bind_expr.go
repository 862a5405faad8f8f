package plan

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// exprBinder binds one expression.
type exprBinder struct {
	*binder
	in    scope
	tests []*existence
	// solution, if set, identifies the solution for BNODE(label).
	solution *exec.Expr
}

func (b *binder) expression(e algebra.Expr, in scope, solution *exec.Expr) *expression {
	eb := exprBinder{binder: b, in: in, solution: solution}
	x := &expression{expr: eb.expr(e), text: e}
	x.tests, x.vars, x.volatile = eb.tests, x.expr.Vars, x.expr.Volatile
	for _, test := range x.tests {
		inner := test.pattern.about()
		x.vars = x.vars.Union(inner.mentioned).Without(test.outcome, test.graph)
		x.graph, x.volatile = test.graph, x.volatile || inner.volatile
	}
	return x
}

// conditions splits a conjunction, so that each part can be applied on its own.
func (b *binder) conditions(e algebra.Expr, in scope) (conditions []*expression) {
	if e == nil || !b.spend() {
		return nil
	}
	call, ok := e.(*algebra.Call)
	if !ok || call.Op != algebra.OpAnd {
		return []*expression{b.expression(e, in, nil)}
	}
	for _, arg := range call.Args {
		conditions = append(conditions, b.conditions(arg, in)...)
	}
	return conditions
}

func (b *exprBinder) expr(e algebra.Expr) *exec.Expr {
	switch e := e.(type) {
	case algebra.Var:
		return exec.Variable(b.use(e, b.in))
	case *algebra.Constant:
		return exec.Constant(e.Term)
	case *algebra.Exists:
		test := &existence{b.pattern(e.Pattern, b.in), e.Not, b.spare(), b.spare(), b.in.graph.Slot}
		b.tests = append(b.tests, test)
		b.uses[test.graph]++
		return exec.Variable(test.outcome)
	case *algebra.FunctionCall:
		cast, ok := value.Cast(e.IRI.Value())
		if !ok || len(e.Args) != 1 {
			return exec.Variable(0) // an unknown function is an error like any other (section 17.6)
		}
		apply := func(_ *function.Env, args []value.Value) value.Value { return cast(args[0]) }
		return exec.Call(algebra.NumOps, apply, b.expr(e.Args[0]))
	case *algebra.Call:
		return b.call(e)
	default:
		b.fail(fmt.Errorf("cannot evaluate %T", e))
		return exec.Variable(0)
	}
}

func (b *exprBinder) call(e *algebra.Call) *exec.Expr {
	if !b.spend() {
		return exec.Variable(0)
	}
	args := make([]*exec.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = b.expr(arg)
	}
	f := function.Lookup(e)
	if !isLabelledBlank(e) {
		return exec.Call(e.Op, f, args...)
	}
	if b.solution == nil {
		b.solution = b.run.Serial()
	}
	return exec.Call(e.Op, func(env *function.Env, args []value.Value) value.Value {
		solution, _ := args[1].Computed()
		env.Solution = uint64(solution)
		return f(env, args[:1])
	}, args[0], b.solution)
}

func isLabelledBlank(e algebra.Expr) bool {
	call, ok := e.(*algebra.Call)
	return ok && call.Op == algebra.OpBNode && len(call.Args) == 1
}

// extend binds an Extend. A run of them works on the same solution, whose
// number it also returns once a BNODE(label) has needed one.
func (b *binder) extend(p *algebra.Extend, in scope) (n node, solution *exec.Expr) {
	if previous, ok := p.Input.(*algebra.Extend); ok && b.spend() {
		n, solution = b.extend(previous, in)
	} else {
		n = b.pattern(p.Input, in)
	}
	if solution == nil && anyExpr(p.Expr, isLabelledBlank) {
		number := b.spare()
		serial := &expression{expr: b.run.Serial(), volatile: true, text: algebra.Var("solution")}
		n, solution = extend{slot: number, value: serial}.onto(n), exec.Variable(number)
	}
	return extend{slot: b.use(p.Var, in), value: b.expression(p.Expr, in, solution)}.onto(n), solution
}

// anyExpr reports whether an expression or a part of it passes a test. It does
// not look into EXISTS.
func anyExpr(e algebra.Expr, test func(algebra.Expr) bool) bool {
	var args []algebra.Expr
	switch e := e.(type) {
	case *algebra.Call:
		args = e.Args
	case *algebra.FunctionCall:
		args = e.Args
	}
	return test(e) || slices.ContainsFunc(args, func(arg algebra.Expr) bool { return anyExpr(arg, test) })
}

// AnyPattern reports whether a pattern or a part of it, in EXISTS too, passes a test.
func AnyPattern(p algebra.Pattern, test func(algebra.Pattern) bool) bool {
	inExists := func(e algebra.Expr) bool {
		exists, ok := e.(*algebra.Exists)
		return ok && AnyPattern(exists.Pattern, test)
	}
	return test(p) ||
		slices.ContainsFunc(expressionsOf(p), func(e algebra.Expr) bool { return anyExpr(e, inExists) }) ||
		slices.ContainsFunc(algebra.Inputs(p), func(input algebra.Pattern) bool { return AnyPattern(input, test) })
}

func expressionsOf(p algebra.Pattern) (exprs []algebra.Expr) {
	switch p := p.(type) {
	case *algebra.Filter:
		exprs = append(exprs, p.Condition)
	case *algebra.LeftJoin:
		exprs = append(exprs, p.Condition)
	case *algebra.Extend:
		exprs = append(exprs, p.Expr)
	case *algebra.Group:
		for _, aggregate := range p.Aggregates {
			exprs = append(exprs, aggregate.Expr)
		}
	case *algebra.OrderBy:
		for _, key := range p.Keys {
			exprs = append(exprs, key.Expr)
		}
	}
	return exprs
}

// mentions reports whether a variable's name occurs in a pattern.
func mentions(p algebra.Pattern, name algebra.Var) bool {
	isName := func(e algebra.Expr) bool { return e == name }
	return AnyPattern(p, func(p algebra.Pattern) (found bool) {
		switch p := p.(type) {
		case *algebra.BGP, *algebra.PathPattern, *algebra.Values, *algebra.Project, *algebra.Group:
			algebra.VisitInScope(p, func(v algebra.Var) { found = found || v == name })
		case *algebra.Graph:
			found = p.Name.Var == name
		case *algebra.Service:
			found = p.Endpoint.Var == name
		case *algebra.Extend:
			found = p.Var == name
		}
		return found || slices.ContainsFunc(expressionsOf(p), func(e algebra.Expr) bool { return anyExpr(e, isName) })
	})
}
