// Package biblio holds what the DDI reader and the MODS, PREMIS and DataCite
// writers share beyond package view: the terms for a study's further facts, the
// order of repeated values, and checks on identifiers, links and language tags.
//
// A store can hold any value under any property, so a writer passes whatever
// goes into a typed place of a schema through one of the checks.
package biblio

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Properties of a study, and of its authors, that the common core lacks.
var (
	Subtitle    = vocab.Schema.Term("alternativeHeadline")
	Affiliation = vocab.Schema.Term("affiliation")
	Producer    = vocab.LocRel.Term("pro")
	Distributor = vocab.LocRel.Term("dst")
	Funder      = vocab.LocRel.Term("fnd")
	Collected   = vocab.Lode.Term("collectionPeriod")
)

// The types of related material that the writers tell apart.
const (
	Series      = "series"
	Publication = "publication"
)

// maxDepth also ends a climb through parts that contain each other.
const maxDepth = 64

// Inherited returns the agents of a resource or, for an archival unit that names
// none, those of the nearest level above. ISAD(G) 2.4 gives what is common to
// the parts only once, at the highest level.
func Inherited(r *view.Resource, agents func(*view.Resource) []*view.Resource) []*view.Resource {
	for range maxDepth {
		if found := Named(agents(r)); len(found) > 0 {
			return found
		}
		parents := r.Parents()
		if len(parents) != 1 || r.Text(vocab.SchemaPosition) == "" {
			break
		}
		r = parents[0]
	}
	return nil
}

// Creators returns a resource's own or inherited creators, or else its principal investigators.
func Creators(r *view.Resource) []*view.Resource {
	if creators := Inherited(r, (*view.Resource).Creators); len(creators) > 0 {
		return creators
	}
	return Named(r.Linked(vocab.Lode.Term("principalInvestigator")))
}

// Named leaves out the resources that have no name or title to write.
func Named(resources []*view.Resource) []*view.Resource {
	return slices.DeleteFunc(resources, func(r *view.Resource) bool { return Blank(r.Title().Value()) })
}

// Names returns the name of each resource that has one.
func Names(resources []*view.Resource) []string {
	var names []string
	for _, r := range Named(resources) {
		if name := r.Title().Value(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Publishers returns the publishers' names in the source's order.
func Publishers(r *view.Resource) []string {
	return Ordered(r, vocab.DCPublisher, Names(r.Publishers()), func(name string) string { return name })
}

// Descriptions returns the abstracts in the source's order, then other descriptions.
func Descriptions(r *view.Resource) []view.Value {
	return Ordered(r, vocab.DCTermsAbstract, r.Descriptions(), view.Value.String)
}

// Extents returns the statements of size in the source's order. One that holds
// for two files comes twice.
func Extents(r *view.Resource) []string {
	extents := slices.DeleteFunc(r.Extents(), func(text string) bool { return MediaType(text) != "" })
	return Ordered(r, vocab.DCTermsExtent, extents, func(extent string) string { return extent })
}

// Periods returns the periods that a resource is about, as opposed to those it dates from.
func Periods(r *view.Resource) []view.Period {
	datesFrom := r.Periods(vocab.RSLPContentsDateRange)
	return slices.DeleteFunc(r.Periods(vocab.DCTermsTemporal), func(p view.Period) bool { return slices.Contains(datesFrom, p) })
}

// Made returns when a resource, or what a collection holds, was made.
func Made(r *view.Resource) []view.Period {
	return r.Periods(vocab.DCTermsCreated, vocab.RSLPContentsDateRange)
}

// OtherDates returns the values of dc:date that do not just repeat when a resource was made or issued.
func OtherDates(r *view.Resource) []view.Period {
	known := append(Made(r), r.Periods(vocab.DCTermsIssued)...)
	return slices.DeleteFunc(r.Periods(vocab.DCDate), func(p view.Period) bool { return slices.Contains(known, p) })
}
