package api_test

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const (
	thesis      = "wexmoor-thesis.dc.xml"
	thesisTitle = "Eel migration past the tide mills of Wexmoor"
)

// publish imports a sample, and returns the path of its first record under the base.
func (s *server) publish(name string) string {
	s.t.Helper()
	var report registry.Report
	if err := json.Unmarshal([]byte(s.do("POST", "/records", sample(s.t, name), bearer).is(200).body), &report); err != nil {
		s.t.Fatal(err)
	}
	return strings.TrimPrefix(report.Records[0].IRI, s.registry.Base())
}

func TestResourceNegotiation(t *testing.T) {
	s := start(t, setup{})
	path := s.publish(thesis)
	for accept, want := range map[string]string{
		"":    "text/turtle",
		"*/*": "text/turtle",
		"text/turtle;q=0.3, application/ld+json;q=0.8": "application/ld+json",
		"image/png, application/rdf+xml;q=0.1":         "application/rdf+xml",
		"application/x-turtle":                         "text/turtle",
	} {
		s.get(path, "Accept: "+accept).is(200, thesisTitle).has("Content-Type", want).has("Vary", "Accept")
	}
	s.get(path+"?format=oai_dc", "Accept: text/turtle").is(200, "<oai_dc:dc")
	s.get(path, "Accept: image/png").is(406, "text/turtle", "oai_dc").has("Vary", "Accept")
	s.get(path+"?format=pdf").is(406, "text/turtle")

	links := s.get(path).has("Link", `format=jsonld>; rel="alternate"; type="application/ld+json"`).header.Get("Link")
	for link := range strings.SplitSeq(links, ", ") {
		address, mediaType, _ := strings.Cut(link[1:], `>; rel="alternate"; type="`)
		if r := s.get(address); r.status == 406 {
			r.is(406, "which the format requires")
		} else {
			r.is(200).has("Content-Type", strings.TrimSuffix(mediaType, `"`))
		}
	}
}

func TestResourceCaching(t *testing.T) {
	s := start(t, setup{})
	path := s.publish(thesis)
	first := s.get(path).is(200)
	tag := first.header.Get("ETag")
	s.do("HEAD", path, "").is(200).has("ETag", tag).has("Content-Length", strconv.Itoa(len(first.body)))
	s.publish(thesis)
	s.get(path, "If-None-Match: "+tag).is(304).has("Vary", "Accept")
	s.get(path, "If-None-Match: "+tag, "Accept: application/ld+json").is(200)
	s.fill(`INSERT DATA { <` + testBase + path + `> dc:subject "Sluices" }`)
	s.get(path, "If-None-Match: "+tag).is(200, "Sluices")
}

func TestResourceAddresses(t *testing.T) {
	s := start(t, setup{Options: registry.Options{Base: testBase + "/registry"}})
	path := s.publish(thesis)
	want := s.get(path).is(200, testBase+"/registry"+path).body
	same(t, s.get("/registry"+path, "Host: elsewhere.example").has("Link", "</registry/id/").body, want)
	same(t, s.get("/describe?iri="+url.QueryEscape(testBase+"/registry"+path)).body, want)
	s.get("/registry/sparql").is(200, "<"+testBase+"/registry/sparql>")
	s.get("/registry/healthz").is(200)
	s.get("/id/collection/nothing").is(404)

	s.fill(`INSERT DATA { <id/thing/café> :p "accented" . :a :p "foreign" . GRAPH <urn:lodestone:private:x/y> { :b :p "hidden" } }`)
	s.get("/id/thing/caf%C3%A9").is(200, "accented")
	s.get("/describe?iri=http://example.org/a").is(200, "foreign")
	s.get("/describe?iri=http://example.org/b").is(404)
	s.get("/describe?iri=http://example.org/b", bearer).is(200, "hidden")
	s.get("/describe").is(400, "iri=")
}

func basic(password string) string {
	return "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte("anyone:"+password))
}

