package conformance

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	ht  vocab.Namespace = "http://www.w3.org/2011/http#"
	hts vocab.Namespace = "http://www.w3.org/2011/http-statusCodes#"
	cnt vocab.Namespace = "http://www.w3.org/2011/content#"
)

const token = "conformance"

// serve starts the real routes on loopback, as they are by default, over an empty store.
func serve(t testing.TB) (*registry.Registry, *httptest.Server) {
	reg, err := registry.Open(t.Context(), registry.Options{Store: emptyLocation(t), Base: "http://www.example"})
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(api.NewHandler(reg, api.Options{Token: token}))
	t.Cleanup(func() { server.Close(); _ = reg.Close() })
	return reg, server
}

// holdsConversation runs a test of the SPARQL Protocol or the Graph Store Protocol.
func holdsConversation(t testing.TB, e entry) {
	reg, server := serve(t)
	for _, graph := range e.all(ut.Term("graphData")) {
		file := graph.get(ut.Term("graph"))
		format, _ := syntax.ByExtension(file.value())
		if _, err := reg.WriteGraph(t.Context(), registry.GraphWrite{
			Graph:     triples.IRI(graph.get(vocab.RDFSLabel).value()),
			Documents: []registry.Document{{Content: bytes.NewReader(file.content(t)), Format: format}},
		}); err != nil {
			t.Fatal(err)
		}
	}
	requests := e.action().members(ht.Term("requests"))
	if len(requests) == 0 {
		t.Fatal("the test has no requests")
	}
	// The manifests leave it to the runner to put in its own paths.
	replacements := []string{"/sparql/?", "/sparql?"}
	for _, request := range requests {
		path := strings.NewReplacer(replacements...).Replace(request.get(ht.Term("absolutePath")).value())
		if rest, ok := strings.CutPrefix(path, "/gsp"); ok {
			path = "/graphs" + rest
		} else if path == "/sparql/" {
			path = "/sparql"
		}
		got, want := exchange(t, server, newRequest(t, server.URL+path, request)), request.get(ht.Term("resp"))
		got.check(t, want)
		if variable := want.get(mf.Term("expectedLocation")); variable.exists() {
			replacements = append(replacements, variable.value(), url.QueryEscape(got.header.Get("Location")))
		}
	}
}

func newRequest(t testing.TB, address string, e entry) *http.Request {
	body := e.get(ht.Term("body"))
	content := []byte(body.get(cnt.Term("chars")).value())
	if body.get(cnt.Term("characterEncoding")).value() == "UTF-16" {
		content, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().Bytes(content)
	}
	request, err := http.NewRequestWithContext(t.Context(), e.get(ht.Term("methodName")).value(), address, bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	request.Header = headersOf(e)
	// With the token on every request, no test of a refusal passes for the lack of it.
	request.Header.Set("Authorization", "Bearer "+token)
	return request
}

func headersOf(e entry) http.Header {
	header := http.Header{}
	for _, field := range e.members(ht.Term("headers")) {
		header.Add(field.get(ht.Term("fieldName")).value(), field.get(ht.Term("fieldValue")).value())
	}
	return header
}

type response struct {
	status int
	header http.Header
	body   []byte
}

func exchange(t testing.TB, server *httptest.Server, request *http.Request) response {
	r, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Body.Close()
	body, err := io.ReadAll(r.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response{r.StatusCode, r.Header, body}
}

func (r response) check(t testing.TB, want entry) {
	statuses := want.all(mf.Term("expectedStatus"))
	if r.status == http.StatusNotFound && bytes.Contains(r.body, []byte("page not found")) || !slices.ContainsFunc(statuses, r.hasStatus) {
		t.Fatalf("unexpected status %d: %s", r.status, r.body)
	}
	for name, values := range headersOf(want) {
		if got := r.header.Values(name); !slices.Equal(got, values) {
			t.Errorf("%s is %q, want %q", name, got, values)
		}
	}
	if body := want.get(ht.Term("body"), cnt.Term("chars")); body.exists() {
		rdftest.Equal(t, response{header: headersOf(want), body: []byte(body.value())}.quads(t), r.quads(t))
	}
	switch format := want.get(mf.Term("expectedFormat")).value(); format {
	case "":
	case "RDF":
		r.quads(t)
	default:
		r.checkResults(t, format == "boolean", want.get(mf.Term("expectedBoolean")))
	}
}

func (r response) hasStatus(status entry) bool {
	name := strings.ReplaceAll(http.StatusText(r.status), " ", "")
	return status.node == hts.Term(name) || status.node == hts.Term("StatusCode"+strconv.Itoa(r.status/100)+"xx")
}

func (r response) checkResults(t testing.TB, wantBoolean bool, want entry) {
	format, _ := results.ByMediaType(r.header.Get("Content-Type"))
	reader, err := format.NewReader(bytes.NewReader(r.body))
	if err != nil {
		t.Fatal(err)
	}
	answer, isBoolean := reader.Boolean()
	if isBoolean != wantBoolean || want.exists() && strconv.FormatBool(answer) != want.value() {
		t.Errorf("unexpected results: %s", r.body)
	}
}

func (r response) quads(t testing.TB) []triples.Quad {
	format, ok := syntax.ByMediaType(r.header.Get("Content-Type"))
	if !ok {
		t.Fatalf("%q is not RDF", r.header.Get("Content-Type"))
	}
	return rdftest.Parse(t, format.Name, r.body, "")
}
