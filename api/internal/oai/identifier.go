package oai

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// identifiers relates BASE/id/KIND/ID to oai:DOMAIN:KIND/ID.
type identifiers struct{ domain, ids string }

var (
	domainName = regexp.MustCompile(`^[a-z][a-z0-9-]*(?:\.[a-z][a-z0-9-]*)+$`)
	notLocalID = regexp.MustCompile(`[^\w.!~*'();/?:@&=+$,-]`)
)

func identifiersOf(base string) identifiers {
	// The oai-identifier scheme wants a dotted name, which localhost and addresses are not.
	n := identifiers{domain: "lodestone.localhost", ids: base + "/id/"}
	if u, err := url.Parse(base); err == nil && domainName.MatchString(strings.ToLower(u.Hostname())) {
		n.domain = strings.ToLower(u.Hostname())
	}
	return n
}

func (n identifiers) of(iri triples.Term) string {
	return "oai:" + n.domain + ":" + notLocalID.ReplaceAllStringFunc(n.path(iri), func(c string) (escaped string) {
		for _, b := range []byte(c) {
			escaped += fmt.Sprintf("%%%02X", b)
		}
		return escaped
	})
}

func (n identifiers) path(iri triples.Term) string { return strings.TrimPrefix(iri.Value(), n.ids) }

// resource takes whatever is not one of our identifiers for an IRI.
func (n identifiers) resource(identifier string) triples.Term {
	if local, ours := strings.CutPrefix(identifier, "oai:"+n.domain+":"); ours {
		if path, err := url.PathUnescape(local); err == nil {
			return triples.IRI(n.ids + path)
		}
	}
	return triples.IRI(identifier)
}
