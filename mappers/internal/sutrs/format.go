// Package sutrs writes IESR's plain-text displays.
package sutrs

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Full is the sutrs row of the table of formats.
var Full = format.Format{
	Name:      "sutrs",
	Title:     "Full display as plain text",
	MediaType: "text/plain",
	Extension: ".txt",
}

// Brief is the bsutrs row of the table of formats.
var Brief = format.Format{
	Name:      "bsutrs",
	Title:     "Brief display as plain text",
	MediaType: "text/x-bsutrs",
	Extension: ".txt",
}
