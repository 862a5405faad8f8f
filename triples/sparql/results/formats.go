// Package results writes the answers of SELECT and ASK in the SPARQL 1.2 result
// formats (JSON, XML, CSV and TSV) or as a table for a terminal, and reads JSON
// and XML.
//
// A row is a slice with a term for each variable, where the zero Term is
// unbound. Writers and readers stream. CSV is the W3C format exactly: it loses
// datatypes and languages, and does not keep a spreadsheet from reading a value
// as a formula. The format "spreadsheet" does.
package results

import (
	"slices"
	"strings"
)

// Format describes a result format. Readers and writers go by its Name alone.
type Format struct {
	Name       string   // as in --format
	Title      string   // for people
	MediaTypes []string // the registered type, then common aliases
	Extensions []string // with the dot, the usual one first
}

// Formats returns the W3C formats, in order of preference.
func Formats() []Format {
	return []Format{
		{"json", "SPARQL results in JSON", []string{"application/sparql-results+json", "application/json"}, []string{".srj", ".json"}},
		{"xml", "SPARQL results in XML", []string{"application/sparql-results+xml", "application/xml", "text/xml"}, []string{".srx", ".xml"}},
		{"csv", "SPARQL results in CSV", []string{"text/csv"}, []string{".csv"}},
		{"tsv", "SPARQL results in TSV", []string{"text/tab-separated-values", "text/tsv"}, []string{".tsv"}},
	}
}

// Lookup returns the format with a name: one of Formats; "table", which is
// NewTableWriter with no options; or "spreadsheet", which is CSV with a byte order
// mark and an apostrophe before any text that could be taken for a formula.
func Lookup(name string) (Format, bool) {
	switch name {
	case "table":
		return Format{name, "A table for reading", []string{"text/plain"}, []string{".txt"}}, true
	case "spreadsheet":
		return Format{name, "CSV for a spreadsheet", []string{"text/csv"}, []string{".csv"}}, true
	default:
		return find(func(f Format) bool { return f.Name == name })
	}
}

// ByMediaType returns the W3C format of a media type. Case and parameters are ignored.
func ByMediaType(mediaType string) (Format, bool) {
	mediaType, _, _ = strings.Cut(mediaType, ";")
	mediaType = strings.ToLower(strings.TrimSpace(mediaType))
	return find(func(f Format) bool { return slices.Contains(f.MediaTypes, mediaType) })
}

func find(fits func(Format) bool) (Format, bool) {
	for _, f := range Formats() {
		if fits(f) {
			return f, true
		}
	}
	return Format{}, false
}

// MediaType returns the format's registered media type, or "" for the zero Format.
func (f Format) MediaType() string {
	if len(f.MediaTypes) == 0 {
		return ""
	}
	return f.MediaTypes[0]
}
