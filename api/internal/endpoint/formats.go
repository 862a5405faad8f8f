package endpoint

import (
	"net/url"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

// menu is the formats of one kind of answer.
type menu struct {
	offers []httpx.Offer
	// nicknames maps what clients put in format= to the offers' names.
	nicknames map[string]string
}

func rowMenu() menu {
	m := menu{nicknames: map[string]string{"srj": "json", "srx": "xml"}}
	// Coming after csv, the spreadsheet is never chosen by its media type.
	spreadsheet, _ := results.Lookup("spreadsheet")
	for _, f := range append(results.Formats(), spreadsheet) {
		m.offers = append(m.offers, httpx.Offer{Name: f.Name, MediaTypes: f.MediaTypes})
	}
	return m
}

func graphMenu() menu {
	return menu{offers: httpx.GraphOffers(), nicknames: map[string]string{
		"ttl": "turtle", "n3": "turtle", "nt": "ntriples", "n-triples": "ntriples", "nq": "nquads", "n-quads": "nquads",
		"xml": "rdfxml", "rdf": "rdfxml", "rdf+xml": "rdfxml", "json": "jsonld", "json-ld": "jsonld",
	}}
}

// choose goes by format= or output=, and else by Accept. SPARQLWrapper sends
// both parameters whatever the query's form, so together they are only a hint.
func (m menu) choose(parameters url.Values, accept []string) (httpx.Offer, bool) {
	formats, outputs := parameters["format"], parameters["output"]
	named := false
	for _, name := range slices.Concat(formats, outputs) {
		if offer, ok := m.byName(name); ok {
			return offer, true
		}
		named = named || name != "" && name != "auto"
	}
	if named && (len(formats) == 0 || len(outputs) == 0) {
		return httpx.Offer{}, false
	}
	return m.byAccept(strings.Join(accept, ","))
}

func (m menu) byName(name string) (httpx.Offer, bool) {
	// An unescaped + in a query string arrives as a space.
	name = strings.ReplaceAll(strings.ToLower(name), " ", "+")
	if strings.Contains(name, "/") {
		return m.byAccept(name)
	}
	for _, offer := range m.offers {
		if offer.Name == name || offer.Name == m.nicknames[name] {
			return offer, true
		}
	}
	return httpx.Offer{}, false
}

func (m menu) byAccept(accept string) (httpx.Offer, bool) {
	for _, offer := range m.offers {
		if accept == offer.MediaType() { // as most programs ask
			return offer, true
		}
	}
	if acceptable := httpx.Acceptable(accept, m.offers); len(acceptable) > 0 {
		return acceptable[0], true
	}
	return httpx.Offer{}, false
}
