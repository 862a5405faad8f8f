package api_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// A probe is a request that a stranger might send.
type probe struct{ method, path, body, header string }

// TestPrivateDataChangesNoPublicAnswer adds private data of every kind to a
// store, and requires every answer without the token to stay as it was, headers
// and datestamps included.
func TestPrivateDataChangesNoPublicAnswer(t *testing.T) {
	// A first store tells what the private resources will be called.
	scout := start(t, setup{})
	scout.importMarked(withPrivate)
	scout.fill(markedUpdate)
	scout.do("POST", "/records", turningRecord("Published"), bearer).is(200)
	probes := privacyProbes(strings.Fields(scout.csv(`SELECT DISTINCT ?x { { GRAPH ?x { ?s ?p ?o } } UNION { ?x ?p ?o }
		FILTER(isIRI(?x) && !CONTAINS(STR(?x), "#")) } ORDER BY ?x`, bearer)))

	s := start(t, setup{})
	var log bytes.Buffer
	v := visitor{t, api.NewHandler(s.registry, api.Options{Token: token, Log: slog.New(slog.NewTextHandler(&log, nil))}), &log}
	s.importMarked(withoutPrivate)
	s.fill(openUpdate)
	s.do("POST", "/records", turningRecord("Published"), bearer).is(200)
	s.awaitIndex()
	for _, path := range []string{"/", "/search?q=harbour", "/sitemap.xml", "/.well-known/void"} { // to fill any cache
		v.send(probe{method: "GET", path: path}, "")
	}
	s.get("/search?q=hushturned&format=json").is(200, "Harbour hushturned")
	s.do("POST", "/records", turningRecord("Draft"), bearer).is(200)
	s.awaitIndex()
	before := make([]string, len(probes))
	for i, p := range probes {
		before[i] = v.stranger(p)
	}

	time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second))) // so that a datestamp that moves shows
	s.importMarked(withPrivate)
	s.fill(markedUpdate)
	s.awaitIndex()
	wantMarkersStored(t, s.get(queryPath("SELECT * { GRAPH ?g { ?s ?p ?o } }"), bearer).is(200).body)
	for i, p := range probes {
		v.staff(p)
		if diff := cmp.Diff(before[i], v.stranger(p)); diff != "" {
			t.Errorf("%v changed with private data:\n%.1500s", p, diff)
		}
	}
	v.wantEveryRouteVisited(api.Routes(s.registry))
}

func (s *server) importMarked(version func(string) string) {
	for _, file := range markedFiles {
		if content := version(file[1]); content != "" {
			s.do("POST", "/records?name="+file[0], content, bearer).is(200, `"failed":0`)
		}
	}
}

// awaitIndex relies on lode:search, which waits for the index unless a server keeps it.
func (s *server) awaitIndex() { s.get(queryPath(`ASK { ?s lode:search "harbour" }`)).is(200, "true") }

func wantMarkersStored(t *testing.T, store string) {
	store = strings.ToLower(store)
	for _, word := range marker.FindAllString(fmt.Sprint(markedFiles, markedUpdate, turningRecord("")), -1) {
		if word = strings.ToLower(word); strings.Contains(store, word) == strings.HasPrefix(word, "hushdropped") {
			t.Errorf("with the token, %s is found: %v", word, strings.Contains(store, word))
		}
	}
}

type visitor struct {
	t      *testing.T
	routes http.Handler
	log    *bytes.Buffer
}

// send returns the answer, and what it added to the log.
func (v visitor) send(p probe, authorization string) (answer *httptest.ResponseRecorder, logged string) {
	request := httptest.NewRequestWithContext(v.t.Context(), p.method, testBase+p.path, strings.NewReader(p.body))
	for _, header := range []string{p.header, authorization} {
		if name, value, ok := strings.Cut(header, ": "); ok {
			request.Header.Set(name, value)
		}
	}
	answer = httptest.NewRecorder()
	v.log.Reset()
	v.routes.ServeHTTP(answer, request)
	return answer, v.log.String()
}

