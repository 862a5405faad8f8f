package profile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// The encoding schemes that code names.
const (
	AccMthdList  = "AccMthdList"
	AthensInst   = "AthensInst"
	AuthList     = "AuthList"
	CollTypeList = "CollTypeList"
	DCMIType     = "DCMIType"
	DDC          = "DDC"
	ISO3166      = "ISO3166"
	JACS         = "JACS"
	RFC3066      = "RFC3066"
	URI          = "URI"
	W3CDTF       = "W3CDTF"

	madeAvailList = "MadeAvailList"
)

var (
	dctermsSchemes = []string{
		"Box", DCMIType, DDC, "IMT", ISO3166, "ISO639-2", "ISO639-3", "LCC", "LCSH", "MESH", "NLM", "Period", "Point",
		"RFC1766", RFC3066, "RFC4646", "RFC5646", "TGN", "UDC", URI, W3CDTF,
	}
	iesrSchemes = []string{
		AccMthdList, AthensInst, "AthensResource", AuthList, CollTypeList, "DNSDomain", "IPRange", "ItemTypeList", JACS,
		madeAvailList, "ShibbolethIdPScope", "StatusList", "StdsList", "SvcHelp", "SvcSLA", "SvcShib", "SvcTypeList",
	}
)

// Scheme returns the datatype of a known scheme, whatever the case of its name,
// or the zero Term.
func Scheme(name string) triples.Term {
	same := func(known string) bool { return strings.EqualFold(known, name) }
	if i := slices.IndexFunc(dctermsSchemes, same); i >= 0 {
		return vocab.DCTerms.Term(dctermsSchemes[i])
	}
	if i := slices.IndexFunc(iesrSchemes, same); i >= 0 {
		return vocab.IESR.Term(iesrSchemes[i])
	}
	return triples.Term{}
}

var (
	xmlName     = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
	languageTag = regexp.MustCompile(`^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8})*$`)
	countryCode = regexp.MustCompile(`^[a-zA-Z]{2,3}$`)
	uriStart    = regexp.MustCompile(`(?i)^([a-z][a-z0-9+.-]*://|urn:|oai:|info:)`)
)

// SchemeName returns the name of a datatype that can be an xsi:type, or "".
func SchemeName(datatype triples.Term) string {
	for _, namespace := range [...]vocab.Namespace{vocab.DCTerms, vocab.IESR} {
		if name, ok := namespace.Local(datatype); ok && xmlName.MatchString(name) {
			return name
		}
	}
	return ""
}

// IsURI reports whether text is plainly a URI, which "MS:1" is not.
func IsURI(text string) bool { return uriStart.MatchString(text) && record.LinkTerm(text).IsIRI() }

// lists hold the values that are known of each controlled list; IESR may have had more.
var lists = map[string][]string{
	AccMthdList:   {"webpage", "webcgi", "oai-pmh", "soap", "z3950", "ftp", "opengis", "mxg", "sru", "srw", "openurl", "rss"},
	AuthList:      {"athens", "htpasswd", "ip", "none", "password", "other"},
	madeAvailList: {"JISC"},
	DCMIType: {
		"Collection", "Dataset", "Event", "Image", "InteractiveResource", "MovingImage", "PhysicalObject", "Service",
		"Software", "Sound", "StillImage", "Text",
	},
}

// Listed reports whether text is known to be a value of a scheme.
func Listed(scheme, text string) bool {
	switch scheme {
	case "":
		return false
	case URI:
		return IsURI(text)
	case RFC3066:
		return languageTag.MatchString(text)
	case ISO3166:
		return countryCode.MatchString(text)
	case W3CDTF:
		return view.ParsePeriod(text).End == text
	default:
		return slices.Contains(lists[scheme], text)
	}
}
