// Package display gives a record of any source as IESR's brief and full
// displays, and as the text of IESR's search indexes. The labels, their order
// and the indexes are those of the table in docs/formats/iesr.md.
//
// The table describes collections, services and agents. Any other resource has
// no display, and is indexed as a collection is. As with package view, check the
// Source's Err after reading.
package display

import (
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Row is a label with at least one value.
type Row struct {
	Label  string
	Values []Value
}

// Value is one value of a Row.
type Value struct {
	Text, Lang string
	// Link is the resource or address that the value stands for, or the zero
	// Term. It comes from data, so it may have any URI scheme.
	Link triples.Term
}

// Brief returns a resource's identifier, type and title, and how many services
// and agents its record has. A service shows its title only if it is
// transactional: that is, if it gives access to no collection.
func Brief(r *view.Resource) []Row {
	members := membersOf(r)
	if members == nil {
		return nil
	}
	return rows(profile.Brief(members))
}

// Full returns every row that a resource has a value for, then its administrative metadata.
func Full(r *view.Resource) []Row {
	entity := profile.EntityOf(r.Kind())
	if entity == "" {
		return nil
	}
	member := profile.Member{Entity: entity, Resource: r, Key: profile.Key(r)}
	return rows(member.Full(time.Time{}))
}

// Related returns the services and then the agents that belong to a resource's record.
func Related(r *view.Resource) []*view.Resource {
	var related []*view.Resource
	for i, m := range membersOf(r) {
		if i > 0 {
			related = append(related, m.Resource)
		}
	}
	return related
}

// Remaining returns those of a resource's properties that Full does not cover.
func Remaining(r *view.Resource) []triples.Term {
	covered := map[triples.Term]bool{}
	for row := range profile.Rows(profile.EntityOf(r.Kind())) {
		covered[vocab.RDFType] = true
		for _, p := range row.Sources(r) {
			covered[p] = true
		}
	}
	return slices.DeleteFunc(r.Properties(), func(p triples.Term) bool { return covered[p] })
}

func membersOf(r *view.Resource) []*profile.Member {
	if entity := profile.EntityOf(r.Kind()); entity != "" {
		return profile.Members(r, entity)
	}
	return nil
}

func rows(lines []profile.Line) []Row {
	rows := make([]Row, len(lines))
	for i, line := range lines {
		rows[i].Label = line.Label
		for _, v := range line.Values {
			rows[i].Values = append(rows[i].Values, Value{Text: v.Text, Lang: v.Lang, Link: v.Link})
		}
	}
	return rows
}