// staff repeats a reading request with the token, in case anything remembers the answer.
func (v visitor) staff(p probe) {
	if p.method != "GET" && !strings.HasPrefix(p.path, "/read/") {
		return
	}
	answer, logged := v.send(p, bearer)
	if marker.MatchString(logged) || strings.Contains(logged, token) || logged == "" && p.path != "/healthz" && p.path != "/metrics" {
		v.t.Errorf("%v was logged as %q", p, logged)
	}
	if control := answer.Header().Get("Cache-Control"); !strings.Contains(control, "no-store") && !strings.HasPrefix(p.path, "/static/") {
		v.t.Errorf("%v with the token has the Cache-Control %q", p, control)
	}
}

var (
	timeOfAnswer = regexp.MustCompile(`<responseDate>[^<]*`)
	anyTime      = regexp.MustCompile(`20\d\d-\d\d-\d\dT[\d:]+Z`)
	storeMetric  = regexp.MustCompile(`(?m)^lodestone_store.*`)
)

// stranger returns all that an answer without the token tells.
func (v visitor) stranger(p probe) string {
	answer, logged := v.send(p, "")
	body := timeOfAnswer.ReplaceAllString(answer.Body.String(), "")
	asked := strings.ToLower(fmt.Sprint(p))
	for _, word := range marker.FindAllString(fmt.Sprint(answer.Header(), body, logged), -1) {
		if !strings.Contains(asked, strings.ToLower(word)) {
			v.t.Errorf("%v gives away %s", p, word)
		}
	}
	if answer.Code >= 500 {
		v.t.Errorf("%v: %d %s", p, answer.Code, body)
	}
	switch p.path {
	case "/metrics":
		body = strings.Join(storeMetric.FindAllString(body, -1), "\n")
	case "/import": // a preview is dated now
		body = anyTime.ReplaceAllString(body, "")
	}
	return fmt.Sprintf("%d\n%v\n%s", answer.Code, answer.Header(), body)
}

// wantEveryRouteVisited reads the server's own count of requests.
func (v visitor) wantEveryRouteVisited(routes []string) {
	metrics, _ := v.send(probe{method: "GET", path: "/metrics"}, "")
	for _, route := range routes {
		method, path, _ := strings.Cut(strings.Replace(route, "HEAD ", "GET ", 1), " ")
		if !strings.Contains(metrics.Body.String(), fmt.Sprintf("{method=%q,route=%q,", method, path)) {
			v.t.Errorf("privacyProbes does not visit %s", route)
		}
	}
}

type probeList []probe

func (l *probeList) get(paths ...string) {
	for _, path := range paths {
		*l = append(*l, probe{method: "GET", path: path})
	}
}

func (l *probeList) post(path, body, header string) {
	*l = append(*l, probe{"POST", path, body, header})
}

// privacyProbes asks after the IRIs, public or private, in every way.
func privacyProbes(iris []string) []probe {
	var l probeList
	l.get("/", "/healthz", "/metrics", "/sparql", "/sitemap.xml", "/robots.txt", "/openapi.json", "/import", "/login", "/static/none",
		"/.well-known/void", "/.well-known/void?format=jsonld", "/graphs?default", "/graphs/none", "/oai?verb=Identify", "/oai?verb=ListSets")
	l = append(l, probe{method: "GET", path: "/sparql", header: "Accept: text/html"})
	l.post("/oai", "verb=ListIdentifiers&metadataPrefix=oai_dc", asForm)
	for _, q := range []string{"", "q=harbour", "q=hush*", "q=hushseries", "q=hushturned", "subject=hushsubject", "q=specimen", "from=1660&until=1670"} {
		l.get("/search?format=json&"+q, "/search?format=html&"+q)
	}
	var formats []string
	for _, f := range registry.Formats() {
		if f.Writes() {
			formats = append(formats, f.Name)
			l.get("/oai?verb=ListRecords&metadataPrefix=" + f.Name)
			l.post("/read/export?to="+f.Name, "", "")
		}
	}
	l.addQueries()
	for _, iri := range iris {
		l.addResource(iri, formats)
	}
	l.addUploads()
	return l
}

