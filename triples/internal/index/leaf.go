package index

import (
	"sync/atomic"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/cache"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

var errMisfit = wire.Corrupt("the log does not fit an index block")

// summary describes some consecutive rows.
type summary struct {
	first, last Key
	distinct    [4]int // how many different prefixes of one to four columns
}

func (s *summary) rows() int { return s.distinct[3] }

// addRow extends the summary by the next row.
func (s *summary) addRow(k *Key) {
	common := shared(&s.last, k)
	if s.rows() == 0 {
		s.first, common = *k, 0
	}
	for ; common < len(k); common++ {
		s.distinct[common]++
	}
	s.last = *k
}

// add extends the summary by the next rows.
func (s *summary) add(next *summary) {
	if next.rows() == 0 {
		return
	}
	s.addRow(&next.first)
	for depth, n := range next.distinct {
		s.distinct[depth] += n - 1
	}
	s.last = next.last
}

func (b *Batch) summarise(from, to int) (s summary) {
	for i := from; i < to; i++ {
		row := b.Row(i)
		s.addRow(&row)
	}
	return s
}

// block is a leaf's rows, decoded.
type block struct {
	Batch
	first, last Key  // copies, which spare a scan eight reads of memory that is far apart
	repeats     bool // whether two rows may differ in the last column only
}

// noRows is the base of a leaf that has none.
var noRows block

func (b *block) bytes() int { return 320 + b.Len()*len(Key{})*8 }

// stored is a block in the back end.
type stored struct {
	summary
	ref     blob.Ref
	decoded cache.Slot[block]
}

func (s *stored) newBlock() *block {
	b := &block{repeats: s.distinct[2] != s.rows()}
	b.setEnds(s.first, s.last)
	return b
}

func (b *block) setEnds(first, last Key) {
	b.first, b.last, b.fixed = first, last, shared(&first, &last)
}

// caching says whether a read should fill the cache. Passes over a whole tree do not.
type caching bool

const (
	keep caching = true
	pass caching = false
)

// load returns the block, or nil on failure.
func (s *stored) load(r *blob.Reader, mode caching) *block {
	if b := s.decoded.Get(); b != nil {
		return b
	}
	data, ok := r.Read(s.ref)
	if !ok {
		return nil
	}
	b := s.newBlock()
	if rest, ok := b.decode(data); !ok || len(rest) > 0 || b.Len() != s.rows() || b.Row(0) != s.first || b.Row(b.Len()-1) != s.last {
		r.Fail(wire.Corrupt("cannot decode an index block"))
		return nil
	}
	if mode == keep {
		s.decoded.Put(r.Cache(), b, b.bytes())
	}
	return b
}

// leaf is a stored block and its overlay. It is never empty.
type leaf struct {
	low     Key     // at most the first row, and above every row of the leaf before
	base    *stored // nil if all rows are in added
	added   []Key   // sorted; none is in base
	removed []Key   // sorted; all are in base

	merged cache.Slot[block]
	sum    atomic.Pointer[summary]
}

// newLeaf returns a leaf, or nil if it would have no rows.
func newLeaf(base *stored, added, removed []Key) *leaf {
	l := &leaf{base: base, added: added, removed: removed}
	switch {
	case l.rows() <= 0:
		return nil
	case base == nil || len(added) > 0 && added[0].Less(&base.first):
		l.low = added[0]
	default:
		l.low = base.first
	}
	return l
}

func (l *leaf) overlay() int { return len(l.added) + len(l.removed) }

func (l *leaf) rows() int {
	if l.base == nil {
		return len(l.added)
	}
	return l.base.rows() + len(l.added) - len(l.removed)
}

// load returns the leaf's rows, or nil on failure.
func (l *leaf) load(r *blob.Reader, mode caching) *block {
	if l.overlay() == 0 {
		return l.base.load(r, mode)
	}
	if b := l.merged.Get(); b != nil {
		return b
	}
	base := &noRows
	if l.base != nil {
		if base = l.base.load(r, mode); base == nil {
			return nil
		}
	}
	b := l.merge(base)
	if b == nil {
		r.Fail(errMisfit)
	} else if mode == keep {
		// The slot keeps the leaf alive, so its overlay counts too.
		l.merged.Put(r.Cache(), b, b.bytes()+l.overlay()*len(Key{})*8)
	}
	return b
}

// merge applies the overlay to the base's rows. It returns nil if they disagree.
func (l *leaf) merge(base *block) *block {
	b := new(block)
	b.resize(l.rows())
	in, out := 0, 0
	copyTo := func(end int) bool {
		if out+end-in > b.Len() {
			return false
		}
		for c := 0; c < len(b.Cols) && in < end; c++ {
			copy(b.Cols[c][out:], base.Cols[c][in:end])
		}
		in, out = end, out+end-in
		return true
	}
	for added, removed := l.added, l.removed; len(added)+len(removed) > 0; {
		if len(added) == 0 || len(removed) > 0 && removed[0].Less(&added[0]) {
			if !copyTo(base.gallop(in, base.Len(), &removed[0], atOrAfter)) || in == base.Len() || base.Row(in) != removed[0] {
				return nil
			}
			in, removed = in+1, removed[1:]
			continue
		}
		if !copyTo(base.gallop(in, base.Len(), &added[0], atOrAfter)) || out == b.Len() {
			return nil
		}
		b.set(out, &added[0])
		out, added = out+1, added[1:]
	}
	copyTo(base.Len())
	b.setEnds(b.Row(0), b.Row(b.Len()-1))
	for i := 1; i < b.Len() && !b.repeats; i++ {
		b.repeats = b.sameTriple(i-1, i)
	}
	return b
}

func (b *Batch) sameTriple(i, j int) bool {
	return b.Cols[2][i] == b.Cols[2][j] && b.Cols[1][i] == b.Cols[1][j] && b.Cols[0][i] == b.Cols[0][j]
}

// appendRows appends the leaf's rows to dst, without filling the cache.
func (l *leaf) appendRows(dst []Key, r *blob.Reader) []Key {
	if l.base == nil {
		return append(dst, l.added...)
	}
	base := l.base.load(r, pass)
	if base == nil {
		return dst
	}
	added, removed := l.added, l.removed
	for i := range base.Len() {
		row := base.Row(i)
		for len(added) > 0 && added[0].Less(&row) {
			dst, added = append(dst, added[0]), added[1:]
		}
		if len(removed) > 0 && removed[0] == row {
			removed = removed[1:]
		} else {
			dst = append(dst, row)
		}
	}
	if len(removed) > 0 {
		r.Fail(errMisfit)
	}
	return append(dst, added...)
}

// uncache frees what a superseded leaf has in the cache, and reports whether it had anything.
func (l *leaf) uncache(c *cache.Cache) bool {
	merged := l.merged.Drop(c)
	return l.base != nil && l.base.decoded.Drop(c) || merged
}

// summary returns nil on failure.
func (l *leaf) summary(r *blob.Reader) *summary {
	if l.overlay() == 0 {
		return &l.base.summary
	}
	if s := l.sum.Load(); s != nil {
		return s
	}
	b := l.load(r, keep)
	if b == nil {
		return nil
	}
	s := b.summarise(0, b.Len())
	l.sum.Store(&s)
	return &s
}
