package plan

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// planner turns nodes into pipelines.
type planner struct {
	*binder
	// domains is scratch for ordering joins: how many values each bound variable ranges over.
	domains []float64
}

// stream is a pipeline being built, with what is known of the rows at its end.
type stream struct {
	steps             exec.Pipeline
	certain, possible set
	fixed             set // bound by substitution, in every row
	rows              float64
	sorted            slot // the rows ascend by this variable
	// single is set while the rows are at most one, binding only what is fixed or
	// what the source that comes next is keyed by.
	single bool
	// pending are conditions on the rows, to apply as soon as they can be decided.
	pending []*pending

	// What the operator that will take the rows allows the first scan to do.
	weight     slot // be a Tally
	top        *topK
	wantSorted slot // it is quicker if the rows ascend by this
}

// start returns the stream of one row of substitutions.
func start(fixed set) *stream {
	return &stream{certain: fixed, possible: fixed, fixed: fixed, rows: 1, single: true}
}

// branch returns a new pipeline that takes the rows of s.
func (s *stream) branch() *stream {
	branch := *s
	branch.steps, branch.pending = nil, slices.Clone(s.pending)
	return &branch
}

// inner is branch for a pipeline whose rows are numbered, and do not replace those of s.
func (s *stream) inner() *stream {
	return &stream{certain: s.certain, possible: s.possible, fixed: s.fixed, rows: s.rows, sorted: s.sorted}
}

// bind notes that the rows have been joined with a node.
func (s *stream) bind(f *facts) {
	s.certain, s.possible, s.single = s.certain.Union(f.certain), s.possible.Union(f.possible), false
}

func (p *planner) add(s *stream, op exec.Operator, rows float64, label func() string) {
	step := &exec.Step{Op: op, Estimate: rows}
	if p.spend() && p.run.Explain {
		step.Label = label()
	}
	s.steps, s.rows = append(s.steps, step), rows
}

func labelled(text string) func() string { return func() string { return text } }

// whole plans a node as a pipeline of its own.
func (p *planner) whole(n node, s *stream) *stream {
	p.plan(n, s)
	s.steps = p.run.Parallelized(s.steps)
	return s
}

// plan joins the rows of a stream with a node.
func (p *planner) plan(n node, s *stream) {
	if !p.spend() {
		return
	}
	p.applyReady(s)
	f := n.about()
	p.ensureGraph(f.graph, s)
	if p.mustStandAlone(n, s) {
		p.hashJoin(n, s)
	} else {
		p.extendWith(n, s)
	}
	p.applyReady(s)
}

func (p *planner) mustStandAlone(n node, s *stream) bool {
	f := n.about()
	switch n := n.(type) {
	case *values:
		return !s.single || f.possible.Meets(s.fixed)
	case *service:
		return !s.single || f.possible.Without(n.op.Endpoint.Slot).Meets(s.fixed)
	default:
		return f.source && !s.single || f.sensitive.Minus(s.fixed).Meets(s.possible)
	}
}

func (p *planner) extendWith(n node, s *stream) {
	switch n := n.(type) {
	case *join:
		p.join(n.inputs, s)
	case *quad:
		p.join([]node{n}, s)
	case *union:
		p.union(n, s)
	case *filter:
		p.filter(n.input, n.conditions, s)
	case *extend:
		p.extend(n, s)
	case *optional:
		p.optional(n, s)
	case *minus:
		p.minus(n, s)
	case *group:
		p.group(n, s)
	case *order:
		p.order(n, 0, s)
	case *distinct:
		p.distinct(n, s)
	case *slice:
		p.slice(n, s)
	default:
		p.leaf(n, s)
	}
}

func (p *planner) leaf(n node, s *stream) {
	rows := p.joinedRows(n, s)
	switch n := n.(type) {
	case *path:
		op := n.op
		op.Anchored = op.S.ID != 0 || op.O.ID != 0 || n.certain.Meets(s.fixed)
		p.add(s, &op, rows, func() string { return fmt.Sprint("path ", p.show(op.S), " ", n.text, " ", p.show(op.O, op.Graph)) })
	case *values:
		p.add(s, &n.op, rows, func() string { return "values " + p.showSlots(n.op.Slots) })
	case *service:
		p.add(s, &n.op, rows, func() string { return "service " + p.show(n.op.Endpoint) })
	case *graphs:
		op := &exec.Graphs{Name: exec.Operand{Slot: n.name}}
		p.add(s, op, rows, func() string { return "named graphs " + p.show(op.Name) })
	case *same:
		p.add(s, &n.op, rows, func() string { return "same term " + p.show(n.op.A, n.op.B) })
	case *tripleTerm:
		p.add(s, &n.op, rows, func() string { return "triple term " + p.show(n.op.Whole, n.op.S, n.op.P, n.op.O) })
	}
	s.bind(n.about())
}

