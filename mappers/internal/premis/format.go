// Package premis writes PREMIS.
package premis

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the premis row of the table of formats.
var Format = format.Format{
	Name:      "premis",
	Title:     "PREMIS 1.0 or 3.0 objects",
	MediaType: "application/x-premis+xml",
	Extension: ".xml",
}
