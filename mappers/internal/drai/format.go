// Package drai reads records of the JISC Digital Repositories and Archives
// Inventory, and maps each to an IESR collection with its services and agents.
//
// Only the names of DRAI's fields are published, not its schema. So fields are
// found by local name at any depth, and a record is the largest element that
// describes one collection. A file is read whole: the inventory is small.
package drai

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the drai row of the table of formats.
var Format = format.Format{
	Name:   "drai",
	Title:  "DRAI inventory records",
	Reader: &format.Reader{IsXML: holdsRecords, ReadXML: read},
}
