package exec

import (
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// Tally is a scan of which only one variable, or none, is needed, by an operator
// that just counts rows or ignores repeats. It yields each value once, with its
// number of rows in Weight. Long runs are counted by the block directory, unread.
type Tally struct {
	Access      Access
	Key, Weight Slot
}

// CanTally returns the access by which a pattern can be tallied, if there is one.
func (r *Run) CanTally(p Pattern, key Slot) (Access, bool) {
	a := r.Access(p, Set{}, key)
	variables := 0
	for _, operand := range p {
		if operand.Slot != 0 {
			variables++
		}
	}
	ok := variables == p.Vars().Len() && a.constants+variables >= 3 && (key == 0 || a.SortedBy() == key)
	switch a.mode {
	case unionGraph:
		return a, ok
	case namedGraph:
		return a, ok && a.order == index.GSPO && variables == 4 && key != 0
	default:
		return a, false
	}
}

func (t *Tally) open(w *worker, d demand, out sink) (sink, demand) {
	e := w.newEmitter(d.need, []Slot{t.Weight, t.Key}[:1+SetOf(t.Key).Len()], out)
	cursor := w.cursor(&t.Access)
	yield := func(key ids.ID, rows int) error {
		if rows == 0 || !w.Dataset.admits(t.Access.mode, key) {
			return nil
		}
		fresh := [...]ids.ID{inline(ids.Integer, int64(rows)), key}
		return e.addRow(0, fresh[:len(e.fresh)]...)
	}
	return func(b *Batch) (err error) {
		e.begin(b)
		if t.Key == 0 {
			err = yield(0, w.Count(&t.Access))
		} else {
			err = t.runs(w, cursor, yield)
		}
		if err != nil {
			return err
		}
		return e.flush()
	}, demand{need: d.need}
}

func (t *Tally) runs(w *worker, cursor *index.Cursor, yield func(key ids.ID, rows int) error) error {
	a := &t.Access
	key, rows := ids.ID(0), 0
	cursor.Seek(a.whole())
	for cursor.Next() {
		keys := cursor.Cols[a.constants]
		if keys[len(keys)-1] == key {
			rows = w.count(a, a.within(Interval{key, key}))
			cursor.Seek(a.within(Interval{key + 1, ids.Max}))
			continue
		}
		for at := 0; at < len(keys); {
			if keys[at] != key {
				if err := yield(key, rows); err != nil {
					return err
				}
				key, rows = keys[at], 0
			}
			end := gallop(keys, at+1, key+1)
			rows, at = rows+end-at, end
		}
	}
	return yield(key, rows)
}
