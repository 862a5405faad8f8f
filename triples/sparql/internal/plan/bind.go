package plan

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
)

const (
	// maxSlots bounds the variables of a request, and so the width of its batches.
	maxSlots = 1 << 14
	// maxNodes bounds its parts, and so the stack that a pipeline needs.
	maxNodes = 1 << 18
	// nodeBytes is about what a node and its step take, their sets aside.
	nodeBytes = 512
)

// binder turns algebra into nodes. After a failure it returns empty nodes.
type binder struct {
	run      *exec.Run
	request  *Request
	names    []algebra.Var // by slot
	uses     []int         // by slot: how often the request mentions it
	prebound map[algebra.Var]exec.Operand
	nodes    int
	err      error
}

// scope is where a pattern stands: in which subquery, and in which graph.
type scope struct {
	slots map[algebra.Var]slot
	graph exec.Operand
}

func (b *binder) topScope() scope {
	for _, name := range slices.Sorted(maps.Keys(b.request.Bindings)) {
		if b.prebound == nil {
			b.prebound = make(map[algebra.Var]exec.Operand)
		}
		if term := b.request.Bindings[name]; !term.IsZero() {
			b.prebound[name] = exec.Operand{Slot: b.newSlot(name), ID: b.run.Intern(term)}
		}
	}
	return scope{slots: make(map[algebra.Var]slot)}
}

