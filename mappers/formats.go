// Package mappers turns records into triples and triples into records.
//
// Triples are the only hub: a reader keeps nothing of its source but triples,
// and a writer sees nothing else, so any input reaches any output. The package
// knows neither storage nor HTTP. docs/model.md describes the triples.
package mappers

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/datacite"
	"github.com/lodestone-rdf/lodestone/mappers/internal/ddi"
	"github.com/lodestone-rdf/lodestone/mappers/internal/drai"
	"github.com/lodestone-rdf/lodestone/mappers/internal/ead"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isadcsv"
	"github.com/lodestone-rdf/lodestone/mappers/internal/marcxml"
	"github.com/lodestone-rdf/lodestone/mappers/internal/mets"
	"github.com/lodestone-rdf/lodestone/mappers/internal/mint"
	"github.com/lodestone-rdf/lodestone/mappers/internal/mods"
	"github.com/lodestone-rdf/lodestone/mappers/internal/oaidc"
	"github.com/lodestone-rdf/lodestone/mappers/internal/premis"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/redbox"
	"github.com/lodestone-rdf/lodestone/mappers/internal/rif"
	"github.com/lodestone-rdf/lodestone/mappers/internal/rslp"
	"github.com/lodestone-rdf/lodestone/mappers/internal/sutrs"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// table is the one list of record formats. Detection tries them in this order.
var table = []*format.Format{
	&ead.Format, &isadcsv.Format, &ddi.Format, &redbox.Format, &mint.Format,
	&iesr.Format, &rif.Format, &oaidc.Format, &marcxml.Format, &drai.Format,
	&rslp.Format, &mods.Format, &premis.Format, &mets.Format, &mets.SIP,
	&datacite.Format, &sutrs.Full, &sutrs.Brief,
}

// Format is a record format.
type Format struct {
	Name, Title string
	// MediaType and Extension are those of a document written.
	MediaType, Extension string
	// Namespace and Schema are those of an XML format's root element.
	Namespace, Schema string

	impl *format.Format
}

// Reads reports whether the format can be read.
func (f Format) Reads() bool { return f.impl != nil && f.impl.Reader != nil }

// Writes reports whether the format can be written.
func (f Format) Writes() bool { return f.impl.Writes() }

// Applies reports whether the format is written for a kind of resource.
func (f Format) Applies(kind view.Kind) bool { return f.impl.AppliesTo(kind) }

// HoldsMany reports whether one document can hold more than one record.
func (f Format) HoldsMany() bool { return f.Writes() && (f.impl.XML != nil || f.impl.Separator != "") }

// Formats returns every record format.
func Formats() []Format {
	formats := make([]Format, len(table))
	for i, f := range table {
		formats[i] = describe(f)
	}
	return formats
}

// Lookup returns the format with a name.
func Lookup(name string) (Format, bool) {
	for _, f := range table {
		if f.Name == name {
			return describe(f), true
		}
	}
	return Format{}, false
}

func describe(f *format.Format) Format {
	return Format{
		Name: f.Name, Title: f.Title, MediaType: f.MediaType, Extension: f.Extension,
		Namespace: f.Namespace, Schema: f.Schema, impl: f,
	}
}

// Record is the description of one resource, which is stored and replaced whole.
type Record = record.Record

// Header is the OAI-PMH header that a record came with.
type Header = record.Header

// Notice is something that a reader has to say besides its records.
type Notice = record.Notice

// NoticeKind says what a Notice reports.
type NoticeKind = record.NoticeKind

// Handler receives what a reader finds.
type Handler = record.Handler

// ReadOptions are the settings for reading records.
type ReadOptions = record.Options

// The kinds of notice.
const (
	Warning  = record.Warning  // something assumed, repaired or missing
	Unmapped = record.Unmapped // a field that no triple holds
	Excluded = record.Excluded // a field that the mapping leaves out on purpose
	Failure  = record.Failure  // a record refused; the rest of the file is read
	Deletion = record.Deletion // an OAI-PMH identifier whose record is deleted
)
