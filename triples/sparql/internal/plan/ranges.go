package plan

import (
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// bound is a comparison of a variable with a number, a date or a dateTime.
type bound struct {
	slot         slot
	limit        value.Value
	lower, upper bool
}

// asBound returns the zero bound for any other expression.
func asBound(e *exec.Expr) bound {
	if !e.Is(algebra.OpEqual, algebra.OpLess, algebra.OpLessOrEqual, algebra.OpGreater, algebra.OpGreaterOrEqual) {
		return bound{}
	}
	variable, limit := e.Args[0], e.Args[1]
	lower, upper := !e.Is(algebra.OpLess, algebra.OpLessOrEqual), !e.Is(algebra.OpGreater, algebra.OpGreaterOrEqual)
	if variable.IsConstant() {
		variable, limit, lower, upper = limit, variable, upper, lower
	}
	v := value.Of(limit.Term)
	if !variable.IsVar() || !v.IsNumeric() && v.Kind() != value.KindDate && v.Kind() != value.KindDateTime {
		return bound{}
	}
	return bound{variable.Slot, v, lower, upper}
}

// position returns where the limit lies among the values of an inline tag, and
// false if they cannot be compared with it.
func (b bound) position(tag ids.Tag) (float64, bool) {
	const secondsPerDay = 24 * 60 * 60
	switch tag {
	case ids.Integer:
		return b.limit.Float64(), b.limit.IsNumeric()
	case ids.Decimal:
		return b.limit.Float64() * ids.DecimalScale, b.limit.IsNumeric()
	case ids.Date:
		return float64(b.limit.Instant()) / secondsPerDay, b.limit.Kind() == value.KindDate
	default:
		return float64(b.limit.Instant()), b.limit.Kind() == value.KindDateTime
	}
}

// intervals returns ids that include every term that the pending comparisons on
// a variable let through, or nil if there are no such comparisons. They are a
// little wide, and hold all typed literals that are not inline ("07", "7e0",
// other time zones), so the comparisons must still be applied.
func intervals(s slot, conditions []*pending) []exec.Interval {
	var bounds []bound
	for _, c := range conditions {
		if b := asBound(c.expr); b.slot == s && s != 0 {
			bounds = append(bounds, b)
		}
	}
	if bounds == nil {
		return nil
	}
	result := []exec.Interval{{Low: ids.Typed.First(), High: ids.Typed.Last()}}
	for _, tag := range []ids.Tag{ids.Integer, ids.Decimal, ids.Date, ids.DateTime} {
		result = append(result, interval(tag, bounds))
	}
	return slices.DeleteFunc(result, func(i exec.Interval) bool { return i.Low > i.High })
}

func interval(tag ids.Tag, bounds []bound) exec.Interval {
	result := exec.Interval{Low: tag.First(), High: tag.Last()}
	for _, b := range bounds {
		at, ok := b.position(tag)
		if !ok || math.IsNaN(at) {
			return exec.Interval{Low: 1}
		}
		// The comparison may round both sides, at worst to a float.
		at = min(max(at, -1<<60), 1<<60)
		slack := math.Abs(at) * 1e-15
		if b.limit.Kind() == value.KindFloat {
			slack = math.Abs(at) * 1e-6
		}
		if b.lower {
			result.Low = max(result.Low, nearest(tag, math.Floor(at-slack)))
		}
		if b.upper {
			result.High = min(result.High, nearest(tag, math.Ceil(at+slack)))
		}
	}
	return result
}

func nearest(tag ids.Tag, at float64) ids.ID {
	id, ok := ids.FromValue(tag, int64(at))
	switch {
	case ok:
		return id
	case at < 0:
		return tag.First()
	default:
		return tag.Last()
	}
}
