package api_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

const threeGraphs = `INSERT DATA { :a :p 0 GRAPH :g1 { :a :p 1 } GRAPH :g2 { :a :p 2 } GRAPH <urn:lodestone:private:x/y> { :a :p 9 } }`

const values = `SELECT ?o { ?s ?p ?o } ORDER BY ?o`

func TestQueryIsTheSameHoweverSent(t *testing.T) {
	s := start(t, setup{})
	s.fill(`INSERT DATA { :a :name "Zoë 文 & co; 100%+" ; :age 3 }`)
	query := ex + `SELECT ?n { ?s :name ?n ; :age 3 FILTER CONTAINS(?n, "ë") }`
	encoded := "query=" + url.QueryEscape(query)
	for _, r := range []reply{
		s.get("/sparql?" + encoded),
		s.get("/sparql?" + strings.ReplaceAll(encoded, "%3B", ";") + "&default-graph-uri=&timeout=0"),
		s.do("POST", "/sparql", encoded, asForm),
		s.do("POST", "/sparql?"+encoded, "", asForm),
		s.do("POST", "/sparql", encoded, asForm+"; charset=ISO-8859-1"),
		s.do("POST", "/sparql", query, asQuery+"; charset=UTF-8"),
		s.do("POST", "/sparql", "\uFEFF"+query, asQuery),
	} {
		r.is(200, "Zoë 文 & co; 100%+").has("Content-Length", strconv.Itoa(len(r.body))).has("Vary", "Accept")
	}
	whole := s.get("/sparql?" + encoded)
	s.do("HEAD", "/sparql?"+encoded, "").is(200).has("Content-Length", strconv.Itoa(len(whole.body)))
}

func TestQueryNegotiation(t *testing.T) {
	s := start(t, setup{})
	s.fill(threeGraphs)
	const graph = `CONSTRUCT WHERE { ?s ?p ?o }`
	for _, c := range []struct{ query, parameters, accept, want string }{
		{values, "", "", "application/sparql-results+json"},
		{values, "", "application/json, text/plain, */*", "application/sparql-results+json"},
		{values, "", "text/csv;q=0.5, text/tab-separated-values", "text/tab-separated-values; charset=utf-8"},
		{values, "", "application/xml", "application/sparql-results+xml"},
		{values, "", "application/sparql-results+json;q=0, */*", "application/sparql-results+xml"},
		{values, "&format=CSV", "application/xml", "text/csv; charset=utf-8"},
		{values, "&output=xml", "", "application/sparql-results+xml"},
		{values, "&format=application/sparql-results+xml", "", "application/sparql-results+xml"},
		{values, "&format=turtle&output=turtle&results=turtle", "*/*", "application/sparql-results+json"},
		{"ASK {}", "", "text/turtle, application/sparql-results+xml;q=0.1", "application/sparql-results+xml"},
		{graph, "", "", "text/turtle; charset=utf-8"},
		{graph, "", "application/sparql-results+json, application/n-triples;q=0.2", "application/n-triples"},
		{graph, "&format=xml", "", "application/rdf+xml"},
		{"DESCRIBE :a", "", "application/json", "application/ld+json"},
	} {
		r := s.get(queryPath(c.query)+c.parameters, "Accept: "+c.accept).is(200)
		if got := r.header.Get("Content-Type"); got != c.want {
			t.Errorf("%s\ngot %s, want %s", r.request, got, c.want)
		}
	}
	s.get(queryPath(values), "Accept: text/turtle").is(406, "text/csv", "application/sparql-results+json")
	s.get(queryPath(values)+"&format=pdf").is(406, "text/csv")
	s.get(queryPath(graph), "Accept: text/csv").is(406, "text/turtle", "application/rdf+xml")
	s.get(queryPath(`SELECT ("\u0001" AS ?x) {}`)+"&format=xml").is(406, "U+0001")
}

func TestBadSPARQLRequests(t *testing.T) {
	s := start(t, setup{})
	s.do("POST", "/sparql", "SELECT *\n{ ?s ?p }", asQuery).is(400, "line 2, column 9", "expected").has("Content-Type", "text/plain")
	s.do("POST", "/sparql", "INSERT DATA { ?s }", asUpdate, bearer).is(400, "line 1")
	s.do("POST", "/sparql", "CLEAR ALL", asQuery, bearer).is(400)
	s.do("POST", "/sparql", "ASK {}", asUpdate, bearer).is(400)
	s.do("POST", "/sparql", "ASK { ?s ?p '\xff' }", asQuery).is(400, "UTF-8")
	s.do("POST", "/sparql", "ASK { ?s ?p 'é' }", asQuery+"; charset=iso-8859-1").is(415, "UTF-8")
	s.do("POST", "/sparql", "ASK {}", asForm).is(400, "application/sparql-query")
	s.do("POST", "/sparql", "ASK {}", "Content-Type: text/plain").is(415, "application/sparql-query")
	s.do("POST", "/sparql", "query=100%", asForm).is(400, "URL-encoded")
	s.do("POST", "/sparql", "query=ASK{}&update=CLEAR+ALL", asForm, bearer).is(400, "not several")
	s.do("POST", "/sparql", "ASK "+strings.Repeat("{", 100_000), asQuery).is(400, "nested")
	s.do("POST", "/sparql", "ASK {}"+strings.Repeat(" ", 4<<20), asQuery).is(413, "4 MB")
	s.do("PUT", "/sparql", "ASK {}", asQuery).is(405).has("Allow", "POST")
	s.get("/sparql?update=CLEAR+ALL", bearer).is(400, "POST")
	s.get("/sparql?query=").is(400, "line 1")
	s.get(queryPath(values)+"&default-graph-uri=a+b").is(400, "default-graph-uri")
}

