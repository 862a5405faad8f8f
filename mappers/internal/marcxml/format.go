// Package marcxml reads and writes MARC 21 as XML.
package marcxml

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the marcxml row of the table of formats.
var Format = format.Format{
	Name:      "marcxml",
	Title:     "MARC 21 as XML",
	MediaType: "application/marcxml+xml",
	Extension: ".xml",
}
