package syntax

import (
	"io"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

// lineParser reads N-Triples and N-Quads. Lines in the usual layout take a
// quick path straight over the window. That path only accepts or declines:
// every other line, and every error, goes through the lexer.
type lineParser struct {
	lexer
	graphs bool
	// The last subject and graph, as written: most lines repeat them.
	subject, graph recentTerm
}

type recentTerm struct {
	written string // with the space after it
	term    triples.Term
}

func newLineParser(in input, doc *document, graphs bool) *lineParser {
	return &lineParser{lexer: lexer{input: in, doc: doc, lines: true}, graphs: graphs}
}

func (p *lineParser) step() error {
	const batch = 64
	for len(p.doc.quads) < batch {
		p.doc.quads = append(p.doc.quads, triples.Quad{})
		last := len(p.doc.quads) - 1
		if !p.quickLine(&p.doc.quads[last]) {
			p.doc.quads = p.doc.quads[:last]
			return p.line()
		}
	}
	return nil
}

func (p *lineParser) quickLine(q *triples.Quad) bool {
	i := p.quickRepeat(p.pos, &p.subject)
	if i < 0 {
		return false
	}
	q.S = p.subject.term
	if i = p.afterSpace(p.quickIRI(i, &q.P)); i < 0 {
		return false
	}
	if p.byteAt(i) == '"' {
		i = p.quickLiteral(i, &q.O)
	} else {
		i = p.quickNode(i, &q.O)
	}
	if i = p.afterSpace(i); i < 0 {
		return false
	}
	if p.graphs && p.byteAt(i) != '.' {
		if i = p.quickRepeat(i, &p.graph); i < 0 {
			return false
		}
		q.G = p.graph.term
	}
	switch rest := p.text[i:]; {
	case i-p.pos > p.doc.MaxLiteralBytes:
		return false
	case strings.HasPrefix(rest, ".\n"):
		p.pos = i + 2
	case strings.HasPrefix(rest, ".\r\n"):
		p.pos = i + 3
	default:
		return false
	}
	return true
}

// The quick functions return where what they read ends, or -1.

func (p *lineParser) afterSpace(i int) int {
	if i < 0 || p.byteAt(i) != ' ' && p.byteAt(i) != '\t' {
		return -1
	}
	return i + 1
}

func (p *lineParser) quickRepeat(i int, recent *recentTerm) int {
	if recent.written != "" && strings.HasPrefix(p.text[i:], recent.written) {
		return i + len(recent.written)
	}
	recent.written = ""
	end := p.afterSpace(p.quickNode(i, &recent.term))
	if end >= 0 {
		recent.written = p.text[i:end]
	}
	return end
}

func (p *lineParser) quickNode(i int, t *triples.Term) int {
	if !strings.HasPrefix(p.text[i:], "_:") {
		return p.quickIRI(i, t)
	}
	i += len("_:")
	if r, _ := p.runeAt(i); !isNameStart(r) && !isDigit(r) {
		return -1
	}
	end := p.nameEnd(i)
	*t = p.doc.scoped(p.text[i:end])
	return end
}

func (p *lineParser) quickIRI(i int, t *triples.Term) int {
	if p.byteAt(i) != '<' {
		return -1
	}
	end := i + 1 + iri.Span(p.text[i+1:])
	text := p.text[i+1 : end]
	if p.byteAt(end) != '>' || !strings.HasPrefix(text, "http:") && !iri.IsAbsolute(text) {
		return -1
	}
	*t = triples.IRI(text)
	return end + 1
}

func (p *lineParser) quickLiteral(i int, t *triples.Term) int {
	lineStart := p.pos
	p.pos, p.fault = i, ""
	i = p.scanString()
	text, ok := p.tok.text, p.fault == "" && p.tok.prefix == `"`
	var err error
	switch p.pos = i; {
	case !ok:
		i = -1
	case p.byteAt(i) == '@':
		i = p.scanTag()
		*t, err = taggedLiteral(text, p.tok.text)
	case p.hasAt(i, "^^"):
		i = p.quickIRI(i+2, t)
		*t, err = triples.Typed(text, *t), checkDatatype(*t)
	default:
		*t = triples.String(text)
	}
	if p.pos = lineStart; err != nil {
		return -1
	}
	return i
}

// line reads one line by the grammar, and stops right after its end.
func (p *lineParser) line() error {
	p.advance()
	if p.tok.kind != tokEnd && p.tok.kind != tokLineEnd {
		p.statement()
	}
	if p.err == nil && p.tok.kind == tokEnd {
		return io.EOF
	}
	return p.err
}

func (p *lineParser) statement() {
	if p.tok.kind == tokWord && p.tok.text == "VERSION" {
		p.advance()
		p.version()
		p.endOfLine()
		return
	}
	q := p.triple(0).In(triples.Term{})
	if p.tok.kind == tokIRI || p.tok.kind == tokBlank {
		if !p.graphs {
			p.expected(`"." (only N-Quads has a fourth term)`)
		}
		q.G = p.node("a graph name")
	}
	p.expect(".")
	if p.endOfLine(); p.err == nil {
		p.doc.quads = append(p.doc.quads, q)
	}
}

func (p *lineParser) endOfLine() {
	if p.tok.kind != tokEnd && p.tok.kind != tokLineEnd {
		p.expected("the end of the line")
	}
}

func (p *lineParser) triple(depth int) triples.Triple {
	return triples.Triple{
		S: p.node("a subject (an IRI or a blank node)"),
		P: p.iri("a predicate (an IRI)"),
		O: p.object(depth),
	}
}

func (p *lineParser) iri(what string) triples.Term {
	if p.tok.kind != tokIRI {
		p.expected(what)
	}
	t := triples.IRI(p.tok.text)
	p.check(iri.Check(p.tok.text))
	p.advance()
	return t
}

func (p *lineParser) node(what string) triples.Term {
	if p.tok.kind != tokBlank {
		return p.iri(what)
	}
	t := p.doc.scoped(p.tok.text)
	p.advance()
	return t
}

func (p *lineParser) object(depth int) triples.Term {
	switch {
	case p.tok.kind == tokString && p.tok.prefix == `"`:
		return p.literal(p.iri)
	case p.at("<<("):
		if depth >= p.doc.MaxDepth {
			p.fail(p.doc.tooDeep())
		}
		p.advance()
		t := p.triple(depth + 1)
		p.expect(")>>")
		return triples.TripleTerm(t)
	default:
		return p.node(`an object (an IRI, a blank node, a "literal" or a triple term)`)
	}
}

// literal reads a string and its tag or datatype, for any syntax of the family.
func (l *lexer) literal(readIRI func(what string) triples.Term) triples.Term {
	text := l.tok.text
	l.advance()
	switch {
	case l.tok.kind == tokTag:
		t, err := taggedLiteral(text, l.tok.text)
		l.check(err)
		l.advance()
		return t
	case l.accept("^^"):
		datatype := readIRI("a datatype (an IRI)")
		l.check(checkDatatype(datatype))
		return triples.Typed(text, datatype)
	default:
		return triples.String(text)
	}
}

// version reads the argument of a version directive, which is only a hint.
func (l *lexer) version() {
	if l.tok.kind != tokString || len(l.tok.prefix) != 1 {
		l.expected(`a version, such as "1.2"`)
	}
	l.advance()
}
