package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	bleve "github.com/blevesearch/bleve_index_api"
)

// maxExpansions is the most terms that the prefixes of one query may stand for.
const maxExpansions = 50_000

// docID is a document's number in its part, under the number of that part.
type docID uint64

const partShift = 56

func (d docID) part() int { return int(d >> partShift) }

func (d docID) internal(buf []byte) bleve.IndexInternalID {
	return bleve.NewIndexInternalID(buf, uint64(d)&(1<<partShift-1))
}

type match struct {
	doc   docID
	score float64
}

// matches are in order of document, each once.
type matches []match

// merge keeps the documents for which keep holds, and adds their scores.
func merge(a, b matches, keep func(inA, inB bool) bool) matches {
	var merged matches
	for len(a)+len(b) > 0 {
		inA := len(b) == 0 || len(a) > 0 && a[0].doc <= b[0].doc
		inB := len(a) == 0 || len(b) > 0 && b[0].doc <= a[0].doc
		var m match
		if inA {
			m, a = a[0], a[1:]
		}
		if inB {
			m, b = match{b[0].doc, m.score + b[0].score}, b[1:]
		}
		if keep(inA, inB) {
			merged = append(merged, m)
		}
	}
	return merged
}

func both(inA, inB bool) bool      { return inA && inB }
func either(inA, inB bool) bool    { return inA || inB }
func first(inA, _ bool) bool       { return inA }
func onlyFirst(inA, inB bool) bool { return inA && !inB }

// ordered sorts matches, and keeps the best score of each document.
func (m matches) ordered() matches {
	slices.SortFunc(m, func(a, b match) int { return cmp.Or(cmp.Compare(a.doc, b.doc), cmp.Compare(b.score, a.score)) })
	return slices.CompactFunc(m, func(a, b match) bool { return a.doc == b.doc })
}

// matcher finds and scores documents in all lanes at once, so that their scores
// compare. After a failure it finds nothing more: check err.
type matcher struct {
	ctx        context.Context
	parts      []*part
	expansions int
	err        error
}

func (m *matcher) ok(err error) bool {
	m.err = cmp.Or(m.err, err)
	return m.err == nil
}

func (m *matcher) everything() (all matches) {
	for i, p := range m.parts {
		for id, err := range documentsOf(p.reader) {
			if !m.ok(err) {
				return nil
			}
			all = append(all, match{doc: docID(i)<<partShift | docID(id.Value())})
		}
	}
	return all
}

func (m *matcher) clause(c *clause, in zones) matches {
	switch {
	case !m.ok(m.ctx.Err()):
		return nil
	case c.operator == phrase && len(c.terms) == 1:
		return m.weighted(m.word(c, in))
	case c.operator == phrase:
		return m.weighted(m.phrase(c, in))
	case c.operator == not:
		return merge(m.everything(), m.clause(c.operands[0], in), onlyFirst)
	}
	found := m.clause(c.operands[0], in)
	for _, operand := range c.operands[1:] {
		switch {
		case c.operator == or:
			found = merge(found, m.clause(operand, in), either)
		case len(found) == 0:
		case operand.operator == not:
			found = merge(found, m.clause(operand.operands[0], in), onlyFirst)
		default:
			found = merge(found, m.clause(operand, in), both)
		}
	}
	return found
}

// weighted makes a rare phrase count for more, as BM25 does.
func (m *matcher) weighted(found matches) matches {
	total := 0.0
	for _, p := range m.parts {
		count, err := p.reader.DocCount()
		m.ok(err)
		total += float64(count)
	}
	rarity := math.Log(1 + (total+1)/(float64(len(found))+0.5))
	for i := range found {
		found[i].score *= rarity
	}
	return found
}

// strength scores a phrase in one document. Its best zone decides; being frequent
// in a short document adds less than 1. The norm is 1/√length.
func strength(in zones, count int, norm float64) float64 {
	frequency := float64(count) / (float64(count) + 0.5 + 0.02/(norm*norm))
	switch {
	case in&(inTitle|inName) != 0:
		return 6 + frequency
	case in&inSubject != 0:
		return 2.5 + frequency
	case in&inDescription != 0:
		return 1.5 + frequency
	default:
		return 0.5 + frequency
	}
}

func (m *matcher) word(c *clause, in zones) (found matches) {
	m.postings(lookup{field: textField, term: c.terms[0], prefix: c.prefix}, func(doc docID, p *bleve.TermFieldDoc) {
		if where := zones(p.Freq) & in; where != 0 {
			found = append(found, match{doc, strength(where, int(p.Freq>>zoneBits), p.Norm)})
		}
	})
	return found.ordered()
}

func (m *matcher) phrase(c *clause, in zones) (found matches) {
	type place struct {
		doc   docID
		start uint64
	}
	type context struct {
		zones zones
		norm  float64
	}
	// The longest words are the rarest, as a rule, and leave the fewest places to keep.
	order := make([]int, len(c.terms))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(c.terms[b]), len(c.terms[a])) })
	var places map[place]context
	for _, i := range order {
		kept := map[place]context{}
		l := lookup{field: textField, term: c.terms[i], prefix: c.prefix && i == len(c.terms)-1, positions: true}
		m.postings(l, func(doc docID, p *bleve.TermFieldDoc) {
			for _, v := range p.Vectors {
				at, where := place{doc, v.Pos - uint64(i)}, zones(v.Start)&in
				if _, fits := places[at]; where != 0 && (fits || places == nil) {
					kept[at] = context{where, p.Norm}
				}
			}
		})
		if places = kept; len(places) == 0 {
			return nil
		}
	}
	for at, c := range places {
		found = append(found, match{at.doc, strength(c.zones, 1, c.norm)})
	}
	return found.ordered()
}

// having gives a score to the documents that have a term.
func (m *matcher) having(l lookup, score float64) (found matches) {
	m.postings(l, func(doc docID, _ *bleve.TermFieldDoc) { found = append(found, match{doc, score}) })
	return found.ordered()
}

type lookup struct {
	field, term       string
	prefix, positions bool
}

// postings visits the documents that have a term, or any term with a prefix.
func (m *matcher) postings(l lookup, visit func(docID, *bleve.TermFieldDoc)) {
	var posting bleve.TermFieldDoc
	scored := l.field == textField
	for i, p := range m.parts {
		for _, term := range m.terms(p.reader, l) {
			r, err := p.reader.TermFieldReader(m.ctx, []byte(term), l.field, scored, scored, l.positions)
			if !m.ok(cmp.Or(err, m.ctx.Err())) {
				return
			}
			for {
				next, err := r.Next(posting.Reset())
				if !m.ok(err) || next == nil {
					break
				}
				visit(docID(i)<<partShift|docID(next.ID.Value()), next)
			}
			m.ok(r.Close())
		}
	}
}

func (m *matcher) terms(reader bleve.IndexReader, l lookup) (terms []string) {
	if !l.prefix {
		return []string{l.term}
	}
	dictionary, err := reader.FieldDictPrefix(l.field, []byte(l.term))
	if !m.ok(err) {
		return nil
	}
	defer dictionary.Close()
	for {
		next, err := dictionary.Next()
		if !m.ok(err) || next == nil {
			return terms
		}
		if m.expansions++; m.expansions > maxExpansions {
			m.ok(QueryError(fmt.Sprintf("the prefixes stand for more than %d words: make them longer", maxExpansions)))
			return nil
		}
		terms = append(terms, next.Term)
	}
}
