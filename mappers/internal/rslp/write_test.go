package rslp_test

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad/isadtest"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// export writes records as one document, and returns what rapper reads in it.
func export(t *testing.T, src triples.Source, records ...triples.Term) []triples.Quad {
	t.Helper()
	var document bytes.Buffer
	format, _ := mappers.Lookup("rslp")
	w := mappers.NewWriter(&document, format, mappers.WriteOptions{})
	for _, record := range records {
		if err := w.Write(src, record); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	rapper := exec.CommandContext(t.Context(), testenv.Program(t, "rapper"), "-q", "-i", "rdfxml", "-o", "ntriples", "-", "http://example.org/")
	rapper.Stdin = &document
	out, err := rapper.Output()
	if err != nil {
		t.Fatal(err)
	}
	return rdftest.Parse(t, "ntriples", out, "")
}

func TestEveryRSLPTripleOfAFindingAidIsExported(t *testing.T) {
	r := isadtest.Read(t, isadtest.Load(t, testenv.Root(t, "testdata", "samples", "lighthouse-board.ead.xml")))
	var records []triples.Term
	for _, record := range r.Records {
		if len(record.Public) > 0 {
			records = append(records, record.IRI)
		}
	}
	quads := export(t, r.Public, records...)
	got := rdftest.GraphOf(quads)
	if got.Len() != len(quads) {
		t.Errorf("%d triples are written twice", len(quads)-got.Len())
	}
	mapped := map[triples.Term]bool{vocab.DCTitle: true, vocab.DCDescription: true, vocab.DCFormat: true, vocab.DCIdentifier: true,
		vocab.DCLanguage: true, vocab.DCTermsTemporal: true, vocab.DCTermsIsPartOf: true}
	for triple := range r.Public.All() {
		_, isRSLP := vocab.RSLP.Local(triple.P)
		_, isVCard := vocab.VCard.Local(triple.P)
		if (isRSLP || isVCard || mapped[triple.P]) && !got.Has(triple) {
			t.Errorf("missing %s", triple)
		}
	}
}

func TestOtherSources(t *testing.T) {
	src := rdftest.Graph(t, `:d a vivo:Dataset; dcterms:title "<Tides> & \u0001moons"@en; dcterms:abstract "About"; dcterms:extent "2 GB";
		dc:creator "Someone", [a foaf:Person; foaf:name "Jo"]; rslpcd:owner :u; dcterms:license :cc;
		dc:relation [rdf:value "Paper"; rdfs:seeAlso :p]; rslpcd:hasDescription :aid.
		:u a foaf:Organization; foaf:name "University".
		:aid a dcmitype:Collection; dc:type "finding-aid.archive".`)
	rdftest.Equal(t, rdftest.Quads(t, `:d a dcmitype:Collection; dc:title "<Tides> & moons"@en; dc:description "About"; dc:format "2 GB";
		dc:creator [vcard:fn "Someone"], [vcard:fn "Jo"]; rslpcd:owner :u; rslpcd:accessControl :cc;
		rslpcd:hasAssociation "Paper", :p; rslpcd:hasDescription :aid.
		:u vcard:org "University".
		:aid a dcmitype:Collection; dc:type "finding-aid.archive".`), export(t, src, rdftest.Term(t, ":d")))
}
