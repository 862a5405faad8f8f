package record

import (
	"crypto/sha256"
	"encoding/base32"
	"encoding/binary"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Segment is the {kind} of BASE/id/{kind}/{id}.
type Segment string

// The segments.
const (
	Collections Segment = "collection"
	FindingAids Segment = "finding-aid"
	Agents      Segment = "agent"
	Locations   Segment = "location"
	Services    Segment = "service"
	Activities  Segment = "activity"
	// Objects are registry objects whose key does not tell their class.
	Objects Segment = "object"
)

const maxSlug = 40

// Mint returns the IRI for a source's identifier. The identifier shows in the
// IRI; the scope, which says whose identifier it is, only goes into the hash.
// The base is never part of the hash, so that a store can move: to scope by
// another record, pass its Local name.
//
// Stored data depends on these IRIs: the recipe must not change.
func (r *Reading) Mint(segment Segment, identifier string, scope ...string) triples.Term {
	id := digest(append([]string{identifier}, scope...)...)
	if s := slug(identifier); s != "" {
		id = s + "-" + id
	}
	return triples.IRI(r.Base + "/id/" + string(segment) + "/" + id)
}

// Local returns a minted IRI without the base, for use as a scope.
func (r *Reading) Local(iri triples.Term) string { return strings.TrimPrefix(iri.Value(), r.Base) }

var (
	orcid = regexp.MustCompile(`(?i)^(?:(?:https?://)?(?:www\.)?orcid\.org/|orcid:\s*)?(\d{4}-\d{4}-\d{4}-\d{3}[\dX])/?$`)
	doi   = regexp.MustCompile(`(?i)^(?:(?:https?://)?(?:dx\.)?doi\.org/|doi:\s*)?(10\.\d{4,9}/\S+)$`)
)

// MintGlobal returns the IRI for an identifier that means the same in every
// source, such as an ORCID, a DOI or a Mint key, however it is spelled.
func (r *Reading) MintGlobal(segment Segment, identifier string) triples.Term {
	identifier = strings.TrimSpace(identifier)
	if m := orcid.FindStringSubmatch(identifier); m != nil {
		identifier = "orcid:" + strings.ToUpper(m[1])
	} else if m := doi.FindStringSubmatch(identifier); m != nil {
		identifier = "doi:" + strings.ToLower(m[1])
	}
	return r.Mint(segment, strings.TrimPrefix(strings.TrimPrefix(identifier, "https://"), "http://"))
}

var lowerBase32 = base32.NewEncoding("abcdefghijklmnopqrstuvwxyz234567").WithPadding(base32.NoPadding)

// digest gives 65 bits: a collision is unlikely below billions of equal slugs.
func digest(parts ...string) string {
	var buf []byte
	for _, part := range parts {
		part = norm.NFC.String(part)
		buf = append(binary.AppendUvarint(buf, uint64(len(part))), part...)
	}
	sum := sha256.Sum256(buf)
	return lowerBase32.EncodeToString(sum[:10])[:13]
}

// slug keeps the end of a long identifier, which is where URLs differ.
func slug(identifier string) string {
	var b []byte
	for _, c := range norm.NFD.String(identifier) {
		switch c = unicode.ToLower(c); {
		case c >= 'a' && c <= 'z' || c >= '0' && c <= '9':
			b = append(b, byte(c))
		case !unicode.Is(unicode.Mn, c) && len(b) > 0 && b[len(b)-1] != '-':
			b = append(b, '-')
		}
	}
	s := strings.TrimSuffix(string(b), "-")
	if len(s) > maxSlug {
		s = s[len(s)-maxSlug:]
		if _, whole, ok := strings.Cut(s, "-"); ok {
			s = whole
		}
	}
	return s
}
