package conformance

import (
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	qt vocab.Namespace = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	ut vocab.Namespace = "http://www.w3.org/2009/sparql/tests/test-update#"
)

func TestSPARQL10(t *testing.T) { sparql10().run(t) }
func TestSPARQL11(t *testing.T) { sparql11().run(t) }
func TestSPARQL12(t *testing.T) { sparql12().run(t) }

func sparql10() suite {
	return suite{manifests: []string{"sparql/sparql10/manifest.ttl"}, handlers: sparqlHandlers(), total: 482}
}

func sparql11() suite {
	return suite{
		manifests: []string{"sparql/sparql11/manifest-all.ttl"},
		omitted: map[string]string{
			"sparql/sparql11/entailment/manifest.ttl": "entailment is out of scope",
		},
		handlers:   sparqlHandlers(),
		exceptions: respelledData,
		total:      555,
	}
}

func sparql12() suite {
	return suite{manifests: []string{"sparql/sparql12/manifest.ttl"}, handlers: sparqlHandlers(), total: 269}
}

// respelledData are the tests whose results change how a number in the data is written.
var respelledData = map[string]string{
	"sparql/sparql11/cast/cast-decimal": `expects ?v, "0E1" in the data, as "0.0"; cast-double expects "0E1" from the same data`,
	"sparql/sparql11/csv-tsv-res/tsv03": `expects the data's "1.0E6" as "1.0e6"; csv03 expects "1.0E6" from the same data`,
}

// TestSPARQL11ExceptionsHoldByValue keeps the rest of those tests in force.
func TestSPARQL11ExceptionsHoldByValue(t *testing.T) {
	for name := range respelledData {
		entries := suite{}.walk(t, entry{node: triples.IRI(published + path.Dir(name) + "/manifest.ttl")})
		e := entries[slices.IndexFunc(entries, func(e entry) bool { return e.name == name })]
		text, got := runQuery(t, e)
		checkAnswer(t, e, text, got, got.vars)
	}
}

func sparqlHandlers() map[triples.Term]handler {
	handlers := map[triples.Term]handler{
		mf.Term("QueryEvaluationTest"):  evaluatesQuery,
		mf.Term("CSVResultFormatTest"):  evaluatesQuery,
		mf.Term("UpdateEvaluationTest"): evaluatesUpdate,

		mf.Term("ProtocolTest"):           holdsConversation,
		mf.Term("GraphStoreProtocolTest"): holdsConversation,
		mf.Term("ServiceDescriptionTest"): describesService,
	}
	for _, kind := range []string{"SyntaxTest", "SyntaxTest11", "UpdateSyntaxTest", "UpdateSyntaxTest11"} {
		handlers[mf.Term("Positive"+kind)] = acceptsRequest
		handlers[mf.Term("Negative"+kind)] = refusesRequest
	}
	return handlers
}

var fromClause = regexp.MustCompile(`(?i)\bFROM\s+(?:NAMED\s+)?<([^>]*)>`)

// queryData returns the dataset of a test or of one of its endpoints. Every file
// that the query names in FROM is there too, as a store would hold it already.
func queryData(t testing.TB, source entry) []triples.Quad {
	var data dataset
	for _, file := range source.all(qt.Term("data")) {
		data.add(file.quads(t), triples.Term{})
	}
	named := source.all(qt.Term("graphData"))
	if query := source.get(qt.Term("query")); query.exists() {
		for _, match := range fromClause.FindAllSubmatch(query.content(t), -1) {
			base, err := url.Parse(query.value())
			if err != nil {
				t.Fatal(err)
			}
			name, err := base.Parse(string(match[1]))
			if err != nil {
				t.Fatal(err)
			}
			named = append(named, source.at(triples.IRI(name.String())))
		}
	}
	loaded := map[triples.Term]bool{}
	for _, file := range named {
		if !loaded[file.node] {
			loaded[file.node] = true
			data.add(file.quads(t), file.node)
		}
	}
	return data.quads
}

// updateData returns the dataset before or after an update.
func updateData(t testing.TB, state entry) []triples.Quad {
	var data dataset
	for _, file := range state.all(ut.Term("data")) {
		data.add(file.quads(t), triples.Term{})
	}
	for _, graph := range state.all(ut.Term("graphData")) {
		data.add(graph.get(ut.Term("graph")).quads(t), triples.IRI(graph.get(vocab.RDFSLabel).value()))
	}
	return data.quads
}

// dataset gathers documents, and keeps their blank nodes apart.
type dataset struct {
	quads     []triples.Quad
	documents int
}

func (d *dataset) add(quads []triples.Quad, defaultGraph triples.Term) {
	d.documents++
	for _, q := range quads {
		if q.G.IsZero() {
			q.G = defaultGraph
		}
		d.quads = append(d.quads, triples.Quad{S: d.own(q.S), P: q.P, O: d.own(q.O), G: d.own(q.G)})
	}
}

func (d *dataset) own(term triples.Term) triples.Term {
	switch t := term.Triple(); {
	case term.IsBlank():
		return triples.Blank(fmt.Sprint("d", d.documents, "_", term.Value()))
	case term.IsTriple():
		return triples.TripleTerm(triples.Triple{S: d.own(t.S), P: t.P, O: d.own(t.O)})
	default:
		return term
	}
}

func runQuery(t testing.TB, e entry) (text string, got answer) {
	file := e.action().get(qt.Term("query"))
	text = string(file.content(t))
	endpoints := newFederation(t, e.action().all(qt.Term("serviceData")))
	got, err := endpoints.over(t, queryData(t, e.action())).query(t.Context(), text, file.value())
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return text, got
}

// assignedVar finds the columns that a query computes. SPARQL leaves open how a
// computed number is written, and the suites write it in several ways.
var assignedVar = regexp.MustCompile(`(?i)\bAS\s+[?$](\w+)`)

func evaluatesQuery(t testing.TB, e entry) {
	text, got := runQuery(t, e)
	if got.isGraph {
		rdftest.Equal(t, e.result().quads(t), got.graph)
		return
	}
	checkAnswer(t, e, text, got, submatches(assignedVar, text))
}

func evaluatesUpdate(t testing.TB, e entry) {
	file := e.action().get(ut.Term("request"))
	subject := newFederation(t, nil).over(t, updateData(t, e.action()))
	if err := subject.update(t.Context(), string(file.content(t)), file.value()); err != nil {
		t.Fatalf("%v\n%s", err, file.content(t))
	}
	rdftest.Equal(t, updateData(t, e.result()), subject.quads(t))
}
