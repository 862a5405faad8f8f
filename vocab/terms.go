package vocab

// Terms of RDF.
var (
	RDFType          = RDF.Term("type")
	RDFFirst         = RDF.Term("first")
	RDFRest          = RDF.Term("rest")
	RDFNil           = RDF.Term("nil")
	RDFValue         = RDF.Term("value")
	RDFReifies       = RDF.Term("reifies")
	RDFSeq           = RDF.Term("Seq")
	RDFLangString    = RDF.Term("langString")
	RDFDirLangString = RDF.Term("dirLangString")
	RDFXMLLiteral    = RDF.Term("XMLLiteral")
	RDFJSON          = RDF.Term("JSON")
)

// Terms of RDFS.
var (
	RDFSLabel      = RDFS.Term("label")
	RDFSComment    = RDFS.Term("comment")
	RDFSSeeAlso    = RDFS.Term("seeAlso")
	RDFSSubClassOf = RDFS.Term("subClassOf")
)

// Terms of XSD.
var (
	XSDString     = XSD.Term("string")
	XSDBoolean    = XSD.Term("boolean")
	XSDInteger    = XSD.Term("integer")
	XSDDecimal    = XSD.Term("decimal")
	XSDFloat      = XSD.Term("float")
	XSDDouble     = XSD.Term("double")
	XSDDate       = XSD.Term("date")
	XSDDateTime   = XSD.Term("dateTime")
	XSDTime       = XSD.Term("time")
	XSDGYear      = XSD.Term("gYear")
	XSDGYearMonth = XSD.Term("gYearMonth")
	XSDDuration   = XSD.Term("duration")
)

// Terms of OWL.
var (
	OWLSameAs = OWL.Term("sameAs")
)

// Terms of DC.
var (
	DCTitle       = DC.Term("title")
	DCCreator     = DC.Term("creator")
	DCSubject     = DC.Term("subject")
	DCDescription = DC.Term("description")
	DCPublisher   = DC.Term("publisher")
	DCContributor = DC.Term("contributor")
	DCDate        = DC.Term("date")
	DCType        = DC.Term("type")
	DCFormat      = DC.Term("format")
	DCIdentifier  = DC.Term("identifier")
	DCSource      = DC.Term("source")
	DCLanguage    = DC.Term("language")
	DCRelation    = DC.Term("relation")
	DCCoverage    = DC.Term("coverage")
	DCRights      = DC.Term("rights")
)

// Terms of DCTerms.
var (
	DCTermsTitle                 = DCTerms.Term("title")
	DCTermsAlternative           = DCTerms.Term("alternative")
	DCTermsAbstract              = DCTerms.Term("abstract")
	DCTermsDescription           = DCTerms.Term("description")
	DCTermsIdentifier            = DCTerms.Term("identifier")
	DCTermsCreator               = DCTerms.Term("creator")
	DCTermsContributor           = DCTerms.Term("contributor")
	DCTermsPublisher             = DCTerms.Term("publisher")
	DCTermsSubject               = DCTerms.Term("subject")
	DCTermsType                  = DCTerms.Term("type")
	DCTermsLanguage              = DCTerms.Term("language")
	DCTermsCreated               = DCTerms.Term("created")
	DCTermsIssued                = DCTerms.Term("issued")
	DCTermsModified              = DCTerms.Term("modified")
	DCTermsAvailable             = DCTerms.Term("available")
	DCTermsTemporal              = DCTerms.Term("temporal")
	DCTermsSpatial               = DCTerms.Term("spatial")
	DCTermsExtent                = DCTerms.Term("extent")
	DCTermsFormat                = DCTerms.Term("format")
	DCTermsLicense               = DCTerms.Term("license")
	DCTermsRights                = DCTerms.Term("rights")
	DCTermsAccessRights          = DCTerms.Term("accessRights")
	DCTermsIsPartOf              = DCTerms.Term("isPartOf")
	DCTermsHasPart               = DCTerms.Term("hasPart")
	DCTermsRelation              = DCTerms.Term("relation")
	DCTermsReferences            = DCTerms.Term("references")
	DCTermsIsReferencedBy        = DCTerms.Term("isReferencedBy")
	DCTermsBibliographicCitation = DCTerms.Term("bibliographicCitation")
	DCTermsSource                = DCTerms.Term("source")
	DCTermsProvenance            = DCTerms.Term("provenance")
	DCTermsURI                   = DCTerms.Term("URI")
)

// Terms of DCMIType.
var (
	DCMITypeCollection = DCMIType.Term("Collection")
	DCMITypeService    = DCMIType.Term("Service")
)

// Terms of RSLP.
var (
	RSLPContentsDateRange     = RSLP.Term("contentsDateRange")
	RSLPAccumulationDateRange = RSLP.Term("accumulationDateRange")
	RSLPAgentName             = RSLP.Term("agentName")
	RSLPAgentHistory          = RSLP.Term("agentHistory")
	RSLPCustodialHistory      = RSLP.Term("custodialHistory")
	RSLPAccrualStatus         = RSLP.Term("accrualStatus")
	RSLPAccessControl         = RSLP.Term("accessControl")
	RSLPLegalStatus           = RSLP.Term("legalStatus")
	RSLPHasDescription        = RSLP.Term("hasDescription")
	RSLPIsDescriptionOf       = RSLP.Term("isDescriptionOf")
	RSLPHasAssociation        = RSLP.Term("hasAssociation")
	RSLPHasPublication        = RSLP.Term("hasPublication")
	RSLPHasLocation           = RSLP.Term("hasLocation")
	RSLPNote                  = RSLP.Term("note")
	RSLPOwner                 = RSLP.Term("owner")
	RSLPAdministrator         = RSLP.Term("administrator")
	RSLPLocator               = RSLP.Term("locator")
)

// Terms of FOAF.
var (
	FOAFAgent        = FOAF.Term("Agent")
	FOAFPerson       = FOAF.Term("Person")
	FOAFOrganization = FOAF.Term("Organization")
	FOAFProject      = FOAF.Term("Project")
	FOAFName         = FOAF.Term("name")
	FOAFTitle        = FOAF.Term("title")
	FOAFGivenName    = FOAF.Term("givenName")
	FOAFFamilyName   = FOAF.Term("familyName")
	FOAFMbox         = FOAF.Term("mbox")
	FOAFPhone        = FOAF.Term("phone")
	FOAFHomepage     = FOAF.Term("homepage")
	FOAFPage         = FOAF.Term("page")
	FOAFMember       = FOAF.Term("member")
	FOAFPrimaryTopic = FOAF.Term("primaryTopic")
)

// Terms of VIVO.
var (
	VIVODataset = VIVO.Term("Dataset")
)

// Terms of SKOS.
var (
	SKOSConcept   = SKOS.Term("Concept")
	SKOSPrefLabel = SKOS.Term("prefLabel")
	SKOSNotation  = SKOS.Term("notation")
	SKOSNote      = SKOS.Term("note")
)

// Terms of ADMS.
var (
	ADMSIdentifier = ADMS.Term("identifier")
)

// Terms of BIBO.
var (
	BIBOAuthorList = BIBO.Term("authorList")
)

// Terms of Schema.
var (
	SchemaPosition  = Schema.Term("position")
	SchemaStartDate = Schema.Term("startDate")
	SchemaEndDate   = Schema.Term("endDate")
)
