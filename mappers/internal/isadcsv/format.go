// Package isadcsv reads AtoM's ISAD(G) CSV.
package isadcsv

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the isad-csv row of the table of formats.
var Format = format.Format{
	Name:  "isad-csv",
	Title: "ISAD(G) descriptions in AtoM's CSV",
}
