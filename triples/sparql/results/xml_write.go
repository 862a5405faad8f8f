package results

import (
	"strconv"

	"github.com/lodestone-rdf/lodestone/triples"
)

const (
	xmlNamespace = "http://www.w3.org/2005/sparql-results#"
	itsNamespace = "http://www.w3.org/2005/11/its"
	xmlStart     = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<sparql xmlns="` + xmlNamespace + `">` + "\n"
)

// A parser would change a bare carriage return, and any white space in an attribute.
var (
	xmlTextEscapes = newEscapes("XML", false, map[byte]string{
		'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#13;", '\n': "\n", '\t': "\t",
	})
	xmlAttributeEscapes = newEscapes("XML", false, map[byte]string{
		'&': "&amp;", '<': "&lt;", '"': "&quot;", '\r': "&#13;", '\n': "&#10;", '\t': "&#9;",
	})
)

// xmlEncoder writes a row a line.
type xmlEncoder struct {
	bindings []string // the start tag for each variable
}

func (e *xmlEncoder) head(out *buffer, vars []string) {
	out.add(xmlStart + "<head>")
	e.bindings = make([]string, len(vars))
	for i, name := range vars {
		out.add(`<variable name="`)
		start := len(out.bytes)
		out.addEscaped(name, xmlAttributeEscapes)
		e.bindings[i] = `<binding name="` + string(out.bytes[start:]) + `">`
		out.add(`"/>`)
	}
	out.add("</head>\n<results>\n")
}

func (e *xmlEncoder) row(out *buffer, row []triples.Term) {
	out.add("<result>")
	for i, term := range row {
		if !term.IsZero() {
			addXMLTerm(out, e.bindings[i], term, "</binding>")
		}
	}
	out.add("</result>\n")
}

func addXMLTerm(out *buffer, before string, t triples.Term, after string) {
	out.add(before)
	switch t.Kind() {
	case triples.KindIRI:
		addXMLText(out, "<uri>", t.Value(), "</uri>")
	case triples.KindBlank:
		addXMLText(out, "<bnode>", t.Value(), "</bnode>")
	case triples.KindTriple:
		triple := t.Triple()
		addXMLTerm(out, "<triple><subject>", triple.S, "</subject>")
		addXMLTerm(out, "<predicate>", triple.P, "</predicate>")
		addXMLTerm(out, "<object>", triple.O, "</object></triple>")
	default:
		out.add("<literal")
		addXMLAttribute(out, ` datatype="`, explicitDatatype(t))
		addXMLAttribute(out, ` xml:lang="`, t.Lang())
		// Declared here because the root is long gone when a direction turns up.
		addXMLAttribute(out, ` xmlns:its="`+itsNamespace+`" its:version="2.0" its:dir="`, t.Direction().String())
		addXMLText(out, ">", t.Value(), "</literal>")
	}
	out.add(after)
}

func addXMLText(out *buffer, before, text, after string) {
	out.add(before)
	out.addEscaped(text, xmlTextEscapes)
	out.add(after)
}

func addXMLAttribute(out *buffer, lead, value string) {
	if value != "" {
		out.add(lead)
		out.addEscaped(value, xmlAttributeEscapes)
		out.add(`"`)
	}
}

func (*xmlEncoder) tail(out *buffer) { out.add("</results>\n</sparql>\n") }

func (*xmlEncoder) abort(out *buffer, message string) { out.add(message + "\n") }

func (*xmlEncoder) boolean(out *buffer, answer bool) {
	out.add(xmlStart + "<head/>\n<boolean>" + strconv.FormatBool(answer) + "</boolean>\n</sparql>\n")
}
