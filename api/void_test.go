package api_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const voidPath = "/.well-known/void"

// summary lists what a description says of its dataset, in order.
func summary(r reply) string {
	graph := rdftest.GraphOf(r.quads())
	var lines []string
	dataset := triples.Subjects(graph, vocab.RDFType, vocab.VoID.Term("Dataset"))[0]
	for t := range graph.Match(dataset, triples.Term{}, triples.Term{}) {
		name, isVoID := strings.CutPrefix(t.P.Value(), string(vocab.VoID))
		if !isVoID || strings.HasSuffix(name, "Endpoint") {
			continue
		}
		value := t.O.Value()
		if by, ok := strings.CutSuffix(name, "Partition"); ok {
			measure := map[string]string{"class": "entities", "property": "triples"}[by]
			value = triples.Objects(graph, t.O, vocab.VoID.Term(by))[0].Value() + " " + triples.Objects(graph, t.O, vocab.VoID.Term(measure))[0].Value()
		}
		lines = append(lines, name+" "+value)
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

func TestVoIDCounts(t *testing.T) {
	for _, own := range []bool{false, true} {
		s := start(t, setup{Options: registry.Options{OwnDefaultGraph: own}})
		same(t, summary(s.get(voidPath)), "classes 0\ndistinctObjects 0\ndistinctSubjects 0\nentities 0\nproperties 0\ntriples 0")
		s.fill(`INSERT DATA {
			:a a :Cat, :Pet ; foaf:name "Tom" .
			GRAPH :g { :a a :Cat . :b a :Cat ; foaf:name "Tom" . [] a :Pet . :c :age 1, 01 }
		}`)
		public := s.get(voidPath).is(200, "void:sparqlEndpoint <"+s.URL+"/sparql>")
		same(t, summary(public), `classPartition http://example.org/Cat 2
classPartition http://example.org/Pet 1
classes 2
distinctObjects 5
distinctSubjects 4
entities 2
properties 3
propertyPartition http://example.org/age 2
propertyPartition http://www.w3.org/1999/02/22-rdf-syntax-ns#type 4
propertyPartition http://xmlns.com/foaf/0.1/name 2
triples 8
vocabulary http://example.org/
vocabulary http://www.w3.org/1999/02/22-rdf-syntax-ns
vocabulary http://xmlns.com/foaf/0.1/`)

		s.fill(`INSERT DATA { GRAPH <urn:lodestone:private:x/y> { :d a :Secret ; :hidden 2 } }`)
		s.get(voidPath, bearer).is(200, "Secret", "void:triples 10")
		same(t, s.get(voidPath).body, public.body)
		s.get(voidPath, "If-None-Match: "+public.header.Get("ETag")).is(304)
	}
}
