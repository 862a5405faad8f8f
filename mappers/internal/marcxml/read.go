package marcxml

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func isRecord(e *input.Element, _ record.Options) bool {
	return e.Is("record") && (e.Space == namespace || e.Preview().Find("leader|controlfield|datafield") != nil)
}

// source is a MARC record being read.
type source struct {
	*record.Builder
	reading *record.Reading
	leader  string
	control map[string]string
	fields  []*field
	// agents holds each linked name field's agent, for its alternate script.
	agents map[string]record.Node
	// privateLinks holds the links of the fields that are private in either script.
	privateLinks map[string]bool
	titled       bool
}

func parse(r *record.Reading, e *input.Element) *source {
	s := &source{reading: r, leader: fixedField(e.Find("leader"), 24), control: map[string]string{}, agents: map[string]record.Node{}}
	for _, control := range e.Children("controlfield") {
		if tag := control.Attr("tag"); tag == "008" {
			s.control[tag] = fixedField(control, 40)
		} else {
			s.control[tag] = control.Text()
		}
	}
	var alternates []*field
	for _, data := range e.Children("datafield") {
		if f := parseField(data); f.alternate {
			alternates = append(alternates, f)
		} else {
			s.fields = append(s.fields, f)
		}
	}
	// An alternate script comes after the field that it stands for, wherever it is.
	s.fields = append(s.fields, alternates...)
	s.privateLinks = map[string]bool{}
	for _, f := range s.fields {
		if f.link != "" && isPrivate(f) {
			s.privateLinks[f.link] = true
		}
	}
	return s
}

// fixedField returns a field of positions at its full width, less any indentation
// that an editor added. Some systems write blanks as other characters.
func fixedField(e *input.Element, width int) string {
	text := e.RawText()
	if strings.ContainsAny(text, "\r\n") || len(text) > width && strings.HasPrefix(text, " ") {
		text = strings.TrimSpace(text)
	}
	text = strings.Map(func(c rune) rune {
		if c == '#' || c == '^' || c == '\\' || c > '~' {
			return ' '
		}
		return c
	}, text)
	return text + strings.Repeat(" ", max(0, width-len(text)))
}

func (s *source) first(tag string) *field {
	if i := slices.IndexFunc(s.fields, func(f *field) bool { return f.tag == tag }); i >= 0 {
		return s.fields[i]
	}
	return nil
}

func read(r *record.Reading, e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	s := parse(r, e)
	if e.Attr("type") == "Holdings" || strings.Contains("uvxy", s.leader[6:7]) && s.first("245") == nil {
		r.Excluded("holdings record")
		return nil
	}
	if err := s.check(e); err != nil {
		r.Refuse(e.Line, cmp.Or(s.control["001"], r.Header.Identifier), err)
		return nil
	}
	s.Builder = record.New(s.mint(e.Line), view.Collection)
	s.Line = e.Line
	if s.Unpublished = s.leader[5] == 'd' || s.first("942").peek("n") == "1"; s.Unpublished {
		r.Warn(e.Line, "the record is marked as deleted or suppressed, and is kept private")
	}
	s.addControlFields()
	for _, f := range s.fields {
		if rule := ruleFor(f.tag); rule != nil {
			rule(s, f)
		}
		if isLocal(f.tag) {
			r.Excluded(f.unread()...)
		} else {
			r.Unmapped(f.unread()...)
		}
	}
	if !s.titled {
		r.Warn(e.Line, "the record has no title (245)")
	}
	r.Unmapped(e.Unread("id", "format", "type")...)
	return r.Emit(s.Builder)
}

// check refuses what is not a MARC 21 bibliographic record.
func (s *source) check(e *input.Element) error {
	dialect := strings.ToUpper(e.Attr("format"))
	switch {
	case len(s.fields) == 0:
		return errors.New("it has no data fields")
	case s.first("245") == nil && (s.first("200") != nil || dialect != "" && !strings.Contains(dialect, "21")):
		return errors.New("it is UNIMARC or another dialect, not MARC 21")
	case s.leader[6] == 'z' || e.Attr("type") == "Authority":
		return errors.New("it is an authority record, and only bibliographic records are read")
	case strings.Contains("wq", s.leader[6:7]) && s.first("245") == nil:
		return errors.New("it is a classification or community record, and only bibliographic records are read")
	}
	return nil
}

