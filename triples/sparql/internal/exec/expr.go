package exec

import (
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
