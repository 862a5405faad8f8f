// Package algebra holds SPARQL 1.2 queries and updates as the translation in
// section 18 of the specification leaves them: no abbreviations, no prefixes,
// no relative IRIs, no aggregates inside expressions.
//
// It departs from the specification's notation in two ways. Associative
// operators (Join, Union, ||, && and the path operators) take any number of
// operands, which keeps trees shallow. And whatever the translation must name
// (a blank node in a pattern, the middle of a path, an aggregate, a grouping
// expression) is a hidden variable, which no projection ever lists.
//
// Trees are not changed once built, so goroutines may share them.
package algebra

import (
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Var is a variable's name, without "?". The empty name is no variable.
type Var string

// HiddenPrefix starts the name of each hidden variable. No query can spell it.
const HiddenPrefix = "."

// Hidden reports whether the translation made the variable up. Such a name is
// unique in its request. SELECT * and COUNT(DISTINCT *) ignore it.
func (v Var) Hidden() bool { return strings.HasPrefix(string(v), HiddenPrefix) }

// Node is a position in a pattern or a template. At most one field is set; the
// zero Node, as a graph, is the default graph.
type Node struct {
	Var Var
	// Term is a constant. It is a blank node only in a template or in data.
	Term triples.Term
	// Triple is a triple term that holds a variable or, in a template or in
	// data, a blank node. Any other triple term is a Term, if it is valid RDF.
	Triple *TriplePattern
}

// IsVar reports whether the node is a variable.
func (n Node) IsVar() bool { return n.Var != "" }

// IsTerm reports whether the node is a constant.
func (n Node) IsTerm() bool { return !n.Term.IsZero() }

// IsZero reports whether n is the zero Node.
func (n Node) IsZero() bool { return n == Node{} }

// TriplePattern is a triple that may hold variables. The grammar allows any
// term as its subject, even one that no RDF triple can have.
type TriplePattern struct{ S, P, O Node }

// QuadPattern is a triple pattern in a graph. A zero G is the default graph.
type QuadPattern struct {
	TriplePattern
	G Node
}

// Pattern is an operator that evaluates to a sequence of solutions: a pointer
// to one of the structs in this file that has a String method.
type Pattern interface {
	fmt.Stringer
	isPattern()
}

// BGP is a basic graph pattern. With no triples it is the identity of Join:
// one solution that binds nothing.
type BGP struct{ Triples []TriplePattern }

// PathPattern matches a property path. At the top of a path, links, inverses
// and sequences have become triple patterns already.
type PathPattern struct {
	S    Node
	Path Path
	O    Node
}

// Join joins two or more patterns, given in the order of the query's text.
type Join struct{ Inputs []Pattern }

// LeftJoin is OPTIONAL. Condition sees both sides, and is nil if there is none.
type LeftJoin struct {
	Left, Right Pattern
	Condition   Expr
}

// Filter keeps the solutions for which Condition is true.
type Filter struct {
	Input     Pattern
	Condition Expr
}

// Union concatenates two or more patterns.
type Union struct{ Inputs []Pattern }

// Graph evaluates Input in the named graph, or in each if Name is a variable.
type Graph struct {
	Name  Node
	Input Pattern
}

// Extend binds Var, which is not in scope in Input, unless Expr gives an error.
type Extend struct {
	Input Pattern
	Var   Var
	Expr  Expr
}

// Minus drops the solutions of Left that share a variable with, and are
// compatible with, a solution of Right.
type Minus struct{ Left, Right Pattern }

// Values is inline data. Each row has a term for each variable; zero is UNDEF.
type Values struct {
	Vars []Var
	Rows [][]triples.Term
}

// Service evaluates Input at another endpoint.
type Service struct {
	Endpoint Node
	Silent   bool
	Input    Pattern
	// Prologue declares the base and each prefix that Text uses, and Text is the
	// group as written, braces included: Prologue + "SELECT * " + Text is a query.
	Prologue, Text string
}

// Group gives a solution for each distinct binding of Keys, which binds those
// keys and the aggregates' variables only. A key may be unbound. With no keys
// there is exactly one solution, even if Input has none. A GROUP BY expression
// is an Extend in Input.
type Group struct {
	Input      Pattern
	Keys       []Var
	Aggregates []Aggregate
}

// OrderBy sorts solutions.
type OrderBy struct {
	Input Pattern
	Keys  []OrderKey
}

// OrderKey is one condition of ORDER BY.
type OrderKey struct {
	Expr       Expr
	Descending bool
}

// Project keeps only Vars, which are distinct. Below the top of a query it is a
// subquery: Input's other variables are unrelated to those of the same name outside.
type Project struct {
	Input Pattern
	Vars  []Var
}

// Distinct drops repeated solutions.
type Distinct struct{ Input Pattern }

// Reduced may drop repeated solutions.
type Reduced struct{ Input Pattern }

// NoLimit is the Limit of a Slice that has only an offset.
const NoLimit = -1

// Slice is OFFSET and LIMIT. Larger numbers than fit become math.MaxInt64.
type Slice struct {
	Input         Pattern
	Offset, Limit int64
}

func (*BGP) isPattern()         {}
func (*PathPattern) isPattern() {}
func (*Join) isPattern()        {}
func (*LeftJoin) isPattern()    {}
func (*Filter) isPattern()      {}
func (*Union) isPattern()       {}
func (*Graph) isPattern()       {}
func (*Extend) isPattern()      {}
func (*Minus) isPattern()       {}
func (*Values) isPattern()      {}
func (*Service) isPattern()     {}
func (*Group) isPattern()       {}
func (*OrderBy) isPattern()     {}
func (*Project) isPattern()     {}
func (*Distinct) isPattern()    {}
func (*Reduced) isPattern()     {}
func (*Slice) isPattern()       {}
