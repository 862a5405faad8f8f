package rif

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func isRegistryObject(e *input.Element, _ record.Options) bool { return e.Is("registryObject") }

// reader maps one registry object.
type reader struct {
	*record.Builder
	reading *record.Reading
	body    *input.Element // the collection, party, activity or service
	whose   string         // qualifies keys that name no authority
	kind    view.Kind
	// credited says that a related object is a creator.
	credited bool
	// addresses counts each electronic address.
	addresses map[string]int
	dated     map[triples.Term]bool // the core dates that the record has
	files     int
}

func read(reading *record.Reading, e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	key, group, body := e.Find("key").Text(), e.Attr("group"), e.Find("collection|party|activity|service")
	switch {
	case key == "":
		reading.Refuse(e.Line, "", errors.New("the registryObject has no key"))
		return nil
	case body == nil:
		reading.Refuse(e.Line, key, errors.New("the registryObject holds no collection, party, activity or service"))
		return nil
	}
	r := reader{reading: reading, body: body, whose: cmp.Or(group, reading.Institution), kind: kindOf(body), dated: map[triples.Term]bool{}}
	r.Builder = record.New(reading.MintObject(key, r.whose), r.kind)
	r.Line, r.Institution = e.Line, group
	r.Text(record.RegistryKey, key)
	r.Text(registryGroup, group)
	source := e.Find("originatingSource")
	r.Value(originatingSource, view.Value{Text: source.Text(), Type: source.Attr("type")})
	if group == "" {
		reading.Warn(e.Line, "the group is blank, which Research Data Australia rejects")
	}
	r.attributes()
	r.identifiers(key)
	r.names()
	r.dates()
	r.locations()
	r.coverage()
	r.relatedObjects()
	r.subjects()
	r.descriptions()
	r.rights()
	r.relatedInfo()
	r.citations()
	reading.Unmapped(e.Unread()...)
	return reading.Emit(r.Builder)
}

func kindOf(body *input.Element) view.Kind {
	if body.Name != "party" {
		return view.Kind(body.Name)
	}
	switch strings.ToLower(body.Attr("type")) {
	case "person":
		return view.Person
	case "group":
		return view.Organization
	}
	return view.Agent
}

func (r *reader) attributes() {
	typ := r.body.Attr("type")
	r.Text(vocab.DCType, typ)
	r.Date(vocab.DCTermsModified, r.body.Attr("dateModified"))
	switch r.kind {
	case view.Collection:
		r.Date(record.Accessioned, r.body.Attr("dateAccessioned"))
		if strings.EqualFold(typ, "dataset") {
			r.Add(vocab.RDFType, vocab.VIVODataset)
		}
	case view.Service:
		for _, policy := range r.body.Texts("accessPolicy|accessPolicies") {
			r.Link(record.AccessPolicy, policy)
		}
	}
}

// each returns the elements at a path that hold text. Registries' forms save many that hold none.
func each(parent *input.Element, path string) []*input.Element {
	return slices.DeleteFunc(parent.All(path), func(e *input.Element) bool {
		empty := !hasText(e)
		if empty {
			e.Skip()
		}
		return empty
	})
}

// prose returns text that may hold markup, escaped or not, as plain text.
func prose(e *input.Element) string {
	if len(e.Children()) > 0 {
		return input.PlainText(e.Paragraphs())
	}
	return input.PlainText(e.RawText())
}

func (r *reader) identifiers(key string) {
	identifiers := each(r.body, "identifier")
	for _, e := range identifiers {
		r.Identifier(e.Text(), e.Attr("type"))
	}
	if len(identifiers) == 0 {
		r.Identifier(key, "")
	}
}