func TestDatasetAndPrivacy(t *testing.T) {
	s := start(t, setup{})
	s.fill(threeGraphs)
	same(t, s.csv(values), "0 1 2")
	same(t, s.csv(values, bearer), "0 1 2 9")
	s.get(queryPath(values), bearer).has("Cache-Control", "no-store")
	s.get(queryPath(values), "Authorization: Bearer wrong").is(401)
	with := func(query, parameters string, headers ...string) string {
		return strings.Join(strings.Fields(s.get(queryPath(query)+"&format=csv&"+parameters, headers...).is(200).body), " ")
	}
	same(t, with(`SELECT ?o FROM :g1 { ?s ?p ?o }`, "default-graph-uri=http://example.org/g2"), "o 2")
	same(t, with(`SELECT ?o { GRAPH ?g { ?s ?p ?o } }`, "named-graph-uri=http://example.org/g1"), "o 1")
	same(t, with(values, "default-graph-uri=urn:lodestone:private:x/y"), "o")
	same(t, with(values, "default-graph-uri=urn:lodestone:private:x/y", bearer), "o 9")

	own := start(t, setup{Options: registry.Options{OwnDefaultGraph: true}})
	own.fill(threeGraphs)
	same(t, own.csv(values), "0")
}

func TestUpdate(t *testing.T) {
	s := start(t, setup{})
	insert := ex + `INSERT DATA { GRAPH :g { :a :p 1 } GRAPH :h { :a :p 2 } }`
	s.do("POST", "/sparql", insert, asUpdate).is(401).has("WWW-Authenticate", "Basic")
	s.do("POST", "/sparql", "update="+url.QueryEscape(insert), asForm, "Authorization: Bearer wrong").is(401)
	s.do("POST", "/sparql", insert+"; LOAD <file:///data.ttl>", asUpdate, bearer).is(403)
	same(t, s.csv(`SELECT (COUNT(*) AS ?n) { ?s ?p ?o }`), "0")

	s.do("POST", "/sparql", insert, asUpdate, bearer).is(200, `"added":2`)
	s.do("POST", "/sparql?using-graph-uri=http://example.org/h", ex+`INSERT { :b :q ?o } WHERE { ?s ?p ?o }`, asUpdate, bearer).is(200)
	same(t, s.csv(`SELECT ?o { :b :q ?o }`), "2")

	start(t, setup{readOnly: true}).do("POST", "/sparql", insert, asUpdate, bearer).is(403, "--token")
}

func TestServiceDescriptionTellsTheTruth(t *testing.T) {
	plain := start(t, setup{})
	usual := plain.get("/sparql").is(200, "sd:endpoint <"+plain.URL+"/sparql>", "sd:SPARQL11Update", "sd:UnionDefaultGraph").body
	other := start(t, setup{readOnly: true, Options: registry.Options{
		OwnDefaultGraph: true, Config: registry.Config{RemoteHosts: []string{"peer.example"}},
	}}).get("/sparql").is(200, "sd:BasicFederatedQuery").body
	if strings.Contains(usual, "Federated") || strings.Contains(other, "Update") || strings.Contains(other, "Union") {
		t.Errorf("a description claims too much:\n%s\n%s", usual, other)
	}
	for _, header := range []string{"Host: data.example.org", "X-Forwarded-For: 192.0.2.1"} {
		plain.get("/sparql", header).is(200, "sd:endpoint <"+testBase+"/sparql>")
	}
	plain.get("/sparql", "Accept: application/rdf+xml").is(200, "rdf:RDF")
	plain.get("/sparql", "Accept: image/png").is(406)
}

func BenchmarkPointQuery(b *testing.B) {
	s := start(b, setup{})
	s.fill(threeGraphs)
	routes := api.NewHandler(s.registry, api.Options{})
	request := httptest.NewRequestWithContext(b.Context(), http.MethodGet, queryPath(`SELECT ?p ?o { :a ?p ?o }`), nil)
	request.Header.Set("Accept", "application/sparql-results+json")
	b.ReportAllocs()
	for b.Loop() {
		recorder := httptest.NewRecorder()
		if routes.ServeHTTP(recorder, request); recorder.Code != http.StatusOK {
			b.Fatal(recorder.Body)
		}
	}
}
