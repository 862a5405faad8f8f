package web

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	facetValuesShown = 6
	facetValuesMost  = 200
)

type resultsPage struct {
	frame
	Q        string
	Advanced []formField
	// Open says that the advanced form holds the fault.
	Open bool
	// Kept are the parameters that a new search from the form keeps.
	Kept    []formField
	Problem string

	Total, First, Last int
	Indexing           bool
	Hits               []hit
	// Applied are the conditions in force, each leading to the search without it.
	Applied []link
	Facets  []facet
	Chart   *chart
	Sorts   []link
	Pager   *pager
	JSON    string
}

type hit struct {
	card
	Runs      []registry.TextRun
	Fragments []registry.Fragment
	Within    []value
	By        []string
}

type facet struct {
	Name, Label string
	Values      []facetValue
	More        *link
}

type facetValue struct {
	registry.FacetValue
	Href string
}

func (s *Site) searchAt(p searchParameters) string { return s.links.with("/search", url.Values(p)) }

func (s *Site) searchPage(ctx context.Context, c *gin.Context, parameters searchParameters) {
	page := newResultsPage(parameters)
	query, err := parameters.query()
	var result *registry.SearchResult
	if err == nil {
		query.Limit, query.FacetLimit, query.Decades = min(cmp.Or(max(query.Limit, 0), hitsPerPage), 100), facetValuesShown, true
		if parameters.get("more") != "" {
			query.FacetLimit = facetValuesMost
		}
		result, err = s.registry.Search(ctx, query)
	}
	if errors.Is(err, registry.ErrUsage) {
		page.Problem, page.Open = sentence(reason(err)), true
		s.render(c, http.StatusBadRequest, "search", page)
		return
	}
	if err == nil {
		page.Hits, err = s.hits(ctx, result.Hits)
	}
	if err != nil {
		s.Fail(c, err)
		return
	}
	page.Total, page.First, page.Last, page.Indexing = result.Total, query.Offset+1, query.Offset+len(result.Hits), result.Indexing
	page.Pager = newPager(query.Offset/query.Limit+1, pageCount(result.Total, query.Limit), func(n int) string {
		return s.searchAt(parameters.changed("page", strconv.Itoa(n)))
	})
	s.addRefinements(page, parameters, result)
	s.render(c, http.StatusOK, "search", page)
}

func newResultsPage(parameters searchParameters) *resultsPage {
	page := &resultsPage{frame: frame{Title: "Search", Section: "search", Unlisted: true}, Q: parameters.get("q")}
	if page.Q != "" {
		page.Title = "Search for " + clip(page.Q, 80)
	}
	for _, f := range indexes {
		f.Value = parameters.get(f.Name)
		page.Advanced = append(page.Advanced, f)
	}
	for _, facet := range registry.FacetNames() {
		for _, v := range parameters[filterPrefix+facet] {
			page.Kept = append(page.Kept, formField{Name: filterPrefix + facet, Value: v})
		}
	}
	return page
}

func (s *Site) addRefinements(page *resultsPage, parameters searchParameters, result *registry.SearchResult) {
	for _, f := range page.Advanced {
		if f.Value != "" {
			page.Applied = append(page.Applied, link{Text: f.Label + ": " + f.Value, Href: s.searchAt(parameters.changed(f.Name))})
		}
	}
	for _, f := range result.Facets {
		shown := s.facet(parameters, f)
		for _, v := range shown.Values {
			if v.Selected {
				page.Applied = append(page.Applied, link{Text: f.Label + ": " + v.Label, Href: v.Href})
			}
		}
		if len(shown.Values) > 0 && result.Total > 0 {
			page.Facets = append(page.Facets, shown)
		}
	}
	for _, order := range []string{"relevance", "title", "oldest", "newest"} {
		current := order == cmp.Or(parameters.get("sort"), "relevance")
		page.Sorts = append(page.Sorts, link{Text: capitalised(order), Href: s.searchAt(parameters.changed("sort", order)), Current: current})
	}
	page.Chart = newChart(result.Decades, func(from, until string) string {
		return s.searchAt(parameters.changed("from", from).changed("until", until))
	})
	asJSON := maps.Clone(parameters)
	asJSON["format"] = []string{"json"}
	page.JSON = s.searchAt(asJSON)
}

