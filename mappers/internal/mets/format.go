// Package mets writes DSpace METS submission packages.
package mets

import "github.com/lodestone-rdf/lodestone/mappers/internal/format"

// Format is the mets row of the table of formats.
var Format = format.Format{
	Name:      "mets",
	Title:     "DSpace METS manifest",
	MediaType: "application/mets+xml",
	Extension: ".xml",
}

// SIP is the sip row of the table of formats.
var SIP = format.Format{
	Name:      "sip",
	Title:     "DSpace METS submission package",
	MediaType: "application/zip",
	Extension: ".zip",
}
