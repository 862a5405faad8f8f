package datacite

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var nameTypes = map[view.Kind]string{view.Person: "Personal", view.Organization: "Organizational"}

// agent returns a creator or a contributor.
func agent(element string, a *view.Resource) *xmlout.Element {
	e := xmlout.New(element).
		Leaf(element+"Name", a.Title().Value(), "nameType", nameTypes[a.Kind()]).
		Leaf("givenName", a.Text(vocab.FOAFGivenName)).
		Leaf("familyName", a.Text(vocab.FOAFFamilyName)).
		Leaf("nameIdentifier", biblio.ORCIDOf(a), "nameIdentifierScheme", "ORCID", "schemeURI", "https://orcid.org")
	for _, affiliation := range biblio.Names(a.Linked(biblio.Affiliation)) {
		e.Leaf("affiliation", affiliation)
	}
	return e
}

func contributors(r *view.Resource) *xmlout.Element {
	e := xmlout.New("contributors")
	seen := map[triples.Term]bool{}
	add := func(typ string, agents ...*view.Resource) {
		for _, a := range biblio.Named(agents) {
			if typ != "Other" || !seen[a.Term] {
				e.Append(agent("contributor", a).Set("contributorType", typ))
			}
			seen[a.Term] = true
		}
	}
	add("Producer", r.Linked(biblio.Producer)...)
	add("Distributor", r.Linked(biblio.Distributor)...)
	add("Supervisor", r.Linked(biblio.Supervisor)...)
	add("HostingInstitution", r.Linked(vocab.RSLPHasLocation)...)
	add("RightsHolder", r.Linked(vocab.RSLPOwner)...)
	add("DataManager", r.Linked(vocab.RSLPAdministrator)...)
	add("Other", r.Contributors()...)
	return e
}

func titles(r *view.Resource) *xmlout.Element {
	e := xmlout.New("titles")
	add := func(typ string, titles ...triples.Term) {
		for _, title := range titles {
			e.Leaf("title", title.Value(), "titleType", typ, "xml:lang", biblio.Lang(title.Lang()))
		}
	}
	add("", r.Title())
	add("Subtitle", r.Literals(biblio.Subtitle)...)
	add("AlternativeTitle", r.AlternativeTitles()...)
	return e
}

func addType(e *xmlout.Element, r *view.Resource) {
	words := biblio.Levels(r)
	general := "Collection"
	if slices.Contains(words, "item") {
		general = "Other"
	}
	for _, t := range r.Types() {
		words = append(words, t.String())
	}
	e.Add("resourceType", "resourceTypeGeneral", cmp.Or(biblio.GeneralType(r), general)).Text = cmp.Or(words...)
}

func subjects(r *view.Resource) *xmlout.Element {
	e := xmlout.New("subjects")
	for _, s := range r.Subjects() {
		code := s.Code
		if !plainCode.MatchString(code) {
			code = "" // the attribute is an xs:anyURI
		}
		e.Leaf("subject", s.String(), "subjectScheme", s.Scheme, "classificationCode", code,
			"valueURI", biblio.URL(s.IRI), "xml:lang", biblio.Lang(s.Lang))
	}
	return e
}

var plainCode = regexp.MustCompile(`^[\w.-]+$`)

func dates(r *view.Resource) *xmlout.Element {
	e := xmlout.New("dates")
	add := func(typ string, periods []view.Period) {
		for _, p := range periods {
			text := p.String()
			if p.Text == "" && p.Start == p.End {
				text = p.Start
			}
			e.Leaf("date", text, "dateType", typ)
		}
	}
	add("Created", biblio.Made(r))
	add("Issued", r.Periods(vocab.DCTermsIssued))
	add("Available", r.Periods(vocab.DCTermsAvailable))
	add("Updated", r.Periods(vocab.DCTermsModified))
	add("Collected", r.Periods(biblio.Collected, vocab.RSLPAccumulationDateRange))
	add("Coverage", biblio.Periods(r))
	add("Submitted", r.Periods(biblio.Submitted))
	add("Other", biblio.OtherDates(r))
	return e
}

// language returns the first language that has a code, as DataCite holds only one.
func language(r *view.Resource) string {
	for _, language := range r.Languages() {
		if tag := biblio.Lang(input.LanguageTag(language)); tag != "" {
			return tag
		}
	}
	return ""
}

func sizes(r *view.Resource) *xmlout.Element {
	e := xmlout.New("sizes")
	for _, extent := range biblio.Extents(r) {
		e.Leaf("size", extent)
	}
	return e
}

func formats(r *view.Resource) *xmlout.Element {
	all := biblio.Formats(r)
	for _, f := range datafile.Of(r) {
		all = append(all, f.MediaType)
	}
	slices.Sort(all)
	e := xmlout.New("formats")
	for _, format := range slices.Compact(all) {
		e.Leaf("format", format)
	}
	return e
}

func rights(r *view.Resource) *xmlout.Element {
	e := xmlout.New("rightsList")
	for _, v := range slices.Concat(r.Licences(), r.Rights(), r.AccessRights()) {
		e.Leaf("rights", v.String(), "rightsURI", biblio.URL(v.Link), "xml:lang", biblio.Lang(v.Lang))
	}
	return e
}

func descriptions(r *view.Resource) *xmlout.Element {
	e := xmlout.New("descriptions")
	add := func(typ string, v view.Value) {
		e.Leaf("description", v.String(), "descriptionType", typ, "xml:lang", biblio.Lang(v.Lang))
	}
	for _, d := range biblio.Descriptions(r) {
		switch {
		case biblio.IsAbstract(d):
			add("Abstract", d)
		case strings.EqualFold(d.Type, "lineage"):
			add("Methods", d)
		default:
			add("Other", d)
		}
	}
	for _, note := range biblio.Notes(r) {
		add("Other", note)
	}
	return e
}

var funder = vocab.Schema.Term("funder")

// funding needs a funder's name, so a project that names none is left out.
func funding(r *view.Resource) *xmlout.Element {
	e := xmlout.New("fundingReferences")
	for _, name := range biblio.Names(r.Linked(biblio.Funder, funder)) {
		e.Add("fundingReference").Leaf("funderName", name)
	}
	for _, project := range r.Linked(biblio.FundedBy) {
		if project.Kind().IsAgent() {
			e.Append(xmlout.New("fundingReference").Leaf("funderName", project.Title().Value()))
		}
		for _, name := range biblio.Names(project.Linked(funder, biblio.FundedBy)) {
			e.Add("fundingReference").Leaf("funderName", name).
				Leaf("awardNumber", project.Text(vocab.DCIdentifier)).Leaf("awardTitle", project.Title().Value())
		}
	}
	return e
}
