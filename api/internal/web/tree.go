package web

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	partsPerPage = 50
	maxAncestors = 40
	// The tree shows so many siblings of the record, and of its nearest few ancestors.
	siblingsShown      = 7
	levelsWithSiblings = 4
)

// positionOf returns a resource's place among its siblings, from 1, or 0 if it has none.
func positionOf(r *view.Resource) int {
	n, _ := strconv.Atoi(r.Text(vocab.SchemaPosition))
	return max(n, 0)
}

func (p *presenter) parentOf(t triples.Term) triples.Term {
	parents := triples.Objects(p.source, t, vocab.DCTermsIsPartOf)
	if len(parents) == 0 {
		parents = triples.Subjects(p.source, vocab.DCTermsHasPart, t)
	}
	slices.SortFunc(parents, triples.Compare)
	for _, parent := range parents {
		if parent.IsIRI() && parent != t && p.links.owner(parent) == parent && p.describes(parent) {
			return parent
		}
	}
	return none
}

// ancestors returns what a resource is within, the outermost first.
func (p *presenter) ancestors(t triples.Term) []triples.Term {
	var chain []triples.Term
	for parent := p.parentOf(t); !parent.IsZero() && parent != t && !slices.Contains(chain, parent) && len(chain) < maxAncestors; parent = p.parentOf(parent) {
		chain = append(chain, parent)
	}
	slices.Reverse(chain)
	return chain
}

// roughPartCount is exact unless some parts are stated only from above and others only from below.
func (p *presenter) roughPartCount(t triples.Term) int {
	return max(p.source.Count(none, vocab.DCTermsIsPartOf, t), p.source.Count(t, vocab.DCTermsHasPart, none))
}

// parts returns a run of a resource's parts, in the source's order. The query
// engine sorts them by id, so that only those returned are ever read as text.
func (p *presenter) parts(ctx context.Context, t triples.Term, offset, limit int) ([]triples.Term, error) {
	if p.roughPartCount(t) <= partsPerPage {
		all := p.view(t).Parts()
		var parts []triples.Term
		for _, part := range all[min(offset, len(all)):min(offset+limit, len(all))] {
			parts = append(parts, part.Term)
		}
		return parts, nil
	}
	query, err := sparql.ParseQuery(fmt.Sprintf(`SELECT ?part {
		{ SELECT DISTINCT ?part { { ?part dcterms:isPartOf %[1]s } UNION { %[1]s dcterms:hasPart ?part } } }
		OPTIONAL { ?part schema:position ?n }
	} ORDER BY (!BOUND(?n)) ?n ?part OFFSET %d LIMIT %d`, t, offset, limit), sparql.ParseOptions{})
	if err != nil {
		return nil, err
	}
	result, err := query.Run(ctx, p.source.Snapshot, sparql.Options{})
	if err != nil {
		return nil, err
	}
	defer result.Close()
	var parts []triples.Term
	for result.Next() {
		parts = append(parts, result.Row()[0])
	}
	return parts, result.Err()
}

// contents is one page of a resource's parts.
type contents struct {
	Total, First, Last int
	Parts              []card
	Pager              *pager
}

func (p *presenter) contents(ctx context.Context, t triples.Term, page int) (*contents, error) {
	total := p.roughPartCount(t)
	if total == 0 {
		return nil, nil
	}
	page = min(page, 2*total/partsPerPage+1)
	offset := (page - 1) * partsPerPage
	parts, err := p.parts(ctx, t, offset, partsPerPage+1)
	if err == nil && len(parts) == 0 && page > 1 {
		return p.contents(ctx, t, min(page-1, pageCount(total, partsPerPage)))
	}
	c := &contents{Total: max(total, offset+len(parts)), First: offset + 1}
	for _, part := range parts[:min(len(parts), partsPerPage)] {
		c.Parts = append(c.Parts, p.card(part))
	}
	c.Last = offset + len(c.Parts)
	c.Pager = newPager(page, pageCount(c.Total, partsPerPage), func(n int) string { return p.contentsAt(t, n) })
	return c, err
}

func (p *presenter) contentsAt(t triples.Term, page int) string {
	if page == 1 {
		return p.links.page(t) + "#contents"
	}
	return p.links.page(t, "page", strconv.Itoa(page)) + "#contents"
}

// branch is a line of the tree around a record.
type branch struct {
	Title   value
	Current bool
	// Gap marks a line that stands for siblings left out.
	Gap      bool
	HasParts bool
	Branches []branch
}

// tree returns the way from the outermost ancestor down to a resource, with some siblings.
func (p *presenter) tree(ctx context.Context, ancestors []triples.Term, t triples.Term) ([]branch, error) {
	below := p.branch(t)
	below.Current = true
	for i, parent := range slices.Backward(ancestors) {
		above := p.branch(parent)
		above.Branches = []branch{below}
		if len(ancestors)-i <= levelsWithSiblings {
			var err error
			if above.Branches, err = p.amongSiblings(ctx, parent, below); err != nil {
				return nil, err
			}
		}
		below = above
	}
	return []branch{below}, nil
}

func (p *presenter) branch(t triples.Term) branch {
	title := p.card(t).Title
	title.Text = clip(title.Text, 90)
	return branch{Title: title, HasParts: p.roughPartCount(t) > 0}
}

func (p *presenter) amongSiblings(ctx context.Context, parent triples.Term, child branch) ([]branch, error) {
	total, position := p.roughPartCount(parent), positionOf(p.view(child.Title.term))
	offset := max(0, min(position-1-siblingsShown/2, total-siblingsShown))
	siblings, err := p.parts(ctx, parent, offset, siblingsShown)
	gap := func(n int, where string, index int) branch {
		return branch{Gap: true, Title: value{Text: number(n) + " " + where, Href: p.contentsAt(parent, index/partsPerPage+1)}}
	}
	if !slices.Contains(siblings, child.Title.term) { // it has no position, or the positions have gaps
		return []branch{child, gap(max(total-1, 1), "more", 0)}, err
	}
	var branches []branch
	if offset > 0 {
		branches = append(branches, gap(offset, "earlier", offset-1))
	}
	for _, sibling := range siblings {
		if sibling == child.Title.term {
			branches = append(branches, child)
		} else {
			branches = append(branches, p.branch(sibling))
		}
	}
	if end := offset + len(siblings); end < total {
		branches = append(branches, gap(total-end, "later", end))
	}
	return branches, err
}
