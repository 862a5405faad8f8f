package drai

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var errNoTitle = errors.New("it has no collection_title")

// The names of the user's look-up tables.
const (
	jacsTable  = "jacs"
	superTable = "super_collections"
)

// reader is a reading with its look-up tables, keyed by lookupKey.
type reader struct {
	*record.Reading
	jacs, superCollections map[string]string
}

func newReader(r *record.Reading) *reader {
	return &reader{Reading: r, jacs: lookupTable(vocab.JACS(), r.Lookups[jacsTable]), superCollections: lookupTable(r.Lookups[superTable])}
}

// lookupTable merges tables, of which the later win.
func lookupTable(tables ...map[string]string) map[string]string {
	merged := map[string]string{}
	for _, table := range tables {
		for _, text := range slices.Sorted(maps.Keys(table)) {
			merged[lookupKey(text)] = strings.TrimSpace(table[text])
		}
	}
	return merged
}

// lookupKey ignores case, punctuation and the choice of "and" or "&".
func lookupKey(text string) string {
	text = strings.ReplaceAll(strings.ToLower(text), "&", " and ")
	return strings.Join(strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsNumber(c) }), " ")
}

// mapping is one entry on its way to a record.
type mapping struct {
	*reader
	*entry
	builder    *record.Builder
	collection profile.Node
	title      string
}

func (m *mapping) warn(format string, args ...any) {
	m.Warn(m.core.Line, fmt.Sprintf("collection %q: ", m.title)+fmt.Sprintf(format, args...))
}

func (r *reader) emit(e *entry) error {
	number, titles := e.number(), e.texts("collection_title")
	if len(titles) == 0 {
		r.Refuse(e.core.Line, number, errNoTitle)
		return nil
	}
	m := &mapping{reader: r, entry: e, title: titles[0]}
	m.builder = record.New(m.mint(number), view.Collection)
	m.builder.Line = e.core.Line
	m.collection = profile.Describe(m.builder, profile.Collection, m.builder.IRI)
	m.collection.AssignKey()
	m.describe(titles)
	m.classify()
	m.addSuperCollections()
	m.addOwners()
	m.addServices()

	envelope := r.Header
	defer func() { r.Header = envelope }()
	if header := m.addHarvestData(number); envelope.Identifier == "" {
		r.Header = header
	}
	r.Excluded(e.excluded...)
	r.Unmapped(e.outer.Unread()...)
	return r.Emit(m.builder)
}

// mint names the collection by its number, which is the inventory's and so is
// the same in every file.
func (m *mapping) mint(number string) triples.Term {
	if number = cmp.Or(number, m.Header.Identifier); number != "" {
		return m.Mint(record.Collections, number, "drai", m.Institution)
	}
	m.warn("it has no id, so its IRI depends on its title and URL")
	return m.Mint(record.Collections, m.title, "drai", m.Institution, m.first("collection_url"))
}

// set adds values of a property, in a scheme if one is named.
func set(n profile.Node, property triples.Term, scheme string, values ...string) {
	for _, value := range values {
		n.Set(property, value, "", profile.Scheme(scheme))
	}
}

func (m *mapping) describe(titles []string) {
	c := m.collection
	set(c, vocab.DCTitle, "", m.title)
	set(c, vocab.DCTermsAlternative, "", slices.Concat(titles[1:], m.texts("collection_alternate_title"))...)
	set(c, vocab.DCTermsAbstract, "", join(m.texts("collection_description")))
	set(c, vocab.DCTermsExtent, "", m.own("size")...)
	set(c, profile.ItemFormat, "", m.list("item_format")...)
	set(c, vocab.DCLanguage, "", m.languages()...)
	set(c, profile.UseRights, "", join(m.texts("collection_use_rights")))
	set(c, profile.UseRights, profile.URI, m.texts("collection_use_rights_url")...)
	set(c, vocab.DCTermsAccessRights, "", join(m.own("access")))
	set(c, vocab.DCTermsTemporal, "", m.periods("temporal")...)
	set(c, vocab.RSLPContentsDateRange, "", m.periods("contents_date_range")...)
	set(c, profile.MadeAvailableBy, "", "JISC")
}

