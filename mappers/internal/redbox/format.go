// Package redbox reads ReDBox records.
package redbox

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the redbox row of the table of formats.
var Format = format.Format{
	Name:  "redbox",
	Title: "ReDBox collection records",
}
