// Package parser turns the text of a SPARQL 1.2 query or update into algebra,
// in one pass of recursive descent. SPARQL 1.1 is a subset, but for \u escapes
// outside strings and IRIs, which 1.2 withdrew.
//
// It checks the grammar's side conditions too, so later stages need not. What
// it returns shares memory with the text.
package parser

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// DefaultMaxDepth is the nesting limit when Options sets none.
const DefaultMaxDepth = 1000

// chainFactor scales the nesting limit for operators that are written in a row
// but nest in the algebra, such as OPTIONAL, BIND and "+".
const chainFactor = 10

// Abbreviations let a short text stand for a huge tree. These bound the bytes
// they may add, far above what real requests need.
const (
	freeExpansion    = 64 << 20
	expansionPerByte = 100

	patternSize = 200 // roughly, of a triple pattern
	entrySize   = 32  // of a variable in a scope, or a level of a triple term
)

// Options are the surroundings of a request.
type Options struct {
	// Base resolves relative IRIs until the text sets its own. With no base, a
	// relative IRI is an error.
	Base string
	// Prefixes are predeclared; the text's own win. The map is only read.
	Prefixes map[string]string
	// MaxDepth bounds the nesting of brackets of every kind. The depth of the
	// algebra is then bounded by a small multiple of it.
	MaxDepth int
}

// Query parses a query. Any error is an *Error.
func Query(text string, options Options) (*algebra.Query, error) {
	return parse(text, options, (*parser).query)
}

// Update parses an update request. Any error is an *Error.
func Update(text string, options Options) (*algebra.Update, error) {
	return parse(text, options, (*parser).update)
}

// parse runs a rule. Rules fail by panicking with an *Error, which ends here.
func parse[T any](text string, options Options, rule func(*parser) *T) (result *T, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		default:
			panic(failure)
		}
	}()
	p := &parser{
		lexer:       lexer{src: text},
		base:        options.Base,
		predeclared: options.Prefixes,
		maxDepth:    cmp.Or(max(options.MaxDepth, 0), DefaultMaxDepth),
		allowance:   freeExpansion + expansionPerByte*int64(len(text)),
	}
	p.checkEncoding()
	if strings.HasPrefix(text, byteOrderMark) {
		p.pos = len(byteOrderMark)
	}
	p.next()
	return rule(p), nil
}

type parser struct {
	lexer
	base                  string
	predeclared, prefixes map[string]string
	usedPrefixes          map[string]string // collected only inside SERVICE

	maxDepth  int
	depth     int   // brackets now open
	height    int   // bound on the chain links in what this level has parsed
	allowance int64 // bytes that abbreviations may still add

	serial     int            // numbers hidden variables, blank nodes and blocks
	mentioned  algebra.VarSet // gives SELECT * the order of the text
	labels     map[string]label
	aggregates *aggregation // nil where no aggregate may stand
}

func (p *parser) checkEncoding() {
	if utf8.ValidString(p.src) {
		return
	}
	for i, r := range p.src {
		if r == utf8.RuneError && !strings.HasPrefix(p.src[i:], string(utf8.RuneError)) {
			p.fail(i, "expected text in UTF-8, found the byte 0x%02X", p.src[i])
		}
	}
}

func (p *parser) is(symbol string) bool { return p.tok.symbol == symbol }

func (p *parser) accept(symbol string) bool {
	if !p.is(symbol) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.expected(strconv.Quote(symbol))
	}
}

// expectAs is expect with a fuller account of what could have come.
func (p *parser) expectAs(symbol, what string) {
	if !p.accept(symbol) {
		p.expected(what)
	}
}

// enter opens a level of nesting. Pass its result to leave.
func (p *parser) enter() (outerHeight int) {
	if p.depth++; p.depth > p.maxDepth {
		p.failWith(ErrTooDeep, p.tok.start, "nested deeper than the limit of %d levels", p.maxDepth)
	}
	return p.beginChain()
}

func (p *parser) leave(outerHeight int) {
	p.depth--
	p.endChain(outerHeight)
}

func (p *parser) beginChain() (outerHeight int) {
	outerHeight, p.height = p.height, 0
	return outerHeight
}

func (p *parser) endChain(outerHeight int) { p.height = max(p.height, outerHeight) }

// link counts one more operator on top of all that this level has parsed.
func (p *parser) link() {
	if p.height++; (p.height-1)/chainFactor >= p.maxDepth {
		p.failWith(ErrTooDeep, p.tok.start, "more than %d operators in a row, which is %d times the nesting limit",
			p.height-1, chainFactor)
	}
}

func (p *parser) spend(bytes int) {
	if p.allowance -= int64(bytes); p.allowance < 0 {
		p.fail(p.tok.start, "the request expands to more than %d times its size", expansionPerByte)
	}
}

func (p *parser) nextSerial() int {
	p.serial++
	return p.serial
}

func (p *parser) hiddenVar() algebra.Var {
	return algebra.Var(algebra.HiddenPrefix + strconv.Itoa(p.nextSerial()))
}

func (p *parser) freshBlank() triples.Term {
	return triples.Blank("b" + strconv.Itoa(p.nextSerial()))
}

func (p *parser) prologue() {
	for {
		switch {
		case p.accept("BASE"):
			p.base = p.iriRef()
		case p.accept("PREFIX"):
			p.prefixDeclaration()
		case p.accept("VERSION"):
			if p.tok.kind != tokenString {
				p.expected(`a version in quotes, such as "1.2"`)
			}
			p.next()
		default:
			return
		}
	}
}

func (p *parser) prefixDeclaration() {
	if p.tok.kind != tokenPrefixedName || p.tok.value != "" {
		p.expected(`a prefix that ends in ":"`)
	}
	prefix := p.tok.prefix
	p.next()
	if p.prefixes == nil {
		p.prefixes = map[string]string{}
	}
	p.prefixes[prefix] = p.iriRef()
}
