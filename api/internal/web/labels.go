package web

import (
	"maps"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// topic is a heading under which a record's fields stand.
type topic uint8

const (
	overviewTopic topic = iota
	contextTopic
	subjectTopic
	accessTopic
	relatedTopic
	otherTopic
	recordTopic
	hiddenTopic // what the page shows in another way, or what only keeps order
)

var topicTitles = [...]string{"Overview", "Background", "Subjects and coverage", "Access and use", "Related material", "Further details", "About this description"}

// style is a way to show a field's values.
type style uint8

const (
	plain     style = iota
	dates           // ranges in words
	languages       // codes as names
	keywords        // links to searches
	classes         // links to searches by Dewey class
	places          // coordinates in degrees
	contacts        // bare e-mail addresses as links
)

// wording says how a page shows rows of the full display, and other properties.
type wording struct {
	label string
	// archival is ISAD(G)'s wording, if that differs.
	archival string
	// rows are labels of the full display.
	rows       []string
	properties []triples.Term
	style      style
	// echo marks a field that tends to repeat others: values shown already are left out.
	echo bool

	topic topic
	rank  int
}

type (
	rows  = []string
	terms = []triples.Term
)

var (
	levelProperty  = vocab.RiCO.Term("type")
	postalAddress  = vocab.Schema.Term("address")
	relatedObject  = vocab.Lode.Term("relatedObject")
	attributedTo   = vocab.PROV.Term("agent")
	participant    = vocab.Schema.Term("participant")
	fundedBy       = vocab.FOAF.Term("fundedBy")
	memberOf       = vocab.Schema.Term("memberOf")
	investigator   = vocab.Lode.Term("principalInvestigator")
	distribution   = vocab.DCAT.Term("distribution")
	hasService     = vocab.IESR.Term("hasService")
	serves         = vocab.IESR.Term("serves")
	owns           = vocab.IESR.Term("owns")
	referenceKey   = vocab.Lode.Term("referenceKey")
	importedWith   = vocab.Lode.Term("importedWith")
	repositoryType = vocab.DCTerms.Term("Location")
)

// wordings is in the order of the page.
var wordings = slices.Concat(
	under(overviewTopic, []wording{
		{label: "Abstract", properties: terms{vocab.DCTermsAbstract}},
		{label: "Description", archival: "Scope and content", rows: rows{"Coll Description", "Svc Description", "Agent Description"},
			properties: terms{vocab.DCDescription, vocab.DCTermsDescription, vocab.RDFSComment, vocab.SKOS.Term("definition"), vocab.Schema.Term("description")}},
		{label: "Also known as", archival: "Other titles", rows: rows{"Collection Title", "Alternative Title", "Service Title", "Link Text", "Agt Organisation"},
			properties: append(view.TitleProperties(), vocab.DCTermsAlternative, vocab.SKOS.Term("altLabel"), vocab.FOAF.Term("nick"))},
		{label: "Creator", archival: "Name of creator", properties: terms{vocab.DCCreator, vocab.DCTermsCreator}},
		{label: "Creator", archival: "Name of creator", properties: terms{vocab.RSLPAgentName}, echo: true},
		{label: "Principal investigator", properties: terms{investigator, vocab.LocRel.Term("rth")}},
		{label: "Contributor", properties: terms{vocab.DCContributor, vocab.DCTermsContributor}},
		{label: "Date", archival: "Dates", properties: terms{vocab.DCDate}, style: dates},
		{label: "Date", archival: "Dates", rows: rows{"Contents Date Range"}, properties: terms{vocab.RSLPContentsDateRange}, style: dates},
		{label: "Bulk dates", properties: terms{vocab.RiCO.Term("hasOrHadMostMembersWithCreationDate")}, style: dates},
		{label: "Published", properties: terms{vocab.DCTermsIssued}, style: dates},
		{label: "Started", properties: terms{vocab.SchemaStartDate}, style: dates},
		{label: "Ended", properties: terms{vocab.SchemaEndDate}, style: dates},
		{label: "Identifier", archival: "Reference code", rows: rows{"Collection Id", "Service Id", "Agent Identifier"},
			properties: terms{vocab.DCIdentifier, vocab.DCTermsIdentifier, vocab.ADMSIdentifier, vocab.SKOSNotation}},
		{label: "Level of description", properties: terms{levelProperty}},
		{label: "Type", rows: rows{"Collection Type", "Item Type", "Service Function"}, properties: terms{vocab.RDFType, vocab.DCType, vocab.DCTermsType}},
		{label: "Edition", properties: terms{vocab.BIBO.Term("edition")}},
		{label: "Extent", archival: "Extent and medium", rows: rows{"Collection Size"}, properties: terms{vocab.DCTermsExtent}},
		{label: "Format", archival: "Extent and medium", rows: rows{"Item Format"}, properties: terms{vocab.DCFormat, vocab.DCTermsFormat}},
		{label: "Language", archival: "Language and scripts", rows: rows{"Language", "Service Language"}, properties: terms{vocab.DCLanguage, vocab.DCTermsLanguage}, style: languages},
		{label: "Held by", archival: "Repository", rows: rows{"Coll Owner"}, properties: terms{vocab.RSLPOwner, vocab.RSLPHasLocation}},
		{label: "Managed by", rows: rows{"Svc Administrator"}, properties: terms{vocab.RSLPAdministrator}},
		{label: "Publisher", properties: terms{vocab.DCPublisher, vocab.DCTermsPublisher}},
		{label: "Made available by", rows: rows{"Available By"}, echo: true},
		{label: "Title", properties: terms{vocab.FOAFTitle}},
		{label: "Given name", properties: terms{vocab.FOAFGivenName}},
		{label: "Middle name", properties: terms{vocab.Schema.Term("additionalName")}},
		{label: "Family name", properties: terms{vocab.FOAFFamilyName}},
		{label: "Position", properties: terms{vocab.Schema.Term("jobTitle")}},
		{label: "Member of", properties: terms{memberOf, vocab.Schema.Term("affiliation")}},
		{label: "E-mail", rows: rows{"Agent Contact"}, properties: terms{vocab.FOAFMbox, vocab.Lode.Term("contactEmail")}, style: contacts},
		{label: "Telephone", rows: rows{"Agent Telephone"}, properties: terms{vocab.FOAFPhone}},
		{label: "Address", rows: rows{"Agent Address", "Agent Postcode", "Agent Country"}, properties: terms{postalAddress}},
		{label: "Web address", rows: rows{"Agent URL", "Service Location"}, properties: terms{vocab.FOAFPage, vocab.FOAFHomepage, vocab.RSLPLocator}},
	}),
	under(contextTopic, []wording{
		{label: "History", archival: "Administrative or biographical history", properties: terms{vocab.RSLPAgentHistory}},
		{label: "Custodial history", archival: "Archival history and acquisition", properties: terms{vocab.RSLPCustodialHistory}},
		{label: "Arrangement", archival: "System of arrangement", properties: terms{vocab.RiCO.Term("recordResourceStructure")}},
		{label: "Table of contents", properties: terms{vocab.DCTerms.Term("tableOfContents")}},
		{label: "Accruals", properties: terms{vocab.RSLPAccrualStatus}},
		{label: "Dates of accumulation", properties: terms{vocab.RSLPAccumulationDateRange}, style: dates},
		{label: "Data collected", properties: terms{vocab.Lode.Term("collectionPeriod")}, style: dates},
		{label: "Created", properties: terms{vocab.DCTermsCreated}, style: dates},
		{label: "Funded by", properties: terms{fundedBy, vocab.Schema.Term("funder"), vocab.LocRel.Term("fnd")}},
		{label: "Producer", properties: terms{vocab.LocRel.Term("pro")}},
		{label: "Distributor", properties: terms{vocab.LocRel.Term("dst")}},
		{label: "Place of publication", properties: terms{vocab.LocRel.Term("pup")}},
		{label: "Owner", properties: terms{vocab.LocRel.Term("own")}},
		{label: "Data manager", properties: terms{vocab.LocRel.Term("dtm")}},
		{label: "Contact", properties: terms{vocab.LocRel.Term("prc")}},
		{label: "Supervisor", properties: terms{vocab.SWRC.Term("supervisor")}},
		{label: "Members", properties: terms{vocab.FOAFMember, vocab.SKOS.Term("member")}},
		{label: "Others involved", properties: terms{participant, vocab.LocRel.Term("rtm"), vocab.PROV.Term("qualifiedAttribution")}, echo: true},
		{label: "Notes", properties: terms{vocab.RSLPNote, vocab.SKOSNote}},
	}),
	under(subjectTopic, []wording{
		{label: "Subjects", rows: rows{"Subject"}, properties: terms{vocab.DCTermsSubject, vocab.DCSubject}, style: keywords},
		{label: "Dewey class", rows: rows{"Subject (DDC)"}, style: classes},
		{label: "Genre or form", properties: terms{vocab.Schema.Term("genre")}},
		{label: "Places", rows: rows{"Spatial"}, properties: terms{vocab.DCTermsSpatial, vocab.DCCoverage}, style: places},
		{label: "Period covered", rows: rows{"Temporal"}, properties: terms{vocab.DCTermsTemporal}, style: dates},
		{label: "Vocabularies used", rows: rows{"Uses Ctrld List"}},
		{label: "Education level", rows: rows{"Education Level"}},
		{label: "Broader", properties: terms{vocab.SKOS.Term("broader")}},
		{label: "Narrower", properties: terms{vocab.SKOS.Term("narrower")}},
	}),
	under(accessTopic, []wording{
		{label: "Online", archival: "Digital objects", properties: terms{vocab.Schema.Term("associatedMedia")}},
		{label: "Files", properties: terms{distribution}},
		{label: "Services", rows: rows{"Coll Has Service"}, properties: terms{hasService}},
		{label: "Access method", rows: rows{"Access Method"}},
		{label: "Access", archival: "Conditions governing access and reproduction", rows: rows{"Coll Access", "Access Control"},
			properties: terms{vocab.DCTermsAccessRights, vocab.RSLPAccessControl}},
		{label: "Access policy", properties: terms{vocab.Lode.Term("accessPolicy")}},
		{label: "Available from", properties: terms{vocab.DCTermsAvailable}, style: dates},
		{label: "Licence and use", rows: rows{"Coll Use Rights", "Svc Use Rights"}, properties: terms{vocab.DCTermsLicense}},
		{label: "Rights", rows: rows{"Coll Copyright"}, properties: terms{vocab.DCRights, vocab.DCTermsRights}},
		{label: "Legal status", properties: terms{vocab.RSLPLegalStatus}},
		{label: "Location", archival: "Containers", properties: terms{vocab.Schema.Term("itemLocation")}},
		{label: "Cite as", archival: "Preferred citation", properties: terms{vocab.DCTermsBibliographicCitation}},
	}),
	under(relatedTopic, []wording{
		{label: "Part of", rows: rows{"Coll Is Part Of"}, properties: terms{vocab.DCTermsIsPartOf}, echo: true},
		{label: "Finding aids", properties: terms{vocab.RSLPHasDescription}},
		{label: "Describes", properties: terms{vocab.RSLPIsDescriptionOf}},
		{label: "Gives access to", rows: rows{"Serves"}, properties: terms{serves}},
		{label: "Owns", rows: rows{"Owns"}, properties: terms{owns}},
		{label: "Administers", rows: rows{"Administers"}},
		{label: "Source", archival: "Existence and location of originals", properties: terms{vocab.DCSource, vocab.DCTermsSource, vocab.PROV.Term("wasDerivedFrom")}},
		{label: "Other formats", archival: "Existence and location of copies", properties: terms{vocab.DCTerms.Term("hasFormat")}},
		{label: "Related", archival: "Related units of description", rows: rows{"Has Association"}, properties: terms{vocab.DCRelation, vocab.DCTermsRelation, vocab.RSLPHasAssociation}},
		{label: "Publications", archival: "Publication note", rows: rows{"Is Referenced By"}, properties: terms{vocab.DCTermsIsReferencedBy, vocab.RSLPHasPublication}},
		{label: "Other relations", properties: terms{vocab.DCAT.Term("qualifiedRelation")}, echo: true},
		{label: "Same as", properties: terms{vocab.OWLSameAs}, echo: true},
		{label: "See also", properties: terms{vocab.RDFSSeeAlso}},
	}),
	under(recordTopic, []wording{
		{label: "Registry key", rows: rows{"IESR Identifier"}, properties: terms{vocab.Lode.Term("registryKey"), referenceKey}, echo: true},
		{label: "Registry group", properties: terms{vocab.Lode.Term("registryGroup")}},
		{label: "Originating source", rows: rows{"Md Provenance"}, properties: terms{vocab.Lode.Term("originatingSource")}},
		{label: "Described by", rows: rows{"Contributor"}},
		{label: "Published by", rows: rows{"Publisher"}},
		{label: "Submitted", properties: terms{vocab.DCTerms.Term("dateSubmitted")}, style: dates},
		{label: "Revised", rows: rows{"Metadata Date"}, properties: terms{vocab.DCTermsModified}, style: dates},
		{label: "Revision history", properties: terms{vocab.DCTermsProvenance}},
		{label: "Status", rows: rows{"Metadata Status"}, properties: terms{vocab.Schema.Term("creativeWorkStatus")}},
		{label: "Rights in the description", rows: rows{"Metadata Rights"}},
		{label: "Language of the description", properties: terms{vocab.Lode.Term("recordLanguage")}, style: languages},
		{label: "MARC type and level", properties: terms{vocab.Lode.Term("marcType")}},
		{label: "Name as registered", properties: terms{vocab.Lode.Term("name")}},
		{label: "Location as registered", properties: terms{vocab.Lode.Term("location")}},
		{label: "Dates as registered", properties: terms{vocab.Lode.Term("dates"), vocab.Lode.Term("existenceDates")}},
		{label: "Citation as registered", properties: terms{vocab.Lode.Term("citationMetadata"), vocab.Lode.Term("citation")}},
		{label: "Conforms to", properties: terms{vocab.DCTerms.Term("conformsTo")}},
	}),
	under(hiddenTopic, []wording{{rows: rows{"IESR Type", "About"}, properties: terms{
		vocab.DCTermsHasPart, vocab.SchemaPosition, vocab.BIBOAuthorList, vocab.VCard.Term("fn"), vocab.VCard.Term("org"),
		vocab.Lode.Term("abstractList"), vocab.Lode.Term("extentList"), vocab.Lode.Term("publisherList"),
	}}}),
)

func under(t topic, list []wording) []wording {
	for i := range list {
		list[i].topic, list[i].rank = t, i
	}
	return list
}

var byRow, byProperty = indexWordings()

func indexWordings() (map[string]wording, map[triples.Term]wording) {
	byRow, byProperty := map[string]wording{}, map[triples.Term]wording{}
	for _, w := range wordings {
		for _, row := range w.rows {
			byRow[row] = w
		}
		for _, property := range w.properties {
			byProperty[property] = w
		}
	}
	return byRow, byProperty
}

// backLabels head the list of what links to a resource by a property.
var backLabels = map[triples.Term]string{
	vocab.DCCreator: "Creator of", vocab.DCTermsCreator: "Creator of",
	vocab.DCContributor: "Contributor to", vocab.DCTermsContributor: "Contributor to",
	vocab.DCPublisher: "Publisher of", vocab.DCTermsPublisher: "Publisher of",
	vocab.DCSubject: "Subject of", vocab.DCTermsSubject: "Subject of",
	vocab.RSLPOwner: "Owner of", vocab.RSLPAdministrator: "Manager of", vocab.RSLPHasLocation: "Holdings",
	vocab.DCTermsHasPart: "Part of", vocab.DCTermsLicense: "Licence of", vocab.RDFType: "Instances",
	vocab.FOAFMember: "Member of", memberOf: "Members", fundedBy: "Funds", investigator: "Principal investigator of",
	participant: "Takes part in", attributedTo: "Named in", relatedObject: "Related records",
	vocab.LocRel.Term("rth"): "Leads the research of", vocab.LocRel.Term("rtm"): "On the team of",
	vocab.LocRel.Term("prc"): "Contact for", vocab.LocRel.Term("dtm"): "Data manager of", vocab.SWRC.Term("supervisor"): "Supervisor of",
	hasService: "Gives access to", serves: "Services", owns: "Owned by",
}

// knownProperties are those worth asking after when a resource has too many triples to read.
var knownProperties = slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(
	slices.Collect(maps.Keys(byProperty)), slices.Collect(maps.Keys(backLabels)), terms{importedWith, vocab.FOAFPrimaryTopic},
)), triples.Compare))
