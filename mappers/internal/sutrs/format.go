// Package sutrs writes IESR's full and brief displays as plain text, which
// Z39.50 calls a Simple Unstructured Text Record Syntax.
//
// Each value is a line "Label: value". Further lines of a value are indented,
// so that no text can pass for a label.
package sutrs

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
)

// Full is the sutrs row of the table of formats.
var Full = format.Format{
	Name:      "sutrs",
	Title:     "Full display as plain text",
	MediaType: "text/plain",
	Extension: ".txt",
	Applies:   profile.Describes,
	Bytes:     writeFull,
	Separator: "\n----\n\n",
}

// Brief is the bsutrs row of the table of formats.
var Brief = format.Format{
	Name:      "bsutrs",
	Title:     "Brief display as plain text",
	MediaType: "text/x-bsutrs",
	Extension: ".txt",
	Applies:   profile.Describes,
	Bytes:     writeBrief,
	Separator: "\n",
}
