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
	fresh  []*page // after the stored ones, and only in memory
	next   uint64  // the first unused number
}

// page is the terms of consecutive numbers. A purged term is the zero Term.
type page struct {
	first   uint64
	count   int
	ref     blob.Ref
	data    []byte // the encoded terms, until they are stored
	decoded cache.Slot[[]triples.Term]
}

// find returns the page that holds a number, or nil.
func (c *class) find(n uint64) *page {
	pages := c.stored
	if len(c.fresh) > 0 && n >= c.fresh[0].first {
		pages = c.fresh
	}
	from, to := 0, len(pages)
	for from < to {
		if mid := int(uint(from+to) >> 1); pages[mid].first <= n {
			from = mid + 1
		} else {
			to = mid
		}
	}
	if from == 0 || n-pages[from-1].first >= uint64(pages[from-1].count) {
		return nil
	}
	return pages[from-1]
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

// Resolver turns ids into terms. It remembers a page of each tag, which makes
// ids that are close together cheap. It is for one goroutine.
type Resolver struct {
	dict   *Dict
	reader *blob.Reader
	first  [tags]uint64
	terms  [tags][]triples.Term
}

// Resolver returns a resolver of the dictionary's ids.
func (d *Dict) Resolver(r *blob.Reader) Resolver { return Resolver{dict: d, reader: r} }

// Term returns the term of an id. That is the zero Term for an unbound or local
// id, for the default graph, and on failure.
func (s *Resolver) Term(id ids.ID) triples.Term {
	if !id.InDictionary() {
		return id.InlineTerm()
	}
	tag, n := id.Tag(), id.Payload()
	if n-s.first[tag] >= uint64(len(s.terms[tag])) {
		s.terms[tag] = nil
		if p := s.dict.classes[tag].find(n); p != nil {
			s.first[tag], s.terms[tag] = p.first, p.load(s.reader)
		}
	}
	if terms := s.terms[tag]; terms != nil && !terms[n-s.first[tag]].IsZero() {
		return terms[n-s.first[tag]]
	}
	s.reader.Fail(wire.Corrupt(fmt.Sprintf("the dictionary has no term %d of tag %d", n, tag)))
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
		if resolver := d.Resolver(r); resolver.Term(row[1]) == t {
			return row[1]
		}
	}
	return 0
}

// hashColumn returns what the index keeps of an encoded term's hash.
func hashColumn(hash uint64) ids.ID { return ids.ID(hash >> (64 - hashBits)) }
