// Package triples holds the RDF 1.2 data model: terms, triples, quads and a
// small in-memory graph.
//
// Terms are immutable values. Two terms are the same RDF term exactly when
// they are ==, so terms, triples and quads can be map keys. Literals keep
// their lexical form: "007"^^xsd:int and "7"^^xsd:int are different terms.
// The constructors do not validate; the syntax readers do.
package triples

import (
	"cmp"
	"strings"
)

// Kind says which sort of RDF term a Term is.
type Kind uint8

// The kinds of term. KindNone is the zero Term.
const (
	KindNone Kind = iota
	KindBlank
	KindIRI
	KindLiteral
	KindTriple
)

// Direction is the base direction of a language-tagged string.
type Direction uint8

// The base directions.
const (
	NoDirection Direction = iota
	LTR
	RTL
)

// String returns "ltr", "rtl" or "".
func (d Direction) String() string {
	switch d {
	case LTR:
		return "ltr"
	case RTL:
		return "rtl"
	default:
		return ""
	}
}

const (
	xsdString        = "http://www.w3.org/2001/XMLSchema#string"
	rdfLangString    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"
	rdfDirLangString = "http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString"
)

// Term is an IRI, a blank node, a literal or a triple term. The zero Term is
// none of these: it stands for the default graph, a wildcard or an unbound value.
type Term struct {
	value     string // a triple term packs its parts here, to stay comparable
	qualifier string // language tag if tagged, else datatype IRI; empty for xsd:string
	kind      Kind
	tagged    bool
	direction Direction
}

// IRI returns the term for an absolute IRI.
func IRI(iri string) Term { return Term{kind: KindIRI, value: iri} }

// Blank returns the blank node with a label, given without "_:".
func Blank(label string) Term { return Term{kind: KindBlank, value: label} }

// String returns an xsd:string literal.
func String(text string) Term { return Term{kind: KindLiteral, value: text} }

// Typed returns a literal of a datatype, with its lexical form as given.
func Typed(lexical string, datatype Term) Term {
	if datatype.value == xsdString {
		return String(lexical)
	}
	return Term{kind: KindLiteral, value: lexical, qualifier: datatype.value}
}

// LangString returns a language-tagged string, or a plain one if lang is empty.
// Tags compare without case, so the tag takes its conventional case ("en-GB").
func LangString(text, lang string) Term { return DirLangString(text, lang, NoDirection) }

// DirLangString is LangString with a base direction.
func DirLangString(text, lang string, direction Direction) Term {
	if lang == "" {
		return String(text)
	}
	return Term{kind: KindLiteral, value: text, qualifier: conventionalCase(lang), tagged: true, direction: direction}
}

// Kind returns the sort of term.
func (t Term) Kind() Kind { return t.kind }

// IsZero reports whether t is the zero Term.
func (t Term) IsZero() bool { return t.kind == KindNone }

// IsIRI reports whether t is an IRI.
func (t Term) IsIRI() bool { return t.kind == KindIRI }

// IsBlank reports whether t is a blank node.
func (t Term) IsBlank() bool { return t.kind == KindBlank }

// IsLiteral reports whether t is a literal.
func (t Term) IsLiteral() bool { return t.kind == KindLiteral }

// IsTriple reports whether t is a triple term.
func (t Term) IsTriple() bool { return t.kind == KindTriple }

// Value returns the IRI, the blank node label or the lexical form.
// It is empty for a triple term.
func (t Term) Value() string {
	if t.kind == KindTriple {
		return ""
	}
	return t.value
}

// Datatype returns a literal's datatype, and the zero Term for other kinds.
func (t Term) Datatype() Term {
	switch {
	case t.kind != KindLiteral:
		return Term{}
	case t.direction != NoDirection:
		return IRI(rdfDirLangString)
	case t.tagged:
		return IRI(rdfLangString)
	case t.qualifier == "":
		return IRI(xsdString)
	default:
		return IRI(t.qualifier)
	}
}

// IsString reports whether t is an xsd:string literal.
func (t Term) IsString() bool { return t.kind == KindLiteral && t.qualifier == "" }

// Lang returns the language tag, or "".
func (t Term) Lang() string {
	if t.tagged {
		return t.qualifier
	}
	return ""
}

// Direction returns the base direction, or NoDirection.
func (t Term) Direction() Direction { return t.direction }

// Compare orders terms by kind and then by text. It is a total order for
// stable output, not SPARQL's order by value.
func Compare(a, b Term) int {
	if a.kind != b.kind {
		return cmp.Compare(a.kind, b.kind)
	}
	if c := strings.Compare(a.value, b.value); c != 0 {
		return c
	}
	if a.tagged != b.tagged {
		if b.tagged {
			return -1
		}
		return 1
	}
	return cmp.Or(strings.Compare(a.qualifier, b.qualifier), cmp.Compare(a.direction, b.direction))
}

// conventionalCase applies RFC 5646 section 2.1.1: lower case, but for regions
// and scripts that come before any singleton.
func conventionalCase(tag string) string {
	tag = strings.ToLower(tag)
	if !strings.Contains(tag, "-") {
		return tag
	}
	parts := strings.Split(tag, "-")
	for i, part := range parts {
		if len(part) == 1 {
			break
		}
		switch {
		case i > 0 && len(part) == 2:
			parts[i] = strings.ToUpper(part)
		case i > 0 && len(part) == 4:
			parts[i] = strings.ToUpper(part[:1]) + part[1:]
		}
	}
	return strings.Join(parts, "-")
}
