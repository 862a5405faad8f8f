package marcxml

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// rule adds a data field to the record.
type rule func(*source, *field)

// wording are the subfields of a note that hold its words. $u is a link, and $x may be for staff.
const wording = "3abcdefghijklmnopqrstvz"

var rules = []struct {
	tags string
	add  rule
}{
	{"010 020 022 035", (*source).standardNumber},
	{"024", (*source).otherNumber},
	{"041", (*source).languages},
	{"050 060 080 082 084", (*source).classification},
	{"100 110 111 700 710 711 720", (*source).name},
	{"245", (*source).title},
	{"130 240 246 247", (*source).otherTitle},
	{"250", phrase(edition, "ab")},
	{"260 264", (*source).publication},
	{"300", phrase(vocab.DCTermsExtent, "3abcefg")},
	{"440 490 830", related("series", "anpv")},
	{"255 351 362 500 501 502 504 508 511 515 518 521 530 533 534 535 536 538 544 545 546 550 555 580", note(vocab.RSLPNote)},
	{"505", note(tableOfContents)},
	{"506", statement(vocab.DCTermsAccessRights)},
	{"520", note(vocab.DCTermsAbstract)},
	{"522", phrase(vocab.DCTermsSpatial, "a")},
	{"524", note(vocab.DCTermsBibliographicCitation)},
	{"540", (*source).terms},
	{"541 561", guarded(vocab.RSLPCustodialHistory)},
	{"542", guarded(vocab.DCRights)},
	{"581", note(vocab.DCTermsIsReferencedBy)},
	{"583", guarded(vocab.RSLPNote)},
	{"584", note(vocab.RSLPAccrualStatus)},
	{"600 610 611 630 647 650 651 654", (*source).subject},
	{"648", (*source).period},
	{"653", (*source).keywords},
	{"655", (*source).genre},
	{"773", related("host", "atg")},
	{"730 740 765 767 770 772 774 775 776 777 780 785 786 787", related("publication", "ast")},
	{"856", (*source).link},
}

func ruleFor(tag string) rule {
	for _, r := range rules {
		if len(tag) == 3 && !strings.Contains(tag, " ") && strings.Contains(r.tags, tag) {
			return r.add
		}
	}
	return nil
}

func phrase(p triples.Term, codes string) rule {
	return func(s *source, f *field) { s.Text(p, f.phrase(codes)) }
}

func note(p triples.Term) rule {
	return func(s *source, f *field) { s.Text(p, f.sentence(wording)) }
}

func statement(p triples.Term) rule {
	return func(s *source, f *field) { s.Value(p, view.Value{Text: f.sentence(wording), Link: f.take("u", nil)}) }
}

// guarded is the rule for a note whose first indicator says whether it is private.
func guarded(p triples.Term) rule {
	return func(s *source, f *field) {
		s.PrivateIf(isPrivate(f) || s.privateLinks[f.link]).Text(p, f.sentence(wording))
	}
}

// isPrivate reads a privacy indicator. Where it is blank only a history of
// ownership is public: the other notes name donors, addresses and prices.
func isPrivate(f *field) bool { return f.ind1 == "0" || f.ind1 != "1" && f.tag != "561" }

func related(sort, codes string) rule {
	return func(s *source, f *field) {
		s.Value(vocab.DCRelation, view.Value{Text: f.phrase(codes), Link: f.take("ow", isURL), Type: sort})
	}
}

func (s *source) standardNumber(f *field) {
	for _, number := range f.all("a") {
		if f.tag == "020" {
			number, _, _ = strings.Cut(number, "(") // older records qualify it: "(pbk.)"
		}
		s.OtherIdentifier(trimISBD(number), standardNumbers[f.tag])
	}
}

func (s *source) otherNumber(f *field) {
	types := map[string]string{"0": "isrc", "1": "upc", "2": "ismn", "3": "ean", "4": "sici"}
	s.OtherIdentifier(f.take("a", nil), cmp.Or(f.take("2", nil), types[f.ind1]))
}

