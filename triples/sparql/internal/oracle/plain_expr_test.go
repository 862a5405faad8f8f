package oracle

import (
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

var trueTerm, falseTerm = boolean(true), boolean(false)

func boolean(b bool) triples.Term { return value.Bool(b).Term() }

// truth is the effective boolean value, or zero.
func truth(term triples.Term) triples.Term {
	if b, ok := value.Of(term).Truth(); ok {
		return boolean(b)
	}
	return triples.Term{}
}

// expr evaluates an expression. The zero Term is an error.
func (e plain) expr(x algebra.Expr, s solution) triples.Term {
	e.spend(1)
	switch x := x.(type) {
	case algebra.Var:
		if term, ok := e.outer[x]; ok {
			return term
		}
		return s[x]
	case *algebra.Constant:
		return x.Term
	case *algebra.Exists:
		e.outer = e.outer.merge(s)
		return boolean((len(e.eval(x.Pattern)) > 0) != x.Not)
	case *algebra.FunctionCall:
		cast, known := value.Cast(x.IRI.Value())
		if arg := e.expr(x.Args[0], s); known && !arg.IsZero() {
			return cast(value.Of(arg)).Term()
		}
		return triples.Term{}
	case *algebra.Call:
		args := make([]triples.Term, len(x.Args))
		for i, arg := range x.Args {
			args[i] = e.expr(arg, s)
		}
		return e.call(x, args)
	default:
		panic(fmt.Sprintf("no plain evaluation of %T", x))
	}
}

func (e plain) call(c *algebra.Call, args []triples.Term) triples.Term {
	switch c.Op {
	case algebra.OpOr:
		return connective(args, trueTerm, falseTerm)
	case algebra.OpAnd:
		return connective(args, falseTerm, trueTerm)
	case algebra.OpIn:
		return connective(e.compareAll(algebra.OpEqual, args), trueTerm, falseTerm)
	case algebra.OpNotIn:
		return connective(e.compareAll(algebra.OpNotEqual, args), falseTerm, trueTerm)
	case algebra.OpBound:
		return boolean(!args[0].IsZero())
	case algebra.OpIf:
		return map[triples.Term]triples.Term{trueTerm: args[1], falseTerm: args[2]}[truth(args[0])]
	case algebra.OpCoalesce:
		if bound := slices.DeleteFunc(args, triples.Term.IsZero); len(bound) > 0 {
			return bound[0]
		}
		return triples.Term{}
	default:
		return function.Apply(e.env, c, args...)
	}
}

// connective is || or &&: one decisive operand outweighs any errors.
func connective(operands []triples.Term, decisive, otherwise triples.Term) triples.Term {
	for _, operand := range operands {
		switch b := truth(operand); {
		case b == decisive:
			return decisive
		case b.IsZero():
			otherwise = b
		}
	}
	return otherwise
}

func (e plain) compareAll(op algebra.Op, args []triples.Term) (outcomes []triples.Term) {
	for _, other := range args[1:] {
		outcomes = append(outcomes, function.Apply(e.env, &algebra.Call{Op: op}, args[0], other))
	}
	return outcomes
}
