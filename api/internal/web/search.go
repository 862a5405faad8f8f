package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/linkeddata"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	hitsPerPage = 20
	// filterPrefix keeps a facet's parameter apart from the index of the same name.
	filterPrefix = "f."
)

// searchParameters is a search's query string, less what is blank or unknown.
type searchParameters url.Values

// indexes are the parameters of the advanced form, in its order.
var indexes = []formField{
	{Name: "title", Label: "Title"},
	{Name: "description", Label: "Description"},
	{Name: "subject", Label: "Subject"},
	{Name: "available_by", Label: "Available by"},
	{Name: "dewey", Label: "Dewey class", Hint: "Its start, such as 78"},
	{Name: "from", Label: "From", Hint: "1914 or 1914-08-04"},
	{Name: "until", Label: "Until", Hint: "1918 or 1918-11-11"},
}

type formField struct{ Name, Label, Hint, Value string }

func readSearch(rawQuery string) (searchParameters, error) {
	all, kept := url.Values{}, url.Values{}
	if err := httpx.AddParameters(all, rawQuery); err != nil {
		return nil, fmt.Errorf("%w: %w", registry.ErrUsage, err)
	}
	for name, values := range all {
		isIndex := slices.ContainsFunc(indexes, func(f formField) bool { return f.Name == name })
		if isIndex || strings.HasPrefix(name, filterPrefix) || slices.Contains([]string{"q", "sort", "page", "offset", "limit", "facet_limit", "more"}, name) {
			for _, v := range values {
				if v = strings.TrimSpace(v); v != "" && !slices.Contains(kept[name], v) {
					kept.Add(name, v)
				}
			}
		}
	}
	return searchParameters(kept), nil
}

func (p searchParameters) get(name string) string { return url.Values(p).Get(name) }

// changed returns the parameters of the first page with one of them replaced.
func (p searchParameters) changed(name string, values ...string) searchParameters {
	next := maps.Clone(p)
	for _, dropped := range []string{name, "page", "offset", "more"} {
		delete(next, dropped)
	}
	if len(values) > 0 && values[0] != "" {
		next[name] = values
	}
	return next
}

func (p searchParameters) query() (registry.SearchQuery, error) {
	q := registry.SearchQuery{
		Q: p.get("q"), Title: p.get("title"), Description: p.get("description"), Subject: p.get("subject"),
		AvailableBy: p.get("available_by"), Dewey: p.get("dewey"), From: p.get("from"), Until: p.get("until"),
		Sort: p.get("sort"), Filters: map[string][]string{},
	}
	for name, values := range p {
		if facet, ok := strings.CutPrefix(name, filterPrefix); ok {
			q.Filters[facet] = values
		}
	}
	var problem error
	whole := func(name string, otherwise int) int {
		n, err := strconv.ParseUint(cmp.Or(p.get(name), strconv.Itoa(otherwise)), 10, 30)
		if err != nil {
			problem = fmt.Errorf("%w: %s must be a whole number, not %.40q", registry.ErrUsage, name, p.get(name))
		}
		return int(n)
	}
	const mostHits = 1000
	// The index takes 0 to mean its default, and a negative number to mean none.
	q.Limit, q.FacetLimit = cmp.Or(min(whole("limit", hitsPerPage), mostHits), -1), cmp.Or(whole("facet_limit", 10), -1)
	q.Offset = whole("offset", 0) + max(whole("page", 1)-1, 0)*max(q.Limit, 0)
	return q, problem
}

func (s *Site) search(c *gin.Context) {
	offers := []httpx.Offer{{Name: "json", MediaTypes: []string{"application/json"}}, linkeddata.PageOffer()}
	wanted := httpx.Wanted(c, offers)
	if len(wanted) == 0 {
		httpx.NotAcceptable(c, "No format that you accept exists for a search.", offers)
		return
	}
	limits := s.registry.Config().Limits
	ctx, cancel := context.WithTimeout(c.Request.Context(), limits.QueryTime())
	defer cancel()
	parameters, err := readSearch(c.Request.URL.RawQuery)
	switch asPage := wanted[0].Name == linkeddata.PageOffer().Name; {
	case asPage && err != nil:
		s.Fail(c, err)
	case asPage:
		s.searchPage(ctx, c, parameters)
	default:
		if err == nil {
			err = s.searchJSON(ctx, c, parameters)
		}
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			httpx.TimedOut(c, limits)
		case errors.Is(err, registry.ErrUsage):
			httpx.Refuse(c, http.StatusBadRequest, reason(err))
		case err != nil:
			httpx.Fail(c, err)
		}
	}
}

// reason is a usage error's message without the sentinel's own words.
func reason(err error) string { return strings.TrimPrefix(err.Error(), registry.ErrUsage.Error()+": ") }

func (s *Site) searchJSON(ctx context.Context, c *gin.Context, parameters searchParameters) error {
	query, err := parameters.query()
	if err != nil {
		return err
	}
	result, err := s.registry.Search(ctx, query)
	if err != nil {
		return err
	}
	body, err := json.Marshal(result)
	if err == nil {
		httpx.Serve(c, "application/json", append(body, '\n'))
	}
	return err
}