func (s *source) languages(f *field) {
	f.all("2")
	for _, codes := range f.all("ad") {
		if len(codes)%3 != 0 || f.ind2 == "7" {
			s.Text(vocab.DCLanguage, codes)
			continue
		}
		// Older records run codes together: "engfre".
		for code := range slices.Chunk([]byte(strings.ToLower(codes)), 3) {
			s.addLanguage(string(code))
		}
	}
}

var (
	deweyNumber = regexp.MustCompile(`^\d{3}`)
	segmentMark = strings.NewReplacer("/", "", "'", "")
)

func (s *source) classification(f *field) {
	if f.tag == "082" && !deweyNumber.MatchString(f.peek("a")) {
		return
	}
	scheme := cmp.Or(classifications[f.tag], strings.ToLower(f.take("2", nil)))
	for _, code := range f.all("a") {
		if f.tag == "082" {
			code = segmentMark.Replace(code)
		}
		s.Subject(view.Subject{Code: code, Scheme: scheme})
	}
}

// titleText joins a title's parts, and puts back the punctuation between them
// where a catalogue leaves it out.
func titleText(f *field, codes string) string {
	var text string
	for i := range f.subfields {
		sub := &f.subfields[i]
		if !sub.is(codes) {
			continue
		}
		switch sub.read = true; {
		case text == "":
		case sub.code == "b" && !strings.ContainsAny(text[len(text)-1:], ":;=.,"):
			text = trimISBD(text) + " : "
		case sub.is("np") && !strings.ContainsAny(text[len(text)-1:], ".,:"):
			text += ". "
		default:
			text += " "
		}
		text += sub.text
	}
	return trimISBD(text)
}

func (s *source) title(f *field) {
	text := titleText(f, "abknps")
	if s.titled {
		s.Text(vocab.DCTermsAlternative, text)
		return
	}
	s.Text(vocab.DCTitle, text)
	s.titled = text != ""
	dates := f.phrase("f")
	s.Text(vocab.DCDate, dates)
	if start, end, ok := input.DateRange(dates); ok && s.year(7) == "" {
		s.Text(vocab.RSLPContentsDateRange, start+"/"+end)
	}
}

func (s *source) otherTitle(f *field) { s.Text(vocab.DCTermsAlternative, titleText(f, "abnp")) }

var (
	someYear    = regexp.MustCompile(`(?:^|\D)([12]\d{3})(?:\D|$)`)
	notRecorded = regexp.MustCompile(`(?i)^(s\.+ ?[ln]\.?|n\. ?[dp]\.?|.* not identified)$`)
)

func (s *source) publication(f *field) {
	if f.tag == "264" && f.ind2 != "0" && f.ind2 != "1" && f.ind2 != "" {
		return // a distributor, a printer or a copyright date
	}
	for _, part := range [...]struct {
		code     string
		property triples.Term
	}{{"a", publicationPlace}, {"b", vocab.DCPublisher}, {"c", vocab.DCDate}} {
		for _, text := range f.all(part.code) {
			if text = unbracket(trimISBD(text)); !notRecorded.MatchString(text) {
				s.Text(part.property, text)
			}
		}
	}
	if m := someYear.FindStringSubmatch(f.peek("c")); m != nil && s.year(7) == "" && !f.alternate {
		s.Date(vocab.DCTermsIssued, m[1])
	}
}

func (s *source) terms(f *field) {
	v := view.Value{Text: f.sentence(wording), Link: f.take("u", nil)}
	if v.Link == "" && isURL(v.Text) {
		v = view.Value{Link: v.Text}
	}
	if v.Link != "" {
		s.Licence(v)
	} else {
		s.Value(vocab.DCRights, v)
	}
}

// heading returns a subject heading and its subdivisions.
func heading(f *field) (main string, subdivisions []string) {
	codes := map[string]string{"600": "abcdqt", "610": "abcdnt", "611": "acdenqt", "630": "adlnp"}
	for _, text := range f.all("vxyz") {
		subdivisions = append(subdivisions, trimISBD(text))
	}
	return f.phrase(cmp.Or(codes[f.tag], "abcd")), subdivisions
}

var anzsrcHeading = regexp.MustCompile(`^(\d+) - (.+)$`)

