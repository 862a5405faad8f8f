package web

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/display"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// field is a label with its values.
type field struct {
	Label  string
	Values []value

	wording wording
}

// valuesShown is how many values of a field show before the rest are folded away.
const valuesShown = 12

// Shown returns the values that are always visible.
func (f field) Shown() []value {
	if f.IsKeywords() && len(f.Values) <= 3*valuesShown || len(f.Values) <= valuesShown+2 {
		return f.Values
	}
	return f.Values[:valuesShown]
}

// Folded returns the rest.
func (f field) Folded() []value { return f.Values[len(f.Shown()):] }

// IsKeywords reports whether the values lead to searches.
func (f field) IsKeywords() bool { return f.wording.style == keywords || f.wording.style == classes }

// section is the fields of one topic.
type section struct {
	Title  string
	Fields []field
	// Folded sections are closed at first.
	Folded bool
}

// catalogGraph holds the registry's datestamps, which are no part of a description.
var catalogGraph = triples.IRI(triples.PrivatePrefix + "catalog")

func isArchival(r *view.Resource) bool {
	return slices.Contains(r.Texts(vocab.DCType), "collection.archive")
}

// sections returns all that is said of a resource, with what is private marked.
func (p *presenter) sections(r *view.Resource) []section {
	fields := p.fields(r)
	if p.public != nil && !p.isPrivate(r.Term) {
		markPrivate(fields, p.public.fields(p.public.view(r.Term)))
	}
	var sections []section
	for _, f := range p.withoutRepeats(r, fields) {
		if title := topicTitles[f.wording.topic]; len(sections) == 0 || sections[len(sections)-1].Title != title {
			sections = append(sections, section{Title: title, Folded: f.wording.topic == recordTopic && len(sections) > 0})
		}
		last := &sections[len(sections)-1]
		last.Fields = append(last.Fields, f)
	}
	return sections
}

// markPrivate marks each value that the public would not see just so.
func markPrivate(fields, public []field) {
	seen := map[string]bool{}
	for _, f := range public {
		for _, v := range f.Values {
			seen[f.Label+"\x00"+v.identity()] = true
		}
	}
	for _, f := range fields {
		for i, v := range f.Values {
			f.Values[i].Private = !seen[f.Label+"\x00"+v.identity()]
		}
	}
}

func (v value) identity() string {
	parts := []string{v.Text, v.Note, v.term.Value()}
	for _, f := range v.Details {
		for _, detail := range f.Values {
			parts = append(parts, f.Label, detail.identity())
		}
	}
	return strings.Join(parts, "\x00")
}

// fields returns the full display and the properties that it does not cover, in the page's order.
func (p *presenter) fields(r *view.Resource) []field {
	var fields []field
	archival := isArchival(r)
	add := func(w wording, values []value) {
		label := w.label
		if archival {
			label = cmp.Or(w.archival, label)
		}
		for i := range values {
			if values[i] = p.styled(values[i], w.style); slices.Contains(strings.Fields(strings.ToLower(label)), values[i].Note) {
				values[i].Note = ""
			}
		}
		fields = append(fields, field{Label: label, Values: values, wording: w})
	}
	for _, row := range display.Full(r) {
		if w := rowWording(row.Label); w.topic != hiddenTopic && !p.isShownOtherwise(r, row.Label) {
			add(w, p.rowValues(row))
		}
	}
	for _, property := range p.remaining(r) {
		w, known := byProperty[property]
		if !known {
			w = wording{label: p.propertyLabel(property), topic: otherTopic}
		}
		if w.topic != hiddenTopic {
			add(w, p.propertyValues(r, property))
		}
	}
	if archival { // ISAD(G) counts the creator's history as part of the description
		for _, creator := range r.Creators() {
			add(byProperty[vocab.RSLPAgentHistory], p.values(creator, vocab.RSLPAgentHistory, 0))
		}
		for _, property := range [...]triples.Term{vocab.RSLPHasLocation, vocab.RSLPAccessControl} {
			add(byProperty[property], p.inherited(r, property))
		}
	}
	slices.SortStableFunc(fields, func(a, b field) int {
		return cmp.Or(cmp.Compare(a.wording.topic, b.wording.topic), cmp.Compare(a.wording.rank, b.wording.rank))
	})
	return fields
}

// inherited returns the nearest higher level's values of a property that a unit
// lacks, since a finding aid says each thing once (ISAD(G) 2.4).
func (p *presenter) inherited(r *view.Resource, property triples.Term) []value {
	if len(r.Objects(property)) > 0 {
		return nil
	}
	for _, ancestor := range slices.Backward(p.ancestors(r.Term)) {
		if values := p.values(p.view(ancestor), property, 0); len(values) > 0 {
			for i := range values {
				values[i].Note = "from a higher level"
			}
			return values
		}
	}
	return nil
}

var schemeInLabel = regexp.MustCompile(`^(.+) \((.+)\)$`)

