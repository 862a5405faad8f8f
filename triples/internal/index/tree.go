package index

import (
	"iter"
	"sync/atomic"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
)

// Tree is an immutable sorted set of keys. The zero Tree is empty.
type Tree struct {
	groups []*group
	edits  int // since the last Flush
}

// group is a page of the directory. It is never empty.
type group struct {
	low    Key
	leaves []*leaf
	ref    blob.Ref // zero if changed since the last Flush
	sum    atomic.Pointer[summary]
}

// IsEmpty reports whether the tree has no keys.
func (t Tree) IsEmpty() bool { return len(t.groups) == 0 }

// place is where a leaf is in a tree.
type place struct{ group, leaf int }

// leafAt returns nil past the last leaf.
func (t Tree) leafAt(p place) *leaf {
	if p.group >= len(t.groups) {
		return nil
	}
	return t.groups[p.group].leaves[p.leaf]
}

func (t Tree) next(p place) place {
	if p.leaf+1 < len(t.groups[p.group].leaves) {
		return place{p.group, p.leaf + 1}
	}
	return place{p.group + 1, 0}
}

// locate returns the leaf that a key belongs in: the last that starts at or
// before it, else the first.
func (t Tree) locate(k *Key) place {
	if t.IsEmpty() {
		return place{}
	}
	g := findGroup(t.groups, k)
	return place{g, findLeaf(t.groups[g].leaves, k)}
}

func findGroup(groups []*group, k *Key) int {
	from, to := 1, len(groups)
	for from < to {
		if mid := int(uint(from+to) >> 1); k.Less(&groups[mid].low) {
			to = mid
		} else {
			from = mid + 1
		}
	}
	return from - 1
}

func findLeaf(leaves []*leaf, k *Key) int {
	from, to := 1, len(leaves)
	for from < to {
		if mid := int(uint(from+to) >> 1); k.Less(&leaves[mid].low) {
			to = mid
		} else {
			from = mid + 1
		}
	}
	return from - 1
}

// Keys yields the keys of a range in order. Unlike a Cursor it builds no merged
// blocks, which suits a writer that is about to change them again.
func (t Tree) Keys(r *blob.Reader, in Range) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for p := t.locate(&in.Low); ; p = t.next(p) {
			if l := t.leafAt(p); l == nil || in.High.Less(&l.low) || !l.yieldRange(r, &in, yield) {
				return
			}
		}
	}
}

// yieldRange reports whether to go on to the next leaf.
func (l *leaf) yieldRange(r *blob.Reader, in *Range, yield func(Key) bool) bool {
	base := &noRows
	if l.base != nil {
		if base = l.base.load(r, keep); base == nil {
			return false
		}
	}
	added := l.added[countBelow(l.added, &in.Low):]
	for i := base.search(0, base.Len(), &in.Low, atOrAfter); i < base.Len() || len(added) > 0; {
		var k Key
		if i == base.Len() || len(added) > 0 && base.compare(i, &added[0]) > 0 {
			k, added = added[0], added[1:]
		} else {
			k, i = base.Row(i), i+1
		}
		if in.High.Less(&k) || !contains(l.removed, &k) && !yield(k) {
			return false
		}
	}
	return true
}

// Distinct returns how many different prefixes of depth columns the keys of a
// range have; with depth 4, how many keys. Of the blocks that have no overlay
// it reads only the two at the ends.
func (t Tree) Distinct(r *blob.Reader, in Range, depth int) int {
	if t.IsEmpty() || in.High.Less(&in.Low) {
		return 0
	}
	first, last := t.locate(&in.Low), t.locate(&in.High)
	total := t.leafAt(first).summariseRange(r, &in, depth)
	if first == last {
		return total.distinct[depth-1]
	}
	for p := t.next(first); p != last; {
		var s *summary
		if p.leaf == 0 && p.group < last.group {
			s = t.groups[p.group].summary(r)
			p.group++
		} else {
			s = t.leafAt(p).summary(r)
			p = t.next(p)
		}
		if s == nil {
			return 0
		}
		total.add(s)
	}
	end := t.leafAt(last).summariseRange(r, &in, depth)
	total.add(&end)
	return total.distinct[depth-1]
}

// summariseRange returns a summary whose counts are right only at one depth.
func (l *leaf) summariseRange(r *blob.Reader, in *Range, depth int) summary {
	b := l.load(r, keep)
	if b == nil {
		return summary{}
	}
	from := b.search(0, b.Len(), &in.Low, atOrAfter)
	to := b.search(from, b.Len(), &in.High, after)
	if n := to - from; n > 0 && (depth == 4 || depth == 3 && !b.repeats) {
		return summary{b.Row(from), b.Row(to - 1), [4]int{n, n, n, n}}
	}
	return b.summarise(from, to)
}

// summary returns nil on failure.
func (g *group) summary(r *blob.Reader) *summary {
	if s := g.sum.Load(); s != nil {
		return s
	}
	total := new(summary)
	for _, l := range g.leaves {
		s := l.summary(r)
		if s == nil {
			return nil
		}
		total.add(s)
	}
	g.sum.Store(total)
	return total
}
