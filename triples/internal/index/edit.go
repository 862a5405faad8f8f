package index

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
)

// maxGroupLeaves bounds what a write copies for each leaf that it touches.
const maxGroupLeaves = 64

// NeverFlush is the MaxOverlay of a Writer that must write nothing.
const NeverFlush = math.MaxInt - 1

// Writer makes new trees from old ones. It is safe for concurrent use.
type Writer struct {
	*blob.Writer
	// BlockRows is the most rows in a new block, from 2 to MaxBlockRows.
	BlockRows int
	// MaxOverlay is how many edits a tree takes before an Editor flushes it.
	MaxOverlay int
}

// Editor applies any number of edits to a tree in bounded memory.
type Editor struct {
	writer    *Writer
	tree      Tree
	pending   []Edit
	unflushed bool // whether the tree has blocks that the writer still holds
}

// Edit starts editing a tree, which itself stays as it is.
func (w *Writer) Edit(t Tree) *Editor { return &Editor{writer: w, tree: t} }

// Add takes the next edit. Keys must ascend, and each edit must be a change:
// it adds a key that is absent or removes one that is present.
func (e *Editor) Add(edit Edit) {
	if e.pending = append(e.pending, edit); len(e.pending) <= e.writer.MaxOverlay {
		return
	}
	if e.tree.edits == 0 && e.tree.endsBefore(&e.pending[0].Key) {
		e.appendPending()
	} else {
		e.Tree()
	}
}

// endsBefore reports whether all keys of a flushed tree are below k.
func (t Tree) endsBefore(k *Key) bool {
	if t.IsEmpty() {
		return true
	}
	leaves := t.groups[len(t.groups)-1].leaves
	return leaves[len(leaves)-1].base.last.Less(k)
}

// appendPending writes keys that follow all of a flushed tree's straight into
// blocks, with no overlay. Most of a bulk load goes this way.
func (e *Editor) appendPending() {
	w := e.writer
	var (
		leaves []*leaf
		rows   = make([]Key, 0, w.BlockRows)
		data   []byte
	)
	for from, to := range evenly(len(e.pending), w.BlockRows) {
		rows = rows[:0]
		for i := from; i < to; i++ {
			rows = append(rows, e.pending[i].Key)
		}
		data = appendBlock(data[:0], rows)
		leaves = append(leaves, w.storeLeaf(rows, data, false))
	}
	groups := w.appendGroups(nil, leaves)
	for _, g := range groups {
		g.ref = w.Write(g.encode())
	}
	if e.pending = e.pending[:0]; !w.Stopped() {
		e.tree.groups, e.unflushed = slices.Concat(e.tree.groups, groups), true
	}
}

// Tree returns the tree with the edits so far.
func (e *Editor) Tree() Tree {
	if e.unflushed {
		e.writer.Flush()
		e.unflushed = false
	}
	e.tree = e.writer.Apply(e.tree, e.pending)
	e.pending = e.pending[:0]
	return e.tree
}

// Apply returns a tree with edits that are as Editor.Add requires.
func (w *Writer) Apply(t Tree, edits []Edit) Tree {
	if len(edits) == 0 || w.Stopped() {
		return t
	}
	next := Tree{edits: t.edits + len(edits), groups: make([]*group, 0, len(t.groups)+1)}
	if t.IsEmpty() {
		next.groups = w.appendGroups(next.groups, w.appendEdited(nil, new(leaf), edits))
	}
	rest := t.groups
	for len(edits) > 0 && len(rest) > 0 {
		i, n := findGroup(rest, &edits[0].Key), len(edits)
		if i+1 < len(rest) {
			n = countBefore(edits, &rest[i+1].low)
		}
		next.groups = w.appendGroups(append(next.groups, rest[:i]...), w.editLeaves(rest[i].leaves, edits[:n]))
		rest, edits = rest[i+1:], edits[n:]
	}
	next.groups = append(next.groups, rest...)
	if next.edits > w.MaxOverlay {
		return w.FlushTree(next)
	}
	return next
}

func countBefore(edits []Edit, k *Key) int {
	return sort.Search(len(edits), func(i int) bool { return !edits[i].Key.Less(k) })
}

func (w *Writer) editLeaves(rest []*leaf, edits []Edit) []*leaf {
	leaves := make([]*leaf, 0, len(rest)+1)
	for len(edits) > 0 {
		i, n := findLeaf(rest, &edits[0].Key), len(edits)
		if i+1 < len(rest) {
			n = countBefore(edits, &rest[i+1].low)
		}
		leaves = w.appendEdited(append(leaves, rest[:i]...), rest[i], edits[:n])
		rest, edits = rest[i+1:], edits[n:]
	}
	return append(leaves, rest...)
}

// appendEdited appends what a leaf becomes: nothing, one leaf, or several once
// its overlay is large.
func (w *Writer) appendEdited(leaves []*leaf, old *leaf, edits []Edit) []*leaf {
	old.merged.Drop(w.Cache())
	l := newLeaf(old.base, editList(old.added, old.removed, edits, false), editList(old.removed, old.added, edits, true))
	// Each write copies a leaf's overlay, so small writes make small leaves. A
	// flush packs them into full blocks.
	size := w.BlockRows
	if len(edits) <= size/4 {
		size /= 4
	}
	switch {
	case l == nil:
		return leaves
	case l.overlay() <= size, l.base != nil && l.overlay() <= w.BlockRows/2:
		return append(leaves, l)
	}
	rows := l.added
	if l.base != nil {
		rows = l.appendRows(make([]Key, 0, l.rows()), w.Reader)
		l.uncache(w.Cache())
	}
	for from, to := range evenly(len(rows), size) {
		leaves = append(leaves, newLeaf(nil, rows[from:to:to], nil))
	}
	return leaves
}

// editList returns one of a leaf's two lists after some edits. An edit of the
// list's own sort joins it, unless it undoes an entry of the opposite list; an
// edit of the other sort undoes its entry, if there is one.
func editList(list, opposite []Key, edits []Edit, removals bool) []Key {
	joining := 0
	for i := range edits {
		if edits[i].Remove == removals {
			joining++
		}
	}
	if joining+len(list) == 0 {
		return nil
	}
	out := make([]Key, 0, len(list)+joining)
	for i := range edits {
		e := &edits[i]
		if n := countBelow(list, &e.Key); n > 0 {
			out, list = append(out, list[:n]...), list[n:]
		}
		switch {
		case len(list) > 0 && list[0] == e.Key:
			list = list[1:]
		case e.Remove == removals && !contains(opposite, &e.Key):
			out = append(out, e.Key)
		}
	}
	return append(out, list...)
}

func (w *Writer) appendGroups(groups []*group, leaves []*leaf) []*group {
	for from, to := range evenly(len(leaves), min(w.BlockRows, maxGroupLeaves)) {
		part := leaves[from:to]
		if len(part) < len(leaves) {
			part = slices.Clone(part) // or each group would keep the others' old leaves alive
		}
		groups = append(groups, &group{low: part[0].low, leaves: part})
	}
	return groups
}

// evenly yields the bounds of the fewest equal parts of n items with at most limit each.
func evenly(n, limit int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from, parts := 0, (n+limit-1)/limit; parts > 0; parts-- {
			to := from + (n-from)/parts
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}
