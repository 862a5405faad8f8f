package oaidc

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
)

// scope keeps a thin Dublin Core record from replacing a full one, read from
// another format, that has the same DOI.
const scope = "oai_dc"

var (
	// uniqueOAI matches OAI identifiers that name a domain or a persistent identifier.
	uniqueOAI = regexp.MustCompile(`(?i)^(oai:[\w-]+(\.[\w-]+)*\.[a-z]{2,}[:/]|https?://[\w-]+(\.[\w-]+)*\.[a-z]{2,}[:/]|(hdl|doi|urn|ark):)`)
	// factorySetting matches the names that repository software comes with, which many sites keep.
	factorySetting = regexp.MustCompile(`(?i)^oai:(generic\.eprints\.org|(ojs|omp|ops)\.pkp\.sfu\.ca|ojs2?\.localhost|localhost\.localdomain|dspace\.myu\.edu):|^hdl:123456789/`)

	doi    = regexp.MustCompile(`(?i)^(?:https?://(?:dx\.)?doi\.org/|(?:info:)?doi[:/] ?)?(10\.\d{4,9}/\S+)$`)
	handle = regexp.MustCompile(`(?i)^(?:https?://hdl\.handle\.net/|hdl:)(\d[\d.]{0,7}/\S+|20\.500\.\d+/\S+)$`)
	page   = regexp.MustCompile(`(?i)^https?://([^/\s]+/\S+)$`)
	urn    = regexp.MustCompile(`(?i)^((?:urn:(?:nbn|uuid)|ark):\S+)$`)
)

// mint names a record by the best evidence of identity that it has. Stored data
// depends on the recipe.
func mint(r *record.Reading, e *input.Element, fields []*input.Element) triples.Term {
	identifiers := texts(fields, "identifier")
	if id := r.Header.Identifier; id != "" {
		if uniqueOAI.MatchString(id) && !factorySetting.MatchString(id) {
			return r.Mint(record.Collections, id, scope)
		}
		if host := lastHost(identifiers); host != "" {
			return r.Mint(record.Collections, id, scope, host)
		}
		identifiers = []string{id}
	} else if id := persistent(identifiers); id != "" {
		return r.Mint(record.Collections, id, scope)
	}
	// Nothing says whose these identifiers are, and one such as an ISSN may be shared.
	name := slices.Concat(slices.Sorted(slices.Values(identifiers)), texts(fields, "title"))
	if len(identifiers) == 0 {
		name = slices.Concat(name, texts(fields, "creator"), texts(fields, "date"), texts(fields, "description"))
	}
	if len(name) == 0 {
		name = []string{e.Text()}
	}
	r.Warn(e.Line, "the record has no globally unique identifier, so its IRI depends on its title and changes with it")
	return r.Mint(record.Collections, name[0], slices.Concat([]string{scope, r.Institution}, name, texts(fields, "publisher"))...)
}

// persistent returns the most telling identifier. Repositories put their own
// last, after those of a publisher's copy.
func persistent(identifiers []string) string {
	for _, kind := range [...]*regexp.Regexp{handle, doi, urn, page} {
		for _, id := range slices.Backward(identifiers) {
			if m := kind.FindStringSubmatch(id); m != nil && kind == doi {
				return strings.ToLower(m[1])
			} else if m != nil {
				return m[1]
			}
		}
	}
	return ""
}

// lastHost returns the host of the record's own page; a resolver is nobody's.
func lastHost(identifiers []string) string {
	for _, id := range slices.Backward(identifiers) {
		u, err := url.Parse(id)
		if err != nil {
			continue
		}
		host := strings.TrimPrefix(strings.ToLower(u.Hostname()), "www.")
		if strings.Contains(host, ".") && !slices.Contains([]string{"hdl.handle.net", "doi.org", "dx.doi.org", "127.0.0.1"}, host) {
			return host
		}
	}
	return ""
}