func (m *mapping) languages() []string {
	var codes []string
	for _, language := range m.fields["collection_language"] {
		code := cmp.Or(language.Attr("abbreviation"), language.Find("abbreviation").Text(), language.OwnText())
		if code == "" && len(language.Children()) > 0 {
			m.warn("a collection_language has no abbreviation")
		}
		if tag, ok := input.Language(code); ok && !profile.Listed(profile.RFC3066, code) {
			code = tag
		}
		codes = append(append(codes, code), language.Texts("abbreviation")...)
	}
	return codes
}

// periods reads a range given as text, or as elements for its two ends.
func (m *mapping) periods(field string) []string {
	var periods []string
	for _, e := range m.fields[field] {
		start, end := e.Find("start|from|start_date|begin").Text(), e.Find("end|to|end_date").Text()
		if start+end != "" {
			periods = append(periods, start+"/"+end)
		} else {
			periods = append(periods, clean(e))
		}
	}
	return periods
}

var jacsCode = regexp.MustCompile(`^[A-Y]\d{3}$`)

func (m *mapping) classify() {
	m.setRequired(m.collection, vocab.DCType, profile.CollTypeList, "collection_type")
	m.setRequired(m.collection, vocab.DCSubject, profile.DDC, "subject_dewey")
	for _, itemType := range m.list("item_type") {
		if strings.EqualFold(itemType, "Images") {
			itemType = "Image"
		}
		set(m.collection, profile.ItemType, profile.DCMIType, itemType)
	}
	for _, category := range m.list("hesa_subject_category") {
		codes := m.jacs[lookupKey(category)]
		if codes == "" && jacsCode.MatchString(category) {
			codes = category
		}
		if codes == "" {
			m.warn("hesa_subject_category %q is not in the look-up table %q, and is kept as a keyword", category, jacsTable)
			set(m.collection, vocab.DCSubject, "", category)
		}
		set(m.collection, vocab.DCSubject, profile.JACS, strings.Fields(strings.ReplaceAll(codes, ",", " "))...)
	}
}

// setRequired maps a field that IESR requires and DRAI does not.
func (m *mapping) setRequired(n profile.Node, property triples.Term, scheme, field string) {
	values := m.list(field)
	if len(values) == 0 {
		m.warn("it has no %s, which IESR requires", field)
	}
	set(n, property, scheme, values...)
}

func (m *mapping) addSuperCollections() {
	for _, text := range m.texts("is_part_of") {
		switch uri := cmp.Or(m.superCollections[lookupKey(text)], text); {
		case profile.IsURI(uri):
			m.collection.Link(vocab.DCTermsIsPartOf, uri)
		case uri != text:
			m.warn("is_part_of %q is left out: the look-up table %q gives %q, which is not a URI", text, superTable, uri)
		default:
			m.warn("is_part_of %q is left out: it is not in the look-up table %q", text, superTable)
		}
	}
}

// addHarvestData keeps the "OAI" id and the datestamp as administrative metadata.
func (m *mapping) addHarvestData(number string) record.Header {
	header := record.Header{Datestamp: m.date()}
	if date, ok := input.Date(header.Datestamp); ok {
		header.Datestamp = date
	} else if header.Datestamp != "" {
		m.warn("the date %q is ambiguous or no date, and is kept as text; write it as YYYY-MM-DD", header.Datestamp)
	}
	if number != "" {
		header.Identifier = "oai:drai:" + url.PathEscape(number)
	}
	if header.Identifier+header.Datestamp != "" {
		admin := m.collection.Admin()
		set(admin, vocab.DCSource, "", header.Identifier)
		set(admin, vocab.DCTermsModified, "", header.Datestamp)
	}
	return header
}
