package registry

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// embedRDF writes a record as RDF/XML for an OAI-PMH response.
func (s *Snapshot) embedRDF(out io.Writer, iri triples.Term, format Format) error {
	if _, err := s.Lookup(iri); err != nil {
		return err
	}
	var document bytes.Buffer
	w := syntax.NewWriter(&document, format.rdf, syntax.WriteOptions{})
	for t := range s.recordTriples(iri).All() {
		t.O = fitForXML(t.O)
		_ = w.Write(t.In(triples.Term{})) // Close repeats the error
	}
	if err := s.Err(); err != nil {
		return err
	}
	if err := w.Close(); errors.Is(err, syntax.ErrUnwritable) {
		return &mappers.RecordError{Record: iri, Format: format.Name, Cause: err}
	} else if err != nil {
		return err
	}
	_, root, _ := bytes.Cut(document.Bytes(), []byte("?>\n"))
	_, err := out.Write(root)
	return err
}

// recordTriples returns a record's graph, and all else that is said of its
// resource and that one's fragments and blank nodes. Unlike Describe it repeats
// nothing of other records, so that a copy of every record is a copy of the store.
func (s *Snapshot) recordTriples(iri triples.Term) *triples.Graph {
	name, _ := s.registry.names.Graphs(iri)
	d := describer{Snapshot: s, graph: new(triples.Graph), seen: map[triples.Term]bool{iri: true}}
	d.own(iri, true)
	d.graph.Add(triples.Triple{S: name, P: vocab.FOAFPrimaryTopic, O: iri})
	for t := range s.Graph(name).Match(triples.Term{}, triples.Term{}, triples.Term{}) {
		if !catalog.Uses(t.P) {
			d.graph.Add(t)
		}
	}
	return d.graph
}

// fitForXML puts spaces for the characters that XML forbids: one stray control
// character should not keep a record from harvesters.
func fitForXML(t triples.Term) triples.Term {
	if !t.IsLiteral() {
		return t
	}
	text := strings.Map(func(c rune) rune {
		if c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xfffe || c == 0xffff {
			return ' '
		}
		return c
	}, t.Value())
	switch {
	case text == t.Value():
		return t
	case t.Lang() != "":
		return triples.DirLangString(text, t.Lang(), t.Direction())
	default:
		return triples.Typed(text, t.Datatype())
	}
}
