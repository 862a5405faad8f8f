// Package oaidc reads and writes simple Dublin Core, as OAI-PMH carries it.
//
// The format has no structure to spare: agents are names, and a subject's
// scheme is lost. docs/formats/dc.md has the tables.
package oaidc

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

const (
	namespace = "http://www.openarchives.org/OAI/2.0/oai_dc/"
	schema    = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
)

// Format is the oai_dc row of the table of formats.
var Format = format.Format{
	Name:      "oai_dc",
	Title:     "Simple Dublin Core",
	MediaType: "application/x-oai-dc+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	Reader:    &format.Reader{IsXML: isRecord, ReadXML: read},
	Applies:   func(view.Kind) bool { return true },
	XML:       write,
}
