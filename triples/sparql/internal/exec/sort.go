package exec

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// SortKey is one condition of ORDER BY.
type SortKey struct {
	Expr       *Expr
	Descending bool
}

// Sort orders its input. Rows that tie stay in the order they came.
type Sort struct {
	Input Pipeline
	Keys  []SortKey
	// Keep, if positive, is how many of the first rows are wanted.
	Keep int
	// Cutoff, if set, is told the first key of the last row worth keeping.
	Cutoff *Cutoff
}

// Cutoff lets a Sort stop the scan that feeds it in the order of its first key.
// That key must have a single inline tag, so that ids sort as values do.
type Cutoff struct {
	Descending bool
	last       ids.ID
}

func (c *Cutoff) excludes(id ids.ID) bool {
	return c.last != 0 && id != c.last && (id < c.last) == c.Descending
}

func (s *Sort) inner() []Pipeline { return []Pipeline{s.Input} }

// sortValue is a key of a row. A variable is decoded only if its id cannot decide.
type sortValue struct {
	id    ids.ID
	value *value.Value
}

// sortEntry stands for a row, with an abbreviation of its first key.
type sortEntry struct {
	rank uint64
	row  int
}

type sorter struct {
	*Sort
	w        *worker
	computed []evaluator // by key; nil for a variable
	kept     *columns
	memory   account

	entries []sortEntry
	rows    []ids.ID    // kept columns, by row
	keys    []sortValue // by row
	slab    []value.Value
	decoded int  // bytes of values
	full    bool // the first Keep rows are sorted, so the last of them is a threshold

	comparisons int
	err         error
}

func (s *Sort) open(w *worker, d demand, out sink) (sink, demand) {
	r := &sorter{Sort: s, w: w, kept: newColumns(d.need.Slots()), memory: account{run: w.Run}}
	need := d.need
	for _, key := range s.Keys {
		var computed evaluator
		if !key.Expr.IsVar() {
			computed = w.compiler().value(key.Expr)
		}
		r.computed, need = append(r.computed, computed), need.Union(key.Expr.Vars)
	}
	input, wanted := s.Input.open(w, demand{need: need}, r.collect)
	e := w.newEmitter(Set{}, r.kept.slots, out)
	return eachRow(e, func(b *Batch, _ int) error {
		defer r.reset()
		if err := input(b); err != nil {
			return err
		}
		if err := r.sort(); err != nil {
			return err
		}
		for _, entry := range r.entries {
			if err := e.addRow(0, r.row(entry.row)...); err != nil {
				return err
			}
		}
		return nil
	}), wanted
}

func (r *sorter) reset() {
	r.entries, r.rows, r.keys, r.slab, r.decoded, r.full = nil, nil, nil, nil, 0, false
	r.memory.hold(0)
	if r.Cutoff != nil {
		r.Cutoff.last = 0
	}
}

func (r *sorter) row(i int) []ids.ID { return r.rows[i*len(r.kept.slots):][:len(r.kept.slots)] }

func (r *sorter) keysOf(i int) []sortValue { return r.keys[i*len(r.Keys):][:len(r.Keys)] }

func (r *sorter) collect(b *Batch) error {
	r.kept.load(b)
	for row := range b.n {
		r.add(b, row)
		if row%checkEvery == 0 {
			if err := r.check(); err != nil {
				return err
			}
		}
	}
	// Sorting whenever the rows have doubled keeps the work for each row constant.
	if n := len(r.entries); r.Keep > 0 && (n/2 >= r.Keep || n >= r.Keep && !r.full) {
		return r.prune()
	}
	return r.check()
}

func (r *sorter) check() error {
	r.memory.hold((2*cap(r.entries)+cap(r.rows)+2*cap(r.keys))*idBytes + r.decoded)
	return r.w.check()
}