// ensureGraph binds the variable of the enclosing GRAPH, if no pattern has yet.
func (p *planner) ensureGraph(graph slot, s *stream) {
	if graph != 0 && !s.certain.Has(graph) {
		p.leaf(&graphs{binding(exec.SetOf(graph)), graph}, s)
	}
}

// hashJoin evaluates a node on its own, and joins the stream with the outcome.
func (p *planner) hashJoin(n node, s *stream) {
	f := n.about()
	params := s.fixed.Intersect(f.mentioned).With(f.graph)
	vars := f.possible.Minus(params)
	switch n := n.(type) {
	case *values:
		params, vars = set{}, f.possible
	case *service:
		params, vars = exec.SetOf(n.op.Endpoint.Slot), f.possible
	}
	source := start(params)
	if keys := keyedBy(n, s.certain).Minus(params); !keys.Empty() && worthRepeating(s.rows, p.estimate(n).cost) {
		source.certain, source.possible = params.Union(keys), params.Union(keys)
	}
	op, rows := p.joinOp(n, source, vars, s), p.joinedRows(n, s)
	p.add(s, op, rows, func() string { return "hash join " + p.showSlots(slices.Concat(op.Keys, op.Shared)) })
	s.bind(f)
}

// keyedBy returns those of some bound variables by which a grouping or a DISTINCT
// splits its input. Joining its input with them first changes no group that matters.
func keyedBy(n node, certain set) set {
	if f := n.about(); !f.volatile {
		switch n := n.(type) {
		case *group:
			return exec.SetOf(n.op.Keys...).Intersect(f.certain).Intersect(certain)
		case *distinct:
			return exec.SetOf(n.slots...).Intersect(f.certain).Intersect(certain)
		}
	}
	return set{}
}

// worthRepeating reports whether to evaluate a subquery for each of some rows, not once in full.
func worthRepeating(rows, cost float64) bool { return rows <= 1 || rows*repeatCost < cost }

// joinOp makes the Join of a stream with some variables of a node, which starts from source.
func (p *planner) joinOp(n node, source *stream, vars set, s *stream) *exec.Join {
	keys, params := vars.Intersect(n.about().certain).Intersect(s.certain), source.certain.Slots()
	return &exec.Join{
		Source: p.whole(n, source).steps, Params: params,
		Keys: keys.Slots(), Shared: vars.Intersect(s.possible).Minus(keys).Slots(), Adds: vars.Minus(s.possible).Slots(),
	}
}

func (p *planner) union(n *union, s *stream) {
	op, rows := new(exec.Union), 0.0
	open := make(map[*pending]bool) // what some branch has not applied
	for _, input := range n.inputs {
		if p.err != nil {
			return
		}
		branch := s.branch()
		if p.plan(input, branch); s.single {
			branch.steps = p.run.Parallelized(branch.steps)
		}
		op.Branches, rows = append(op.Branches, branch.steps), rows+branch.rows
		for _, c := range branch.pending {
			open[c] = true
		}
	}
	s.pending = slices.DeleteFunc(s.pending, func(c *pending) bool { return !open[c] })
	p.add(s, op, rows, labelled("union"))
	s.bind(&n.facts)
}

func (p *planner) extend(n *extend, s *stream) {
	p.plan(n.input, s)
	p.evaluateTests(n.value.tests, s)
	op := &exec.Extend{Slot: n.slot, Expr: n.value.expr}
	p.add(s, op, s.rows, func() string { return fmt.Sprint("bind ", p.showSlots([]slot{n.slot}), " to ", n.value.text) })
	s.bind(&n.facts)
}

func (p *planner) optional(n *optional, s *stream) {
	p.plan(n.left, s)
	p.ensureGraph(n.within, s)
	inner := s.inner()
	p.filter(n.right, n.conditions, inner)
	p.add(s, &exec.Optional{Inner: inner.steps, Row: n.row}, max(s.rows, inner.rows), labelled("optional"))
	s.bind(&n.facts)
}

func (p *planner) minus(n *minus, s *stream) {
	p.plan(n.left, s)
	left, right := n.left.about(), n.right.about()
	shared := left.possible.Intersect(right.possible).Minus(s.fixed).Without(n.within)
	if shared.Empty() {
		return
	}
	p.ensureGraph(n.within, s)
	if shared.Intersect(left.certain).Meets(right.certain) {
		// The sides always overlap, so MINUS is an anti-join.
		inner := s.inner()
		reads := shared.Union(s.fixed.Intersect(right.mentioned)).With(n.within)
		inner.certain, inner.possible = s.certain.Intersect(reads), s.possible.Intersect(reads)
		p.plan(n.right, inner)
		p.add(s, &exec.Exists{Not: true, Row: n.row, Reads: reads, Inner: inner.steps}, s.rows/2, labelled("minus"))
		return
	}
	op := p.joinOp(n.right, start(s.fixed.Intersect(right.mentioned).With(n.within)), shared, s)
	op.Minus = true
	p.add(s, op, s.rows/2, func() string { return "hash minus " + p.showSlots(shared.Slots()) })
}
