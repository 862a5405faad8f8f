package api_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// product is a pattern with 10 to the power n solutions.
func product(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "VALUES ?v%d { 0 1 2 3 4 5 6 7 8 9 } ", i)
	}
	return b.String()
}

// endless keeps the engine busy and yields nothing.
var endless = product(12) + `FILTER (RAND() + ?v0 + ?v1 + ?v2 + ?v3 + ?v4 + ?v5 + ?v6 + ?v7 + ?v8 + ?v9 + ?v10 + ?v11 < 0)`

// awaitHandler waits for the server's first request to end. The minute only keeps a failure from hanging.
func (s *server) awaitHandler() {
	s.t.Helper()
	select {
	case <-s.finished:
	case <-time.After(time.Minute):
		s.t.Fatal("the handler is still running")
	}
}

func TestLongAnswerStreams(t *testing.T) {
	s := start(t, setup{})
	path := queryPath(`SELECT * {` + product(4) + `}`)
	r := s.get(path).is(200)
	var answer struct {
		Results struct{ Bindings []json.RawMessage }
	}
	if err := json.Unmarshal([]byte(r.body), &answer); err != nil || len(answer.Results.Bindings) != 10_000 {
		t.Errorf("got %d rows (%v)", len(answer.Results.Bindings), err)
	}
	same(t, r.header.Get("Content-Length"), "")
	head := s.do("HEAD", path, "").is(200).has("Content-Type", "application/sparql-results+json")
	same(t, head.header.Get("Content-Length"), "")
}

func TestLimitsNameTheirSetting(t *testing.T) {
	hasty := start(t, withLimits(registry.Limits{QuerySeconds: 0.05}))
	hasty.get(queryPath(`SELECT * {`+endless+`}`)).is(503, "limits.query_seconds", "0.05 s")
	hasty.do("POST", "/sparql", ex+`INSERT { :a :p ?v0 } WHERE {`+endless+`}`, asUpdate, bearer).is(503, "limits.query_seconds")

	small := start(t, withLimits(registry.Limits{QueryMB: 1, BodyMB: 1}))
	small.get(queryPath(`SELECT * {`+product(7)+`} ORDER BY ?v3`)).is(503, "limits.query_mb")
	large := strings.Repeat(" ", 1<<20+1)
	small.do("POST", "/sparql", large, asUpdate, bearer).is(413, "limits.body_mb")
	small.do("PUT", "/graphs?default", large, asTurtle, bearer).is(413, "limits.body_mb")
	small.do("POST", "/records", large, bearer).is(413, "limits.body_mb")
}

func TestAnswerCutShortNeverLooksComplete(t *testing.T) {
	s := start(t, setup{})
	late := ` UNION { SERVICE <` + s.URL + `/unlisted> { ?v0 ?p ?o } } }`
	for _, format := range []string{"json", "xml", "csv", "tsv", "ntriples", "turtle"} {
		form, size := "SELECT *", 4
		if format == "ntriples" || format == "turtle" {
			form, size = "CONSTRUCT { [] :p ?v0 }", 5
		}
		r := s.get(queryPath(form+` { {`+product(size)+`}`+late) + "&format=" + format)
		if tail := r.body[max(0, len(r.body)-300):]; r.status != 200 || r.cut == nil || !strings.Contains(tail, "127.0.0.1") {
			t.Errorf("%s: status %d, read error %v, ends in %s", format, r.status, r.cut, tail)
		}
	}
}

func TestQueryStopsWhenItsClientLeaves(t *testing.T) {
	s := start(t, withLimits(registry.Limits{QuerySeconds: 600}))
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, s.URL+queryPath(`ASK {`+endless+`}`), nil)
	if response, err := s.Client().Do(request); err == nil {
		response.Body.Close()
		t.Fatalf("the query ended, with %s", response.Status)
	}
	s.awaitHandler()
}

func TestClientThatStopsReadingIsCutOff(t *testing.T) {
	for name, path := range map[string]string{"query": queryPath(`SELECT * { :a :p ?o ` + product(3) + `}`), "graph": "/graphs?default"} {
		t.Run(name, func(t *testing.T) {
			s := start(t, withLimits(registry.Limits{QuerySeconds: 0.3}))
			// More than the sockets' buffers hold.
			s.fill(`INSERT { :a :p ?o } WHERE { ` + product(1) + ` BIND (CONCAT(STR(?v0), "` + strings.Repeat("x", 1<<20) + `") AS ?o) }`)
			connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", s.Listener.Addr().String())
			if err != nil {
				t.Fatal(err)
			}
			defer connection.Close()
			fmt.Fprintf(connection, "GET %s HTTP/1.1\r\nHost: test\r\n\r\n", path)
			s.awaitHandler()
		})
	}
}
