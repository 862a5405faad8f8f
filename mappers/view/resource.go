// Package view reads a record out of triples. It knows the alternatives that
// different sources use (dcterms:abstract or dc:description, a name as text or
// as an agent), so that every writer and page works for every source.
//
// Values come back in a fixed order that does not depend on the Source, so a
// record exports the same from a file and from a store. docs/model.md describes
// the triples. After reading, check the Source's Err.
package view

import (
	"cmp"
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Resource is a term with the triples about it. It is not safe for concurrent use.
// A literal is a Resource too, whose only property is its own title.
type Resource struct {
	Term   triples.Term
	Source triples.Source

	properties map[triples.Term][]triples.Term
	whole      bool // properties has every triple
}

// Of returns the view of a term.
func Of(src triples.Source, term triples.Term) *Resource {
	return &Resource{Term: term, Source: src}
}

// loadLimit is how many triples are worth reading to answer for one property.
// Past it, as for a series with thousands of parts, each is read when asked for,
// so that every part can look at its parent cheaply.
const loadLimit = 256

// load reads the resource's triples, unless there are more than limit.
func (r *Resource) load(limit int) {
	r.properties, r.whole = map[triples.Term][]triples.Term{}, true
	if !r.Term.IsIRI() && !r.Term.IsBlank() {
		return
	}
	for t := range r.Source.Match(r.Term, triples.Term{}, triples.Term{}) {
		if limit--; limit < 0 {
			clear(r.properties)
			r.whole = false
			return
		}
		r.properties[t.P] = append(r.properties[t.P], t.O)
	}
	for _, values := range r.properties {
		slices.SortFunc(values, compareValues)
	}
}

// objects returns a property's values, which the caller must not change.
func (r *Resource) objects(p triples.Term) []triples.Term {
	if r.properties == nil {
		r.load(loadLimit)
	}
	values, known := r.properties[p]
	if !known && !r.whole {
		values = triples.Objects(r.Source, r.Term, p)
		slices.SortFunc(values, compareValues)
		r.properties[p] = values
	}
	return values
}

// compareValues puts untagged text first, so that it is the one chosen.
func compareValues(a, b triples.Term) int {
	return cmp.Or(cmp.Compare(a.Lang(), b.Lang()), triples.Compare(a, b))
}

// Exists reports whether anything is said about the resource.
func (r *Resource) Exists() bool {
	if r.properties == nil {
		r.load(loadLimit)
	}
	return !r.whole || len(r.properties) > 0
}

// Properties returns the properties that the resource has.
func (r *Resource) Properties() []triples.Term {
	if !r.whole {
		r.load(math.MaxInt)
	}
	properties := make([]triples.Term, 0, len(r.properties))
	for p := range r.properties {
		properties = append(properties, p)
	}
	slices.SortFunc(properties, triples.Compare)
	return properties
}

// Objects returns the values of the properties, one property after another, each value once.
func (r *Resource) Objects(properties ...triples.Term) []triples.Term {
	var objects []triples.Term
	for _, p := range properties {
		objects = append(objects, r.objects(p)...)
	}
	if len(properties) > 1 {
		return distinct(objects)
	}
	return objects
}

// Literals returns those Objects that are literals.
func (r *Resource) Literals(properties ...triples.Term) []triples.Term {
	return slices.DeleteFunc(r.Objects(properties...), func(t triples.Term) bool { return !t.IsLiteral() })
}

// Texts returns the text of each literal or IRI among the Objects, each once.
func (r *Resource) Texts(properties ...triples.Term) []string {
	var texts []string
	for _, o := range r.Objects(properties...) {
		if (o.IsLiteral() || o.IsIRI()) && o.Value() != "" {
			texts = append(texts, o.Value())
		}
	}
	return distinct(texts)
}

// Text returns the first of the Texts, or "".
func (r *Resource) Text(properties ...triples.Term) string { return first(r.Texts(properties...)) }

// Is reports whether the resource has any of the classes.
func (r *Resource) Is(classes ...triples.Term) bool {
	return slices.ContainsFunc(r.objects(vocab.RDFType), func(c triples.Term) bool { return slices.Contains(classes, c) })
}

// Linked returns a view of each of the Objects.
func (r *Resource) Linked(properties ...triples.Term) []*Resource {
	return r.viewsOf(r.Objects(properties...))
}

// LinkedFrom returns the resources that have this one as the value of any of the properties.
func (r *Resource) LinkedFrom(properties ...triples.Term) []*Resource {
	var subjects []triples.Term
	for _, p := range properties {
		subjects = append(subjects, triples.Subjects(r.Source, p, r.Term)...)
	}
	slices.SortFunc(subjects, triples.Compare)
	return r.viewsOf(slices.Compact(subjects))
}

func (r *Resource) viewsOf(terms []triples.Term) []*Resource {
	views := make([]*Resource, len(terms))
	for i, t := range terms {
		views[i] = Of(r.Source, t)
	}
	return views
}

// Kind is the broad class of a resource.
type Kind string

// The kinds. Agent is one that is not known to be a person or an organisation.
const (
	Other        Kind = ""
	Collection   Kind = "collection"
	Person       Kind = "person"
	Organization Kind = "organization"
	Agent        Kind = "agent"
	Service      Kind = "service"
	Activity     Kind = "activity"
)

// IsAgent reports whether the kind is Person, Organization or Agent.
func (k Kind) IsAgent() bool { return k == Person || k == Organization || k == Agent }

var kindClasses = []struct {
	kind    Kind
	classes []triples.Term
}{
	{Collection, []triples.Term{vocab.DCMITypeCollection, vocab.VIVODataset, vocab.DCMIType.Term("Dataset"), vocab.DCAT.Term("Dataset"), vocab.Schema.Term("Dataset")}},
	{Person, []triples.Term{vocab.FOAFPerson, vocab.Schema.Term("Person")}},
	{Organization, []triples.Term{vocab.FOAFOrganization, vocab.FOAF.Term("Group"), vocab.Schema.Term("Organization")}},
	{Agent, []triples.Term{vocab.FOAFAgent}},
	{Service, []triples.Term{vocab.DCMITypeService, vocab.VIVO.Term("Service")}},
	{Activity, []triples.Term{vocab.FOAFProject, vocab.VIVO.Term("Grant")}},
}

// Classes returns the classes that make a resource of this kind; mappers write the first.
func (k Kind) Classes() []triples.Term {
	for _, row := range kindClasses {
		if row.kind == k {
			return slices.Clone(row.classes)
		}
	}
	return nil
}

// Kinds returns every kind but Other.
func Kinds() []Kind {
	kinds := make([]Kind, len(kindClasses))
	for i, row := range kindClasses {
		kinds[i] = row.kind
	}
	return kinds
}

// KindOf returns the kind of a resource that has the given classes.
func KindOf(classes []triples.Term) Kind {
	for _, row := range kindClasses {
		if slices.ContainsFunc(classes, func(c triples.Term) bool { return slices.Contains(row.classes, c) }) {
			return row.kind
		}
	}
	return Other
}

// Kind returns the resource's kind.
func (r *Resource) Kind() Kind { return KindOf(r.objects(vocab.RDFType)) }

func distinct[T comparable](values []T) []T {
	if len(values) < 2 {
		return values
	}
	seen := make(map[T]bool, len(values))
	return slices.DeleteFunc(values, func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}

func first[T comparable](values []T) (value T) {
	if len(values) > 0 {
		value = values[0]
	}
	return value
}
