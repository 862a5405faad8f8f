package marcxml

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// isArchival reports whether the record is a unit of a finding aid.
func (t *target) isArchival() bool {
	return slices.Contains(t.Texts(vocab.DCType), "collection.archive")
}

// typeAndLevel returns positions 06 and 07 of the leader.
func (t *target) typeAndLevel() string {
	types := words(t.Types())
	is := func(name string) bool {
		return slices.ContainsFunc(types, func(word string) bool { return strings.EqualFold(word, name) })
	}
	switch stated := t.Text(marcType); {
	case leaderCodes.MatchString(stated):
		return stated
	case t.isArchival() && len(t.Parents()) > 0:
		return "pd"
	case t.isArchival():
		return "pc"
	case t.Is(vocab.VIVODataset, vocab.DCMIType.Term("Dataset"), vocab.DCAT.Term("Dataset")) || is("dataset") || is("software"):
		return "mm"
	case len(t.Objects(vocab.IESR.Term("hasService"))) > 0:
		return "mi"
	case is("collection"):
		return "pc"
	case is("image"):
		return "km"
	}
	for _, material := range materials {
		if material.dcmi != "" && is(material.dcmi) {
			return string(material.code) + "m"
		}
	}
	return "am"
}

// fixedFields sets the leader and 008.
func (t *target) fixedFields() {
	codes, control := t.typeAndLevel(), " "
	if t.isArchival() {
		control = "a"
	}
	// Unicode; abbreviated level; no ISBD punctuation.
	t.leader = "00000n" + codes + control + "a22000003  4500"

	entered := ""
	if t.writing.Datestamp != nil {
		if stamp, ok := t.writing.Datestamp(t.Term); ok {
			entered = stamp.UTC().Format("2006-01-02")
		}
	}
	material := "|||||||||||||||||" // no attempt to code
	switch codes[0] {
	case 'p':
		material = "     |           "
	case 'm':
		material = "    ||  | |      "
	}
	t.control("008", dateEntered(entered)+t.codedDates()+"xx "+material+cmp.Or(firstOf(languageCodes(t.Languages())), "und")+" d")
}

var (
	calendarDate = regexp.MustCompile(`^\d\d(\d\d)-(\d\d)-(\d\d)`)
	leadingYear  = regexp.MustCompile(`^\d{4}`)
)

// dateEntered returns a date as YYMMDD, or blanks.
func dateEntered(date string) string {
	if m := calendarDate.FindStringSubmatch(date); m != nil {
		return m[1] + m[2] + m[3]
	}
	return "      "
}

// codedDates returns positions 06 to 14 of 008: the type of date, and two years.
func (t *target) codedDates() string {
	start, end := span(t.Periods(vocab.RSLPContentsDateRange))
	published := leadingYear.FindString(t.published())
	switch serial := strings.HasSuffix(t.Text(marcType), "s"); {
	case serial && start != "" && end == "":
		return "c" + start + "9999"
	case serial && start != "":
		return "d" + start + end
	case published != "" && (t.Issued() != "" || start+end == ""):
		return "s" + published + "    "
	case start+end != "":
		return "i" + cmp.Or(start, "uuuu") + cmp.Or(end, "uuuu")
	default:
		return "nuuuuuuuu"
	}
}

// published returns the date of publication, else of making, else the earliest that is given.
func (t *target) published() string {
	dates := slices.DeleteFunc(t.Texts(vocab.DCDate), func(date string) bool { return !leadingYear.MatchString(date) })
	return cmp.Or(t.Issued(), t.Created(), firstOf(dates), t.Text(vocab.DCDate))
}

// span returns the first and last years of some periods. An open end is "".
func span(periods []view.Period) (start, end string) {
	var starts, ends []string
	for _, p := range periods {
		if p.Text == "" {
			starts, ends = append(starts, leadingYear.FindString(p.Start)), append(ends, leadingYear.FindString(p.End))
		}
	}
	if len(starts) == 0 {
		return "", ""
	}
	if !slices.Contains(ends, "") {
		end = slices.Max(ends)
	}
	return slices.Min(starts), end
}

// periodText writes a period as a cataloguer does.
func periodText(p view.Period) string {
	switch {
	case p.Text != "":
		return p.Text
	case p.Start == p.End:
		return p.Start
	case len(p.Start) <= 4 && len(p.End) <= 4:
		return p.Start + "-" + p.End
	default:
		return p.String()
	}
}

// bibliographic are the codes in which MARC differs from ISO 639-3.
var bibliographic = strings.Fields("alb arm baq bur chi cze dut fre geo ger gre ice mac mao may per rum slo tib wel")

// languageCodes returns MARC's code for each language that has one.
func languageCodes(languages []string) []string {
	var codes []string
	for _, given := range languages {
		tag, ok := input.Language(given)
		if !ok || tag == "und" {
			continue
		}
		short, _, _ := strings.Cut(tag, "-")
		base, err := language.ParseBase(short)
		if err != nil {
			continue
		}
		code := base.ISO3()
		if i := slices.IndexFunc(bibliographic, func(b string) bool { return input.LanguageTag(b) == short }); i >= 0 {
			code = bibliographic[i]
		}
		if languageCode.MatchString(code) && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}
