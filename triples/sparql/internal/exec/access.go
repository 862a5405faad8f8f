package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// Pattern is a quad pattern, by index.S, P, O and G. A zero G is the default
// graph of the dataset.
type Pattern [4]Operand

// Vars returns the pattern's variables.
func (p Pattern) Vars() Set { return SetOf(p[0].Slot, p[1].Slot, p[2].Slot, p[3].Slot) }

// graphMode is how an access treats the graph column.
type graphMode uint8

const (
	unionGraph  graphMode = iota // reads triples, which have none
	oneGraph                     // the default graph is the constant in the pattern
	mergedGraph                  // the default graph is several: filter, then drop repeats
	namedGraph                   // any named graph of the dataset
)

// Access is the way to read a pattern when certain of its variables are bound:
// an index, and the part that each of its columns plays.
type Access struct {
	order    index.Order
	mode     graphMode
	operands [4]Operand // by column
	known    [4]bool    // by column: a constant or a bound variable
	// The index is searched by its first depth columns, the first constants of
	// which are the same for every input row.
	constants, depth int
}

// Access chooses the index for a pattern. Of two that serve equally, it takes
// the one that yields rows sorted by the variable prefer.
func (r *Run) Access(p Pattern, bound Set, prefer Slot) Access {
	mode := namedGraph
	switch {
	case !p[index.G].IsZero():
	case r.Dataset.Union:
		mode = unionGraph
	case len(r.Dataset.Default) == 1:
		mode, p[index.G] = oneGraph, Operand{ID: r.Dataset.Default[0]}
	default:
		mode = mergedGraph
	}
	var best Access
	for i, order := range [...]index.Order{index.SPOG, index.PSOG, index.POSG, index.OSPG} {
		a := newAccess(p, bound, order, mode)
		if i == 0 || a.score(prefer) > best.score(prefer) {
			best = a
		}
	}
	if mode == unionGraph || mode == mergedGraph || best.known[best.order.Column(index.S)] {
		return best
	}
	// With no subject to go by, reading one graph may be less work.
	byGraph := newAccess(p, bound, index.GSPO, mode)
	switch {
	case best.depth == 0 && (byGraph.depth > 0 || prefer != 0 && byGraph.SortedBy() == prefer):
		return byGraph
	case byGraph.depth > 0 && r.rowsPerProbe(&byGraph) < r.rowsPerProbe(&best):
		return byGraph
	default:
		return best
	}
}

func newAccess(p Pattern, bound Set, order index.Order, mode graphMode) Access {
	a := Access{order: order, mode: mode}
	columns := [4]int{order.Column(index.S), order.Column(index.P), order.Column(index.O), order.Column(index.G)}
	for position, column := range columns {
		a.operands[column] = p[position]
		a.known[column] = p[position].ID != 0 || bound.Has(p[position].Slot)
	}
	for a.constants < 3 && a.operands[a.constants].ID != 0 {
		a.constants++
	}
	for a.depth < 3 && a.known[a.depth] {
		a.depth++
	}
	return a
}

func (a *Access) score(prefer Slot) int {
	score := a.depth*8 + a.constants*2
	if prefer != 0 && a.SortedBy() == prefer {
		score++
	}
	return score
}

// SortedBy returns the variable that orders the rows of the constant range:
// that by which it is searched, or else sorted.
func (a *Access) SortedBy() Slot { return a.operands[a.constants].Slot }

// Keys returns how many columns of the search come from each input row.
func (a *Access) Keys() int { return a.depth - a.constants }

func (a *Access) prefix() (key index.Key) {
	for i := range a.constants {
		key[i] = a.operands[i].ID
	}
	return key
}

// whole returns the range that the constants select.
func (a *Access) whole() index.Range {
	key := a.prefix()
	return index.Prefix(key[:a.constants]...)
}

// within returns the part of the constant range whose next column is in an interval.
func (a *Access) within(i Interval) index.Range {
	key := a.prefix()
	return index.Between(i.Low, i.High, key[:a.constants]...)
}

func (r *Run) cursor(a *Access) *index.Cursor {
	if a.mode == unionGraph {
		return r.View.Triples(a.order)
	}
	return r.View.Quads(a.order)
}

func (r *Run) count(a *Access, keys index.Range) int {
	if a.mode == unionGraph {
		return r.View.CountTriples(a.order, keys)
	}
	return r.View.CountQuads(a.order, keys)
}

// Count returns the rows in the constant range of an access.
func (r *Run) Count(a *Access) int { return r.count(a, a.whole()) }

// CountWithin is Count for the rows whose SortedBy variable is in some intervals.
func (r *Run) CountWithin(a *Access, intervals []Interval) (n int) {
	for _, interval := range intervals {
		n += r.count(a, a.within(interval))
	}
	return n
}

// Distinct estimates how many values the SortedBy variable has in the constant range.
func (r *Run) Distinct(a *Access) int { return r.View.Distinct(a.order, a.whole(), a.constants+1) }

func (r *Run) rowsPerProbe(a *Access) int {
	if a.Keys() == 0 {
		return r.Count(a)
	}
	return r.Count(a) / max(r.View.Distinct(a.order, a.whole(), a.depth), 1)
}

// Interval is the ids from Low to High, both included.
type Interval struct{ Low, High ids.ID }

// admits applies the dataset to the graph of a quad.
func (d *Dataset) admits(mode graphMode, graph ids.ID) bool {
	switch mode {
	case namedGraph:
		return d.hasNamed(graph)
	case mergedGraph:
		_, found := slices.BinarySearch(d.Default, graph)
		return found
	default:
		return true
	}
}

// Graphs estimates the number of named graphs in the dataset.
func (r *Run) Graphs() int {
	if !r.Dataset.AllNamed {
		return len(r.Dataset.Named)
	}
	return r.View.Distinct(index.GSPO, index.Prefix(), 1)
}
