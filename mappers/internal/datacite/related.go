package datacite

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// relation is a link to something else, which may have only a title or only an identifier.
type relation struct {
	relationType, itemType string
	title                  string
	identifier
}

func relations(r *view.Resource) []relation {
	var all []relation
	add := func(relationType, itemType, title, link, word string) {
		scheme, bare := biblio.Classify(link, word)
		if scheme == biblio.Local || scheme == biblio.ORCID {
			scheme, bare, title = "", "", cmp.Or(title, link)
		}
		all = append(all, relation{relationType, itemType, title, identifier{scheme: scheme, bare: bare}})
	}
	for _, parent := range r.Parents() {
		id, _ := identifiers(parent)
		add("IsPartOf", "Collection", parent.Title().Value(), id.bare, string(id.scheme))
	}
	for _, v := range biblio.Related(r) {
		switch v.Type {
		case biblio.Series:
			add("IsPartOf", "Collection", v.Text, v.Link, v.Scheme)
		case biblio.Publication:
			add("IsReferencedBy", "Text", v.Text, v.Link, v.Scheme)
		default:
			add("Other", "Other", v.Text, v.Link, v.Scheme)
		}
	}
	for _, page := range r.Pages() {
		if scheme, _ := biblio.Classify(page, ""); scheme == biblio.Web {
			add("IsDescribedBy", "", "", page, "")
		}
	}
	for _, f := range datafile.Of(r) {
		add("HasPart", "", "", f.URL, "")
	}
	return all
}

func relatedIdentifiers(all []relation) *xmlout.Element {
	e := xmlout.New("relatedIdentifiers")
	for _, rel := range all {
		e.Leaf("relatedIdentifier", rel.bare, "relatedIdentifierType", string(rel.scheme), "relationType", rel.relationType)
	}
	return e
}

func relatedItems(all []relation) *xmlout.Element {
	e := xmlout.New("relatedItems")
	for _, rel := range all {
		if rel.itemType != "" && !biblio.Blank(rel.title) {
			e.Add("relatedItem", "relatedItemType", rel.itemType, "relationType", rel.relationType).
				Leaf("relatedItemIdentifier", rel.bare, "relatedItemIdentifierType", string(rel.scheme)).
				Add("titles").Leaf("title", rel.title)
		}
	}
	return e
}
