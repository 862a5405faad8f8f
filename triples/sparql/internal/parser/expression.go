package parser

import (
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

func call(op algebra.Op, args ...algebra.Expr) *algebra.Call {
	return &algebra.Call{Op: op, Args: args}
}

func (p *parser) expression() algebra.Expr {
	defer p.leave(p.enter())
	return p.logical(algebra.OpOr, func(p *parser) algebra.Expr {
		return p.logical(algebra.OpAnd, (*parser).relational)
	})
}

func (p *parser) logical(op algebra.Op, operand func(*parser) algebra.Expr) algebra.Expr {
	first := operand(p)
	if !p.is(op.String()) {
		return first
	}
	list := call(op, first)
	for p.accept(op.String()) {
		list.Args = append(list.Args, operand(p))
	}
	return list
}

func (p *parser) relational() algebra.Expr {
	left := p.additive()
	for op := algebra.OpEqual; op <= algebra.OpGreaterOrEqual; op++ {
		if p.accept(op.String()) {
			return call(op, left, p.additive())
		}
	}
	switch {
	case p.is("<<") || p.is("<<("): // ?a<<iri> is a comparison, as in SPARQL 1.1
		p.splitToken()
		return call(algebra.OpLess, left, p.additive())
	case p.accept("IN"):
		return call(algebra.OpIn, p.expressionList(left)...)
	case p.accept("NOT"):
		p.expect("IN")
		return call(algebra.OpNotIn, p.expressionList(left)...)
	default:
		return left
	}
}

func (p *parser) additive() algebra.Expr {
	defer p.endChain(p.beginChain())
	left := p.multiplicative()
	// In "?a -1" the sign of the number is the operator.
	for p.is("+") || p.is("-") || p.atSignedNumber() {
		op := algebra.OpAdd
		if p.src[p.tok.start] == '-' {
			op = algebra.OpSubtract
		}
		p.splitToken()
		left = call(op, left, p.multiplicative())
		p.link()
	}
	return left
}

func (p *parser) atSignedNumber() bool {
	return p.atNumber() && (p.tok.value[0] == '+' || p.tok.value[0] == '-')
}

func (p *parser) multiplicative() algebra.Expr {
	left := p.unary()
	for {
		switch {
		case p.accept("*"):
			left = call(algebra.OpMultiply, left, p.unary())
		case p.accept("/"):
			left = call(algebra.OpDivide, left, p.unary())
		default:
			return left
		}
		p.link()
	}
}

func (p *parser) unary() algebra.Expr {
	switch {
	case p.accept("!"):
		defer p.leave(p.enter())
		return call(algebra.OpNot, p.unary())
	case p.accept("+"):
		return call(algebra.OpPlus, p.primary())
	case p.accept("-"):
		return call(algebra.OpNegate, p.primary())
	default:
		return p.primary()
	}
}

func (p *parser) primary() algebra.Expr {
	switch {
	case p.is("("):
		return p.bracketed()
	case p.atIRI():
		return p.iriOrFunction()
	case p.atBuiltIn():
		return p.builtIn()
	default:
		return p.expressionTerm("an expression")
	}
}

// expressionTerm reads a variable, a constant or a triple term.
func (p *parser) expressionTerm(what string) algebra.Expr {
	switch {
	case p.atVar():
		return p.variable()
	case !p.is("<<("):
		return &algebra.Constant{Term: p.groundTerm(what)}
	}
	defer p.leave(p.enter())
	p.next()
	if !p.atVar() && !p.atIRI() {
		p.expected("a variable or an IRI")
	}
	triple := call(algebra.OpTriple, p.expressionTerm("a subject"), p.expressionVerb(), p.expressionTerm("an object"))
	p.expect(")>>")
	return triple
}

func (p *parser) expressionVerb() algebra.Expr {
	if p.atVar() {
		return p.variable()
	}
	return &algebra.Constant{Term: p.predicate()}
}

func (p *parser) bracketed() algebra.Expr {
	p.expect("(")
	e := p.expression()
	p.expectAs(")", `an operator or ")"`)
	return e
}

func (p *parser) atConstraint() bool { return p.is("(") || p.atIRI() || p.atBuiltIn() }

// constraint reads an expression that needs no brackets around it.
func (p *parser) constraint() algebra.Expr {
	if !p.atConstraint() {
		p.expected(`"(" or a function call`)
	}
	named := p.atIRI()
	e := p.primary()
	if _, isConstant := e.(*algebra.Constant); named && isConstant {
		p.expected(`"("`)
	}
	return e
}

// expressionList reads "(a, b, ...)" and appends the expressions to list.
func (p *parser) expressionList(list ...algebra.Expr) []algebra.Expr {
	p.expect("(")
	return p.restOfList(list)
}

func (p *parser) restOfList(list []algebra.Expr) []algebra.Expr {
	for more := !p.is(")"); more; more = p.accept(",") {
		list = append(list, p.expression())
	}
	p.expectAs(")", `an operator, "," or ")"`)
	return list
}

func (p *parser) iriOrFunction() algebra.Expr {
	start := p.tok.start
	name := p.iri()
	if !p.accept("(") {
		return &algebra.Constant{Term: name}
	}
	if !p.accept("DISTINCT") {
		return &algebra.FunctionCall{IRI: name, Args: p.restOfList(nil)}
	}
	return p.aggregate(start, func() algebra.Aggregate {
		if p.is(")") {
			p.expected("an expression")
		}
		function := &algebra.FunctionCall{IRI: name, Args: p.restOfList(nil)}
		return algebra.Aggregate{Op: algebra.AggCustom, Distinct: true, Expr: function}
	})
}

func (p *parser) atBuiltIn() bool {
	_, isFunction := functions[p.tok.symbol]
	_, isSetFunction := setFunctions[p.tok.symbol]
	return isFunction || isSetFunction || p.is("EXISTS") || p.is("NOT")
}

func (p *parser) builtIn() algebra.Expr {
	start, name := p.tok.start, p.tok.symbol
	if op, ok := setFunctions[name]; ok {
		return p.aggregate(start, func() algebra.Aggregate { return p.setFunction(op) })
	}
	op, ok := functions[name]
	if !ok {
		not := p.accept("NOT")
		p.expect("EXISTS")
		return &algebra.Exists{Not: not, Pattern: p.groupPattern()}
	}
	p.next()
	if op == algebra.OpBound {
		p.expect("(")
		bound := call(op, p.variable())
		p.expect(")")
		return bound
	}
	function := call(op, p.expressionList()...)
	p.checkArity(start, function)
	if op == algebra.OpIRI {
		function.Base = p.base
	}
	return function
}

func (p *parser) checkArity(start int, function *algebra.Call) {
	least, most := function.Op.Arity()
	if n := len(function.Args); n >= least && (n <= most || most == algebra.Variadic) {
		return
	}
	wanted := fmt.Sprintf("%d arguments", least)
	switch {
	case least != most:
		wanted = fmt.Sprintf("%d or %d arguments", least, most)
	case least == 1:
		wanted = "1 argument"
	}
	p.fail(start, "expected %s for %s, found %d", wanted, function.Op, len(function.Args))
}
