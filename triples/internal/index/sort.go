package index

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/huge"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

const (
	radixBits = 11
	minRadix  = 128 // with fewer edits, clearing the counters costs more than comparing
)

// Buffer is a list of edits that can be sorted.
type Buffer struct {
	Edits []Edit
	spare []Edit
}

// Sort orders the edits by key. Edits of one key stay in the order they came.
func (b *Buffer) Sort() {
	if len(b.Edits) < minRadix {
		slices.SortStableFunc(b.Edits, func(x, y Edit) int { return Compare(x.Key, y.Key) })
		return
	}
	for column := len(Key{}) - 1; column >= 0; column-- {
		b.sortBy(column)
	}
}

// sortBy is a stable sort by one column: a radix sort on the bits that vary.
func (b *Buffer) sortBy(column int) {
	if len(b.Edits) < minRadix {
		slices.SortStableFunc(b.Edits, func(x, y Edit) int { return cmp.Compare(x.Key[column], y.Key[column]) })
		return
	}
	var varying ids.ID
	for i := range b.Edits {
		varying |= b.Edits[i].Key[column] ^ b.Edits[0].Key[column]
	}
	if cap(b.spare) < len(b.Edits) {
		b.spare = huge.Make[Edit](cap(b.Edits))
	}
	b.spare = b.spare[:len(b.Edits)]
	for varying != 0 {
		shift := bits.TrailingZeros64(uint64(varying))
		scatter(b.spare, b.Edits, column, shift)
		b.Edits, b.spare = b.spare, b.Edits
		varying &^= (1<<radixBits - 1) << shift
	}
}

// scatter copies edits in the order of one digit.
func scatter(dst, src []Edit, column, shift int) {
	const mask = 1<<radixBits - 1
	column, shift = column&3, shift&63 // spares the loops their bounds checks
	var starts [mask + 1]int
	for i := range src {
		starts[src[i].Key[column]>>shift&mask]++
	}
	total := 0
	for digit, n := range starts {
		starts[digit], total = total, total+n
	}
	for i := range src {
		start := &starts[src[i].Key[column]>>shift&mask]
		dst[*start] = src[i]
		*start++
	}
}

// reorder takes edits that are sorted and laid out as GSPO, and calls sorted
// with them sorted for each other order, still laid out as GSPO. As the sorts
// are stable, each order is one column away from the one before.
func (b *Buffer) reorder(sorted func(Order)) {
	b.sortBy(GSPO.Column(O))
	b.sortBy(GSPO.Column(S))
	for _, order := range [...]Order{PSOG, SPOG, OSPG, POSG} {
		b.sortBy(GSPO.Column(order.Position(0)))
		sorted(order)
	}
}

// in returns an edit of GSPO as one of another order.
func (e *Edit) in(order Order) Edit {
	return Edit{order.Key(Key{e.Key[1], e.Key[2], e.Key[3], e.Key[0]}), e.Remove}
}

// Add appends an edit. It doubles the room when full, where append would copy
// a large buffer five times over.
func (b *Buffer) Add(e Edit) {
	if n := len(b.Edits); n == cap(b.Edits) {
		b.Edits = append(huge.Make[Edit](max(2*n, 32))[:0], b.Edits...)
	}
	b.Edits = append(b.Edits, e)
}
