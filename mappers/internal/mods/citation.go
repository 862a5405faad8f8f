package mods

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func addTitles(m *xmlout.Element, r *view.Resource) {
	m.Append(titleInfo(r.Title(), "").Leaf("subTitle", r.Text(biblio.Subtitle)))
	for _, title := range r.AlternativeTitles() {
		m.Append(titleInfo(title, "alternative"))
	}
}

func titleInfo(title triples.Term, typ string) *xmlout.Element {
	return xmlout.New("titleInfo", "type", typ, "xml:lang", biblio.Lang(title.Lang())).Leaf("title", title.Value())
}

// identifierTypes are the Library of Congress's codes for the schemes.
var identifierTypes = map[biblio.Scheme]string{
	biblio.DOI: "doi", biblio.Handle: "hdl", biblio.ARK: "ark", biblio.URN: "urn", biblio.Web: "uri",
}

func addIdentifiers(m *xmlout.Element, r *view.Resource) {
	seen := map[string]bool{}
	for _, id := range slices.Concat(r.Identifiers(), r.OtherIdentifiers()) {
		if !seen[id.Text] {
			addIdentifier(m, id.Text, id.Type)
		}
		seen[id.Text] = true
	}
}

func addIdentifier(m *xmlout.Element, id, word string) {
	scheme, _ := biblio.Classify(id, word)
	typ := cmp.Or(word, identifierTypes[scheme], "local")
	if scheme == biblio.DOI || scheme == biblio.Handle {
		typ = identifierTypes[scheme]
	}
	m.Leaf("identifier", id, "type", typ)
}

func addNames(m *xmlout.Element, r *view.Resource, forDSpace bool) {
	creator, contributor, supervisor := "creator", "contributor", "degree supervisor"
	if r.Is(vocab.VIVODataset) {
		creator = "author"
	}
	// DSpace files a name under dc.contributor.ROLE, and fails if there is no such field.
	if forDSpace {
		creator, contributor, supervisor = "author", "other", "advisor"
	}
	add := func(agents []*view.Resource, role string) {
		for _, agent := range biblio.Named(agents) {
			m.Append(name(agent, role))
		}
	}
	add(biblio.Creators(r), creator)
	add(r.Contributors(), contributor)
	add(r.Linked(biblio.Supervisor), supervisor)
}

var nameTypes = map[view.Kind]string{view.Person: "personal", view.Organization: "corporate"}

// name has one namePart, as DSpace reads only the first.
func name(agent *view.Resource, role string) *xmlout.Element {
	e := xmlout.New("name", "type", nameTypes[agent.Kind()])
	if orcid := biblio.ORCIDOf(agent); orcid != "" {
		e.Set("xlink:href", orcid)
	}
	e.Leaf("namePart", agent.Title().Value())
	for _, affiliation := range biblio.Names(agent.Linked(biblio.Affiliation)) {
		e.Leaf("affiliation", affiliation)
	}
	authority := "marcrelator"
	if role == "other" || role == "advisor" {
		authority = ""
	}
	return e.Append(xmlout.New("role").Leaf("roleTerm", role, "type", "text", "authority", authority))
}

// resourceTypes gives MODS's type for each of DataCite's that has one.
var resourceTypes = map[string]string{
	"Dataset": "software, multimedia", "Software": "software, multimedia", "InteractiveResource": "software, multimedia",
	"Text": "text", "Book": "text", "BookChapter": "text", "JournalArticle": "text", "Dissertation": "text",
	"Report": "text", "Preprint": "text", "ConferencePaper": "text",
	"Image": "still image", "Audiovisual": "moving image", "Sound": "sound recording",
	"PhysicalObject": "three dimensional object",
}

func addTypes(m *xmlout.Element, r *view.Resource) {
	m.Leaf("typeOfResource", resourceTypes[biblio.GeneralType(r)])
	for _, t := range slices.Concat(r.Types(), r.Values(vocab.Schema.Term("genre"), vocab.IESR.Term("itemType"))) {
		m.Leaf("genre", t.String(), "xml:lang", biblio.Lang(t.Lang))
	}
	for _, level := range biblio.Levels(r) {
		m.Leaf("genre", level, "type", "level")
	}
}

func originInfo(r *view.Resource) *xmlout.Element {
	e := xmlout.New("originInfo")
	for _, place := range r.Texts(vocab.LocRel.Term("pup")) {
		e.Append(xmlout.New("place").Leaf("placeTerm", place, "type", "text"))
	}
	for _, publisher := range biblio.Publishers(r) {
		e.Leaf("publisher", publisher)
	}
	addDates(e, "dateCreated", "", biblio.Made(r))
	addDates(e, "dateIssued", "", r.Periods(vocab.DCTermsIssued))
	addDates(e, "dateModified", "", r.Periods(vocab.DCTermsModified))
	addDates(e, "dateOther", "available", r.Periods(vocab.DCTermsAvailable))
	addDates(e, "dateOther", "collected", r.Periods(biblio.Collected))
	addDates(e, "dateOther", "accumulated", r.Periods(vocab.RSLPAccumulationDateRange))
	addDates(e, "dateOther", "", biblio.OtherDates(r))
	return e.Leaf("edition", r.Text(biblio.Edition))
}

func addDates(e *xmlout.Element, name, typ string, periods []view.Period) {
	for _, p := range periods {
		switch {
		case p.Text != "":
			e.Leaf(name, p.Text, "type", typ)
		case p.Start == p.End:
			e.Leaf(name, p.Start, "type", typ, "encoding", encoding(p.Start))
		default:
			e.Leaf(name, p.Start, "type", typ, "encoding", encoding(p.Start), "point", "start")
			e.Leaf(name, p.End, "type", typ, "encoding", encoding(p.End), "point", "end")
		}
	}
}

// encoding does not vouch for a date such as 30 February.
func encoding(date string) string {
	if _, ok := input.Date(strings.TrimPrefix(date, "-")); ok {
		return "iso8601"
	}
	return ""
}

func physicalDescription(r *view.Resource) *xmlout.Element {
	e := xmlout.New("physicalDescription")
	for _, extent := range biblio.Extents(r) {
		e.Leaf("extent", extent)
	}
	for _, form := range biblio.Formats(r) {
		if biblio.MediaType(form) != "" {
			e.Leaf("internetMediaType", form)
		} else {
			e.Leaf("form", form)
		}
	}
	return e
}

func addLanguages(m *xmlout.Element, r *view.Resource) {
	for _, language := range r.Languages() {
		if tag, ok := input.Language(language); ok {
			m.Add("language").Leaf("languageTerm", tag, "type", "code", "authority", "rfc3066")
		} else {
			m.Append(xmlout.New("language").Leaf("languageTerm", language, "type", "text"))
		}
	}
}
