package algebra

import (
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Expr is an expression: a Var, *Constant, *Call, *FunctionCall or *Exists.
type Expr interface {
	fmt.Stringer
	isExpr()
}

// Constant is a term, with its lexical form as written.
type Constant struct{ Term triples.Term }

// Call applies an operator or a built-in function.
type Call struct {
	Op   Op
	Args []Expr
	// Base is, for OpIRI, the base IRI in force. It may be empty.
	Base string
}

// FunctionCall calls a function by its IRI: a cast or an extension.
type FunctionCall struct {
	IRI  triples.Term
	Args []Expr
}

// Exists is EXISTS or, with Not, NOT EXISTS.
type Exists struct {
	Pattern Pattern
	Not     bool
}

func (Var) isExpr()           {}
func (*Constant) isExpr()     {}
func (*Call) isExpr()         {}
func (*FunctionCall) isExpr() {}
func (*Exists) isExpr()       {}

// AggregateOp is a set function.
type AggregateOp uint8

// The set functions. AggCustom is a function IRI called with DISTINCT.
const (
	AggCount AggregateOp = iota
	AggSum
	AggMin
	AggMax
	AggAvg
	AggSample
	AggGroupConcat
	AggCustom
)

// String returns the function's keyword.
func (op AggregateOp) String() string {
	return [...]string{"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT", "custom"}[op]
}

// Aggregate binds the hidden variable Var to a set function of a group.
type Aggregate struct {
	Var      Var
	Op       AggregateOp
	Distinct bool
	// Expr is nil for COUNT(*). For AggCustom it is the *FunctionCall.
	Expr Expr
	// Separator is that of GROUP_CONCAT: a space unless the query gives one.
	Separator string
}
