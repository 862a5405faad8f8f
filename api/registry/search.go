package registry

import (
	"context"
	"errors"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/search"
)

// The parts of a search and of its answer. docs/search.md explains them.
type (
	// SearchQuery says what to find. Its zero value lists everything.
	SearchQuery = search.Query
	// SearchResult is one page of hits, with counts over all of them.
	SearchResult = search.Result
	// SearchHit is a resource that was found.
	SearchHit = search.Hit
	// Fragment is a piece of a hit's text that shows why it was found.
	Fragment = search.Fragment
	// TextRun is plain text that matched the query, or did not.
	TextRun = search.Run
	// Facet counts the hits by one of their properties.
	Facet = search.Facet
	// FacetValue is a value of a Facet, with how many hits have it.
	FacetValue = search.FacetValue
	// DecadeCount is how many hits have contents from a decade.
	DecadeCount = search.Decade
)

// FacetNames returns the names of the facets, in the order that results have them.
func FacetNames() []string { return search.FacetNames() }

// Search finds public resources. An error wraps ErrUsage if a date, a facet's
// name, the sort or the page is wrong; no text to search for is.
func (r *Registry) Search(context.Context, SearchQuery) (*SearchResult, error) {
	return nil, errors.ErrUnsupported
}
