// Package marcxml reads and writes MARC 21 bibliographic records as XML.
//
// Reading keeps what describes the resource, without ISBD punctuation, and
// reports the rest; it is not a way to store MARC. Writing makes a minimal-level
// record of any source's. docs/formats/marc.md has the tables.
package marcxml

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	namespace = "http://www.loc.gov/MARC21/slim"
	schema    = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
)

// Format is the marcxml row of the table of formats.
var Format = format.Format{
	Name:      "marcxml",
	Title:     "MARC 21 as XML",
	MediaType: "application/marcxml+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	Reader:    &format.Reader{IsXML: isRecord, ReadXML: read},
	XML:       write,
	Merged:    true,
}

// The properties that only MARC has a use for.
var (
	// marcType holds the leader's type of record and bibliographic level, such as "am".
	marcType         = vocab.Lode.Term("marcType")
	edition          = vocab.BIBO.Term("edition")
	publicationPlace = vocab.LocRel.Term("pup")
	tableOfContents  = vocab.DCTerms.Term("tableOfContents")
)

// materials gives the DCMI type of each type of record. Of those that share one,
// the first is written for it.
var materials = []struct {
	code byte
	dcmi string
}{
	{'a', "Text"}, {'t', "Text"}, {'c', "Text"}, {'d', "Text"}, {'k', "StillImage"}, {'e', "Image"}, {'f', "Image"},
	{'g', "MovingImage"}, {'i', "Sound"}, {'j', "Sound"}, {'r', "PhysicalObject"}, {'m', ""}, {'o', ""}, {'p', ""},
}

func dcmiType(code byte) string {
	for _, material := range materials {
		if material.code == code {
			return material.dcmi
		}
	}
	return ""
}

// thesauri are the schemes that a subject field's second indicator names.
var thesauri = map[string]string{"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}

// classifications are the fields that each hold one scheme's notations.
var classifications = map[string]string{"050": "lcc", "060": "nlm", "080": "udc", "082": "ddc"}

// standardNumbers are the fields that each hold one type of identifier.
var standardNumbers = map[string]string{"010": "lccn", "020": "isbn", "022": "issn", "035": "local"}

// keyOf looks one of these tables up backwards.
func keyOf(table map[string]string, value string) string {
	for key, v := range table {
		if v == value {
			return key
		}
	}
	return ""
}
