// Package mods writes MODS.
package mods

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the mods row of the table of formats.
var Format = format.Format{
	Name:      "mods",
	Title:     "MODS 3.2 to 3.8",
	MediaType: "application/mods+xml",
	Extension: ".xml",
}
