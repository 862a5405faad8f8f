package iesr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// entity is a Collection, Service or Agent element.
type entity struct {
	*input.Element
	kind       profile.Entity
	key, title string
	keyElement *input.Element
	iri        triples.Term
	admin      []*input.Element
	leadsTo    []*entity // its services and agents, whichever of the two states the link
	heldBy     *entity   // the main entity of the latest record to have it
}

// description is a set of entities that refer to each other by key.
type description struct {
	*record.Reading
	entities []*entity
	byKey    map[string]*entity
	// whose qualifies keys that are not URIs.
	whose string
}

func newDescription(r *record.Reading, root *input.Element) *description {
	d := &description{Reading: r, byKey: map[string]*entity{}}
	elements := root.All("//" + entityNames)
	if isEntity(root) {
		elements = []*input.Element{root}
	}
	linked := map[string]bool{}
	for _, element := range elements {
		e := &entity{Element: element, kind: profile.Entity(element.Name), admin: element.Children(string(profile.Admin))}
		if titles := element.Texts("title"); len(titles) > 0 {
			e.title = titles[0]
		}
		if e.kind == profile.Agent {
			d.whose = cmp.Or(d.whose, e.title)
		}
		for row := range profile.Rows(e.kind) {
			if row.Target != "" {
				for _, key := range e.links(row.Property) {
					linked[key] = true
				}
			}
		}
		d.entities = append(d.entities, e)
	}
	for _, e := range d.entities {
		d.identify(e, linked)
	}
	d.connect()
	d.assignAdmin(root)
	return d
}

// links returns the keys that one of the entity's properties holds.
func (e *entity) links(property triples.Term) []string {
	_, name, _ := strings.Cut(qname(property), ":")
	return e.Texts(name)
}

// identify finds an entity's key: the identifier that others link to, else its first.
func (d *description) identify(e *entity, linked map[string]bool) {
	candidates := slices.DeleteFunc(e.Children("identifier"), func(id *input.Element) bool {
		return id.Text() == "" || profile.Find(e.kind, vocab.DCIdentifier, profile.SchemeName(scheme(id))).Schemes != nil
	})
	if len(candidates) == 0 {
		d.Warn(e.Line, "the "+e.Name+" has no identifier, so its IRI depends on its title and changes with it")
		e.iri = d.Mint(segments[e.kind], e.title, "iesr", d.Institution, d.whose, e.Find("locator").Text())
		return
	}
	e.keyElement = candidates[max(0, slices.IndexFunc(candidates, func(id *input.Element) bool { return linked[id.Text()] }))]
	e.key = e.keyElement.Text()
	e.iri = d.mint(e.kind, e.key)
	if !profile.IsURI(e.key) {
		e.iri = d.Mint(segments[e.kind], e.key, "iesr", d.Institution, cmp.Or(d.whose, e.title))
	}
	if other, taken := d.byKey[e.key]; taken {
		d.Warn(e.Line, fmt.Sprintf("the identifier %q is also that of the %s at line %d, to which links lead", e.key, other.Name, other.Line))
		return
	}
	d.byKey[e.key] = e
}

var segments = map[profile.Entity]record.Segment{
	profile.Collection: record.Collections, profile.Service: record.Services, profile.Agent: record.Agents,
}

// mint names an entity whose key is a URI. It is never the key itself, so that
// reading an export back does not replace the fuller record that it came from.
func (d *description) mint(kind profile.Entity, key string) triples.Term {
	return d.Mint(segments[kind], key, "iesr")
}

func (d *description) connect() {
	rank := map[profile.Entity]int{profile.Collection: 1, profile.Service: 2, profile.Agent: 3}
	for _, e := range d.entities {
		for row := range profile.Rows(e.kind) {
			if row.Inverse.IsZero() {
				continue
			}
			for _, key := range e.links(row.Property) {
				switch other := d.byKey[key]; {
				case other == nil:
				case rank[e.kind] < rank[other.kind]:
					e.leadsTo = append(e.leadsTo, other)
				case rank[e.kind] > rank[other.kind]:
					other.leadsTo = append(other.leadsTo, e)
				}
			}
		}
	}
}

// members returns an entity and all that it leads to.
func (d *description) members(main *entity) []*entity {
	members, seen := []*entity{main}, map[*entity]bool{}
	for i := 0; i < len(members); i++ {
		for _, next := range members[i].leadsTo {
			if !seen[next] {
				seen[next], members = true, append(members, next)
			}
		}
	}
	return members
}

// assignAdmin gives administrative metadata that stands beside the entities to
// the one that it is about, else to the one before it.
func (d *description) assignAdmin(root *input.Element) {
	for _, e := range d.entities {
		for _, admin := range e.admin {
			about(admin)
		}
	}
	if isEntity(root) || len(d.entities) == 0 {
		return
	}
	previous, next := d.entities[0], 0
	for _, element := range root.All("//" + entityNames + "|" + string(profile.Admin)) {
		if isEntity(element) && next < len(d.entities) && d.entities[next].Element == element {
			previous, next = d.entities[next], next+1
			continue
		}
		subject := previous
		if key := about(element); key != "" {
			subject = d.byKey[key]
		}
		if subject != nil {
			subject.admin = append(subject.admin, element)
		}
	}
}

func about(admin *input.Element) string {
	return cmp.Or(admin.Attr("about"), admin.Find("about").Text())
}
