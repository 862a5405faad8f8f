// Package ead reads EAD 2002 and EAD3 finding aids.
package ead

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the ead row of the table of formats.
var Format = format.Format{
	Name:  "ead",
	Title: "EAD 2002 and EAD3 finding aids",
}
