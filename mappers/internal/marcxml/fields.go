package marcxml

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
)

// field is a data field as read. An 880 has the tag of the field that it stands for.
type field struct {
	tag, ind1, ind2 string
	subfields       []subfield
	// link pairs a field with its alternate script, such as "245-01".
	link      string
	alternate bool
}

type subfield struct {
	code, text string
	read       bool
}

// nonSorting are the marks that catalogues put around an initial article.
var nonSorting = strings.NewReplacer("\u0098", "", "\u009c", "", "\u0088", "", "\u0089", "", "<<", "", ">>", "")

var linkage = regexp.MustCompile(`^(\d{3})-(\d+)`)

func parseField(e *input.Element) *field {
	f := &field{tag: e.Attr("tag"), ind1: e.Attr("ind1"), ind2: e.Attr("ind2")}
	for _, sub := range e.Children("subfield") {
		code := sub.Attr("code")
		// MARC-8 leaves accents decomposed, which nobody types.
		text := norm.NFC.String(input.OneLine(input.PlainText(nonSorting.Replace(sub.Text()))))
		if m := linkage.FindStringSubmatch(text); code == "6" && m != nil {
			if f.alternate = f.alternate || f.tag == "880"; f.alternate {
				f.tag = m[1]
			}
			if strings.Trim(m[2], "0") != "" {
				f.link = f.tag + "-" + m[2]
			}
		} else if text != "" {
			f.subfields = append(f.subfields, subfield{code: code, text: text})
		}
	}
	return f
}

func (s subfield) is(codes string) bool { return len(s.code) == 1 && strings.Contains(codes, s.code) }

// all returns the subfields with any of the codes, and marks them as read.
func (f *field) all(codes string) []string {
	var texts []string
	for i := 0; f != nil && i < len(f.subfields); i++ {
		if s := &f.subfields[i]; s.is(codes) {
			s.read, texts = true, append(texts, s.text)
		}
	}
	return texts
}

// peek returns the first subfield with any of the codes, and leaves it unread.
func (f *field) peek(codes string) string {
	for i := 0; f != nil && i < len(f.subfields); i++ {
		if f.subfields[i].is(codes) {
			return f.subfields[i].text
		}
	}
	return ""
}

// take returns the first subfield with a code that passes a test, and marks only it as read.
func (f *field) take(codes string, fits func(string) bool) string {
	for i := range f.subfields {
		if s := &f.subfields[i]; s.is(codes) && (fits == nil || fits(s.text)) {
			s.read = true
			return s.text
		}
	}
	return ""
}

// sentence joins subfields as they are.
func (f *field) sentence(codes string) string { return strings.Join(f.all(codes), " ") }

// phrase joins subfields and trims the punctuation that ends them.
func (f *field) phrase(codes string) string { return trimISBD(f.sentence(codes)) }

// unread names what nothing took: the field, or those of its subfields.
func (f *field) unread() []string {
	name := f.tag
	if f.alternate {
		name = "880 for " + f.tag
	}
	if len(f.subfields) > 0 && !slices.ContainsFunc(f.subfields, func(s subfield) bool { return s.read }) {
		return []string{name}
	}
	var names []string
	for _, s := range f.subfields {
		if !s.read {
			names = append(names, name+"$"+s.code)
		}
	}
	return names
}

// abbreviations are words whose full stop is their own.
var abbreviations = strings.Fields(`al app bros ca cent co col corp dept dr ed eds esq etc fl ft ill illus in inc jr
	ltd min mr mrs ms no pp pt pub rev sec sr st univ vol vols`)

// trimISBD removes the punctuation that separates one element from the next,
// and keeps a full stop that ends an initial, an abbreviation or an ellipsis.
func trimISBD(text string) string {
	text = strings.TrimRight(text, " \u00a0/:;=,،؛")
	rest, hasStop := strings.CutSuffix(text, ".")
	if !hasStop || strings.HasSuffix(rest, "..") {
		return text
	}
	before := strings.TrimRightFunc(rest, unicode.IsLetter)
	word := rest[len(before):]
	first, _ := utf8.DecodeRuneInString(word)
	isInitial := utf8.RuneCountInString(word) == 1 && (unicode.IsUpper(first) || unicode.IsLower(first)) && !endsInWord(before)
	if isInitial || word != "" && strings.HasSuffix(before, ".") && len(word) <= 2 || slices.Contains(abbreviations, strings.ToLower(word)) {
		return text
	}
	return strings.TrimRight(rest, " .")
}

// endsInWord tells the "s" of "1950s" or "Finnegan's" from an initial.
func endsInWord(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(text)
	return unicode.IsDigit(last) || unicode.IsMark(last) || last == '\'' || last == '’'
}

// unbracket removes the brackets around what a cataloguer supplied.
func unbracket(text string) string {
	inner := strings.TrimSuffix(strings.TrimPrefix(text, "["), "]")
	if strings.ContainsAny(inner, "[]") {
		return text
	}
	return inner
}
