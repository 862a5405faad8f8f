package display

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Indexes holds what a record puts in each search index.
type Indexes struct {
	// AllFields holds the text of the other indexes too, the names of
	// creators, contributors and publishers, and histories and notes.
	AllFields   []string
	Title       []string
	Description []string
	Subject     []string
	// DeweyClass holds notations alone.
	DeweyClass []string
	// DateRange holds periods with at least one end. Those in words are in AllFields only.
	DateRange   []view.Period
	AvailableBy []string
}

// Index returns what makes a resource findable: its own fields, and those of
// its Related services and agents.
func Index(r *view.Resource) Indexes {
	var x Indexes
	members := profile.Members(r, cmp.Or(profile.EntityOf(r.Kind()), profile.Collection))
	for _, m := range members {
		x.AllFields = append(x.AllFields, m.Key)
		for row := range profile.Rows(m.Entity) {
			index := row.Index
			if index == "" {
				continue
			}
			if index == profile.Title && m.Entity == profile.Service && !m.Transactional() {
				index = profile.AllFields
			}
			for _, v := range m.Values(row) {
				x.add(index, v)
			}
		}
	}
	for _, agent := range slices.Concat(r.Creators(), r.Contributors(), r.Publishers()) {
		for _, name := range agent.Titles() {
			x.AllFields = append(x.AllFields, name.Value())
		}
	}
	x.AllFields = append(x.AllFields, notes(r)...)
	x.AllFields, x.DateRange = distinct(x.AllFields), distinct(x.DateRange)
	return x
}

// noteProperties hold prose that IESR has no index for, but that researchers search.
var noteProperties = []triples.Term{
	vocab.RSLPAgentHistory, vocab.RSLPCustodialHistory, vocab.RSLPNote, vocab.SKOSNote, vocab.RiCO.Term("recordResourceStructure"),
	vocab.DCTerms.Term("tableOfContents"), vocab.Schema.Term("genre"), vocab.RSLPHasPublication,
}

// notes gives a creator's history to a whole only, or each of its parts would match it.
func notes(r *view.Resource) []string {
	values := r.Values(noteProperties...)
	if len(r.Objects(vocab.DCTermsIsPartOf)) == 0 {
		for _, creator := range r.Creators() {
			values = append(values, creator.Values(vocab.RSLPAgentHistory)...)
		}
	}
	var texts []string
	for _, v := range values {
		if v.Text != "" {
			texts = append(texts, v.Text)
		}
	}
	return texts
}

func (x *Indexes) add(index profile.Index, v profile.Value) {
	x.AllFields = append(x.AllFields, v.Text)
	switch index {
	case profile.Title:
		x.Title = append(x.Title, v.Text)
	case profile.Description:
		x.Description = append(x.Description, v.Text)
	case profile.Subject:
		x.Subject = append(x.Subject, v.Text)
	case profile.DeweyClass:
		x.DeweyClass = append(x.DeweyClass, cmp.Or(v.Code, v.Text))
	case profile.AvailableBy:
		x.AvailableBy = append(x.AvailableBy, v.Text)
	case profile.DateRange:
		if period := profile.Period(v.Text); period.Text == "" {
			x.DateRange = append(x.DateRange, period)
		}
	}
}

func distinct[T comparable](values []T) []T {
	seen := make(map[T]bool, len(values))
	return slices.DeleteFunc(values, func(v T) bool {
		repeated := seen[v]
		seen[v] = true
		return repeated
	})
}
