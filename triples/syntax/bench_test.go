package syntax_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// catalogue returns 100,000 quads shaped like records, a graph for each.
func catalogue() (quads []triples.Quad) {
	for i := range 10_000 {
		s, g := rdftest.Ex.Term(fmt.Sprint("id/collection/", i)), rdftest.Ex.Term(fmt.Sprint("id/record/", i))
		add := func(p, o triples.Term) { quads = append(quads, triples.Quad{S: s, P: p, O: o, G: g}) }
		add(vocab.RDFType, vocab.DCMIType.Term("Collection"))
		add(vocab.DCTitle, triples.LangString(fmt.Sprint("Logs of lighthouse ", i), "en"))
		add(vocab.DCIdentifier, triples.String(fmt.Sprint("MS ", i)))
		add(vocab.DCTermsAbstract, triples.String("Daily entries on weather, passing ships, stores and repairs, with the keepers' letters to the harbour board."))
		add(vocab.DCTermsCreated, triples.Typed("1901-02-03", vocab.XSDDate))
		add(vocab.DCTermsExtent, triples.Typed(fmt.Sprint(i%90), vocab.XSDInteger))
		for j := range 4 {
			add(vocab.DCTermsSubject, rdftest.Ex.Term(fmt.Sprint("id/concept/", i%500+j)))
		}
	}
	return quads
}

func writeTo(b *testing.B, out io.Writer, f syntax.Format, quads []triples.Quad) {
	w := syntax.NewWriter(out, f, syntax.WriteOptions{})
	for _, q := range quads {
		if err := w.Write(q); err != nil {
			b.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		b.Fatal(err)
	}
}

func eachFormat(b *testing.B, once func(b *testing.B, f syntax.Format, quads []triples.Quad, document []byte)) {
	quads := catalogue()
	for _, f := range syntax.Formats() {
		b.Run(f.Name, func(b *testing.B) {
			var document bytes.Buffer
			writeTo(b, &document, f, quads)
			b.SetBytes(int64(document.Len()))
			b.ReportAllocs()
			for b.Loop() {
				once(b, f, quads, document.Bytes())
			}
			b.ReportMetric(float64(b.N*len(quads))/b.Elapsed().Seconds(), "quads/s")
		})
	}
}

func BenchmarkRead(b *testing.B) {
	eachFormat(b, func(b *testing.B, f syntax.Format, _ []triples.Quad, document []byte) {
		for _, err := range syntax.NewReader(bytes.NewReader(document), f, syntax.ReadOptions{}).All() {
			if err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	eachFormat(b, func(b *testing.B, f syntax.Format, quads []triples.Quad, _ []byte) { writeTo(b, io.Discard, f, quads) })
}
