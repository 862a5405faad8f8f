// Package index keeps sorted sets of id quads.
//
// A Tree is an immutable value: a list of groups, each a list of leaves. A leaf
// is a stored block plus the rows added to it and removed from it since, which
// are the overlay. A write copies only the path to the leaves that it touches.
// A read merges a leaf's overlay into its decoded block once and caches that,
// so cursors see plain columns and cost the same with or without an overlay.
// Flush writes the overlay into new blocks.
//
// Nothing here returns an error. Failures go to the blob.Reader, and results
// mean nothing once it has one.
package index

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Key is a row of an index: a quad with its ids in the index's order.
type Key [4]ids.ID

// Less reports whether k sorts before other.
func (k *Key) Less(other *Key) bool {
	for i := range 3 {
		if k[i] != other[i] {
			return k[i] < other[i]
		}
	}
	return k[3] < other[3]
}

// Compare orders keys.
func Compare(a, b Key) int {
	n := min(shared(&a, &b), 3)
	return cmp.Compare(a[n], b[n])
}

// shared returns how many leading columns two keys have in common.
func shared(a, b *Key) int {
	n := 0
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}

// countBelow returns how many of some sorted keys are less than k.
func countBelow(sorted []Key, k *Key) int {
	from, to := 0, len(sorted)
	for from < to {
		if mid := int(uint(from+to) >> 1); sorted[mid].Less(k) {
			from = mid + 1
		} else {
			to = mid
		}
	}
	return from
}

func contains(sorted []Key, k *Key) bool {
	i := countBelow(sorted, k)
	return i < len(sorted) && sorted[i] == *k
}

// previous returns the key just before k, which must not be zero.
func (k Key) previous() Key {
	for i := len(k) - 1; i >= 0; i-- {
		if k[i]--; k[i] != ids.Max {
			break
		}
	}
	return k
}

// Range is the keys from Low to High, both included.
type Range struct{ Low, High Key }

// Prefix returns the range of the keys that start with up to four ids.
func Prefix(prefix ...ids.ID) Range {
	r := Range{High: Key{ids.Max, ids.Max, ids.Max, ids.Max}}
	for i, id := range prefix {
		r.Low[i], r.High[i] = id, id
	}
	return r
}

// Between returns the range of the keys that start with up to three ids and
// whose next column is from low to high.
func Between(low, high ids.ID, prefix ...ids.ID) Range {
	r := Prefix(prefix...)
	r.Low[len(prefix)], r.High[len(prefix)] = low, high
	return r
}

// The positions in a quad.
const (
	S = iota
	P
	O
	G
)

// Order is a sort order of quads.
type Order uint8

// The orders that the store keeps.
const (
	SPOG Order = iota
	PSOG
	POSG
	OSPG
	GSPO

	// Orders is how many there are.
	Orders = 5
)

var (
	positions = [Orders][4]int{{S, P, O, G}, {P, S, O, G}, {P, O, S, G}, {O, S, P, G}, {G, S, P, O}}
	columns   = [Orders][4]int{{0, 1, 2, 3}, {1, 0, 2, 3}, {2, 0, 1, 3}, {1, 2, 0, 3}, {1, 2, 3, 0}}
)

func (o Order) String() string { return [...]string{"SPOG", "PSOG", "POSG", "OSPG", "GSPO"}[o] }

// Column returns the column that holds a position: S, P, O or G.
func (o Order) Column(position int) int { return columns[o][position] }

// Position returns the position that a column holds.
func (o Order) Position(column int) int { return positions[o][column] }

// Key puts a quad, given as S, P, O and G, in this order.
func (o Order) Key(quad Key) Key {
	p := &positions[o]
	return Key{quad[p[0]], quad[p[1]], quad[p[2]], quad[p[3]]}
}

// Quad is the inverse of Key.
func (o Order) Quad(key Key) Key {
	c := &columns[o]
	return Key{key[c[0]], key[c[1]], key[c[2]], key[c[3]]}
}

// Edit adds or removes a key.
type Edit struct {
	Key    Key
	Remove bool
}
