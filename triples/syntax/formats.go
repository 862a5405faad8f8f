// Package syntax reads and writes the RDF 1.2 syntaxes: Turtle, TriG,
// N-Triples, N-Quads, RDF/XML and JSON-LD.
//
// A [Reader] yields quads and a [Writer] takes them; [Formats] is the one table
// of what they support. All stream, except that JSON-LD input is read whole.
// Nothing here opens a URL or a file that a document names.
//
// The terms that a Reader returns share memory with a chunk of the input. They
// stay valid for ever, but one term keeps its whole chunk alive: whoever holds
// a few terms of a large input for long should copy their text.
package syntax

import (
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

// Format describes an RDF syntax. Readers and writers go by its Name alone.
type Format struct {
	Name       string   // as in --from and --to
	Title      string   // for people
	MediaTypes []string // the registered type, then common aliases
	Extensions []string // with the dot, the usual one first
	Graphs     bool     // whether it can hold named graphs
}

const (
	turtle   = "turtle"
	trig     = "trig"
	ntriples = "ntriples"
	nquads   = "nquads"
	rdfxml   = "rdfxml"
	jsonld   = "jsonld"
)

// Formats returns every format, in order of preference.
func Formats() []Format {
	return []Format{
		{turtle, "Turtle", []string{"text/turtle", "application/x-turtle", "application/turtle", "text/n3", "text/rdf+n3"}, []string{".ttl", ".turtle", ".n3"}, false},
		{trig, "TriG", []string{"application/trig", "application/x-trig"}, []string{".trig"}, true},
		{ntriples, "N-Triples", []string{"application/n-triples", "application/ntriples"}, []string{".nt", ".ntriples"}, false},
		{nquads, "N-Quads", []string{"application/n-quads", "text/x-nquads", "text/nquads"}, []string{".nq", ".nquads"}, true},
		{rdfxml, "RDF/XML", []string{"application/rdf+xml"}, []string{".rdf", ".owl", ".rdfs", ".rdfxml"}, false},
		{jsonld, "JSON-LD", []string{"application/ld+json"}, []string{".jsonld", ".json-ld"}, true},
	}
}

// MediaType returns the format's registered media type, or "" for the zero Format.
func (f Format) MediaType() string {
	if len(f.MediaTypes) == 0 {
		return ""
	}
	return f.MediaTypes[0]
}

// Lookup returns the format with a name.
func Lookup(name string) (Format, bool) {
	return find(func(f Format) bool { return f.Name == name })
}

// ByMediaType returns the format of a media type. Case and parameters are ignored.
func ByMediaType(mediaType string) (Format, bool) {
	mediaType, _, _ = strings.Cut(mediaType, ";")
	mediaType = strings.ToLower(strings.TrimSpace(mediaType))
	return find(func(f Format) bool { return slices.Contains(f.MediaTypes, mediaType) })
}

// ByExtension returns the format of a file name, or of a bare "ttl" or ".ttl".
func ByExtension(name string) (Format, bool) {
	extension := "." + strings.ToLower(name[strings.LastIndexByte(name, '.')+1:])
	return find(func(f Format) bool { return slices.Contains(f.Extensions, extension) })
}

func find(fits func(Format) bool) (Format, bool) {
	for _, f := range Formats() {
		if fits(f) {
			return f, true
		}
	}
	return Format{}, false
}

// ValidIRI reports why s is not an absolute IRI by RFC 3987. It is stricter
// than the readers, which refuse only what the RDF grammars do.
func ValidIRI(s string) error { return iri.Validate(s) }
