// Package iesr reads and writes the XML of the JISC Information Environment
// Service Registry: a collection with its services and agents, which refer to
// each other by identifier. Package profile has the table of properties.
//
// No schema is known for the format, nor the element that wraps administrative
// metadata; docs/formats/iesr.md says what is assumed.
package iesr

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
)

const (
	namespace = "http://iesr.ac.uk/"
	rootName  = "iesrDescription"
)

// Format is the iesr row of the table of formats.
var Format = format.Format{
	Name:      "iesr",
	Title:     "IESR XML",
	MediaType: "application/x-iesr+xml",
	Extension: ".xml",
	Namespace: namespace,
	Reader:    &format.Reader{IsXML: isRecord, ReadXML: read},
	Applies:   profile.Describes,
	XML:       write,
}
