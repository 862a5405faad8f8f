package exec

import (
	"slices"
	"unsafe"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// Aggregate is a set function of each group.
type Aggregate struct {
	Of   *algebra.Aggregate
	Slot Slot  // for the result
	Expr *Expr // nil for COUNT(*)
	// Scope are the variables that COUNT(DISTINCT *) tells rows apart by.
	Scope []Slot
}

// Group yields a row for each combination of Keys in its input; with no keys,
// one row whatever the input.
type Group struct {
	Input      Pipeline
	Keys       []Slot
	Aggregates []Aggregate
	// Weight, where it is bound, is how many rows a row stands for. Only COUNT heeds it.
	Weight Slot
}

func (g *Group) inner() []Pipeline { return []Pipeline{g.Input} }

type grouper struct {
	*Group
	w          *worker
	keys       *columns
	groups     *Tuples
	of         []int32 // the group of each row of the current batch
	aggregates []aggregator
	memory     account
}

// aggregator keeps one set function for all groups.
type aggregator interface {
	// add takes a batch, given the group of each row and the number of groups.
	add(b *Batch, of []int32, groups int) error
	result(group int) ids.ID
	bytes() int
}

func (g *Group) open(w *worker, d demand, out sink) (sink, demand) {
	r := &grouper{Group: g, w: w, keys: newColumns(g.Keys), groups: NewTuples(len(g.Keys)), memory: account{run: w.Run}}
	fresh, need := slices.Clone(g.Keys), SetOf(g.Keys...).With(g.Weight)
	starts := make([]func() aggregator, len(g.Aggregates))
	for i := range g.Aggregates {
		a := &g.Aggregates[i]
		if fresh, need = append(fresh, a.Slot), need.With(a.Scope...); a.Expr != nil {
			need = need.Union(a.Expr.Vars)
		}
		starts[i] = w.aggregator(a, g.Weight)
	}
	input, wanted := g.Input.open(w, demand{need: need}, r.collect)
	e := w.newEmitter(d.need, fresh, out)
	return eachRow(e, func(b *Batch, _ int) error {
		defer r.reset()
		for _, start := range starts {
			r.aggregates = append(r.aggregates, start())
		}
		if len(g.Keys) == 0 {
			r.groups.Add()
		}
		if err := input(b); err != nil {
			return err
		}
		return r.yield(e)
	}), demand{need: wanted.need.Union(d.need)}
}

func (r *grouper) reset() {
	r.groups.reset()
	r.aggregates = nil
	r.memory.hold(0)
}

func (r *grouper) collect(b *Batch) error {
	r.keys.load(b)
	r.of = append(r.of[:0], make([]int32, b.n)...)
	for row := 0; row < b.n && len(r.Keys) > 0; row++ {
		if row > 0 && r.keys.repeats(row) {
			r.of[row] = r.of[row-1]
			continue
		}
		group, _ := r.groups.Add(r.keys.row(row)...)
		r.of[row] = int32(group)
	}
	held := r.groups.Bytes()
	for _, a := range r.aggregates {
		if err := a.add(b, r.of, r.groups.Len()); err != nil {
			return err
		}
		held += a.bytes()
	}
	r.memory.hold(held)
	return r.w.check()
}

// repeats reports whether a row is the same as the one before.
func (c *columns) repeats(row int) bool {
	for _, col := range c.cols {
		if col[row] != col[row-1] {
			return false
		}
	}
	return true
}

func (r *grouper) yield(e *emitter) error {
	var row []ids.ID
	for group := range r.groups.Len() {
		row = append(row[:0], r.groups.At(group)...)
		for _, a := range r.aggregates {
			row = append(row, a.result(group))
		}
		if err := e.addRow(0, row...); err != nil {
			return err
		}
	}
	return nil
}

// aggregator compiles an aggregate, and returns the way to start it afresh.
func (w *worker) aggregator(a *Aggregate, weight Slot) func() aggregator {
	var identify func(*Batch, int) ids.ID
	if a.Expr != nil && (a.Of.Distinct || a.Expr.IsVar()) {
		identify = w.identifier(a.Expr)
	}
	switch {
	case a.Of.Op == algebra.AggCount && a.Expr == nil && a.Of.Distinct:
		return func() aggregator {
			return &rowCounter{scope: newColumns(a.Scope), seen: NewTuples(len(a.Scope) + 1)}
		}
	case a.Of.Op == algebra.AggCount && a.Of.Distinct:
		return func() aggregator { return &distinctCounter{identify: identify, seen: NewTuples(2)} }
	case a.Of.Op == algebra.AggCount && (a.Expr == nil || a.Expr.IsVar()):
		return func() aggregator { return &counter{expr: a.Expr, weight: weight} }
	}
	evaluate := w.compiler().value(a.Expr)
	return func() aggregator {
		f := &folder{w: w, of: a.Of, evaluate: evaluate}
		if a.Of.Distinct {
			f.identify, f.seen = identify, NewTuples(2)
		}
		return f
	}
}

// extended returns a slice of at least n elements; the new ones are zero.
func extended[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return doubled(s, n-len(s))[:n]
}

// counts is a number for each group.
type counts []int64

func (c counts) result(group int) ids.ID {
	if group >= len(c) {
		return inline(ids.Integer, 0)
	}
	return inline(ids.Integer, c[group])
}

// counter is COUNT(*) and COUNT(?variable).
type counter struct {
	counts
	expr   *Expr
	weight Slot
}

func (c *counter) bytes() int { return cap(c.counts) * idBytes }

func (c *counter) add(b *Batch, of []int32, groups int) error {
	c.counts = extended(c.counts, groups)
	counted, weights := rowNumbers[:b.n], b.Column(c.weight)
	if c.expr != nil {
		counted = b.Column(c.expr.Slot)
	}
	for row, group := range of {
		switch {
		case counted[row] == 0:
		case weights[row] == 0:
			c.counts[group]++
		default:
			c.counts[group] += weights[row].Value()
		}
	}
	return nil
}

// distinctCounter is COUNT(DISTINCT expression). While a group's ids ascend, as
// they do after a merge join, it just lists them; only then does it need a hash set.
type distinctCounter struct {
	counts
	identify func(*Batch, int) ids.ID
	seen     *Tuples

	unordered bool
	highest   []ids.ID // by group
	listed    [][]member
}

type member struct {
	id    ids.ID
	group int32
}

func (c *distinctCounter) bytes() int {
	return (cap(c.counts)+cap(c.highest)+2*maxBatchRows*len(c.listed))*idBytes + c.seen.Bytes()
}

func (c *distinctCounter) add(b *Batch, of []int32, groups int) error {
	c.counts, c.highest = extended(c.counts, groups), extended(c.highest, groups)
	for row, group := range of {
		id := c.identify(b, row)
		if id == 0 || id == c.highest[group] {
			continue
		}
		if id < c.highest[group] && !c.unordered {
			c.hashListed()
		}
		if !c.unordered {
			c.list(member{id, group})
		} else if _, added := c.seen.Add(ids.ID(group), id); !added {
			continue
		}
		c.highest[group] = max(id, c.highest[group])
		c.counts[group]++
	}
	return nil
}

func (c *distinctCounter) list(m member) {
	if n := len(c.listed); n == 0 || len(c.listed[n-1]) == maxBatchRows {
		c.listed = append(c.listed, make([]member, 0, min(n, 1)*maxBatchRows))
	}
	last := &c.listed[len(c.listed)-1]
	*last = append(*last, m)
}

func (c *distinctCounter) hashListed() {
	for _, chunk := range c.listed {
		for _, m := range chunk {
			c.seen.Add(ids.ID(m.group), m.id)
		}
	}
	c.listed, c.unordered = nil, true
}

// rowCounter is COUNT(DISTINCT *).
type rowCounter struct {
	counts
	scope *columns
	seen  *Tuples
	tuple []ids.ID
}

func (c *rowCounter) bytes() int { return cap(c.counts)*idBytes + c.seen.Bytes() }

func (c *rowCounter) add(b *Batch, of []int32, groups int) error {
	c.counts = extended(c.counts, groups)
	c.scope.load(b)
	for row, group := range of {
		c.tuple = append(append(c.tuple[:0], ids.ID(group)), c.scope.row(row)...)
		if _, added := c.seen.Add(c.tuple...); added {
			c.counts[group]++
		}
	}
	return nil
}

// folder is any set function that needs values.
type folder struct {
	w        *worker
	of       *algebra.Aggregate
	evaluate evaluator
	identify func(*Batch, int) ids.ID // with seen, for DISTINCT
	seen     *Tuples
	states   []function.Accumulator
	text     int
}

func (f *folder) bytes() int {
	n := cap(f.states)*int(unsafe.Sizeof(function.Accumulator{})) + f.text
	if f.seen != nil {
		n += f.seen.Bytes()
	}
	return n
}

func (f *folder) add(b *Batch, of []int32, groups int) error {
	f.states = extended(f.states, groups)
	growth := account{run: f.w.Run} // until the grouper counts it
	defer growth.hold(0)
	for row, group := range of {
		var v value.Value
		if f.seen == nil {
			v = f.evaluate(b, row)
		} else {
			id := f.identify(b, row)
			if _, added := f.seen.Add(ids.ID(group), id); !added {
				continue
			}
			v = f.w.value(id)
		}
		if grown := f.states[group].Add(f.of, v); grown != 0 || row%checkEvery == 0 {
			f.text += grown
			growth.hold(growth.held + grown)
			if err := f.w.check(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *folder) result(group int) ids.ID {
	f.states = extended(f.states, group+1)
	return f.w.internValue(f.states[group].Result(f.of))
}
