package iesr

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const entityNames = "Collection|Service|Agent"

func isEntity(e *input.Element) bool { return e.Is(strings.Split(entityNames, "|")...) }

func isRecord(e *input.Element, _ record.Options) bool {
	switch {
	case e.Is(rootName):
		return true
	case isEntity(e):
		return strings.Contains(e.Space, "iesr.ac.uk")
	}
	// Entities under another root are read together, or their links would not resolve.
	return slices.ContainsFunc(e.Preview().Children(), func(child *input.Element) bool {
		return isEntity(child) && strings.Contains(child.Space, "iesr.ac.uk")
	})
}

func read(r *record.Reading, e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	d := newDescription(r, e)
	if len(d.entities) == 0 {
		r.Refuse(e.Line, r.Header.Identifier, errors.New("it describes no Collection, Service or Agent"))
		return nil
	}
	// A record is a collection, or a service or agent that no other record holds.
	for _, kind := range [...]profile.Entity{profile.Collection, profile.Service, profile.Agent} {
		for _, main := range d.entities {
			if main.kind != kind || main.heldBy != nil {
				continue
			}
			if err := d.emit(main); err != nil {
				return err
			}
		}
	}
	r.Unmapped(e.Unread()...)
	return nil
}

func (d *description) emit(main *entity) error {
	if main.title == "" {
		main.Skip()
		d.Refuse(main.Line, main.key, errors.New("the "+main.Name+" has no dc:title"))
		return nil
	}
	b := record.New(main.iri, main.kind.Kind())
	b.Line = main.Line
	members := d.members(main)
	for _, member := range members {
		member.heldBy = main
	}
	owners := main.links(vocab.RSLPOwner)
	for _, member := range members {
		d.addEntity(b, member)
		if member.kind == profile.Agent && slices.Contains(owners, member.key) {
			b.Institution = cmp.Or(b.Institution, member.title)
		}
		if main.kind == profile.Collection && member.kind == profile.Service && slices.Contains(member.Texts("type"), "webpage") {
			b.Link(vocab.FOAFPage, member.Find("locator").Text())
		}
	}
	return d.Emit(b)
}

func (d *description) addEntity(b *record.Builder, e *entity) {
	n := profile.Describe(b, e.kind, e.iri)
	if e.key == "" {
		n.AssignKey()
	}
	profile.SetKey(n.Node, e.key)
	for _, property := range e.Children() {
		if property != e.keyElement && !e.isOwnType(property) {
			d.addProperty(n, e, property)
		}
	}
	for _, admin := range e.admin {
		for _, property := range admin.Children() {
			d.addProperty(n.Admin(), e, property)
		}
	}
}

// isOwnType reports whether an element only repeats what sort of entity this is.
func (e *entity) isOwnType(property *input.Element) bool {
	if !property.Is("type") || property.Text() != string(e.kind) {
		return false
	}
	name := profile.SchemeName(scheme(property))
	return name == "" || name == profile.DCMIType || name == "stype"
}

func (d *description) addProperty(n profile.Node, e *entity, property *input.Element) {
	row := profile.Named(n.Entity, property.Name)
	switch {
	case row == nil:
	case row.Target != "":
		d.addLink(n, e, row, property)
	case row.Property == vocab.DCTitle || row.Property == vocab.DCIdentifier || len(property.Children()) > 0:
		n.Set(row.Property, input.OneLine(input.PlainText(property.Text())), property.Lang, scheme(property))
	default:
		n.Set(row.Property, input.PlainText(property.RawText()), property.Lang, scheme(property))
	}
}

func (d *description) addLink(n profile.Node, from *entity, row *profile.Row, property *input.Element) {
	key := property.Text()
	switch target, described := d.byKey[key]; {
	case key == "":
	case described && !row.Inverse.IsZero() && target.heldBy != from.heldBy && slices.Contains(target.leadsTo, from):
		// The target's own record states this link.
	case described:
		n.Join(row.Property, target.iri)
	case !profile.IsURI(key):
		n.LangText(row.Property, key, property.Lang)
	case row.Inverse.IsZero() && registryOf(key) != registryOf(from.key):
		n.Link(row.Property, key)
	default:
		// The entity is described in another record, which will mint the same IRI.
		iri := d.mint(row.Target, key)
		n.Join(row.Property, iri)
		profile.SetKey(n.About(iri), key)
	}
}

func registryOf(key string) string { return key[:strings.LastIndexAny(key, "/:")+1] }

// scheme returns the datatype that an xsi:type names, or the zero Term.
func scheme(e *input.Element) triples.Term {
	prefix, name, qualified := strings.Cut(e.Attr("type"), ":")
	if !qualified {
		name = prefix
	}
	datatype := vocab.IESR.Term(name)
	if prefix == "dcterms" {
		datatype = vocab.DCTerms.Term(name)
	}
	if profile.SchemeName(datatype) == "" || prefix == "xs" || prefix == "xsd" {
		return triples.Term{}
	}
	return cmp.Or(profile.Scheme(name), datatype)
}
