package syntax

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// xmlParser reads RDF/XML by recursive descent. It can pause after each
// property of a top-level node. Its first error sticks, and from then on every
// element seems to end.
type xmlParser struct {
	xml *decode.XML
	doc *document
	err error
	ids map[triples.Term]bool // the values of rdf:ID, which must differ

	root    *element // nil until it is read
	current *element // the top-level node element that is open, if one is
	subject triples.Term
}

func newXMLParser(in io.Reader, doc *document) *xmlParser {
	opts := decode.Options{Encoding: doc.Encoding, MaxDepth: doc.MaxDepth, MaxText: doc.MaxLiteralBytes, MaxExpansion: doc.MaxExpansion}
	return &xmlParser{xml: decode.NewXML(in, opts), doc: doc, ids: map[triples.Term]bool{}}
}

func (p *xmlParser) step() error {
	switch {
	case p.root == nil:
		p.root = p.child(&element{scope: scope{base: p.doc.Base}})
		if p.root != nil && p.root.iri != rdfRoot {
			p.current, p.subject = p.root, p.openNode(p.root)
		}
	case p.current != nil:
		if !p.nextProperty(p.current, p.subject) {
			p.current = nil
		}
	default: // after the root has ended, this meets io.EOF
		if p.current = p.child(p.root); p.current != nil {
			p.subject = p.openNode(p.current)
		}
	}
	return p.err
}

func (p *xmlParser) next() *decode.Token {
	if p.err == nil {
		tok, err := p.xml.Next()
		if p.err = placed(err); err == nil {
			return tok
		}
	}
	return &decode.Token{Kind: decode.EndElement}
}

func (p *xmlParser) fail(e *element, format string, args ...any) {
	if p.err == nil {
		p.err = e.fault(fmt.Sprintf(format, args...))
	}
}

func (p *xmlParser) check(e *element, err error) {
	if err != nil {
		p.fail(e, "%v", err)
	}
}

func (p *xmlParser) emit(s, predicate, o triples.Term) {
	if p.err == nil {
		p.doc.quads = append(p.doc.quads, triples.Quad{S: s, P: predicate, O: o})
	}
}

// content reads the text up to the next child, or up to the parent's end, when child is nil.
func (p *xmlParser) content(parent *element) (text string, child *element) {
	var all strings.Builder
	for {
		switch tok := p.next(); tok.Kind {
		case decode.StartElement:
			return all.String(), p.element(tok, parent.scope)
		case decode.EndElement:
			return all.String(), nil
		case decode.CharData:
			if all.Write(tok.Text); all.Len() > p.doc.MaxLiteralBytes {
				p.fail(parent, "%s", p.doc.tooLong())
			}
		}
	}
}

// child returns the next child of an element that holds no text, or nil at its end.
func (p *xmlParser) child(parent *element) *element {
	for {
		switch tok := p.next(); tok.Kind {
		case decode.StartElement:
			return p.element(tok, parent.scope)
		case decode.EndElement:
			return nil
		case decode.CharData:
			if text := bytes.Trim(tok.Text, xmlSpace); len(text) > 0 {
				p.err = &Error{tok.Line, tok.Column, fmt.Sprintf("in %s: expected an element, found the text %.40q", parent.tag(), text)}
			}
		}
	}
}

func (p *xmlParser) resolve(e *element, ref string) triples.Term {
	resolved, err := iri.Resolve(e.base, ref)
	if err == nil {
		err = iri.Check(resolved)
	}
	p.check(e, err)
	p.grow(e, len(resolved)-len(ref))
	return triples.IRI(resolved)
}

// identify returns the term that an attribute of the syntax names.
func (p *xmlParser) identify(e *element, attribute syntaxAttribute) triples.Term {
	text := e.values[attribute]
	if attribute != attrID && attribute != attrNodeID && attribute != attrAnnotationNodeID {
		return p.resolve(e, text)
	}
	if !isNCName(text) {
		p.fail(e, "rdf:%s %.60q is not an XML name", syntaxAttributes[attribute], text)
	}
	if attribute != attrID {
		return p.doc.blank(text)
	}
	id := p.resolve(e, "#"+text)
	if p.ids[id] {
		p.fail(e, "rdf:ID %.60q is used twice", text)
	}
	p.ids[id] = true
	return id
}

