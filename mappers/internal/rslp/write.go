package rslp

import (
	"encoding/hex"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// copied are the properties whose values are written as they are found.
var copied = []struct {
	name string
	from []triples.Term
}{
	{"dc:date", []triples.Term{vocab.DCDate}},
	{"rslpcd:contentsDateRange", []triples.Term{vocab.RSLPContentsDateRange}},
	{"rslpcd:accumulationDateRange", []triples.Term{vocab.RSLPAccumulationDateRange}},
	{"dcterms:temporal", []triples.Term{vocab.DCTermsTemporal}},
	{"dc:format", []triples.Term{vocab.DCTermsExtent, vocab.DCFormat}},
	{"rslpcd:agentName", []triples.Term{vocab.RSLPAgentName}},
	{"rslpcd:agentHistory", []triples.Term{vocab.RSLPAgentHistory}},
	{"rslpcd:custodialHistory", []triples.Term{vocab.RSLPCustodialHistory, vocab.DCTermsProvenance}},
	{"rslpcd:accrualStatus", []triples.Term{vocab.RSLPAccrualStatus}},
	{"rslpcd:legalStatus", []triples.Term{vocab.RSLPLegalStatus}},
	{"rslpcd:hasAssociation", []triples.Term{vocab.RSLPHasAssociation, vocab.DCRelation, vocab.DCTermsRelation}},
	{"rslpcd:hasPublication", []triples.Term{vocab.RSLPHasPublication, vocab.DCTermsIsReferencedBy}},
	{"rslpcd:note", []triples.Term{vocab.RSLPNote}},
}

// document is the rdf:RDF of one record. A resource that an earlier record of
// the same output described is only referred to.
type document struct {
	writing *format.Writing
	root    *xmlout.Element
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	d := document{writing: w, root: xmlout.New("rdf:RDF",
		"xmlns:rdf", string(vocab.RDF), "xmlns:dc", string(vocab.DC), "xmlns:dcterms", string(vocab.DCTerms),
		"xmlns:dcmitype", string(vocab.DCMIType), "xmlns:rslpcd", string(vocab.RSLP), "xmlns:vcard", string(vocab.VCard))}
	d.collection(r)
	for _, aid := range r.Linked(vocab.RSLPHasDescription) {
		if aid.Kind() == view.Collection {
			d.collection(aid)
		}
	}
	return d.root, nil
}

// identify returns the attribute that names a resource. A label is hex-coded,
// since rdf:nodeID allows fewer characters than a blank node may have.
func identify(iriAttr string, t triples.Term) []string {
	if t.IsBlank() {
		return []string{"rdf:nodeID", "b" + hex.EncodeToString([]byte(t.Value()))}
	}
	return []string{iriAttr, t.Value()}
}

// describe starts a resource's description, or returns nil if it has one.
func (d document) describe(class string, r *view.Resource) *xmlout.Element {
	if !d.writing.Once(r.Term) {
		return nil
	}
	return d.root.Add(class, identify("rdf:about", r.Term)...)
}

func (d document) collection(r *view.Resource) {
	e := d.describe("dcmitype:Collection", r)
	if e == nil {
		return
	}
	for _, id := range r.Identifiers() {
		e.Leaf("dc:identifier", id.Text)
	}
	literals(e, "dc:title", r.Titles())
	literals(e, "dcterms:alternative", r.Literals(vocab.DCTermsAlternative))
	values(e, "dc:type", r.Types())
	values(e, "dc:description", r.Descriptions())
	for _, row := range copied {
		values(e, row.name, r.Values(row.from...))
	}
	values(e, "rslpcd:accessControl", slices.Concat(r.AccessRights(), r.Rights(), r.Licences()))
	values(e, "dcterms:spatial", r.Spatial())
	for _, s := range r.Subjects() {
		e.Leaf("dc:subject", s.String(), "xml:lang", s.Lang)
	}
	for _, language := range r.Languages() {
		e.Leaf("dc:language", language)
	}
	for _, page := range r.Pages() {
		values(e, "rslpcd:locator", []view.Value{{Link: page}})
	}
	d.relations(e, r)
}

func (d document) relations(e *xmlout.Element, r *view.Resource) {
	d.agents(e, "dc:creator", r.Creators())
	d.agents(e, "rslpcd:owner", r.Linked(vocab.RSLPOwner))
	d.agents(e, "rslpcd:administrator", r.Linked(vocab.RSLPAdministrator))
	for _, location := range r.Linked(vocab.RSLPHasLocation) {
		refer(e, "rslpcd:hasLocation", location)
		d.location(location)
	}
	refer(e, "rslpcd:hasDescription", r.Linked(vocab.RSLPHasDescription)...)
	refer(e, "rslpcd:isDescriptionOf", r.Linked(vocab.RSLPIsDescriptionOf)...)
	refer(e, "dcterms:isPartOf", r.Parents()...)
	refer(e, "dcterms:hasPart", r.Parts()...)
}

// agents writes each with the histories that any record gives it. One that is
// only a name becomes a blank node.
func (d document) agents(e *xmlout.Element, property string, agents []*view.Resource) {
	for _, agent := range agents {
		if agent.Term.IsLiteral() {
			literals(e.Add(property).Add("rdf:Description"), "vcard:fn", agent.Titles())
			continue
		}
		refer(e, property, agent)
		name := "vcard:fn"
		if agent.Kind() == view.Organization {
			name = "vcard:org"
		}
		description := xmlout.New("rdf:Description", identify("rdf:about", agent.Term)...)
		literals(description, name, agent.Titles())
		values(description, "dc:identifier", agent.Identifiers())
		values(description, "rslpcd:agentHistory", agent.Values(vocab.RSLPAgentHistory))
		if d.writing.Once(agent.Term) {
			d.root.Append(description)
		}
	}
}

func (d document) location(r *view.Resource) {
	if r.Term.IsLiteral() {
		return
	}
	if e := d.describe("dcterms:Location", r); e != nil {
		literals(e, "dc:title", r.Titles())
		values(e, "rslpcd:address", r.Values(vocab.Schema.Term("address"), vocab.RSLP.Term("address")))
		d.agents(e, "rslpcd:administrator", r.Linked(vocab.RSLPAdministrator))
	}
}

func refer(e *xmlout.Element, property string, resources ...*view.Resource) {
	for _, r := range resources {
		if r.Term.IsIRI() || r.Term.IsBlank() {
			e.Add(property, identify("rdf:resource", r.Term)...)
		} else {
			literals(e, property, r.Titles())
		}
	}
}

func literals(e *xmlout.Element, property string, terms []triples.Term) {
	for _, t := range terms {
		e.Leaf(property, t.Value(), "xml:lang", t.Lang())
	}
}

// values writes a value's text and its link as a statement each.
func values(e *xmlout.Element, property string, all []view.Value) {
	for _, v := range all {
		e.Leaf(property, v.Text, "xml:lang", v.Lang)
		if v.Link != "" && syntax.ValidIRI(v.Link) == nil {
			e.Add(property, "rdf:resource", v.Link)
		} else {
			e.Leaf(property, v.Link)
		}
	}
}
