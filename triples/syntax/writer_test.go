package syntax_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const oneBatch = 1 << 20

func write(f syntax.Format, quads []triples.Quad, opts syntax.WriteOptions, batch int) ([]byte, error) {
	var out bytes.Buffer
	w := syntax.NewBatchedWriter(&out, f, opts, batch)
	for _, q := range quads {
		if w.Write(q) != nil {
			break
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func mustWrite(t *testing.T, format string, quads []triples.Quad, batch int) []byte {
	t.Helper()
	out, err := write(syntax.Format{Name: format}, quads, syntax.WriteOptions{}, batch)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// roundTrip checks that quads come back from a format, unless it says that it cannot hold them.
func roundTrip(t *testing.T, f syntax.Format, quads []triples.Quad, opts syntax.WriteOptions, batch int) (written bool) {
	t.Helper()
	out, err := write(f, quads, opts, batch)
	if errors.Is(err, syntax.ErrUnwritable) && (f.Name == "rdfxml" || f.Name == "jsonld") {
		return false
	} else if err != nil {
		t.Fatal(err)
	}
	if !f.Graphs {
		quads = rdftest.QuadsOf(rdftest.GraphOf(quads))
	}
	if diff := rdftest.Diff(quads, rdftest.Parse(t, f.Name, out, "")); diff != "" {
		t.Fatalf("%s in batches of %d:\n%s\n%.4000s", f.Name, batch, diff, out)
	}
	return true
}

// awkward is RDF 1.1 that every format can hold.
const awkward = `
:s a foaf:Document, <http://example.org/types/1>, rdf:Description, [ rdfs:label "class" ], "literal" ;
	dc:title "Café <b> & ]]> \"q\" \\ 𝄞"@en-gb, "", " padded ", "a\r\nb\tc", "\"one\n\"\"\"two\"", "\\n\n\\" ;
	dc:date "007"^^xsd:int, "007"^^xsd:integer, "+1"^^xsd:integer, -5, 12345678901234567890, 1.50, "1."^^xsd:decimal,
		1.0E0, "INF"^^xsd:double, true, "1"^^xsd:boolean, ""^^:empty, '{ "b": 1.0, "a": 2 }'^^rdf:JSON, "<br/>"^^rdf:XMLLiteral ;
	:list (1 "two" (:three) () [ :p 4 ]), (:a [ :p 1 ]), () ;
	:shared _:shared, [ :p _:shared ], [] ;
	dc:relation <http://purl.org/dc/terms/a.>, <http://purl.org/dc/terms/a/b>, dcterms:, dcterms:1st, <http://example.org/?a=1&b='2'>,
		<http://xmlns.com/foaf/0.1///x> ;
	<urn:example:p-1> <geo:51,0> ; geo:lat 51 ; rdf:_1 :first .
_:x :p _:y . _:y :p _:x, [ :p 1 ] . [] :p 2 .
:z :p [ rdf:first 1 ; rdf:rest (2) ; :extra 3 ], [ rdf:first 1 ; rdf:rest :open ] ; dc:relation <dc:not-a-name> .
:deep :p [:p [:p [:p [:p [:p [:p [:p [:p [:p [:p [:p (1 (2))]]]]]]]]]]] .
`

func TestAwkwardDataSurvivesEveryFormat(t *testing.T) {
	quads := rdftest.Quads(t, awkward+`:g { :s :p _:shared, "نص"@ar--rtl, (1) } _:x { :s :p [] } <geo:0,0> { :s dc:title "t" }`)
	for _, f := range syntax.Formats() {
		for _, batch := range []int{1, 7, oneBatch} {
			if !roundTrip(t, f, quads, syntax.WriteOptions{}, batch) || !roundTrip(t, f, nil, syntax.WriteOptions{}, batch) {
				t.Errorf("%s refused the data", f.Name)
			}
		}
	}
}

func TestRandomDatasetsSurviveEveryFormat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(terms []triples.Term) triples.Term { return terms[random.IntN(len(terms))] }
	nodes := []triples.Term{rdftest.Ex.Term("a"), vocab.RDFNil, triples.IRI("ex:b"), triples.IRI("urn:x:y")}
	for _, label := range []string{"a", "1", "x--1", "a b", "a_20b", "a.", "", "é", "anon1", "anon_1"} {
		nodes = append(nodes, triples.Blank(label))
	}
	predicates := []triples.Term{vocab.RDFFirst, vocab.RDFRest, vocab.RDFType, rdftest.Ex.Term("p"), triples.IRI("urn:x:p")}
	graphs := append(make([]triples.Term, 12), nodes[0], nodes[4])
	opts := syntax.WriteOptions{Prefixes: map[string]string{
		"": string(rdftest.Ex), "ex": string(rdftest.Ex), "urn": "urn:x:", "ns1": "urn:", "rdf": "urn:x:", "xml": "ex:", "a b": "ex:", "r": "relative",
	}}
	for range 400 {
		var quads []triples.Quad
		for range random.IntN(9) {
			q := triples.Quad{S: pick(nodes), P: pick(predicates), O: pick(nodes), G: pick(graphs)}
			switch random.IntN(20) {
			case 0:
				q.O = triples.TripleTerm(triples.Triple{S: pick(nodes), P: pick(predicates), O: q.O})
			case 1, 2:
				q.O = triples.String("text")
			case 3, 4, 5, 6, 7:
				q.P = vocab.RDFFirst
				quads = append(quads, triples.Quad{S: q.S, P: vocab.RDFRest, O: vocab.RDFNil, G: q.G})
			}
			quads = append(quads, q)
		}
		for _, f := range syntax.Formats() {
			written := roundTrip(t, f, quads, opts, oneBatch) && roundTrip(t, f, quads, opts, 1)
			if !written && (f.Name != "jsonld" || !slices.ContainsFunc(quads, func(q triples.Quad) bool { return q.O.IsTriple() })) {
				t.Fatalf("%s refused %v", f.Name, quads)
			}
		}
	}
}

func TestWhatAFormatCannotHoldIsAnError(t *testing.T) {
	s, p := rdftest.Ex.Term("s"), rdftest.Ex.Term("p")
	for _, c := range []struct {
		format string
		triple triples.Triple
		want   string
	}{
		{"rdfxml", triples.Triple{S: s, P: rdftest.Ex.Term("123"), O: s}, "does not end in an XML name"},
		{"rdfxml", triples.Triple{S: s, P: vocab.RDF.Term("li"), O: s}, "reserves"},
		{"rdfxml", triples.Triple{S: s, P: p, O: triples.String("a\vb")}, "XML forbids the character U+000B"},
		{"jsonld", triples.Triple{S: s, P: p, O: rdftest.Term(t, "<<( :s :p :o )>>")}, "no triple terms"},
		{"turtle", triples.Triple{S: s, P: p, O: triples.IRI("a:b> <a:c")}, "invalid IRI"},
		{"turtle", triples.Triple{S: s, P: p, O: triples.LangString("x", "en .")}, "invalid language tag"},
		{"nquads", triples.Triple{S: s, P: p, O: triples.Typed("x", triples.IRI("int"))}, "invalid IRI"},
		{"nquads", triples.Triple{S: s, P: p, O: triples.String("caf\xe9")}, "not valid UTF-8"},
		{"nquads", triples.Triple{S: triples.String("s"), P: p, O: s}, "the subject"},
	} {
		out, err := write(syntax.Format{Name: c.format}, []triples.Quad{{S: s, P: p, O: s}, c.triple.In(triples.Term{})}, syntax.WriteOptions{}, oneBatch)
		if !errors.Is(err, syntax.ErrUnwritable) || !strings.Contains(err.Error(), c.want) || len(out) > 0 {
			t.Errorf("%s of %v: got %v after %q, want %q", c.format, c.triple, err, out, c.want)
		}
	}
}

func TestWritersStreamAndReportAFailedWrite(t *testing.T) {
	for _, f := range syntax.Formats() {
		r, closed := io.Pipe()
		r.Close()
		w := syntax.NewBatchedWriter(closed, f, syntax.WriteOptions{}, 100)
		var err error
		for i := 0; i < 20_000 && err == nil; i++ {
			err = w.Write(triples.Quad{S: vocab.RDFNil, P: vocab.DCTitle, O: triples.String(fmt.Sprint("title ", i))})
		}
		if !errors.Is(err, io.ErrClosedPipe) || !errors.Is(w.Close(), io.ErrClosedPipe) {
			t.Errorf("%s: got %v", f.Name, err)
		}
	}
}

func run(t *testing.T, input []byte, program string, args ...string) []triples.Quad {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	var complaints bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s\n%s", program, err, &complaints, input)
	}
	return rdftest.Parse(t, "nquads", out, "")
}

func TestRapperReadsOurOutput(t *testing.T) {
	rapper := testenv.Program(t, "rapper")
	for _, format := range []string{"ntriples", "nquads", "turtle", "trig", "rdfxml"} {
		quads := rdftest.Quads(t, awkward)
		if f, _ := syntax.Lookup(format); f.Graphs {
			quads = append(quads, rdftest.Quads(t, ":g { :s :p :o }")...)
		}
		for _, batch := range []int{5, oneBatch} {
			t.Run(fmt.Sprint(format, "/", batch), func(t *testing.T) {
				rdftest.Equal(t, quads, run(t, mustWrite(t, format, quads, batch), rapper, "-q", "-i", format, "-o", "nquads", "-", "http://example.org/"))
			})
		}
	}
}

func TestRDFLibReadsOurOutput(t *testing.T) {
	const script = `
import sys, rdflib
rdflib.NORMALIZE_LITERALS = False
graph = rdflib.Graph().parse(data=sys.stdin.buffer.read(), format=sys.argv[1])
sys.stdout.buffer.write(graph.serialize(format="nt", encoding="utf-8"))`
	python, quads := testenv.Python(t, "rdflib"), rdftest.Quads(t, awkward)
	for _, batch := range []int{5, oneBatch} {
		rdftest.Equal(t, quads, run(t, mustWrite(t, "jsonld", quads, batch), python, "-c", script, "json-ld"))
	}
	rdftest.Equal(t, quads, run(t, mustWrite(t, "turtle", quads, oneBatch), python, "-c", script, "turtle"))
}
