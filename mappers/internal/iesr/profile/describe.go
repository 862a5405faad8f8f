package profile

import (
	"cmp"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// keyType is the type of the identifier that an IESR registry assigned.
const keyType = "IESR"

// Key returns a resource's IESR identifier: the one it came with, else its IRI.
func Key(r *view.Resource) string {
	for _, id := range r.Values(vocab.ADMSIdentifier) {
		if id.Type == keyType {
			return id.String()
		}
	}
	if r.Term.IsBlank() {
		return "_:" + r.Term.Value()
	}
	return r.Term.Value()
}

// Member is one of the entities of an IESR record.
type Member struct {
	Entity   Entity
	Resource *view.Resource
	Key      string
	// Enclosed keeps what a service serves, and an agent owns or administers, to
	// the record's own members. In a harvest each has a record that lists it all.
	Enclosed bool

	// fellows are the record's members, for all but the record's own resource.
	fellows []*Member
}

// Field is a row with the values that a member has for it.
type Field struct {
	*Row
	Values []Value
}

// Members returns the entities of a resource's record, in display order: a
// collection, its services, and the agents of both. The resource itself is first.
func Members(r *view.Resource, entity Entity) []*Member {
	members := []*Member{{Entity: entity, Resource: r, Key: Key(r)}}
	seen := map[triples.Term]bool{r.Term: true}
	for _, target := range [...]Entity{Service, Agent} {
		for _, m := range members {
			for row := range Rows(m.Entity) {
				if row.Target != target || m.Entity == Agent {
					continue
				}
				for _, linked := range row.linked(m.Resource, nil) {
					if !seen[linked.Term] && isDescribed(linked) {
						seen[linked.Term] = true
						members = append(members, &Member{Entity: target, Resource: linked, Key: Key(linked)})
					}
				}
			}
		}
	}
	slices.SortStableFunc(members[1:], func(a, b *Member) int {
		return cmp.Or(cmp.Compare(b.Entity, a.Entity), cmp.Compare(a.Key, b.Key)) // services before agents
	})
	for _, m := range members[1:] {
		m.fellows = members
	}
	return members
}

// isDescribed tells an entity from a mere name, or a key of one described elsewhere.
func isDescribed(r *view.Resource) bool {
	return !r.Term.IsLiteral() && (r.Kind() != view.Other || !r.Title().IsZero())
}

// linked returns what a row of links leads to, stated in either direction. Given
// fellows, it looks for links back among them only: an archive may own
// thousands of collections, and should not list them all in each one's record.
func (row *Row) linked(r *view.Resource, fellows []*Member) []*view.Resource {
	linked := r.Linked(row.Sources(r)...)
	if row.Inverse.IsZero() {
		return linked
	}
	var back []*view.Resource
	if fellows == nil {
		back = slices.DeleteFunc(r.LinkedFrom(row.Inverse), func(b *view.Resource) bool { return EntityOf(b.Kind()) != row.Target })
	}
	inverse := Find(row.Target, row.Inverse, "")
	for _, m := range fellows {
		if m.Entity == row.Target && slices.Contains(m.Resource.Objects(inverse.Sources(m.Resource)...), r.Term) {
			back = append(back, m.Resource)
		}
	}
	stated := make(map[triples.Term]bool, len(linked))
	for _, l := range linked {
		stated[l.Term] = true
	}
	return append(linked, slices.DeleteFunc(back, func(b *view.Resource) bool { return stated[b.Term] })...)
}

// targets returns what a row of links leads to from the member.
func (m *Member) targets(row *Row) []*view.Resource {
	if !m.Enclosed || m.fellows == nil || !slices.Contains(terms{Serves, Owns, Administers}, row.Property) {
		return row.linked(m.Resource, m.fellows)
	}
	var targets []*view.Resource
	inverse := Find(row.Target, row.Inverse, "")
	for _, fellow := range m.fellows {
		r := fellow.Resource
		_, stated := triples.First(r.Source, m.Resource.Term, row.Property, r.Term)
		if stated || fellow.Entity == row.Target && slices.Contains(r.Objects(inverse.Sources(r)...), m.Resource.Term) {
			targets = append(targets, r)
		}
	}
	return targets
}

// links returns a row of links, ordered by key so that a record reads back as it was written.
func (m *Member) links(row *Row) []Value {
	var values []Value
	for _, r := range m.targets(row) {
		switch {
		case r.Term.IsLiteral():
			values = append(values, literal(r.Term))
		case len(r.Objects(vocab.RDFValue)) > 0:
			values = append(values, qualified(view.Value{Text: r.Text(vocab.RDFValue), Link: r.Text(vocab.RDFSSeeAlso)}))
		case !r.Term.IsTriple():
			key, title := Key(r), r.Title()
			values = append(values, Value{Text: cmp.Or(title.Value(), key), Lang: title.Lang(), Link: r.Term, Code: key})
		}
	}
	slices.SortStableFunc(values, func(a, b Value) int { return cmp.Compare(cmp.Or(a.Code, a.Text), cmp.Or(b.Code, b.Text)) })
	return values
}

// Values returns what the member has for one of its entity's rows.
func (m *Member) Values(row *Row) []Value {
	if row.Target != "" {
		return m.links(row)
	}
	return row.values(m.Resource)
}

// Fields returns the member's rows that have values.
func (m *Member) Fields() []Field {
	var fields []Field
	for row := range Rows(m.Entity) {
		if values := m.Values(row); len(values) > 0 {
			fields = append(fields, Field{row, values})
		}
	}
	return fields
}

// AdminFields returns the member's administrative metadata. A datestamp that is
// not zero is the date of metadata that states none.
func (m *Member) AdminFields(datestamp time.Time) []Field {
	nodes := m.Resource.LinkedFrom(About)
	var fields []Field
	for row := range Rows(Admin) {
		var values []Value
		for _, node := range nodes {
			values = append(values, row.values(node)...)
		}
		if len(values) == 0 && row.Property == vocab.DCTermsModified && !datestamp.IsZero() {
			values = []Value{Value{Text: datestamp.UTC().Format(time.RFC3339)}.in(W3CDTF)}
		}
		if len(values) > 0 {
			fields = append(fields, Field{row, values})
		}
	}
	return fields
}

// Datestamp returns when the record last changed in the store, if the member is
// the record's own resource and that is known.
func (m *Member) Datestamp(w *format.Writing) time.Time {
	if w.Datestamp != nil && m.fellows == nil {
		if stamp, ok := w.Datestamp(m.Resource.Term); ok {
			return stamp
		}
	}
	return time.Time{}
}

// Transactional reports whether the member is a service that gives access to no collection.
func (m *Member) Transactional() bool {
	return m.Entity == Service && len(Find(Service, Serves, "").linked(m.Resource, m.fellows)) == 0
}
