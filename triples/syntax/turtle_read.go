package syntax

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// turtleParser reads Turtle and TriG by recursive descent. It can pause after
// each object of a top-level subject, so only nested structures are buffered.
type turtleParser struct {
	lexer
	graphs   bool
	started  bool
	base     string
	prefixes map[string]string
	depth    int

	inBraces           bool
	graph              triples.Term
	subject, predicate triples.Term // of the statement that is open, if one is
}

func newTurtleParser(in input, doc *document, graphs bool) *turtleParser {
	return &turtleParser{lexer: lexer{input: in, doc: doc}, graphs: graphs, base: doc.Base, prefixes: map[string]string{}}
}

func (p *turtleParser) step() error {
	switch {
	case !p.started:
		p.started = true
		p.advance()
	case !p.predicate.IsZero():
		if p.predicate = p.objectAndNextVerb(p.subject, p.predicate); p.predicate.IsZero() {
			p.endStatement()
		}
	case p.inBraces && p.accept("}"):
		p.inBraces, p.graph = false, triples.Term{}
	case p.inBraces && p.tok.kind == tokEnd:
		p.expected(`"}"`)
	case p.tok.kind == tokEnd:
		return io.EOF
	case p.inBraces || !p.directive() && !p.graphStart():
		p.startStatement()
	}
	return p.err
}

func (p *turtleParser) directive() bool {
	name, dotted := p.tok.text, p.tok.kind == tokTag
	if p.tok.kind == tokWord {
		name = strings.ToLower(name)
	} else if !dotted {
		return false
	}
	switch name {
	case "prefix":
		p.advance()
		prefix := p.tok.prefix
		if p.tok.kind != tokName || p.tok.text != "" {
			p.expected(`a prefix, such as "ex:"`)
		}
		p.advance()
		p.prefixes[strings.Clone(prefix)] = strings.Clone(p.reference("a namespace in <>"))
	case "base":
		p.advance()
		p.base = p.reference("a base IRI in <>")
	case "version":
		p.advance()
		p.version()
	default:
		return false
	}
	if dotted {
		p.expect(".")
	}
	return true
}

// graphStart reads "{" or "GRAPH name {". A bare "name {" looks like a statement at first.
func (p *turtleParser) graphStart() bool {
	switch {
	case p.at("{"):
		p.openGraph(triples.Term{})
	case p.tok.kind == tokWord && strings.EqualFold(p.tok.text, "graph"):
		p.advance()
		p.openGraph(p.node("a graph name"))
	default:
		return false
	}
	return true
}

func (p *turtleParser) openGraph(name triples.Term) {
	if !p.graphs {
		p.fail("Turtle has no graphs; read this as TriG")
	}
	p.expect("{")
	p.inBraces, p.graph = true, name
}

func (p *turtleParser) startStatement() {
	mayStandAlone, mayNameGraph := false, false
	switch {
	case p.at("["):
		p.subject, mayStandAlone = p.brackets()
		mayNameGraph = !mayStandAlone
	case p.at("<<"):
		p.subject, mayStandAlone = p.reifiedTriple(), true
	case p.at("("):
		p.subject = p.collection()
	default:
		p.subject, mayNameGraph = p.node("a subject"), true
	}
	switch {
	case mayNameGraph && !p.inBraces && p.at("{"):
		p.openGraph(p.subject)
	case mayStandAlone && !p.atVerb():
		p.endStatement()
	default:
		p.predicate = p.verb()
	}
}

func (p *turtleParser) endStatement() {
	if !p.accept(".") && (!p.inBraces || !p.at("}")) {
		p.expected(`".", ";" or ","`)
	}
}

func (p *turtleParser) emit(s, predicate, o triples.Term) {
	if p.err == nil {
		p.doc.quads = append(p.doc.quads, triples.Quad{S: s, P: predicate, O: o, G: p.graph})
	}
	if most := p.doc.MaxHeldQuads; most > 0 && len(p.doc.quads) > most {
		p.fail(fmt.Sprintf("one value holds more than the limit of %d triples (MaxHeldQuads)", most))
	}
}

// objectAndNextVerb reads an object, and returns the predicate of the next one if one follows.
func (p *turtleParser) objectAndNextVerb(s, predicate triples.Term) triples.Term {
	o := p.object()
	p.emit(s, predicate, o)
	p.annotations(triples.Triple{S: s, P: predicate, O: o})
	if p.accept(",") {
		return predicate
	}
	for p.accept(";") {
		if p.atVerb() {
			return p.verb()
		}
	}
	return triples.Term{}
}

func (p *turtleParser) properties(s triples.Term) {
	for predicate := p.verb(); !predicate.IsZero(); {
		predicate = p.objectAndNextVerb(s, predicate)
	}
}

func (p *turtleParser) annotations(t triples.Triple) {
	var reifier triples.Term
	for {
		switch {
		case p.accept("~"):
			reifier = p.reify(p.reifier(), t)
		case p.at("{|"):
			p.open()
			if reifier.IsZero() {
				reifier = p.reify(p.doc.newBlank(), t)
			}
			p.properties(reifier)
			p.close("|}")
			reifier = triples.Term{}
		default:
			return
		}
	}
}

// reifier reads what follows "~", which may be nothing.
func (p *turtleParser) reifier() triples.Term {
	if p.tok.kind == tokIRI || p.tok.kind == tokName || p.tok.kind == tokBlank || p.at("[") {
		return p.node("a reifier")
	}
	return p.doc.newBlank()
}

