package conformance

import (
	"bytes"
	"errors"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const rdft vocab.Namespace = "http://www.w3.org/ns/rdftest#"

func TestRDF11Syntaxes(t *testing.T) {
	suite{
		manifests: []string{"rdf/rdf11/manifest.ttl"},
		omitted:   map[string]string{"rdf/rdf11/rdf-mt/manifest.ttl": "entailment is out of scope"},
		handlers:  rdfSyntaxHandlers(),
		total:     992,
	}.run(t)
}

func TestRDF12Syntaxes(t *testing.T) {
	omitted := map[string]string{"rdf/rdf12/rdf-semantics/manifest.ttl": "entailment is out of scope"}
	for _, folder := range []string{"rdf-n-triples", "rdf-n-quads", "rdf-turtle", "rdf-trig", "rdf-xml"} {
		omitted["rdf/rdf11/"+folder+"/manifest.ttl"] = "run by TestRDF11Syntaxes"
	}
	suite{
		manifests: []string{"rdf/rdf12/manifest.ttl"},
		omitted:   omitted,
		handlers:  rdfSyntaxHandlers(),
		total:     332,
	}.run(t)
}

func rdfSyntaxHandlers() map[triples.Term]handler {
	handlers := map[triples.Term]handler{}
	for title, name := range map[string]string{
		"NTriples": "ntriples", "NQuads": "nquads", "Turtle": "turtle", "Trig": "trig", "XML": "rdfxml",
	} {
		s := rdfSyntax{syntax.Format{Name: name}}
		handlers[rdft.Term("Test"+title+"PositiveSyntax")] = s.accepts
		handlers[rdft.Term("Test"+title+"NegativeSyntax")] = s.refuses
		handlers[rdft.Term("Test"+title+"Eval")] = s.evaluates
		handlers[rdft.Term("Test"+title+"PositiveC14N")] = s.canonicalises
	}
	return handlers
}

// rdfSyntax has the handlers for one format. The suites test only readers, so
// whatever is read is also written in the same format and read back.
type rdfSyntax struct{ format syntax.Format }

func (s rdfSyntax) read(t testing.TB, e entry) []triples.Quad {
	var quads []triples.Quad
	opts := syntax.ReadOptions{Base: e.action().value(), Warn: func(w *syntax.Error) { t.Log(w) }}
	for q, err := range syntax.NewReader(bytes.NewReader(e.action().content(t)), s.format, opts).All() {
		if err != nil {
			t.Fatal(err)
		}
		quads = append(quads, q)
	}
	return quads
}

func (s rdfSyntax) write(t testing.TB, quads []triples.Quad, opts syntax.WriteOptions) []byte {
	var out bytes.Buffer
	w := syntax.NewWriter(&out, s.format, opts)
	for _, q := range quads {
		if err := w.Write(q); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func (s rdfSyntax) accepts(t testing.TB, e entry) {
	quads := s.read(t, e)
	rdftest.Equal(t, quads, rdftest.Parse(t, s.format.Name, s.write(t, quads, syntax.WriteOptions{}), ""))
}

func (s rdfSyntax) evaluates(t testing.TB, e entry) {
	rdftest.Equal(t, e.result().quads(t), s.read(t, e))
	s.accepts(t, e)
}

func (s rdfSyntax) canonicalises(t testing.TB, e entry) {
	got, want := s.write(t, s.read(t, e), syntax.WriteOptions{Canonical: true}), e.result().content(t)
	if !bytes.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func (s rdfSyntax) refuses(t testing.TB, e entry) {
	document := e.action().content(t)
	for _, err := range syntax.NewReader(bytes.NewReader(document), s.format, syntax.ReadOptions{Base: e.action().value()}).All() {
		if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.Line > 0 && fault.Column > 0 {
			return
		}
	}
	t.Errorf("no error with a line and a column for:\n%s", document)
}
