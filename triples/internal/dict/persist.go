package dict

import (
	"fmt"
	"iter"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// Flush returns the same dictionary, wholly in the back end.
func (d *Dict) Flush(w *index.Writer) Dict {
	flushed := *d
	flushed.storePages(w.Writer)
	flushed.hashes = w.FlushTree(d.hashes)
	return flushed
}

func (d *Dict) storePages(w *blob.Writer) {
	for tag := range d.classes {
		c := &d.classes[tag]
		c.stored, c.firsts = slices.Clip(c.stored), slices.Clip(c.firsts)
		for _, p := range c.fresh {
			p.decoded.Drop(w.Cache())
			c.store(p.write(w))
		}
		c.fresh = nil
	}
	w.Flush()
}

// write returns the stored page of a fresh one.
func (p *page) write(w *blob.Writer) *page {
	return &page{first: p.first, count: p.count, ref: w.Write(wire.Pack(p.data))}
}

// Append encodes a flushed dictionary for Load.
func (d *Dict) Append(buf []byte) []byte {
	for _, c := range d.classes[ids.Blank:] {
		buf = wire.AppendInt(wire.AppendUint(buf, c.next), len(c.stored))
		var end uint64
		for _, p := range c.stored {
			buf = wire.AppendUint(wire.AppendInt(wire.AppendUint(buf, p.first-end), p.count), uint64(p.ref))
			end = p.first + uint64(p.count)
		}
	}
	return d.hashes.Append(buf)
}

// Load decodes a dictionary. It reads none of the terms. What it shares with
// an older version of itself, which may be empty, stays cached.
func Load(r *blob.Reader, in *wire.Decoder, older *Dict) Dict {
	var d Dict
	for tag := ids.Blank; tag < tags; tag++ {
		c := &d.classes[tag]
		c.next = in.Uint()
		var end uint64
		for range in.Len() {
			p := &page{first: end + in.Uint(), count: in.Int(pageTerms), ref: blob.Ref(in.Uint())}
			if same := older.classes[tag].find(p.first); same != nil && same.ref == p.ref {
				p = same
			}
			c.store(p)
			end = p.first + uint64(p.count)
		}
	}
	d.hashes = older.hashes.Reload(r, in)
	return d
}

// Refs yields the blobs of a flushed dictionary.
func (d *Dict) Refs() iter.Seq[blob.Ref] {
	return func(yield func(blob.Ref) bool) {
		for _, c := range d.classes {
			for _, p := range c.stored {
				if !yield(p.ref) {
					return
				}
			}
		}
		d.hashes.Refs()(yield)
	}
}

// Preload reads the hash index, the IRIs and the plain strings into the cache
// while it has room. Tagged strings are left out: they tend to be long prose.
func (d *Dict) Preload(r *blob.Reader) {
	d.hashes.Preload(r)
	for _, p := range slices.Concat(d.classes[ids.IRI].stored, d.classes[ids.String].stored) {
		if !r.Cache().HasRoom() || r.Stopped() {
			return
		}
		p.load(r)
	}
}

// IDSet is a set of the dictionary's ids. The zero IDSet is empty.
type IDSet struct{ bits [tags][]uint64 }

// Add puts an id in the set, if it is one of a dictionary.
func (s *IDSet) Add(id ids.ID) {
	if !id.InDictionary() {
		return
	}
	bits, n := &s.bits[id.Tag()], id.Payload()
	for uint64(len(*bits)) <= n/64 {
		*bits = append(*bits, 0)
	}
	(*bits)[n/64] |= 1 << (n % 64)
}

// Has reports whether the set holds an id.
func (s *IDSet) Has(id ids.ID) bool {
	if !id.InDictionary() {
		return false
	}
	bits, n := s.bits[id.Tag()], id.Payload()
	return n/64 < uint64(len(bits)) && bits[n/64]>>(n%64)&1 == 1
}

// Purge returns a flushed dictionary of only the used terms, under the same ids.
func (d *Dict) Purge(w *index.Writer, used *IDSet) Dict {
	var purged Dict
	for tag := range tags {
		c := &d.classes[tag]
		purged.classes[tag].next = c.next
		for _, p := range slices.Concat(c.stored, c.fresh) {
			if kept := p.purge(w.Writer, tag, used); kept != nil {
				purged.classes[tag].store(kept)
			}
		}
	}
	w.Flush()
	purged.hashes = w.Rebuild(d.hashes, func(row index.Key) bool { return used.Has(row[1]) })
	return purged
}

// purge returns a stored page of the used terms, or nil if there are none.
func (p *page) purge(w *blob.Writer, tag ids.Tag, used *IDSet) *page {
	kept := 0
	for i := range p.count {
		if used.Has(ids.New(tag, p.first+uint64(i))) {
			kept++
		}
	}
	switch {
	case kept == 0:
		return nil
	case kept == p.count && p.ref != 0:
		return p
	}
	var data []byte
	terms, _ := p.decode(w.Reader)
	for i, t := range terms {
		if !used.Has(ids.New(tag, p.first+uint64(i))) {
			t = triples.Term{}
		}
		data = wire.AppendTerm(data, t)
	}
	return &page{first: p.first, count: p.count, ref: w.Write(wire.Pack(data))}
}

// Check reads the whole dictionary and returns its ids. It fails the reader
// unless each term leads back to its id, and the index holds nothing else.
func (d *Dict) Check(r *blob.Reader) *IDSet {
	known, unmatched := new(IDSet), 0
	d.hashes.Check(r, func(index.Key) { unmatched++ })
	for tag := range tags {
		c := &d.classes[tag]
		for _, p := range slices.Concat(c.stored, c.fresh) {
			if r.Stopped() {
				return known
			}
			for i, t := range p.load(r) {
				if t.IsZero() {
					continue
				}
				id := ids.New(tag, p.first+uint64(i))
				if ids.TagOf(t) != tag || id.Payload() >= c.next || d.Lookup(r, t) != id {
					r.Fail(wire.Corrupt(fmt.Sprintf("term %d of tag %d does not lead back to its id", id.Payload(), tag)))
				}
				known.Add(id)
				unmatched--
			}
		}
	}
	if unmatched != 0 {
		r.Fail(wire.Corrupt("the dictionary and its index differ in size"))
	}
	return known
}
