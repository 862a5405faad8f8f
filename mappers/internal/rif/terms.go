package rif

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var (
	registryGroup     = vocab.Lode.Term("registryGroup")
	originatingSource = vocab.Lode.Term("originatingSource")
)

// isNative reports whether a resource was read from RIF-CS. Its types then pass
// as they are, and nothing is made up for it from other fields.
func isNative(r *view.Resource) bool { return r.Text(registryGroup, originatingSource) != "" }

const association = "hasAssociationWith"

// relation is a property that links registry objects. The reader takes the first
// row of a type.
type relation struct {
	property triples.Term
	typ      string
	// role describes an association, which alone says nothing.
	role string
	// named says that a party known only by name is written as relatedInfo.
	named bool
}

var relations = []relation{
	{property: vocab.DCCreator, typ: "hasCollector", named: true},
	{property: vocab.DCTermsCreator, typ: "hasCollector", named: true},
	{property: vocab.Lode.Term("principalInvestigator"), typ: "hasPrincipalInvestigator", named: true},
	{property: record.Participant, typ: "hasParticipant", named: true},
	{property: vocab.RSLPOwner, typ: "isOwnedBy", named: true},
	{property: vocab.RSLPAdministrator, typ: "isManagedBy", named: true},
	{property: record.PrimaryContact, typ: "isPrimaryContactFor", role: "Primary Contact"},
	{property: record.MemberOf, typ: "isMemberOf"},
	{property: vocab.Schema.Term("affiliation"), typ: "isMemberOf"},
	{property: vocab.FOAFMember, typ: "hasMember"},
	{property: record.FundedBy, typ: "isOutputOf"},
	{property: vocab.Schema.Term("funder"), typ: "isFundedBy"},
	{property: vocab.LocRel.Term("fnd"), typ: "isFundedBy", named: true},
	{property: vocab.IESR.Term("hasService"), typ: "supports"},
	{property: vocab.DCTermsIsPartOf, typ: "isPartOf"},
	{property: vocab.DCTermsHasPart, typ: "hasPart"},
	{property: vocab.RSLPHasDescription, typ: "isDescribedBy"},
	{property: vocab.RSLPIsDescriptionOf, typ: "describes"},
	{property: vocab.PROV.Term("wasDerivedFrom"), typ: "isDerivedFrom"},
	{property: vocab.DCTermsRelation, typ: association},
	{property: vocab.DCRelation, typ: association},
	{property: vocab.RSLPHasAssociation, typ: association},
	{property: vocab.DCContributor, typ: association, role: "Contributor"},
	{property: vocab.DCTermsContributor, typ: association, role: "Contributor"},
	{property: vocab.DCPublisher, typ: association, role: "Publisher"},
	{property: vocab.DCTermsPublisher, typ: association, role: "Publisher"},
	{property: vocab.LocRel.Term("dst"), typ: association, role: "Distributor"},
	{property: vocab.LocRel.Term("pro"), typ: association, role: "Producer"},
}

var inversePairs = [][2]string{
	{"hasCollector", "isCollectorOf"}, {"hasPrincipalInvestigator", "isPrincipalInvestigatorOf"},
	{"hasParticipant", "isParticipantIn"}, {"isOwnedBy", "isOwnerOf"}, {"isManagedBy", "isManagerOf"},
	{"isMemberOf", "hasMember"}, {"isOutputOf", "hasOutput"}, {"isFundedBy", "isFunderOf"},
	{"supports", "isSupportedBy"}, {"isPartOf", "hasPart"}, {"isDescribedBy", "describes"},
	{"isDerivedFrom", "hasDerivedCollection"}, {"isAvailableThrough", "makesAvailable"},
	{"isProducedBy", "produces"}, {"isPresentedBy", "presents"}, {"isOperatedOnBy", "operatesOn"},
	{"hasValueAddedBy", "addsValueTo"}, {"isEnrichedBy", "enriches"}, {"isLocatedIn", "isLocationFor"},
	{"isCitedBy", "cites"}, {"isReferencedBy", "references"}, {"isDocumentedBy", "documents"},
	{"isSupplementedBy", "isSupplementTo"}, {"isReviewedBy", "reviews"}, {"hasVersion", "isVersionOf"},
}

// inverse returns a relation type as seen from its other end.
func inverse(typ string) string {
	for _, pair := range inversePairs {
		if i := slices.Index(pair[:], typ); i >= 0 {
			return pair[1-i]
		}
	}
	return association
}

func className(kind view.Kind) string {
	if kind.IsAgent() {
		return "party"
	}
	return string(kind)
}

var (
	collectionTypes = []string{"dataset", "collection", "catalogueOrIndex", "registry", "repository", "software", "classificationScheme", "publication"}
	activityTypes   = []string{"project", "grant", "program", "award", "course", "event"}
	serviceTypes    = []string{
		"create", "generate", "assemble", "transform", "report", "annotate", "store", "harvest-oaipmh",
		"search-http", "search-opensearch", "search-sru", "search-srw", "search-z3950", "syndicate-atom", "syndicate-rss",
	}
	// otherTypes are other formats' words, in lower case, for a class and type.
	otherTypes = map[string]string{
		"collection finding-aid.archive": "catalogueOrIndex", "collection catalogue": "catalogueOrIndex",
		"collection index": "catalogueOrIndex", "collection hierarchicfindingaid": "catalogueOrIndex",
		"service oai-pmh": "harvest-oaipmh", "service webpage": "search-http", "service webcgi": "search-http",
		"service z3950": "search-z3950", "service sru": "search-sru", "service srw": "search-srw", "service rss": "syndicate-rss",
	}
	descriptionTypes = []string{
		"full", "brief", "note", "lineage", "logo", "significanceStatement", "deliveryMethod",
		"fundingAmount", "fundingScheme", "researchers",
	}
	spatialTypes = []string{
		"text", "dcmiPoint", "iso19139dcmiBox", "iso31661", "iso31662", "iso3166", "kmlPolyCoords", "gmlKmlPolyCoords", "gml", "kml", "gpx",
	}
	accessTypes = []string{"open", "conditional", "restricted"}
)

