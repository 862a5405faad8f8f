package marcxml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// target is a MARC record being written.
type target struct {
	*view.Resource
	writing *format.Writing
	leader  string
	fields  []taggedElement
	seen    map[string]bool
}

type taggedElement struct {
	tag     string
	element *xmlout.Element
}

func (t *target) control(tag, text string) {
	if text = xmlout.Clean(text); strings.TrimSpace(text) != "" {
		element := xmlout.New("controlfield", "tag", tag)
		element.Text = text
		t.fields = append(t.fields, taggedElement{tag, element})
	}
}

// data adds a field, once, from pairs of subfield code and text. It leaves out
// empty subfields, and the field if its first pair is one.
func (t *target) data(tag, indicators string, pairs ...string) {
	key := tag + indicators + strings.Join(pairs, "\x00")
	element := xmlout.New("datafield", "tag", tag, "ind1", indicators[:1], "ind2", indicators[1:])
	for pair := range slices.Chunk(pairs, 2) {
		// MARC has no line ends.
		if element.Leaf("subfield", input.OneLine(pair[1]), "code", pair[0]); len(element.Children) == 0 {
			return
		}
	}
	if !t.seen[key] {
		t.seen[key] = true
		t.fields = append(t.fields, taggedElement{tag, element})
	}
}

// each adds a field for each text, in $a.
func (t *target) each(tag, indicators string, texts []string) {
	for _, text := range texts {
		t.data(tag, indicators, "a", text)
	}
}

func (t *target) has(tag string) bool {
	return slices.ContainsFunc(t.fields, func(f taggedElement) bool { return f.tag == tag })
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	t := &target{Resource: r, writing: w, seen: map[string]bool{}}
	if slices.Contains(r.Objects(vocab.DCTerms.Term("conformsTo")), vocab.Lode.Term("ReDBox")) {
		t.describeReDBox()
	} else {
		t.describe()
	}
	if !t.has("245") {
		return nil, format.Missing("title (245)")
	}
	slices.SortStableFunc(t.fields, func(a, b taggedElement) int { return cmp.Compare(a.tag, b.tag) })
	record := xmlout.New("record").Leaf("leader", t.leader)
	for _, f := range t.fields {
		record.Append(f.element)
	}
	root := record
	if !w.Embedded {
		root = xmlout.New("collection").Append(record)
	}
	return root.Set("xmlns", namespace, "xmlns:xsi", xmlout.XSI, "xsi:schemaLocation", namespace+" "+schema), nil
}

// describeReDBox follows ReDBox's own mapping, which leaves much out on purpose.
func (t *target) describeReDBox() {
	t.leader = "00000nmi a22000004u 4500"
	t.control("001", cmp.Or(input.OneLine(firstOf(t.Identifiers()).Text), t.Term.Value()))
	languages := languageCodes(t.Languages())
	t.control("008", dateEntered(t.Created())+"|||||||||xx      |           "+cmp.Or(firstOf(languages), "eng")+" |")
	for _, code := range languages {
		t.data("041", " 7", "a", code, "2", "iso639-2b")
	}
	for _, creator := range t.Creators() {
		if t.has("100") {
			t.data("700", "1 ", "a", creator.Title().Value())
		} else {
			t.data("100", "1 ", "a", creator.Title().Value())
		}
	}
	t.data("245", "00", "a", t.Title().Value())
	t.data("260", "  ", "c", t.Created())
	t.each("520", "  ", words(t.Descriptions()))
	for _, licence := range t.Licences() {
		t.data("540", "  ", "a", licence.Link)
	}
	for _, s := range t.Subjects() {
		if s.Scheme == "" {
			t.data("653", "00", "a", s.Label)
		} else if s.Scheme != "anzsrc-toa" {
			t.subject(s)
		}
	}
	for _, period := range t.Temporal() {
		t.data("653", "04", "a", period.Text)
	}
	t.each("655", " 4", words(t.Types()))
	for _, unit := range t.Linked(vocab.RSLPAdministrator) {
		t.affiliation(unit.Title().Value())
	}
	for _, supervisor := range t.Linked(vocab.SWRC.Term("supervisor")) {
		t.data("720", "1 ", "a", supervisor.Title().Value())
	}
	for _, v := range t.Related() {
		if v.Type != "service" {
			t.data("856", "42", "u", v.Link)
		}
	}
}

func (t *target) affiliation(unit string) {
	switch institution := t.writing.Institution; {
	case unit == "":
	case strings.TrimSpace(institution) == "":
		t.writing.Warning(t.Resource, "710 has no $a, as no institution is configured")
		t.data("710", "1 ", "b", unit)
	default:
		t.data("710", "1 ", "a", institution, "b", unit)
	}
}

func words(values []view.Value) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return texts
}

func firstOf[T comparable](values []T) (value T) {
	if len(values) > 0 {
		value = values[0]
	}
	return value
}
