package index

import (
	"iter"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
)

// Diff yields, in order, the edits that turn one tree into another. It skips
// the parts that they share, and does not fill the cache.
func Diff(r *blob.Reader, from, to Tree) iter.Seq[Edit] {
	return func(yield func(Edit) bool) {
		a, b := &walk{tree: from}, &walk{tree: to}
		for {
			if len(a.rows) == 0 && len(b.rows) == 0 {
				skipShared(a, b)
			}
			x, y := a.head(), b.head()
			aFirst := x != nil && (y == nil || !y.Less(x))
			bFirst := y != nil && (x == nil || !x.Less(y))
			more := true
			switch {
			case aFirst && len(a.rows) == 0:
				more = a.load(r)
			case bFirst && len(b.rows) == 0:
				more = b.load(r)
			case aFirst && bFirst:
				for len(a.rows) > 0 && len(b.rows) > 0 && a.rows[0] == b.rows[0] {
					a.rows, b.rows = a.rows[1:], b.rows[1:]
				}
			case aFirst:
				more, a.rows = yield(Edit{*x, true}), a.rows[1:]
			case bFirst:
				more, b.rows = yield(Edit{*y, false}), b.rows[1:]
			default:
				more = false
			}
			if !more {
				return
			}
		}
	}
}

// All yields every key in order, without filling the cache.
func (t Tree) All(r *blob.Reader) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for w := (walk{tree: t}); t.leafAt(w.at) != nil && w.load(r); {
			for _, k := range w.rows {
				if !yield(k) {
					return
				}
			}
		}
	}
}

// walk reads a tree a leaf at a time.
type walk struct {
	tree   Tree
	at     place // of the next leaf
	rows   []Key // what is left of the last leaf
	buffer []Key
}

// head returns the next row or a bound below it, and nil at the end.
func (w *walk) head() *Key {
	if len(w.rows) > 0 {
		return &w.rows[0]
	}
	if l := w.tree.leafAt(w.at); l != nil {
		return &l.low
	}
	return nil
}

func (w *walk) load(r *blob.Reader) bool {
	if l := w.tree.leafAt(w.at); l.base == nil {
		w.rows = l.added
	} else {
		if cap(w.buffer) < l.rows() {
			w.buffer = make([]Key, 0, l.rows())
		}
		w.rows = l.appendRows(w.buffer, r)
	}
	w.at = w.tree.next(w.at)
	return !r.Stopped()
}

func skipShared(a, b *walk) {
	for a.at.group < len(a.tree.groups) && b.at.group < len(b.tree.groups) {
		switch {
		case a.at.leaf == b.at.leaf && a.tree.groups[a.at.group] == b.tree.groups[b.at.group]:
			a.at, b.at = place{group: a.at.group + 1}, place{group: b.at.group + 1}
		case a.tree.leafAt(a.at) == b.tree.leafAt(b.at):
			a.at, b.at = a.tree.next(a.at), b.tree.next(b.at)
		default:
			return
		}
	}
}
