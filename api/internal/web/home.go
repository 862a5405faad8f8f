package web

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"sync/atomic"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// overview is what the home page says of the public holdings.
type overview struct {
	Records, Triples int
	Indexing         bool
	// Types count the records by type, and Ways are the other facets worth starting from.
	Types    []facetValue
	Ways     []facet
	Chart    *chart
	Featured []card

	seq uint64
}

// overviewCache spares all but the first visitor after a write the counting.
type overviewCache = atomic.Pointer[overview]

type homePage struct {
	frame
	*overview
	Institution string
}

func (s *Site) home(c *gin.Context) {
	config := s.registry.Config()
	ctx, cancel := context.WithTimeout(c.Request.Context(), config.Limits.QueryTime())
	defer cancel()
	o, err := s.currentOverview(ctx)
	if err != nil {
		s.Fail(c, err)
		return
	}
	s.render(c, http.StatusOK, "home", &homePage{frame: frame{Section: "home"}, overview: o, Institution: config.Institution})
}

func (s *Site) currentOverview(ctx context.Context) (*overview, error) {
	snapshot, err := s.registry.Snapshot(ctx, store.Public)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	if o := s.overview.Load(); o != nil && o.seq == snapshot.Seq() && !o.Indexing {
		return o, nil
	}
	result, err := s.registry.Search(ctx, registry.SearchQuery{Limit: -1, FacetLimit: 12, Decades: true})
	if err != nil {
		return nil, err
	}
	o := &overview{seq: snapshot.Seq(), Records: result.Total, Triples: snapshot.Count(none, none, none), Indexing: result.Indexing}
	o.Chart = newChart(result.Decades, func(from, until string) string {
		return s.searchAt(searchParameters{}.changed("from", from).changed("until", until))
	})
	for _, f := range result.Facets {
		switch {
		case f.Name == "type":
			slices.SortStableFunc(f.Values, func(a, b registry.FacetValue) int { return cmp.Compare(typeRank(a.Value), typeRank(b.Value)) })
			for _, v := range f.Values {
				v.Label = typeLabel(v)
				o.Types = append(o.Types, facetValue{v, s.links.at("/search", filterPrefix+f.Name, v.Value)})
			}
		case len(f.Values) > 0 && slices.Contains([]string{"subject", "creator", "institution"}, f.Name):
			o.Ways = append(o.Ways, s.facet(searchParameters{}, f))
		}
	}
	if o.Featured, err = s.featured(ctx, newPresenter(s.links, snapshot.Snapshot, false)); cmp.Or(err, snapshot.Err()) != nil {
		return nil, cmp.Or(err, snapshot.Err())
	}
	s.overview.Store(o)
	return o, nil
}

var typePlurals = map[string]string{
	"part": "Parts of collections", "person": "People", "activity": "Activities", "other": "Other resources", "organization": "Organisations",
}

// typeRank puts first what most people come for.
func typeRank(name string) int {
	return -slices.Index([]string{"organization", "person", "dataset", "part", "collection"}, name)
}

func typeLabel(v registry.FacetValue) string {
	if v.Count == 1 {
		return v.Label
	}
	return cmp.Or(typePlurals[v.Value], v.Label+"s")
}

// featured picks, from the first collections and datasets, described ones with many parts.
func (s *Site) featured(ctx context.Context, p *presenter) ([]card, error) {
	const candidates, shown = 200, 6
	var cards []card
	parts := map[triples.Term]int{}
	for _, kind := range []string{"collection", "dataset"} {
		result, err := s.registry.Search(ctx, registry.SearchQuery{Filters: map[string][]string{"type": {kind}}, Limit: candidates, FacetLimit: -1})
		if err != nil {
			return nil, err
		}
		for _, found := range result.Hits {
			iri := triples.IRI(found.IRI)
			c := p.card(iri)
			if cards = append(cards, c); c.Blurb.Text != "" {
				parts[iri] = 1 + p.roughPartCount(iri)
			}
		}
	}
	slices.SortStableFunc(cards, func(a, b card) int { return cmp.Compare(parts[b.Title.term], parts[a.Title.term]) })
	return cards[:min(len(cards), shown)], nil
}