func (r *reader) relatedObjects() {
	for _, e := range r.body.All("relatedObject") {
		key := e.Find("key").Text()
		if key == "" {
			continue
		}
		target := r.About(r.reading.MintObject(key, r.whose))
		target.Text(record.ReferenceKey, key)
		stated := e.All("relation")
		if len(stated) == 0 {
			stated = []*input.Element{nil}
		}
		for _, relation := range stated {
			r.relation(target, relation)
		}
	}
}

// relation adds the property that a relation means, and a node for what that does not say.
func (r *reader) relation(target record.Node, e *input.Element) {
	typ := cmp.Or(e.Attr("type"), association)
	var description triples.Term
	if d := e.Find("description"); d != nil {
		description = record.Literal(prose(d), d.Lang)
	}
	url := e.Find("url").Text()
	property, forward := propertyOf(typ)
	switch backward, known := propertyOf(inverse(typ)); {
	case property == vocab.DCCreator:
		r.Creator(target)
		r.credited = true
	case property == vocab.DCTermsIsPartOf:
		r.PartOf(target.IRI, 0)
	case forward:
		r.Add(property, target.IRI)
	case known:
		target.Add(backward, r.IRI)
	}
	// The writer passes over a funder that is an agent, unless the relation is stated.
	if !forward || property == record.FundedBy || !description.IsZero() || url != "" {
		node := r.Relation(typ, target.IRI, description.Value(), url)
		node.Add(vocab.SKOSNote, description)
		node.Link(vocab.RDFSSeeAlso, url)
	}
}

// propertyOf returns the property that says a type of relation and no more.
func propertyOf(typ string) (triples.Term, bool) {
	for _, row := range relations {
		if row.typ == typ && typ != association {
			return row.property, true
		}
	}
	return triples.Term{}, false
}

func (r *reader) relatedInfo() {
	for _, e := range each(r.body, "relatedInfo") {
		v := view.Value{Type: e.Attr("type"), Text: firstProse(e, "title"), Note: firstProse(e, "notes")}
		var first *input.Element
		if identifiers := each(e, "identifier"); len(identifiers) > 0 {
			first = identifiers[0]
			v.Link, v.Scheme = first.Text(), first.Attr("type")
		}
		if v.String() == "" {
			v.Text, v.Note = v.Note, ""
		}
		if v.String() == "" {
			r.reading.Unmapped(r.body.Name + "/relatedInfo")
			continue
		}
		var types []string
		for _, relation := range e.All("relation") {
			types = append(types, relation.Attr("type"))
		}
		// What else it holds tells it from another of the same title and identifier.
		node := r.Qualified(vocab.DCRelation, v, append(types, e.Texts("identifier|relation/*|format/*")...)...)
		relatedInfoShape.readChildren(node, e, first)
		if slices.Contains(types, "hasCollector") {
			r.Creator(r.Name(v.Text, ""))
			r.credited = r.credited || v.Text != ""
		}
	}
}

func firstProse(parent *input.Element, path string) string {
	if found := each(parent, path); len(found) > 0 {
		return prose(found[0])
	}
	return ""
}

// citations also takes those that stand outside citationInfo, as some producers write them.
func (r *reader) citations() {
	if r.kind != view.Collection {
		return
	}
	for _, e := range append(each(r.body, "citationInfo/fullCitation"), each(r.body, "fullCitation")...) {
		r.Value(vocab.DCTermsBibliographicCitation, view.Value{Text: prose(e), Type: e.Attr("style")})
	}
	for i, e := range append(each(r.body, "citationInfo/citationMetadata"), each(r.body, "citationMetadata")...) {
		node, _ := citationShape.read(r.Node, e, i+1)
		for _, date := range each(e, "date") {
			w3cdtf, _ := input.Date(date.Text())
			r.deriveDate(node, date.Attr("type"), w3cdtf)
		}
		r.Text(vocab.DCPublisher, firstProse(e, "publisher"))
		for _, contributor := range each(e, "contributor") {
			if !r.credited {
				r.Creator(r.Name(readName(contributor).text(), ""))
			}
		}
	}
}
