package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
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
	r.of = r.groups.addRows(r.of, r.keys, b.n)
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
