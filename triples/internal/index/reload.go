package index

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// Load decodes a tree and reads its directory, but none of its blocks.
func Load(r *blob.Reader, d *wire.Decoder) Tree { return Tree{}.Reload(r, d) }

// Reload is Load for a later version of t, as another process wrote it. What
// they share is not read again, and stays cached.
func (t Tree) Reload(r *blob.Reader, d *wire.Decoder) Tree {
	old := make(map[blob.Ref]*group, len(t.groups))
	for _, g := range t.groups {
		if g.ref != 0 {
			old[g.ref] = g
		}
	}
	next := Tree{groups: make([]*group, d.Len())}
	var unread []blob.Ref
	for i := range next.groups {
		ref := blob.Ref(d.Uint())
		if next.groups[i] = old[ref]; next.groups[i] == nil {
			unread = append(unread, ref)
		}
		delete(old, ref)
	}
	dropped := t.leavesByBlock(func(g *group) bool { return g.ref == 0 || old[g.ref] != nil })
	r.Expect(slices.Values(unread))
	for i, g := range next.groups {
		if g != nil {
			continue
		}
		if g, unread = loadGroup(r, unread[0]), unread[1:]; g == nil {
			return Tree{}
		}
		g.adopt(dropped)
		next.groups[i] = g
	}
	for _, l := range dropped {
		l.uncache(r.Cache())
	}
	return next
}

func (t Tree) leavesByBlock(wanted func(*group) bool) map[blob.Ref]*leaf {
	leaves := map[blob.Ref]*leaf{}
	for _, g := range t.groups {
		if !wanted(g) {
			continue
		}
		for _, l := range g.leaves {
			if l.base != nil {
				leaves[l.base.ref] = l
			}
		}
	}
	return leaves
}

// adopt moves the blocks that a newly read group names out of some old leaves.
func (g *group) adopt(old map[blob.Ref]*leaf) {
	for _, l := range g.leaves {
		if same := old[l.base.ref]; same != nil {
			l.base = same.base
			delete(old, l.base.ref)
		}
	}
}
