package redbox

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// relatedLists are the lists of related material, with the portal's names for them.
var relatedLists = []struct{ key, portalKey, typ string }{
	{"dc:relation.swrc:Publication", "related_publications", "publication"},
	{"dc:relation.bibo:Website", "related_websites", "website"},
	{"dc:relation.vivo:Dataset", "related_data", "dataset"},
	{"dc:relation.vivo:Service", "related_services", "service"},
	{"dc:relation.redbox:TechnicalMetadata", "related_metadata", "metadata"},
}

func (r *reader) relatedMaterial() {
	for _, list := range relatedLists {
		for _, row := range r.form.rows(list.key, list.portalKey) {
			r.related(row, list.typ)
		}
	}
}

func (r *reader) related(row form, typ string) {
	v := view.Value{Text: row.line("dc:title", "related_title"), Link: row.text(id, "related_url"), Type: typ}
	// A blank row still has the form's defaults for these.
	relation, relationLabel := row.text("vivo:Relationship."+plainLiteral), row.text("vivo:Relationship."+label)
	inReDBox, publish := row.ticked("redbox:origin"), row.ticked("redbox:publish")
	if v.String() == "" {
		return
	}
	if v.Link != "" && (typ == "publication" || typ == "website") {
		v.Scheme = "url"
	}
	property := vocab.DCRelation
	if typ == "metadata" {
		property = vocab.Lode.Term("technicalMetadata") // no export has it
	}
	node := r.Qualified(property, v)
	node.Private().Text(vocab.SKOSNote, row.prose(note, "related_notes"))
	node.Text(vocab.Lode.Term("relationship"), relation)
	node.Text(typeLabel, relationLabel)
	node.Text(vocab.DCFormat, row.text("dc:type"))
	node.Link(vocab.DCTerms.Term("conformsTo"), row.text("dc:conformsTo"))
	if inReDBox {
		node.Private().Typed(vocab.Lode.Term("heldInReDBox"), "true", vocab.XSDBoolean)
	}
	segment := record.Services
	if typ == "dataset" {
		segment = record.Collections
		node.Typed(record.ListedInRegistry, "false", vocab.XSDBoolean)
	}
	if v.Link != "" && (typ == "dataset" && publish || typ == "service" && relation != "") {
		target := r.keyed(r.Node, segment, v.Link, "")
		r.Relation(cmp.Or(relation, "hasAssociationWith"), target.IRI)
	}
}

// citationParts are the parts of a citation that only it has.
var citationParts = []copied{
	{"dc:title", vocab.DCTitle},
	{"dc:hasVersion." + plainLiteral, vocab.Schema.Term("version")},
	{"vivo:Publisher.vivo:Location", vocab.Lode.Term("placePublished")},
	{"bibo:Website." + id, vocab.FOAFPage},
	{"skos:scopeNote", vocab.SKOS.Term("scopeNote")},
	{id + "." + plainLiteral, vocab.DCIdentifier},
	{id + ".dc:type." + plainLiteral, vocab.Lode.Term("identifierType")},
	{id + ".dc:type." + label, typeLabel},
}

func (r *reader) citation() {
	f := r.form
	r.cite(r.Node, f.prose("citation_generated"))
	r.Text(vocab.DCPublisher, f.line("citation_publisher"))
	r.Date(vocab.DCTermsIssued, r.date(f, "citation_publication_date"))

	citation := f.at("dc:biblioGraphicCitation")
	sent := r.PrivateIf(!citation.ticked("redbox:sendCitation"))
	r.cite(sent, citation.prose(label))
	parts := citation.at("dc:hasPart")
	sent.Text(vocab.DCPublisher, parts.line("dc:publisher."+plainLiteral))
	parts.skip(id + "." + note) // a switch of the form
	node := link{sent, vocab.Lode.Term("citation"), sent.Fragment("citation")}
	node.copy(parts, citationParts)
	node.text(vocab.DCTitle, f.line("citation_title"))
	for i, row := range parts.numbered("locrel:ctb") {
		if name := input.OneLine(row.line("foaf:title") + " " + personName(row)); name != "" {
			node.part(vocab.DCContributor, "contributor"+strconv.Itoa(i+1), i+1).Text(vocab.RDFValue, name)
		}
	}
	for i, row := range parts.numbered("dc:date") {
		typ, labelOfType := row.text("dc:type."+plainLiteral), row.text("dc:type."+label)
		if date := r.date(row, plainLiteral); date != "" {
			part := node.part(vocab.DCDate, "date"+strconv.Itoa(i+1), i+1)
			part.Date(vocab.RDFValue, date)
			part.Text(vocab.DCType, typ)
			part.Text(typeLabel, labelOfType)
			if typ == "publicationDate" {
				sent.Date(vocab.DCTermsIssued, date)
			}
		}
	}
}

func (r *reader) cite(node record.Node, text string) {
	node.Value(vocab.DCTermsBibliographicCitation, view.Value{Text: strings.ReplaceAll(text, "{ID_WILL_BE_HERE}", r.citable), Type: "Datacite"})
}
