package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

const (
	// Batches start small, so that a LIMIT or an ASK does little needless work,
	// and double up to a size that spreads each operator's overhead thinly.
	firstBatchRows = 32
	maxBatchRows   = 1024

	idBytes     = 8
	headerBytes = 24 // of a slice
)

// unbound stands in for absent columns. It is never written.
var unbound [maxBatchRows]ids.ID

// Batch is some solutions, by column. A zero id is an unbound variable, and an
// empty column is unbound throughout.
type Batch struct {
	n    int
	cols [][]ids.ID
}

// Len returns the number of rows.
func (b *Batch) Len() int { return b.n }

// Column returns a variable's id in each row. It is only to be read.
func (b *Batch) Column(slot Slot) []ids.ID {
	if len(b.cols[slot]) == 0 {
		return unbound[:b.n]
	}
	return b.cols[slot]
}

func (b *Batch) at(slot Slot, row int) ids.ID {
	if col := b.cols[slot]; row < len(col) {
		return col[row]
	}
	return 0
}

// alias makes b share the columns of another batch.
func (b *Batch) alias(of *Batch) {
	b.n = of.n
	copy(b.cols, of.cols)
}

// setRow makes b one row that has only the given slots of a row of another batch.
func (b *Batch) setRow(of *Batch, row int, slots []Slot) {
	b.n = 1
	for _, slot := range slots {
		b.cols[slot] = of.Column(slot)[row : row+1]
	}
}

func (w *worker) newBatch() Batch {
	w.Charge(w.width * headerBytes)
	return Batch{cols: make([][]ids.ID, w.width)}
}

// emitter gathers an operator's output. Each output row continues an input
// row, whose needed columns are carried over, and adds the fresh columns.
type emitter struct {
	w      *worker
	out    sink
	carry  Set
	fresh  []Slot
	values [][]ids.ID // by index in fresh
	in     *Batch
	from   []int32 // the input row of each output row
	limit  int
	batch  Batch
}

func (w *worker) newEmitter(need Set, fresh []Slot, out sink) *emitter {
	return &emitter{
		w: w, out: out, carry: need.Without(fresh...), fresh: fresh,
		values: make([][]ids.ID, len(fresh)), limit: min(firstBatchRows, w.batchRows), batch: w.newBatch(),
	}
}

// room returns how many more rows fit before a flush.
func (e *emitter) room() int { return e.limit - len(e.from) }

// add ends an output row whose fresh values have been appended.
func (e *emitter) add(row int) error {
	if e.from = append(e.from, int32(row)); len(e.from) < e.limit {
		return nil
	}
	return e.flush()
}

// addRow outputs a row with its fresh values.
func (e *emitter) addRow(row int, fresh ...ids.ID) error {
	for i, id := range fresh {
		e.values[i] = append(e.values[i], id)
	}
	return e.add(row)
}

func (e *emitter) flush() error {
	n := len(e.from)
	if n == 0 {
		return nil
	}
	for slot := range e.carry.All {
		e.batch.cols[slot] = gather(e.batch.cols[slot], e.in.cols[slot], e.from)
	}
	for i, slot := range e.fresh {
		e.batch.cols[slot], e.values[i] = e.values[i], e.values[i][:0]
	}
	e.batch.n, e.from = n, e.from[:0]
	if n == e.limit && n < e.w.batchRows {
		e.limit = min(2*n, e.w.batchRows)
		e.w.Charge(n * idBytes * (len(e.fresh) + e.carry.Len()))
	}
	if err := e.w.check(); err != nil {
		return err
	}
	return e.out(&e.batch)
}

// begin starts on an input batch, dropping whatever an early stop left behind.
func (e *emitter) begin(in *Batch) {
	e.in, e.from = in, e.from[:0]
	for i := range e.values {
		e.values[i] = e.values[i][:0]
	}
}

// pass outputs some rows of a batch, given in order, with no fresh columns.
func (e *emitter) pass(in *Batch, rows []int32) error {
	if len(rows) == in.n {
		return e.out(in)
	}
	e.in, e.from = in, append(e.from[:0], rows...)
	return e.flush()
}

func gather(dst, src []ids.ID, rows []int32) []ids.ID {
	if len(src) == 0 {
		return dst[:0]
	}
	return appendRows(dst[:0], src, rows)
}

func appendRows(dst, src []ids.ID, rows []int32) []ids.ID {
	n := len(dst)
	dst = slices.Grow(dst, len(rows))[:n+len(rows)]
	for i, added := 0, dst[n:]; i < len(added); i++ {
		added[i] = src[rows[i]]
	}
	return dst
}

// Operand is a constant, if ID is set, or else a variable.
type Operand struct {
	Slot Slot
	ID   ids.ID
}

// IsZero reports whether the operand is neither.
func (o Operand) IsZero() bool { return o == Operand{} }

func (o Operand) at(b *Batch, row int) ids.ID {
	if o.ID != 0 {
		return o.ID
	}
	return b.at(o.Slot, row)
}
