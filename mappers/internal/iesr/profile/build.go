package profile

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Node adds the triples of one entity to a record.
type Node struct {
	record.Node
	Entity Entity
}

// Kind returns the kind of resource that the entity is.
func (e Entity) Kind() view.Kind {
	switch e {
	case Collection:
		return view.Collection
	case Service:
		return view.Service
	case Agent:
		return view.Organization
	default:
		return view.Other
	}
}

// Describe starts an entity in a record.
func Describe(b *record.Builder, entity Entity, iri triples.Term) Node {
	return Node{Node: b.About(iri).Is(entity.Kind()), Entity: entity}
}

// Admin returns the node of the entity's administrative metadata.
func (n Node) Admin() Node {
	admin := n.Fragment("admeta")
	admin.Add(About, n.IRI)
	return Node{Node: admin, Entity: Admin}
}

// SetKey records the identifier that a registry gave to a resource.
func SetKey(n record.Node, key string) { n.Identifier(key, keyType) }

// AssignKey gives an identifier to an entity that came with none: the end of its
// IRI, which holds under any base. Its key is then the whole IRI.
func (n Node) AssignKey() { n.Text(vocab.DCIdentifier, ownName(n.IRI)) }

func ownName(iri triples.Term) string {
	if _, path, minted := strings.Cut(iri.Value(), "/id/"); minted {
		return path[strings.LastIndexByte(path, '/')+1:]
	}
	return ""
}

// isLocalScheme reports whether identifiers of a scheme are never keys.
func isLocalScheme(scheme string) bool { return scheme != "" && scheme != URI }

// Set adds a value of one of the entity's properties. The datatype is its
// scheme, or zero. A value in a scheme has no language.
func (n Node) Set(property triples.Term, text, lang string, datatype triples.Term) {
	scheme := SchemeName(datatype)
	row := Find(n.Entity, property, scheme)
	switch {
	case row.implied == W3CDTF && (scheme == "" || scheme == W3CDTF):
		n.Date(property, text)
	case scheme == row.implied && Listed(scheme, text):
		n.Text(property, text)
	case scheme == URI && linkTerm(text).IsIRI() && property != vocab.DCIdentifier && property != vocab.DCTitle,
		scheme == "" && row.url && IsURI(text):
		n.Link(property, text)
	case scheme != "":
		n.Typed(property, text, datatype)
	case Listed(row.implied, text):
		n.Text(property, text)
	default:
		n.LangText(property, text, lang)
	}
	if n.Entity == Agent && property == vocab.DCTitle {
		n.LangText(vocab.FOAFName, text, lang)
	}
}

// Join links the entity to another by one of its properties, and back.
func (n Node) Join(property, other triples.Term) {
	n.Add(property, other)
	if inverse := Find(n.Entity, property, "").Inverse; !inverse.IsZero() {
		n.About(other).Add(inverse, n.IRI)
	}
}

// linkTerm returns an IRI, or the zero Term for anything else.
func linkTerm(link string) triples.Term {
	if t := record.LinkTerm(link); t.IsIRI() {
		return t
	}
	return triples.Term{}
}
