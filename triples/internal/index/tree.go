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

// Keys yields the keys of a range in order.
func (t Tree) Keys(r *blob.Reader, in Range) iter.Seq[Key] {
	return func(yield func(Key) bool) {
		s := scan{tree: t}
		for s.seek(r, &in); s.fill(r); s.pos = s.end {
			for i := s.pos; i < s.end; i++ {
				if !yield(s.block.Row(i)) {
					return
				}
			}
		}
	}
}

// Distinct returns how many different prefixes of depth columns the keys of a
// range have; with depth 4, how many keys. Of the blocks that have no overlay
// it reads only the two at the ends.
func (t Tree) Distinct(r *blob.Reader, in Range, depth int) int {
	if t.IsEmpty() || in.High.Less(&in.Low) {
		return 0
	}
	first, last := t.locate(&in.Low), t.locate(&in.High)
	total := t.leafAt(first).summariseRange(r, &in)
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
	end := t.leafAt(last).summariseRange(r, &in)
	total.add(&end)
	return total.distinct[depth-1]
}

func (l *leaf) summariseRange(r *blob.Reader, in *Range) summary {
	b := l.load(r, keep)
	if b == nil {
		return summary{}
	}
	from := b.search(0, b.Len(), &in.Low, atOrAfter)
	return b.summarise(from, b.search(from, b.Len(), &in.High, after))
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