// either returns the term named by one of several attributes, or the zero Term if there is none.
func (p *xmlParser) either(e *element, attributes ...syntaxAttribute) (t triples.Term) {
	var first syntaxAttribute
	for _, attribute := range attributes {
		if !e.has(attribute) {
			continue
		}
		if !t.IsZero() {
			p.fail(e, "rdf:%s and rdf:%s exclude each other", syntaxAttributes[first], syntaxAttributes[attribute])
		}
		t, first = p.identify(e, attribute), attribute
	}
	return t
}

// allow fails if the element has an attribute of the syntax that is not listed.
func (p *xmlParser) allow(e *element, where string, allowed ...syntaxAttribute) {
	extra := e.present
	for _, attribute := range allowed {
		extra &^= 1 << attribute
	}
	for attribute, name := range syntaxAttributes {
		if extra&(1<<attribute) != 0 {
			p.fail(e, "rdf:%s is not allowed %s", name, where)
		}
	}
}

// openNode handles the start tag of a node element and returns its subject.
func (p *xmlParser) openNode(e *element) triples.Term {
	if e.iri != rdfDescription && isReserved(e.iri) {
		p.fail(e, "this name cannot describe a resource")
	}
	p.allow(e, "on a node element", attrAbout, attrID, attrNodeID)
	subject := p.either(e, attrAbout, attrID, attrNodeID)
	if subject.IsZero() {
		subject = p.doc.newBlank()
	}
	if e.iri != rdfDescription {
		p.emit(subject, vocab.RDFType, e.iri)
	}
	p.propertyAttributes(e, subject)
	return subject
}

func (p *xmlParser) node(e *element) triples.Term {
	subject := p.openNode(e)
	p.properties(e, subject)
	return subject
}

func (p *xmlParser) properties(e *element, subject triples.Term) {
	for more := true; more; {
		more = p.nextProperty(e, subject)
	}
}

func (p *xmlParser) propertyAttributes(e *element, subject triples.Term) {
	for _, attribute := range e.properties {
		if attribute.predicate == vocab.RDFType {
			p.emit(subject, vocab.RDFType, p.resolve(e, attribute.text))
		} else {
			p.emit(subject, attribute.predicate, p.plainLiteral(e, attribute.text))
		}
	}
}

func (p *xmlParser) plainLiteral(e *element, text string) triples.Term {
	if e.lang != "" {
		p.check(e, checkLanguage(e.lang))
	}
	direction := triples.NoDirection
	if e.rdf12 && e.direction != "" {
		var err error
		direction, err = parseDirection(e.direction)
		p.check(e, err)
	}
	return triples.DirLangString(text, e.lang, direction)
}

// nextProperty reads one property element, and reports false at the end of the parent.
func (p *xmlParser) nextProperty(parent *element, subject triples.Term) bool {
	e := p.child(parent)
	if e == nil {
		return false
	}
	t := triples.Triple{S: subject, P: e.iri}
	if e.iri == rdfLi {
		parent.members++
		t.P = vocab.RDF.Term("_" + strconv.Itoa(parent.members))
	} else if isReserved(e.iri) {
		p.fail(e, "this name cannot be a property")
	}
	statement, reifier := p.either(e, attrID), p.either(e, attrAnnotation, attrAnnotationNodeID)
	e.present &^= 1<<attrID | 1<<attrAnnotation | 1<<attrAnnotationNodeID
	if t.O = p.object(e); t.O.IsZero() {
		return true
	}
	p.emit(t.S, t.P, t.O)
	if !statement.IsZero() {
		p.emit(statement, vocab.RDFType, vocab.RDF.Term("Statement"))
		p.emit(statement, vocab.RDF.Term("subject"), t.S)
		p.emit(statement, vocab.RDF.Term("predicate"), t.P)
		p.emit(statement, vocab.RDF.Term("object"), t.O)
	}
	if !reifier.IsZero() {
		p.emit(reifier, vocab.RDFReifies, triples.TripleTerm(t))
	}
	return true
}

