// Package redbox reads ReDBox collection records: the flat .tfpackage of
// versions 1.2 to 1.9, the same keys nested, and the data publications of the
// later portal.
//
// Every form is first made flat, so one mapping serves all. Administrative and
// personal fields are private, and so is the whole of an embargoed record.
package redbox

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// Format is the redbox row of the table of formats.
var Format = format.Format{
	Name:   "redbox",
	Title:  "ReDBox collection records",
	Reader: &format.Reader{IsJSON: accepts, ReadJSON: readJSON},
}

func accepts(v *input.Value, options record.Options) bool {
	return isRecord(v, options) || isEnvelope(v, options) || isCodeList(v)
}

var telltales = []string{"dc:title", "redbox:formVersion", "packageType", "finalKeywords", "citation_title", "dataLocations"}

func isRecord(v *input.Value, options record.Options) bool {
	if slices.ContainsFunc(telltales, func(key string) bool { return v.Get(key) != nil }) {
		return true
	}
	expected := options.Format != "" || strings.HasSuffix(strings.ToLower(options.Name), ".tfpackage")
	return v.Get("title") != nil && (v.Get("datatype") != nil || expected && v.Get("metadata") == nil)
}

// isEnvelope reports whether a value is a record as the portal stores it, beside its workflow.
func isEnvelope(v *input.Value, options record.Options) bool {
	return (v.Get("workflow") != nil || v.Get("redboxOid") != nil) && isRecord(v.Get("metadata"), options)
}

func isCodeList(v *input.Value) bool {
	terms := v.Get("results").List()
	return len(terms) > 0 && terms[0].Get("id") != nil && terms[0].Get("label") != nil
}

func readJSON(r *record.Reading, v *input.Value) error {
	if isCodeList(v) {
		return fmt.Errorf("%w: the file is a code list for ReDBox's forms, and holds no records", format.ErrUnknownFormat)
	}
	return read(r, flatten(v, isEnvelope(v, r.Options)), v.Line)
}
