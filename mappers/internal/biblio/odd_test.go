package biblio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

// Every property that the writers read.
const properties = `dc:title dcterms:alternative schema:alternativeHeadline dc:identifier adms:identifier dc:creator
	dc:contributor dc:publisher swrc:supervisor locrel:pro locrel:dst locrel:fnd foaf:fundedBy rslpcd:hasLocation
	rslpcd:owner dc:type rico:type schema:genre dcterms:abstract dc:description dc:subject dcterms:subject dc:language
	dcterms:created dcterms:issued dcterms:available dcterms:modified dc:date dcterms:temporal lode:collectionPeriod
	dcterms:spatial dc:coverage dcterms:extent dc:format dcterms:accessRights dc:rights dcterms:license foaf:page
	dc:relation dcterms:isReferencedBy rdfs:seeAlso dcterms:isPartOf dcat:distribution schema:associatedMedia
	schema:itemLocation rslpcd:note`

// What a node at the end of one may have.
const nodeProperties = `rdf:value rdfs:seeAlso dc:source dc:identifier skos:notation skos:note foaf:name schema:affiliation
	schema:funder dcat:downloadURL dcat:mediaType dcterms:description premis:originalName schema:position`

var oddTexts = []string{
	"", " ", "\x01", "<&\"]]>", "not a code", "http://", "http://a b/", "http://example.org/a b[1]|{2}", "http://example.org/%zz",
	"http://example.org/#a#b", "http://example.org:/", "http://example.org:99999999999/", "http://[::1]/", "http://ü.example/ü",
	"http://a@b@example.org/", "javascript:alert(1)", "a:b:c", "2024-02-30", "-0044", "0000", "٢٠٢٠", "12345", "/", "1900/1800",
	"https://doi.org/10.5072/%01", "en-x-toolongforatag", "east=NaN; north=1", "east=1e9; north=Inf", "east=0x1p-2; north=1e-400",
}

func TestOddValuesNeverMakeInvalidXML(t *testing.T) {
	objects := []string{`"x"@en-GB--rtl`, "[]", "<urn:x>", "<<( :a :b :c )>>", ":rec", "1.5"}
	for _, text := range oddTexts {
		literal := triples.String(text).String()
		node := `[ dc:type "dcmiPoint" ; premis:fixity [ dc:type ` + literal + ` ; rdf:value ` + literal + ` ]`
		for p := range strings.FieldsSeq(nodeProperties) {
			node += " ; " + p + " " + literal
		}
		objects = append(objects, literal, node+" ]")
	}
	documents := map[string][][]byte{}
	for _, object := range objects {
		turtle := `:rec a dcmitype:Collection ; dc:creator "C" ; dc:date "2020" ; dcat:distribution [ premis:originalName "f" ]`
		for p := range strings.FieldsSeq(properties) {
			if p != "dc:title" {
				turtle += fmt.Sprintf(" ; %s %s", p, object)
			}
		}
		for _, title := range []string{`"T"`, object} {
			im := crosswalk.Turtle(t, turtle+" ; dc:title "+title+" .")
			for _, c := range []struct{ format, premis, schema string }{
				{"mods", "", "mods/mods-3-2.xsd"}, {"mods", "", "mods/mods-3-8.xsd"}, {"datacite", "", "datacite/metadata.xsd"},
				{"mets", "1.0", "mets/sip.xsd"}, {"premis", "3.0", "premis/premis-v3-0.xsd"},
			} {
				out, err := im.TryWrite(c.format, mappers.WriteOptions{PREMIS: c.premis, Institution: "I"})
				if err == nil {
					documents[c.schema] = append(documents[c.schema], out.Bytes)
				} else if title != object || !strings.Contains(err.Error(), "no title") {
					t.Errorf("with %s: %v", object, err)
				}
			}
		}
	}
	for schema, all := range documents {
		testenv.ValidXML(t, schema, all...)
	}
}
