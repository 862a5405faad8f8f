package exec

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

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
	case a.Of.Op == algebra.AggMin && a.Expr.IsVar():
		return func() aggregator { return &extremum{w: w, slot: a.Expr.Slot, sign: -1} }
	case a.Of.Op == algebra.AggMax && a.Expr.IsVar():
		return func() aggregator { return &extremum{w: w, slot: a.Expr.Slot, sign: 1} }
	}
	evaluate := w.compiler().value(a.Expr)
	return func() aggregator {
		f := &folder{w: w, of: a.Of, evaluate: evaluate}
		switch {
		case a.Of.Distinct:
			f.identify, f.seen = identify, NewTuples(2)
		case a.Expr.IsVar() && (a.Of.Op == algebra.AggSum || a.Of.Op == algebra.AggAvg):
			return &summer{folder: f, slot: a.Expr.Slot}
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

// summer is SUM or AVG of a variable. It adds up inline integers without
// decoding them, and leaves other values to its folder.
type summer struct {
	*folder
	slot     Slot
	integers []subtotal // by group
}

type subtotal struct{ sum, count int64 }

// maxSubtotal leaves room for one more inline integer.
const maxSubtotal = 1 << 62

func (s *summer) bytes() int { return s.folder.bytes() + cap(s.integers)*2*idBytes }

func (s *summer) add(b *Batch, of []int32, groups int) error {
	column := b.Column(s.slot)[:b.n]
	if slices.ContainsFunc(column, func(id ids.ID) bool { return id < ids.Integer.First() || id > ids.Integer.Last() }) {
		return s.folder.add(b, of, groups)
	}
	s.integers = extended(s.integers, groups)
	for row, id := range column {
		t := &s.integers[of[row]]
		if t.sum, t.count = t.sum+id.Value(), t.count+1; t.sum > maxSubtotal || t.sum < -maxSubtotal {
			s.carry(int(of[row]))
		}
	}
	return nil
}

// carry moves a group's subtotal to the folder.
func (s *summer) carry(group int) {
	if group < len(s.integers) && s.integers[group].count > 0 {
		s.states = extended(s.states, group+1)
		s.states[group].AddTotal(s.of, s.integers[group].sum, s.integers[group].count)
		s.integers[group] = subtotal{}
	}
}

func (s *summer) result(group int) ids.ID {
	s.carry(group)
	return s.folder.result(group)
}

// extremum is MIN or MAX of a variable. It keeps ids, and decodes them only to
// compare terms that are not inline.
type extremum struct {
	w    *worker
	slot Slot
	sign int // of the comparison of a better term with the best so far
	best []ids.ID
}

func (x *extremum) bytes() int { return cap(x.best) * idBytes }

func (x *extremum) add(b *Batch, of []int32, groups int) error {
	x.best = extended(x.best, groups)
	for row, id := range b.Column(x.slot) {
		if best := &x.best[of[row]]; id != 0 && id != *best && (*best == 0 || x.compare(id, *best) == x.sign) {
			*best = id
		}
	}
	return nil
}

func (x *extremum) compare(a, b ids.ID) int {
	if sameInlineTag(a, b) {
		return cmp.Compare(a, b)
	}
	return value.Order(x.w.value(a), x.w.value(b))
}

func (x *extremum) result(group int) ids.ID {
	x.best = extended(x.best, group+1)
	return x.best[group]
}
