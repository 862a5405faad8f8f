package dict

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

const (
	digitBits = 8
	digits    = 1 << digitBits
	// fewRows is how many rows are quicker to compare than to count.
	fewRows = 128
)

type hashRow struct{ hash, id ids.ID }

// digit returns a byte of the hash, counting from its top.
func (r hashRow) digit(n int) uint8 { return uint8(r.hash >> (hashBits - (n+1)*digitBits)) }

// unindexed is the rows that the index of hashes lacks, by their first digit.
// Hashes are even, so each list stays small enough to sort in the processor's cache.
type unindexed [digits][]hashRow

func (u *unindexed) add(r hashRow) { u[r.digit(0)] = append(u[r.digit(0)], r) }

// moveTo gives an editor the rows in order, and forgets them.
func (u *unindexed) moveTo(editor *index.Editor) {
	var spare []hashRow
	for i, rows := range u {
		spare = slices.Grow(spare[:0], len(rows))[:len(rows)]
		sortRows(rows, spare, 1)
		for _, r := range rows {
			editor.Add(index.Edit{Key: index.Key{r.hash, r.id}})
		}
		u[i] = nil
	}
}

// sortRows sorts rows whose hashes agree before a digit.
func sortRows(rows, spare []hashRow, digit int) {
	if len(rows) <= fewRows || digit == hashBits/digitBits {
		slices.SortFunc(rows, func(x, y hashRow) int { return cmp.Or(cmp.Compare(x.hash, y.hash), cmp.Compare(x.id, y.id)) })
		return
	}
	var next [digits]int
	for _, r := range rows {
		next[r.digit(digit)]++
	}
	total := 0
	for d, n := range next {
		next[d], total = total, total+n
	}
	for _, r := range rows {
		spare[next[r.digit(digit)]] = r
		next[r.digit(digit)]++
	}
	copy(rows, spare)
	from := 0
	for _, to := range next {
		sortRows(rows[from:to], spare, digit+1)
		from = to
	}
}
