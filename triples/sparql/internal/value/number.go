package value

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

const (
	// maxDigits bounds exact numbers, so that repeated squaring cannot exhaust
	// memory. Beyond it an operation overflows, which XPath makes an error.
	maxDigits = 10000
	// quotientDigits is how many digits a division keeps beyond its operands'.
	quotientDigits = 24
)

func floating(f float64, kind Kind) Value {
	if kind == KindFloat {
		f = float64(float32(f))
	}
	return Value{kind: kind, n: int64(math.Float64bits(f))}
}

// exact wraps d, which it may change, as an integer or a decimal.
func exact(d *apd.Decimal, kind Kind) Value {
	if d.Form != apd.Finite || d.NumDigits()+max(int64(d.Exponent), -int64(d.Exponent)) > maxDigits {
		return Value{}
	}
	if d.IsZero() {
		d.SetInt64(0)
	}
	if kind == KindInteger {
		if n, err := d.Int64(); err == nil {
			return Int(n)
		}
	}
	return Value{kind: kind, big: d}
}

func unsigned(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

func isInteger(text string) bool {
	digits := unsigned(text)
	return digits != "" && allDigits(digits)
}

func isDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(unsigned(text), ".")
	return len(whole)+len(fraction) > 0 && allDigits(whole) && allDigits(fraction)
}

func parseInteger(text string) Value {
	if !isInteger(text) {
		return Value{}
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Int(n)
	}
	return parseExact(text, KindInteger)
}

func parseDecimal(text string) Value {
	if !isDecimal(text) {
		return Value{}
	}
	return parseExact(text, KindDecimal)
}

func parseExact(text string, kind Kind) Value {
	if len(text) > maxDigits {
		return Value{}
	}
	d, _, err := apd.NewFromString(text)
	if err != nil {
		return Value{}
	}
	return exact(d, kind)
}

func parseFloat(text string, kind Kind) Value {
	switch text {
	case "INF", "+INF":
		return floating(math.Inf(1), kind)
	case "-INF":
		return floating(math.Inf(-1), kind)
	case "NaN":
		return floating(math.NaN(), kind)
	}
	mantissa := text
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		if mantissa = text[:i]; !isInteger(text[i+1:]) {
			return Value{}
		}
	}
	if !isDecimal(mantissa) {
		return Value{}
	}
	f, _ := strconv.ParseFloat(text, kind.bits()) // out of range gives infinity, as XSD asks
	return floating(f, kind)
}

func (k Kind) bits() int {
	if k == KindFloat {
		return 32
	}
	return 64
}

// integerRange gives the bounds of a datatype derived from xsd:integer.
func integerRange(datatype string) (low, high float64, ok bool) {
	inf := math.Inf(1)
	switch datatype {
	case "long":
		return math.MinInt64, math.MaxInt64, true
	case "int":
		return math.MinInt32, math.MaxInt32, true
	case "short":
		return math.MinInt16, math.MaxInt16, true
	case "byte":
		return math.MinInt8, math.MaxInt8, true
	case "unsignedLong":
		return 0, math.MaxUint64, true
	case "unsignedInt":
		return 0, math.MaxUint32, true
	case "unsignedShort":
		return 0, math.MaxUint16, true
	case "unsignedByte":
		return 0, math.MaxUint8, true
	case "nonNegativeInteger":
		return 0, inf, true
	case "positiveInteger":
		return 1, inf, true
	case "nonPositiveInteger":
		return -inf, 0, true
	case "negativeInteger":
		return -inf, -1, true
	default:
		return 0, 0, false
	}
}

func parseDerivedInteger(text, datatype string) Value {
	low, high, ok := integerRange(datatype)
	if !ok {
		return Value{}
	}
	v := parseInteger(text)
	if v.IsError() || v.Float64() < low || v.Float64() > high {
		return Value{}
	}
	// A float64 cannot tell the ends of the 64-bit ranges from their neighbours.
	if v.big != nil && (datatype == "long" || datatype == "unsignedLong" && !v.big.Coeff.IsUint64()) {
		return Value{}
	}
	return v
}

// Float64 returns a number as the nearest float64.
func (v Value) Float64() float64 {
	switch {
	case v.big != nil:
		f, _ := v.big.Float64() // out of range gives infinity
		return f
	case v.kind == KindFloat || v.kind == KindDouble:
		return math.Float64frombits(uint64(v.n))
	default:
		return float64(v.n)
	}
}

// promoted returns a number as a float or a double.
func (v Value) promoted(kind Kind) float64 {
	if kind == KindFloat {
		return float64(float32(v.Float64()))
	}
	return v.Float64()
}

func (v Value) decimal() *apd.Decimal {
	if v.big != nil {
		return v.big
	}
	return apd.New(v.n, 0)
}

// sign is for integers and decimals.
func (v Value) sign() int {
	if v.big != nil {
		return v.big.Sign()
	}
	return cmp.Compare(v.n, 0)
}

func (v Value) formatNumber() string {
	switch {
	case v.kind >= KindFloat:
		return formatFloat(v.Float64(), v.kind.bits())
	case v.big == nil:
		return strconv.FormatInt(v.n, 10)
	}
	text := v.big.Text('f')
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// formatFloat follows XPath's cast to xs:string (Functions and Operators 19.1.2).
func formatFloat(f float64, bits int) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "INF"
	case math.IsInf(f, -1):
		return "-INF"
	case size == 0 || size >= 1e-6 && size < 1e6:
		return strconv.FormatFloat(f, 'f', -1, bits)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'E', -1, bits), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}
