// Package iesr reads and writes IESR XML.
package iesr

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the iesr row of the table of formats.
var Format = format.Format{
	Name:      "iesr",
	Title:     "IESR XML",
	MediaType: "application/x-iesr+xml",
	Extension: ".xml",
}
