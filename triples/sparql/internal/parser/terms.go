package parser

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func (p *parser) atVar() bool { return p.tok.kind == tokenVar }

func (p *parser) atIRI() bool { return p.tok.kind == tokenIRI || p.tok.kind == tokenPrefixedName }

func (p *parser) atString() bool { return p.tok.kind == tokenString || p.tok.kind == tokenLongString }

func (p *parser) atNumber() bool {
	return p.tok.kind == tokenInteger || p.tok.kind == tokenDecimal || p.tok.kind == tokenDouble
}

func (p *parser) atLiteral() bool {
	return p.atString() || p.atNumber() || p.is("TRUE") || p.is("FALSE")
}

func (p *parser) variable() algebra.Var {
	if !p.atVar() {
		p.expected("a variable")
	}
	v := algebra.Var(p.tok.value)
	p.mentioned.Add(v)
	p.next()
	return v
}

func (p *parser) varOrIRI() algebra.Node {
	if p.atVar() {
		return algebra.Node{Var: p.variable()}
	}
	if !p.atIRI() {
		p.expected("a variable or an IRI")
	}
	return algebra.Node{Term: p.iri()}
}

// iriRef reads an IRI in angle brackets and makes it absolute.
func (p *parser) iriRef() string {
	if p.tok.kind != tokenIRI {
		p.expected("an IRI in angle brackets")
	}
	ref := p.tok.value
	if !iri.IsAbsolute(ref) {
		p.spend(len(p.base))
		var err error
		if ref, err = iri.Resolve(p.base, ref); err != nil {
			p.fail(p.tok.start, "expected an absolute IRI, as there is no BASE, found %s", p.found())
		}
	}
	p.next()
	return ref
}

func (p *parser) iri() triples.Term {
	if p.tok.kind == tokenIRI {
		return triples.IRI(p.iriRef())
	}
	if p.tok.kind != tokenPrefixedName {
		p.expected("an IRI")
	}
	term := triples.IRI(p.namespace(p.tok.prefix) + p.tok.value)
	p.next()
	return term
}

func (p *parser) namespace(prefix string) string {
	namespace, ok := p.prefixes[prefix]
	if !ok {
		if namespace, ok = p.predeclared[prefix]; !ok {
			p.fail(p.tok.start, "the prefix %s is not declared", excerpt(prefix+":"))
		}
	}
	if p.usedPrefixes != nil {
		p.usedPrefixes[prefix] = namespace
	}
	p.spend(len(namespace))
	return namespace
}

// predicate reads an IRI or "a".
func (p *parser) predicate() triples.Term {
	if p.accept("a") {
		return vocab.RDFType
	}
	if !p.atIRI() {
		p.expected("a predicate")
	}
	return p.iri()
}

// literal reads what atLiteral has seen.
func (p *parser) literal() triples.Term {
	tok := p.tok
	p.next()
	switch {
	case tok.kind == tokenInteger:
		return triples.Typed(tok.value, vocab.XSDInteger)
	case tok.kind == tokenDecimal:
		return triples.Typed(tok.value, vocab.XSDDecimal)
	case tok.kind == tokenDouble:
		return triples.Typed(tok.value, vocab.XSDDouble)
	case tok.kind == tokenSymbol:
		return triples.Typed(strings.ToLower(tok.symbol), vocab.XSDBoolean)
	case p.tok.kind == tokenLangTag:
		return p.taggedString(tok.value)
	case p.accept("^^"):
		return triples.Typed(tok.value, p.datatype())
	default:
		return triples.String(tok.value)
	}
}

func (p *parser) datatype() triples.Term {
	start := p.tok.start
	datatype := p.iri()
	if datatype == vocab.RDFLangString || datatype == vocab.RDFDirLangString {
		p.fail(start, `a literal of type %s needs a language tag: write "text"@en`, datatype)
	}
	return datatype
}

func (p *parser) taggedString(text string) triples.Term {
	lang, suffix, _ := strings.Cut(p.tok.value, "--")
	var direction triples.Direction
	switch suffix {
	case "":
	case "ltr":
		direction = triples.LTR
	case "rtl":
		direction = triples.RTL
	default:
		p.expected(`"ltr" or "rtl" as the base direction`)
	}
	p.next()
	return triples.DirLangString(text, lang, direction)
}

// pack makes a triple term, which copies its parts.
func (p *parser) pack(t triples.Triple) triples.Term {
	for part := t; part != (triples.Triple{}); part = part.O.Triple() {
		p.spend(entrySize + len(part.S.Value()) + len(part.P.Value()) + len(part.O.Value()) + len(part.O.Datatype().Value()))
	}
	return triples.TripleTerm(t)
}

// dataBlock reads what follows VALUES.
func (p *parser) dataBlock() *algebra.Values {
	values := new(algebra.Values)
	bare := p.atVar()
	if bare {
		values.Vars = []algebra.Var{p.variable()}
	} else {
		values.Vars = p.dataBlockVars()
	}
	p.expect("{")
	for !p.accept("}") {
		if bare {
			values.Rows = append(values.Rows, []triples.Term{p.dataBlockValue(`a value, UNDEF or "}"`)})
		} else {
			values.Rows = append(values.Rows, p.dataBlockRow(len(values.Vars)))
		}
	}
	return values
}

func (p *parser) dataBlockVars() []algebra.Var {
	p.expectAs("(", `a variable or "("`)
	var vars algebra.VarSet
	for p.atVar() {
		start := p.tok.start
		v := p.variable()
		if vars.Has(v) {
			p.fail(start, "VALUES lists %s twice", v)
		}
		vars.Add(v)
	}
	p.expectAs(")", `a variable or ")"`)
	return vars.List()
}

func (p *parser) dataBlockRow(width int) []triples.Term {
	start := p.tok.start
	p.expectAs("(", `"(" or "}"`)
	row := make([]triples.Term, 0, width)
	for !p.accept(")") {
		row = append(row, p.dataBlockValue(`a value, UNDEF or ")"`))
	}
	if len(row) != width {
		p.fail(start, "expected a value for each variable (%d), found %d", width, len(row))
	}
	return row
}

func (p *parser) dataBlockValue(what string) triples.Term {
	if p.accept("UNDEF") {
		return triples.Term{}
	}
	return p.groundTerm(what)
}

func (p *parser) groundTerm(what string) triples.Term {
	switch {
	case p.atIRI():
		return p.iri()
	case p.atLiteral():
		return p.literal()
	case !p.is("<<("):
		p.expected(what)
	}
	defer p.leave(p.enter())
	p.next()
	t := triples.Triple{S: p.iri(), P: p.predicate(), O: p.groundTerm("an object")}
	p.expect(")>>")
	return p.pack(t)
}
