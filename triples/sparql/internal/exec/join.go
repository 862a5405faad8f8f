package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Join evaluates a source on its own, keeps its rows in a hash table, and joins
// the input with those. It serves where passing rows in would change the answer.
type Join struct {
	Source Pipeline
	// Params are substituted in the source, which runs again when they change.
	Params []Slot
	// Keys are bound on both sides, Shared may be, and Adds only by the source.
	Keys, Shared, Adds []Slot
	// Minus keeps, instead, the rows that no row of the source overlaps and agrees with.
	Minus bool
}

func (j *Join) inner() []Pipeline { return []Pipeline{j.Source} }

type joinRun struct {
	*Join
	w      *worker
	source sink
	emit   *emitter
	memory account

	seed    Batch
	params  *columns
	current []ids.ID // the params of the table, or nil

	keys, sourceKeys, sourceRest *columns

	distinct *Tuples
	chains   [][2]int32 // the first and the last row of each key
	next     []int32    // the following row with the same key, or 0
	rest     []ids.ID   // Shared and then the needed Adds, by row
	tuple    []ids.ID
}

func (j *Join) open(w *worker, d demand, out sink) (sink, demand) {
	rest := slices.Concat(j.Shared, SetOf(j.Adds...).Intersect(d.need).Slots())
	r := &joinRun{
		Join: j, w: w, memory: account{run: w.Run}, seed: w.newBatch(), params: newColumns(j.Params),
		keys: newColumns(j.Keys), sourceKeys: newColumns(j.Keys), sourceRest: newColumns(rest),
		distinct: NewTuples(len(j.Keys)), tuple: make([]ids.ID, len(rest)),
	}
	r.source, _ = j.Source.open(w, demand{need: SetOf(j.Keys...).With(rest...)}, r.collect)
	if j.Minus {
		rest = nil
	}
	r.emit = w.newEmitter(d.need, rest, out)
	probe := eachRow(r.emit, func(b *Batch, row int) error { return r.probe(b, row, d.witness) })
	return func(b *Batch) error {
		r.params.load(b)
		r.keys.load(b)
		return probe(b)
	}, d.with(SetOf(slices.Concat(j.Params, j.Keys, j.Shared)...))
}

func (r *joinRun) load(b *Batch, row int) error {
	params := r.params.row(row)
	if r.current != nil && slices.Equal(r.current, params) {
		return nil
	}
	r.current = nil
	r.distinct.reset()
	r.chains, r.next, r.rest = r.chains[:0], r.next[:0], r.rest[:0]
	r.seed.setRow(b, row, r.Params)
	if err := r.source(&r.seed); err != nil {
		return err
	}
	r.current = append([]ids.ID{}, params...)
	return nil
}

func (r *joinRun) collect(b *Batch) error {
	r.sourceKeys.load(b)
	r.sourceRest.load(b)
	for row := range b.n {
		number := int32(len(r.next))
		if key, added := r.distinct.Add(r.sourceKeys.row(row)...); added {
			r.chains = append(r.chains, [2]int32{number, number})
		} else {
			r.next[r.chains[key][1]], r.chains[key][1] = number, number
		}
		r.next, r.rest = append(r.next, 0), append(r.rest, r.sourceRest.row(row)...)
	}
	r.memory.hold(r.distinct.Bytes() + (cap(r.chains)+cap(r.rest))*idBytes + 4*cap(r.next))
	return r.w.check()
}

func (r *joinRun) probe(b *Batch, row int, witness *witness) error {
	if err := r.load(b, row); err != nil {
		return err
	}
	if key := r.distinct.find(r.keys.row(row)...); key >= 0 {
		for at, more := r.chains[key][0], true; more; at, more = r.next[at], r.next[at] != 0 {
			switch agrees, overlaps := r.merge(b, row, int(at)); {
			case !agrees:
			case r.Minus && overlaps, witness != nil && witness.has(b, row):
				return nil
			case !r.Minus:
				if err := r.emit.addRow(row, r.tuple...); err != nil {
					return err
				}
			}
		}
		if err := r.w.check(); err != nil {
			return err
		}
	}
	if r.Minus {
		return r.emit.add(row)
	}
	return nil
}

// merge leaves in r.tuple an input row joined with a row of the table.
func (r *joinRun) merge(b *Batch, row, at int) (agrees, overlaps bool) {
	copy(r.tuple, r.rest[at*len(r.tuple):])
	overlaps = len(r.Keys) > 0
	for i, slot := range r.Shared {
		id := b.at(slot, row)
		overlaps = overlaps || id != 0 && r.tuple[i] != 0
		if r.tuple[i], agrees = unify(id, r.tuple[i]); !agrees {
			return false, false
		}
	}
	return true, overlaps
}
