package syntax_test

import (
	"log"
	"os"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

func convert(to string) {
	const document = `
		PREFIX dc: <http://purl.org/dc/elements/1.1/>
		PREFIX foaf: <http://xmlns.com/foaf/0.1/>
		<logs> dc:title "Lighthouse logs"@en ; a foaf:Document ; dc:date 1902, 1901 ;
			dc:creator ( [ foaf:name "First keeper" ] ) .`
	in, _ := syntax.Lookup("turtle")
	out, _ := syntax.Lookup(to)
	r := syntax.NewReader(strings.NewReader(document), in, syntax.ReadOptions{Base: "http://example.org/"})
	w := syntax.NewWriter(os.Stdout, out, syntax.WriteOptions{})
	for q, err := range r.All() {
		if err == nil {
			err = w.Write(q)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
}

func Example_turtle() {
	convert("turtle")
	// Output:
	// @prefix dc: <http://purl.org/dc/elements/1.1/> .
	// @prefix foaf: <http://xmlns.com/foaf/0.1/> .
	//
	// <http://example.org/logs>
	//     a foaf:Document ;
	//     dc:creator ( [
	//         foaf:name "First keeper"
	//     ] ) ;
	//     dc:date 1901, 1902 ;
	//     dc:title "Lighthouse logs"@en .
}

func Example_jsonLD() {
	convert("jsonld")
	// Output:
	// {
	//   "@context": {
	//     "dc": "http://purl.org/dc/elements/1.1/",
	//     "foaf": "http://xmlns.com/foaf/0.1/"
	//   },
	//   "@id": "http://example.org/logs",
	//   "@type": "foaf:Document",
	//   "dc:creator": {
	//     "@list": [
	//       {
	//         "foaf:name": "First keeper"
	//       }
	//     ]
	//   },
	//   "dc:date": [
	//     1901,
	//     1902
	//   ],
	//   "dc:title": {"@value": "Lighthouse logs", "@language": "en"}
	// }
}
