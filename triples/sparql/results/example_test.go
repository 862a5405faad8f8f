package results_test

import (
	"log"
	"os"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

func ExampleFormat_NewWriter() {
	format, _ := results.ByMediaType("application/sparql-results+json")
	w := format.NewWriter(os.Stdout, []string{"title", "date"})
	if err := w.Write([]triples.Term{triples.LangString("Harbour papers", "en"), {}}); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"head":{"vars":["title","date"]},"results":{"bindings":[
	// {"title":{"type":"literal","value":"Harbour papers","xml:lang":"en"}}
	// ]}}
}