var localTag = regexp.MustCompile(`^(9..|[056]9.|049|85[0-5]|859|86[3-8]|87[6-8]|.*\D.*)$`)

// isLocal reports whether a field is a library's own, or about its copies.
func isLocal(tag string) bool { return localTag.MatchString(tag) }

// catalogue returns the code of the organisation whose number 001 is, or "".
func (s *source) catalogue() string {
	// "OSt" is the code that Koha comes with.
	if code := s.control["003"]; code != "" && code != "OSt" {
		return code
	}
	return ""
}

// mint names a record by its control number. Where 003 does not say whose that
// is, what never changes in a record tells catalogues apart: who first made it,
// and when. Stored data depends on the recipe.
func (s *source) mint(line int) triples.Term {
	r, number := s.reading, s.control["001"]
	made := s.first("040").peek("a") + " " + strings.TrimSpace((s.control["008"] + "      ")[:6])
	switch {
	case number != "" && s.catalogue() != "":
		return r.Mint(record.Collections, number, "marc", s.catalogue())
	case isURL(number):
		return r.Mint(record.Collections, number, "marc")
	case number != "" && made != " ":
		return r.Mint(record.Collections, number, "marc", r.Institution, made, r.Header.Identifier)
	case r.Header.Identifier != "":
		return r.Mint(record.Collections, r.Header.Identifier, "marc", r.Institution, made)
	}
	r.Warn(line, "the record has no control number (001 with 003), so its IRI depends on its description and changes with it")
	scope := []string{"marc", r.Institution, made}
	for _, f := range s.fields {
		if f.tag < "400" {
			for _, sub := range f.subfields {
				scope = append(scope, sub.text)
			}
		}
	}
	return r.Mint(record.Collections, cmp.Or(number, s.first("245").peek("a")), scope...)
}

func isURL(text string) bool { return strings.Contains(text, "://") && record.LinkTerm(text).IsIRI() }

var (
	fourDigits   = regexp.MustCompile(`^\d{4}$`)
	languageCode = regexp.MustCompile(`^[a-z]{3}$`)
	leaderCodes  = regexp.MustCompile(`^[a-z]{2}$`)
)

func (s *source) addControlFields() {
	s.Text(vocab.DCIdentifier, cmp.Or(s.control["001"], s.reading.Header.Identifier))
	s.Value(vocab.ADMSIdentifier, view.Value{Text: s.control["001"], Type: "local", Scheme: s.control["003"]})
	if leaderCodes.MatchString(s.leader[6:8]) {
		s.Text(marcType, s.leader[6:8])
	}
	s.Text(vocab.DCType, dcmiType(s.leader[6]))
	for _, tag := range slices.Sorted(maps.Keys(s.control)) {
		if tag != "001" && tag != "003" && tag != "008" && s.control[tag] != "" {
			s.reading.Unmapped(tag)
		}
	}
	fixed := s.control["008"]
	if fixed == "" {
		return
	}
	s.addLanguage(fixed[35:38])
	start, end := s.year(7), s.year(11)
	switch dateType := fixed[6:7]; {
	case strings.Contains("ikq", dateType) && start+end != "":
		s.Text(vocab.RSLPContentsDateRange, start+"/"+end)
	case strings.Contains("cdm", dateType) && start != "":
		s.Text(vocab.RSLPContentsDateRange, start+"/"+end)
		fallthrough
	default:
		s.Date(vocab.DCTermsIssued, start)
	}
}

// year returns a year of 008, or "" if it is unknown, open or before the common era.
func (s *source) year(position int) string {
	fixed := s.control["008"]
	if fixed == "" || fixed[6] == 'b' {
		return ""
	}
	if year := fixed[position : position+4]; fourDigits.MatchString(year) && year != "9999" && year != "0000" {
		return year
	}
	return ""
}

func (s *source) addLanguage(code string) {
	if languageCode.MatchString(code) && code != "und" && code != "zxx" {
		s.Text(vocab.DCLanguage, code)
	}
}