// object reads the rest of a property element. The zero Term means that it states nothing.
func (p *xmlParser) object(e *element) triples.Term {
	if e.has(attrParseType) {
		p.allowOnly(e, "with rdf:parseType", attrParseType)
		return p.parseTyped(e)
	}
	text, child := p.content(e)
	blank := strings.Trim(text, xmlSpace) == ""
	switch {
	case child != nil:
		p.allowOnly(e, "on a property that holds an element")
		if !blank {
			p.fail(e, `text and elements are mixed; markup needs rdf:parseType="Literal"`)
		}
		return p.onlyNode(e, child)
	case blank && (e.has(attrResource) || e.has(attrNodeID) || len(e.properties) > 0):
		p.allow(e, "on a property that points to a resource", attrResource, attrNodeID)
		object := p.either(e, attrResource, attrNodeID)
		if object.IsZero() {
			object = p.doc.newBlank()
		}
		p.propertyAttributes(e, object)
		return object
	}
	p.allowOnly(e, "on a property that holds text", attrDatatype)
	if !e.has(attrDatatype) {
		return p.plainLiteral(e, text)
	}
	datatype := p.identify(e, attrDatatype)
	p.check(e, checkDatatype(datatype))
	return triples.Typed(text, datatype)
}

// allowOnly is allow for an element that takes no property attributes.
func (p *xmlParser) allowOnly(e *element, where string, allowed ...syntaxAttribute) {
	p.allow(e, where, allowed...)
	if len(e.properties) > 0 {
		p.fail(e, "the attribute %s is not allowed %s", e.properties[0].predicate, where)
	}
}

func (p *xmlParser) onlyNode(parent, e *element) triples.Term {
	subject := p.node(e)
	if second := p.child(parent); second != nil {
		p.fail(second, "the property %s can hold only one element", parent.tag())
	}
	return subject
}

func (p *xmlParser) parseTyped(e *element) triples.Term {
	switch e.values[attrParseType] {
	case "Resource":
		node := p.doc.newBlank()
		p.properties(e, node)
		return node
	case "Collection":
		return p.collection(e)
	case "Triple":
		return p.tripleTerm(e)
	default:
		return triples.Typed(p.xmlLiteral(e), vocab.RDFXMLLiteral)
	}
}

func (p *xmlParser) collection(e *element) triples.Term {
	var head, last triples.Term
	for item := p.child(e); item != nil; item = p.child(e) {
		cell := p.doc.newBlank()
		if head.IsZero() {
			head = cell
		} else {
			p.emit(last, vocab.RDFRest, cell)
		}
		p.emit(cell, vocab.RDFFirst, p.node(item))
		last = cell
	}
	if !head.IsZero() {
		p.emit(last, vocab.RDFRest, vocab.RDFNil)
	}
	return cmp.Or(head, vocab.RDFNil)
}

// tripleTerm takes back the one triple that the element's content states.
func (p *xmlParser) tripleTerm(e *element) triples.Term {
	if !e.rdf12 {
		p.xmlLiteral(e) // to skip the content
		if p.err == nil {
			p.err = p.doc.leaveOut(e.fault(`rdf:parseType="Triple" states nothing without rdf:version="1.2"`))
		}
		return triples.Term{}
	}
	before := len(p.doc.quads)
	if child := p.child(e); child != nil {
		p.onlyNode(e, child)
	}
	stated := p.doc.quads[before:]
	p.doc.quads = p.doc.quads[:before]
	if len(stated) != 1 {
		p.fail(e, "a triple term needs exactly one triple, not %d", len(stated))
		return triples.Term{}
	}
	return triples.TripleTerm(stated[0].Triple())
}
