// Package profile holds IESR's properties as one table: each row's XML element,
// search index and display label, and where other sources keep the same fact.
// The IESR and DRAI readers, the IESR and SUTRS writers and package display all
// work from it.
//
// An IESR property is the RDF property of the same name. A value's encoding
// scheme is its datatype, unless the row implies the scheme.
package profile

import (
	"iter"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Entity is what a group of rows describes. The value is its XML element's name.
type Entity string

// The entities. Admin is the administrative metadata of one of the others.
const (
	Collection Entity = "Collection"
	Service    Entity = "Service"
	Agent      Entity = "Agent"
	Admin      Entity = "admeta"
)

// Index is a search index.
type Index string

// The indexes.
const (
	AllFields   Index = "All fields"
	Title       Index = "Title"
	Description Index = "Description"
	Subject     Index = "Subject"
	DeweyClass  Index = "Dewey Class"
	DateRange   Index = "Date Range"
	AvailableBy Index = "Available By"
)

// The labels of the two rows that start every entity, and of the one that starts Admin.
const (
	KeyLabel   = "IESR Identifier"
	TypeLabel  = "IESR Type"
	AboutLabel = "About"
)

// IESR's own properties that more than the table names.
var (
	About           = vocab.IESR.Term("about")
	Address         = vocab.IESR.Term("address")
	Administers     = vocab.IESR.Term("administers")
	Country         = vocab.IESR.Term("country")
	Email           = vocab.IESR.Term("email")
	HasService      = vocab.IESR.Term("hasService")
	ItemFormat      = vocab.IESR.Term("itemFormat")
	ItemType        = vocab.IESR.Term("itemType")
	MadeAvailableBy = vocab.IESR.Term("madeAvailableBy")
	Owns            = vocab.IESR.Term("owns")
	Postcode        = vocab.IESR.Term("postcode")
	Serves          = vocab.IESR.Term("serves")
	UseRights       = vocab.IESR.Term("useRights")

	logo = vocab.IESR.Term("logo")
)

// Row is one property of one entity.
type Row struct {
	Entity   Entity
	Label    string
	Property triples.Term
	// Schemes are those that the row takes. Of the rows that share a property,
	// the one with none takes the rest.
	Schemes []string
	Index   Index
	// NamesScheme puts each value's scheme after the label.
	NamesScheme bool
	// Target is what the row links to, and Inverse the link back.
	Target  Entity
	Inverse triples.Term
	// Also are other sources' properties for the same fact. Of Else, the first
	// that has a value stands in when the others have none.
	Also, Else []triples.Term

	// implied is the scheme of a plain value that is on that scheme's list.
	implied string
	// url says that a value is an IRI if it can be.
	url bool
	// read replaces the usual way to get the properties' values.
	read func(*view.Resource, []triples.Term) []Value
}

type terms = []triples.Term

var (
	otherDescriptions = terms{vocab.DCDescription, vocab.DCTermsDescription, vocab.Schema.Term("description")}
	otherIdentifiers  = terms{vocab.DCTermsIdentifier, vocab.ADMSIdentifier}
	otherLanguages    = terms{vocab.DCTermsLanguage}
	otherLogos        = terms{vocab.FOAF.Term("logo")}
	otherSubjects     = terms{vocab.DCTermsSubject}
	otherTitles       = view.TitleProperties()
	otherTypes        = terms{vocab.DCTermsType}
	pages             = terms{vocab.FOAFPage, vocab.FOAFHomepage, vocab.DCAT.Term("landingPage")}
	seeAlso           = vocab.RSLP.Term("seeAlso")
)

var table = slices.Concat(
	of(Collection, []Row{
		{Label: "Collection Title", Property: vocab.DCTitle, Index: Title, Also: otherTitles, read: titles},
		{Label: "Alternative Title", Property: vocab.DCTermsAlternative, Index: Title, Also: terms{biblio.Subtitle}},
		{Label: "Collection Id", Property: vocab.DCIdentifier, Index: AllFields, Also: slices.Concat(otherIdentifiers, pages), implied: URI, read: collectionIdentifiers},
		{Label: "Coll Description", Property: vocab.DCTermsAbstract, Index: Description, Also: otherDescriptions},
		{Label: "Collection Type", Property: vocab.DCType, Index: AllFields, Also: otherTypes},
		{Label: "Item Type", Property: ItemType, Index: AllFields, implied: DCMIType},
		{Label: "Collection Size", Property: vocab.DCTermsExtent},
		{Label: "Item Format", Property: ItemFormat, Also: terms{vocab.DCFormat, vocab.DCTermsFormat}},
		{Label: "Language", Property: vocab.DCLanguage, Index: AllFields, Also: otherLanguages, implied: RFC3066, read: languages},
		{Label: "Coll Copyright", Property: vocab.DCRights, Also: terms{vocab.DCTermsRights}},
		{Label: "Coll Use Rights", Property: UseRights, Also: terms{vocab.DCTermsLicense}},
		{Label: "Coll Access", Property: vocab.DCTermsAccessRights, Also: terms{vocab.RSLPAccessControl}},
		{Label: "Coll Has Service", Property: HasService, Target: Service, Inverse: Serves},
		{Label: "Collection Logo", Property: logo, Also: otherLogos, url: true},
		{Label: "Subject", Property: vocab.DCSubject, Index: Subject, NamesScheme: true, Also: otherSubjects, read: subjects},
		{Label: "Subject (DDC)", Property: vocab.DCSubject, Schemes: []string{DDC}, Index: DeweyClass, Also: otherSubjects, read: subjects},
		{Label: "Spatial", Property: vocab.DCTermsSpatial, Index: AllFields, NamesScheme: true, Also: terms{vocab.DCCoverage}},
		{Label: "Temporal", Property: vocab.DCTermsTemporal, Index: DateRange},
		{Label: "Contents Date Range", Property: vocab.RSLPContentsDateRange, Index: DateRange, Else: terms{vocab.DCTermsIssued, vocab.DCDate}, read: contentsDates},
		{Label: "Uses Ctrld List", Property: vocab.IESR.Term("usesControlledList"), Index: AllFields},
		{Label: "Education Level", Property: vocab.DCTerms.Term("educationLevel"), Index: AllFields},
		{Label: "Coll Owner", Property: vocab.RSLPOwner, Target: Agent, Inverse: Owns, Else: terms{vocab.RSLPHasLocation, vocab.RSLPAdministrator}},
		{Label: "Available By", Property: MadeAvailableBy, Index: AvailableBy, Else: terms{vocab.DCPublisher, vocab.DCTermsPublisher, vocab.RSLPHasLocation}, implied: madeAvailList, read: names},
		{Label: "Coll Is Part Of", Property: vocab.DCTermsIsPartOf, Target: Collection},
		{Label: "Has Association", Property: vocab.RSLPHasAssociation, Also: terms{vocab.DCRelation, vocab.DCTermsRelation}, url: true},
		{Label: "Is Referenced By", Property: vocab.DCTermsIsReferencedBy, Also: terms{vocab.RSLPHasPublication}, url: true},
	}),
	of(Service, []Row{
		{Label: "Service Title", Property: vocab.DCTitle, Index: Title, Also: otherTitles, read: titles},
		{Label: "Service Id", Property: vocab.DCIdentifier, Index: AllFields, Also: otherIdentifiers, implied: URI, read: identifiers},
		{Label: "Athens Resource", Property: vocab.DCIdentifier, Schemes: []string{"AthensResource"}, Index: AllFields, read: identifiers},
		{Label: "Svc Description", Property: vocab.DCTermsAbstract, Index: Description, Also: otherDescriptions},
		{Label: "Service Location", Property: vocab.RSLPLocator, Index: AllFields, Also: pages, url: true},
		{Label: "Service Interface", Property: vocab.IESR.Term("interface"), url: true},
		{Label: "Access Method", Property: vocab.DCType, Schemes: []string{AccMthdList}, Index: AllFields, Also: otherTypes, implied: AccMthdList},
		{Label: "Service Function", Property: vocab.DCType, Index: AllFields, Also: otherTypes, implied: AccMthdList},
		{Label: "Service Language", Property: vocab.DCLanguage, Index: AllFields, Also: otherLanguages, implied: RFC3066, read: languages},
		{Label: "Access Control", Property: vocab.DCTermsAccessRights, Index: AllFields, implied: AuthList},
		{Label: "Domain Available", Property: vocab.DCTermsAccessRights, Schemes: []string{"DNSDomain", "IPRange"}, Index: AllFields},
		{Label: "Svc Use Rights", Property: UseRights, Also: terms{vocab.DCRights, vocab.DCTermsRights, vocab.DCTermsLicense}},
		{Label: "Mediator", Property: vocab.IESR.Term("mediator"), Index: AllFields, url: true},
		{Label: "Standard Level", Property: vocab.IESR.Term("supportsStandard"), Index: AllFields},
		{Label: "Service Help", Property: seeAlso, url: true},
		{Label: "SLA", Property: seeAlso, Schemes: []string{"SvcSLA"}},
		{Label: "Shibboleth Info", Property: seeAlso, Schemes: []string{"SvcShib"}},
		{Label: "Service Logo", Property: logo, Also: otherLogos, url: true},
		{Label: "Link Text", Property: vocab.DCTermsAlternative},
		{Label: "Svc Administrator", Property: vocab.RSLPAdministrator, Target: Agent, Inverse: Administers, Else: terms{vocab.RSLPOwner}},
		{Label: "Serves", Property: Serves, Target: Collection, Inverse: HasService},
		{Label: "Library Management System Information", Property: vocab.IESR.Term("libraryManagementSystem")},
	}),
	of(Agent, []Row{
		{Label: "Agent Identifier", Property: vocab.DCIdentifier, Index: AllFields, Also: otherIdentifiers, implied: URI, read: identifiers},
		{Label: "Athens Institution Identifier", Property: vocab.DCIdentifier, Schemes: []string{AthensInst}, Index: AllFields, read: identifiers},
		{Label: "Shibboleth Identity Provider(IdP) Scope", Property: vocab.DCIdentifier, Schemes: []string{"ShibbolethIdPScope"}, Index: AllFields, read: identifiers},
		{Label: "Agt Organisation", Property: vocab.DCTitle, Index: AllFields, Also: otherTitles, read: titles},
		{Label: "Agent Description", Property: vocab.DCDescription, Also: terms{vocab.DCTermsAbstract, vocab.DCTermsDescription, vocab.RSLPAgentHistory}},
		{Label: "Agent Contact", Property: Email, Also: terms{vocab.FOAFMbox}, read: contacts},
		{Label: "Agent Address", Property: Address, Also: terms{vocab.Schema.Term("address")}},
		{Label: "Agent Postcode", Property: Postcode, Index: AllFields},
		{Label: "Agent Country", Property: Country, Index: AllFields, implied: ISO3166},
		{Label: "Agent Telephone", Property: vocab.IESR.Term("phone"), Also: terms{vocab.FOAFPhone}, read: contacts},
		{Label: "Agent URL", Property: vocab.DCRelation, Also: pages, url: true},
		{Label: "Agent Logo", Property: logo, Also: otherLogos, url: true},
		{Label: "Owns", Property: Owns, Target: Collection, Inverse: vocab.RSLPOwner},
		{Label: "Administers", Property: Administers, Target: Service, Inverse: vocab.RSLPAdministrator},
	}),
	of(Admin, []Row{
		{Label: "Contributor", Property: vocab.DCCreator},
		{Label: "Publisher", Property: vocab.DCPublisher},
		{Label: "Metadata Date", Property: vocab.DCTermsModified, implied: W3CDTF},
		{Label: "Metadata Status", Property: vocab.IESR.Term("status")},
		{Label: "Md Provenance", Property: vocab.DCSource},
		{Label: "Metadata Rights", Property: vocab.DCRights},
	}),
)

func of(entity Entity, rows []Row) []Row {
	for i := range rows {
		rows[i].Entity = entity
	}
	return rows
}

// Rows yields an entity's rows in display order.
func Rows(entity Entity) iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for i := range table {
			if table[i].Entity == entity && !yield(&table[i]) {
				return
			}
		}
	}
}

// Find returns the row that takes a property's values in a scheme, or nil.
func Find(entity Entity, property triples.Term, scheme string) (found *Row) {
	for row := range Rows(entity) {
		switch {
		case row.Property != property:
		case slices.Contains(row.Schemes, scheme):
			return row
		case row.Schemes == nil:
			found = row
		}
	}
	return found
}

// Named returns the first of an entity's rows whose XML element has a local name, or nil.
func Named(entity Entity, name string) *Row {
	for row := range Rows(entity) {
		if iri := row.Property.Value(); iri[strings.LastIndexAny(iri, "/#")+1:] == name {
			return row
		}
	}
	return nil
}

// EntityOf returns the entity that describes a kind of resource, or "".
func EntityOf(kind view.Kind) Entity {
	switch {
	case kind == view.Collection:
		return Collection
	case kind == view.Service:
		return Service
	case kind.IsAgent():
		return Agent
	default:
		return ""
	}
}

// Describes reports whether IESR has an entity for a kind of resource.
func Describes(kind view.Kind) bool { return EntityOf(kind) != "" }
