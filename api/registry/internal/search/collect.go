package search

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	bleve "github.com/blevesearch/bleve_index_api"

	"github.com/lodestone-rdf/lodestone/triples"
)

// candidate is a match with what it is sorted by.
type candidate struct {
	match
	weight int
	title  []byte
	dates  period // from the first day to the last; backwards if it has none
	iri    string // read only when needed
}

var orders = map[string]func(a, b *candidate) int{
	"relevance": func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(b.weight, a.weight))
	},
	"title":  func(_, _ *candidate) int { return 0 },
	"oldest": func(a, b *candidate) int { return cmp.Compare(a.dates.first, b.dates.first) },
	"newest": func(a, b *candidate) int { return cmp.Compare(b.dates.last, a.dates.last) },
}

// collector counts matches and keeps the best.
type collector struct {
	*matcher
	request *request
	keep    int

	total   int
	best    []*candidate
	worst   *candidate // of the best, once there are enough
	facets  map[string]*int
	decades map[int]int

	// Of the match in hand:
	now       candidate
	periods   []period
	facetKeys []byte // each ends in the separator
	written   uint64
	scratch   []int
}

func collect(m *matcher, r *request, keep int) *collector {
	c := &collector{matcher: m, request: r, keep: keep, facets: map[string]*int{}, decades: map[int]int{}}
	id, visit := make([]byte, 8), c.readKey
	for i, found := range r.match(m) {
		if i%1024 == 0 && !m.ok(m.ctx.Err()) {
			break
		}
		c.now = candidate{match: found, title: c.now.title[:0], dates: period{farthest, -farthest}}
		c.periods, c.facetKeys = c.periods[:0], c.facetKeys[:0]
		p := m.parts[found.doc.part()]
		m.ok(p.keys.VisitDocValues(found.doc.internal(id), visit))
		if (r.dates == always || slices.ContainsFunc(c.periods, r.dates.overlaps)) && c.isCurrent(p) {
			c.count()
			c.rank()
		}
	}
	c.trim()
	return c
}

func (c *collector) readKey(_ string, key []byte) {
	switch value := key[1:]; key[0] {
	case facetKey:
		c.facetKeys = append(append(c.facetKeys, key...), bleve.DocValueTermSeparator)
	case titleKey:
		c.now.title = append(c.now.title, value...)
	case weightKey:
		c.now.weight = decimal(value)
	case writtenKey:
		c.written = uint64(decimal(value))
	case periodKey:
		p := decodePeriod(value)
		c.periods = append(c.periods, p)
		c.now.dates = period{min(c.now.dates.first, p.closed().first), max(c.now.dates.last, p.closed().last)}
	}
}

// isCurrent reports whether the store still says what the document in hand does.
// What may have become private must not even be counted.
func (c *collector) isCurrent(p *part) bool {
	b := p.backlog
	if b.isEmpty() || c.written == b.catalog.Seq() {
		return true
	}
	iri := func() triples.Term { return triples.IRI(c.iri(&c.now)) }
	if !p.feed.doubts(b, iri, c.written) {
		return true
	}
	if p.checks++; p.checks > maxChecks {
		return false
	}
	stored, err := storedFingerprint(p.reader, iri().Value())
	return c.ok(err) && stored == p.feed.entry(b.reading, iri()).fingerprint()
}

func (c *collector) iri(of *candidate) string {
	if of.iri == "" {
		var err error
		of.iri, err = c.parts[of.doc.part()].reader.ExternalID(of.doc.internal(nil))
		c.ok(err)
	}
	return of.iri
}

func (c *collector) count() {
	c.total++
	for keys := c.facetKeys; len(keys) > 0 && c.request.FacetLimit > 0; {
		end := bytes.IndexByte(keys, bleve.DocValueTermSeparator)
		count := c.facets[string(keys[:end])]
		if count == nil {
			count = new(int)
			c.facets[string(keys[:end])] = count
		}
		*count++
		keys = keys[end+1:]
	}
	if !c.request.Decades {
		return
	}
	decades := c.scratch[:0]
	for _, p := range c.periods {
		for decade := decadeOf(p.closed().first); decade <= decadeOf(p.closed().last); decade += 10 {
			decades = append(decades, decade)
		}
	}
	slices.Sort(decades)
	for _, decade := range slices.Compact(decades) {
		c.decades[decade]++
	}
	c.scratch = decades
}

// compare is a total order that does not depend on how the index was built, so pages never overlap.
func (c *collector) compare(a, b *candidate) int {
	if order := cmp.Or(c.request.order(a, b), bytes.Compare(a.title, b.title)); order != 0 {
		return order
	}
	return strings.Compare(c.iri(a), c.iri(b))
}

func (c *collector) rank() {
	c.now.score *= float64(c.now.weight) / 10
	if c.keep == 0 || c.worst != nil && c.compare(&c.now, c.worst) > 0 {
		return
	}
	kept := c.now
	kept.title = bytes.Clone(kept.title)
	if c.best = append(c.best, &kept); len(c.best)/2 > c.keep {
		c.trim()
		c.worst = c.best[c.keep-1]
	}
}

func (c *collector) trim() {
	slices.SortFunc(c.best, c.compare)
	c.best = c.best[:min(len(c.best), c.keep)]
}

func (c *collector) decadeCounts() (counts []Decade) {
	for _, start := range slices.Sorted(maps.Keys(c.decades)) {
		counts = append(counts, Decade{start, c.decades[start]})
	}
	return counts
}
