package search

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const (
	defaultLimit      = 20
	defaultFacetLimit = 10
	maxLimit          = 1000
	maxFilters        = 64

	// exactIdentifier outweighs any score that words can reach.
	exactIdentifier = 1e6
	exactTitle      = 1
)

// request is a Query that has been checked and parsed.
type request struct {
	Query
	texts []zoned
	dates period
	order func(a, b *candidate) int
}

// zoned is a clause to be found in some zones.
type zoned struct {
	*clause
	zones zones
}

func newRequest(q Query) (r *request, err error) {
	r = &request{Query: q, order: orders[cmp.Or(q.Sort, "relevance")]}
	if r.order == nil {
		return nil, QueryError(fmt.Sprintf("cannot sort by %q; use relevance, title, oldest or newest", q.Sort))
	}
	if q.Offset < 0 {
		return nil, QueryError("the offset is negative")
	}
	r.Limit = min(max(cmp.Or(q.Limit, defaultLimit), 0), maxLimit)
	r.FacetLimit = min(max(cmp.Or(q.FacetLimit, defaultFacetLimit), 0), maxLimit)
	if r.dates, err = askedPeriod(q.From, q.Until); err != nil {
		return nil, err
	}
	if r.Filters, err = cleanFilters(q.Filters); err != nil {
		return nil, err
	}
	for _, t := range []text{{anywhere, q.Q}, {inTitle, q.Title}, {inDescription, q.Description}, {inSubject, q.Subject}, {inAvailableBy, q.AvailableBy}} {
		c, err := parse(t.value)
		if err != nil {
			return nil, err
		}
		if c != nil {
			r.texts = append(r.texts, zoned{c, t.zones})
		}
	}
	return r, nil
}

func cleanFilters(filters map[string][]string) (map[string][]string, error) {
	clean := map[string][]string{}
	for name, values := range filters {
		if !slices.Contains(FacetNames(), name) {
			return nil, QueryError(fmt.Sprintf("there is no facet %q; use one of: %s", name, strings.Join(FacetNames(), ", ")))
		}
		if len(values) > maxFilters {
			return nil, QueryError(fmt.Sprintf("a facet takes at most %d values", maxFilters))
		}
		for _, value := range values {
			if name == languageFacet {
				value, _ = languageOf(value)
			}
			if value = facetValue(value); value != "" {
				clean[name] = append(clean[name], value)
			}
		}
	}
	return clean, nil
}

// match returns the documents that meet all of the request but its dates.
func (r *request) match(m *matcher) matches {
	var found matches
	narrowed := false
	narrow := func(next matches) {
		if narrowed {
			next = merge(found, next, both)
		}
		found, narrowed = next, true
	}
	for _, t := range r.texts {
		if next := m.clause(t.clause, t.zones); t.zones == anywhere {
			narrow(r.withExact(m, next))
		} else {
			narrow(next)
		}
	}
	if class := deweyNotation(r.Dewey); class != "" {
		narrow(m.having(lookup{field: keyField, term: string(deweyKey) + class, prefix: true}, 0))
	}
	for name, values := range r.Filters {
		for _, value := range values {
			narrow(m.having(lookup{field: keyField, term: facetPrefix(name, value), prefix: true}, 0))
		}
	}
	if !narrowed {
		return m.everything()
	}
	if title := sortKey(cmp.Or(r.Q, r.Title)); title != "" {
		found = merge(found, m.having(lookup{field: keyField, term: string(titleKey) + title}, exactTitle), first)
	}
	return found
}

// withExact puts first what Q identifies, or is the IRI of.
func (r *request) withExact(m *matcher, found matches) matches {
	found = merge(found, m.having(lookup{field: identifierField, term: identifierKey(r.Q)}, exactIdentifier), first)
	return merge(found, m.having(lookup{field: iriField, term: strings.Trim(r.Q, "<> ")}, exactIdentifier), either)
}
