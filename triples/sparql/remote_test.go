package sparql_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

// site is a server on loopback that counts its requests.
type site struct {
	*httptest.Server
	requests atomic.Int32
}

func newSite(t *testing.T) *site {
	s := new(site)
	pages := map[string][2]string{
		"/sparql": {"application/sparql-results+json", `{"head": {"vars": ["o", "s"]}, "results": {"bindings": [
			{"s": {"type": "uri", "value": "http://example.org/a"}, "o": {"type": "literal", "value": "far"}},
			{"s": {"type": "bnode", "value": "b"}}]}}`},
		"/cut":      {"application/sparql-results+json", `{"head": {"vars": ["s"]}, "results": {"bindings": [`},
		"/page":     {"text/html", "<html></html>"},
		"/data":     {"text/turtle; charset=utf-8", "_:b <http://example.org/p> 1 ."},
		"/untyped":  {"application/octet-stream", "<http://example.org/s> <http://example.org/p> \"x\" <http://example.org/g> .\n"},
		"/half.ttl": {"text/plain", "<s> <p> 1 . <s> <p> "},
	}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.requests.Add(1)
		page, ok := pages[r.URL.Path]
		switch {
		case r.URL.Path == "/redirect":
			http.Redirect(w, r, r.FormValue("to"), http.StatusTemporaryRedirect)
		case !ok || r.URL.Path == "/sparql" && !strings.Contains(r.FormValue("query"), "SELECT * {"):
			http.NotFound(w, r)
		default:
			w.Header().Set("Content-Type", page[0])
			_, _ = io.WriteString(w, page[1])
		}
	}))
	t.Cleanup(s.Close)
	return s
}

func (s *site) allowed() sparql.Options {
	return sparql.Options{Remote: sparql.Remote{Hosts: []string{s.Listener.Addr().String()}}}
}

func TestService(t *testing.T) {
	s := newSite(t)
	f := load(t, ":a :at <"+s.URL+"/sparql> . _:b :at <"+s.URL+"/sparql> .")
	f.wantRows("SELECT ?s ?o { SERVICE ?at { ?s :p ?o } ?s :at ?at }", s.allowed(), `:a "far"`)
	if n := s.requests.Load(); n != 1 {
		t.Errorf("the endpoint was asked %d times, want once", n)
	}
	long := "SELECT ?o { ?s :at ?at SERVICE <" + s.URL + "/sparql> { ?s :p ?o " + repeated(300, "FILTER(#)") + " } }"
	f.wantRows(long, s.allowed(), `"far"`)
	for _, path := range []string{"/absent", "/cut", "/page"} {
		if err := f.failure("ASK { SERVICE <"+s.URL+path+"> { ?s ?p ?o } }", s.allowed()); !errors.Is(err, sparql.ErrRemote) {
			t.Errorf("%s: got %v, want ErrRemote", path, err)
		}
		f.wantRows("SELECT ?s { SERVICE SILENT <"+s.URL+path+"> { ?s ?p ?o } }", s.allowed(), "-")
	}
	if err := f.failure("ASK { SERVICE ?unbound { ?s ?p ?o } }", s.allowed()); !errors.Is(err, sparql.ErrInvalid) {
		t.Errorf("got %v, want ErrInvalid", err)
	}
}

func TestOnlyListedHostsAreReached(t *testing.T) {
	listed, other := newSite(t), newSite(t)
	f := load(t, "")
	for address, options := range map[string]sparql.Options{
		other.URL + "/sparql":                                {},
		other.URL + "/data":                                  listed.allowed(),
		listed.URL + "/redirect?to=" + other.URL:             listed.allowed(),
		"ftp://" + listed.Listener.Addr().String() + "/data": listed.allowed(),
		"http://" + listed.Listener.Addr().String() + "@" + other.Listener.Addr().String(): listed.allowed(),
	} {
		if err := f.failure("ASK { SERVICE <"+address+"> {} }", options); !errors.Is(err, sparql.ErrRefused) {
			t.Errorf("SERVICE %s: got %v, want ErrRefused", address, err)
		}
		if err := f.update("LOAD <"+address+">", options); !errors.Is(err, sparql.ErrRefused) {
			t.Errorf("LOAD %s: got %v, want ErrRefused", address, err)
		}
	}
	if n := other.requests.Load(); n != 0 {
		t.Errorf("the unlisted server got %d requests", n)
	}
}

func TestLoad(t *testing.T) {
	s, f := newSite(t), load(t, "")
	for _, request := range []string{
		"LOAD <@/data>", "LOAD <@/redirect?to=/data>", "LOAD <@/untyped>", "LOAD SILENT <@/untyped> INTO GRAPH :h", "LOAD SILENT <@/half.ttl>",
	} {
		must(t, f.update(strings.ReplaceAll(request, "@", s.URL), s.allowed()))
	}
	if err := f.update("LOAD <"+s.URL+"/half.ttl>", s.allowed()); !errors.Is(err, sparql.ErrRemote) || !strings.Contains(err.Error(), "line 1") {
		t.Errorf("got %v, want ErrRemote with a line", err)
	}
	small := s.allowed()
	small.Remote.MaxBytes = 10
	if err := f.update("LOAD <"+s.URL+"/data>", small); !errors.Is(err, sparql.ErrRemote) || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v, want ErrRemote that names the limit", err)
	}
	f.wantQuads(`[] :p 1 . [] :p 1 . :g { :s :p "x" } :h { :s :p "x" }`)
}

func TestLoadReadsFilesOnlyIfAllowed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "my data.ttl")
	must(t, os.WriteFile(path, []byte("<http://example.org/s> <http://example.org/p> 1 ."), 0o600))
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	s, f := newSite(t), load(t, "")
	if err := f.update("LOAD <"+address+">", s.allowed()); !errors.Is(err, sparql.ErrRefused) {
		t.Errorf("got %v, want ErrRefused", err)
	}
	options := s.allowed()
	options.LoadFiles = true
	if err := f.update("LOAD <"+s.URL+"/redirect?to="+url.QueryEscape(address)+">", options); !errors.Is(err, sparql.ErrRefused) {
		t.Errorf("a redirect to a file: got %v, want ErrRefused", err)
	}
	must(t, f.update("LOAD <"+address+">", options))
	f.wantQuads(":s :p 1 .")
}