// listed returns a word as a vocabulary spells it, or "".
func listed(vocabulary []string, word string) string {
	if i := slices.IndexFunc(vocabulary, func(v string) bool { return strings.EqualFold(v, word) }); i >= 0 {
		return vocabulary[i]
	}
	return ""
}

var invertedName = regexp.MustCompile(`^[^ ,]+, \pL`)

// objectType returns the type attribute of a collection, party, activity or service.
func objectType(r *view.Resource) string {
	var own string
	if types := r.Types(); len(types) > 0 {
		own = types[0].String()
	}
	switch kind := r.Kind(); {
	case own != "" && isNative(r):
		return own
	case kind == view.Person, kind == view.Agent && invertedName.MatchString(r.Title().Value()):
		return "person"
	case kind.IsAgent():
		return "group"
	case kind == view.Activity && r.Is(vocab.VIVO.Term("Grant")):
		return cmp.Or(typeAmong(r, activityTypes), "grant")
	case kind == view.Activity:
		return cmp.Or(typeAmong(r, activityTypes), "project")
	case kind == view.Service:
		return cmp.Or(typeAmong(r, serviceTypes), own, "service")
	case r.Is(view.Collection.Classes()[1:]...): // the classes of datasets
		return cmp.Or(typeAmong(r, collectionTypes), "dataset")
	}
	return cmp.Or(typeAmong(r, collectionTypes), "collection")
}

// typeAmong returns the first word of a vocabulary that is one of the resource's types.
func typeAmong(r *view.Resource, vocabulary []string) string {
	var words []string
	for _, v := range r.Types() {
		word := strings.ToLower(v.String())
		words = append(words, cmp.Or(otherTypes[className(r.Kind())+" "+word], listed(vocabulary, word)))
	}
	// IESR calls every catalogue a Collection too.
	if i := slices.IndexFunc(words, func(w string) bool { return w != "" && w != "collection" }); i >= 0 {
		return words[i]
	}
	return listed(words, "collection")
}

var identifierShapes = []struct {
	typ   string
	shape *regexp.Regexp
}{
	{"doi", regexp.MustCompile(`(?i)^(https?://(dx\.)?doi\.org/|doi:)?10\.\d{4,9}/`)},
	{"handle", regexp.MustCompile(`(?i)^(https?://hdl\.handle\.net/|hdl:)`)},
	{"orcid", regexp.MustCompile(`(?i)^(https?://)?orcid\.org/`)},
	{"AU-ANL:PEAU", regexp.MustCompile(`^https?://nla\.gov\.au/nla\.party-`)},
	{"purl", regexp.MustCompile(`^https?://purl\.org/`)},
	{"ark", regexp.MustCompile(`(^|/)ark:/?\d`)},
	{"uri", regexp.MustCompile(`(?i)^(https?://|ftp://|urn:)\S+$`)},
}

// identifierForm tells an identifier's type from its form.
func identifierForm(identifier string) string {
	for _, known := range identifierShapes {
		if known.shape.MatchString(identifier) {
			return known.typ
		}
	}
	return "local"
}

var identifierTypes = []string{
	"abn", "arc", "ark", "AU-ANL:PEAU", "doi", "fundref", "handle", "infouri", "isbn", "isil", "issn",
	"local", "nhmrc", "nla", "orcid", "purl", "researcherID", "uri", "url", "urn",
}

// identifierType returns the type to write. Another format's word stays only
// where the identifier's form says nothing.
func (o *object) identifierType(identifier, typ string) string {
	if known := o.word(identifierTypes, typ); known != "" {
		return known
	}
	if form := identifierForm(identifier); form != "local" || typ == "" {
		return form
	}
	return typ
}

var creativeCommons = regexp.MustCompile(`creativecommons\.org/licenses/(by(?:-nc)?(?:-sa|-nd)?)(?:/|$)`)

func licenceType(url string) string {
	if m := creativeCommons.FindStringSubmatch(url); m != nil {
		return "CC-" + strings.ToUpper(m[1])
	}
	return "Unknown/Other"
}

// isCoded reports whether a scheme's subjects are written as codes, not words.
func isCoded(scheme string) bool {
	scheme = strings.ToLower(scheme)
	return strings.HasPrefix(scheme, "anzsrc") || slices.Contains([]string{"ddc", "jacs", "lcc", "udc", "nlm", "rfcd"}, scheme)
}

// isDate reports whether text is one W3CDTF date.
func isDate(text string) bool {
	return text != "" && view.ParsePeriod(text) == view.Period{Start: text, End: text}
}

// dateType is a type of date that the common core has a property for.
type dateType struct {
	typ      string
	property triples.Term
}

var coreDates = []dateType{
	{"dc.created", vocab.DCTermsCreated}, {"dc.issued", vocab.DCTermsIssued}, {"dc.available", vocab.DCTermsAvailable},
}

// coreDate also knows the types as citations spell them.
func coreDate(typ string) (dateType, bool) {
	if typ == "publicationDate" {
		typ = "issued"
	}
	for _, core := range coreDates {
		if core.typ == typ || core.typ == "dc."+typ {
			return core, true
		}
	}
	return dateType{}, false
}