// rowWording keeps the full display's own label for a row that has no other.
func rowWording(label string) wording {
	if w, ok := byRow[label]; ok {
		return w
	}
	if m := schemeInLabel.FindStringSubmatch(label); m != nil {
		if w, ok := byRow[m[1]]; ok {
			w.label += " (" + strings.ToUpper(m[2]) + ")"
			return w
		}
	}
	return wording{label: label, topic: otherTopic}
}

// isShownOtherwise reports whether a row of the full display only repeats
// another part of the page.
func (p *presenter) isShownOtherwise(r *view.Resource, row string) bool {
	switch row {
	case "Collection Type":
		return len(r.Types()) == 1 && strings.HasSuffix(r.Text(vocab.DCType), ".archive")
	case "Temporal":
		return slices.Equal(r.Objects(vocab.DCTermsTemporal), r.Objects(vocab.RSLPContentsDateRange))
	case "Contents Date Range": // the cataloguer's own words say it better
		return isArchival(r) && r.Text(vocab.DCDate) != "" && r.Text(vocab.RSLPContentsDateRange) != ""
	case "Owns": // listed with the links to the agent
		return len(r.Objects(owns)) == 0
	default:
		return false
	}
}

func (p *presenter) rowValues(row display.Row) []value {
	values := make([]value, len(row.Values))
	for i, v := range row.Values {
		values[i] = p.linked(value{Text: v.Text, Lang: v.Lang}, v.Link)
		if v.Text == v.Link.Value() && (p.describes(v.Link) || p.links.isMinted(v.Link)) {
			values[i] = p.name(p.view(v.Link))
		}
	}
	return values
}

func (p *presenter) remaining(r *view.Resource) []triples.Term {
	return slices.DeleteFunc(display.Remaining(r), func(property triples.Term) bool {
		_, catalogued := triples.First(p.source.Graph(catalogGraph), r.Term, property, none)
		return catalogued || property == vocab.RDFType && r.Kind() != view.Other
	})
}

func (p *presenter) propertyValues(r *view.Resource, property triples.Term) []value {
	if byProperty[property].style != keywords {
		values := p.values(r, property, 0)
		for i, v := range values {
			if property == vocab.RDFType && v.term.IsIRI() && !p.detached { // a class's page lists its instances
				values[i].Href, values[i].Outside = p.links.page(v.term), false
			}
		}
		return values
	}
	var values []value
	for _, s := range r.Subjects() {
		values = append(values, p.linked(value{Text: s.String(), Lang: s.Lang}, iriOrNone(s.IRI)))
	}
	return values
}

func iriOrNone(iri string) triples.Term {
	if iri == "" {
		return none
	}
	return triples.IRI(iri)
}

var mailAddress = regexp.MustCompile(`^[\w.+-]+@[\w.-]+$`)

func (p *presenter) styled(v value, s style) value {
	if s == keywords {
		v.Text = withoutCode(v.Text)
	}
	searchable := !p.detached && (v.Href == "" || v.Outside) && outside(v.Text) == ""
	switch {
	case s == dates:
		v.Text = readableDates(v.Text)
	case s == places:
		v.Text = readablePlace(v.Text)
	case s == languages:
		v.Text = languageName(v.Text)
	case s == keywords && searchable:
		v.Href, v.Outside = p.links.at("/search", "subject", `"`+strings.ReplaceAll(v.Text, `"`, " ")+`"`), false
	case s == classes && searchable:
		notation, _, _ := strings.Cut(v.Text, " ")
		v.Href, v.Outside = p.links.at("/search", "dewey", notation), false
	case s == contacts && mailAddress.MatchString(strings.TrimPrefix(v.Text, "mailto:")):
		v.Text = strings.TrimPrefix(v.Text, "mailto:")
		v.Href, v.Outside = "mailto:"+v.Text, false
	}
	return v
}

// withoutRepeats joins fields of one label, and drops values that say nothing new.
func (p *presenter) withoutRepeats(r *view.Resource, fields []field) []field {
	title := p.name(r).Text
	shown := map[string]bool{title: true, r.Term.Value(): true}
	if parent := p.parentOf(r.Term); !parent.IsZero() && !p.detached {
		shown[parent.Value()] = true // in the breadcrumbs
	}
	names, inField := byProperty[vocab.DCTitle].label, map[[2]string]bool{}
	var joined []field
	for _, f := range fields {
		values := slices.DeleteFunc(f.Values, func(v value) bool {
			key := [...]string{f.Label, v.identity()}
			repeated := inField[key] || f.wording.label == names && v.Text == title && !v.Private ||
				f.wording.echo && len(v.Details) == 0 && shown[cmp.Or(v.term.Value(), v.Text)]
			inField[key], shown[v.Text], shown[v.term.Value()] = true, true, true
			return repeated
		})
		if n := len(joined); n > 0 && joined[n-1].Label == f.Label && joined[n-1].wording.topic == f.wording.topic {
			joined[n-1].Values = append(joined[n-1].Values, values...)
		} else if f.Values = values; len(values) > 0 {
			joined = append(joined, f)
		}
	}
	return joined
}