func (r *sorter) add(b *Batch, row int) {
	r.reserve(len(r.Keys))
	n, slab, decoded := len(r.entries), r.slab, r.decoded
	r.keys = doubled(r.keys, len(r.Keys))
	for i, key := range r.Keys {
		if r.computed[i] != nil {
			r.keys = append(r.keys, sortValue{value: r.store(r.computed[i](b, row))})
		} else {
			r.keys = append(r.keys, sortValue{id: b.at(key.Expr.Slot, row)})
		}
	}
	if r.full && r.compareRows(n, r.Keep-1) > 0 {
		// prune has decoded the threshold, so the newest values were this row's own.
		r.keys, r.slab, r.decoded = r.keys[:n*len(r.Keys)], slab, decoded
		return
	}
	r.entries = append(doubled(r.entries, 1), sortEntry{row: n})
	r.rows = append(doubled(r.rows, len(r.kept.slots)), r.kept.row(row)...)
}

const valueBytes = int(unsafe.Sizeof(value.Value{}))

// reserve makes room for values without moving those that keys point to.
func (r *sorter) reserve(n int) {
	if len(r.slab)+n > cap(r.slab) {
		r.slab = make([]value.Value, 0, n+min(2*cap(r.slab)+8, 512))
	}
}

func (r *sorter) store(v value.Value) *value.Value {
	r.reserve(1)
	r.slab, r.decoded = append(r.slab, v), r.decoded+valueBytes+v.Size()
	return &r.slab[len(r.slab)-1]
}

func (r *sorter) decode(key *sortValue) *value.Value {
	if key.value == nil {
		key.value = r.store(r.w.value(key.id))
	}
	return key.value
}

func (r *sorter) compareRows(a, b int) int {
	xs, ys := r.keysOf(a), r.keysOf(b)
	for i := range xs {
		x, y := &xs[i], &ys[i]
		var order int
		if r.computed[i] == nil && (x.id == y.id || sameInlineTag(x.id, y.id)) {
			order = cmp.Compare(x.id, y.id)
		} else {
			order = value.Order(*r.decode(x), *r.decode(y))
		}
		if r.Keys[i].Descending {
			order = -order
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Compare(a, b)
}

func (r *sorter) compare(a, b sortEntry) int {
	if r.comparisons++; r.comparisons%maxBatchRows == 0 && r.err == nil {
		r.err = r.check()
	}
	switch {
	case r.err != nil:
		return 0 // all equal, which ends the sort at once
	case a.rank != b.rank:
		return cmp.Compare(a.rank, b.rank)
	default:
		return r.compareRows(a.row, b.row)
	}
}

// rank abbreviates the first keys: by their ids if those sort as values do.
func (r *sorter) rank() {
	first := func(entry sortEntry) *sortValue { return &r.keysOf(entry.row)[0] }
	byID := !slices.ContainsFunc(r.entries, func(entry sortEntry) bool {
		return !sameInlineTag(first(entry).id, r.keys[0].id)
	})
	var ranker value.Ranker
	for i := 0; i < len(r.entries) && !byID; i++ {
		if ranker.Observe(r.decode(first(r.entries[i]))); i%maxBatchRows == 0 {
			if r.err = r.check(); r.err != nil {
				return
			}
		}
	}
	for i := range r.entries {
		entry := &r.entries[i]
		if entry.rank = uint64(first(*entry).id); !byID {
			entry.rank = ranker.Rank(first(*entry).value)
		}
		if r.Keys[0].Descending {
			entry.rank = ^entry.rank
		}
	}
}

func (r *sorter) sort() error {
	r.rank()
	slices.SortFunc(r.entries, r.compare)
	if r.Keep > 0 {
		r.entries = r.entries[:min(r.Keep, len(r.entries))]
	}
	return r.err
}

// prune forgets all but the first Keep rows.
func (r *sorter) prune() error {
	if err := r.sort(); err != nil {
		return err
	}
	rows, keys := make([]ids.ID, 0, len(r.rows)), make([]sortValue, 0, len(r.keys))
	for i, entry := range r.entries {
		rows, keys = append(rows, r.row(entry.row)...), append(keys, r.keysOf(entry.row)...)
		r.entries[i].row = i
	}
	r.rows, r.keys, r.slab, r.decoded, r.full = rows, keys, nil, 0, true
	for i, key := range keys {
		if key.value != nil {
			keys[i].value = r.store(*key.value)
		}
	}
	threshold := r.keysOf(r.Keep - 1)
	for i := range threshold {
		r.decode(&threshold[i])
	}
	if r.Cutoff != nil {
		r.Cutoff.last = threshold[0].id
	}
	return r.check()
}
