// Package oaidc reads and writes simple Dublin Core.
package oaidc

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the oai_dc row of the table of formats.
var Format = format.Format{
	Name:      "oai_dc",
	Title:     "Simple Dublin Core",
	MediaType: "application/x-oai-dc+xml",
	Extension: ".xml",
}
