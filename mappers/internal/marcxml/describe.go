package marcxml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// describe writes the record of any source but ReDBox.
func (t *target) describe() {
	t.fixedFields()
	t.identifiers()
	if codes := languageCodes(t.Languages()); len(codes) > 1 {
		var pairs []string
		for _, code := range codes {
			pairs = append(pairs, "a", code)
		}
		t.data("041", "  ", pairs...)
	}
	t.names()
	t.titles()
	t.imprint()
	t.notes()
	t.subjects()
	t.links()
}

// identifiers keeps a MARC record's own control number. Any other record has
// its IRI there, since a unit's "1" or "MS 1" is not unique.
func (t *target) identifiers() {
	number := view.Value{Text: t.Term.Value()}
	for _, id := range t.Identifiers() {
		if id.Type == "local" && t.Text(marcType) != "" {
			number = id
		}
	}
	t.control("001", input.OneLine(number.Text))
	t.control("003", input.OneLine(number.Scheme))
	for _, id := range append(t.Identifiers(), t.OtherIdentifiers()...) {
		switch tag := keyOf(standardNumbers, strings.ToLower(id.Type)); {
		case id.Text == number.Text:
		case tag != "":
			t.data(tag, "  ", "a", id.Text)
		case id.Type != "":
			t.data("024", "7 ", "a", id.Text, "2", strings.ToLower(id.Type))
		default:
			t.data("024", "8 ", "a", id.Text)
		}
	}
}

func (t *target) names() {
	for _, creator := range t.Creators() {
		if t.has("100") || t.has("110") {
			t.name("7", creator, "creator")
		} else {
			t.name("1", creator, "")
		}
	}
	for _, contributor := range t.Contributors() {
		t.name("7", contributor, "contributor")
	}
	for _, role := range biblio.Roles(t.Resource) {
		t.name("7", role.Agent, strings.ToLower(role.Name))
	}
	for _, owner := range t.Linked(vocab.RSLPOwner) {
		t.name("7", owner, "owner")
	}
}

// name adds a main (1XX) or added (7XX) entry. A name of unknown sort is taken
// as a person's if it is inverted, and is otherwise uncontrolled (720).
func (t *target) name(hundreds string, agent *view.Resource, role string) {
	name := agent.Title().Value()
	inverted := strings.Contains(name, ",")
	switch kind := agent.Kind(); {
	case kind == view.Organization:
		t.data(hundreds+"10", "2 ", "a", name, "e", role)
	case inverted:
		t.data(hundreds+"00", "1 ", "a", name, "e", role)
	case kind == view.Person:
		t.data(hundreds+"00", "0 ", "a", name, "e", role)
	default:
		t.data("720", "  ", "a", name, "e", cmp.Or(role, "creator"))
	}
}

func (t *target) titles() {
	title, indicators := input.OneLine(t.Title().Value()), "0"
	if t.has("100") || t.has("110") {
		indicators = "1"
	}
	indicators += t.nonFiling(title)
	var dates string
	if t.isArchival() {
		dates = cmp.Or(strings.Join(t.Texts(vocab.DCDate), ", "), periodText(firstOf(t.Periods(vocab.RSLPContentsDateRange))))
	}
	if title == "" {
		t.data("245", indicators, "f", dates) // an archival unit may be known by its dates alone
	} else {
		main, rest, _ := strings.Cut(strings.Join(append([]string{title}, t.Texts(biblio.Subtitle)...), " : "), " : ")
		t.data("245", indicators, "a", main, "b", rest, "f", dates)
	}
	for _, other := range t.AlternativeTitles() {
		t.data("246", "3 ", "a", other.Value())
	}
}

// nonFiling returns the length of an English title's initial article.
func (t *target) nonFiling(title string) string {
	if language := firstOf(languageCodes(t.Languages())); language != "" && language != "eng" {
		return "0"
	}
	article, _, _ := strings.Cut(title, " ")
	if article == title {
		return "0"
	}
	return cmp.Or(map[string]string{"A": "2", "An": "3", "The": "4"}[article], "0")
}

func (t *target) imprint() {
	t.each("250", "  ", t.Texts(edition))
	var pairs []string
	for _, place := range t.Texts(publicationPlace) {
		pairs = append(pairs, "a", place)
	}
	for _, publisher := range t.Publishers() {
		if name := publisher.Title().Value(); name != "" {
			pairs = append(pairs, "b", name)
		}
	}
	if date := t.published(); date != "" && !t.isArchival() {
		pairs = append(pairs, "c", date)
	}
	if len(pairs) > 0 {
		t.data("260", "  ", pairs...)
	}
	t.each("300", "  ", t.Extents())
}

