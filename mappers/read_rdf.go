package mappers

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// isRDFPayload reports whether an element is RDF/XML that makes up an OAI-PMH record.
func (s *xmlSearch) isRDFPayload(e *input.Element) bool {
	return e.Is("RDF") && e.Space == string(vocab.RDF) && s.Header.Identifier != "" && s.asked.Format == ""
}

// rdfPayload reads such an element as one record, so that it can be replaced and deleted.
func (s *xmlSearch) rdfPayload(e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	minted := s.Mint(record.Collections, s.Header.Identifier, "rdf")
	graph, err := s.parsePayload(e, minted)
	if err != nil {
		s.refuse(e.Line, err)
		return nil
	}
	s.found++
	s.Format = "rdf"
	b, isCopy := s.copyRecord(graph)
	if !isCopy {
		b = s.adoptRecord(graph, minted)
	}
	b.Line = e.Line
	return s.Emit(b)
}

func (r *reading) parsePayload(e *input.Element, iri triples.Term) (*triples.Graph, error) {
	var document bytes.Buffer
	writeElement(&document, e)
	rdfxml, _ := syntax.Lookup("rdfxml")
	options := syntax.ReadOptions{Base: iri.Value(), BlankScope: func() string { return "r" + path.Base(iri.Value()) }}
	options.MaxDepth, options.MaxLiteralBytes, options.MaxExpansion = r.MaxDepth, r.MaxText, r.MaxExpansion
	graph := new(triples.Graph)
	for q, err := range syntax.NewReader(&document, rdfxml, options).All() {
		if fault, ok := errors.AsType[*syntax.Error](err); ok {
			return nil, fmt.Errorf("in its RDF/XML: %s", fault.Message) // the position is not the file's
		} else if err != nil {
			return nil, err
		}
		graph.Add(q.Triple())
	}
	if graph.Len() == 0 {
		return nil, errors.New("its RDF/XML holds no triples")
	}
	return graph, nil
}

// writeElement writes an element that needs no namespace declaration from outside.
// The decoder has bounded its depth.
func writeElement(out *bytes.Buffer, e *input.Element) {
	attribute := func(name, value string) {
		out.WriteString(" " + name + `="`)
		_ = xml.EscapeText(out, []byte(value))
		out.WriteByte('"')
	}
	out.WriteString("<" + e.Name)
	attribute("xmlns", e.Space)
	prefixes := map[string]string{}
	for name, value := range e.Attrs() {
		attribute(strings.TrimPrefix(name.Prefix+":"+name.Local, ":"), value)
		if name.Prefix != "" && name.Prefix != "xml" {
			prefixes[name.Prefix] = name.Space
		}
	}
	for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
		attribute("xmlns:"+prefix, prefixes[prefix])
	}
	out.WriteByte('>')
	for _, node := range e.Content() {
		if node.Element != nil {
			writeElement(out, node.Element)
		} else {
			_ = xml.EscapeText(out, []byte(node.Text))
		}
	}
	out.WriteString("</" + e.Name + ">")
}

// copyRecord reads a record of another Lodestone, which names its graph. No
// minted IRI depends on the base, so the copy has the same ones under ours.
func (s *xmlSearch) copyRecord(graph *triples.Graph) (*record.Builder, bool) {
	for topic := range graph.Match(triples.Term{}, vocab.FOAFPrimaryTopic, triples.Term{}) {
		base, ok := baseOf(topic.S, topic.O)
		if !ok {
			continue
		}
		rebase := func(t triples.Term) triples.Term {
			if local, ok := strings.CutPrefix(t.Value(), base+"/id/"); ok && t.IsIRI() {
				return triples.IRI(s.Base + "/id/" + local)
			}
			return t
		}
		provenance := view.Of(graph, topic.S)
		s.Format = cmp.Or(provenance.Text(vocab.Lode.Term("sourceFormat")), s.Format)
		b := record.Untyped(rebase(topic.O))
		b.Institution = provenance.Text(vocab.Lode.Term("institution"))
		s.addRenamed(b, graph, topic.S, rebase)
		return b, true
	}
	return nil, false
}

// baseOf returns BASE, given BASE/graph/PATH and BASE/id/PATH.
func baseOf(graph, resource triples.Term) (string, bool) {
	g, r := graph.Value(), resource.Value()
	shared := 0
	for shared < min(len(g), len(r)) && g[shared] == r[shared] {
		shared++
	}
	base := strings.TrimSuffix(r[:shared], "/")
	local, ok := strings.CutPrefix(r, base+"/id/")
	return base, ok && graph.IsIRI() && resource.IsIRI() && local != "" && !strings.Contains(local, "#") && g == base+"/graph/"+local
}

// adoptRecord reads other RDF: the resource that it is about gets a minted IRI.
func (s *xmlSearch) adoptRecord(graph *triples.Graph, iri triples.Term) *record.Builder {
	subject := mainSubject(graph, triples.IRI(s.Header.Identifier))
	b := record.Untyped(iri)
	if view.Of(graph, subject).Kind() == view.Other {
		b.Is(view.Collection)
	}
	if subject.IsIRI() && subject != iri {
		b.Add(vocab.OWL.Term("sameAs"), subject)
	}
	s.addRenamed(b, graph, triples.Term{}, func(t triples.Term) triples.Term {
		if t == subject {
			return iri
		}
		return t
	})
	return b
}

// mainSubject returns the subject that the header names, else the first with a
// title of a work, else the first that nothing links to, else the first.
func mainSubject(graph *triples.Graph, named triples.Term) triples.Term {
	var titled, root, first triples.Term
	for t := range graph.All() {
		if t.S == named {
			return named
		}
		if t.P == vocab.DCTitle || t.P == vocab.DCTermsTitle {
			titled = cmp.Or(titled, t.S)
		}
		if _, linked := triples.First(graph, triples.Term{}, triples.Term{}, t.S); !linked {
			root = cmp.Or(root, t.S)
		}
		first = cmp.Or(first, t.S)
	}
	if _, hasTitle := triples.First(graph, root, vocab.DCTitle, triples.Term{}); hasTitle || len(triples.Objects(graph, root, vocab.DCTermsTitle)) > 0 {
		return cmp.Or(root, titled)
	}
	return cmp.Or(titled, root, first)
}

// addRenamed adds all but the source's provenance. Nobody else gets to state
// ours, by which records are replaced and deleted.
func (s *xmlSearch) addRenamed(b *record.Builder, graph *triples.Graph, provenance triples.Term, rename func(triples.Term) triples.Term) {
	for t := range graph.All() {
		switch {
		case t.S == provenance:
		case strings.HasPrefix(t.S.Value(), s.Base+"/graph/"):
			s.Excluded("statements about this store's graphs")
		default:
			b.About(rename(t.S)).Add(t.P, rename(t.O))
		}
	}
}
