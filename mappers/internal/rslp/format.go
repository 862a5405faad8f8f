// Package rslp writes RSLP Collection Descriptions.
package rslp

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the rslp row of the table of formats.
var Format = format.Format{
	Name:      "rslp",
	Title:     "RSLP Collection Description in RDF/XML",
	MediaType: "application/x-rslp+xml",
	Extension: ".rdf",
}
