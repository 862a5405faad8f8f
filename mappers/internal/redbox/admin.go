package redbox

import (
	"strconv"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// copied is a field whose text is the value of a property.
type copied struct {
	key      string
	property triples.Term
}

var (
	custodian = vocab.LocRel.Term("dtm")
	dataOwner = vocab.LocRel.Term("own")

	administrative = []copied{
		{"redbox:retentionPeriod", vocab.Lode.Term("retentionPeriod")},
		{"redbox:disposalDate", vocab.Lode.Term("disposalDate")},
		{"dc:SizeOrDuration", vocab.Lode.Term("dataSize")},
		{"dc:Policy", vocab.Lode.Term("policy")},
		{"redbox:ManagementPlan.redbox:hasPlan", vocab.Lode.Term("hasManagementPlan")},
		{"redbox:ManagementPlan.skos:note", vocab.Lode.Term("managementPlanNote")},
		{"locrel:dtm.foaf:Agent.foaf:name", custodian},
		{"locrel:dpt.foaf:Person.foaf:name", vocab.LocRel.Term("dpt")},
		{"redbox:embargo.redbox:isEmbargoed", vocab.Lode.Term("embargoed")},
		{"redbox:embargo.dc:date", vocab.Lode.Term("embargoDate")},
		{"redbox:embargo.skos:note", vocab.Lode.Term("embargoNote")},
		{"embargoByDate", vocab.Lode.Term("embargoed")},
		{"embargoUntil", vocab.Lode.Term("embargoDate")},
		{"embargoNote", vocab.Lode.Term("embargoNote")},
		{"reviewerNote", vocab.Lode.Term("reviewerNote")},
		{"dataowner_name", dataOwner},
		{"dataowner_email", vocab.Lode.Term("contactEmail")},
		{"dataLicensingAccess_manager", custodian},
		{"dataRecord.oid", vocab.Lode.Term("dataRecordId")},
		{"dataRecord.title", vocab.Lode.Term("dataRecordTitle")},
		{"ckanLocation", vocab.Lode.Term("storageLocation")},
	}
	staffNote = []copied{
		{"dc:description", vocab.RDFValue},
		{"", vocab.RDFValue},
		{"dc:created", vocab.DCTermsCreated},
		{"foaf:name", vocab.DCCreator},
	}
	submission = []copied{
		{"redbox:submitted", vocab.Lode.Term("submitted")},
		{"dc:date", vocab.DCDate},
		{"dc:title", vocab.DCTitle},
		{"dc:description", vocab.DCDescription},
		{"skos:note", vocab.SKOSNote},
		{"locrel:prc.foaf:Person.foaf:name", record.PrimaryContact},
		{"locrel:prc.foaf:Person.foaf:phone", vocab.FOAFPhone},
		{"locrel:prc.foaf:Person.foaf:mbox", vocab.FOAFMbox},
	}
)

// administration reads the fields that are for staff alone.
func (r *reader) administration() {
	f, private := r.form, r.Private()
	for _, field := range administrative {
		private.Text(field.property, f.text(field.key))
	}
	for _, row := range f.rows("locrel:own.foaf:Agent") {
		private.Text(dataOwner, row.text("foaf:name"))
	}
	for i, row := range f.rows(note) {
		link{private, vocab.SKOSNote, private.Fragment("note" + strconv.Itoa(i))}.copy(row, staffNote)
	}
	link{private, vocab.Lode.Term("submission"), private.Fragment("submission")}.copy(f.at("redbox:submissionProcess"), submission)
}

// link is a node that its owner links to only once something is said of it.
type link struct {
	owner    record.Node
	property triples.Term
	node     record.Node
}

func (l link) text(p triples.Term, text string) {
	if text != "" {
		l.owner.Add(l.property, l.node.IRI)
		l.node.Text(p, text)
	}
}

func (l link) copy(f form, fields []copied) {
	for _, field := range fields {
		l.text(field.property, f.text(field.key))
	}
}

// part adds a node below the node, with its position.
func (l link) part(p triples.Term, name string, position int) record.Node {
	part := l.node.Fragment(name)
	l.owner.Add(l.property, l.node.IRI)
	l.node.Add(p, part.IRI)
	part.Integer(vocab.SchemaPosition, int64(position))
	return part
}
