// Package datacite writes DataCite metadata.
package datacite

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the datacite row of the table of formats.
var Format = format.Format{
	Name:      "datacite",
	Title:     "DataCite 4",
	MediaType: "application/vnd.datacite.datacite+xml",
	Extension: ".xml",
}