func (b *binder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// spend accounts for a node, and reports whether to go on.
func (b *binder) spend() bool {
	b.run.Charge(nodeBytes + len(b.names))
	if b.nodes++; b.nodes == maxNodes {
		b.fail(fmt.Errorf("%w: its plan needs more than %d parts", function.ErrInvalid, maxNodes))
	}
	b.fail(b.run.Err())
	return b.err == nil
}

func (b *binder) newSlot(name algebra.Var) slot {
	if len(b.names) == maxSlots {
		b.fail(fmt.Errorf("%w: it needs more than %d variables", function.ErrInvalid, maxSlots))
		return 0
	}
	b.names, b.uses = append(b.names, name), append(b.uses, 0)
	return slot(len(b.names) - 1)
}

// spare returns a slot that has no name.
func (b *binder) spare() slot { return b.newSlot("") }

// hidden returns a variable that no query can spell.
func (b *binder) hidden() algebra.Node {
	name := algebra.Var(fmt.Sprint(algebra.HiddenPrefix, "_", len(b.names)))
	return algebra.Node{Var: name}
}

func (b *binder) slot(name algebra.Var, in scope) slot {
	if operand, ok := b.prebound[name]; ok {
		return operand.Slot
	}
	s, ok := in.slots[name]
	if !ok {
		s = b.newSlot(name)
		in.slots[name] = s
	}
	return s
}

// use is slot for a mention that reads or binds the variable.
func (b *binder) use(name algebra.Var, in scope) slot {
	s := b.slot(name, in)
	b.uses[s]++
	return s
}

func (b *binder) useAll(names []algebra.Var, in scope) []slot {
	slots := make([]slot, len(names))
	for i, name := range names {
		slots[i] = b.use(name, in)
	}
	return slots
}

func nothing() node { return &values{facts: facts{source: true}} }

func (b *binder) pattern(p algebra.Pattern, in scope) node {
	if !b.spend() {
		return nothing()
	}
	switch p := p.(type) {
	case *algebra.BGP:
		return b.bgp(p.Triples, in)
	case *algebra.PathPattern:
		return b.path(p.S, p.Path, p.O, in)
	case *algebra.Join:
		if inputs := b.patterns(p.Inputs, in); b.spend() {
			return joined(inputs...)
		}
		return nothing()
	case *algebra.Union:
		return united(b.patterns(p.Inputs, in))
	case *algebra.LeftJoin:
		return b.optional(p, in)
	case *algebra.Minus:
		left := b.pattern(p.Left, in)
		return minus{b.sided(p.Right, in)}.onto(left)
	case *algebra.Filter:
		return b.filtered(b.pattern(p.Input, in), b.conditions(p.Condition, in))
	case *algebra.Extend:
		n, _ := b.extend(p, in)
		return n
	case *algebra.Graph:
		return b.graph(p, in)
	case *algebra.Values:
		return b.values(p, in)
	case *algebra.Service:
		return b.service(p, in)
	default:
		return b.modifier(p, in)
	}
}

func (b *binder) patterns(patterns []algebra.Pattern, in scope) []node {
	nodes := make([]node, len(patterns))
	for i, p := range patterns {
		nodes[i] = b.pattern(p, in)
	}
	return nodes
}

func (b *binder) sided(right algebra.Pattern, in scope) sided {
	b.uses[in.graph.Slot]++
	return sided{right: b.pattern(right, in), row: b.spare(), within: in.graph.Slot}
}

func (b *binder) optional(p *algebra.LeftJoin, in scope) node {
	left := b.pattern(p.Left, in)
	return optional{b.sided(p.Right, in), b.conditions(p.Condition, in)}.onto(left)
}

func (b *binder) graph(p *algebra.Graph, in scope) node {
	name := b.operand(p.Name, in, nil)
	if in.graph = name; name.ID != 0 {
		if !b.run.HasGraph(name.ID) {
			return nothing()
		}
		return b.pattern(p.Input, in)
	}
	if bgp, ok := p.Input.(*algebra.BGP); ok && len(bgp.Triples) > 0 {
		b.uses[name.Slot]-- // each triple will mention it
	} else if mentions(p.Input, p.Name.Var) {
		// The pattern must not see the variable bound, so the graph gets another.
		in.graph.Slot = b.newSlot(b.hidden().Var)
		b.uses[in.graph.Slot]++
	}
	parts := []node{b.pattern(p.Input, in)}
	// A list from FROM NAMED is often the best start for the join.
	if !parts[0].about().certain.Has(in.graph.Slot) || !b.run.Dataset.AllNamed {
		b.uses[in.graph.Slot]++
		parts = append(parts, &graphs{binding(exec.SetOf(in.graph.Slot)), in.graph.Slot})
	}
	if in.graph != name {
		parts = append(parts, newSame(in.graph.Slot, name.Slot))
	}
	return joined(parts...)
}

func newSame(a, b slot) node {
	return &same{binding(exec.SetOf(a, b)), exec.Same{A: exec.Operand{Slot: a}, B: exec.Operand{Slot: b}}}
}

func (b *binder) values(p *algebra.Values, in scope) node {
	rows := make([][]ids.ID, len(p.Rows))
	for i, terms := range p.Rows {
		rows[i] = make([]ids.ID, len(terms))
		for j, term := range terms {
			rows[i][j] = b.run.Intern(term)
		}
	}
	return newValues(b.useAll(p.Vars, in), rows)
}

func newValues(slots []slot, rows [][]ids.ID) node {
	v := &values{binding(exec.SetOf(slots...)), exec.Values{Slots: slots, Rows: rows}}
	v.source = true
	for i, s := range slots {
		if slices.ContainsFunc(rows, func(row []ids.ID) bool { return row[i] == 0 }) {
			v.certain = v.certain.Without(s)
		}
	}
	return v
}

func (b *binder) service(p *algebra.Service, in scope) node {
	vars := slices.DeleteFunc(algebra.InScope(p.Input), algebra.Var.Hidden)
	s := &service{op: exec.Service{Endpoint: b.operand(p.Endpoint, in, nil), Slots: b.useAll(vars, in)}}
	s.op.Fetch = func(endpoint triples.Term) ([][]ids.ID, error) { return b.request.Service(p, endpoint, vars) }
	s.possible, s.source = exec.SetOf(s.op.Slots...), true
	s.mentioned = s.possible.With(s.op.Endpoint.Slot)
	return s
}
