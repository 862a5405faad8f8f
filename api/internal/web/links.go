package web

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/triples"
)

// links makes every address that a page holds. Our own are paths, so that a
// store can be browsed under any host and port.
type links struct{ base, prefix string }

var plainPath = regexp.MustCompile(`^/(id|graph)(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)+$`)

// page returns the address of a resource's page, with the parameters given as
// name and value in turn.
func (l links) page(iri triples.Term, parameters ...string) string {
	if path, ours := strings.CutPrefix(iri.Value(), l.base); ours && plainPath.MatchString(path) {
		return l.at(path, parameters...)
	}
	return l.at("/describe", append([]string{"iri", iri.Value()}, parameters...)...)
}

// at returns the address of a route, with the parameters given as name and value in turn.
func (l links) at(path string, parameters ...string) string {
	values := url.Values{}
	for i := 0; i < len(parameters); i += 2 {
		values.Add(parameters[i], parameters[i+1])
	}
	return l.with(path, values)
}

func (l links) with(path string, values url.Values) string {
	if len(values) == 0 {
		return l.prefix + path
	}
	return l.prefix + path + "?" + values.Encode()
}

func (l links) isMinted(t triples.Term) bool {
	return t.IsIRI() && strings.HasPrefix(t.Value(), l.base+"/id/")
}

func (l links) isRecordGraph(t triples.Term) bool {
	return t.IsIRI() && strings.HasPrefix(t.Value(), l.base+"/graph/")
}

// owner returns the minted resource that a term is a fragment of, or else the term.
func (l links) owner(t triples.Term) triples.Term {
	if !l.isMinted(t) {
		return t
	}
	iri, _, _ := strings.Cut(t.Value(), "#")
	return triples.IRI(iri)
}

var doi = regexp.MustCompile(`^(?i:doi:)?(10\.\d{4,9}/\S+)$`)

// outside returns the address that a text from data stands for, or "" if it is
// not a web or mail address or a DOI.
func outside(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) {
		return ""
	}
	if m := doi.FindStringSubmatch(text); m != nil {
		return (&url.URL{Scheme: "https", Host: "doi.org", Path: m[1]}).String()
	}
	u, err := url.Parse(text)
	if err == nil && ((u.Scheme == "http" || u.Scheme == "https") && u.Host != "" || u.Scheme == "mailto" && u.Opaque != "") {
		return text
	}
	return ""
}
