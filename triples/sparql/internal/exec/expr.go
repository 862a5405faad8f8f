package exec

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// Expr is an expression over slots: a variable, a constant or a call. It holds
// no EXISTS; an Exists step before it leaves that outcome in a variable.
type Expr struct {
	Slot Slot
	Term triples.Term

	Op   algebra.Op    // algebra.NumOps for a call that is no built-in
	Func function.Func // nil for the operators that are not strict
	Args []*Expr

	Vars     Set
	Volatile bool // two evaluations on one row may differ
	call     bool
}

// Variable returns the expression for a slot. Slot 0 is never bound.
func Variable(slot Slot) *Expr { return &Expr{Slot: slot, Vars: SetOf(slot)} }

// Constant returns the expression for a term.
func Constant(t triples.Term) *Expr { return &Expr{Term: t} }

// Call returns the expression that applies an operator or a function.
func Call(op algebra.Op, f function.Func, args ...*Expr) *Expr {
	e := &Expr{Op: op, Func: f, Args: args, Volatile: function.Volatile(op), call: true}
	for _, arg := range args {
		e.Vars, e.Volatile = e.Vars.Union(arg.Vars), e.Volatile || arg.Volatile
	}
	return e
}

// Serial returns an expression that gives a new integer each time.
func (r *Run) Serial() *Expr {
	e := Call(algebra.NumOps, func(*function.Env, []value.Value) value.Value { return value.Int(r.serial.Add(1)) })
	e.Volatile = true
	return e
}

// IsVar reports whether e is a variable.
func (e *Expr) IsVar() bool { return !e.call && e.Term.IsZero() }

// IsConstant reports whether e is a term.
func (e *Expr) IsConstant() bool { return !e.Term.IsZero() }

// Is reports whether e applies one of some operators.
func (e *Expr) Is(ops ...algebra.Op) bool { return e.call && slices.Contains(ops, e.Op) }

// truth is the three-valued logic of filters.
type truth uint8

const (
	unknown truth = iota
	no
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

func (t truth) not() truth { return [...]truth{unknown, yes, no}[t] }

func (t truth) value() value.Value {
	if t == unknown {
		return value.Value{}
	}
	return value.Bool(t == yes)
}

type (
	evaluator func(b *Batch, row int) value.Value
	tester    func(b *Batch, row int) truth
)

// compiler turns an expression into closures for one worker.
type compiler struct {
	w *worker
	// decoded holds each variable's latest value, for all its occurrences.
	decoded map[Slot]*decoded
}

type decoded struct {
	id    ids.ID
	value value.Value
}

func (w *worker) compiler() *compiler { return &compiler{w: w, decoded: make(map[Slot]*decoded)} }

func (c *compiler) value(e *Expr) evaluator {
	switch {
	case e.IsConstant():
		v := value.Of(e.Term)
		return func(*Batch, int) value.Value { return v }
	case e.IsVar():
		return c.variable(e.Slot)
	case e.Op == algebra.OpIf:
		return c.conditional(e.Args)
	case e.Op == algebra.OpCoalesce:
		return c.coalesce(e.Args)
	case e.Func == nil:
		test := c.test(e)
		return func(b *Batch, row int) value.Value { return test(b, row).value() }
	case e.Vars.Empty() && !e.Volatile:
		return once(c.call(e))
	default:
		return c.call(e)
	}
}

func once(evaluate evaluator) evaluator {
	var (
		v     value.Value
		known bool
	)
	return func(b *Batch, row int) value.Value {
		if !known {
			v, known = evaluate(b, row), true
		}
		return v
	}
}

func (c *compiler) values(exprs []*Expr) []evaluator {
	evaluators := make([]evaluator, len(exprs))
	for i, e := range exprs {
		evaluators[i] = c.value(e)
	}
	return evaluators
}

func (c *compiler) variable(slot Slot) evaluator {
	latest, w := c.decoded[slot], c.w
	if latest == nil {
		latest = new(decoded)
		c.decoded[slot] = latest
	}
	return func(b *Batch, row int) value.Value {
		if id := b.at(slot, row); id != latest.id {
			latest.id, latest.value = id, w.value(id)
		}
		return latest.value
	}
}

// longText is the size from which a call's strings are worth accounting for.
const longText = 4096

func (c *compiler) call(e *Expr) evaluator {
	w, f := c.w, e.Func
	operands, args := make([]evaluator, len(e.Args)), make([]value.Value, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = value.Of(arg.Term); !arg.IsConstant() {
			operands[i] = c.value(arg)
		}
	}
	memory := account{run: w.Run} // the longest arguments that args has held
	return func(b *Batch, row int) value.Value {
		size := 0
		for i, operand := range operands {
			if operand == nil {
				continue
			}
			if args[i] = operand(b, row); args[i].IsError() {
				return value.Value{}
			}
			if size += args[i].Size(); size > longText {
				if memory.hold(max(size, memory.held)); w.check() != nil {
					return value.Value{}
				}
			}
		}
		return f(&w.env, args)
	}
}

func (c *compiler) conditional(args []*Expr) evaluator {
	test, then, otherwise := c.test(args[0]), c.value(args[1]), c.value(args[2])
	return func(b *Batch, row int) value.Value {
		switch test(b, row) {
		case yes:
			return then(b, row)
		case no:
			return otherwise(b, row)
		default:
			return value.Value{}
		}
	}
}

func (c *compiler) coalesce(args []*Expr) evaluator {
	choices := c.values(args)
	return func(b *Batch, row int) value.Value {
		for _, choice := range choices {
			if v := choice(b, row); !v.IsError() {
				return v
			}
		}
		return value.Value{}
	}
}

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
	return c.shortcut(e, func(b *Batch, row int) truth {
		if outcome, ok := evaluate(b, row).Truth(); ok {
			return truthOf(outcome)
		}
		return unknown
	})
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

// shortcut answers a test from ids alone where it can, and else asks slow.
func (c *compiler) shortcut(e *Expr, slow tester) tester {
	switch {
	case e.Is(algebra.OpIsIRI, algebra.OpIsBlank, algebra.OpIsLiteral, algebra.OpIsTriple) && e.Args[0].IsVar():
		return kindTest(e.Op, e.Args[0].Slot)
	case !e.Is(algebra.OpEqual, algebra.OpNotEqual, algebra.OpSameTerm,
		algebra.OpLess, algebra.OpLessOrEqual, algebra.OpGreater, algebra.OpGreaterOrEqual):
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
