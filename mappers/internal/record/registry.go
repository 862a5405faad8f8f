package record

import (
	"regexp"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Terms that the research-data formats (ReDBox, Mint and RIF-CS) share.
var (
	// RegistryKey is the key under which a resource is published to registries.
	RegistryKey = vocab.Lode.Term("registryKey")
	// ReferenceKey is a key by which a source refers to a resource.
	ReferenceKey = vocab.Lode.Term("referenceKey")
	// RecordLanguage is the language of a record's untagged text.
	RecordLanguage = vocab.Lode.Term("recordLanguage")
	// ListedInRegistry is false for related material that registries are not told of.
	ListedInRegistry = vocab.Lode.Term("listedInRegistry")
	// RelatedObject is the target of a QualifiedRelation.
	RelatedObject = vocab.Lode.Term("relatedObject")
	AccessPolicy  = vocab.Lode.Term("accessPolicy")

	QualifiedRelation = vocab.DCAT.Term("qualifiedRelation")
	Accessioned       = vocab.DCTerms.Term("dateSubmitted")
	FundedBy          = vocab.FOAF.Term("fundedBy")
	PrimaryContact    = vocab.LocRel.Term("prc")
	MemberOf          = vocab.Schema.Term("memberOf")
	Participant       = vocab.Schema.Term("participant")
	Address           = vocab.Schema.Term("address")
)

// Relation relates the subject to a target by one of RIF-CS's relation types,
// and returns the node that says so.
func (n Node) Relation(typ string, target triples.Term, keys ...string) Node {
	// A minted IRI's last step tells it from others, and leaves the base out of the hash.
	id := target.Value()[strings.LastIndex(target.Value(), "/")+1:]
	node := n.Fragment("related", append([]string{typ, id}, keys...)...)
	n.Add(QualifiedRelation, node.IRI)
	node.Add(RelatedObject, target)
	node.Text(vocab.DCType, typ)
	return node
}

// Key adds the key by which a source refers to the subject, if it would mean
// the same to a registry.
func (n Node) Key(key string) {
	if namesAuthority(key) {
		n.Text(ReferenceKey, key)
	}
}

// Mailbox adds an e-mail address as a mailto: IRI, or as text if it is none.
func (n Node) Mailbox(address string) {
	address = strings.TrimPrefix(strings.TrimSpace(address), "mailto:")
	if link := LinkTerm("mailto:" + address); link.IsIRI() && strings.Contains(address, "@") {
		n.Add(vocab.FOAFMbox, link)
	} else {
		n.Text(vocab.FOAFMbox, address)
	}
}

var (
	mintedPath = regexp.MustCompile(`/id/[a-z-]+/(?:[a-z0-9-]+-)?[a-z2-7]{13}$`)
	keyShapes  = []struct {
		segment Segment
		shape   *regexp.Regexp
	}{
		{Agents, orcid},
		{Agents, regexp.MustCompile(`nla\.gov\.au/nla\.party-|/parties[/_](?:people|group)/|/funding_bodies/`)},
		{Activities, regexp.MustCompile(`purl\.org/au-research/grants/|/activities/[^/]+$`)},
		{Services, regexp.MustCompile(`/services/[^/]+$`)},
	}
	mintSpellings = strings.NewReplacer("/parties_people/", "/parties/people/", "/parties_group/", "/parties/group/")
)

// IsMinted reports whether an IRI is one that Mint gives, under any base.
func IsMinted(iri string) bool { return mintedPath.MatchString(iri) }

// MintKey returns the IRI for the key of a resource whose class is known. A key
// that names no authority, such as "17", is qualified by whose it is.
func (r *Reading) MintKey(segment Segment, key, whose string) triples.Term {
	if !namesAuthority(key) && !orcid.MatchString(key) {
		return r.Mint(segment, key, whose)
	}
	return r.MintGlobal(segment, mintSpellings.Replace(key))
}

// MintObject returns the IRI for a registry object's key. A reference by key does
// not say what class it refers to, so the IRI follows from the key alone.
func (r *Reading) MintObject(key, whose string) triples.Term {
	if path, ours := strings.CutPrefix(key, r.Base); ours && path != "" && mintedPath.FindString(path) == path {
		return triples.IRI(key)
	}
	for _, known := range keyShapes {
		if known.shape.MatchString(key) {
			return r.MintKey(known.segment, key, whose)
		}
	}
	if !namesAuthority(key) {
		return r.Mint(Objects, key, whose)
	}
	return r.Mint(Objects, key)
}

// PersonName returns a name as catalogues sort it: "Family, Given".
func PersonName(given, family string) string { return strings.Trim(family+", "+given, ", ") }

func namesAuthority(key string) bool { return strings.ContainsAny(key, ":/.") }
