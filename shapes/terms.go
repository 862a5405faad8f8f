package shapes

import (
	"slices"
	"strings"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// termSet is a set in the order of insertion. The zero termSet is empty.
type termSet struct {
	list  []triples.Term
	index map[triples.Term]bool // nil while searching the list is quicker
}

const smallSet = 16

func setOf(terms []triples.Term) *termSet {
	s := new(termSet)
	for _, t := range terms {
		s.add(t)
	}
	return s
}

func (s *termSet) has(t triples.Term) bool {
	if s.index == nil {
		return slices.Contains(s.list, t)
	}
	return s.index[t]
}

// add reports whether the term is new.
func (s *termSet) add(t triples.Term) bool {
	if s.has(t) {
		return false
	}
	s.list = append(s.list, t)
	if s.index != nil {
		s.index[t] = true
	} else if len(s.list) > smallSet {
		s.index = make(map[triples.Term]bool)
		for _, member := range s.list {
			s.index[member] = true
		}
	}
	return true
}

// classesOf returns the classes that a node is a SHACL instance of.
func classesOf(src triples.Source, node triples.Term) []triples.Term {
	classes := setOf(triples.Objects(src, node, vocab.RDFType))
	for i := 0; i < len(classes.list); i++ {
		for t := range src.Match(classes.list[i], vocab.RDFSSubClassOf, none) {
			classes.add(t.O)
		}
	}
	return classes.list
}

// instancesOf returns the SHACL instances of a class, some perhaps twice.
func instancesOf(src triples.Source, class triples.Term) (instances []triples.Term) {
	classes := setOf([]triples.Term{class})
	for i := 0; i < len(classes.list); i++ {
		for t := range src.Match(none, vocab.RDFSSubClassOf, classes.list[i]) {
			classes.add(t.S)
		}
		instances = append(instances, triples.Subjects(src, vocab.RDFType, classes.list[i])...)
	}
	return instances
}

func exists(src triples.Source, s, p, o triples.Term) bool {
	_, ok := triples.First(src, s, p, o)
	return ok
}

var usualPrefixes = sync.OnceValue(vocab.Prefixes)

// brief writes a term for a message.
func brief(t triples.Term) string {
	switch {
	case t.IsBlank():
		return "[…]"
	case t.IsIRI():
		end := strings.LastIndexAny(t.Value(), "/#") + 1
		for prefix, namespace := range usualPrefixes() {
			if namespace == t.Value()[:end] {
				return prefix + ":" + t.Value()[end:]
			}
		}
	case t.IsLiteral() && !t.IsString() && t.Lang() == "":
		return t.Value()
	}
	return t.String()
}

func briefList(terms []triples.Term) string {
	const most = 12
	var texts []string
	for _, t := range terms[:min(len(terms), most)] {
		texts = append(texts, brief(t))
	}
	if len(terms) > most {
		texts = append(texts, "…")
	}
	return strings.Join(texts, ", ")
}
