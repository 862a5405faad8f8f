package exec

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

const (
	memoEntries = 1 << 12
	// memoAfter is how many evaluations make a memo worth its allocation.
	memoAfter = 256
)

// memoized evaluates an expression of one variable about once for each distinct
// id. The table is small and forgets, so that it stays in the processor's cache.
func memoized[T comparable](w *worker, e *Expr, evaluate func(*Batch, int) T) func(*Batch, int) T {
	if e.Volatile || e.Vars.Len() != 1 {
		return evaluate
	}
	type entry struct {
		id     ids.ID
		result T
	}
	var (
		slot  = e.Vars.Slots()[0]
		table []entry
		calls int
	)
	return func(b *Batch, row int) T {
		if table == nil {
			if calls++; calls < min(memoAfter, w.batchRows) {
				return evaluate(b, row)
			}
			table = make([]entry, memoEntries)
			w.Charge(memoEntries * 2 * idBytes)
		}
		id := b.at(slot, row)
		known := &table[mix(0, id)%memoEntries]
		if known.id != id || id == 0 {
			known.id, known.result = id, evaluate(b, row)
		}
		return known.result
	}
}

// checkEvery is how many rows of expressions are evaluated between checks.
const checkEvery = 32

// Filter keeps the rows for which a condition is true.
type Filter struct{ Condition *Expr }

func (f *Filter) open(w *worker, d demand, out sink) (sink, demand) {
	test := memoized(w, f.Condition, w.compiler().test(f.Condition))
	e := w.newEmitter(d.need, nil, out)
	bound := inlineBoundOf(f.Condition)
	var kept []int32
	return func(b *Batch) error {
		var decided bool
		if kept, decided = bound.keep(kept, b); decided {
			return e.pass(b, kept)
		}
		kept = kept[:0]
		for row := range b.n {
			if test(b, row) == yes {
				kept = append(kept, int32(row))
			}
			if row%checkEvery == checkEvery-1 || row == b.n-1 {
				if err := w.check(); err != nil {
					return err
				}
			}
		}
		return e.pass(b, kept)
	}, d.with(f.Condition.Vars)
}

// inlineBound is the comparison of a variable with an inline constant, which
// ids of the same tag decide.
type inlineBound struct {
	slot     Slot
	constant ids.ID
	outcomes [3]truth
}

// inlineBoundOf returns nil for any other condition.
func inlineBoundOf(e *Expr) *inlineBound {
	if !e.Is(comparisons...) || !e.Args[0].IsVar() || !e.Args[1].IsConstant() {
		return nil
	}
	constant, ok := ids.Inline(e.Args[1].Term)
	if !ok {
		return nil
	}
	return &inlineBound{e.Args[0].Slot, constant, comparisonOutcomes(e.Op)}
}

// keep sets dst to the rows that pass, if all of them have the constant's tag.
func (c *inlineBound) keep(dst []int32, b *Batch) (rows []int32, decided bool) {
	if c == nil {
		return dst, false
	}
	first, last := c.constant.Tag().First(), c.constant.Tag().Last()
	dst = slices.Grow(dst[:0], b.n)[:b.n]
	n := 0
	for row, id := range b.Column(c.slot)[:b.n] {
		if id < first || id > last {
			return dst, false
		}
		if dst[n] = int32(row); c.outcomes[cmp.Compare(id, c.constant)+1] == yes {
			n++
		}
	}
	return dst[:n], true
}

// identifier compiles an expression for the id of its result.
func (w *worker) identifier(e *Expr) func(*Batch, int) ids.ID {
	if e.IsVar() {
		return func(b *Batch, row int) ids.ID { return b.at(e.Slot, row) }
	}
	if e.IsConstant() {
		id := w.Intern(e.Term)
		return func(*Batch, int) ids.ID { return id }
	}
	evaluate := w.compiler().value(e)
	return memoized(w, e, func(b *Batch, row int) ids.ID { return w.internValue(evaluate(b, row)) })
}

// Extend binds a variable to an expression. A row that binds it already is
// joined with the result.
type Extend struct {
	Slot Slot
	Expr *Expr
}

func (x *Extend) open(w *worker, d demand, out sink) (sink, demand) {
	identify := w.identifier(x.Expr)
	e := w.newEmitter(d.need, []Slot{x.Slot}, out)
	return eachRow(e, func(b *Batch, row int) error {
		id, ok := unify(b.at(x.Slot, row), identify(b, row))
		if err := w.check(); err != nil || !ok {
			return err
		}
		return e.addRow(row, id)
	}), d.with(x.Expr.Vars.With(x.Slot))
}

// unify returns the one value of two bindings, if they are compatible.
func unify(a, b ids.ID) (ids.ID, bool) { return max(a, b), a == b || a == 0 || b == 0 }

// eachRow is the sink of an operator that works a row at a time.
func eachRow(e *emitter, handle func(b *Batch, row int) error) sink {
	return func(b *Batch) error {
		e.begin(b)
		for row := range b.n {
			if err := handle(b, row); err != nil {
				return err
			}
		}
		return e.flush()
	}
}
