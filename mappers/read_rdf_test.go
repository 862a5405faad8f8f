package mappers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
)

// readRDFPayload returns the triples of an OAI-PMH record, with "it" for its IRI, and the notices.
func readRDFPayload(t *testing.T, payload string) (lines []string, notices []mappers.Notice) {
	in, err := mappers.Open(strings.NewReader(`<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:foaf="http://xmlns.com/foaf/0.1/"><GetRecord><record>
<header><identifier>oai:example.org:1</identifier></header><metadata><r:RDF>`+payload+`</r:RDF></metadata></record></GetRecord></OAI-PMH>`),
		mappers.ReadOptions{Base: "http://ours"})
	if err == nil {
		err = in.Read(t.Context(), mappers.Handler{
			Notice: func(n mappers.Notice) { notices = append(notices, n) },
			Record: func(r mappers.Record) error {
				for _, triple := range r.Public {
					lines = append(lines, strings.ReplaceAll(fmt.Sprint(triple.S, triple.P, triple.O), r.IRI.String(), "it"))
				}
				return nil
			},
		})
	}
	if err != nil {
		notices = append(notices, mappers.Notice{Kind: mappers.Failure, Message: err.Error()})
	}
	return slices.Sorted(slices.Values(lines)), notices
}

const (
	foreignPayload = `<r:Description r:about="http://x/p" foaf:name="P"/>
		<r:Description r:about="http://x/1"><dc:title xml:lang="en"> A &amp; B</dc:title><dc:creator r:resource="http://x/p"/></r:Description>`
	copiedPayload = `<r:Description r:about="http://theirs/id/c/1"><dc:relation r:resource="http://theirs/id/c/2#a"/></r:Description>
		<r:Description r:about="http://theirs/graph/c/1"><foaf:primaryTopic r:resource="http://theirs/id/c/1"/></r:Description>
		<r:Description r:about="http://ours/graph/c/9" dc:title="Not theirs to say"/>`
)

func TestRDFPayloads(t *testing.T) {
	for payload, want := range map[string][]string{
		foreignPayload: {
			`<http://x/p> <http://xmlns.com/foaf/0.1/name> "P"`,
			`it <http://purl.org/dc/elements/1.1/creator> <http://x/p>`,
			`it <http://purl.org/dc/elements/1.1/title> " A & B"@en`,
			`it <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://purl.org/dc/dcmitype/Collection>`,
			`it <http://www.w3.org/2002/07/owl#sameAs> <http://x/1>`,
		},
		copiedPayload: {`it <http://purl.org/dc/elements/1.1/relation> <http://ours/id/c/2#a>`},
		``:            nil,
		`<r:li/>`:     nil,
	} {
		got, notices := readRDFPayload(t, payload)
		refused := slices.ContainsFunc(notices, func(n mappers.Notice) bool { return n.Kind == mappers.Failure })
		if !slices.Equal(got, want) || refused != (want == nil) {
			t.Errorf("%s\ngot %q and %v\nwant %q", payload, got, notices, want)
		}
	}
}

func FuzzRDFPayload(f *testing.F) {
	f.Add(foreignPayload)
	f.Add(copiedPayload)
	f.Fuzz(func(t *testing.T, payload string) {
		if _, notices := readRDFPayload(t, payload); strings.Contains(fmt.Sprint(notices), "a bug in Lodestone") {
			t.Error(notices)
		}
	})
}
