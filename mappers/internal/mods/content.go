package mods

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func addDescriptions(m *xmlout.Element, r *view.Resource) {
	for _, d := range biblio.Descriptions(r) {
		name := "note"
		if biblio.IsAbstract(d) {
			name = "abstract"
		}
		addText(m, name, d.Type, d)
	}
}

// addText adds an element of MODS's "unstructured text".
func addText(m *xmlout.Element, name, typ string, v view.Value) {
	m.Leaf(name, v.String(), "type", typ, "xml:lang", biblio.Lang(v.Lang), "xlink:href", biblio.URL(v.Link))
}

func addNotes(m *xmlout.Element, r *view.Resource) {
	for _, note := range biblio.Notes(r) {
		addText(m, "note", note.Type, note)
	}
	for _, role := range biblio.Roles(r) {
		m.Leaf("note", role.Agent.Title().Value(), "type", strings.ToLower(role.Name))
	}
	for _, grant := range biblio.Names(r.Linked(biblio.FundedBy)) {
		m.Leaf("note", grant, "type", "funding")
	}
}

// classifications are the schemes whose codes are shelf marks.
var classifications = []string{"ddc", "lcc", "udc", "nlm"}

func addSubjects(m *xmlout.Element, r *view.Resource) {
	for _, s := range r.Subjects() {
		if s.Code != "" && (s.Label == "" || slices.Contains(classifications, s.Scheme)) {
			m.Leaf("classification", s.Code, "authority", s.Scheme)
			if s.Label == "" {
				continue
			}
		}
		subject := xmlout.New("subject", "authority", s.Scheme, "xml:lang", biblio.Lang(s.Lang), "xlink:href", biblio.URL(s.IRI))
		m.Append(subject.Leaf("topic", s.String()))
	}
}

func addCoverage(m *xmlout.Element, r *view.Resource) {
	for _, place := range r.Spatial() {
		subject := xmlout.New("subject", "xml:lang", biblio.Lang(place.Lang))
		if biblio.IsGeometry(place.Type) {
			subject.Append(xmlout.New("cartographics").Leaf("coordinates", place.String()))
		} else {
			subject.Leaf("geographic", place.String())
		}
		m.Append(subject)
	}
	for _, period := range biblio.Periods(r) {
		subject := xmlout.New("subject")
		addDates(subject, "temporal", "", []view.Period{period})
		m.Append(subject)
	}
	for _, coverage := range r.Values(vocab.DCCoverage) {
		addText(m, "note", "coverage", coverage)
	}
}

var relationTypes = map[string]string{biblio.Series: "series", biblio.Publication: "isReferencedBy"}

func addRelated(m *xmlout.Element, r *view.Resource) {
	for _, parent := range r.Parents() {
		m.Append(relatedRecord("host", parent))
	}
	for _, v := range biblio.Related(r) {
		item := xmlout.New("relatedItem", "type", relationTypes[v.Type])
		if relationTypes[v.Type] == "" {
			item.Set("displayLabel", v.Type)
		}
		item.Append(xmlout.New("titleInfo").Leaf("title", v.Text)).Leaf("note", v.Note)
		addAddress(item, v.Link, v.Scheme)
		m.Append(item)
	}
}

func relatedRecord(typ string, r *view.Resource) *xmlout.Element {
	item := xmlout.New("relatedItem", "type", typ).Append(titleInfo(r.Title(), ""))
	for _, id := range r.Identifiers() {
		addIdentifier(item, id.Text, id.Type)
	}
	if r.Term.IsIRI() {
		addAddress(item, r.Term.Value(), "")
	}
	return item
}

// addAddress adds a link as a URL if it is one, and else as an identifier.
func addAddress(e *xmlout.Element, link, word string) {
	if url := biblio.URL(link); url != "" {
		e.Add("location").Leaf("url", url)
	} else {
		addIdentifier(e, link, word)
	}
}

func addLocations(m *xmlout.Element, r *view.Resource, withFiles bool) {
	location := xmlout.New("location")
	for _, holder := range biblio.Names(biblio.Inherited(r, (*view.Resource).Holders)) {
		location.Leaf("physicalLocation", holder, "type", "repository")
	}
	for _, shelf := range biblio.Shelves(r) {
		location.Leaf("physicalLocation", shelf.String(), "type", "shelf", "displayLabel", shelf.Type)
	}
	for _, page := range r.Pages() {
		if url := biblio.URL(page); url != "" {
			location.Leaf("url", url, "access", "object in context")
		} else {
			m.Leaf("note", page, "type", "location")
		}
	}
	if withFiles {
		for _, f := range datafile.Of(r) {
			location.Leaf("url", f.URL, "access", "raw object", "displayLabel", cmp.Or(f.Description, f.Name))
		}
	}
	m.Append(location)
}

func addConditions(m *xmlout.Element, r *view.Resource) {
	for _, v := range r.AccessRights() {
		addText(m, "accessCondition", "restriction on access", v)
	}
	for _, v := range slices.Concat(r.Rights(), r.Licences()) {
		addText(m, "accessCondition", "use and reproduction", v)
	}
}
