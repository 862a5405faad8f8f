package oaidc

import (
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// document is an oai_dc:dc element that holds each value once.
type document struct {
	root *xmlout.Element
	seen map[[3]string]bool
}

func (d *document) add(name, text, lang string) {
	if key := [3]string{name, text, lang}; !d.seen[key] {
		d.seen[key] = true
		d.root.Leaf("dc:"+name, text, "xml:lang", biblio.Lang(lang))
	}
}

func (d *document) texts(name string, texts ...string) {
	for _, text := range texts {
		d.add(name, text, "")
	}
}

// words adds each value's text, else its link.
func (d *document) words(name string, values []view.Value) {
	for _, v := range values {
		d.add(name, v.String(), v.Lang)
	}
}

// wordsAndLinks adds both halves of each value.
func (d *document) wordsAndLinks(name string, values []view.Value) {
	for _, v := range values {
		d.add(name, v.Text, v.Lang)
		d.add(name, v.Link, "")
	}
}

func (d *document) names(name string, agents []*view.Resource) {
	for _, agent := range agents {
		if title := agent.Title(); !title.IsZero() {
			d.add(name, title.Value(), title.Lang())
		} else if agent.Term.IsIRI() && !record.IsMinted(agent.Term.Value()) {
			d.add(name, agent.Term.Value(), "")
		}
	}
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	d := &document{seen: map[[3]string]bool{}, root: xmlout.New("oai_dc:dc",
		"xmlns:oai_dc", namespace, "xmlns:dc", string(vocab.DC),
		"xmlns:xsi", xmlout.XSI, "xsi:schemaLocation", namespace+" "+schema)}
	for _, title := range slices.Concat(r.Titles(), r.Literals(biblio.Subtitle), r.AlternativeTitles()) {
		d.add("title", title.Value(), title.Lang())
	}
	d.names("creator", r.Creators())
	if isReDBox(r) {
		d.describeReDBox(r, w.Institution)
	} else {
		d.describe(r)
	}
	return d.root, nil
}

func isReDBox(r *view.Resource) bool {
	return slices.Contains(r.Objects(vocab.DCTerms.Term("conformsTo")), vocab.Lode.Term("ReDBox"))
}

func (d *document) describe(r *view.Resource) {
	for _, s := range r.Subjects() {
		d.add("subject", s.String(), s.Lang)
	}
	d.words("description", biblio.Descriptions(r))
	d.words("description", r.Values(vocab.RSLPAgentHistory))
	d.names("publisher", publishers(r))
	d.names("contributor", r.Contributors())
	for _, role := range biblio.Roles(r) {
		d.names("contributor", []*view.Resource{role.Agent})
	}
	d.texts("date", dates(r)...)
	d.texts("type", kindName(r.Kind()))
	d.words("type", r.Types())
	d.words("type", r.Values(vocab.IESR.Term("itemType")))
	d.words("format", r.Values(vocab.DCTermsExtent, vocab.DCFormat, vocab.DCTermsFormat, vocab.IESR.Term("itemFormat")))
	d.words("identifier", r.Identifiers())
	d.words("identifier", r.OtherIdentifiers())
	d.texts("identifier", r.Pages()...)
	d.texts("identifier", ownIRI(r))
	d.words("source", r.Values(vocab.DCSource, vocab.DCTermsSource))
	d.texts("language", r.Languages()...)
	for _, v := range append(r.Related(), r.Values(vocab.DCTermsIsPartOf, vocab.IESR.Term("serves"))...) {
		if v.Link != "" {
			v = view.Value{Link: v.Link}
		}
		d.add("relation", v.String(), v.Lang)
	}
	d.words("coverage", r.Values(vocab.DCCoverage, vocab.DCTerms.Term("coverage"), vocab.DCTermsSpatial, vocab.DCTermsTemporal))
	d.wordsAndLinks("rights", slices.Concat(r.Rights(), r.AccessRights(), r.Licences()))
}

// describeReDBox follows ReDBox's own mapping, which leaves much out on purpose.
func (d *document) describeReDBox(r *view.Resource, institution string) {
	for _, s := range r.Subjects() {
		if s.Scheme != "anzsrc-toa" {
			d.add("subject", s.Label, s.Lang)
		}
	}
	for _, period := range r.Temporal() {
		d.texts("subject", period.Text)
	}
	d.words("description", r.Descriptions())
	for _, unit := range r.Linked(vocab.RSLPAdministrator) {
		d.texts("contributor", unitName(institution, unit.Title().Value()))
	}
	d.texts("date", r.Created())
	d.words("type", r.Types())
	if identifiers := r.Identifiers(); len(identifiers) > 0 {
		d.words("identifier", identifiers)
	} else {
		d.texts("identifier", ownIRI(r))
	}
	d.texts("language", r.Languages()...)
	for _, v := range r.Related() {
		if v.Type != "service" {
			d.texts("relation", v.Link)
		}
	}
	for _, licence := range r.Licences() {
		d.texts("rights", licence.Link)
	}
}

func unitName(institution, unit string) string {
	if institution == "" || unit == "" || strings.HasPrefix(unit, institution) {
		return unit
	}
	return strings.TrimSuffix(institution, ".") + ". " + unit
}

// publishers falls back on the holder, as archives' own crosswalks do.
func publishers(r *view.Resource) []*view.Resource {
	if stated := r.Publishers(); len(stated) > 0 {
		return stated
	}
	return r.Holders()
}

// dates prefers what a machine can read to dc:date, which is as the source words it.
func dates(r *view.Resource) []string {
	coded := r.Texts(vocab.DCTermsIssued, vocab.DCTermsCreated, vocab.DCTermsAvailable, vocab.RSLPContentsDateRange)
	worded := r.Texts(vocab.DCDate, vocab.DCTerms.Term("date"))
	if len(coded) > 0 {
		worded = slices.DeleteFunc(worded, func(date string) bool { return view.ParsePeriod(date).Text != "" })
	}
	return append(coded, worded...)
}

// kindName tells a harvester which records are not of catalogued material.
func kindName(kind view.Kind) string {
	if classes := kind.Classes(); kind != view.Collection && len(classes) > 0 {
		class := classes[0].Value()
		return class[strings.LastIndexByte(class, '/')+1:]
	}
	return ""
}

func ownIRI(r *view.Resource) string {
	if r.Term.IsIRI() {
		return r.Term.Value()
	}
	return ""
}
