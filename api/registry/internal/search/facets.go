package search

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	typeFacet        = "type"
	sourceFacet      = "source"
	creatorFacet     = "creator"
	subjectFacet     = "subject"
	languageFacet    = "language"
	institutionFacet = "institution"
)

// FacetNames returns the names of the facets, in the order that results have them.
func FacetNames() []string {
	return []string{typeFacet, sourceFacet, creatorFacet, subjectFacet, languageFacet, institutionFacet}
}

// resourceType is a value of the type facet. Its weight, in tenths, puts a whole
// collection before its parts and its finding aid.
type resourceType struct{ value, label, weight string }

func typeOf(r *view.Resource) resourceType {
	switch kind := r.Kind(); {
	case kind == view.Other:
		return resourceType{"other", "Other", "6"}
	case kind != view.Collection:
		return resourceType{string(kind), capitalised(string(kind)), "8"}
	case r.Is(vocab.VIVODataset, vocab.DCMIType.Term("Dataset"), vocab.DCAT.Term("Dataset"), vocab.Schema.Term("Dataset")):
		return resourceType{"dataset", "Dataset", "10"}
	case slices.Contains(r.Texts(vocab.DCType), "finding-aid.archive"):
		return resourceType{"finding-aid", "Finding aid", "5"}
	case r.Text(vocab.SchemaPosition) != "" && r.Text(vocab.DCTermsIsPartOf) != "":
		return resourceType{"part", "Part of a collection", "6"}
	default:
		return resourceType{"collection", "Collection", "10"}
	}
}

func capitalised(ascii string) string { return strings.ToUpper(ascii[:1]) + ascii[1:] }

var sourceLabels = map[string]string{
	"ead": "EAD", "isad-csv": "ISAD(G) CSV", "ddi": "DDI", "redbox": "ReDBox", "mint": "Mint", "rif": "RIF-CS",
	"iesr": "IESR", "drai": "DRAI", "oai_dc": "Dublin Core", "marcxml": "MARC",
}

func (e *entry) addFacets(r, provenance *view.Resource) {
	format := provenance.Text(names.SourceFormat)
	e.addFacet(sourceFacet, format, sourceLabels[format])
	e.addFacet(institutionFacet, provenance.Text(names.Institution), "")
	for _, creator := range r.Creators() {
		e.addFacet(creatorFacet, creator.Title().Value(), "")
	}
	for _, s := range r.Subjects() {
		if s.Code != "" && strings.HasPrefix(s.Scheme, "anzsrc") {
			e.addFacet(subjectFacet, s.Scheme+":"+s.Code, codedLabel(s))
		} else {
			e.addFacet(subjectFacet, s.String(), "")
		}
	}
	for _, given := range r.Languages() {
		code, name := languageOf(given)
		e.addFacet(languageFacet, code, name)
	}
}

// codedLabel puts a numeric code before its label, once.
func codedLabel(s view.Subject) string {
	if strings.Trim(s.Code, "0123456789") != "" {
		return s.String()
	}
	return s.Code + " " + strings.TrimLeft(strings.TrimPrefix(s.Label, s.Code), " -")
}

// addFacet adds a value once, however it is spelled. The label defaults to the value.
func (e *entry) addFacet(facet, value, label string) {
	label, value = tidy(cmp.Or(label, value)), facetValue(value)
	prefix := facetPrefix(facet, value)
	if e.faceted == nil {
		e.faceted = map[string]bool{}
	}
	if value != "" && !e.faceted[prefix] {
		e.keys, e.faceted[prefix] = append(e.keys, prefix+label), true
	}
}

// facetPrefix is what the keys of a value start with. A label follows it.
func facetPrefix(facet, value string) string { return string(facetKey) + facet + "\n" + value + "\n" }

func tidy(text string) string {
	const maxBytes = 300
	text = strings.Join(strings.Fields(norm.NFC.String(text)), " ")
	return strings.ToValidUTF8(text[:min(len(text), maxBytes)], "")
}

// facetValue merges spellings that differ only in case, spacing or final punctuation.
func facetValue(text string) string { return strings.TrimRight(tidy(strings.ToLower(text)), " .,;:") }

// bibliographicCodes are ISO 639-2's second codes for some languages.
var bibliographicCodes = map[string]string{
	"alb": "sq", "arm": "hy", "baq": "eu", "bur": "my", "chi": "zh", "cze": "cs", "dut": "nl", "fre": "fr", "geo": "ka", "ger": "de",
	"gre": "el", "ice": "is", "mac": "mk", "mao": "mi", "may": "ms", "per": "fa", "rum": "ro", "slo": "sk", "tib": "bo", "wel": "cy",
}

// codesByName has the languages with two-letter codes, by their English and their own names.
var codesByName = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	for i := range 26 * 26 {
		code := string([]byte{'a' + byte(i/26), 'a' + byte(i%26)})
		if tag, err := language.Parse(code); err == nil && tag.String() == code {
			for _, name := range [...]string{display.English.Languages().Name(tag), display.Self.Name(tag)} {
				if name = strings.ToLower(name); name != "" && codes[name] == "" {
					codes[name] = code
				}
			}
		}
	}
	return codes
})

// languageOf returns a language's shortest code and English name, or the text itself if it is unknown.
func languageOf(text string) (code, name string) {
	code = facetValue(text)
	if end := strings.IndexAny(code, "-_"); end == 2 || end == 3 {
		code = code[:end]
	}
	if len(code) > 3 {
		code = codesByName()[code]
	}
	tag, err := language.Deprecated.Parse(cmp.Or(bibliographicCodes[code], code))
	if err == nil && tag != language.Und {
		if name = display.English.Languages().Name(tag); name != "" {
			return tag.String(), name
		}
	}
	return text, text
}

// facetsOf turns counts of keys into facets. A value is labelled by its commonest spelling.
func facetsOf(counts map[string]*int, selected map[string][]string, limit int) []Facet {
	type spelled struct {
		FacetValue
		best int
	}
	values := map[string]map[string]spelled{}
	for _, name := range FacetNames() {
		values[name] = map[string]spelled{}
		for _, value := range selected[name] {
			values[name][value] = spelled{FacetValue: FacetValue{Value: value, Label: value, Selected: true}}
		}
	}
	for key, count := range counts {
		name, rest, _ := strings.Cut(key[1:], "\n")
		value, label, _ := strings.Cut(rest, "\n")
		v, merit := values[name][value], 1+*count
		if strings.HasSuffix(value, ":"+label) { // a bare code, which any words beat
			merit = 1
		}
		if v.Value, v.Count = value, v.Count+*count; merit > v.best || merit == v.best && label < v.Label {
			v.Label, v.best = label, merit
		}
		values[name][value] = v
	}
	var facets []Facet
	for _, name := range FacetNames() {
		all := make([]FacetValue, 0, len(values[name]))
		for _, v := range values[name] {
			all = append(all, v.FacetValue)
		}
		facets = append(facets, commonest(name, all, limit))
	}
	return facets
}

func commonest(name string, values []FacetValue, limit int) Facet {
	slices.SortFunc(values, func(a, b FacetValue) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Value, b.Value))
	})
	facet := Facet{Name: name, Label: capitalised(name), Values: []FacetValue{}}
	for i, v := range values {
		if i < limit || v.Selected {
			facet.Values = append(facet.Values, v)
		} else {
			facet.More = true
		}
	}
	return facet
}
