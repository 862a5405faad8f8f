package exec

import (
	"math/bits"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Tuples numbers distinct tuples of ids, from 0, in the order they are added.
type Tuples struct {
	width int
	n     int
	keys  []ids.ID
	// table is open addressing: 32 bits of hash, then the tuple's number plus one.
	table  []uint64
	hashes []uint64 // of the rows being added
}

// NewTuples returns an empty set of tuples of one width.
func NewTuples(width int) *Tuples { return &Tuples{width: width, table: make([]uint64, 16)} }

// Len returns the number of tuples.
func (t *Tuples) Len() int { return t.n }

// At returns the tuple with a number.
func (t *Tuples) At(i int) []ids.ID { return t.keys[i*t.width : (i+1)*t.width] }

// Bytes returns the memory in use.
func (t *Tuples) Bytes() int { return (cap(t.keys) + len(t.table)) * idBytes }

func (t *Tuples) reset() {
	if len(t.table) > 256 {
		spareEntries.put(t.table)
		t.keys, t.table = nil, make([]uint64, 16)
	}
	clear(t.table)
	t.n, t.keys = 0, t.keys[:0]
}

func mix(hash uint64, id ids.ID) uint64 {
	high, low := bits.Mul64(hash^uint64(id)^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
	return high ^ low
}

// probe returns the tuple's number, or -1 and the free place for it.
func (t *Tuples) probe(tuple []ids.ID) (number int, place, hash uint64) {
	for _, id := range tuple {
		hash = mix(hash, id)
	}
	hash >>= 32
	mask := uint64(len(t.table) - 1)
	for place = hash & mask; ; place = (place + 1) & mask {
		entry := t.table[place]
		if entry == 0 {
			return -1, place, hash
		}
		if number = int(uint32(entry)) - 1; entry>>32 == hash && slices.Equal(t.At(number), tuple) {
			return number, place, hash
		}
	}
}

// addRows adds each row, and sets dst to their numbers.
func (t *Tuples) addRows(dst []int32, c *columns, rows int) []int32 {
	dst, t.hashes = slices.Grow(dst[:0], rows)[:rows], append(t.hashes[:0], make([]uint64, rows)...)
	hashes := t.hashes
	for _, col := range c.cols {
		for row, id := range col[:rows] {
			hashes[row] = mix(hashes[row], id)
		}
	}
	// First the rows whose tuple is at its own place or the next, as most are. These reads do
	// not wait for each other, so their cache misses overlap.
	table, mask := t.table, uint64(len(t.table)-1)
	for row, hash := range hashes {
		entry := table[hash>>32&mask]
		if (entry^hash)>>32 != 0 {
			entry = table[(hash>>32+1)&mask]
		}
		dst[row] = int32(entry) - 1
	}
	for i, col := range c.cols {
		for row, number := range dst {
			if number >= 0 && t.keys[int(number)*t.width+i] != col[row] {
				dst[row] = -1
			}
		}
	}
	for row, number := range dst {
		if number < 0 {
			added, _ := t.Add(c.row(row)...)
			dst[row] = int32(added)
		}
	}
	return dst
}

// find returns a tuple's number, or -1.
func (t *Tuples) find(tuple ...ids.ID) int {
	number, _, _ := t.probe(tuple)
	return number
}

// Add returns a tuple's number, and whether the tuple is new.
func (t *Tuples) Add(tuple ...ids.ID) (number int, added bool) {
	number, place, hash := t.probe(tuple)
	if number >= 0 {
		return number, false
	}
	t.keys = append(doubled(t.keys, len(tuple)), tuple...)
	t.n++
	t.table[place] = hash<<32 | uint64(t.n)
	if 2*t.n > len(t.table) {
		t.grow()
	}
	return t.n - 1, true
}

func (t *Tuples) grow() {
	table := spareEntries.get(2 * len(t.table))
	clear(table)
	mask := uint64(len(table) - 1)
	for _, entry := range t.table {
		if entry == 0 {
			continue
		}
		place := entry >> 32 & mask
		for table[place] != 0 {
			place = (place + 1) & mask
		}
		table[place] = entry
	}
	spareEntries.put(t.table)
	t.table = table
}

// doubled makes room for more elements. Large slices grow too slowly by append.
func doubled[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return slices.Grow(s, max(len(s), more))
}

// columns are some columns of a batch, read a row at a time.
type columns struct {
	slots []Slot
	cols  [][]ids.ID
	tuple []ids.ID
}

func newColumns(slots []Slot) *columns {
	return &columns{slots: slots, cols: make([][]ids.ID, len(slots)), tuple: make([]ids.ID, len(slots))}
}

func (c *columns) load(b *Batch) {
	for i, slot := range c.slots {
		c.cols[i] = b.Column(slot)
	}
}

// row returns a row's ids, valid until the next call.
func (c *columns) row(row int) []ids.ID {
	for i, col := range c.cols {
		c.tuple[i] = col[row]
	}
	return c.tuple
}
