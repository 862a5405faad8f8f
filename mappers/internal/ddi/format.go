// Package ddi reads DDI Codebook.
package ddi

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the ddi row of the table of formats.
var Format = format.Format{
	Name:  "ddi",
	Title: "DDI Codebook 1.x to 2.6",
}
