package plan

import (
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// Rough costs, in nanoseconds. Only their ratios matter.
const (
	rowCost    = 6    // to output a row
	mergeCost  = 15   // to find a key that follows the last one
	probeCost  = 30   // to find a key in a hash table
	textCost   = 120  // to evaluate a function of a term's text
	seekCost   = 400  // to find a key in an index
	repeatCost = 5000 // to evaluate a subquery for one row
	buildCost  = seekCost / exec.RowsPerSeek

	rowsPerBlock = 256
	// cachedRows is the size of a hash table that the processor's cache holds.
	cachedRows = 1 << 16
	// pathGrowth guesses how many nodes a repeated path reaches for each first step.
	pathGrowth = 5
	remoteRows = 1000
	// maxRows keeps products of estimates finite.
	maxRows = 1e30
)

// estimate is the size of a node evaluated on its own.
type estimate struct {
	rows, cost float64
	// keys are the variables by which it can be looked up.
	keys []key
}

// key is a variable with its number of distinct values.
type key struct {
	slot     slot
	distinct float64
	graph    bool // it is the graph of a quad
}

func (p *planner) estimate(n node) *estimate {
	f := n.about()
	if f.size == nil {
		e := p.measure(n)
		if f.source {
			e.keys = nil
		}
		f.size = &e
	}
	return f.size
}

func (p *planner) measure(n node) estimate {
	switch n := n.(type) {
	case *quad:
		return p.measureQuad(n.pattern)
	case *path:
		return p.measurePath(n)
	case *values:
		return sized(float64(len(n.op.Rows)))
	case *service:
		return sized(remoteRows)
	case *graphs:
		rows := float64(p.run.Graphs())
		return estimate{rows, rows * seekCost, []key{{slot: n.name, distinct: rows}}}
	case *join:
		best := p.bestOrder(n.inputs, start(set{}))
		return estimate{best.rows, best.cost, p.keysOf(n.inputs)}
	case *union:
		return p.measureUnion(n)
	case *filter:
		return p.estimate(n.input).scaled(0.25, textCost)
	case tail:
		return p.estimate(n.below()).scaled(1, textCost)
	case *group:
		input := p.estimate(n.input).scaled(1, probeCost)
		return estimate{rows: groupRows(len(n.op.Keys), input.rows), cost: input.cost}
	case *distinct:
		return p.estimate(n.input).scaled(0.5, probeCost)
	case *order:
		return p.estimate(n.input).scaled(1, textCost)
	case *slice:
		input := p.estimate(n.input)
		return estimate{rows: n.rowsOf(input.rows), cost: input.cost}
	default:
		return sized(1)
	}
}

func sized(rows float64) estimate { return estimate{rows: rows, cost: rows * rowCost} }

func (e *estimate) scaled(share, costPerRow float64) estimate {
	return estimate{e.rows * share, e.cost + e.rows*costPerRow, e.keys}
}

func (p *planner) measureQuad(pattern exec.Pattern) estimate {
	access := p.run.Access(pattern, set{}, 0)
	e := sized(float64(p.run.Count(&access)))
	for s := range pattern.Vars().All {
		if p.uses[s] < 2 {
			continue
		}
		distinct := e.rows
		if by := p.run.Access(pattern, set{}, s); by.SortedBy() == s && e.rows > 1 {
			distinct = min(distinct, float64(p.run.Distinct(&by)))
		} else if pattern[index.G].Slot == s {
			distinct = min(distinct, float64(p.run.Graphs()))
		}
		e.keys = append(e.keys, key{s, distinct, pattern[index.G].Slot == s})
	}
	return e
}

func (p *planner) measurePath(n *path) estimate {
	// The path is sized by its links, as if each joined the path's own ends.
	var e estimate
	var visit func(route *exec.Route, s, o exec.Operand)
	visit = func(route *exec.Route, s, o exec.Operand) {
		if route.Op == algebra.PathInverse {
			s, o = o, s
		}
		for i := range route.Args {
			visit(&route.Args[i], s, o)
		}
		if len(route.Args) == 0 {
			var predicate exec.Operand
			if route.Op == algebra.PathLink {
				predicate.ID = route.Predicates[0]
			}
			link := p.measureQuad(exec.Pattern{s, predicate, o})
			e.rows, e.keys = e.rows+link.rows, mergeKeys(e.keys, link.keys)
		}
	}
	visit(&n.op.Route, n.op.S, n.op.O)
	e.rows = e.rows*pathGrowth + 1
	e.cost = e.rows * textCost
	if n.op.S.ID == 0 && n.op.O.ID == 0 && n.op.Route.Nullable() {
		e.cost += p.measureQuad(exec.Pattern{}).rows * textCost // every node reaches itself
	}
	return e
}

// mergeKeys returns the keys of either list, each with the larger count.
func mergeKeys(a, b []key) []key {
	for _, k := range b {
		if at := slices.IndexFunc(a, func(known key) bool { return known.slot == k.slot }); at >= 0 {
			a[at].distinct = max(a[at].distinct, k.distinct)
		} else {
			a = append(a, k)
		}
	}
	return a
}

func (p *planner) keysOf(nodes []node) (keys []key) {
	for _, n := range nodes {
		keys = mergeKeys(keys, p.estimate(n).keys)
	}
	return keys
}

func (p *planner) measureUnion(n *union) (e estimate) {
	for _, input := range n.inputs {
		branch := p.estimate(input)
		e.rows, e.cost = e.rows+branch.rows, e.cost+branch.cost
	}
	e.keys = p.keysOf(n.inputs)
	return e
}

// fanOut estimates the rows that a node gives for each input row, and says by
// which key, if any, it can be looked up. domains, if not nil, holds the number
// of values that each bound variable ranges over.
func (e *estimate) fanOut(f *facts, bound set, domains []float64) (rows float64, by slot) {
	rows, most := e.rows, 0.0
	for _, k := range e.keys {
		// What shares a resource mostly shares a graph too, so that tells no more.
		if !bound.Has(k.slot) || k.graph && f.possible.Without(k.slot).Meets(bound) {
			continue
		}
		distinct := max(k.distinct, 1)
		if domains != nil {
			distinct = max(distinct, domains[k.slot])
		}
		// Variables are seldom independent, so all but the most selective count for less.
		if by != 0 {
			rows /= math.Sqrt(min(distinct, most)) * max(distinct/most, 1)
		} else {
			rows /= distinct
		}
		if distinct > most {
			by, most = k.slot, distinct
		}
	}
	if by == 0 && f.possible.Meets(bound) {
		rows = min(rows, 1)
	}
	return rows, by
}

// joinedRows estimates the rows of a stream joined with a node.
func (p *planner) joinedRows(n node, s *stream) float64 {
	rows, _ := p.estimate(n).fanOut(n.about(), s.possible, nil)
	return min(s.rows*rows, maxRows)
}
