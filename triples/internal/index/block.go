package index

import (
	"encoding/binary"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// MaxBlockRows is the most rows that a block can hold.
const MaxBlockRows = 1 << 16

// Batch is rows held as columns.
type Batch struct {
	Cols [4][]ids.ID
	// fixed counts leading columns known to hold one id, of which a search reads only the first.
	fixed int
}

// Len returns the number of rows.
func (b *Batch) Len() int { return len(b.Cols[0]) }

// Row returns a row.
func (b *Batch) Row(i int) Key { return Key{b.Cols[0][i], b.Cols[1][i], b.Cols[2][i], b.Cols[3][i]} }

// resize makes room for n rows, without keeping the old ones.
func (b *Batch) resize(n int) {
	if cap(b.Cols[0]) < n {
		all := make([]ids.ID, len(b.Cols)*n)
		for c := range b.Cols {
			b.Cols[c] = all[c*n : (c+1)*n : (c+1)*n]
		}
	}
	b.window(b, 0, n)
}

// window makes b some rows of another batch, sharing its memory.
func (b *Batch) window(of *Batch, from, to int) {
	for c := range b.Cols {
		b.Cols[c] = of.Cols[c][from:to]
	}
}

func (b *Batch) set(i int, k *Key) {
	b.Cols[0][i], b.Cols[1][i], b.Cols[2][i], b.Cols[3][i] = k[0], k[1], k[2], k[3]
}

// compare orders a row against a key.
func (b *Batch) compare(i int, k *Key) int {
	for c := range b.Cols {
		row := i
		if c < b.fixed {
			row = 0
		}
		if id := b.Cols[c][row]; id < k[c] {
			return -1
		} else if id > k[c] {
			return 1
		}
	}
	return 0
}

// The two searches, as the least result of compare that they stop at.
const (
	atOrAfter = 0
	after     = 1
)

// search returns the first of the rows from..to that is atOrAfter or after a key, else to.
func (b *Batch) search(from, to int, k *Key, stop int) int {
	for from < to {
		if mid := int(uint(from+to) >> 1); b.compare(mid, k) < stop {
			from = mid + 1
		} else {
			to = mid
		}
	}
	return from
}

// gallop is search for a row expected near from.
func (b *Batch) gallop(from, to int, k *Key, stop int) int {
	for step := 1; from+step <= to; step *= 2 {
		if b.compare(from+step-1, k) >= stop {
			return b.search(from, from+step-1, k, stop)
		}
		from += step
	}
	return b.search(from, to, k, stop)
}

// A column is a series of varints whose low two bits say what the rest is.
const (
	tokenDelta  = iota // a payload, as a difference from the last one with the same tag
	tokenRepeat        // so many more of the last id
	tokenTag           // like tokenDelta, for a new tag, which is in the next byte
	tokenBits   = 2

	tagSlots = 16 // tags that the store uses are below this
)

// appendBlock encodes rows, column by column.
func appendBlock(buf []byte, rows []Key) []byte {
	buf = wire.AppendInt(buf, len(rows))
	for c := range len(Key{}) {
		var last [tagSlots]ids.ID
		var previous ids.ID
		for i := 0; i < len(rows); {
			id, start := rows[i][c], i
			if id == previous {
				for i < len(rows) && rows[i][c] == id {
					i++
				}
				buf = binary.AppendUvarint(buf, uint64(i-start)<<tokenBits+tokenRepeat)
				continue
			}
			tag := id.Tag()
			delta := int64(id.Payload() - last[tag].Payload())
			token := uint64(delta<<1^delta>>63) << tokenBits
			if tag == previous.Tag() {
				buf = binary.AppendUvarint(buf, token+tokenDelta)
			} else {
				buf = append(binary.AppendUvarint(buf, token+tokenTag), byte(tag))
			}
			last[tag], previous = id, id
			i++
		}
	}
	return buf
}

// decode replaces the rows with those of appendBlock, and returns the bytes after them.
func (b *Batch) decode(data []byte) (rest []byte, ok bool) {
	n, size := binary.Uvarint(data)
	if size <= 0 || n > MaxBlockRows {
		return nil, false
	}
	b.resize(int(n))
	rest = data[size:]
	for _, column := range b.Cols {
		if rest, ok = decodeColumn(column, rest); !ok {
			return nil, false
		}
	}
	return rest, true
}

func decodeColumn(column []ids.ID, data []byte) (rest []byte, ok bool) {
	var last [tagSlots]ids.ID
	for tag := range last {
		last[tag] = ids.Tag(tag).First()
	}
	var id ids.ID
	at := 0
	for i := 0; i < len(column); {
		if at >= len(data) {
			return nil, false
		}
		token, size := uint64(data[at]), 1
		if token >= 0x80 {
			if token, size = binary.Uvarint(data[at:]); size <= 0 {
				return nil, false
			}
		}
		at += size
		n := token >> tokenBits
		switch token & (1<<tokenBits - 1) {
		case tokenDelta:
		case tokenTag:
			if at >= len(data) || data[at] >= tagSlots {
				return nil, false
			}
			last[id.Tag()%tagSlots] = id
			id = last[data[at]]
			at++
		case tokenRepeat:
			if n > uint64(len(column)-i) {
				return nil, false
			}
			for end := i + int(n); i < end; i++ {
				column[i] = id
			}
			continue
		default:
			return nil, false
		}
		id += ids.ID(n>>1 ^ -(n & 1))
		column[i] = id
		i++
	}
	return data[at:], true
}

// AppendEdits encodes at most MaxBlockRows edits, compactly if they are sorted.
func AppendEdits(buf []byte, edits []Edit) []byte {
	keys, signs := make([]Key, 0, frameEdits), make([]byte, (len(edits)+7)/8) // a frame's keys stay on the stack
	keys = slices.Grow(keys, len(edits))
	for i, e := range edits {
		keys = append(keys, e.Key)
		if e.Remove {
			signs[i/8] |= 1 << (i % 8)
		}
	}
	return append(appendBlock(buf, keys), signs...)
}

// DecodeEdits appends the edits of AppendEdits to dst, using scratch as it likes.
func DecodeEdits(dst []Edit, data []byte, scratch *Batch) ([]Edit, error) {
	signs, ok := scratch.decode(data)
	if !ok || len(signs) != (scratch.Len()+7)/8 {
		return nil, wire.Corrupt("cannot decode a list of changes")
	}
	dst = slices.Grow(dst, scratch.Len())
	for i := range scratch.Len() {
		dst = append(dst, Edit{scratch.Row(i), signs[i/8]>>(i%8)&1 == 1})
	}
	return dst, nil
}
