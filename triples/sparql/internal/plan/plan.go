// Package plan turns algebra into pipelines for package exec.
//
// It works in two passes. Binding numbers the variables, turns constants into
// ids, and builds nodes that know which variables they bind; on the way it
// flattens joins, lifting OPTIONAL, MINUS, BIND and FILTER out of them where
// the answer stays the same. Planning then orders each join by the store's
// counts, and passes the rows so far into each node.
//
// Passing rows in is not always sound: in { ?a :p ?x { ?a :q ?y FILTER(?x) } }
// the filter must not see ?x. Each node lists such sensitive variables, and if
// its input may bind one, it is evaluated on its own and joined by hashing.
//
// A plan depends on one snapshot, and serves one run.
package plan

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// Hit is a result of a text search.
type Hit struct {
	Resource triples.Term
	Score    float64
}

// Request is a pattern to plan, with its surroundings.
type Request struct {
	Pattern algebra.Pattern
	Columns []algebra.Var
	// ComputeLate allows columns that are expressions, which have no ids.
	ComputeLate bool
	// Bindings are substituted throughout the pattern.
	Bindings map[algebra.Var]triples.Term
	// Search returns the function behind a magic predicate, or nil. It may be nil.
	Search func(predicate triples.Term) func(query triples.Term) ([]Hit, error)
	// Service returns a row of ids, for vars, of each remote solution.
	Service func(service *algebra.Service, endpoint triples.Term, vars []algebra.Var) ([][]ids.ID, error)
}

type (
	slot = exec.Slot
	set  = exec.Set
)

// Build plans a request for a run, whose dataset must be set.
func Build(run *exec.Run, request *Request) (*exec.Plan, error) {
	b := &binder{run: run, request: request, names: []algebra.Var{""}, uses: []int{0}}
	plan := new(exec.Plan)
	top := b.topScope()
	root := b.pattern(request.Pattern, top)
	for _, name := range request.Columns {
		plan.Columns = append(plan.Columns, exec.Variable(b.use(name, top)))
	}
	if b.err != nil {
		return nil, b.err
	}
	if request.ComputeLate {
		root = b.computeLate(root, plan.Columns)
	}
	var fixed set
	if len(b.prebound) > 0 {
		plan.Seed = make(map[slot]ids.ID)
		for _, operand := range b.prebound {
			plan.Seed[operand.Slot], fixed = operand.ID, fixed.With(operand.Slot)
		}
	}
	p := &planner{binder: b, domains: make([]float64, len(b.names))}
	plan.Steps, plan.Width = p.whole(root, start(fixed)).steps, len(b.names)
	return plan, b.err
}

// computeLate moves to the output the expressions that only the output reads.
// They are then evaluated after LIMIT, and their results are not kept.
func (b *binder) computeLate(n node, columns []*exec.Expr) node {
	switch n := n.(type) {
	case *slice:
		n.input = b.computeLate(n.input, columns)
	case *order:
		n.input = b.computeLate(n.input, columns)
	case *extend:
		_, prebound := b.prebound[b.names[n.slot]]
		for i, column := range columns {
			if column.Slot == n.slot && b.uses[n.slot] == 2 && len(n.value.tests) == 0 && !prebound {
				columns[i] = n.value.expr
				return b.computeLate(n.input, columns)
			}
		}
	}
	return n
}