// facet gives each value a link that adds it to the search, or takes it away.
func (s *Site) facet(parameters searchParameters, f registry.Facet) facet {
	shown, name := facet{Name: f.Name, Label: f.Label}, filterPrefix+f.Name
	expanded := parameters.get("more") == f.Name
	var selected []string
	for _, v := range f.Values {
		if v.Selected {
			selected = append(selected, v.Value)
		}
	}
	for i, v := range f.Values {
		if i >= facetValuesShown && !expanded && !v.Selected {
			f.More = true
			continue
		}
		values := slices.DeleteFunc(slices.Clone(selected), func(other string) bool { return other == v.Value })
		if !v.Selected {
			values = append(values, v.Value)
		}
		shown.Values = append(shown.Values, facetValue{v, s.searchAt(parameters.changed(name, values...))})
	}
	if expanded {
		shown.More = &link{Text: "Fewer", Href: s.searchAt(parameters.changed("more")) + "#facet-" + f.Name}
	} else if f.More {
		shown.More = &link{Text: "More", Href: s.searchAt(parameters.changed("more", f.Name)) + "#facet-" + f.Name}
	}
	return shown
}

// hits adds the brief display to what the index found. Like the index, it is of public data.
func (s *Site) hits(ctx context.Context, found []registry.SearchHit) ([]hit, error) {
	snapshot, err := s.registry.Snapshot(ctx, store.Public)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	p := newPresenter(s.links, snapshot.Snapshot, false)
	hits := make([]hit, len(found))
	for i, f := range found {
		hits[i] = p.hit(f)
	}
	return hits, snapshot.Err()
}

func (p *presenter) hit(found registry.SearchHit) hit {
	iri := triples.IRI(found.IRI)
	r := p.view(iri)
	h := hit{card: p.card(iri), Runs: found.TitleRuns, Fragments: distinctFragments(found.Fragments)}
	if h.Title.Href = p.links.page(iri); found.Title == found.IRI {
		h.Runs = []registry.TextRun{{Text: h.Title.Text}}
	}
	h.Facts = append(h.Facts, briefCounts(r)...)
	ancestors := p.ancestors(iri)
	for i, ancestor := range ancestors {
		if i == 0 || i == len(ancestors)-1 {
			h.Within = append(h.Within, p.branch(ancestor).Title)
		}
	}
	agents := named(r.Creators())
	const most = 3
	for _, agent := range agents[:min(len(agents), most)] {
		h.By = append(h.By, excerpt(agent.Label(), 80))
	}
	if len(agents) > most {
		h.By = append(h.By, "and "+count(len(agents)-most, "other"))
	}
	for _, holder := range r.Linked(vocab.RSLPHasLocation, vocab.RSLPOwner) {
		if name := excerpt(holder.Title().Value(), 80); name != "" && !slices.Contains(h.By, name) && len(h.By) <= most {
			h.By = append(h.By, name)
		}
	}
	return h
}

// distinctFragments keeps the first few that differ: an abstract often repeats a description.
func distinctFragments(all []registry.Fragment) []registry.Fragment {
	const most = 2
	var kept []registry.Fragment
	for _, f := range all {
		if len(kept) < most && !slices.ContainsFunc(kept, func(k registry.Fragment) bool { return slices.Equal(k.Runs, f.Runs) }) {
			kept = append(kept, f)
		}
	}
	return kept
}

// Byline joins the names of a hit's creators and holders.
func (h hit) Byline() string { return strings.Join(h.By, "; ") }
