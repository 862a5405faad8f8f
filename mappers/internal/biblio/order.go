package biblio

import (
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// orderOf returns the property that leads to the rdf:Seq of another's values:
// lode:abstractList for dcterms:abstract.
func orderOf(p triples.Term) (property triples.Term, name string) {
	name = p.Value()[strings.LastIndexAny(p.Value(), "/#")+1:] + "List"
	return vocab.Lode.Term(name), name
}

// AddOrdered adds the values of a property and, if there are several, their order.
func AddOrdered(n record.Node, p triples.Term, values []triples.Term) {
	for _, value := range values {
		n.Add(p, value)
	}
	if len(values) < 2 {
		return
	}
	property, name := orderOf(p)
	list := n.Fragment(name)
	n.Add(property, list.IRI)
	list.Add(vocab.RDFType, vocab.RDFSeq)
	for i, value := range values {
		list.Add(member(i+1), value)
	}
}

// Ordered puts values in the order that AddOrdered kept. The list only orders:
// a value deleted since is not brought back, and one added since comes last.
func Ordered[T any](r *view.Resource, p triples.Term, values []T, text func(T) string) []T {
	property, _ := orderOf(p)
	lists := r.Linked(property)
	if len(lists) == 0 {
		return values
	}
	index := make(map[string]int, len(values))
	for i, value := range values {
		index[text(value)] = i
	}
	var ordered []T
	listed := make([]bool, len(values))
	for n := range len(lists[0].Properties()) {
		if i, ok := index[lists[0].Text(member(n+1))]; ok {
			ordered, listed[i] = append(ordered, values[i]), true
		}
	}
	for i, value := range values {
		if !listed[i] {
			ordered = append(ordered, value)
		}
	}
	return ordered
}

func member(n int) triples.Term { return vocab.RDF.Term("_" + strconv.Itoa(n)) }
