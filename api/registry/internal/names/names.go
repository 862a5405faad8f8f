// Package names relates a record's IRI to its graphs, and holds the terms of provenance.
package names

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// What a record's graph says about itself, besides foaf:primaryTopic.
var (
	SourceFormat  = vocab.Lode.Term("sourceFormat")
	SourceName    = vocab.Lode.Term("sourceName")
	Institution   = vocab.Lode.Term("institution")
	ImportedWith  = vocab.Lode.Term("importedWith")
	HarvestedFrom = vocab.Lode.Term("harvestedFrom")
	OAIIdentifier = vocab.Lode.Term("oaiIdentifier")
)

// Names knows the IRIs of one store.
type Names struct{ ids, graphs string }

// New returns the names under a base, which has no final slash.
func New(base string) Names { return Names{ids: base + "/id/", graphs: base + "/graph/"} }

// Resource returns the minted IRI that a term is, or is a fragment of.
func (n Names) Resource(t triples.Term) (triples.Term, bool) {
	if !t.IsIRI() || !strings.HasPrefix(t.Value(), n.ids) {
		return triples.Term{}, false
	}
	iri, _, _ := strings.Cut(t.Value(), "#")
	return triples.IRI(iri), true
}

// Path returns "KIND/ID" for a minted IRI.
func (n Names) Path(resource triples.Term) (string, bool) {
	return strings.CutPrefix(resource.Value(), n.ids)
}

// Graphs returns the names of a record's two graphs. A record whose IRI was
// minted elsewhere has its whole IRI in their names.
func (n Names) Graphs(record triples.Term) (public, private triples.Term) {
	path, _ := n.Path(record)
	path = strings.ReplaceAll(path, "#", "%23")
	return triples.IRI(n.graphs + path), triples.IRI(triples.PrivatePrefix + path)
}

// IsRecordGraph reports whether a term names a record's public graph.
func (n Names) IsRecordGraph(t triples.Term) bool {
	return t.IsIRI() && strings.HasPrefix(t.Value(), n.graphs)
}

// OfGraph returns the minted IRI whose public graph a term names.
func (n Names) OfGraph(t triples.Term) (triples.Term, bool) {
	if !n.IsRecordGraph(t) {
		return triples.Term{}, false
	}
	return triples.IRI(n.ids + t.Value()[len(n.graphs):]), true
}
