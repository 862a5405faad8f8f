package biblio

import (
	"net/url"
	"regexp"
	"strings"
)

// Scheme is a sort of identifier, spelled as DataCite spells it.
type Scheme string

// The schemes. Local is whatever has meaning only at its source.
const (
	Local  Scheme = ""
	DOI    Scheme = "DOI"
	Handle Scheme = "Handle"
	ORCID  Scheme = "ORCID"
	ARK    Scheme = "ARK"
	URN    Scheme = "URN"
	Web    Scheme = "URL"
)

var schemeForms = []struct {
	scheme Scheme
	form   *regexp.Regexp
}{
	{DOI, regexp.MustCompile(`(?i)^(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|(?:info:)?doi[:/]\s*)?(10\.\d{4,9}(?:\.\d+)*/\S+)$`)},
	{Handle, regexp.MustCompile(`(?i)^(?:(?:https?://)?hdl\.handle\.net/|(?:info:)?hdl[:/]\s*|handle:\s*)(\S+/\S+)$`)},
	{Handle, regexp.MustCompile(`^((?:\d{4,}|20\.500)(?:\.\d+)+/\S+)$`)},
	{ORCID, regexp.MustCompile(`(?i)^(?:(?:https?://)?(?:www\.)?orcid\.org/|orcid:\s*)(\d{4}-\d{4}-\d{4}-\d{3}[\dX])/?$`)},
	{ARK, regexp.MustCompile(`(?i)^(ark:/?\d+/\S+)$`)},
	{URN, regexp.MustCompile(`(?i)^(urn:[a-z0-9-]+:\S+)$`)},
}

var (
	bareHandle = regexp.MustCompile(`^\d[\d.]*/\S+$`)
	bareORCID  = regexp.MustCompile(`^\d{4}-\d{4}-\d{4}-\d{3}[\dX]$`)
)

// Classify returns an identifier's scheme, and the identifier without label or
// resolver. The source's word for it decides only where the form cannot.
func Classify(identifier, word string) (scheme Scheme, bare string) {
	identifier, word = strings.TrimSpace(identifier), strings.ToLower(word)
	for _, row := range schemeForms {
		if m := row.form.FindStringSubmatch(identifier); m != nil {
			if unescaped, err := url.PathUnescape(m[1]); err == nil && URL(identifier) != "" {
				return row.scheme, unescaped
			}
			return row.scheme, m[1]
		}
	}
	switch {
	case (word == "hdl" || word == "handle") && bareHandle.MatchString(identifier):
		return Handle, identifier
	case word == "orcid" && bareORCID.MatchString(identifier):
		return ORCID, identifier
	case URL(identifier) != "" && !strings.Contains(identifier, " "):
		return Web, identifier
	}
	return Local, identifier
}
