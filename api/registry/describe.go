package registry

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxUses bounds the triples shown for an IRI that is only used, such as a class.
const maxUses = 1000

// Describe returns what is said of a resource and of its fragments and blank
// nodes, the titles of the collections that it links to, and the details of
// whatever else it links to. An agent, service or place that we minted comes
// with the links to it. The errors are those of Lookup.
func (s *Snapshot) Describe(iri triples.Term) (*triples.Graph, error) {
	resource, err := s.Lookup(iri)
	if err != nil {
		return nil, err
	}
	d := describer{Snapshot: s, graph: new(triples.Graph), seen: map[triples.Term]bool{iri: true}}
	for _, linked := range d.own(iri, true) {
		d.neighbour(linked)
	}
	_, minted := s.registry.names.Resource(iri)
	if minted && resource.Kind() != view.Collection {
		d.linksTo(iri)
	} else if !resource.Exists() {
		d.uses(iri)
	}
	return d.graph, s.Err()
}

type describer struct {
	*Snapshot
	graph *triples.Graph
	seen  map[triples.Term]bool
}

// own adds a resource with its fragments and blank nodes, and returns the other
// IRIs that they link to. Without links, those to minted IRIs are left out: an
// owner's thousands of holdings do not belong in each one's description.
func (d describer) own(resource triples.Term, links bool) (linked []triples.Term) {
	fragments := resource.Value() + "#"
	for queue := []triples.Term{resource}; len(queue) > 0; queue = queue[1:] {
		for t := range d.Match(queue[0], triples.Term{}, triples.Term{}) {
			isPart := t.O.IsBlank() || t.O.IsIRI() && strings.HasPrefix(t.O.Value(), fragments)
			if _, minted := d.registry.names.Resource(t.O); minted && !isPart && !links || catalog.Uses(t.P) {
				continue
			}
			d.graph.Add(t)
			if d.seen[t.O] || t.P == vocab.RDFType || !isPart && (!t.O.IsIRI() || !links) {
				continue
			}
			if d.seen[t.O] = true; isPart {
				queue = append(queue, t.O)
			} else {
				linked = append(linked, t.O)
			}
		}
	}
	return linked
}

func (d describer) neighbour(iri triples.Term) {
	if view.KindOf(triples.Objects(d, iri, vocab.RDFType)) != view.Collection {
		d.own(iri, false)
		return
	}
	for _, p := range view.TitleProperties() {
		for t := range d.Match(iri, p, triples.Term{}) {
			d.graph.Add(t)
		}
	}
}

func (d describer) linksTo(iri triples.Term) {
	for t := range d.Match(triples.Term{}, triples.Term{}, iri) {
		if subject, _ := d.registry.names.Resource(t.S); subject == t.S || subject.IsZero() && t.P != vocab.FOAFPrimaryTopic {
			d.graph.Add(t)
		}
	}
}

func (d describer) uses(iri triples.Term) {
	var none triples.Term
	for _, pattern := range [...]triples.Quad{{O: iri}, {P: iri}, {G: iri}} {
		for q := range d.Quads(none, pattern.P, pattern.O, pattern.G) {
			if d.graph.Len() == maxUses {
				return
			}
			d.graph.Add(q.Triple())
		}
	}
}
