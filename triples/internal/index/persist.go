package index

import (
	"fmt"
	"iter"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// FlushTree writes a tree's overlay into blocks, and returns a tree with the
// same keys that is wholly in the back end.
func (w *Writer) FlushTree(t Tree) Tree {
	if t.edits == 0 {
		return t
	}
	var flushed Tree
	for rest := t.groups; len(rest) > 0; {
		if rest[0].ref != 0 {
			flushed.groups, rest = append(flushed.groups, rest[0]), rest[1:]
			continue
		}
		var leaves []*leaf
		for len(rest) > 0 && (rest[0].ref == 0 || len(leaves) < min(w.BlockRows, maxGroupLeaves)/2) {
			leaves, rest = append(leaves, rest[0].leaves...), rest[1:]
		}
		for _, g := range w.appendGroups(nil, w.flushLeaves(leaves)) {
			g.ref = w.Write(g.encode())
			flushed.groups = append(flushed.groups, g)
		}
	}
	if w.Flush(); w.Err() != nil {
		return t
	}
	return flushed
}

// flushLeaves rewrites each stretch of changed leaves, with a neighbour if it is small.
func (w *Writer) flushLeaves(rest []*leaf) (leaves []*leaf) {
	var rows []Key
	var data []byte
	for len(rest) > 0 {
		if rest[0].overlay() == 0 {
			leaves, rest = append(leaves, rest[0]), rest[1:]
			continue
		}
		n, total := 0, 0
		for n < len(rest) && (rest[n].overlay() > 0 || total < w.BlockRows/4) {
			n, total = n+1, total+rest[n].rows()
		}
		hot := 0 // how many of rows, from the first, reach to the end of a cached leaf
		for from, to := range evenly(total, w.BlockRows) {
			size := to - from
			for ; len(rows) < size; rest = rest[1:] {
				if rows = rest[0].appendRows(rows, w.Reader); w.Stopped() {
					return nil
				}
				if rest[0].uncache(w.Cache()) {
					hot = len(rows)
				}
			}
			data = appendBlock(data[:0], rows[:size])
			leaves = append(leaves, w.storeLeaf(rows[:size], data, hot > 0))
			rows, hot = rows[:copy(rows, rows[size:])], hot-size
		}
	}
	return leaves
}

// storeLeaf writes the block of some rows. If they were hot it caches them, so
// that a fold does not leave queries to read the disk again.
func (w *Writer) storeLeaf(rows []Key, encoded []byte, hot bool) *leaf {
	s := &stored{ref: w.Write(encoded)}
	for i := range rows {
		s.addRow(&rows[i])
	}
	if hot {
		b := s.newBlock()
		b.resize(len(rows))
		for i := range rows {
			b.set(i, &rows[i])
		}
		s.decoded.Put(w.Cache(), b, b.bytes())
	}
	return newLeaf(s, nil, nil)
}

// Preload reads blocks into the cache while it has room.
func (t Tree) Preload(r *blob.Reader) {
	for p := (place{}); t.leafAt(p) != nil && r.Cache().HasRoom() && !r.Stopped(); p = t.next(p) {
		t.leafAt(p).load(r, keep)
	}
}

// Rebuild returns a tree of full new blocks, with the keys of t that are wanted.
func (w *Writer) Rebuild(t Tree, wanted func(Key) bool) Tree {
	editor := w.Edit(Tree{})
	for k := range t.All(w.Reader) {
		if wanted(k) {
			editor.Add(Edit{Key: k})
		}
	}
	return w.FlushTree(editor.Tree())
}

// encode writes each leaf's reference and counts, and then their first and last keys as a block.
func (g *group) encode() []byte {
	buf := wire.AppendInt(nil, len(g.leaves))
	bounds := make([]Key, 0, 2*len(g.leaves))
	for _, l := range g.leaves {
		buf = wire.AppendUint(buf, uint64(l.base.ref))
		for _, n := range l.base.distinct {
			buf = wire.AppendInt(buf, n)
		}
		bounds = append(bounds, l.base.first, l.base.last)
	}
	return wire.AppendString(buf, string(appendBlock(nil, bounds)))
}

// loadGroup returns nil on failure.
func loadGroup(r *blob.Reader, ref blob.Ref) *group {
	data, ok := r.Read(ref)
	if !ok {
		return nil
	}
	d := wire.NewDecoder(data)
	blocks := make([]*stored, d.Len())
	for i := range blocks {
		blocks[i] = &stored{ref: blob.Ref(d.Uint())}
		for depth := range blocks[i].distinct {
			if blocks[i].distinct[depth] = d.Int(MaxBlockRows); blocks[i].distinct[depth] == 0 {
				d.Fail()
			}
		}
	}
	var bounds Batch
	if _, ok := bounds.decode([]byte(d.Text())); !ok || len(blocks) == 0 || bounds.Len() != 2*len(blocks) {
		d.Fail()
	}
	if err := d.Finish("an index directory"); err != nil {
		r.Fail(err)
		return nil
	}
	g := &group{ref: ref, low: bounds.Row(0), leaves: make([]*leaf, len(blocks))}
	for i, s := range blocks {
		s.first, s.last = bounds.Row(2*i), bounds.Row(2*i+1)
		g.leaves[i] = newLeaf(s, nil, nil)
	}
	return g
}

// Append encodes a flushed tree for Load.
func (t Tree) Append(buf []byte) []byte {
	buf = wire.AppendInt(buf, len(t.groups))
	for _, g := range t.groups {
		buf = wire.AppendUint(buf, uint64(g.ref))
	}
	return buf
}

// Refs yields the blobs of a flushed tree.
func (t Tree) Refs() iter.Seq[blob.Ref] {
	return func(yield func(blob.Ref) bool) {
		for _, g := range t.groups {
			if !yield(g.ref) {
				return
			}
			for _, l := range g.leaves {
				if !yield(l.base.ref) {
					return
				}
			}
		}
	}
}

// Check reads the whole tree, gives each key to visit, and fails the reader
// unless the keys ascend and agree with the directory.
func (t Tree) Check(r *blob.Reader, visit func(Key)) {
	var previous Key
	for p := (place{}); t.leafAt(p) != nil && !r.Stopped(); p = t.next(p) {
		l := t.leafAt(p)
		b := l.load(r, pass)
		if b == nil {
			return
		}
		sound := previous.Less(&l.low) && b.compare(0, &l.low) >= 0 &&
			(l.overlay() > 0 || b.summarise(0, b.Len()) == l.base.summary)
		for i := range b.Len() {
			k := b.Row(i)
			sound = sound && previous.Less(&k) && max(k[0], k[1], k[2], k[3]) <= ids.DateTime.Last()
			if !sound {
				r.Fail(wire.Corrupt(fmt.Sprintf("block %d of directory page %d is out of order or unlike its entry", p.leaf, p.group)))
				return
			}
			visit(k)
			previous = k
		}
	}
}
