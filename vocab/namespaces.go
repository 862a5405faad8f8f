// Package vocab names the namespaces and the terms that Lodestone's packages
// share. A term that only one mapper uses is declared in that mapper.
package vocab

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Namespace is the IRI that the terms of a vocabulary start with.
type Namespace string

// Term returns the IRI of a local name in the namespace.
func (n Namespace) Term(local string) triples.Term { return triples.IRI(string(n) + local) }

// Local returns an IRI's name in the namespace, and whether it is in it.
func (n Namespace) Local(t triples.Term) (string, bool) {
	local, ok := strings.CutPrefix(t.Value(), string(n))
	if !ok || !t.IsIRI() {
		return "", false
	}
	return local, true
}

// The namespaces. Lode is our own, for what no published term says.
const (
	ADMS     Namespace = "http://www.w3.org/ns/adms#"
	BIBO     Namespace = "http://purl.org/ontology/bibo/"
	DC       Namespace = "http://purl.org/dc/elements/1.1/"
	DCAT     Namespace = "http://www.w3.org/ns/dcat#"
	DCMIType Namespace = "http://purl.org/dc/dcmitype/"
	DCTerms  Namespace = "http://purl.org/dc/terms/"
	Disco    Namespace = "http://rdf-vocabulary.ddialliance.org/discovery#"
	FOAF     Namespace = "http://xmlns.com/foaf/0.1/"
	Geo      Namespace = "http://www.w3.org/2003/01/geo/wgs84_pos#"
	IESR     Namespace = "http://iesr.ac.uk/terms/#"
	LocRel   Namespace = "http://id.loc.gov/vocabulary/relators/"
	Lode     Namespace = "https://github.com/lodestone-rdf/lodestone/ns#"
	OWL      Namespace = "http://www.w3.org/2002/07/owl#"
	PREMIS   Namespace = "http://www.loc.gov/premis/rdf/v3/"
	PROV     Namespace = "http://www.w3.org/ns/prov#"
	RDF      Namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS     Namespace = "http://www.w3.org/2000/01/rdf-schema#"
	RiCO     Namespace = "https://www.ica.org/standards/RiC/ontology#"
	RSLP     Namespace = "http://purl.org/rslp/terms#"
	Schema   Namespace = "http://schema.org/"
	SD       Namespace = "http://www.w3.org/ns/sparql-service-description#"
	SH       Namespace = "http://www.w3.org/ns/shacl#"
	SKOS     Namespace = "http://www.w3.org/2004/02/skos/core#"
	SWRC     Namespace = "http://swrc.ontoware.org/ontology#"
	VCard    Namespace = "http://www.w3.org/2001/vcard-rdf/3.0#"
	VIVO     Namespace = "http://vivoweb.org/ontology/core#"
	VoID     Namespace = "http://rdfs.org/ns/void#"
	XSD      Namespace = "http://www.w3.org/2001/XMLSchema#"
)

// Prefixes returns a new map from each usual prefix to its namespace.
// Writers abbreviate with them, and SPARQL has them predeclared.
func Prefixes() map[string]string {
	return map[string]string{
		"adms":     string(ADMS),
		"bibo":     string(BIBO),
		"dc":       string(DC),
		"dcat":     string(DCAT),
		"dcmitype": string(DCMIType),
		"dcterms":  string(DCTerms),
		"disco":    string(Disco),
		"foaf":     string(FOAF),
		"geo":      string(Geo),
		"iesr":     string(IESR),
		"locrel":   string(LocRel),
		"lode":     string(Lode),
		"owl":      string(OWL),
		"premis":   string(PREMIS),
		"prov":     string(PROV),
		"rdf":      string(RDF),
		"rdfs":     string(RDFS),
		"rico":     string(RiCO),
		"rslpcd":   string(RSLP),
		"schema":   string(Schema),
		"sd":       string(SD),
		"sh":       string(SH),
		"skos":     string(SKOS),
		"swrc":     string(SWRC),
		"vcard":    string(VCard),
		"vivo":     string(VIVO),
		"void":     string(VoID),
		"xsd":      string(XSD),
	}
}