func (t *target) notes() {
	t.each("500", "  ", words(t.Values(vocab.RSLPNote)))
	t.each("505", "0 ", words(t.Values(tableOfContents)))
	t.statements("506", t.AccessRights())
	t.each("516", "  ", t.Texts(vocab.IESR.Term("itemType"), vocab.IESR.Term("itemFormat")))
	t.each("520", "  ", words(biblio.Descriptions(t.Resource)))
	t.each("524", "  ", words(t.Values(vocab.DCTermsBibliographicCitation)))
	t.statements("540", slices.Concat(t.Rights(), t.Licences()))
	for _, creator := range t.Creators() {
		t.each("545", "  ", creator.Texts(vocab.RSLPAgentHistory))
	}
	t.each("561", "  ", words(t.Values(vocab.RSLPCustodialHistory, vocab.DCTermsProvenance)))
	t.each("584", "  ", words(t.Values(vocab.RSLPAccrualStatus)))
}

func (t *target) statements(tag string, values []view.Value) {
	for _, v := range values {
		if v.Text == "" {
			t.data(tag, "  ", "a", v.Link)
		} else {
			t.data(tag, "  ", "a", v.Text, "u", v.Link)
		}
	}
}

func (t *target) subjects() {
	headings := map[string]bool{}
	for _, s := range t.Subjects() {
		t.subject(s)
		main, _, _ := strings.Cut(s.Label, " -- ")
		headings[main] = true
	}
	for _, period := range t.Periods(vocab.DCTermsTemporal) {
		t.data("648", " 4", "a", periodText(period))
	}
	for _, place := range t.Values(vocab.DCTermsSpatial, vocab.DCCoverage) {
		switch {
		case headings[place.Text]:
		case t.isArchival() && !biblio.IsGeometry(place.Type):
			t.data("651", " 4", "a", place.String()) // an access point
		default:
			t.data("522", "  ", "a", place.String())
		}
	}
	for _, word := range words(t.Types()) {
		if word != dcmiType(t.leader[6]) && word != "collection.archive" {
			t.data("655", " 4", "a", word)
		}
	}
}

func (t *target) subject(s view.Subject) {
	switch tag := keyOf(classifications, s.Scheme); {
	case tag != "" && s.Code != "":
		t.data(tag, map[string]string{"050": " 4", "060": " 4", "080": "  ", "082": "04"}[tag], "a", s.Code)
	case strings.HasPrefix(s.Scheme, "anzsrc-"):
		t.data("654", "00", "a", strings.Trim(s.Code+" - "+s.Label, " -"), "2", strings.ToUpper(s.Scheme))
	case s.Label == "" && s.Code != "":
		t.data("084", "  ", "a", s.Code, "2", s.Scheme)
	case s.Scheme == "":
		t.data("653", "  ", "a", s.String())
	default:
		parts := strings.Split(s.String(), " -- ")
		pairs := []string{"a", parts[0]}
		for _, subdivision := range parts[1:] {
			pairs = append(pairs, "x", subdivision)
		}
		if thesaurus := keyOf(thesauri, s.Scheme); thesaurus != "" {
			t.data("650", " "+thesaurus, append(pairs, "0", s.IRI)...)
		} else {
			t.data("650", " 7", append(pairs, "2", s.Scheme, "0", s.IRI)...)
		}
	}
}

func (t *target) links() {
	for _, parent := range t.Parents() {
		switch title := parent.Title().Value(); {
		case parent.Term.IsLiteral():
			t.data("773", "0 ", "t", title)
		case title != "":
			t.data("773", "0 ", "t", title, "w", parent.Term.Value())
		default:
			t.data("773", "0 ", "w", parent.Term.Value())
		}
	}
	for _, holder := range t.Linked(vocab.RSLPHasLocation) {
		t.data("852", "  ", "a", holder.Title().Value(), "j", firstOf(t.Identifiers()).Text)
	}
	for _, page := range t.Pages() {
		t.data("856", "40", "u", page)
	}
	for _, v := range t.Related() {
		switch {
		case v.Type == "series":
			t.data("490", "0 ", "a", v.Text)
		case v.Type == "host":
			t.data("773", "0 ", "t", v.String())
		case isURL(v.Link):
			t.data("856", "42", "u", v.Link, "y", v.Text)
		default:
			t.data("787", "0 ", "t", v.String())
		}
	}
}
