// Package isadcsv reads AtoM's ISAD(G) CSV, in every generation of its template.
//
// The rows are held in memory, since a part may come before its parent.
package isadcsv

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

const name = "isad-csv"

// Format is the isad-csv row of the table of formats.
var Format = format.Format{
	Name:   name,
	Title:  "ISAD(G) descriptions in AtoM's CSV",
	Reader: &format.Reader{Columns: append([]string{"identifier", "title"}, telltales...), IsCSV: isISAD, ReadCSV: read},
}

// telltales are columns that other spreadsheets with a title seldom have.
var telltales = []string{
	"legacyId", "parentId", "qubitParentSlug", "levelOfDescription", "scopeAndContent", "extentAndMedium",
	"referenceCode", "archivalHistory", "eventActors", "eventDates", "publicationStatus",
}

func isISAD(t *input.Table, options record.Options) bool {
	named := t.Has("title") || t.Has("identifier") || t.Has("referenceCode")
	if options.Format == name && (t.Has("identifier") || t.Has("title") && !t.Has("ID")) {
		return true
	}
	return named && slices.ContainsFunc(telltales, t.Has)
}
