package registry

import (
	"cmp"
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// fieldTable says where each format holds the elements that shapes ask for.
//
//go:embed validate_fields.tsv
var fieldTable string

type fieldKey struct{ format, kind, element string }

var fieldNames = sync.OnceValue(func() map[fieldKey]string {
	fields := map[fieldKey]string{}
	for line := range strings.Lines(fieldTable) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		fields[fieldKey{cells[0], cells[1], cells[2]}] = cells[3]
	}
	return fields
})

// propertyElements give a field to a shape that names only a property.
var propertyElements = map[triples.Term]string{
	vocab.DCTitle: "title", vocab.DCIdentifier: "identifier", vocab.DCCreator: "creator", vocab.DCSubject: "keyword",
	vocab.DCTermsSpatial: "spatial", vocab.DCTermsTemporal: "temporal", vocab.DCTermsCreated: "created",
	vocab.DCTermsBibliographicCitation: "citation",
}

func fieldName(format string, focus *view.Resource, element string) string {
	// A finding aid's own fields are in the header, not where a unit has them.
	if format == "" || element == "" || len(focus.Objects(vocab.RSLPIsDescriptionOf)) > 0 && format != "rif" {
		return ""
	}
	return cmp.Or(fieldNames()[fieldKey{format, string(focus.Kind()), element}], fieldNames()[fieldKey{format, "any", element}])
}

// findings puts the results for a record of some format in a cataloguer's words.
func (p *profile) findings(src triples.Source, record triples.Term, format string, results []shapes.Result) []Finding {
	findings := make([]Finding, len(results))
	var focus *view.Resource
	for i, r := range results {
		if focus == nil || focus.Term != r.Focus {
			focus = view.Of(src, r.Focus)
		}
		f := Finding{Severity: gravityOf(r.Severity), Profile: p.name, Message: inEnglish(r.Messages), Path: iriText(r.Path)}
		f.Field = fieldName(format, focus, cmp.Or(p.note(r.Shape, shapeElement), propertyElements[r.Path]))
		f.Level, _ = strconv.Atoi(p.note(r.Shape, shapeLevel)) // 0 if there is none
		if r.Focus != record {
			f.Part = excerpt(src, r.Focus)
		}
		if !r.Value.IsZero() && r.Value != r.Focus {
			f.Value = excerpt(src, r.Value)
		}
		findings[i] = f
	}
	return findings
}

func iriText(t triples.Term) string {
	if t.IsIRI() {
		return t.Value()
	}
	return ""
}

const excerptLength = 80

func excerpt(src triples.Source, node triples.Term) string {
	file := view.Of(src, node).Text(vocab.PREMIS.Term("originalName"))
	text := strings.Join(strings.Fields(cmp.Or(titleOf(src, node), file, iriText(node), node.String())), " ")
	if runes := []rune(text); len(runes) > excerptLength && text != iriText(node) {
		return string(runes[:excerptLength]) + "…"
	}
	return text
}

// gravityOf takes a severity that SHACL does not define for a violation.
func gravityOf(severity triples.Term) Gravity {
	switch name, _ := vocab.SH.Local(severity); name {
	case "Warning":
		return Caution
	case "Info":
		return Advice
	default:
		return Violation
	}
}

func inEnglish(messages []triples.Term) string {
	i := slices.IndexFunc(messages, func(m triples.Term) bool { return m.Lang() == "" || strings.HasPrefix(m.Lang()+"-", "en-") })
	return messages[max(i, 0)].Value()
}

func sortFindings(findings []Finding) {
	order := []Gravity{Violation, Caution, Advice}
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Compare(slices.Index(order, a.Severity), slices.Index(order, b.Severity))
	})
}

// levelOf returns the highest quality level that the rda profile's findings allow.
func levelOf(findings []Finding) int {
	level := topLevel
	for _, f := range findings {
		if f.Level > 0 {
			level = min(level, f.Level-1)
		}
	}
	return level
}
