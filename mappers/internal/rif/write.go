package rif

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	// maxInverses bounds the inverse relations of an object that only accompanies a
	// record. Without it, a file for each of an agent's collections would list them all.
	maxInverses = 1000
	// maxAncestors bounds the search for a holder, in a hierarchy that may loop.
	maxAncestors = 64
)

// document is the part of a document that one record adds.
type document struct {
	*format.Writing
	root *xmlout.Element
	// waiting are the companions met and not yet written.
	waiting []companion
}

// companion is an object that is written because a record relates to it.
type companion struct {
	*view.Resource
	back link // to the object that it was met from
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	d := &document{Writing: w, root: xmlout.New("registryObjects",
		"xmlns", namespace, "xmlns:xsi", xmlout.XSI, "xsi:schemaLocation", namespace+" "+schema)}
	inverses, _ := incoming(r, math.MaxInt)
	links := append(outgoing(r), inverses...)
	if w.Once(r.Term) {
		d.add(r, links)
	}
	if w.Embedded {
		return d.root, nil
	}
	d.invite(r, links)
	for i := 0; i < len(d.waiting); i++ {
		d.addCompanion(d.waiting[i])
	}
	return d.root, nil
}

// invite queues the targets that belong in the document. Collections are records
// of their own, but a finding aid comes with what it describes.
func (d *document) invite(r *view.Resource, links []link) {
	for _, l := range links {
		wanted := l.target.Kind() != view.Collection || l.typ == "isDescribedBy" && !isNative(l.target)
		if wanted && isObject(l.target) && d.Once(l.target.Term) {
			d.waiting = append(d.waiting, companion{l.target, link{target: r, typ: inverse(l.typ)}})
		}
	}
}

// addCompanion follows only the companion's own links: its group, but not the
// group's other members.
func (d *document) addCompanion(c companion) {
	links := outgoing(c.Resource)
	d.invite(c.Resource, links)
	inverses, whole := incoming(c.Resource, maxInverses)
	if !whole {
		inverses = []link{c.back}
		d.Warning(c.Resource, fmt.Sprintf("over %d objects relate to it, so their inverse relations are left to the registry; export it by itself to list them", maxInverses))
	}
	d.add(c.Resource, append(links, inverses...))
}

func (d *document) add(r *view.Resource, links []link) {
	o := object{document: d, Resource: r, native: isNative(r), lang: validLanguage(r.Text(record.RecordLanguage))}
	source := view.Value{Text: d.origin(r)}
	if own := r.Values(originatingSource); len(own) > 0 {
		source = own[0]
	}
	k := key(r)
	if k != r.Term.Value() && !d.Once(triples.String(k)) {
		d.Warning(r, fmt.Sprintf("another object in the document has the key %q: a registry keeps only one", k))
	}
	e := d.root.Add("registryObject", "group", d.group(r, links))
	e.Leaf("key", k).Leaf("originatingSource", source.String(), "type", source.Type)
	e.Children = append(e.Children, o.element(links))
}

// origin returns the address of this registry.
func (d *document) origin(r *view.Resource) string {
	if u, err := url.Parse(r.Term.Value()); d.Base == "" && err == nil && u.Host != "" {
		return u.Scheme + "://" + u.Host
	}
	return cmp.Or(d.Base, r.Term.Value())
}

// group returns the institution that contributes an object.
func (d *document) group(r *view.Resource, links []link) string {
	if group := cmp.Or(r.Text(registryGroup), d.Institution); !isBlank(group) {
		return group
	}
	if holder := holderOf(r); holder != "" {
		return holder
	}
	if r.Kind() != view.Collection || len(r.Objects(vocab.RSLPIsDescriptionOf)) > 0 {
		for _, l := range links[:min(len(links), maxAncestors)] {
			if group := cmp.Or(l.target.Text(registryGroup), holderOf(l.target)); !isBlank(group) {
				return group
			}
		}
	}
	group := d.origin(r)
	if u, err := url.Parse(group); err == nil && u.Hostname() != "" {
		group = u.Hostname()
	}
	if d.Once(registryGroup) {
		d.Warning(r, fmt.Sprintf("no holder is named, so the group is %q for this and any such record: set the institution in the configuration", group))
	}
	return group
}

// holderOf returns who keeps or publishes a resource or, failing that, what it is part of.
func holderOf(r *view.Resource) string {
	for range maxAncestors {
		holders := append(r.Holders(), r.Publishers()...)
		if i := slices.IndexFunc(holders, isInstitution); i >= 0 {
			return holders[i].Title().Value()
		}
		parents := r.Parents()
		if len(parents) == 0 {
			break
		}
		r = parents[0]
	}
	return ""
}

func isInstitution(r *view.Resource) bool {
	return r.Kind() != view.Person && !isBlank(r.Title().Value())
}
