package plan

import (
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// node is a pattern over slots.
type node interface{ about() *facts }

// facts is what planning needs to know of any node.
type facts struct {
	certain   set // bound in every solution
	possible  set // bound in some
	mentioned set // those, and the variables that it only reads
	sensitive set // its input must not bind these, unless by substitution
	// graph is the variable of the enclosing GRAPH, if the node needs it bound.
	graph slot
	// source is set if the node cannot take input rows at all.
	source   bool
	volatile bool // it holds a RAND or the like

	size *estimate
}

func (f *facts) about() *facts { return f }

// binding returns the facts of a node that always binds all its variables.
func binding(vars set) facts { return facts{certain: vars, possible: vars, mentioned: vars} }

// over returns the facts of a node that has the solutions of its input, or some.
func over(input node) facts {
	f := input.about()
	return facts{certain: f.certain, possible: f.possible, mentioned: f.mentioned, volatile: f.volatile}
}

// reads notes that a node looks at variables which its input may leave unbound.
func (f *facts) reads(vars set, volatile bool) {
	f.mentioned = f.mentioned.Union(vars)
	f.sensitive = f.sensitive.Union(vars.Minus(f.certain))
	f.volatile = f.volatile || volatile
}

// bindsGraph notes that a node binds the variable of the enclosing GRAPH, if
// nothing has before it.
func (f *facts) bindsGraph(graph slot) {
	f.possible, f.mentioned = f.possible.With(graph), f.mentioned.With(graph)
}

type (
	quad struct {
		facts
		pattern exec.Pattern
	}
	path struct {
		facts
		op   exec.Path
		text algebra.Path
	}
	values struct {
		facts
		op exec.Values
	}
	service struct {
		facts
		op exec.Service
	}
	// graphs binds a variable to each named graph.
	graphs struct {
		facts
		name slot
	}
	same struct {
		facts
		op exec.Same
	}
	tripleTerm struct {
		facts
		op exec.TripleTerm
	}
	join struct {
		facts
		inputs []node
	}
	union struct {
		facts
		inputs []node
	}
	group struct {
		facts
		input node
		tests []*existence
		op    exec.Group
	}
	order struct {
		facts
		input node
		keys  []exec.SortKey
		tests []*existence
		text  []algebra.OrderKey
	}
	distinct struct {
		facts
		input  node
		slots  []slot
		weight slot
	}
	slice struct {
		facts
		input         node
		offset, limit int64
	}
)

// tail is a node that works on each solution of one input in turn.
type tail interface {
	node
	below() node
	// onto returns the same operator over another input.
	onto(input node) tail
}

// expression is an exec.Expr with the EXISTS tests whose outcomes it reads.
type expression struct {
	expr     *exec.Expr
	tests    []*existence
	vars     set // of both, but for the outcomes
	graph    slot
	volatile bool
	text     algebra.Expr
}

// existence is an EXISTS.
type existence struct {
	pattern      node
	not          bool
	outcome, row slot
	graph        slot
}

type filter struct {
	facts
	input      node
	conditions []*expression
}

func (f filter) below() node { return f.input }

func (f filter) onto(input node) tail {
	f.facts, f.input = over(input), input
	for _, c := range f.conditions {
		f.reads(c.vars, c.volatile)
		f.bindsGraph(c.graph)
		f.source = f.source || c.volatile
	}
	return &f
}

type extend struct {
	facts
	input node
	slot  slot
	value *expression
}

func (x extend) below() node { return x.input }

func (x extend) onto(input node) tail {
	x.facts, x.input = over(input), input
	x.reads(x.value.vars, x.value.volatile)
	x.bindsGraph(x.value.graph)
	x.possible, x.mentioned, x.source = x.possible.With(x.slot), x.mentioned.With(x.slot), x.value.volatile
	if e := x.value.expr; e.IsConstant() || e.IsVar() && x.certain.Has(e.Slot) {
		x.certain = x.certain.With(x.slot)
	}
	return &x
}

// sided is the part that OPTIONAL and MINUS share.
type sided struct {
	facts
	left, right node
	row, within slot // for row numbers; the variable of the enclosing GRAPH
}

func (s *sided) below() node { return s.left }

func (s *sided) setLeft(left node) {
	right := s.right.about()
	s.facts, s.left = over(left), left
	s.reads(right.possible.Without(s.within), right.volatile)
	s.mentioned = s.mentioned.Union(right.mentioned)
	s.bindsGraph(s.within)
}

type optional struct {
	sided
	conditions []*expression
}

func (o optional) onto(input node) tail {
	o.setLeft(input)
	for _, c := range o.conditions {
		o.reads(c.vars, c.volatile)
	}
	o.possible = o.possible.Union(o.right.about().possible)
	return &o
}

type minus struct{ sided }

func (m minus) onto(input node) tail {
	m.setLeft(input)
	return &m
}
