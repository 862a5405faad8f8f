package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/lodestone-rdf/lodestone/vocab"
)

// contextLoader stands in for json-gold's loader, which would fetch any URL and open any file.
type contextLoader struct{ opts *ReadOptions }

// LoadDocument returns a new value each time, because json-gold changes what it imports.
func (l contextLoader) LoadDocument(name string) (*ld.RemoteDocument, error) {
	context, err := l.load(name, nil)
	if err != nil {
		return nil, err
	}
	return &ld.RemoteDocument{DocumentURL: name, Document: context}, nil
}

// load also follows the contexts that a context names, since json-gold's own test for a cycle never fires.
func (l contextLoader) load(name string, within []string) (jsonObject, error) {
	text, configured := l.opts.Contexts[name]
	switch {
	case slices.Contains(within, name):
		return nil, errors.New("the context includes itself")
	case !configured && isSchemaOrg(name):
		return jsonObject{"@context": schemaOrgContext()}, nil
	case !configured:
		return nil, errors.New("contexts are never fetched; put this one in the document, or configure a copy")
	}
	parsed, err := parseJSON(strings.TrimPrefix(string(text), byteOrderMark), l.opts)
	if err != nil {
		return nil, fmt.Errorf("the configured context: %w", err)
	}
	context, _ := parsed.(jsonObject)
	for _, part := range ld.Arrayify(context["@context"]) {
		if ref, ok := part.(string); ok {
			if _, err := l.load(ld.Resolve(l.opts.Base, ref), append(within, name)); err != nil {
				return nil, fmt.Errorf("%s: %w", ref, err)
			}
		}
	}
	return context, nil
}

// json-gold recurses through terms that are defined by other terms, and copies the text at each link.
const (
	maxTermLinks = 32
	maxTermBytes = 4 << 10
)

func checkContext(context any) error {
	for _, part := range items(context) {
		definitions, _ := part.(jsonObject)
		for term := range definitions {
			if size, _ := termSize(definitions, term); size > maxTermBytes {
				return fmt.Errorf("a term of this context is defined in a circle, or past the limit of %d other terms or %d bytes",
					maxTermLinks, maxTermBytes)
			}
		}
	}
	return nil
}

// termSize returns the length of what a term stands for, which is past the limit
// for a circle, and whether that is surely independent of outer contexts.
func termSize(definitions jsonObject, term string) (size int, absolute bool) {
	for range maxTermLinks {
		definition := definitions[term]
		if object, ok := definition.(jsonObject); ok {
			definition = object["@id"]
		}
		target, _ := definition.(string)
		size += len(target)
		next, rest, _ := strings.Cut(target, ":")
		if next == "" || next == term || next[0] == '@' || strings.HasPrefix(rest, "//") {
			return size, strings.HasPrefix(rest, "//")
		}
		term = next
	}
	return maxTermBytes + 1, false
}

func isSchemaOrg(name string) bool {
	scheme, rest, _ := strings.Cut(name, "://")
	host, path, _ := strings.Cut(strings.TrimPrefix(rest, "www."), "/")
	return (scheme == "http" || scheme == "https") && host == "schema.org" &&
		slices.Contains([]string{"", "docs/jsonldcontext.json", "docs/jsonldcontext.jsonld"}, path)
}

// The schema.org properties, common in catalogues, whose strings are IRIs or dates.
const (
	schemaOrgLinks = `acquireLicensePage additionalType archivedAt codeRepository contentUrl discussionUrl downloadUrl
		embedUrl hasMap image installUrl isBasedOn isBasedOnUrl isPartOf license logo mainEntityOfPage
		publishingPrinciples relatedLink sameAs screenshot sdLicense significantLink thumbnailUrl url usageInfo`
	schemaOrgDates = `birthDate dateCreated dateModified datePublished deathDate dissolutionDate endDate expires
		foundingDate sdDatePublished startDate uploadDate validFrom validThrough`
)

// schemaOrgContext is a small stand-in for the published context.
func schemaOrgContext() jsonObject {
	context := jsonObject{"@vocab": string(vocab.Schema), "id": "@id", "type": "@type", "dct": string(vocab.DCTerms)}
	prefixes := vocab.Prefixes()
	for _, name := range strings.Fields("schema rdf rdfs xsd owl dc dcterms dcat foaf skos void") {
		context[name] = prefixes[name]
	}
	for _, name := range strings.Fields(schemaOrgLinks) {
		context[name] = jsonObject{"@type": "@id"}
	}
	for _, name := range strings.Fields(schemaOrgDates) {
		context[name] = jsonObject{"@type": string(vocab.Schema) + "Date"}
	}
	return context
}
