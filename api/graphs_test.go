package api_test

import (
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const (
	graphOne     = "/graphs?graph=http://example.org/g1"
	graphTwo     = "/graphs?graph=http://example.org/g2"
	privateGraph = "/graphs?graph=urn:lodestone:private:x/y"
)

func TestGraphsRoundTripInEverySyntax(t *testing.T) {
	s := start(t, setup{})
	const document = ex + `:a :name "Zoë \"文\"\n"@fr, "007"^^<http://www.w3.org/2001/XMLSchema#int> ; :knows [ :p :b ] .`
	s.do("PUT", graphOne, document, asTurtle, bearer).is(201)
	for _, f := range syntax.Formats() {
		body := s.get(graphOne, "Accept: "+f.MediaType()).is(200).has("Content-Type", f.MediaType()).body
		for _, header := range []string{"Content-Type: " + f.MediaType(), "", "Content-Type: application/octet-stream"} {
			s.do("PUT", graphTwo, body, header, bearer).is(201)
			rdftest.Equal(t, rdftest.Parse(t, "turtle", []byte(document), ""), s.get(graphTwo).quads())
			s.do("DELETE", graphTwo, "", bearer).is(204)
		}
	}
	s.get(graphOne, "Accept: text/csv").is(406, "text/turtle")
	s.do("PUT", graphOne, "<#a> <p> 'caf\xe9' .", asTurtle+"; charset=windows-1252", bearer).is(204)
	same(t, s.csv(`SELECT * { ?s ?p ?o }`), "http://example.org/g1#a,http://example.org/p,café")
}

func TestDefaultGraphIsNeverTheUnion(t *testing.T) {
	s := start(t, setup{})
	s.fill(threeGraphs)
	rdftest.Equal(t, rdftest.Parse(t, "turtle", []byte(ex+":a :p 0 ."), ""), s.get("/graphs?default").quads())
	s.do("PUT", "/graphs?default", ex+":a :p 5 .", asTurtle, bearer).is(204)
	same(t, s.csv(values, bearer), "1 2 5 9")
	s.do("DELETE", "/graphs?default", "", bearer).is(204)
	s.get("/graphs?default").is(200)
	for _, path := range []string{"/graphs", "/graphs/", "/graphs?graph=", "/graphs?graph=relative", graphOne + "&default", "/graphs/a?default", "/graphs/%FF"} {
		s.do("DELETE", path, "", bearer).is(400)
		s.do("PUT", path, "", asTurtle, bearer).is(400)
		s.get(path).is(400)
	}
	same(t, s.csv(values, bearer), "1 2 9")
}

func TestFailedGraphWriteChangesNothing(t *testing.T) {
	s := start(t, setup{})
	s.fill(threeGraphs)
	const good = ex + ":a :p 7 .\n"
	s.do("PUT", graphOne, good, asTurtle).is(401)
	s.do("DELETE", graphOne, "", "Authorization: Bearer wrong").is(401)
	s.do("PUT", graphOne, good+":a :p .", asTurtle, bearer).is(400, "line 2")
	s.do("PUT", graphOne, good+":g2 { :a :p 8 }", "Content-Type: application/trig", bearer).is(400, "another graph")
	s.do("PUT", graphOne, `{"@id": "urn:a", "undefined": 1}`, "Content-Type: application/ld+json", bearer).is(400, "undefined")
	s.do("PUT", graphOne, good, asForm, bearer).is(415, "text/turtle")
	s.do("PUT", graphOne, good, asTurtle+"; charset=runes", bearer).is(415, "runes")
	s.do("PUT", graphOne, good, asTurtle, "Content-Encoding: br", bearer).is(415)
	s.do("PUT", graphOne, "Dear Sir,", bearer).is(415)
	form, header := formOf("good.ttl", good, "bad.ttl", "nonsense")
	s.do("PUT", graphOne, form, header, bearer).is(400, "bad.ttl", "line 1")
	form, header = formOf("one.ttl", good, "two.ttl", good)
	for _, end := range []int{strings.Index(form, "two.ttl"), strings.LastIndex(form, "Content-Type"), strings.LastIndex(form, ":a"), len(form) - 10} {
		s.do("PUT", graphOne, form[:end], header, bearer).is(400)
	}
	same(t, s.csv(values, bearer), "0 1 2 9")
}

func TestBlankNodesOfGraphWrites(t *testing.T) {
	s := start(t, setup{})
	const document, count = ex + "_:b :p 1 .", `SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s :p 1 }`
	s.do("PUT", graphOne, document, asTurtle, bearer).is(201)
	tag := s.get(graphOne).header.Get("ETag")
	s.do("PUT", graphOne, document, asTurtle, bearer).is(204)
	s.get(graphOne, "If-None-Match: "+tag).is(304)
	s.do("PUT", graphTwo, document, asTurtle, bearer).is(201)
	same(t, s.csv(count), "2")
	form, header := formOf("one.ttl", document, "two.ttl", document)
	s.do("POST", graphOne, strings.TrimSpace(form), header, bearer).is(204)
	same(t, s.csv(count), "4")
}

func TestGraphNames(t *testing.T) {
	s := start(t, setup{})
	made := s.do("POST", "/graphs", ex+":a :p 1 .", asTurtle, bearer).is(201).header.Get("Location")
	same(t, s.csv(`SELECT ?g { GRAPH ?g { :a :p 1 } }`), made)
	s.get(strings.TrimPrefix(made, testBase)).is(200)

	s.do("PUT", "/graphs/caf%C3%A9/a%20b", ex+":a :p 2 .", asTurtle, bearer).is(201)
	s.get("/graphs?graph=" + url.QueryEscape(testBase+"/graphs/café/a%20b")).is(200)

	s.do("POST", "/graphs", ex+":g1 { :a :p 3 } :g2 { :a :p 4 }", "Content-Type: application/trig", bearer).is(204)
	same(t, s.csv(`SELECT ?o { GRAPH :g2 { :a :p ?o } }`), "4")
	s.do("PUT", graphTwo, "", asTurtle, bearer).is(204)
	s.get(graphTwo).is(404)
	s.do("DELETE", graphTwo, "", bearer).is(404)
}

func TestGraphPreconditions(t *testing.T) {
	s := start(t, setup{})
	const first, second = ex + ":a :p 1 .", ex + ":a :p 2 ."
	s.do("PUT", graphOne, first, asTurtle, bearer, "If-Match: *").is(412)
	s.do("PUT", graphOne, first, asTurtle, bearer, "If-None-Match: *").is(201)
	s.do("PUT", graphOne, second, asTurtle, bearer, "If-None-Match: *").is(412)
	tag := s.do("HEAD", graphOne, "").is(200).header.Get("ETag")
	s.get(graphOne+"&format=jsonld", "If-None-Match: "+tag).is(200)
	s.do("PUT", privateGraph, first, asTurtle, bearer).is(201)
	s.get(graphOne, `If-None-Match: "other", W/`+tag).is(304).has("ETag", tag).has("Vary", "Accept")
	s.do("POST", graphOne, second, asTurtle, bearer, "If-Match: "+tag).is(204)
	s.get(graphOne, "If-None-Match: "+tag).is(200)
	s.get(graphOne, "If-Match: "+tag).is(412)
	s.do("DELETE", graphOne, "", bearer, "If-Match: "+tag).is(412)
	same(t, s.csv(values), "1 2")
}

func TestPrivateGraphsLookAbsent(t *testing.T) {
	s := start(t, setup{})
	ask := func() (answers string) {
		for _, method := range []string{"GET", "HEAD", "PUT", "POST", "DELETE"} {
			for _, header := range []string{"", "If-None-Match: *", "If-Match: *", "Accept: image/png"} {
				r := s.do(method, privateGraph, "", header)
				r.header.Del("Date")
				var all strings.Builder
				_ = r.header.Write(&all)
				answers += r.request + strconv.Itoa(r.status) + all.String() + r.body
			}
		}
		return answers
	}
	before := ask()
	s.fill(threeGraphs)
	same(t, ask(), before)
	s.get(privateGraph).is(404)
	s.get(privateGraph, bearer).is(200, "9").has("Cache-Control", "no-store")
}

func TestGraphWritesKeepTheCatalog(t *testing.T) {
	s := start(t, setup{})
	const catalog = "urn:lodestone:private:catalog"
	s.do("PUT", graphOne, "<"+testBase+"/id/collection/c> a <http://purl.org/dc/dcmitype/Collection> .", asTurtle, bearer).is(201)
	for _, method := range []string{"PUT", "POST", "DELETE"} {
		s.do(method, "/graphs?graph="+catalog, ex+":a :p 1 .", asTurtle, bearer).is(403)
	}
	s.do("POST", "/graphs", "<urn:a> <urn:b> <urn:c> <"+catalog+"> .", "Content-Type: application/n-quads", bearer).is(403)
	s.get("/id/collection/c").is(200)
	s.do("DELETE", graphOne, "", bearer).is(204)
	s.get("/id/collection/c").is(410)
}
