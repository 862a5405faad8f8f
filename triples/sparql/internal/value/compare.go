package value

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Relation is the outcome of comparing two values with < or >.
type Relation int8

// The relations.
const (
	Less Relation = iota - 1
	Same
	Greater
	Unordered    // a NaN: every comparison is false
	Incomparable // a type error
)

// Compare relates two values as the operators <, <=, > and >= do.
func Compare(a, b Value) Relation {
	switch {
	case a.IsNumeric() && b.IsNumeric():
		return compareNumbers(a, b)
	case a.kind != b.kind:
		return Incomparable
	case a.kind == KindString:
		return Relation(strings.Compare(a.term.Value(), b.term.Value()))
	case a.kind == KindBoolean:
		return Relation(cmp.Compare(a.n, b.n))
	case a.isMoment():
		return Relation(compareMoments(a, b))
	case a.kind == KindDuration:
		return compareDurations(a, b)
	default:
		return Incomparable
	}
}

func compareNumbers(a, b Value) Relation {
	switch kind := max(a.kind, b.kind); {
	case kind >= KindFloat:
		x, y := a.promoted(kind), b.promoted(kind)
		if math.IsNaN(x) || math.IsNaN(y) {
			return Unordered
		}
		return Relation(cmp.Compare(x, y))
	case a.big == nil && b.big == nil:
		return Relation(cmp.Compare(a.n, b.n))
	default:
		return Relation(a.decimal().Cmp(b.decimal()))
	}
}

func compareMoments(a, b Value) int {
	return cmp.Or(cmp.Compare(a.Instant(), b.Instant()), cmp.Compare(a.nanos, b.nanos))
}

// Equal is the operator =. It fails (ok is false) where the answer is not
// known: two different literals, one of an unknown datatype or ill-typed.
func Equal(a, b Value) (equal, ok bool) {
	switch {
	case a.IsError() || b.IsError():
		return false, false
	case a.kind == KindTriple && b.kind == KindTriple:
		return equalTriples(a.term.Triple(), b.term.Triple())
	case !a.IsLiteral() || !b.IsLiteral() || a.kind == KindLangString || b.kind == KindLangString:
		return a.term == b.term, true
	case a.kind == KindOther || b.kind == KindOther:
		return a.term == b.term, a.term == b.term
	case a.kind == KindDate && b.kind == KindDate && (a.zone == noZone) != (b.zone == noZone):
		// XSD leaves it open whether a date with no zone is a nearby one with a zone.
		gap := a.Instant() - b.Instant()
		return false, max(gap, -gap) > maxZone*60
	default:
		return Compare(a, b) == Same, true
	}
}

func equalTriples(a, b triples.Triple) (equal, ok bool) {
	if a.S != b.S || a.P != b.P {
		return false, true
	}
	return Equal(Of(a.O), Of(b.O))
}

// Order is the order of ORDER BY, MIN and MAX: unbound, blank nodes, IRIs,
// literals, triple terms. It extends < to a total preorder: equal values with
// different lexical forms tie, so that the next sort key decides.
func Order(a, b Value) int {
	switch {
	case a.IsNumeric() && b.IsNumeric():
		return orderNumbers(a, b)
	case a.kind != b.kind && (!a.IsText() || !b.IsText()):
		return cmp.Compare(a.kind, b.kind)
	case a.kind == KindBoolean:
		return cmp.Compare(a.n, b.n)
	case a.isMoment():
		return compareMoments(a, b)
	case a.kind == KindDuration:
		return cmp.Or(cmp.Compare(a.months, b.months), cmp.Compare(a.n, b.n), cmp.Compare(a.nanos, b.nanos))
	case a.kind == KindTriple:
		x, y := a.term.Triple(), b.term.Triple()
		return cmp.Or(Order(Of(x.S), Of(y.S)), Order(Of(x.P), Of(y.P)), Order(Of(x.O), Of(y.O)))
	default:
		return triples.Compare(a.term, b.term)
	}
}

// orderNumbers compares without promotion, whose rounding is not transitive.
func orderNumbers(a, b Value) int {
	if a.kind < KindFloat && b.kind < KindFloat {
		return int(compareNumbers(a, b))
	}
	x, y := a.Float64(), b.Float64()
	switch {
	case x != y || a.kind >= KindFloat && b.kind >= KindFloat:
		return cmp.Compare(x, y)
	case math.IsInf(x, 0) && a.kind >= KindFloat:
		return cmp.Compare(x, 0)
	case math.IsInf(x, 0):
		return cmp.Compare(0, y)
	default:
		return a.rational().Cmp(b.rational())
	}
}

func (v Value) rational() *big.Rat {
	r := new(big.Rat)
	if v.kind >= KindFloat {
		return r.SetFloat64(v.Float64())
	}
	r.SetString(v.formatNumber())
	return r
}
