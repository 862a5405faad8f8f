package parser

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// blockKind says where triples are written, which decides what they may hold.
type blockKind uint8

const (
	inPattern  blockKind = iota // paths; blank nodes are hidden variables
	inTemplate                  // blank nodes are local to the template
	inDeleteTemplate
	inInsertData
	inDeleteData
)

func (k blockKind) isData() bool { return k == inInsertData || k == inDeleteData }

// block collects the triples of one basic graph pattern, template or data block.
type block struct {
	*parser
	kind    blockKind
	id      int
	triples []algebra.TriplePattern
	paths   []algebra.Pattern
	local   map[string]label // a template's labels
}

// label is the node that a blank node label stands for, and the block it is in.
type label struct {
	node  algebra.Node
	block int
}

func (p *parser) newBlock(kind blockKind) block {
	return block{parser: p, kind: kind, id: p.nextSerial()}
}

func (b *block) add(s, p, o algebra.Node) {
	b.triples = append(b.triples, algebra.TriplePattern{S: s, P: p, O: o})
}

func constant(t triples.Term) algebra.Node { return algebra.Node{Term: t} }

func (b *block) atTriples() bool {
	switch b.tok.symbol {
	case "(", "[", "<<", "<<(":
		return true
	}
	return b.atVar() || b.atIRI() || b.atLiteral() || b.tok.kind == tokenBlankLabel
}

// sameSubject reads a subject and its properties. A node that gave triples of
// its own, such as "[ :p :o ]", needs none.
func (b *block) sameSubject() {
	before := len(b.triples) + len(b.paths)
	subject := b.graphNode("a subject")
	if len(b.triples)+len(b.paths) == before || b.atVerb() {
		b.propertyList(subject)
	}
}

func (b *block) atVerb() bool {
	switch b.tok.symbol {
	case "a":
		return true
	case "(", "^", "!":
		return b.kind == inPattern
	}
	return b.atVar() || b.atIRI()
}

func (b *block) propertyList(subject algebra.Node) {
	for {
		b.objectList(subject)
		if !b.is(";") {
			return
		}
		for b.is(";") {
			b.next()
		}
		if !b.atVerb() {
			return
		}
	}
}

// objectList reads a verb and its objects.
func (b *block) objectList(subject algebra.Node) {
	verb, path := b.verbOrPath()
	for more := true; more; more = b.accept(",") {
		object := b.graphNode("an object")
		if path != nil {
			b.addPath(subject, *path, object)
		} else {
			b.add(subject, verb, object)
		}
		if b.is("~") || b.is("{|") {
			if path != nil {
				b.fail(b.tok.start, "a property path cannot have a reifier or an annotation")
			}
			b.annotations(b.tripleNode(subject, verb, object))
		}
	}
}

func (b *block) verb() algebra.Node {
	if b.atVar() {
		return b.varNode()
	}
	return constant(b.predicate())
}

func (b *block) annotations(triple algebra.Node) {
	for b.is("~") || b.is("{|") {
		reifier := b.reifier()
		b.add(reifier, constant(vocab.RDFReifies), triple)
		if b.is("{|") {
			outer := b.enter()
			b.next()
			b.propertyList(reifier)
			b.expectAs("|}", `",", ";" or "|}"`)
			b.leave(outer)
		}
	}
}

// reifier reads "~" and a name, if they are there. Else it makes a blank node.
func (b *block) reifier() algebra.Node {
	if b.accept("~") && (b.atVar() || b.atIRI() || b.tok.kind == tokenBlankLabel || b.is("[")) {
		return b.term("a reifier")
	}
	return b.blankNode()
}

func (b *block) graphNode(what string) algebra.Node {
	switch b.tok.symbol {
	case "[":
		return b.blankNodeProperties()
	case "(":
		return b.collection()
	default:
		return b.termOrReifiedTriple(what)
	}
}

func (b *block) blankNodeProperties() algebra.Node {
	defer b.leave(b.enter())
	node := b.blankNode()
	b.next()
	if !b.is("]") {
		b.propertyList(node)
	}
	b.expectAs("]", `",", ";" or "]"`)
	return node
}

func (b *block) collection() algebra.Node {
	defer b.leave(b.enter())
	b.next()
	if b.accept(")") {
		return constant(vocab.RDFNil)
	}
	head := b.blankNode()
	for cell := head; ; {
		b.add(cell, constant(vocab.RDFFirst), b.graphNode(`a list item or ")"`))
		if b.accept(")") {
			b.add(cell, constant(vocab.RDFRest), constant(vocab.RDFNil))
			return head
		}
		rest := b.blankNode()
		b.add(cell, constant(vocab.RDFRest), rest)
		cell = rest
	}
}

func (b *block) termOrReifiedTriple(what string) algebra.Node {
	if !b.is("<<") {
		return b.term(what)
	}
	defer b.leave(b.enter())
	b.next()
	triple := b.tripleNode(b.termOrReifiedTriple("a subject"), b.verb(), b.termOrReifiedTriple("an object"))
	reifier := b.reifier()
	b.expect(">>")
	b.add(reifier, constant(vocab.RDFReifies), triple)
	return reifier
}

// term reads a node that gives no triples of its own.
func (b *block) term(what string) algebra.Node {
	switch {
	case b.atVar():
		return b.varNode()
	case b.atIRI():
		return constant(b.iri())
	case b.atLiteral():
		return constant(b.literal())
	case b.tok.kind == tokenBlankLabel:
		return b.labelledNode()
	case b.is("["):
		node := b.blankNode()
		b.next()
		b.expect("]")
		return node
	case !b.is("<<("):
		b.expected(what)
	}
	defer b.leave(b.enter())
	b.next()
	s, p, o := b.term("a subject"), b.verb(), b.term("an object")
	b.expect(")>>")
	return b.tripleNode(s, p, o)
}

// tripleNode returns a triple term: a constant if it can be one.
func (b *block) tripleNode(s, p, o algebra.Node) algebra.Node {
	if s.Term.IsIRI() && p.IsTerm() && o.IsTerm() && !o.Term.IsBlank() {
		return constant(b.pack(triples.Triple{S: s.Term, P: p.Term, O: o.Term}))
	}
	return algebra.Node{Triple: &algebra.TriplePattern{S: s, P: p, O: o}}
}

func (b *block) varNode() algebra.Node {
	if b.kind.isData() {
		b.fail(b.tok.start, "INSERT DATA and DELETE DATA take no variables, found %s", b.found())
	}
	return algebra.Node{Var: b.variable()}
}

func (b *block) blankNode() algebra.Node {
	switch b.kind {
	case inPattern:
		return algebra.Node{Var: b.hiddenVar()}
	case inDeleteTemplate, inDeleteData:
		b.fail(b.tok.start, "DELETE takes no blank nodes, nor the lists and unnamed reifiers that make them: match them with a variable")
	}
	return constant(b.freshBlank())
}

func (b *block) labelledNode() algebra.Node {
	scope := &b.labels
	if b.kind != inPattern && b.kind != inInsertData {
		scope = &b.local
	}
	known, ok := (*scope)[b.tok.value]
	if !ok {
		if *scope == nil {
			*scope = map[string]label{}
		}
		known = label{b.blankNode(), b.id}
		(*scope)[b.tok.value] = known
	}
	if known.block != b.id {
		b.fail(b.tok.start, "the blank node %s is already used in another basic graph pattern or operation", b.found())
	}
	b.next()
	return known.node
}
