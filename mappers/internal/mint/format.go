// Package mint reads Mint CSV.
package mint

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the mint row of the table of formats.
var Format = format.Format{
	Name:  "mint",
	Title: "Mint CSV: people, groups, activities, services",
}
