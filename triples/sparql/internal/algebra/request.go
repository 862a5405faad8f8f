package algebra

import (
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Form is the kind of answer that a query asks for.
type Form uint8

// The query forms.
const (
	Select Form = iota
	Construct
	Describe
	Ask
)

// Query is a whole query.
type Query struct {
	Form Form
	// Dataset is nil if there is neither FROM nor FROM NAMED.
	Dataset *Dataset
	// Pattern includes the solution modifiers. That of a SELECT is at most
	// Slice(Distinct(Project(OrderBy(Extend(Values joined(Filter(Group(where)))))))),
	// and always has the Project. The other forms have none.
	Pattern Pattern
	// Vars are the columns of a SELECT.
	Vars []Var
	// Template is that of a CONSTRUCT. Its blank nodes are new for each solution.
	Template []TriplePattern
	// Targets are the IRIs and variables of a DESCRIBE.
	Targets []Node
	// Base is the base IRI, and Prefixes are those the query itself declares.
	Base     string
	Prefixes map[string]string
}

// Dataset lists the graphs of FROM and FROM NAMED, or of USING and USING NAMED,
// each without repeats.
type Dataset struct{ Default, Named []triples.Term }

// Update is a whole update request. It may have no operations.
type Update struct{ Operations []Operation }

// Operation is one step of an update: *InsertData, *DeleteData, *Modify, *Load,
// *Clear, *Create or *Transfer.
type Operation interface {
	fmt.Stringer
	isOperation()
}

// InsertData adds quads. Each blank node, inside triple terms too, stands for
// one that is new to the store; no other INSERT DATA of the request has its label.
type InsertData struct{ Quads []triples.Quad }

// DeleteData removes quads, which have no blank nodes.
type DeleteData struct{ Quads []triples.Quad }

// Modify is DELETE/INSERT ... WHERE, and DELETE WHERE.
type Modify struct {
	// With is the graph of WITH, or zero. The templates have it filled in
	// already. For Where it replaces the default graph unless Using is set.
	With triples.Term
	// Delete has no blank nodes. Those of Insert are new for each solution.
	Delete, Insert []QuadPattern
	// Using is nil if there is neither USING nor USING NAMED.
	Using *Dataset
	Where Pattern
}

// Load reads a document into a graph. A zero Into is the default graph.
type Load struct {
	Silent       bool
	Source, Into triples.Term
}

// Scope says which graphs a Clear applies to.
type Scope uint8

// The scopes.
const (
	ScopeGraph Scope = iota
	ScopeDefault
	ScopeNamed
	ScopeAll
)

// Clear is CLEAR or, with Drop, DROP. Graph is set for ScopeGraph.
type Clear struct {
	Drop, Silent bool
	Scope        Scope
	Graph        triples.Term
}

// Create is CREATE GRAPH.
type Create struct {
	Silent bool
	Graph  triples.Term
}

// TransferKind tells ADD, COPY and MOVE apart.
type TransferKind uint8

// The kinds of transfer.
const (
	Add TransferKind = iota
	Copy
	Move
)

// Transfer is ADD, COPY or MOVE. A zero From or To is the default graph.
type Transfer struct {
	Kind     TransferKind
	Silent   bool
	From, To triples.Term
}

func (*InsertData) isOperation() {}
func (*DeleteData) isOperation() {}
func (*Modify) isOperation()     {}
func (*Load) isOperation()       {}
func (*Clear) isOperation()      {}
func (*Create) isOperation()     {}
func (*Transfer) isOperation()   {}
