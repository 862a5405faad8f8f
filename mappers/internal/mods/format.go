// Package mods writes a collection of any source as MODS.
//
// It keeps to what versions 3.2 and 3.8 share, so each document is valid as both.
// That rules out the version attribute, nameIdentifier, shelfLocator, valueURI,
// and xml:lang on publisher.
package mods

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

const (
	namespace = "http://www.loc.gov/mods/v3"
	schema    = "http://www.loc.gov/standards/mods/v3/mods-3-8.xsd"
	xlink     = "http://www.w3.org/1999/xlink"
)

// Format is the mods row of the table of formats.
var Format = format.Format{
	Name:      "mods",
	Title:     "MODS 3.2 to 3.8",
	MediaType: "application/mods+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	XML: func(_ *format.Writing, r *view.Resource) (*xmlout.Element, error) {
		return describe(r, false), nil
	},
	Container: func() *xmlout.Element { return root("modsCollection") },
}

// ForDSpace returns a record with only the roles that DSpace has a field for,
// and without the files, which a package lists itself.
func ForDSpace(r *view.Resource) *xmlout.Element { return describe(r, true) }

func root(name string) *xmlout.Element {
	return xmlout.New(name, "xmlns", namespace, "xmlns:xlink", xlink, "xmlns:xsi", xmlout.XSI,
		"xsi:schemaLocation", namespace+" "+schema)
}

func describe(r *view.Resource, forDSpace bool) *xmlout.Element {
	m := root("mods")
	addTitles(m, r)
	addIdentifiers(m, r)
	addNames(m, r, forDSpace)
	addTypes(m, r)
	addDescriptions(m, r)
	m.Append(originInfo(r), physicalDescription(r))
	addLanguages(m, r)
	addNotes(m, r)
	addSubjects(m, r)
	addCoverage(m, r)
	addRelated(m, r)
	addLocations(m, r, !forDSpace)
	addConditions(m, r)
	return m.Append(xmlout.New("recordInfo").Leaf("recordIdentifier", r.Term.Value()))
}
