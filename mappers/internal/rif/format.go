// Package rif reads and writes RIF-CS 1.6, the format of Research Data Australia.
//
// What the common core can say is held there and nowhere else. An element that
// says more, such as an address with its dates, becomes a small tree of nodes:
// see shape. The schema checks no vocabulary and accepts empty text, so the
// writer also keeps to the registry's rules, and warns where the data cannot.
package rif

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

const (
	namespace = "http://ands.org.au/standards/rif-cs/registryObjects"
	schema    = "https://researchdata.edu.au/documentation/rifcs/schema/registryObjects.xsd"
)

// Format is the rif row of the table of formats.
var Format = format.Format{
	Name:      "rif",
	Title:     "RIF-CS 1.6",
	MediaType: "application/x-rif-cs+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	Reader:    &format.Reader{IsXML: isRegistryObject, ReadXML: read},
	Applies:   func(view.Kind) bool { return true },
	XML:       write,
	Merged:    true,
}
