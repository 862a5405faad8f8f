package api_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const (
	token    = "open-sesame"
	bearer   = "Authorization: Bearer " + token
	testBase = "https://data.example.org"
	ex       = "PREFIX : <http://example.org/> "

	asForm   = "Content-Type: application/x-www-form-urlencoded"
	asQuery  = "Content-Type: application/sparql-query"
	asUpdate = "Content-Type: application/sparql-update"
	asTurtle = "Content-Type: text/turtle"
)

// server is the real routes on loopback, over a store in memory.
type server struct {
	*httptest.Server
	t        testing.TB
	registry *registry.Registry
	// finished hears of each request whose handler has returned.
	finished chan struct{}
}

type setup struct {
	registry.Options
	readOnly bool
	// ownAddress makes the server's address its base, so that its IRIs resolve.
	ownAddress bool
}

func withLimits(limits registry.Limits) setup {
	return setup{Options: registry.Options{Config: registry.Config{Limits: limits}}}
}

func start(t testing.TB, s setup) *server {
	t.Helper()
	listening := httptest.NewUnstartedServer(nil)
	if s.Base = cmp.Or(s.Base, testBase); s.ownAddress {
		s.Base = "http://" + listening.Listener.Addr().String()
	}
	reg, err := registry.Open(t.Context(), s.Options)
	if err != nil {
		t.Fatal(err)
	}
	options := api.Options{Token: token}
	if s.readOnly {
		options.Token = ""
	}
	routes, finished := api.NewHandler(reg, options), make(chan struct{}, 1)
	listening.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			select {
			case finished <- struct{}{}:
			default:
			}
		}()
		routes.ServeHTTP(w, r)
	})
	listening.Start()
	listening.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	t.Cleanup(func() { listening.Close(); _ = reg.Close() })
	return &server{Server: listening, t: t, registry: reg, finished: finished}
}

type reply struct {
	t       testing.TB
	request string
	status  int
	header  http.Header
	body    string
	// cut is why the body could not be read to its end.
	cut error
}

// do sends a request. Each header is "Name: value".
func (s *server) do(method, path, body string, headers ...string) reply {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.URL+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if name == "Host" {
			request.Host = value
		} else if name != "" {
			request.Header.Add(name, value)
		}
	}
	response, err := s.Client().Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	content, cut := io.ReadAll(response.Body)
	return reply{s.t, fmt.Sprintf("%s %.200s %.100q %q", method, path, body, headers), response.StatusCode, response.Header, string(content), cut}
}

func (s *server) get(path string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodGet, path, "", headers...)
}

func queryPath(query string) string { return "/sparql?query=" + url.QueryEscape(ex+query) }

// csv returns the rows of a query's answer, joined by spaces.
func (s *server) csv(query string, headers ...string) string {
	s.t.Helper()
	rows := strings.Fields(s.get(queryPath(query)+"&format=csv", headers...).is(200).body)
	return strings.Join(rows[min(1, len(rows)-1):], " ")
}

// fill runs an update without HTTP.
func (s *server) fill(update string) {
	s.t.Helper()
	if _, err := s.registry.Update(s.t.Context(), ex+update, registry.UpdateOptions{Private: true}); err != nil {
		s.t.Fatal(err)
	}
}

// is checks the status, that the body is whole, and that it holds each of the phrases.
func (r reply) is(status int, phrases ...string) reply {
	r.t.Helper()
	if r.status != status || r.cut != nil {
		r.t.Fatalf("%s\ngot %d (%v), want %d: %.300s", r.request, r.status, r.cut, status, r.body)
	}
	for _, phrase := range phrases {
		if !strings.Contains(r.body, phrase) {
			r.t.Errorf("%s\nthe body lacks %q: %.600s", r.request, phrase, r.body)
		}
	}
	return r
}

// has checks that a header holds a text.
func (r reply) has(name, text string) reply {
	r.t.Helper()
	if got := strings.Join(r.header.Values(name), ", "); !strings.Contains(got, text) {
		r.t.Errorf("%s\n%s is %q, want %q in it", r.request, name, got, text)
	}
	return r
}

// quads parses the body as its Content-Type says.
func (r reply) quads() []triples.Quad {
	r.t.Helper()
	format, _ := syntax.ByMediaType(r.is(200).header.Get("Content-Type"))
	return rdftest.Parse(r.t, format.Name, []byte(r.body), "")
}

func same(t testing.TB, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func sample(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(testenv.Root(t, "testdata", "samples", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// formOf returns a form of files, given as name and content in turn, and its Content-Type header.
func formOf(files ...string) (body, header string) {
	var b bytes.Buffer
	form := multipart.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		part, _ := form.CreateFormFile("file", files[i])
		_, _ = io.WriteString(part, files[i+1])
	}
	_ = form.Close()
	return b.String(), "Content-Type: " + form.FormDataContentType()
}
