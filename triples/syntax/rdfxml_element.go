package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	xmlNamespace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsNamespace = "http://www.w3.org/2000/xmlns/"
	itsNamespace   = "http://www.w3.org/2005/11/its"
	xmlSpace       = " \t\r\n"
)

var (
	rdfRoot        = vocab.RDF.Term("RDF")
	rdfDescription = vocab.RDF.Term("Description")
	rdfLi          = vocab.RDF.Term("li")
)

// syntaxAttribute is an attribute in the RDF namespace that is not a property.
type syntaxAttribute int

const (
	attrAbout syntaxAttribute = iota
	attrID
	attrNodeID
	attrResource
	attrDatatype
	attrParseType
	attrAnnotation
	attrAnnotationNodeID
)

var syntaxAttributes = [...]string{"about", "ID", "nodeID", "resource", "datatype", "parseType", "annotation", "annotationNodeID"}

// isReserved reports whether RDF/XML keeps a name for its own syntax, or once did.
func isReserved(name triples.Term) bool {
	local, ok := vocab.RDF.Local(name)
	return ok && (slices.Contains(syntaxAttributes[:], local) ||
		slices.Contains([]string{"RDF", "Description", "li", "aboutEach", "aboutEachPrefix", "bagID"}, local))
}

// scope is what an element passes on to its children.
type scope struct {
	base, lang, direction string
	rdf12                 bool
}

// An element is a start tag, with its attributes sorted by their role.
type element struct {
	scope
	name         decode.Name
	iri          triples.Term
	line, column int
	values       [len(syntaxAttributes)]string
	present      uint // a bit for each of values
	properties   []propertyAttribute
	members      int // the rdf:li children so far
}

type propertyAttribute struct {
	predicate triples.Term
	text      string
}

func (e *element) has(attribute syntaxAttribute) bool { return e.present&(1<<attribute) != 0 }
func (e *element) tag() string                        { return "<" + qualified(e.name) + ">" }

func (e *element) fault(message string) *Error {
	return &Error{e.line, e.column, "in " + e.tag() + ": " + message}
}

func qualified(name decode.Name) string {
	if name.Prefix == "" {
		return name.Local
	}
	return name.Prefix + ":" + name.Local
}

func (p *xmlParser) element(tok *decode.Token, outer scope) *element {
	e := &element{scope: outer, name: tok.Name, line: tok.Line, column: tok.Column}
	e.iri = p.nameIRI(e, tok.Name)
	for _, attr := range tok.Attrs {
		if !p.scopeAttribute(e, attr) && e.iri != rdfRoot {
			p.attribute(e, attr)
		}
	}
	return e
}

func (p *xmlParser) nameIRI(e *element, name decode.Name) triples.Term {
	if name.Space == "" {
		p.fail(e, "the name %q has no namespace", name.Local)
	}
	p.grow(e, len(name.Space))
	text := p.doc.join(name.Space, name.Local)
	p.check(e, iri.Check(text))
	return triples.IRI(text)
}

func (p *xmlParser) grow(e *element, bytes int) {
	if !p.doc.grow(bytes, 1) {
		p.fail(e, "%s", p.doc.tooMuchGrowth())
	}
}

// scopeAttribute applies an attribute that states no triple, and reports whether it was one.
func (p *xmlParser) scopeAttribute(e *element, attr decode.Attr) bool {
	switch name := attr.Name; {
	case name.Space == xmlNamespace && name.Local == "lang":
		e.lang = attr.Value
	case name.Space == xmlNamespace && name.Local == "base":
		e.base = p.resolve(e, attr.Value).Value()
	case name.Space == itsNamespace && name.Local == "dir":
		e.direction = attr.Value
	case name.Space == string(vocab.RDF) && name.Local == "version":
		e.rdf12 = attr.Value != "1.1" && attr.Value != "1.0"
	default:
		return name.Space == itsNamespace && name.Local == "version" || startsWithXML(cmp.Or(name.Prefix, name.Local))
	}
	return true
}

func startsWithXML(name string) bool { return len(name) >= 3 && strings.EqualFold(name[:3], "xml") }

func (p *xmlParser) attribute(e *element, attr decode.Attr) {
	name := attr.Name
	// The first RDF/XML let these go without a prefix, and parsers still have to.
	if name.Space == "" && slices.Contains([]string{"about", "ID", "resource", "parseType", "type"}, name.Local) {
		name.Space = string(vocab.RDF)
	}
	if i := slices.Index(syntaxAttributes[:], name.Local); i >= 0 && name.Space == string(vocab.RDF) {
		if e.has(syntaxAttribute(i)) {
			p.fail(e, "rdf:%s is given twice", name.Local)
		}
		e.values[i] = attr.Value
		e.present |= 1 << i
		return
	}
	predicate := p.nameIRI(e, name)
	if isReserved(predicate) {
		p.fail(e, "%s cannot be an attribute", qualified(name))
	}
	e.properties = append(e.properties, propertyAttribute{predicate, attr.Value})
}
