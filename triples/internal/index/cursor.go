package index

import (
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// scan reads a range of one tree. Rows pos..end of block are next.
type scan struct {
	tree     Tree
	high     Key
	at       place
	block    *block
	pos, end int
	done     bool // no later block is in the range
}

func (s *scan) seek(r *blob.Reader, in *Range) {
	s.high = in.High
	if b := s.block; b != nil && !in.Low.Less(&b.first) && !b.last.Less(&in.Low) {
		if s.pos == 0 || b.compare(s.pos-1, &in.Low) < 0 {
			s.enter(b.gallop(s.pos, b.Len(), &in.Low, atOrAfter))
		} else {
			s.enter(b.search(0, s.pos, &in.Low, atOrAfter))
		}
		return
	}
	if s.open(r, s.tree.locate(&in.Low)) {
		s.enter(s.block.search(0, s.block.Len(), &in.Low, atOrAfter))
	}
}

// open moves to a leaf, or ends the scan if the leaf is past the range.
func (s *scan) open(r *blob.Reader, at place) bool {
	if l := s.tree.leafAt(at); l != nil && !s.high.Less(&l.low) {
		if s.at, s.block = at, l.load(r, keep); s.block != nil {
			return true
		}
	}
	s.pos, s.end, s.done = 0, 0, true
	return false
}

// enter starts at a row of the current block.
func (s *scan) enter(pos int) {
	s.pos, s.end = pos, s.block.Len()
	if s.done = s.high.Less(&s.block.last); s.done {
		s.end = s.block.gallop(pos, s.end, &s.high, after)
	}
}

// fill reports whether there are more rows.
func (s *scan) fill(r *blob.Reader) bool {
	for s.pos == s.end {
		if s.done || r.Stopped() || !s.open(r, s.tree.next(s.at)) {
			return false
		}
		s.enter(0)
	}
	return true
}

// Cursor reads ranges of the union of two trees with no key in common, a batch
// at a time. It is for one goroutine, and reads nothing before a Seek.
//
// The batch's columns are mostly parts of cached blocks. They must not be
// written to, and last until the next call.
type Cursor struct {
	Batch

	reader  *blob.Reader
	scans   [2]scan
	bounds  Range
	started bool // whether the scans have been moved to bounds

	triples  bool // whether to skip rows that differ from the last in column 3 only
	last     Key
	unique   Batch
	backward Batch
}

// NewCursor returns a cursor over every row of two trees.
func NewCursor(r *blob.Reader, a, b Tree) *Cursor {
	return &Cursor{reader: r, scans: [2]scan{{tree: a}, {tree: b}}, bounds: nothing}
}

// NewTripleCursor returns a cursor that yields only the first of the rows that
// agree in their first three columns.
func NewTripleCursor(r *blob.Reader, a, b Tree) *Cursor {
	c := NewCursor(r, a, b)
	c.triples = true
	return c
}

var nothing = Range{Low: Key{1}}

// Seek starts on a range, to be read by either Next or Prev.
func (c *Cursor) Seek(r Range) { c.bounds, c.started = r, false }

// SkipTo makes the next batch start at the first row at or after a key. The
// range keeps its end.
func (c *Cursor) SkipTo(k Key) { c.bounds.Low, c.started = k, false }

// Next moves to the next batch, which is not empty, and reports whether there is one.
func (c *Cursor) Next() bool {
	a, b := &c.scans[0], &c.scans[1]
	if !c.started {
		c.started, c.last = true, Key{}
		a.seek(c.reader, &c.bounds)
		if b.done = true; !b.tree.IsEmpty() {
			b.seek(c.reader, &c.bounds)
		}
	}
	for {
		var ok bool
		switch moreA, moreB := a.fill(c.reader), b.fill(c.reader); {
		case moreA && moreB:
			ok = c.takeLower(a, b)
		case moreA:
			ok = c.take(a, a.end)
		case moreB:
			ok = c.take(b, b.end)
		default:
			c.Batch = Batch{}
			return false
		}
		if ok {
			return true
		}
	}
}

// takeLower takes the rows of one scan that come before the other's next.
func (c *Cursor) takeLower(a, b *scan) bool {
	limit := b.block.Row(b.pos)
	if a.block.compare(a.pos, &limit) > 0 {
		a, limit = b, a.block.Row(a.pos)
	}
	return c.take(a, a.block.gallop(a.pos, a.end, &limit, after))
}

// take makes a batch of a scan's rows up to end, and reports whether it has any.
func (c *Cursor) take(s *scan, end int) bool {
	from, b := s.pos, s.block
	s.pos = end
	if c.triples {
		if seen := c.last.triple(); seen == b.triple(from) {
			past := Key{seen[0], seen[1], seen[2], ids.Max}
			if seen == b.last.triple() && !s.done {
				// A triple that every record repeats, such as its owner's name, fills many blocks.
				s.seek(c.reader, &Range{past, s.high})
				return false
			}
			from = b.gallop(from, end, &past, after)
		}
		if c.last = b.last; end < b.Len() {
			c.last = b.Row(end - 1)
		}
	}
	if c.triples && b.repeats && end-from > 1 {
		c.takeUnique(&b.Batch, from, end)
	} else {
		c.window(&b.Batch, from, end)
	}
	return from < end
}

func (k *Key) triple() [3]ids.ID { return [3]ids.ID(k[:]) }

func (b *block) triple(i int) [3]ids.ID {
	if i == 0 {
		return b.first.triple()
	}
	return [3]ids.ID{b.Cols[0][i], b.Cols[1][i], b.Cols[2][i]}
}

func (c *Cursor) takeUnique(b *Batch, from, end int) {
	c.unique.resize(end - from)
	n := 0
	for i := from; i < end; n++ {
		row := b.Row(i)
		c.unique.set(n, &row)
		if i++; i < end && b.sameTriple(i-1, i) {
			row[3] = ids.Max
			i = b.gallop(i+1, end, &row, after)
		}
	}
	c.window(&c.unique, 0, n)
}

// Prev is Next from the end of the range. Rows still ascend within a batch.
func (c *Cursor) Prev() bool {
	c.backward.resize(0)
	for c.backward.Len() == 0 && !c.bounds.High.Less(&c.bounds.Low) {
		low, split := c.bounds.Low, c.lastSplit()
		for c.SkipTo(split); c.Next(); {
			for i, column := range c.Cols {
				c.backward.Cols[i] = append(c.backward.Cols[i], column...)
			}
		}
		if split == low {
			c.Seek(nothing)
		} else {
			c.Seek(Range{low, split.previous()})
		}
	}
	c.Batch = c.backward
	return c.Len() > 0
}

// lastSplit returns a key of the range after which it has about a block of rows.
func (c *Cursor) lastSplit() Key {
	split := c.bounds.Low
	for i := range c.scans {
		t := c.scans[i].tree
		if l := t.leafAt(t.locate(&c.bounds.High)); l != nil && !c.bounds.High.Less(&l.low) {
			low := l.low
			if c.triples {
				low[3] = 0
			}
			if split.Less(&low) {
				split = low
			}
		}
	}
	return split
}
