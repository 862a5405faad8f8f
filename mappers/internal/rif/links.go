package rif

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// link is one relation of a registry object.
type link struct {
	target      *view.Resource
	typ         string
	description triples.Term
	url         string
	// stated says that the source gave this very relation; other links follow from a property.
	stated bool
}

func (l link) element() *xmlout.Element {
	e := xmlout.New("relation", "type", l.typ)
	e.Leaf("description", l.description.Value(), "xml:lang", l.description.Lang())
	if isAnyURI(l.url) {
		e.Leaf("url", l.url)
	}
	return e
}

// outgoing returns the relations that a resource's own properties give.
func outgoing(r *view.Resource) (links []link) {
	for _, row := range relations {
		var targets []*view.Resource
		switch row.property {
		case vocab.DCCreator:
			targets = r.Creators()
		case vocab.DCTermsHasPart:
			targets = orderedParts(r)
		default:
			targets = r.Linked(row.property)
		}
		for _, target := range targets {
			if row.applies(target) {
				links = append(links, link{target: target, typ: row.typ})
				if row.typ == association {
					links[len(links)-1].description = record.Literal(row.role, "")
				}
			}
		}
	}
	for _, node := range r.Linked(record.QualifiedRelation) {
		for _, target := range node.Linked(record.RelatedObject) {
			l := link{target: target, typ: cmp.Or(node.Text(vocab.DCType), association), url: node.Text(vocab.RDFSSeeAlso), stated: true}
			if notes := node.Literals(vocab.SKOSNote); len(notes) > 0 {
				l.description = notes[0]
			}
			links = append(links, l)
		}
	}
	return links
}

// orderedParts leaves parts that only point here to incoming, which can bound their number.
func orderedParts(r *view.Resource) []*view.Resource {
	if len(r.Objects(vocab.DCTermsHasPart)) == 0 {
		return nil
	}
	return r.Parts()
}

// applies reports whether a property's value makes a relation.
func (row relation) applies(target *view.Resource) bool {
	switch {
	case row.property == record.FundedBy:
		return !target.Kind().IsAgent() // RIF-CS ties a funder to a grant, not to its output
	case row.typ == association:
		return target.Kind() != view.Other // anything else is related information
	}
	return true
}

// incoming returns the inverses of other resources' relations to this one, or
// false if there are more than limit.
func incoming(r *view.Resource, limit int) (links []link, ok bool) {
	var found []triples.Triple
	for t := range r.Source.Match(triples.Term{}, triples.Term{}, r.Term) {
		if _, known := relationOf(t.P); known || t.P == record.RelatedObject {
			if found = append(found, t); len(found) > limit {
				return nil, false
			}
		}
	}
	slices.SortFunc(found, func(a, b triples.Triple) int { return cmp.Or(triples.Compare(a.S, b.S), triples.Compare(a.P, b.P)) })
	for _, t := range found {
		subject := view.Of(r.Source, t.S)
		if row, known := relationOf(t.P); known && row.applies(r) {
			links = append(links, link{target: subject, typ: inverse(row.typ), description: record.Literal(row.role, "")})
		} else if !known {
			for _, owner := range subject.LinkedFrom(record.QualifiedRelation) {
				links = append(links, link{target: owner, typ: inverse(subject.Text(vocab.DCType))})
			}
		}
	}
	return links, true
}

func relationOf(property triples.Term) (relation, bool) {
	for i := range relations {
		if relations[i].property == property {
			return relations[i], true
		}
	}
	return relation{}, false
}

// related is a related object: all the relations to one key.
type related struct {
	key   string
	links []link
}

// byKey groups links by their targets, in order, less those that have no key and
// those that another says better.
func (d *document) byKey(links []link) (objects []related) {
	index := map[triples.Term]int{}
	for _, l := range links {
		i, met := index[l.target.Term]
		if !met {
			key := d.relatedKey(l.target)
			if key == "" {
				continue
			}
			i, objects = len(objects), append(objects, related{key: key})
			index[l.target.Term] = i
		}
		objects[i].links = append(objects[i].links, l)
	}
	for i := range objects {
		objects[i].links = withoutRepeats(objects[i].links)
	}
	return objects
}

func withoutRepeats(links []link) (kept []link) {
	rank := func(l link) int {
		switch {
		case l.stated:
			return 0
		case l.typ != association:
			return 1
		}
		return 2
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(rank(a), rank(b)) })
	for _, l := range links {
		if l.stated || !slices.ContainsFunc(kept, func(k link) bool { return k.typ == l.typ || l.typ == association }) {
			kept = append(kept, l)
		}
	}
	return kept
}

// key returns the key of a registry object: its source's, else its IRI.
func key(r *view.Resource) string {
	return cmp.Or(r.Text(record.RegistryKey, record.ReferenceKey), r.Term.Value())
}

// isObject reports whether a resource is a registry object of ours. A fragment
// of a record is not: nothing could harvest it.
func isObject(r *view.Resource) bool {
	return r.Term.IsIRI() && r.Kind() != view.Other && !isFragment(r.Term)
}

func isFragment(iri triples.Term) bool {
	whole, _, cut := strings.Cut(iri.Value(), "#")
	return cut && record.IsMinted(whole)
}

// relatedKey returns the key by which to refer to a resource, or "" if that key would dangle.
func (d *document) relatedKey(r *view.Resource) string {
	if !r.Term.IsIRI() || isFragment(r.Term) {
		return ""
	}
	k := key(r)
	ours := k == r.Term.Value() && (record.IsMinted(k) || d.Base != "" && strings.HasPrefix(k, d.Base+"/id/"))
	if ours && !isObject(r) {
		return ""
	}
	return k
}
