package api_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	wantGzip  = "Accept-Encoding: gzip"
	wantPlain = "Accept-Encoding: identity"
	sentGzip  = "Content-Encoding: gzip"
)

func packed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func unpacked(body string) (string, error) {
	r, err := gzip.NewReader(strings.NewReader(body))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

// fillNumbers gives :s that many values.
func (s *server) fillNumbers(n int) {
	var values strings.Builder
	for i := range n {
		fmt.Fprintf(&values, ", 'value %d'", i)
	}
	s.fill("INSERT DATA { :s :p " + values.String()[1:] + " }")
}

func TestGzipOfAnswers(t *testing.T) {
	s := start(t, setup{})
	s.fillNumbers(5000)
	for _, path := range []string{queryPath("SELECT ?o { ?s ?p ?o } ORDER BY ?o"), "/graphs?default", "/describe?iri=http://example.org/s"} {
		plain := s.get(path, wantPlain).is(200, "value 4999").has("Vary", "Accept-Encoding")
		small := s.get(path, wantGzip).is(200).has("Content-Encoding", "gzip").has("Vary", "Accept, Authorization, Accept-Encoding")
		if text, err := unpacked(small.body); err != nil || text != plain.body || len(small.body) > len(text)/2 {
			t.Errorf("%s: %d bytes unpack to %d, not %d: %v", path, len(small.body), len(text), len(plain.body), err)
		}
		if tag := plain.header.Get("ETag"); tag != "" {
			weak := "W/" + strings.TrimPrefix(tag, "W/")
			same(t, small.header.Get("ETag"), weak)
			same(t, s.get(path, wantGzip, "If-None-Match: "+weak).is(304).header.Get("ETag"), weak)
			same(t, s.get(path, wantGzip, "If-None-Match: "+tag).is(304).header.Get("ETag"), tag)
		}
	}
	for accept, want := range map[string]string{"br": "", "gzip;q=0": "", "*, gzip; q=0.0": "", "*": "gzip", "br, GZIP;q=0.5": "gzip"} {
		same(t, s.get("/graphs?default", "Accept-Encoding: "+accept).header.Get("Content-Encoding"), want)
	}
	same(t, s.get(queryPath("ASK {}"), wantGzip).is(200, "true").header.Get("Content-Encoding"), "")
	s.get("/describe?iri=http://example.org/s", wantGzip, "Range: bytes=0-1999").is(206, "value")
}

func TestAbortedGzipLooksCut(t *testing.T) {
	s := start(t, setup{})
	s.fillNumbers(5000)
	s.fill(`INSERT DATA { :s :p "z\u0001" }`) // which XML cannot hold
	r := s.get(queryPath("SELECT ?o { ?s ?p ?o } ORDER BY ?o")+"&format=xml", wantGzip).has("Content-Encoding", "gzip")
	if text, err := unpacked(r.body); r.cut == nil || err == nil || !strings.Contains(text, "value 0") {
		t.Errorf("the connection ended with %v, and gzip with %v after %d bytes", r.cut, err, len(text))
	}
	s.get("/metrics").is(200, "lodestone_http_answers_cut_total 1")
}

func TestGzipOfBodies(t *testing.T) {
	s := start(t, withLimits(registry.Limits{BodyMB: 2, ValidateMB: 1, QueryTextMB: 1}))
	s.do("PUT", "/graphs?default", packed("<urn:a> <urn:b> 1 ."), asTurtle, sentGzip, bearer).is(204)
	s.do("POST", "/sparql", packed("ASK { <urn:a> ?p 1 }"), asQuery, sentGzip).is(200, "true")
	bomb := packed(strings.Repeat(" ", 3<<20))
	s.do("PUT", "/graphs?default", bomb, asTurtle, sentGzip, bearer).is(413, "limits.body_mb")
	s.do("POST", "/records", bomb, sentGzip, bearer).is(413, "limits.body_mb")
	s.do("POST", "/validate", bomb, sentGzip).is(413, "limits.validate_mb")
	s.do("POST", "/sparql", bomb, asQuery, sentGzip).is(413, "limits.query_text_mb")
	s.do("POST", "/sparql", strings.Repeat(packed(""), 55_000), asQuery, sentGzip).is(413, "limits.validate_mb")
	whole := packed("<urn:a> <urn:b> 2 .")
	for _, bad := range []string{"", "not gzip at all", whole[:len(whole)-4]} {
		s.do("PUT", "/graphs?default", bad, asTurtle, sentGzip, bearer).is(400)
	}
	same(t, s.csv("SELECT ?o { ?s ?p ?o }"), "1")
}

func TestMetrics(t *testing.T) {
	s := start(t, withLimits(registry.Limits{Nesting: 5}))
	s.fill("INSERT DATA { :a :b 1, 2 GRAPH <urn:lodestone:private:x> { :a :b 3 } }")
	s.get(queryPath("ASK {}")).is(200)
	s.get(queryPath("ASK {{{{{{{{}}}}}}}}")).is(400)
	s.do("INVENTED", "/invented", "")
	s.get("/describe?iri=(the+setting+is+limits.invented)")
	open := s.get("/metrics").is(200,
		`lodestone_http_requests_total{method="GET",route="/sparql",status="200"} 1`,
		`lodestone_http_requests_total{method="other",route="none",status="404"} 1`,
		`lodestone_http_request_duration_seconds_count{route="/sparql"} 2`, `lodestone_limit_refusals_total{limit="nesting"} 1`,
		"lodestone_queries_running 0", "lodestone_store_triples 2\n", "go_goroutines")
	if body := strings.ToLower(open.body); strings.Contains(body, "invented") || strings.Contains(body, "lodestone_store_sequence") {
		t.Errorf("the metrics tell too much:\n%s", open.body)
	}
	s.get("/metrics", bearer).is(200, "lodestone_store_triples 3\n", "lodestone_store_sequence 2\n")
}

// dial sends the start of a request.
func (s *server) dial(request string) net.Conn {
	s.t.Helper()
	conn, err := new(net.Dialer).DialContext(s.t.Context(), "tcp", s.Listener.Addr().String())
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	_, _ = io.WriteString(conn, request)
	return conn
}

func answerOn(t *testing.T, conn net.Conn) reply {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, cut := io.ReadAll(response.Body)
	return reply{t, "a raw request", response.StatusCode, response.Header, string(body), cut}
}

func unfinishedPost(path, header string) string {
	return "POST " + path + " HTTP/1.1\r\nHost: x\r\nContent-Length: 100000\r\n" + header + "\r\n\r\nx"
}

func TestSlowBodiesAreCutOff(t *testing.T) {
	s := start(t, withLimits(registry.Limits{ClientSeconds: 0.5}))
	var silent []net.Conn
	for path, header := range map[string]string{"/sparql": asQuery, "/records": bearer, "/graphs?default": bearer, "/validate": asTurtle} {
		silent = append(silent, s.dial(unfinishedPost(path, header)))
	}
	unread := s.dial(unfinishedPost("/records", asTurtle))
	trickle := s.dial(unfinishedPost("/sparql", asQuery))
	go func() {
		for err := error(nil); err == nil; time.Sleep(50 * time.Millisecond) {
			_, err = trickle.Write([]byte(" "))
		}
	}()
	for _, conn := range silent {
		answerOn(t, conn).is(408, "limits.client_seconds")
	}
	// These two may be reset before their answers are read.
	for _, conn := range []net.Conn{trickle, unread} {
		if _, err := io.Copy(io.Discard, conn); err != nil && strings.Contains(err.Error(), "timeout") {
			t.Errorf("the connection stayed open: %v", err)
		}
	}
}

func TestTheServersOwnTimeIsNotTheClients(t *testing.T) {
	s := start(t, withLimits(registry.Limits{ClientSeconds: 0.3, QuerySeconds: 1}))
	s.fillNumbers(1000)
	s.do("POST", "/sparql", endlessQuery, asQuery).is(503, "limits.query_seconds")
}

func TestAClientThatDoesNotReadIsCutOff(t *testing.T) {
	s := start(t, withLimits(registry.Limits{ClientSeconds: 0.2}))
	s.fill("INSERT DATA { :s :p '" + strings.Repeat("x", 16<<20) + "' }")
	conn := s.dial("GET /describe?iri=http://example.org/s&format=ntriples HTTP/1.1\r\nHost: x\r\n\r\n")
	<-s.finished
	if r := answerOn(t, conn); r.cut == nil {
		t.Errorf("all %d bytes came", len(r.body))
	}
}

const endlessQuery = "ASK { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l FILTER(CONCAT(?c, ?f, ?i, ?l) = '') }"

func (s *server) awaitMetric(line string) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(s.get("/metrics").body, line+"\n"); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("the metrics never said %s", line)
		}
	}
}

