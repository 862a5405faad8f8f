package conformance

import (
	"net/http"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// describesService runs a service description test. The manifest gives them only names.
func describesService(t testing.TB, e entry) {
	_, server := serve(t)
	endpoint := server.URL + "/sparql"
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, endpoint, nil)
	if err != nil {
		t.Fatal(err)
	}
	graph := rdftest.GraphOf(exchange(t, server, request).quads(t))
	switch path.Base(e.name) {
	case "returns-rdf":
		if graph.Len() == 0 {
			t.Error("the description is empty")
		}
	case "has-endpoint-triple":
		if len(triples.Subjects(graph, vocab.SD.Term("endpoint"), triples.IRI(endpoint))) != 1 {
			t.Errorf("no service has the endpoint %s", endpoint)
		}
	case "conforms-to-schema":
		conformsToSchema(t, graph)
	default:
		t.Fatal("no check is known for this test")
	}
}

// conformsToSchema checks the domains and ranges in section 3 of the specification.
func conformsToSchema(t testing.TB, graph *triples.Graph) {
	oneOf := func(names ...string) func(string) bool {
		return func(iri string) bool {
			return slices.ContainsFunc(names, func(name string) bool { return iri == string(vocab.SD)+name })
		}
	}
	under := func(prefix string) func(string) bool {
		return func(iri string) bool { return strings.HasPrefix(iri, prefix) && iri != prefix }
	}
	ranges := map[string]func(string) bool{
		"endpoint":                under("http://"),
		"feature":                 oneOf("DereferencesURIs", "UnionDefaultGraph", "RequiresDataset", "EmptyGraphs", "BasicFederatedQuery"),
		"supportedLanguage":       oneOf("SPARQL10Query", "SPARQL11Query", "SPARQL11Update"),
		"resultFormat":            under("http://www.w3.org/ns/formats/"),
		"inputFormat":             under("http://www.w3.org/ns/formats/"),
		"defaultEntailmentRegime": under("http://www.w3.org/ns/entailment/"),
	}
	for triple := range graph.All() {
		name, inSchema := strings.CutPrefix(triple.P.Value(), string(vocab.SD))
		if !inSchema {
			continue
		}
		isService := graph.Has(triples.Triple{S: triple.S, P: vocab.RDFType, O: vocab.SD.Term("Service")})
		if inRange := ranges[name]; !isService || inRange == nil || !triple.O.IsIRI() || !inRange(triple.O.Value()) {
			t.Errorf("%v does not fit the schema", triple)
		}
	}
}
