package isad

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// fold returns a word's letters and digits in lower case, without accents.
func fold(word string) string { return input.ColumnKey(norm.NFKD.String(word)) }

func isAmong(word string, words []string) bool { return slices.Contains(words, fold(word)) }

// The words are those of archival software's interfaces, folded.
var (
	placeholders = strings.Fields(`na none null nil unknown untitled tbd tba todo test temp template default
		id eadid recordid unitid ead eadxml xml filename filenamexml identifier unassigned`)
	draftWords = strings.Fields(`draft unpublished notpublished private internal borrador esborrany brouillon ebauche
		entwurf concept bozza rascunho preliminar drafft utkast szkic черновик`)
	publishedWords = strings.Fields(`published public publicado publicada publicat publie publiee veroffentlicht
		gepubliceerd pubblicato cyhoeddwyd publicerad opublikowany опубликовано`)
	creationWords = strings.Fields(`creation creator created cre creacion creacio criacao producao produccion creazione
		erstellung entstehung creatie vervaardiging`)
	accumulationWords = strings.Fields(`accumulation accumulated accumulator acumulacion acumulacio acumulacao
		accumulazione akkumulation accumulatie`)
	levels = strings.Fields(`fonds subfonds collection series subseries file item part class recordgrp subgrp`)
)

// IsPlaceholder reports whether an identifier identifies nothing, as "", "0",
// "XXXX" and "n/a" do.
func IsPlaceholder(identifier string) bool {
	folded := fold(identifier)
	return strings.Trim(folded, "0") == "" || len(folded) > 3 && strings.Trim(folded, "x") == "" || slices.Contains(placeholders, folded)
}

// IsPublished reads a publication status. One that is not known counts as a
// draft, since publishing cannot be undone.
func IsPublished(status string) (published, known bool) {
	published = status == "" || isAmong(status, publishedWords)
	return published, published || isAmong(status, draftWords)
}

// KindOfEvent reads an event type or a date's character. Without one, it is a creation.
func KindOfEvent(word string) (kind DateKind, known bool) {
	if word == "" {
		return Creation, true
	}
	if isAmong(word, accumulationWords) {
		return Accumulation, true
	}
	return Creation, isAmong(word, creationWords)
}

// LevelName spells the usual levels as EAD does, and leaves others as they are.
func LevelName(level string) string {
	if folded := fold(level); slices.Contains(levels, folded) {
		return folded
	}
	return level
}

// AddLanguage adds a language as its BCP 47 tag, or else as written.
func (u *Unit) AddLanguage(field Field, code Text) {
	code.Lang = ""
	u.Add(field, code.Map(func(code string) string {
		if tag, ok := input.Language(code); ok {
			return tag
		}
		return code
	}))
}

// AddScript adds a script as the tag of an undetermined language in it, such as
// und-Latn. What is no ISO 15924 code becomes a remark.
func (u *Unit) AddScript(field Field, code Text) {
	code.Lang = ""
	script, err := language.ParseScript(code.Whole())
	switch {
	case err == nil:
		u.Add(field, code.Map(func(string) string { return "und-" + script.String() }))
	case field.ofFindingAid():
		u.Add(AidRemark, code.Labelled("Script"))
	default:
		u.Add(Remark, code.Labelled("Script"))
	}
}

// Periods reads a date, a range or a list of them, and gives nil unless all are clear.
func Periods(text string) []view.Period {
	if text = strings.Trim(text, " .,;"); text == "" {
		return nil
	}
	if start, end, ok := input.DateRange(text); ok {
		return []view.Period{{Start: start, End: end}}
	}
	text = spellOut(text)
	if start, end, ok := input.DateRange(text); ok {
		return []view.Period{{Start: start, End: end}}
	}
	var periods []view.Period
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' }) {
		start, end, ok := input.DateRange(part)
		if !ok {
			return nil
		}
		periods = append(periods, view.Period{Start: start, End: end})
	}
	return periods
}

var (
	doubt      = regexp.MustCompile(`(?i)[\[\]()?]|\b(?:circa|ca|c|about|approximately|bulk|vers|um)\b\.?`)
	lastDecade = regexp.MustCompile(`([-–/] ?\d{3})0'?s\b`)
	decade     = regexp.MustCompile(`\b(\d{3})0'?s\b( ?[-–/])?`)
	// shortEnds are ranges whose ends share a year or a month, and how they read in full.
	shortEnds = []struct {
		pattern *regexp.Regexp
		full    string
	}{
		{regexp.MustCompile(`^(\d{4} [A-Za-z]+\.?) (\d\d?) ?[-–] ?(\d\d?)$`), "$1 $2/$1 $3"},
		{regexp.MustCompile(`^(\d{4}) ([A-Za-z]+\.?(?: \d\d?)?) ?[-–] ?([A-Za-z]+\.?(?: \d\d?)?)$`), "$1 $2/$1 $3"},
		{regexp.MustCompile(`^(\d\d?) ?[-–] ?(\d\d?) ([A-Za-z]+\.? \d{4})$`), "$1 $3/$2 $3"},
		{regexp.MustCompile(`^((?:\d\d? )?[A-Za-z]+\.?) ?[-–] ?((?:\d\d? )?[A-Za-z]+\.?) (\d{4})$`), "$1 $3/$2 $3"},
	}
)

// spellOut rewrites a cataloguer's shorthand as plain dates. The doubt in
// "circa 1900" or "[1900?]" is lost, and stays in the unit's dc:date.
func spellOut(text string) string {
	if !strings.ContainsAny(text, "0123456789") {
		return text
	}
	text = lastDecade.ReplaceAllString(input.OneLine(doubt.ReplaceAllString(text, "")), "${1}9")
	text = decade.ReplaceAllStringFunc(text, func(found string) string {
		if strings.HasSuffix(found, "s") {
			return found[:3] + "0/" + found[:3] + "9"
		}
		return found[:3] + "0/"
	})
	for _, form := range shortEnds {
		text = form.pattern.ReplaceAllString(text, form.full)
	}
	return text
}

// Between returns the period from one date to another, either of which may be
// absent, or nil if they are not dates in order.
func Between(from, to string) []view.Period {
	start, startOK := input.Date(from)
	end, endOK := input.Date(to)
	if !startOK && !isAbsent(from) || !endOK && !isAbsent(to) || start+end == "" || !input.InOrder(start, end) {
		return nil
	}
	return []view.Period{{Start: start, End: end}}
}

func isAbsent(date string) bool { return strings.Trim(date, "0-/") == "" }

func bulkWords(words string) string {
	if strings.Contains(strings.ToLower(words), "bulk") {
		return words
	}
	return "bulk " + words
}
