package web

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// schemaThing is a resource in schema.org's terms, for search engines.
type schemaThing struct {
	Context     *schemaContext `json:"@context,omitempty"`
	ID          string         `json:"@id,omitempty"`
	Type        string         `json:"@type"`
	Name        string         `json:"name"`
	Description string         `json:"description,omitempty"`
	Identifiers []string       `json:"identifier,omitempty"`
	SameAs      []string       `json:"sameAs,omitempty"`

	Creators   []schemaThing `json:"creator,omitempty"`
	Publishers []schemaThing `json:"publisher,omitempty"`
	Archives   []schemaThing `json:"holdingArchive,omitempty"`
	PartOf     *schemaThing  `json:"isPartOf,omitempty"`
	Keywords   []string      `json:"keywords,omitempty"`
	Languages  []string      `json:"inLanguage,omitempty"`
	Published  string        `json:"datePublished,omitempty"`
	Periods    []string      `json:"temporalCoverage,omitempty"`
	Places     []string      `json:"spatialCoverage,omitempty"`
	Licences   []string      `json:"license,omitempty"`
	Conditions []string      `json:"conditionsOfAccess,omitempty"`
	Files      []schemaFile  `json:"distribution,omitempty"`
}

// schemaContext is inline, so that reading the page needs nothing from elsewhere.
type schemaContext struct {
	Vocabulary string `json:"@vocab"`
}

type schemaFile struct {
	Type      string `json:"@type"`
	URL       string `json:"contentUrl"`
	MediaType string `json:"encodingFormat,omitempty"`
}

func schemaType(r *view.Resource) string {
	switch kind := r.Kind(); {
	case isDataset(r):
		return "Dataset"
	case isArchival(r):
		return "ArchiveComponent"
	case kind == view.Collection:
		return "Collection"
	case kind == view.Person:
		return "Person"
	case kind == view.Organization:
		return "Organization"
	case kind == view.Service:
		return "Service"
	case kind == view.Activity:
		return "ResearchProject"
	case r.Is(repositoryType):
		return "Place"
	default:
		return "Thing"
	}
}

func schemaMention(r *view.Resource) schemaThing {
	thing := schemaThing{Type: schemaType(r), Name: r.Label()}
	if r.Term.IsIRI() {
		thing.ID = r.Term.Value()
	}
	return thing
}

func (p *presenter) schema(r *view.Resource) *schemaThing {
	thing := schemaMention(r)
	thing.Context, thing.Identifiers = &schemaContext{"https://schema.org/"}, r.Texts(vocab.DCIdentifier)
	if descriptions := r.Descriptions(); len(descriptions) > 0 {
		thing.Description = excerpt(descriptions[0].Text, 4900)
	}
	for _, address := range append(r.Texts(vocab.OWLSameAs), r.Pages()...) {
		if address = outside(address); address != "" {
			thing.SameAs = append(thing.SameAs, address)
		}
	}
	if r.Kind() == view.Collection {
		p.addWork(&thing, r)
	}
	return &thing
}

// addWork adds what schema.org allows only of a creative work.
func (p *presenter) addWork(thing *schemaThing, r *view.Resource) {
	for _, creator := range named(r.Creators()) {
		thing.Creators = append(thing.Creators, schemaMention(creator))
	}
	for _, publisher := range named(r.Publishers()) {
		thing.Publishers = append(thing.Publishers, schemaThing{Type: "Organization", Name: publisher.Label()})
	}
	if isArchival(r) {
		for _, holder := range r.Holders() {
			thing.Archives = append(thing.Archives, schemaThing{Type: "ArchiveOrganization", Name: holder.Label()})
		}
	}
	if parent := p.parentOf(r.Term); !parent.IsZero() {
		thing.PartOf = new(schemaMention(p.view(parent)))
	}
	for _, subject := range r.Subjects() {
		thing.Keywords = append(thing.Keywords, subject.String())
	}
	for _, period := range r.Temporal() {
		thing.Periods = append(thing.Periods, cmp.Or(period.Text, cmp.Or(period.Start, "..")+"/"+cmp.Or(period.End, "..")))
	}
	for _, licence := range r.Licences() {
		thing.Licences = append(thing.Licences, cmp.Or(outside(licence.Link), licence.String()))
	}
	thing.Languages, thing.Published = r.Languages(), r.Issued()
	thing.Places, thing.Conditions = texts(r.Spatial()), texts(r.AccessRights())
	for _, file := range r.Linked(distribution) {
		if address := outside(file.Text(vocab.DCAT.Term("downloadURL"))); address != "" && isDataset(r) {
			thing.Files = append(thing.Files, schemaFile{"DataDownload", address, file.Text(vocab.DCAT.Term("mediaType"))})
		}
	}
}

func texts(values []view.Value) []string {
	var list []string
	for _, v := range values {
		list = append(list, v.String())
	}
	return list
}
