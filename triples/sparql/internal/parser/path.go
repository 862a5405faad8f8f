package parser

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// verbOrPath reads a predicate. The path is nil if it is one IRI or variable.
func (b *block) verbOrPath() (algebra.Node, *algebra.Path) {
	if b.kind != inPattern || b.atVar() {
		return b.verb(), nil
	}
	if b.atIRI() || b.is("a") {
		// Nearly every predicate is a plain IRI, so try that before building a path.
		mark := b.lexer
		predicate := b.predicate()
		switch b.tok.symbol {
		case "/", "|", "*", "+", "?":
			b.lexer = mark
		default:
			return constant(predicate), nil
		}
	}
	path := b.path()
	return algebra.Node{}, &path
}

// addPath translates a path pattern as section 18.2.2.4 does.
func (b *block) addPath(s algebra.Node, path algebra.Path, o algebra.Node) {
	b.spend(patternSize)
	switch path.Op {
	case algebra.PathLink:
		b.add(s, constant(path.IRIs[0]), o)
	case algebra.PathInverse:
		b.addPath(o, path.Args[0], s)
	case algebra.PathSequence:
		last := len(path.Args) - 1
		for _, step := range path.Args[:last] {
			middle := algebra.Node{Var: b.hiddenVar()}
			b.addPath(s, step, middle)
			s = middle
		}
		b.addPath(s, path.Args[last], o)
	default:
		b.paths = append(b.paths, &algebra.PathPattern{S: s, Path: path, O: o})
	}
}

func (p *parser) path() algebra.Path {
	return p.pathList(algebra.PathAlternative, "|", func() algebra.Path {
		return p.pathList(algebra.PathSequence, "/", p.pathStep)
	})
}

func (p *parser) pathList(op algebra.PathOp, separator string, operand func() algebra.Path) algebra.Path {
	first := operand()
	if !p.is(separator) {
		return first
	}
	list := pathOf(op, first)
	for p.accept(separator) {
		list.Args = append(list.Args, operand())
	}
	return list
}

func pathOf(op algebra.PathOp, args ...algebra.Path) algebra.Path {
	return algebra.Path{Op: op, Args: args}
}

func (p *parser) pathStep() algebra.Path {
	inverse := p.accept("^")
	path := p.pathPrimary()
	switch {
	case p.accept("*"):
		path = pathOf(algebra.PathZeroOrMore, path)
	case p.accept("+"):
		path = pathOf(algebra.PathOneOrMore, path)
	case p.accept("?"):
		path = pathOf(algebra.PathZeroOrOne, path)
	}
	if inverse {
		return pathOf(algebra.PathInverse, path)
	}
	return path
}

func (p *parser) pathPrimary() algebra.Path {
	if p.accept("!") {
		return p.negatedSet()
	}
	if !p.is("(") {
		return algebra.Path{Op: algebra.PathLink, IRIs: []triples.Term{p.predicate()}}
	}
	defer p.leave(p.enter())
	p.next()
	path := p.path()
	p.expectAs(")", `"/", "|" or ")"`)
	return path
}

func (p *parser) negatedSet() algebra.Path {
	forward, backward := algebra.Path{Op: algebra.PathNegated}, algebra.Path{Op: algebra.PathNegated}
	member := func() {
		set := &forward
		if p.accept("^") {
			set = &backward
		}
		set.IRIs = append(set.IRIs, p.predicate())
	}
	if p.accept("(") {
		for more := !p.is(")"); more; more = p.accept("|") {
			member()
		}
		p.expectAs(")", `"|" or ")"`)
	} else {
		member()
	}
	switch {
	case backward.IRIs == nil:
		return forward
	case forward.IRIs == nil:
		return pathOf(algebra.PathInverse, backward)
	default:
		return pathOf(algebra.PathAlternative, forward, pathOf(algebra.PathInverse, backward))
	}
}
