package oracle

import (
	"maps"
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// ranked is a solution in a sequence. Those of one rank may come in any order.
type ranked struct {
	solution
	rank int
}

// sequence evaluates the modifiers of one query level.
func (e plain) sequence(p algebra.Pattern) (out []ranked) {
	switch p := p.(type) {
	case *algebra.Slice:
		return unambiguousSlice(p, e.sequence(p.Input))
	case *algebra.Distinct:
		return distinct(e.sequence(p.Input), ranked.String)
	case *algebra.Project:
		e.outer = e.outer.project(p.Vars) // the others are the subquery's own
		for _, row := range e.ordered(p.Input) {
			out = append(out, ranked{row.project(p.Vars), row.rank})
		}
		return out
	default:
		return e.ordered(p)
	}
}

func distinct[T any](items []T, key func(T) string) []T {
	seen := map[string]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		k := key(item)
		repeated := seen[k]
		seen[k] = true
		return repeated
	})
}

// ordered applies ORDER BY, if p is one.
func (e plain) ordered(p algebra.Pattern) []ranked {
	var keys []algebra.OrderKey
	if order, ok := p.(*algebra.OrderBy); ok {
		p, keys = order.Input, order.Keys
	}
	type keyed struct {
		solution
		values []value.Value
	}
	var rows []keyed
	for _, s := range e.eval(p) {
		row := keyed{solution: s}
		for _, key := range keys {
			row.values = append(row.values, value.Of(e.expr(key.Expr, s)))
		}
		rows = append(rows, row)
	}
	compare := func(a, b keyed) int { return compareKeys(keys, a.values, b.values) }
	slices.SortStableFunc(rows, compare)
	out := make([]ranked, len(rows))
	for i, row := range rows {
		out[i] = ranked{row.solution, i}
		if i > 0 && compare(rows[i-1], row) == 0 {
			out[i].rank = out[i-1].rank
		}
	}
	return out
}

func compareKeys(keys []algebra.OrderKey, a, b []value.Value) int {
	for i, key := range keys {
		switch c := value.Order(a[i], b[i]); {
		case c != 0 && key.Descending:
			return -c
		case c != 0:
			return c
		}
	}
	return 0
}

func bounds(p *algebra.Slice, length int) (start, end int) {
	start = min(int(p.Offset), length)
	if p.Limit == algebra.NoLimit {
		return start, length
	}
	return start, min(start+int(p.Limit), length)
}

// unambiguousSlice gives up if a cut falls among different rows of one rank.
func unambiguousSlice(p *algebra.Slice, rows []ranked) []ranked {
	start, end := bounds(p, len(rows))
	for _, cut := range []int{start, end} {
		if start == end || cut == 0 || cut == len(rows) || rows[cut-1].rank != rows[cut].rank {
			continue
		}
		for _, row := range rows {
			if row.rank == rows[cut].rank && !maps.Equal(row.solution, rows[cut].solution) {
				panic(undecided("a slice among ties"))
			}
		}
	}
	return rows[start:end]
}

func (e plain) group(p *algebra.Group) (out []solution) {
	groups := map[string][]solution{}
	if len(p.Keys) == 0 {
		groups[""] = nil
	}
	for _, s := range e.eval(p.Input) {
		key := ""
		for _, v := range p.Keys {
			key += s[v].String() + "\n"
		}
		groups[key] = append(groups[key], s)
	}
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		members, s := groups[key], solution{}
		if len(members) > 0 {
			s = members[0].project(p.Keys)
		}
		for _, aggregate := range p.Aggregates {
			s = s.with(aggregate.Var, e.aggregate(&aggregate, members))
		}
		out = append(out, s)
	}
	return out
}

func (e plain) aggregate(a *algebra.Aggregate, members []solution) triples.Term {
	if a.Expr == nil {
		if a.Distinct {
			members = distinct(slices.Clone(members), solution.String)
		}
		return value.Int(int64(len(members))).Term()
	}
	var terms []triples.Term
	for _, s := range members {
		terms = append(terms, e.expr(a.Expr, s))
	}
	if a.Distinct {
		terms = distinct(terms, triples.Term.String)
	}
	if (a.Op == algebra.AggSum || a.Op == algebra.AggAvg) && mayRound(terms) {
		panic(undecided("an aggregate that depends on order"))
	}
	// Opposite orders show up SAMPLE, and ties in MIN and MAX. The generator
	// uses only the length of a GROUP_CONCAT, which no order changes.
	slices.SortFunc(terms, triples.Compare)
	result := accumulate(a, terms)
	slices.Reverse(terms)
	if a.Op != algebra.AggGroupConcat && accumulate(a, terms) != result {
		panic(undecided("an aggregate that depends on order"))
	}
	return result
}

// mayRound reports whether adding in floating point could lose digits.
func mayRound(terms []triples.Term) bool {
	var floating, inexact bool
	for _, term := range terms {
		if v := value.Of(term); v.IsNumeric() {
			n := v.Float64()
			floating = floating || v.Kind() == value.KindFloat || v.Kind() == value.KindDouble
			inexact = inexact || !math.IsInf(n, 0) && (math.Abs(n) > 100 || math.Abs(math.Mod(n, 1.0/16)) > 0)
		}
	}
	return floating && inexact && len(terms) > 2
}

func accumulate(a *algebra.Aggregate, terms []triples.Term) triples.Term {
	var accumulator function.Accumulator
	for _, term := range terms {
		accumulator.Add(a, value.Of(term))
	}
	return accumulator.Result(a).Term()
}
