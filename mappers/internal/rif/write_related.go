package rif

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// locations writes where the object is found: addresses as RIF-CS gave them,
// then those of the common core that these do not repeat.
func (o *object) locations() {
	o.out.Append(locationShape.elements(o.Resource)...)
	written := map[string]bool{}
	for _, location := range o.Linked(locationShape.property()) {
		for _, address := range location.Linked(vocab.Lode.Term("address")) {
			for _, electronic := range address.Linked(electronicShape.property()) {
				written[electronic.Text(vocab.Lode.Term("value"))] = true
			}
		}
	}
	location := xmlout.New("location")
	electronic := func(typ, value string, attrs ...string) {
		if !written[value] {
			written[value] = true
			location.Append(xmlout.New("address").Append(xmlout.New("electronic", "type", typ).Set(attrs...).Leaf("value", value)))
		}
	}
	pages := o.Pages()
	if len(pages) == 0 && !o.native && o.Kind() == view.Collection && record.IsMinted(o.Term.Value()) {
		electronic("url", o.Term.Value(), "target", "landingPage")
	}
	for _, page := range pages {
		electronic("url", page)
	}
	for _, file := range o.Linked(vocab.DCAT.Term("distribution")) {
		if url := file.Text(vocab.DCAT.Term("downloadURL")); strings.Contains(url, "://") {
			electronic("url", url, "target", "directDownload")
		}
	}
	for _, mailbox := range o.Texts(vocab.FOAFMbox, vocab.IESR.Term("email")) {
		electronic("email", strings.TrimPrefix(mailbox, "mailto:"))
	}
	location.Append(physical(o.Resource, ""))
	for _, place := range o.Linked(vocab.RSLPHasLocation) {
		location.Append(physical(place, place.Title().Value()))
	}
	o.out.Append(location)
}

var addressParts = []struct {
	typ        string
	properties []triples.Term
}{
	{"text", []triples.Term{record.Address, vocab.IESR.Term("address"), vocab.RSLP.Term("address"), vocab.IESR.Term("postcode"), vocab.IESR.Term("country")}},
	{"telephoneNumber", []triples.Term{vocab.FOAFPhone, vocab.IESR.Term("phone")}},
}

func physical(r *view.Resource, name string) *xmlout.Element {
	e := xmlout.New("physical").Leaf("addressPart", name, "type", "text")
	for _, part := range addressParts {
		for _, v := range r.Values(part.properties...) {
			e.Leaf("addressPart", strings.TrimPrefix(v.String(), "tel:"), "type", part.typ)
		}
	}
	return xmlout.New("address").Append(e)
}

// informationTypes gives the type of related information that names none.
var informationTypes = []struct {
	property triples.Term
	typ      string
}{
	{vocab.DCRelation, ""},
	{vocab.DCTermsRelation, ""},
	{vocab.DCTermsIsReferencedBy, "publication"},
	{vocab.DCTermsReferences, "publication"},
	{vocab.RSLPHasPublication, "publication"},
	{vocab.RSLPHasAssociation, "collection"},
}

var relatedInfoTypes = []string{
	"publication", "website", "collection", "party", "activity", "service", "metadata",
	"dataQualityInformation", "reuseInformation", "provenance",
}

func (o *object) relatedInfo() {
	met := map[triples.Term]bool{}
	for _, row := range informationTypes {
		for _, node := range o.Linked(row.property) {
			v := node.Value()
			if v.Link == node.Term.Value() && (isFragment(node.Term) || node.Term.IsBlank()) {
				v.Link = ""
			}
			unknown := v.Link == node.Term.Value() && record.IsMinted(v.Link)
			if !met[node.Term] && !unknown && !isObject(node) && node.Text(record.ListedInRegistry) != "false" {
				o.information(node, v, cmp.Or(o.word(relatedInfoTypes, v.Type), row.typ))
			}
			met[node.Term] = true
		}
	}
}

func (o *object) information(node *view.Resource, v view.Value, typ string) {
	if v.Link == "" && !o.native && identifierForm(v.Text) != "local" {
		v.Text, v.Link = "", v.Text
	}
	e := xmlout.New("relatedInfo", "type", typ).Leaf("identifier", v.Link, "type", o.identifierType(v.Link, v.Scheme))
	for _, child := range relatedInfoShape.children {
		e.Children = append(e.Children, child.elements(node)...)
	}
	o.out.Append(e.Leaf("title", v.Text).Leaf("notes", v.Note))
}

// namedParties writes the parties that have a name and no key.
func (o *object) namedParties() {
	if o.native {
		return // they were taken from elements that are written again
	}
	for _, row := range relations {
		if !row.named {
			continue
		}
		for _, party := range o.Linked(row.property) {
			if name := party.Title().Value(); !isBlank(name) && o.relatedKey(party) == "" {
				o.out.Add("relatedInfo", "type", "party").Leaf("title", name).Add("relation", "type", row.typ)
			}
		}
	}
}

func (o *object) citations() {
	for _, v := range o.Values(vocab.DCTermsBibliographicCitation) {
		o.out.Append(xmlout.New("citationInfo").Leaf("fullCitation", v.String(), "style", v.Type))
	}
	for _, metadata := range citationShape.elements(o.Resource) {
		o.out.Append(xmlout.New("citationInfo").Append(metadata))
	}
	if !o.native && !o.has("citationInfo") {
		o.out.Append(xmlout.New("citationInfo").Append(o.citationMetadata()))
	}
}

// citationMetadata returns nil unless the record has all that a citation needs.
func (o *object) citationMetadata() *xmlout.Element {
	identifiers, creators, publishers := o.Identifiers(), titles(o.Creators()), titles(o.Publishers())
	if len(identifiers) == 0 || len(creators) == 0 || len(publishers) == 0 || o.Title().IsZero() || !isDate(o.Issued()) {
		return nil
	}
	id := identifiers[max(0, slices.IndexFunc(identifiers, func(v view.Value) bool { return identifierForm(v.Text) == "doi" }))]
	e := xmlout.New("citationMetadata").Leaf("identifier", id.Text, "type", o.identifierType(id.Text, id.Type))
	for i, name := range creators {
		e.Append(xmlout.New("contributor", "seq", strconv.Itoa(i+1)).Leaf("namePart", name))
	}
	return e.Leaf("title", o.Title().Value()).Leaf("publisher", publishers[0]).Leaf("date", o.Issued(), "type", "publicationDate")
}
