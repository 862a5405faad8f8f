package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Union sends its input through each branch.
type Union struct{ Branches []Pipeline }

func (u *Union) inner() []Pipeline { return u.Branches }

func (u *Union) open(w *worker, d demand, out sink) (sink, demand) {
	branches, all := make([]sink, len(u.Branches)), d
	for i, branch := range u.Branches {
		var wanted demand
		branches[i], wanted = branch.open(w, d, out)
		all = all.with(wanted.need)
	}
	return func(b *Batch) error {
		for _, branch := range branches {
			if err := branch(b); err != nil {
				return err
			}
		}
		return nil
	}, all
}

// rowNumbers is a column that counts from 1. It is never written.
var rowNumbers = func() (numbers [maxBatchRows]ids.ID) {
	for i := range numbers {
		numbers[i] = ids.ID(i + 1)
	}
	return numbers
}()

// witness numbers the rows of a batch, and notes which come out of a pipeline.
type witness struct {
	slot     Slot
	seen     []bool
	numbered Batch
}

func (w *worker) newWitness(slot Slot) *witness { return &witness{slot: slot, numbered: w.newBatch()} }

func (t *witness) number(b *Batch) *Batch {
	t.seen = append(t.seen[:0], make([]bool, b.n)...)
	t.numbered.alias(b)
	t.numbered.cols[t.slot] = rowNumbers[:b.n]
	return &t.numbered
}

func (t *witness) note(b *Batch) error {
	for _, number := range b.cols[t.slot] {
		t.seen[number-1] = true
	}
	return nil
}

func (t *witness) has(b *Batch, row int) bool { return t.seen[b.cols[t.slot][row]-1] }

// Optional yields what Inner makes of each row or, if that is nothing, the row.
type Optional struct {
	Inner Pipeline
	Row   Slot // spare, for row numbers
}

func (o *Optional) inner() []Pipeline { return []Pipeline{o.Inner} }

func (o *Optional) open(w *worker, d demand, out sink) (sink, demand) {
	witness, e := w.newWitness(o.Row), w.newEmitter(d.need, nil, out)
	inner, wanted := o.Inner.open(w, demand{need: d.need.With(o.Row)}, func(b *Batch) error {
		_ = witness.note(b) // never fails
		return out(b)
	})
	var alone []int32
	return func(b *Batch) error {
		if err := inner(witness.number(b)); err != nil {
			return err
		}
		alone = rowsWhere(alone, witness.seen, false)
		return e.pass(b, alone)
	}, d.with(wanted.need.Without(o.Row))
}

// Exists keeps the rows of which a pipeline makes something or, with Not, nothing.
type Exists struct {
	Not bool
	// Into, if set, takes the outcome as a boolean, and every row is kept.
	Into Slot
	Row  Slot // spare, for row numbers
	// Reads are the input variables that the pipeline may use.
	Reads Set
	// Inner is for rows that bind none of Varying. A bound variable is substituted
	// and an unbound one is not, so Plan makes a pipeline for each other case.
	Inner   Pipeline
	Varying []Slot
	Plan    func(bound Set) (Pipeline, error)

	planned []Pipeline
}

func (x *Exists) inner() []Pipeline { return append([]Pipeline{x.Inner}, x.planned...) }

type existsRun struct {
	*Exists
	w       *worker
	witness *witness
	cases   map[string]sink // by which of Varying are bound
	keys    []string
	rows    []int32
}

func (x *Exists) open(w *worker, d demand, out sink) (sink, demand) {
	r := &existsRun{Exists: x, w: w, witness: w.newWitness(x.Row)}
	r.cases = map[string]sink{string(make([]byte, len(x.Varying))): r.openCase(x.Inner)}
	e := w.newEmitter(d.need, SetOf(x.Into).Slots(), out)
	record := eachRow(e, func(_ *Batch, row int) error {
		if r.witness.seen[row] != x.Not {
			return e.addRow(row, inline(ids.Boolean, 1))
		}
		return e.addRow(row, inline(ids.Boolean, 0))
	})
	return func(b *Batch) error {
		if err := r.test(r.witness.number(b)); err != nil {
			return err
		}
		if x.Into != 0 {
			return record(b)
		}
		r.rows = rowsWhere(r.rows, r.witness.seen, !x.Not)
		return e.pass(b, r.rows)
	}, d.with(x.Reads)
}

// openCase returns a sink that runs a pipeline on the rows in r.rows.
func (r *existsRun) openCase(p Pipeline) sink {
	inner, _ := p.open(r.w, demand{need: SetOf(r.Row), witness: r.witness}, r.witness.note)
	// The emitter also drops the columns that the pipeline must not see.
	e := r.w.newEmitter(r.Reads.With(r.Row), nil, inner)
	return func(b *Batch) error {
		e.in, e.from = b, append(e.from[:0], r.rows...)
		return e.flush()
	}
}

func (r *existsRun) test(b *Batch) error {
	if len(r.Varying) == 0 {
		r.rows = rowsWhere(r.rows, r.witness.seen, false)
		return r.cases[""](b)
	}
	r.keys = r.keys[:0]
	var cases []string
	key := make([]byte, len(r.Varying))
	for row := range b.n {
		for i, slot := range r.Varying {
			key[i] = byte(min(b.at(slot, row), 1))
		}
		at := slices.IndexFunc(cases, func(known string) bool { return known == string(key) })
		if at < 0 {
			at, cases = len(cases), append(cases, string(key))
		}
		r.keys = append(r.keys, cases[at])
	}
	for _, key := range cases {
		run, err := r.caseOf(key)
		if err != nil {
			return err
		}
		r.rows = rowsWhere(r.rows, r.keys, key)
		if err := run(b); err != nil {
			return err
		}
	}
	return nil
}

func (r *existsRun) caseOf(key string) (sink, error) {
	if r.cases[key] == nil {
		var bound Set
		for i, slot := range r.Varying {
			if key[i] != 0 {
				bound = bound.With(slot)
			}
		}
		p, err := r.Plan(bound)
		if err != nil {
			return nil, err
		}
		r.planned, r.cases[key] = append(r.planned, p), r.openCase(p)
	}
	return r.cases[key], nil
}
