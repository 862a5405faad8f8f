// Package dict maps terms to ids and back.
//
// Each tag numbers its terms from zero in the order they arrive, and never
// uses a number twice. Terms of consecutive numbers share a compressed page,
// which is decoded whole and cached. The way back is an index of (hash, id)
// rows; a match is confirmed against the term itself.
//
// A Dict is immutable, and a Builder makes the next one. As in package index,
// failures go to the blob.Reader.
package dict

import (
	"fmt"
	"slices"
	"sort"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/cache"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

const (
	tags = ids.Triple + 1 // the dictionary's tags are below this

	// A page is closed at either limit. Larger pages compress better, and make
	// a cache miss dearer.
	pageTerms = 256
	pageBytes = 16 << 10

	hashBits  = 48
	termBytes = 40 // the size of a triples.Term
)

// Dict is a dictionary. The zero Dict is empty.
type Dict struct {
	classes [tags]class
	hashes  index.Tree
}

// class is the terms of one tag.
type class struct {
	stored []*page
	firsts []uint64 // of the stored pages, to search without touching them
	fresh  []*page  // after the stored ones, and only in memory
	next   uint64   // the first unused number
}

// page is the terms of consecutive numbers. A purged term is the zero Term.
type page struct {
	first   uint64
	count   int
	ref     blob.Ref
	data    []byte // the encoded terms, until they are stored
	decoded cache.Slot[[]triples.Term]
}

// store appends a stored page. The caller must own the spare room of the slices.
func (c *class) store(p *page) { c.stored, c.firsts = append(c.stored, p), append(c.firsts, p.first) }

// find returns the page that holds a number, or nil.
func (c *class) find(n uint64) *page {
	var p *page
	if len(c.fresh) > 0 && n >= c.fresh[0].first {
		p = c.fresh[sort.Search(len(c.fresh), func(i int) bool { return c.fresh[i].first > n })-1]
	} else if i, _ := slices.BinarySearch(c.firsts, n+1); i > 0 {
		p = c.stored[i-1]
	}
	if p == nil || n-p.first >= uint64(p.count) {
		return nil
	}
	return p
}

// decode returns the page's terms and their size, or nil on failure.
func (p *page) decode(r *blob.Reader) (terms []triples.Term, size int) {
	d := wire.NewDecoder(p.data)
	if p.data == nil {
		packed, ok := r.Read(p.ref)
		if !ok {
			return nil, 0
		}
		d = wire.Unpack(packed)
	}
	size = d.Remaining() + len(p.data) + p.count*termBytes
	terms = make([]triples.Term, p.count)
	for i := range terms {
		terms[i] = d.Term()
	}
	if err := d.Finish("a dictionary page"); err != nil {
		r.Fail(err)
		return nil, 0
	}
	return terms, size
}

// load is decode through the cache.
func (p *page) load(r *blob.Reader) []triples.Term {
	if cached := p.decoded.Get(); cached != nil {
		return *cached
	}
	terms, size := p.decode(r)
	if terms != nil {
		p.decoded.Put(r.Cache(), &terms, size)
	}
	return terms
}

// Resolver turns ids into terms, for one goroutine. It remembers two pages of
// each tag, so a run of close ids stays cheap when revised values interrupt it.
type Resolver struct {
	dict   *Dict
	reader *blob.Reader
	recent [tags][2]span
}

// span is a decoded page.
type span struct {
	first uint64
	terms []triples.Term
}

func (s *span) has(n uint64) bool { return n-s.first < uint64(len(s.terms)) }

// Resolver returns a resolver of the dictionary's ids.
func (d *Dict) Resolver(r *blob.Reader) Resolver { return Resolver{dict: d, reader: r} }

// Term returns the term of an id. That is the zero Term for an unbound or local
// id, for the default graph, and on failure.
func (s *Resolver) Term(id ids.ID) triples.Term {
	if !id.InDictionary() {
		return id.InlineTerm()
	}
	tag, n := id.Tag(), id.Payload()
	last, other := &s.recent[tag][0], &s.recent[tag][1]
	if !last.has(n) {
		if *last, *other = *other, *last; !last.has(n) {
			*last = s.dict.load(s.reader, id)
		}
	}
	return last.term(s.reader, id)
}

// Term is Resolver.Term for a single id.
func (d *Dict) Term(r *blob.Reader, id ids.ID) triples.Term {
	if !id.InDictionary() {
		return id.InlineTerm()
	}
	s := d.load(r, id)
	return s.term(r, id)
}

// load returns the page of an id, or an empty span.
func (d *Dict) load(r *blob.Reader, id ids.ID) span {
	if p := d.classes[id.Tag()].find(id.Payload()); p != nil {
		return span{p.first, p.load(r)}
	}
	return span{}
}

func (s *span) term(r *blob.Reader, id ids.ID) triples.Term {
	n, tag := id.Payload(), id.Tag()
	if s.has(n) && !s.terms[n-s.first].IsZero() {
		return s.terms[n-s.first]
	}
	r.Fail(wire.Corrupt(fmt.Sprintf("the dictionary has no term %d of tag %d", n, tag)))
	return triples.Term{}
}

// Lookup returns the id of a term, or zero if it has none.
func (d *Dict) Lookup(r *blob.Reader, t triples.Term) ids.ID {
	if id, ok := ids.Inline(t); ok || t.IsZero() {
		return id
	}
	var buf [128]byte
	return d.lookup(r, t, xxh3.Hash(wire.AppendTerm(buf[:0], t)))
}

func (d *Dict) lookup(r *blob.Reader, t triples.Term, hash uint64) ids.ID {
	for row := range d.hashes.Keys(r, index.Prefix(hashColumn(hash))) {
		if d.Term(r, row[1]) == t {
			return row[1]
		}
	}
	return 0
}

// hashColumn returns what the index keeps of an encoded term's hash.
func hashColumn(hash uint64) ids.ID { return ids.ID(hash >> (64 - hashBits)) }
