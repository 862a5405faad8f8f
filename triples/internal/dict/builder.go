package dict

import (
	"errors"
	"hash/maphash"
	"iter"
	"slices"
	"sync"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// maxFreshBytes is how much text a builder adds before it stores its pages.
const maxFreshBytes = 8 << 20

// Builder adds terms to a dictionary. It keeps none of the strings it is given.
type Builder struct {
	writer *index.Writer
	dict   Dict        // lacks the open pages, and the rows in unindexed
	open   [tags]*page // the page that each tag is filling
	fresh  int         // bytes added since pages were last stored

	storing sync.WaitGroup
	stored  [tags][]*page // what the first fresh pages become; storing guards it

	seed      maphash.Seed
	seen      [tags]table // the terms met lately, all those of unindexed among them
	room      int         // how many more seen takes
	maxSeen   int
	unindexed unindexed
	encoded   []byte // the term in hand
}

// NewBuilder returns a builder that remembers at most maxSeen terms in memory,
// at about 50 bytes each. d stays as it is.
func NewBuilder(w *index.Writer, d *Dict, maxSeen int) *Builder {
	return &Builder{writer: w, dict: *d, seed: maphash.MakeSeed(), room: maxSeen, maxSeen: maxSeen}
}

// Intern returns the id of a term that is not zero, adding the term if it is new.
func (b *Builder) Intern(t triples.Term) ids.ID { return b.find(t, true) }

// Lookup returns the id of a term, or zero if it has none.
func (b *Builder) Lookup(t triples.Term) ids.ID { return b.find(t, false) }

func (b *Builder) find(t triples.Term, add bool) ids.ID {
	tag := ids.TagOf(t)
	if tag == ids.Typed || tag == ids.None {
		if id, ok := ids.Inline(t); ok || tag == ids.None {
			return id
		}
	}
	b.encoded = wire.AppendTerm(b.encoded[:0], t)
	hash := xxh3.Hash(b.encoded)
	f := newFingerprint(maphash.Bytes(b.seed, b.encoded), hash)
	if n, ok := b.seen[tag].get(f); ok {
		return ids.New(tag, n)
	}
	id := b.dict.lookup(b.writer.Reader, t, hash)
	if id == 0 {
		if !add {
			return 0
		}
		id = b.add(tag, hash)
	}
	b.seen[tag].put(f, id.Payload())
	if b.room--; b.room <= 0 {
		b.settle()
		b.seen, b.room = [tags]table{}, b.maxSeen
	}
	return id
}

// Replay adds a term that Added yielded. Such a builder is for nothing else.
func (b *Builder) Replay(t triples.Term) {
	b.encoded = wire.AppendTerm(b.encoded[:0], t)
	b.add(ids.TagOf(t), xxh3.Hash(b.encoded))
}

// add gives the term in hand the next number of its tag.
func (b *Builder) add(tag ids.Tag, hash uint64) ids.ID {
	c := &b.dict.classes[tag]
	if c.next > maxNumber {
		b.writer.Fail(errors.New("the dictionary has no numbers left"))
	}
	id := ids.New(tag, c.next)
	p := b.openPage(tag)
	p.data = append(p.data, b.encoded...)
	p.count++
	c.next++
	if p.isFull() {
		b.closePage(tag)
	}
	b.unindexed.add(hashRow{hashColumn(hash), id})
	if b.fresh += len(b.encoded); b.fresh > maxFreshBytes && b.writer.MaxOverlay != index.NeverFlush {
		b.storeFullPages()
		b.fresh = 0
	}
	return id
}

func (p *page) isFull() bool { return p.count >= pageTerms || len(p.data) >= pageBytes }

// openPage returns the page to add to. If the last page has room it goes on
// with a copy, since older dictionaries share that page.
func (b *Builder) openPage(tag ids.Tag) *page {
	if b.open[tag] != nil {
		return b.open[tag]
	}
	c := &b.dict.classes[tag]
	p := &page{first: c.next}
	if n := len(c.fresh); n > 0 && c.fresh[n-1].isFull() {
		p.data = make([]byte, 0, min(len(c.fresh[n-1].data), pageBytes)*9/8)
	} else if n > 0 {
		last := c.fresh[n-1]
		p.first, p.count, p.data = last.first, last.count, slices.Clip(last.data)
	}
	b.open[tag] = p
	return p
}

func (b *Builder) closePage(tag ids.Tag) {
	c, p := &b.dict.classes[tag], b.open[tag]
	if p == nil {
		return
	}
	n := len(c.fresh)
	if n > 0 && c.fresh[n-1].first == p.first {
		n-- // p began as its copy
		c.fresh[n].decoded.Drop(b.writer.Cache())
	}
	c.fresh, b.open[tag] = append(c.fresh[:n:n], p), nil
}

func (b *Builder) closePages() {
	for tag := range tags {
		b.closePage(tag)
	}
}

// settle makes b.dict whole.
func (b *Builder) settle() {
	b.Wait()
	b.closePages()
	editor := b.writer.Edit(b.dict.hashes)
	b.unindexed.moveTo(editor)
	b.dict.hashes = editor.Tree()
}

// storeFullPages compresses and writes them in the background. They count as
// fresh until the next Wait.
func (b *Builder) storeFullPages() {
	b.Wait()
	var full [tags][]*page
	for tag := range tags {
		full[tag] = b.dict.classes[tag].fresh
		if n := len(full[tag]); n > 0 && !full[tag][n-1].isFull() {
			full[tag] = full[tag][:n-1]
		}
	}
	b.storing.Go(func() {
		for tag, pages := range full {
			for _, p := range pages {
				b.stored[tag] = append(b.stored[tag], p.write(b.writer.Writer))
			}
		}
		b.writer.Flush()
	})
}

// Wait returns once the builder is writing nothing. Call it before giving a builder up.
func (b *Builder) Wait() {
	b.storing.Wait()
	for tag, pages := range b.stored {
		if len(pages) == 0 {
			continue
		}
		c := &b.dict.classes[tag]
		c.stored, c.firsts = slices.Clip(c.stored), slices.Clip(c.firsts)
		for i, p := range pages {
			c.fresh[i].decoded.Drop(b.writer.Cache())
			c.store(p)
		}
		c.fresh, b.stored[tag] = slices.Clone(c.fresh[len(pages):]), nil
	}
}

// Dict returns the dictionary with the terms so far. The builder can go on.
func (b *Builder) Dict() Dict {
	b.settle()
	return b.dict
}

// Added yields the terms that d has gained since an older dictionary.
func (d *Dict) Added(r *blob.Reader, older *Dict) iter.Seq[triples.Term] {
	return func(yield func(triples.Term) bool) {
		for tag := range tags {
			for n, c := older.classes[tag].next, &d.classes[tag]; n < c.next; {
				p := c.find(n)
				terms, _ := p.decode(r)
				if terms == nil {
					return
				}
				for _, t := range terms[n-p.first:] {
					if !yield(t) {
						return
					}
				}
				n = p.first + uint64(p.count)
			}
		}
	}
}
