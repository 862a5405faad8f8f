// Package rslp writes RSLP Collection Descriptions in RDF/XML: a collection with
// its collectors, owners, locations and finding aid. It reads through package
// view, so a record from any source has one.
package rslp

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Format is the rslp row of the table of formats.
var Format = format.Format{
	Name:      "rslp",
	Title:     "RSLP Collection Description in RDF/XML",
	MediaType: "application/x-rslp+xml",
	Extension: ".rdf",
	Namespace: string(vocab.RDF),
	XML:       write,
	Merged:    true,
}
