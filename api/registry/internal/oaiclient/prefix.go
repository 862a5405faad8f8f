package oaiclient

import (
	"regexp"
	"slices"
)

// readable matches the namespace, or else the prefix, of the formats that are
// read, the richest first.
var readable = []struct{ namespace, prefix *regexp.Regexp }{
	{regexp.MustCompile(`^urn:isbn:1-931666-22-9$|ead3\.archivists\.org`), regexp.MustCompile(`(?i)^(oai_)?ead(3|2002)?$`)},
	{regexp.MustCompile(`^ddi:codebook:|icpsr\.umich\.edu/DDI`), regexp.MustCompile(`(?i)^(oai_)?ddi(_?c|_?2\d?)$`)},
	{regexp.MustCompile(`ands\.org\.au/standards/rif-cs`), regexp.MustCompile(`(?i)^rif(-?cs)?$`)},
	{regexp.MustCompile(`^https?://iesr\.ac\.uk`), regexp.MustCompile(`^oai_iesr$`)},
	{regexp.MustCompile(`loc\.gov/MARC21/slim`), regexp.MustCompile(`(?i)^marc(21|xml)$`)},
	{regexp.MustCompile(`openarchives\.org/OAI/2\.0/oai_dc`), regexp.MustCompile(`^oai_dc$`)},
}

// Richest returns the prefix to harvest. Every repository must offer oai_dc.
func Richest(offered []Format) string {
	has := func(prefix string) bool {
		return slices.ContainsFunc(offered, func(f Format) bool { return f.Prefix == prefix })
	}
	// Another Lodestone's RDF is all that it has; others' is seldom more than their Dublin Core.
	if has("rdf") && has("oai_iesr") && has("rif") {
		return "rdf"
	}
	for _, row := range readable {
		for _, f := range offered {
			if row.prefix.MatchString(f.Prefix) {
				return f.Prefix
			}
		}
		for _, f := range offered {
			if f.Prefix != "" && row.namespace.MatchString(f.Namespace) {
				return f.Prefix
			}
		}
	}
	return "oai_dc"
}
