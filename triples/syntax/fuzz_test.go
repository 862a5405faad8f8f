package syntax_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

func FuzzNQuads(f *testing.F) {
	fuzz(f, "nquads", samples["ntriples"], `<a:s> <a:p> "1"^^<http://example.org/100%> .`)
}

func FuzzRDFXML(f *testing.F) { fuzz(f, "rdfxml") }
func FuzzJSONLD(f *testing.F) {
	fuzz(f, "jsonld", `{"@context":{"l":{"@id":"a:l","@container":"@list"},"j":{"@id":"a:j","@type":"@json"}},"l":[[1.5]],"j":{"a":[]}}`)
}

func FuzzTriG(f *testing.F) {
	fuzz(f, "trig", samples["turtle"], "VERSION '1.2' << <s> <p> 1.e0 ~ _:r >> <p> .5 ~ {| a <<( [] a true )>> |} .")
}

// fuzz checks that chunks do not matter, and that what is read survives every writer.
func fuzz(f *testing.F, format string, seeds ...string) {
	quads := rdftest.Quads(f, `:s a :T; :p "a\nb"@en--ltr, 1, ([] :o), [ :q "x"^^:t ] . :g { _:b :p :o }`)
	written, err := write(syntax.Format{Name: format}, quads, syntax.WriteOptions{}, oneBatch)
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range append(seeds, samples[format], string(written)) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		syntax.Detect([]byte(text))
		opts := syntax.ReadOptions{Base: "http://example.org/", MaxDepth: 50}
		whole, err := read(format, text, opts)
		bytewise, bytewiseErr := readBytewise(format, text, opts)
		// json-gold meets the faults of a context in map order.
		if (err == nil) != (bytewiseErr == nil) || format != "jsonld" && fmt.Sprint(err) != fmt.Sprint(bytewiseErr) || !slices.Equal(whole, bytewise) {
			t.Fatalf("whole: %v, %v\nbytewise: %v, %v", whole, err, bytewise, bytewiseErr)
		}
		if _, ok := errors.AsType[*syntax.Error](err); err != nil && !ok {
			t.Fatalf("%v is not a *syntax.Error", err)
		}
		for _, to := range syntax.Formats() {
			roundTrip(t, to, whole, syntax.WriteOptions{}, oneBatch)
			roundTrip(t, to, whole, syntax.WriteOptions{}, 1)
		}
	})
}
