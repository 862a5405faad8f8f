package exec

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// test compiles an expression for its effective boolean value.
func (c *compiler) test(e *Expr) tester {
	switch {
	case e.Is(algebra.OpOr):
		return c.connective(e.Args, yes)
	case e.Is(algebra.OpAnd):
		return c.connective(e.Args, no)
	case e.Is(algebra.OpNot):
		return negated(c.test(e.Args[0]))
	case e.Is(algebra.OpIn):
		return c.in(e.Args)
	case e.Is(algebra.OpNotIn):
		return negated(c.in(e.Args))
	case e.Is(algebra.OpBound):
		slot := e.Args[0].Slot
		return func(b *Batch, row int) truth { return truthOf(b.at(slot, row) != 0) }
	}
	evaluate := c.value(e)
	general := func(b *Batch, row int) truth {
		if outcome, ok := evaluate(b, row).Truth(); ok {
			return truthOf(outcome)
		}
		return unknown
	}
	return c.shortcut(e, c.textShortcut(e, general))
}

func negated(test tester) tester {
	return func(b *Batch, row int) truth { return test(b, row).not() }
}

// connective is || if decisive is yes, and && if it is no.
func (c *compiler) connective(args []*Expr, decisive truth) tester {
	tests := make([]tester, len(args))
	for i, arg := range args {
		tests[i] = c.test(arg)
	}
	return func(b *Batch, row int) truth {
		result := decisive.not()
		for _, test := range tests {
			switch test(b, row) {
			case decisive:
				return decisive
			case unknown:
				result = unknown
			}
		}
		return result
	}
}

func (c *compiler) in(args []*Expr) tester {
	sought, candidates := c.value(args[0]), c.values(args[1:])
	return func(b *Batch, row int) truth {
		v, result := sought(b, row), no
		for _, candidate := range candidates {
			equal, ok := value.Equal(v, candidate(b, row))
			if equal && ok {
				return yes
			}
			if !ok {
				result = unknown
			}
		}
		return result
	}
}

var comparisons = []algebra.Op{
	algebra.OpEqual, algebra.OpNotEqual, algebra.OpLess, algebra.OpLessOrEqual, algebra.OpGreater, algebra.OpGreaterOrEqual,
}

// shortcut answers a test from ids alone where it can, and else asks slow.
func (c *compiler) shortcut(e *Expr, slow tester) tester {
	switch {
	case e.Is(algebra.OpIsIRI, algebra.OpIsBlank, algebra.OpIsLiteral, algebra.OpIsTriple) && e.Args[0].IsVar():
		return kindTest(e.Op, e.Args[0].Slot)
	case !e.Is(comparisons...) && !e.Is(algebra.OpSameTerm):
		return slow
	case e.Args[0].call || e.Args[1].call:
		return slow
	}
	var operands [2]Operand
	for i, arg := range e.Args {
		operands[i] = Operand{Slot: arg.Slot, ID: c.w.Intern(arg.Term)}
	}
	outcomes := comparisonOutcomes(e.Op)
	equality := e.Is(algebra.OpEqual, algebra.OpNotEqual)
	return func(b *Batch, row int) truth {
		x, y := operands[0].at(b, row), operands[1].at(b, row)
		switch {
		case x == 0 || y == 0:
			return unknown
		case e.Op == algebra.OpSameTerm, sameInlineTag(x, y), equality && equalByID(x, y):
			return outcomes[cmp.Compare(x, y)+1]
		default:
			return slow(b, row)
		}
	}
}

func sameInlineTag(x, y ids.ID) bool { return x.IsInline() && y.IsInline() && x.Tag() == y.Tag() }

// equalByID reports whether = on two terms is known, and true just if they are the same term.
func equalByID(x, y ids.ID) bool {
	const onlyItself = 1<<ids.Blank | 1<<ids.IRI | 1<<ids.PrivateIRI | 1<<ids.LangString
	return (ids.TagSet(0).With(x.Tag()).With(y.Tag()))&onlyItself != 0 || x.Tag() == ids.String && y.Tag() == ids.String
}

// comparisonOutcomes gives an operator's result for less, equal and greater.
func comparisonOutcomes(op algebra.Op) [3]truth {
	switch op {
	case algebra.OpLess:
		return [3]truth{yes, no, no}
	case algebra.OpLessOrEqual:
		return [3]truth{yes, yes, no}
	case algebra.OpGreater:
		return [3]truth{no, no, yes}
	case algebra.OpGreaterOrEqual:
		return [3]truth{no, yes, yes}
	case algebra.OpNotEqual:
		return [3]truth{yes, no, yes}
	default:
		return [3]truth{no, yes, no}
	}
}

func kindTest(op algebra.Op, slot Slot) tester {
	kind := triples.KindLiteral
	switch op {
	case algebra.OpIsIRI:
		kind = triples.KindIRI
	case algebra.OpIsBlank:
		kind = triples.KindBlank
	case algebra.OpIsTriple:
		kind = triples.KindTriple
	}
	return func(b *Batch, row int) truth {
		if id := b.at(slot, row); id != 0 {
			return truthOf(id.Kind() == kind)
		}
		return unknown
	}
}
