package isad

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Field is an element of a description whose value is text or a link.
type Field uint8

// The fields of a unit, then those of its finding aid.
const (
	ReferenceCode Field = iota
	Level
	Extent
	ArchivalHistory
	Acquisition
	ScopeAndContent
	Appraisal
	Accruals
	Arrangement
	AccessConditions
	LegalStatus
	ReproductionConditions
	Language
	PhysicalCharacteristics
	FindingAids
	Originals
	Copies
	RelatedUnits
	Publications
	Note

	OtherIdentifier
	OtherDate
	Abstract
	Citation
	Place
	Genre
	Storage
	DigitalObject
	Relation
	SeeAlso
	Remark
	ExternalParent

	ArchivistsNote
	Rules

	AidIdentifier
	AidOtherIdentifier
	AidAuthor
	AidPublisher
	AidIssued
	AidRevised
	AidHistory
	AidLanguage
	AidStatus
	AidSources
	AidPage
	AidSeeAlso
	AidRemark

	fieldCount
)

func (f Field) ofFindingAid() bool { return f >= ArchivistsNote }

// properties holds the mapping. The numbers are those of ISAD(G), 2nd edition.
var properties = [fieldCount]triples.Term{
	ReferenceCode:           vocab.DCIdentifier,                         // 3.1.1
	Level:                   vocab.RiCO.Term("type"),                    // 3.1.4, not in RSLP
	Extent:                  vocab.DCFormat,                             // 3.1.5
	ArchivalHistory:         vocab.RSLPCustodialHistory,                 // 3.2.3
	Acquisition:             vocab.RSLPCustodialHistory,                 // 3.2.4
	ScopeAndContent:         vocab.DCDescription,                        // 3.3.1
	Appraisal:               vocab.RSLPCustodialHistory,                 // 3.3.2
	Accruals:                vocab.RSLPAccrualStatus,                    // 3.3.3
	Arrangement:             vocab.RiCO.Term("recordResourceStructure"), // 3.3.4, not in RSLP
	AccessConditions:        vocab.RSLPAccessControl,                    // 3.4.1
	LegalStatus:             vocab.RSLPLegalStatus,                      // 3.4.1
	ReproductionConditions:  vocab.RSLPAccessControl,                    // 3.4.2
	Language:                vocab.DCLanguage,                           // 3.4.3
	PhysicalCharacteristics: vocab.DCFormat,                             // 3.4.4
	FindingAids:             vocab.RSLPHasDescription,                   // 3.4.5
	Originals:               vocab.DCSource,                             // 3.5.1, not in RSLP
	Copies:                  vocab.DCTerms.Term("hasFormat"),            // 3.5.2, not in RSLP
	RelatedUnits:            vocab.RSLPHasAssociation,                   // 3.5.3
	Publications:            vocab.RSLPHasPublication,                   // 3.5.4
	Note:                    vocab.RSLPNote,                             // 3.6.1
	ArchivistsNote:          vocab.DCDescription,                        // 3.7.1
	Rules:                   vocab.RSLPNote,                             // 3.7.2

	OtherIdentifier: vocab.ADMSIdentifier,
	OtherDate:       vocab.DCDate,
	Abstract:        vocab.DCTermsAbstract,
	Citation:        vocab.DCTermsBibliographicCitation,
	Place:           vocab.DCTermsSpatial,
	Genre:           vocab.Schema.Term("genre"),
	Storage:         vocab.Schema.Term("itemLocation"),
	DigitalObject:   vocab.Schema.Term("associatedMedia"),
	Relation:        vocab.DCRelation,
	SeeAlso:         vocab.RDFSSeeAlso,
	Remark:          vocab.SKOSNote,
	ExternalParent:  vocab.Lode.Term("externalParent"),

	AidIdentifier:      vocab.DCIdentifier,
	AidOtherIdentifier: vocab.ADMSIdentifier,
	AidAuthor:          vocab.DCCreator,
	AidPublisher:       vocab.DCPublisher,
	AidIssued:          vocab.DCTermsIssued,
	AidRevised:         vocab.DCTermsModified,
	AidHistory:         vocab.DCTermsProvenance,
	AidLanguage:        vocab.DCLanguage,
	AidStatus:          vocab.Schema.Term("creativeWorkStatus"),
	AidSources:         vocab.DCSource,
	AidPage:            vocab.FOAFPage,
	AidSeeAlso:         vocab.RDFSSeeAlso,
	AidRemark:          vocab.SKOSNote,
}

// Terms of the parts of a description that are more than text.
var (
	vcardName      = vocab.VCard.Term("fn")
	vcardOrg       = vocab.VCard.Term("org")
	locationClass  = vocab.DCTerms.Term("Location")
	postalAddress  = vocab.Schema.Term("address")
	bulkDates      = vocab.RiCO.Term("hasOrHadMostMembersWithCreationDate")
	hasAttribution = vocab.PROV.Term("qualifiedAttribution")
	attributedTo   = vocab.PROV.Term("agent")
	roleName       = vocab.Schema.Term("roleName")
)
