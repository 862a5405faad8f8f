package plan

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// pending is a condition that waits for its variables.
type pending struct {
	*expression
	// needs are the variables that may yet become bound. Once they are, nothing
	// that follows can change the outcome.
	needs set
	of    node // whose rows it tests
}

func (c *pending) ready(certain set) bool { return !c.volatile && c.needs.Within(certain) }

// filter plans a node, and applies each condition as early as it can.
func (p *planner) filter(input node, conditions []*expression, s *stream) {
	for _, c := range conditions {
		s.pending = append(s.pending, &pending{c, c.vars.Intersect(input.about().possible).With(c.graph), input})
	}
	p.plan(input, s)
	p.applyWhere(s, func(c *pending) bool { return c.of == input })
}

func (p *planner) applyReady(s *stream) {
	p.applyWhere(s, func(c *pending) bool { return c.ready(s.certain) })
}

// applyWhere applies the pending conditions that pass a test, EXISTS last.
func (p *planner) applyWhere(s *stream, test func(*pending) bool) {
	var due []*pending
	s.pending = slices.DeleteFunc(s.pending, func(c *pending) bool {
		if test(c) {
			due = append(due, c)
			return true
		}
		return false
	})
	slices.SortStableFunc(due, func(a, b *pending) int { return len(a.tests) - len(b.tests) })
	for _, c := range due {
		p.apply(c.expression, s)
	}
}

func (p *planner) apply(c *expression, s *stream) {
	if e := c.expr; len(c.tests) == 1 {
		negated := e.Is(algebra.OpNot)
		if negated {
			e = e.Args[0]
		}
		if test := c.tests[0]; e.Slot == test.outcome {
			op := p.exists(test, s)
			op.Not = op.Not != negated
			p.add(s, op, s.rows*c.selectivity(), func() string { return existsLabel(op) })
			return
		}
	}
	p.evaluateTests(c.tests, s)
	p.add(s, &exec.Filter{Condition: c.expr}, s.rows*c.selectivity(), func() string { return fmt.Sprint("filter ", c.text) })
}

func existsLabel(op *exec.Exists) string {
	if op.Not {
		return "not exists"
	}
	return "exists"
}

// evaluateTests leaves the outcome of each EXISTS in its variable.
func (p *planner) evaluateTests(tests []*existence, s *stream) {
	for _, test := range tests {
		op := p.exists(test, s)
		op.Into = test.outcome
		p.add(s, op, s.rows, func() string { return "evaluate " + existsLabel(op) })
	}
}

func (p *planner) exists(test *existence, s *stream) *exec.Exists {
	p.ensureGraph(test.graph, s)
	reads := test.pattern.about().mentioned.With(test.graph).Intersect(s.possible)
	certain, rows, sorted := reads.Intersect(s.certain), s.rows, s.sorted
	op := &exec.Exists{Not: test.not, Row: test.row, Reads: reads, Varying: reads.Minus(certain).Slots()}
	op.Plan = func(bound set) (exec.Pipeline, error) {
		fixed := certain.Union(bound)
		inner := &stream{certain: fixed, possible: fixed, fixed: fixed, rows: rows, sorted: sorted}
		p.plan(test.pattern, inner)
		return inner.steps, p.err
	}
	op.Inner, _ = op.Plan(set{}) // the error stays in p.err
	return op
}

// selectivity guesses the share of rows that pass.
func (c *expression) selectivity() float64 {
	switch {
	case len(c.tests) > 0:
		return 0.5
	case c.expr.Is(algebra.OpNotEqual, algebra.OpNotIn):
		return 0.9
	case asBound(c.expr).slot != 0:
		return 1 // the pattern's count allows for it
	default:
		return 0.25
	}
}

// cost guesses the nanoseconds that a row takes.
func (c *expression) cost() float64 {
	if len(c.tests) == 0 && !slices.ContainsFunc(c.expr.Args, func(arg *exec.Expr) bool { return arg.Args != nil }) &&
		!c.expr.Is(algebra.OpRegex, algebra.OpContains, algebra.OpStrStarts, algebra.OpStrEnds) {
		return mergeCost
	}
	return textCost
}
