package function

import (
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// Accumulator computes a set function of one group. The zero Accumulator has
// seen no values. The caller applies DISTINCT, and passes the same aggregate to
// every call.
//
// An error among the values fails SUM, AVG and GROUP_CONCAT. COUNT, MIN, MAX and
// SAMPLE pass over it.
type Accumulator struct {
	result value.Value
	text   []byte
	count  int64
	failed bool
}

// Add takes a value, and returns by how many bytes the accumulator grew.
func (a *Accumulator) Add(of *algebra.Aggregate, v value.Value) (grown int) {
	if v.IsError() {
		a.failed = true
		return 0
	}
	a.count++
	switch of.Op {
	case algebra.AggSum, algebra.AggAvg:
		if a.count == 1 {
			a.result = value.Plus(v)
		} else {
			a.result = value.Add(a.result, v)
		}
	case algebra.AggMin, algebra.AggMax, algebra.AggSample:
		if a.count == 1 || of.Op == algebra.AggMin && value.Order(v, a.result) < 0 ||
			of.Op == algebra.AggMax && value.Order(v, a.result) > 0 {
			grown, a.result = v.Size()-a.result.Size(), v
		}
	case algebra.AggGroupConcat:
		before := cap(a.text)
		if a.count > 1 {
			a.text = append(a.text, of.Separator...)
		}
		a.text = append(a.text, v.Text()...)
		a.failed = a.failed || !v.IsLiteral() && v.Kind() != value.KindIRI
		grown = cap(a.text) - before
	}
	return grown
}

// AddTotal is Add, for SUM or AVG, of count integers with that sum.
func (a *Accumulator) AddTotal(of *algebra.Aggregate, sum, count int64) {
	a.Add(of, value.Int(sum))
	a.count += count - 1
}

// Result returns the function of the values so far.
func (a *Accumulator) Result(of *algebra.Aggregate) value.Value {
	switch {
	case of.Op == algebra.AggCount:
		return value.Int(a.count)
	case of.Op == algebra.AggMin || of.Op == algebra.AggMax || of.Op == algebra.AggSample:
		return a.result
	case a.failed || of.Op == algebra.AggCustom:
		return value.Value{}
	case of.Op == algebra.AggGroupConcat:
		return value.String(string(a.text))
	case a.count == 0:
		return value.Int(0)
	case of.Op == algebra.AggAvg:
		return value.Divide(a.result, value.Int(a.count))
	default:
		return a.result
	}
}