func TestLongQueriesQueueAndQuickOnesDoNot(t *testing.T) {
	s := start(t, withLimits(registry.Limits{ConcurrentQueries: 1, Queue: 1, QueueSeconds: 60}))
	s.fillNumbers(1000)
	for range 2 {
		s.dial("GET " + queryPath(endlessQuery) + " HTTP/1.1\r\nHost: x\r\n\r\n")
	}
	s.awaitMetric("lodestone_queries_waiting 1")
	s.get(queryPath(endlessQuery)).is(503, "limits.concurrent_queries").has("Retry-After", "5")
	s.get(queryPath("SELECT * { ?a ?b ?c . ?d ?e ?f }")).is(503, "limits.concurrent_queries")
	s.get("/sparql?q="+url.QueryEscape(endlessQuery), asBrowser).is(503, "limits.concurrent_queries").has("Retry-After", "5")
	s.get(queryPath("ASK { :s :p 'value 7' }")).is(200, "true")
}

func TestStrangersCannotCrowdOutStaff(t *testing.T) {
	s := start(t, withLimits(registry.Limits{ConcurrentJobs: 1, ConcurrentRequests: 2, QueueSeconds: 0.01}))
	occupy := func(path string) {
		// The server asks for the body only once the request is admitted.
		answerOn(t, s.dial(unfinishedPost(path, asQuery+"\r\nExpect: 100-continue"))).is(100)
	}
	occupy("/validate")
	s.do("POST", "/validate", "x").is(503, "limits.concurrent_jobs").has("Retry-After", "5")
	occupy("/sparql")
	s.get(queryPath("ASK {}")).is(503, "limits.concurrent_requests")
	s.get(queryPath("ASK {}"), bearer).is(200)
	s.get("/healthz").is(200)
}

func TestSpreadsheetFormat(t *testing.T) {
	s := start(t, setup{})
	path := queryPath("SELECT ('=1+1' AS ?a) {}")
	same(t, s.get(path+"&format=spreadsheet").has("Content-Type", "text/csv").body, "\ufeffa\r\n\"'=1+1\"\r\n")
	for _, exact := range []reply{s.get(path + "&format=csv"), s.get(path, "Accept: text/csv"), s.get(path, "Accept: text/*")} {
		same(t, exact.body, "a\r\n=1+1\r\n")
	}
}
