// Package drai reads DRAI inventories.
package drai

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the drai row of the table of formats.
var Format = format.Format{
	Name:  "drai",
	Title: "DRAI inventory records",
}
