package value

import (
	"math"

	"github.com/cockroachdb/apd/v3"
)

// Add returns a + b, for numbers, or for a time or duration and a duration.
func Add(a, b Value) Value {
	if !a.IsNumeric() || !b.IsNumeric() {
		return addTemporal(a, b)
	}
	kind := max(a.kind, b.kind)
	if kind >= KindFloat {
		return floating(a.promoted(kind)+b.promoted(kind), kind)
	}
	if sum := a.n + b.n; a.big == nil && b.big == nil && (sum > a.n) == (b.n > 0) {
		return Int(sum)
	}
	return exactly(apd.BaseContext.Add, a, b, kind)
}

// Subtract returns a - b, for numbers, times and durations.
func Subtract(a, b Value) Value {
	if !a.IsNumeric() || !b.IsNumeric() {
		return subtractTemporal(a, b)
	}
	return Add(a, Negate(b))
}

// Multiply returns a * b.
func Multiply(a, b Value) Value {
	if !a.IsNumeric() || !b.IsNumeric() {
		return Value{}
	}
	kind := max(a.kind, b.kind)
	if kind >= KindFloat {
		return floating(a.promoted(kind)*b.promoted(kind), kind)
	}
	if a.big == nil && b.big == nil && math.Abs(float64(a.n)*float64(b.n)) < 1<<62 {
		return Int(a.n * b.n)
	}
	return exactly(apd.BaseContext.Mul, a, b, kind)
}

// Divide returns a / b. The quotient of two integers is a decimal.
func Divide(a, b Value) Value {
	if !a.IsNumeric() || !b.IsNumeric() {
		return Value{}
	}
	if kind := max(a.kind, b.kind); kind >= KindFloat {
		return floating(a.promoted(kind)/b.promoted(kind), kind)
	}
	if b.sign() == 0 {
		return Value{}
	}
	digits := max(a.digits(), b.digits()) + quotientDigits - 1
	quotient := exactly(apd.BaseContext.WithPrecision(uint32(digits)).Quo, a, b, KindDecimal)
	if quotient.big != nil {
		quotient.big.Reduce(quotient.big)
	}
	return quotient
}

// digits counts an exact number's digits however it was written, so that equal
// operands give equal quotients.
func (v Value) digits() int64 {
	reduced, _ := new(apd.Decimal).Reduce(v.decimal())
	return reduced.NumDigits() + int64(max(reduced.Exponent, 0))
}

func exactly(op func(result, x, y *apd.Decimal) (apd.Condition, error), a, b Value, kind Kind) Value {
	result := new(apd.Decimal)
	if _, err := op(result, a.decimal(), b.decimal()); err != nil {
		return Value{}
	}
	return exact(result, kind)
}

// Plus returns +v.
func Plus(v Value) Value {
	if !v.IsNumeric() {
		return Value{}
	}
	return Value{kind: v.kind, n: v.n, big: v.big}
}

// Negate returns -v.
func Negate(v Value) Value {
	switch {
	case !v.IsNumeric():
		return Value{}
	case v.kind >= KindFloat:
		return floating(-v.Float64(), v.kind)
	case v.big == nil && v.n != math.MinInt64:
		return Int(-v.n)
	default:
		return exact(new(apd.Decimal).Neg(v.decimal()), v.kind)
	}
}

// Abs returns the absolute value.
func Abs(v Value) Value {
	switch {
	case !v.IsNumeric():
		return Value{}
	case v.kind >= KindFloat:
		return floating(math.Abs(v.Float64()), v.kind)
	case v.sign() < 0:
		return Negate(v)
	default:
		return Plus(v)
	}
}

// Ceil rounds up.
func Ceil(v Value) Value { return toWhole(v, math.Ceil, apd.RoundCeiling) }

// Floor rounds down.
func Floor(v Value) Value { return toWhole(v, math.Floor, apd.RoundFloor) }

// Round rounds to the nearest whole number, and halves upwards: -2.5 gives -2.
func Round(v Value) Value {
	if v.kind == KindDecimal && v.sign() < 0 {
		return toWhole(v, nil, apd.RoundHalfDown)
	}
	return toWhole(v, roundHalfUp, apd.RoundHalfUp)
}

func roundHalfUp(f float64) float64 {
	whole := math.Floor(f)
	if f-whole >= 0.5 {
		whole++
	}
	return math.Copysign(whole, f)
}

func toWhole(v Value, float func(float64) float64, mode apd.Rounder) Value {
	switch v.kind {
	case KindFloat, KindDouble:
		return floating(float(v.Float64()), v.kind)
	case KindDecimal:
		whole, fraction := new(apd.Decimal), new(apd.Decimal)
		v.big.Modf(whole, fraction)
		half := new(apd.Decimal).Abs(fraction).Cmp(apd.New(5, -1))
		if !fraction.IsZero() && mode.ShouldAddOne(&whole.Coeff, v.big.Negative, half) {
			return Add(exact(whole, KindDecimal), Int(int64(v.sign())))
		}
		return exact(whole, KindDecimal)
	default:
		return Plus(v)
	}
}
