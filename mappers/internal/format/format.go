// Package format is the contract between the table of record formats and the
// packages that implement them.
package format

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
)

// Format describes one record format. A format that is written sets XML or Bytes.
type Format struct {
	Name, Title string
	// MediaType is unique in the table where the format is written, so that Accept can ask for it.
	MediaType string
	// Extension ends the name of a file written, such as ".xml".
	Extension string
	// Namespace and Schema are those of the root element written.
	Namespace, Schema string

	// Reader is nil for a format that is not read.
	Reader *Reader

	// Applies reports whether the format can describe a kind of resource. Nil means collections only.
	Applies func(view.Kind) bool
	// XML returns a record as the root of a document of its own.
	XML func(*Writing, *view.Resource) (*xmlout.Element, error)
	// Merged says that the root is a container, the same for every record: many
	// records make one root that holds the children of all.
	Merged bool
	// Container returns the root that holds many records. Nil means a plain <records>.
	Container func() *xmlout.Element
	// Bytes writes a record in a format that is not XML. It writes nothing before
	// it knows that the record has what the format requires.
	Bytes func(*Writing, *view.Resource, io.Writer) error
	// Separator stands between two records' Bytes. Empty means one record to a file.
	Separator string
}

// Options are the settings for writing records.
type Options struct {
	// Base starts every minted IRI. It has no final slash.
	Base string
	// Institution is who publishes the records.
	Institution string
	// Files is the folder that holds the data files that records name.
	Files string
	// PREMIS is the version to write: "1.0" if empty, or "3.0".
	PREMIS string
	// Embedded writes a record for an OAI-PMH response: with no XML declaration,
	// and without the related records that are harvested in their own right.
	Embedded bool
	// Datestamp, if set, returns when a record last changed in the store.
	Datestamp func(record triples.Term) (time.Time, bool)
	// Warn, if set, is told of what a record's output leaves out or assumes.
	Warn func(record triples.Term, message string)
}

// Writing is one document being written.
type Writing struct {
	Options

	written map[triples.Term]bool
	pending []triples.Term
}

// Once reports whether this is the first time that the document meets a resource.
func (w *Writing) Once(resource triples.Term) bool {
	if w.written[resource] {
		return false
	}
	if w.written == nil {
		w.written = map[triples.Term]bool{}
	}
	w.written[resource] = true
	w.pending = append(w.pending, resource)
	return true
}

// EndRecord forgets what Once met in a record that was not written after all.
func (w *Writing) EndRecord(written bool) {
	if !written {
		for _, resource := range w.pending {
			delete(w.written, resource)
		}
	}
	w.pending = w.pending[:0]
}

// Warning reports what a record's output leaves out or assumes.
func (w *Writing) Warning(r *view.Resource, message string) {
	if w.Warn != nil {
		w.Warn(r.Term, message)
	}
}

// RecordError says why one record cannot be written in a format. Nothing of it
// was written, and other records can still be.
type RecordError struct {
	Record triples.Term
	Format string
	Cause  error
}

func (e *RecordError) Error() string {
	return fmt.Sprintf("%s cannot be written as %s: %v", e.Record.Value(), e.Format, e.Cause)
}

func (e *RecordError) Unwrap() error { return e.Cause }

// Missing is the error for fields that a format requires and a record lacks.
func Missing(fields ...string) error {
	return fmt.Errorf("it has no %s, which the format requires", strings.Join(fields, " and no "))
}

// Writes reports whether the format is written.
func (f *Format) Writes() bool { return f != nil && (f.XML != nil || f.Bytes != nil) }

// AppliesTo reports whether the format is written for a kind of resource.
func (f *Format) AppliesTo(kind view.Kind) bool {
	switch {
	case !f.Writes() || kind == view.Other:
		return false
	case f.Applies == nil:
		return kind == view.Collection
	default:
		return f.Applies(kind)
	}
}