func (l *probeList) addQueries() {
	for _, query := range []string{
		"SELECT * { ?s ?p ?o } ORDER BY ?s ?p ?o", "SELECT * { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?s ?p ?o", "SELECT ?g { GRAPH ?g {} } ORDER BY ?g",
		"SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }", "SELECT (COUNT(*) AS ?n) { ?s dc:title ?o }",
		"SELECT ?p (COUNT(DISTINCT ?s) AS ?n) { ?s ?p ?o } GROUP BY ?p ORDER BY ?p", "SELECT ?c (COUNT(*) AS ?n) { ?s a ?c } GROUP BY ?c ORDER BY ?c",
		"SELECT * { ?s dcterms:isPartOf+ ?o } ORDER BY ?s ?o", "SELECT * { ?s :next* ?o } ORDER BY ?s ?o", "SELECT * { :open (!:x|^!:x)* ?o } ORDER BY ?o",
		"SELECT * { GRAPH ?g { ?s :next? ?s } } ORDER BY ?g ?s", "SELECT * { ?s ?p ?o FILTER CONTAINS(STR(?o), 'hush') }", "ASK { ?s ?p 'hushlabel' }",
		"SELECT ?s { ?s a ?c FILTER EXISTS { GRAPH <urn:lodestone:private:hushgraph> { ?s ?p ?o } } }", "SELECT * { :hushresource :next* ?o }",
		"SELECT * { (?s ?score) lode:search 'harbour' } ORDER BY ?s", "SELECT * { ?s lode:search 'hush*' }",
		"CONSTRUCT WHERE { ?s ?p ?o } ORDER BY ?s ?p ?o", "DESCRIBE ?s { ?s dc:title ?t } ORDER BY ?s",
	} {
		formats := []string{"json", "xml", "csv", "tsv", "spreadsheet"}
		if strings.HasPrefix(query, "CONSTRUCT") || strings.HasPrefix(query, "DESCRIBE") {
			formats = []string{"turtle", "trig", "ntriples", "nquads", "rdfxml", "jsonld"}
		}
		for _, format := range formats {
			l.get(queryPath(query) + "&format=" + format)
		}
		l.post("/sparql", ex+query, asQuery)
		l.post("/read/query?format=tsv", ex+query, "")
		l.post("/read/query?format=tsv&private=true", ex+query, "")
	}
}

func (l *probeList) addResource(iri string, formats []string) {
	escaped := url.QueryEscape(iri)
	l.get("/describe?iri="+escaped, "/describe?format=html&iri="+escaped, "/graphs?graph="+escaped,
		queryPath("DESCRIBE <"+iri+">"), queryPath("SELECT * FROM <"+iri+"> { ?s ?p ?o } ORDER BY ?s ?p ?o"),
		queryPath("ASK FROM NAMED <"+iri+"> { GRAPH ?g {} }"), queryPath("ASK { GRAPH <"+iri+"> { ?s ?p ?o } }"),
		queryPath("ASK { ?s ?p ?o }")+"&default-graph-uri="+escaped)
	l.post("/read/export?to=nquads", fmt.Sprintf("[%q]", iri), "")
	path, minted := strings.CutPrefix(iri, testBase)
	if !minted {
		return
	}
	l.get(path)
	if name, ok := strings.CutPrefix(path, "/id/"); ok {
		identifier := url.QueryEscape("oai:data.example.org:" + name)
		l.get("/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier="+identifier, "/oai?verb=ListMetadataFormats&identifier="+identifier)
		for _, format := range slices.Concat(formats, []string{"html"}) {
			l.get(path + "?format=" + format)
		}
		*l = append(*l, probe{method: "DELETE", path: path})
	}
}

// addUploads sends the public versions of the files, which must not be compared with the store, and tries each write.
func (l *probeList) addUploads() {
	for _, file := range markedFiles {
		if content := withoutPrivate(file[1]); content != "" {
			l.post("/validate?name="+file[0], content, "")
			form, header := formOf(file[0], content)
			l.post("/import", form, header)
		}
	}
	l.post("/sparql", "INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }", asUpdate)
	l.post("/records", "", "")
	for _, command := range strings.Fields("import harvest update delete validate backup restore check compact rebase") {
		l.post("/admin/"+command, "", "")
	}
	for _, method := range []string{"PUT", "POST", "DELETE"} {
		*l = append(*l, probe{method: method, path: "/graphs?graph=urn:lodestone:private:hushgraph"}, probe{method: method, path: "/graphs/none"})
	}
}
