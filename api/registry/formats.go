package registry

import (
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Format is an RDF syntax or a record format.
type Format struct {
	Name, Title string
	// MediaTypes holds the type of a document written, then its aliases.
	MediaTypes []string
	// Extension ends the name of a file written.
	Extension string

	rdf    syntax.Format
	record mappers.Format
}

// IsRDF reports whether the format is an RDF syntax.
func (f Format) IsRDF() bool { return f.rdf.Name != "" }

// Reads reports whether the format can be read.
func (f Format) Reads() bool { return f.IsRDF() || f.record.Reads() }

// Writes reports whether the format can be written.
func (f Format) Writes() bool { return f.IsRDF() || f.record.Writes() }

// Applies reports whether the format is written for a kind of resource.
func (f Format) Applies(kind view.Kind) bool { return f.IsRDF() || f.record.Applies(kind) }

// Formats returns the RDF syntaxes and then the record formats.
func Formats() []Format {
	var formats []Format
	for _, f := range syntax.Formats() {
		formats = append(formats, Format{Name: f.Name, Title: f.Title, MediaTypes: f.MediaTypes, Extension: f.Extensions[0], rdf: f})
	}
	for _, f := range mappers.Formats() {
		format := Format{Name: f.Name, Title: f.Title, Extension: f.Extension, record: f}
		if f.MediaType != "" {
			format.MediaTypes = []string{f.MediaType}
		}
		formats = append(formats, format)
	}
	return formats
}

func formatNames(keep func(Format) bool) []string {
	var list []string
	for _, f := range Formats() {
		if keep(f) {
			list = append(list, f.Name)
		}
	}
	return list
}

func outputFormat(name string) (Format, error) {
	for _, f := range Formats() {
		if f.Name == name && f.Writes() {
			return f, nil
		}
	}
	return Format{}, usageError(fmt.Sprintf("cannot write the format %q; use one of: %s", name, strings.Join(formatNames(Format.Writes), ", ")))
}
