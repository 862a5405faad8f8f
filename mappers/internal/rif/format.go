// Package rif reads and writes RIF-CS.
package rif

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the rif row of the table of formats.
var Format = format.Format{
	Name:      "rif",
	Title:     "RIF-CS 1.6",
	MediaType: "application/x-rif-cs+xml",
	Extension: ".xml",
}
