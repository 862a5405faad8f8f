package exec

import "errors"

// Distinct yields each combination of some variables in its input once.
type Distinct struct {
	Input Pipeline
	Slots []Slot
}

func (x *Distinct) inner() []Pipeline { return []Pipeline{x.Input} }

func (x *Distinct) open(w *worker, d demand, out sink) (sink, demand) {
	var (
		seen, memory   = NewTuples(len(x.Slots)), account{run: w.Run}
		keys, e        = newColumns(x.Slots), w.newEmitter(d.need, nil, out)
		numbers, first []int32
	)
	input, wanted := x.Input.open(w, demand{need: d.need.With(x.Slots...)}, func(b *Batch) error {
		keys.load(b)
		next := int32(seen.Len())
		numbers, first = seen.addRows(numbers, keys, b.n), first[:0]
		for row, number := range numbers {
			if number == next {
				first, next = append(first, int32(row)), next+1
			}
		}
		memory.hold(seen.Bytes())
		if err := w.check(); err != nil {
			return err
		}
		return e.pass(b, first)
	})
	return func(b *Batch) error {
		defer memory.hold(0)
		defer seen.reset()
		return input(b)
	}, wanted
}

// Slice skips some rows of its input, and stops it after Limit more, unless
// that is negative.
type Slice struct {
	Input         Pipeline
	Offset, Limit int64
}

func (s *Slice) inner() []Pipeline { return []Pipeline{s.Input} }

func (s *Slice) open(w *worker, d demand, out sink) (sink, demand) {
	var (
		skip, left int64
		part       = w.newBatch()
		full       = errors.New("limit reached") // one for each Slice, since they nest
	)
	input, wanted := s.Input.open(w, demand{need: d.need}, func(b *Batch) error {
		from := min(skip, int64(b.n))
		n := int64(b.n) - from
		if skip -= from; s.Limit >= 0 {
			n = min(n, left)
		}
		if n == 0 {
			return nil
		}
		part.n = int(n)
		for slot := range d.need.All {
			if part.cols[slot] = b.cols[slot]; len(b.cols[slot]) > 0 {
				part.cols[slot] = b.cols[slot][from : from+n]
			}
		}
		if err := out(&part); err != nil {
			return err
		}
		if left -= n; left == 0 {
			return full
		}
		return nil
	})
	return func(b *Batch) error {
		if skip, left = s.Offset, s.Limit; left == 0 {
			return nil
		}
		if err := input(b); !errors.Is(err, full) {
			return err
		}
		return nil
	}, wanted
}
