package biblio

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Properties that other readers write.
var (
	Supervisor = vocab.SWRC.Term("supervisor")
	Edition    = vocab.BIBO.Term("edition")
	Submitted  = vocab.DCTerms.Term("dateSubmitted")
	FundedBy   = vocab.FOAF.Term("fundedBy")
)

// ORCIDOf returns the URL of an agent's ORCID, or "".
func ORCIDOf(agent *view.Resource) string {
	for _, id := range slices.Concat(agent.Identifiers(), agent.OtherIdentifiers()) {
		if scheme, bare := Classify(id.Text, id.Type); scheme == ORCID {
			return "https://orcid.org/" + bare
		}
	}
	return ""
}

// Role is an agent's part in a resource, other than as creator or publisher.
type Role struct {
	Name  string // Producer, Distributor or Funder
	Agent *view.Resource
}

// Roles returns a study's producers, distributors and funders.
func Roles(r *view.Resource) []Role {
	var roles []Role
	add := func(name string, p triples.Term) {
		for _, agent := range Named(r.Linked(p)) {
			roles = append(roles, Role{name, agent})
		}
	}
	add("Producer", Producer)
	add("Distributor", Distributor)
	add("Funder", Funder)
	return roles
}

// IsAbstract tells a description of the content from a note.
func IsAbstract(description view.Value) bool {
	return slices.Contains([]string{"", "full", "brief", "abstract", "summary"}, strings.ToLower(description.Type))
}

// noteTypes are the Library of Congress's for MODS, where it has one.
var noteTypes = []struct {
	property triples.Term
	name     string
}{
	{vocab.RSLPCustodialHistory, "ownership"},
	{vocab.DCTermsProvenance, "ownership"},
	{vocab.RSLPAccrualStatus, "accrual policy"},
	{vocab.RSLPLegalStatus, "legal status"},
	{vocab.DCTermsBibliographicCitation, "preferred citation"},
	{vocab.RiCO.Term("recordResourceStructure"), "arrangement"},
	{vocab.DCSource, "original location"},
	{vocab.DCTerms.Term("hasFormat"), "additional physical form"},
	{vocab.RSLPNote, ""},
	{vocab.SKOSNote, ""},
}

// Notes returns what is said of a resource besides its content, each with its Type.
func Notes(r *view.Resource) []view.Value {
	var notes []view.Value
	add := func(typ string, values []view.Value) {
		for _, v := range values {
			if typ != "" {
				v.Type = typ
			}
			notes = append(notes, v)
		}
	}
	for _, creator := range r.Creators() {
		add("biographical/historical", creator.Values(vocab.RSLPAgentHistory))
	}
	for _, row := range noteTypes {
		add(row.name, r.Values(row.property))
	}
	return notes
}

// Levels returns an archival unit's level of description, such as "fonds".
func Levels(r *view.Resource) []string { return r.Texts(vocab.RiCO.Term("type")) }

// Shelves returns where in its repository a resource is kept.
func Shelves(r *view.Resource) []view.Value { return r.Values(vocab.Schema.Term("itemLocation")) }

// Formats returns a resource's forms and media types.
func Formats(r *view.Resource) []string {
	mediaTypes := slices.DeleteFunc(r.Texts(vocab.DCFormat), func(text string) bool { return MediaType(text) == "" })
	return append(mediaTypes, r.Texts(vocab.DCTermsFormat, vocab.IESR.Term("itemFormat"))...)
}

// Related returns related material, with the Type Publication wherever it is one.
func Related(r *view.Resource) []view.Value {
	citing := map[view.Value]bool{}
	for _, v := range r.Values(vocab.DCTermsIsReferencedBy, vocab.RSLPHasPublication) {
		citing[v] = true
	}
	related := append(r.Related(), r.Values(vocab.RDFSSeeAlso)...)
	for i, v := range related {
		if citing[v] {
			related[i].Type = Publication
		}
	}
	return related
}

// generalTypes gives DataCite's resourceTypeGeneral for the words of DCMI, OpenAIRE and MARC.
var generalTypes = map[string]string{
	"dataset": "Dataset", "data": "Dataset", "collection": "Collection", "software": "Software", "text": "Text",
	"image": "Image", "stillimage": "Image", "photograph": "Image", "movingimage": "Audiovisual", "video": "Audiovisual",
	"audiovisual": "Audiovisual", "sound": "Sound", "soundrecording": "Sound", "audio": "Sound",
	"physicalobject": "PhysicalObject", "threedimensionalobject": "PhysicalObject",
	"interactiveresource": "InteractiveResource", "event": "Event", "book": "Book", "bookpart": "BookChapter",
	"bookchapter": "BookChapter", "article": "JournalArticle", "journalarticle": "JournalArticle",
	"thesis": "Dissertation", "dissertation": "Dissertation", "doctoralthesis": "Dissertation",
	"masterthesis": "Dissertation", "report": "Report", "technicalreport": "Report", "preprint": "Preprint",
	"conferencepaper": "ConferencePaper",
}

// GeneralType returns what a resource is as DataCite's resourceTypeGeneral, or "" if its source does not say.
func GeneralType(r *view.Resource) string {
	if r.Is(vocab.VIVODataset, vocab.DCAT.Term("Dataset"), vocab.DCMIType.Term("Dataset"), vocab.Schema.Term("Dataset")) {
		return "Dataset"
	}
	for _, t := range r.Types() {
		word := t.String()[strings.LastIndex(t.String(), "/")+1:]
		letters := strings.FieldsFunc(strings.ToLower(word), func(c rune) bool { return !unicode.IsLetter(c) })
		if general := generalTypes[strings.Join(letters, "")]; general != "" {
			return general
		}
	}
	return ""
}