func (p *turtleParser) reify(reifier triples.Term, t triples.Triple) triples.Term {
	p.emit(reifier, vocab.RDFReifies, triples.TripleTerm(t))
	return reifier
}

// open passes an opening bracket, and close its partner.
func (p *turtleParser) open() {
	if p.depth++; p.depth > p.doc.MaxDepth {
		p.fail(p.doc.tooDeep())
	}
	p.advance()
}

func (p *turtleParser) close(mark string) {
	p.depth--
	p.expect(mark)
}

func (p *turtleParser) atVerb() bool {
	return p.tok.kind == tokIRI || p.tok.kind == tokName || p.tok.kind == tokWord && p.tok.text == "a"
}

func (p *turtleParser) verb() triples.Term {
	if p.tok.kind == tokWord && p.tok.text == "a" {
		p.advance()
		return vocab.RDFType
	}
	return p.iri("a predicate")
}

func (p *turtleParser) reference(what string) string {
	if p.tok.kind != tokIRI {
		p.expected(what)
	}
	resolved, err := iri.Resolve(p.base, p.tok.text)
	if err == nil && resolved != p.tok.text {
		err = iri.Check(resolved) // the caller's base may be at fault
	}
	p.check(err)
	p.grow(len(resolved) - len(p.tok.text))
	p.advance()
	return resolved
}

func (p *turtleParser) iri(what string) triples.Term {
	if p.tok.kind != tokName {
		return triples.IRI(p.reference(what))
	}
	namespace, ok := p.prefixes[p.tok.prefix]
	if !ok {
		p.fail(fmt.Sprintf("the prefix %.60q is not declared", p.tok.prefix+":"))
	}
	p.grow(len(namespace))
	t := triples.IRI(p.doc.join(namespace, p.tok.text))
	p.advance()
	return t
}

func (p *turtleParser) grow(bytes int) {
	if !p.doc.grow(bytes, 1) {
		p.fail(p.doc.tooMuchGrowth())
	}
}

// node reads an IRI, a labelled blank node or "[]".
func (p *turtleParser) node(what string) triples.Term {
	switch {
	case p.tok.kind == tokBlank:
		t := p.doc.blank(p.tok.text)
		p.advance()
		return t
	case p.accept("["):
		p.expect("]")
		return p.doc.newBlank()
	default:
		return p.iri(what)
	}
}

func (p *turtleParser) object() triples.Term {
	switch {
	case p.at("["):
		node, _ := p.brackets()
		return node
	case p.at("("):
		return p.collection()
	case p.at("<<"):
		return p.reifiedTriple()
	default:
		return p.plainObject()
	}
}

// plainObject reads an object that stands for no further triples.
func (p *turtleParser) plainObject() triples.Term {
	if datatype := bareDatatype(p.tok); !datatype.IsZero() {
		t := triples.Typed(p.tok.text, datatype)
		p.advance()
		return t
	}
	switch {
	case p.tok.kind == tokString:
		return p.literal(p.iri)
	case p.at("<<("):
		p.open()
		t := triples.Triple{S: p.node("a subject"), P: p.verb(), O: p.plainObject()}
		p.close(")>>")
		return triples.TripleTerm(t)
	default:
		return p.node("an object")
	}
}

// bareDatatype returns the datatype of a literal written without quotes, or the zero Term.
func bareDatatype(tok token) triples.Term {
	switch {
	case tok.kind == tokInteger:
		return vocab.XSDInteger
	case tok.kind == tokDecimal:
		return vocab.XSDDecimal
	case tok.kind == tokDouble:
		return vocab.XSDDouble
	case tok.kind == tokWord && (tok.text == "true" || tok.text == "false"):
		return vocab.XSDBoolean
	default:
		return triples.Term{}
	}
}

func (p *turtleParser) brackets() (node triples.Term, hasProperties bool) {
	p.open()
	node, hasProperties = p.doc.newBlank(), !p.at("]")
	if hasProperties {
		p.properties(node)
	}
	p.close("]")
	return node, hasProperties
}

func (p *turtleParser) collection() triples.Term {
	p.open()
	var head, last triples.Term
	for !p.at(")") && p.tok.kind != tokEnd {
		cell := p.doc.newBlank()
		if head.IsZero() {
			head = cell
		} else {
			p.emit(last, vocab.RDFRest, cell)
		}
		p.emit(cell, vocab.RDFFirst, p.object())
		last = cell
	}
	p.close(")")
	if !head.IsZero() {
		p.emit(last, vocab.RDFRest, vocab.RDFNil)
	}
	return cmp.Or(head, vocab.RDFNil)
}

// reifiedTriple reads "<< s p o ~ reifier >>" and returns the reifier.
func (p *turtleParser) reifiedTriple() triples.Term {
	p.open()
	var t triples.Triple
	if p.at("<<") {
		t.S = p.reifiedTriple()
	} else {
		t.S = p.node("a subject")
	}
	t.P = p.verb()
	if p.at("<<") {
		t.O = p.reifiedTriple()
	} else {
		t.O = p.plainObject()
	}
	var reifier triples.Term
	if p.accept("~") {
		reifier = p.reifier()
	} else {
		reifier = p.doc.newBlank()
	}
	p.close(">>")
	return p.reify(reifier, t)
}