func (s *source) subject(f *field) {
	main, subdivisions := heading(f)
	subject := view.Subject{
		Label:  strings.TrimPrefix(strings.Join(append([]string{main}, subdivisions...), " -- "), " -- "),
		Scheme: strings.ToLower(trimISBD(f.take("2", nil))),
	}
	if f.tag != "654" {
		subject.Scheme = cmp.Or(subject.Scheme, thesauri[f.ind2])
	} else if m := anzsrcHeading.FindStringSubmatch(main); m != nil {
		subject.Code, subject.Label = m[1], m[2]
	}
	if len(subdivisions) == 0 {
		subject.IRI = f.take("0", isURL)
	}
	s.Subject(subject)
	if f.tag == "651" {
		s.Text(vocab.DCTermsSpatial, main)
	}
}

func (s *source) period(f *field) { s.addPeriod(f.phrase("a")) }

func (s *source) addPeriod(text string) {
	if start, end, ok := input.DateRange(text); ok {
		text = start + "/" + end
	}
	s.Text(vocab.DCTermsTemporal, text)
}

func (s *source) keywords(f *field) {
	for _, keyword := range f.all("a") {
		switch keyword = trimISBD(keyword); f.ind2 {
		case "4":
			s.addPeriod(keyword)
		case "5":
			s.Text(vocab.DCTermsSpatial, keyword)
		default:
			s.Subject(view.Subject{Label: keyword})
		}
	}
}

func (s *source) genre(f *field) { s.Text(vocab.DCType, f.phrase("a")) }

func (s *source) link(f *field) {
	// With $3, the link is to a part, such as a table of contents.
	isResource := f.ind2 != "2" && f.peek("3") == ""
	for _, link := range f.all("u") {
		if isResource {
			s.Link(vocab.FOAFPage, link)
		} else {
			s.Value(vocab.DCRelation, view.Value{Text: f.phrase("3yz"), Link: link, Type: "website"})
		}
	}
}

var creatorRoles = regexp.MustCompile(`(?i)^(aut|author|joint author|cre|creator|cmp|composer|art|artist|pht|photographer|ctg|cartographer)$`)

func (s *source) name(f *field) {
	codes, roleCodes, kind := "abcdq", "e4", view.Person
	switch {
	case f.tag == "720" && f.ind1 != "1":
		kind = view.Agent
	case f.tag[2] == '1':
		codes, roleCodes, kind = "acdenq", "j4", view.Organization
	case f.tag[1] == '1':
		codes, kind = "abcdn", view.Organization
	}
	if f.tag[0] == '7' && f.peek("t") != "" {
		related("publication", codes+"t")(s, f) // another work, under its author's name
		return
	}
	name := f.phrase(codes)
	if name == "" {
		return
	}
	if agent, linked := s.agents[f.link]; linked && f.alternate {
		agent.Text(vocab.FOAFName, name)
		return
	}
	agent := s.Agent(s.agentIRI(f, name), kind, name)
	if f.link != "" {
		s.agents[f.link] = agent
	}
	if s.isCreator(f, f.all(roleCodes)) {
		s.Creator(agent)
	} else {
		s.Add(vocab.DCContributor, agent.IRI)
	}
}

// isCreator takes a person with no stated role as a joint author, if there is a main one.
func (s *source) isCreator(f *field, roles []string) bool {
	if f.tag[0] == '1' || len(roles) == 0 && f.tag == "700" && s.first("100") != nil {
		return true
	}
	return slices.ContainsFunc(roles, func(role string) bool {
		return creatorRoles.MatchString(trimISBD(role[strings.LastIndexByte(role, '/')+1:]))
	})
}

var authorityNumber = regexp.MustCompile(`^\(.+\).`)

// agentIRI merges agents on an authority's identifier, and on a name only within one catalogue.
func (s *source) agentIRI(f *field, name string) triples.Term {
	if id := cmp.Or(f.take("1", isURL), f.take("0", isURL), f.take("0", authorityNumber.MatchString)); id != "" {
		return s.reading.MintGlobal(record.Agents, id)
	}
	return s.reading.Mint(record.Agents, name, "marc", cmp.Or(s.catalogue(), s.reading.Local(s.IRI)))
}
