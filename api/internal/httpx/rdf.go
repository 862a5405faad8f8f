package httpx

import (
	"bytes"
	"net/http"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// GraphOffers returns the RDF syntaxes, for routes that offer nothing else.
// There the generic media types can only mean one of them.
func GraphOffers() []Offer {
	generic := map[string][]string{
		"ntriples": {"text/plain"},
		"rdfxml":   {"application/xml", "text/xml"},
		"jsonld":   {"application/json"},
	}
	var offers []Offer
	for _, f := range syntax.Formats() {
		offers = append(offers, Offer{Name: f.Name, MediaTypes: append(f.MediaTypes, generic[f.Name]...)})
	}
	return offers
}

// ServeGraph sends a small graph in the syntax that the request asks for.
func ServeGraph(c *gin.Context, graph *triples.Graph) {
	offers := GraphOffers()
	wanted := Wanted(c, offers)
	if len(wanted) == 0 {
		NotAcceptable(c, "No format that you accept exists for this description.", offers)
		return
	}
	var body bytes.Buffer
	format, _ := syntax.Lookup(wanted[0].Name)
	w := syntax.NewWriter(&body, format, syntax.WriteOptions{})
	for t := range graph.All() {
		_ = w.Write(t.In(triples.Term{})) // Close repeats the error
	}
	if err := w.Close(); err != nil {
		Fail(c, err)
		return
	}
	Serve(c, format.MediaType(), body.Bytes())
}

var proxyHeaders = []string{"Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-Ip"}

// Root returns the address at which a client reached the routes, with no final
// slash. That is the base, unless the client came directly by another name, as
// to a copy of a store on a laptop.
func Root(r *http.Request, base string) string {
	_, rest, _ := strings.Cut(base, "://")
	host, _, _ := strings.Cut(rest, "/")
	// A base with a path is surely behind a proxy, though not every proxy says so.
	proxied := PathPrefix(base) != "" || slices.ContainsFunc(proxyHeaders, func(name string) bool { return r.Header.Get(name) != "" })
	root := "http://" + r.Host
	if r.TLS != nil {
		root = "https://" + r.Host
	}
	if proxied || r.Host == "" || strings.EqualFold(r.Host, host) || syntax.ValidIRI(root) != nil {
		return base
	}
	return root
}