func TestRecordsNeedTheToken(t *testing.T) {
	s := start(t, setup{})
	refused := []string{"", "Authorization: Bearer wrong", "Authorization: Bearer", basic("wrong"), basic("")}
	for _, header := range refused {
		s.do("POST", "/records", sample(t, thesis), header).is(401).has("WWW-Authenticate", "Bearer")
	}
	s.do("POST", "/records", sample(t, thesis), basic(token)).is(200, `"added":1`)
	path := s.publish(thesis)
	for _, header := range refused {
		s.do("DELETE", path, "", header).is(401)
	}
	s.get(path).is(200)
	s.do("DELETE", path, "", bearer).is(200, `"deleted":1`)
	s.get(path).is(410)
	s.do("DELETE", path, "", bearer).is(410)
	s.do("DELETE", "/id/collection/nothing", "", bearer).is(404)
	s.get(s.publish(thesis)).is(200)

	readOnly := start(t, setup{readOnly: true})
	for _, header := range []string{"", bearer, basic("")} {
		readOnly.do("POST", "/records", sample(t, thesis), header).is(403, "--token")
	}
}

func TestBadUploads(t *testing.T) {
	s := start(t, setup{})
	s.do("POST", "/records?name=letter.txt", "Dear Sir,", bearer).is(422, "letter.txt")
	s.do("POST", "/records?from=pdf", sample(t, thesis), bearer).is(400, "oai_dc")
	form, header := formOf("good.xml", sample(t, thesis), "bad.xml", "<ead>")
	s.do("POST", "/records", form[:strings.Index(form, "bad.xml")], header, bearer).is(400)
	s.do("POST", "/records", form, header, bearer).is(200, `"added":1`, `"failed":1`, "bad.xml")
}

func TestCORS(t *testing.T) {
	s := start(t, setup{})
	const origin = "Origin: https://other.example"
	for _, path := range []string{s.publish(thesis), "/id/nothing/here", queryPath("ASK {}"), "/graphs?default", voidPath} {
		s.get(path, origin).has("Access-Control-Allow-Origin", "*").has("Access-Control-Expose-Headers", "ETag")
		s.do("OPTIONS", path, "", origin, "Access-Control-Request-Method: POST").is(204).
			has("Access-Control-Allow-Methods", "POST").has("Access-Control-Allow-Headers", "Authorization")
	}
	// A browser sends remembered Basic credentials with any site's form.
	s.do("POST", "/sparql", "update=DROP+ALL", asForm, basic(token), origin, "Sec-Fetch-Site: cross-site").is(403)
	s.do("POST", "/sparql", "update=DROP+ALL", asForm, bearer, origin, "Sec-Fetch-Site: cross-site").is(200)
}

func TestOtherParsersAgreeOnAResource(t *testing.T) {
	skipIfShort(t)
	const toNTriples = `import sys, rdflib
rdflib.NORMALIZE_LITERALS = False
rdflib.Graph().parse(data=sys.stdin.buffer.read(), format="json-ld").serialize(sys.stdout.buffer, format="nt", encoding="utf-8")`
	rapper, python := testenv.Program(t, "rapper"), testenv.Python(t, "rdflib")
	s := start(t, setup{})
	for _, name := range []string{thesis, "lighthouse-board.ead.xml", "ddi-ferry-survey.xml"} {
		path := s.publish(name)
		turtle := exec.CommandContext(t.Context(), rapper, "-q", "-i", "turtle", "-o", "ntriples", "-", testBase)
		turtle.Stdin = strings.NewReader(s.get(path, "Accept: text/turtle").is(200).body)
		jsonld := exec.CommandContext(t.Context(), python, "-c", toNTriples)
		jsonld.Stdin = strings.NewReader(s.get(path, "Accept: application/ld+json").is(200).body)
		want := rdftest.Parse(t, "ntriples", output(t, turtle), "")
		if len(want) < 10 {
			t.Errorf("%s has only %d triples", name, len(want))
		}
		rdftest.Equal(t, want, rdftest.Parse(t, "ntriples", output(t, jsonld), ""))
	}
}
