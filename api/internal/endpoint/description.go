package endpoint

import (
	"slices"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const formats vocab.Namespace = "http://www.w3.org/ns/formats/"

// formatNames maps our formats to the W3C's names for them.
var formatNames = map[string]string{
	"json": "SPARQL_Results_JSON", "xml": "SPARQL_Results_XML", "csv": "SPARQL_Results_CSV", "tsv": "SPARQL_Results_TSV",
	"turtle": "Turtle", "trig": "TriG", "ntriples": "N-Triples", "nquads": "N-Quads", "rdfxml": "RDF_XML", "jsonld": "JSON-LD",
}

func (e *endpoint) describe(c *gin.Context) {
	if e.Editor != nil && e.prefersPage(c) {
		httpx.Negotiated(c)
		e.Editor(c)
		return
	}
	httpx.ServeGraph(c, e.description(httpx.Root(c.Request, e.registry.Base())))
}

func (e *endpoint) prefersPage(c *gin.Context) bool {
	page := httpx.Offer{Name: "html", MediaTypes: []string{"text/html", "application/xhtml+xml"}}
	wanted := httpx.Acceptable(c.GetHeader("Accept"), append(slices.Clone(e.graphs.offers), page))
	return c.Query("format") == "" && len(wanted) > 0 && wanted[0].Name == page.Name
}

// description says only what this server, as it is configured, will do.
func (e *endpoint) description(root string) *triples.Graph {
	graph, service, sd := triples.NewGraph(), triples.IRI(root+"/sparql"), vocab.SD.Term
	add := func(p, o triples.Term) { graph.Add(triples.Triple{S: service, P: p, O: o}) }
	add(vocab.RDFType, sd("Service"))
	add(sd("endpoint"), service)
	add(vocab.RDFS.Term("seeAlso"), triples.IRI(root+"/.well-known/void"))
	add(sd("supportedLanguage"), sd("SPARQL10Query"))
	add(sd("supportedLanguage"), sd("SPARQL11Query"))
	if e.Writable {
		add(sd("supportedLanguage"), sd("SPARQL11Update"))
	}
	for _, offer := range slices.Concat(e.rows.offers, e.graphs.offers) {
		if name, standard := formatNames[offer.Name]; standard {
			add(sd("resultFormat"), formats.Term(name))
		}
	}
	if e.Writable {
		for _, offer := range e.graphs.offers {
			add(sd("inputFormat"), formats.Term(formatNames[offer.Name]))
		}
	}
	if !e.registry.OwnDefaultGraph() {
		add(sd("feature"), sd("UnionDefaultGraph"))
	}
	if len(e.registry.Config().RemoteHosts) > 0 {
		add(sd("feature"), sd("BasicFederatedQuery"))
	}
	add(sd("defaultEntailmentRegime"), triples.IRI("http://www.w3.org/ns/entailment/Simple"))
	return graph
}
