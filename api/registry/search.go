package registry

import (
	"context"
	"errors"
	"fmt"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/search"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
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

// Search finds public resources. It first waits, for some seconds at most, until
// earlier writes other than bulk RDF are indexed. Its error wraps ErrUsage if a
// date, a facet's name, the sort or the offset is wrong, or a text is too long.
func (r *Registry) Search(ctx context.Context, query SearchQuery) (*SearchResult, error) {
	result, err := r.index.Search(ctx, query)
	return result, searchError(err)
}

func searchError(err error) error {
	if wrong, ok := errors.AsType[search.QueryError](err); ok {
		return usageError(wrong)
	}
	return err
}

// KeepIndexing is for servers: it keeps the search index current in the background
// until Close. Without it the index is not opened until something is searched for,
// and a SPARQL query that searches waits until all is indexed.
func (r *Registry) KeepIndexing() {
	r.indexing.Store(true)
	r.index.Follow()
}

// storeIDKey names the setting that tells a store from any other.
const storeIDKey = "id"

func (r *Registry) prepareIndex(ctx context.Context, options Options) error {
	snapshot, err := r.store.Snapshot(ctx, store.Public)
	if err != nil {
		return err
	}
	defer snapshot.Close()
	o := search.Options{Store: r.store, StoreID: identityOf(snapshot), Names: r.names, Settled: r.clock.Settled}
	if r.indexFolder, err = claimIndexFolder(options, snapshot.Meta(storeIDKey)); err != nil {
		return err
	}
	o.Folder = r.indexFolder.path
	r.index = search.New(o)
	return nil
}

// manyRecords is more than a search can be expected to wait for.
const manyRecords = 1000

// awaitIndex ends an import. The records have landed, so a failure is only a warning.
func (im *importer) awaitIndex(ctx context.Context) {
	written := im.Added + im.Changed + im.Deleted
	// The servers of a database keep indexes of their own, so a command's would serve nobody.
	wanted := im.options.Index && (!im.shared || im.indexing.Load())
	if wanted && written+im.Unchanged > 0 || im.indexing.Load() && written >= manyRecords {
		if err := im.index.AwaitRecords(ctx); err != nil {
			im.problem(Warning, Problem{File: "search", Message: fmt.Sprintf("the records are stored, but not yet indexed: %v", err)})
		}
	}
}

// searchFunctions answer lode:search. An update must not act on some of its
// hits, so it fails while the index is behind.
func (r *Registry) searchFunctions(forUpdate bool) map[string]sparql.SearchFunc {
	find := func(ctx context.Context, words triples.Term) (hits []sparql.Hit, err error) {
		if !words.IsLiteral() {
			return nil, usageError("lode:search takes the words to search for, in quotes")
		}
		if !r.indexing.Load() {
			if err := r.index.AwaitAll(ctx); err != nil {
				return nil, err
			}
		}
		behind, err := r.index.Find(ctx, words.Value(), func(iri string, score float64) {
			hits = append(hits, sparql.Hit{Resource: triples.IRI(iri), Score: score})
		})
		if err == nil && behind && forUpdate {
			err = errors.New("the search index is still catching up; try the update again later")
		}
		return hits, searchError(err)
	}
	return map[string]sparql.SearchFunc{vocab.Lode.Term("search").Value(): find}
}
