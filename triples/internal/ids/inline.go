package ids

import (
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	// DecimalScale is the number of units of a Decimal's Value in 1.
	DecimalScale  = 1_000_000
	decimalPlaces = 6

	bias         = 1 << (payloadBits - 1) // makes signed values sort as unsigned
	secondsInDay = 24 * 60 * 60
)

// FromValue returns the id of an inline tag with a Value, and whether the
// value fits. Dates outside the years 1 to 9999 serve only as range bounds.
func FromValue(tag Tag, value int64) (ID, bool) {
	if value < -bias || value >= bias {
		return 0, false
	}
	return New(tag, uint64(value+bias)), true
}

// Value returns what an inline id holds: 0 or 1 for a Boolean, an Integer
// itself, millionths for a Decimal, and days for a Date or seconds for a
// DateTime since 1970.
func (id ID) Value() int64 { return int64(id.Payload()) - bias }

// Inline returns the inline id of a term, if the term can be rebuilt from it exactly.
func Inline(t triples.Term) (ID, bool) {
	if !t.IsLiteral() || t.IsString() {
		return 0, false
	}
	tag, value := parse(t.Value(), t.Datatype())
	if tag == None {
		return 0, false
	}
	var buf [32]byte
	id, ok := FromValue(tag, value)
	if !ok || string(id.appendLexical(buf[:0])) != t.Value() {
		return 0, false
	}
	return id, true
}

// parse is lenient: Inline keeps only what prints back the same.
func parse(text string, datatype triples.Term) (Tag, int64) {
	switch datatype {
	case vocab.XSDBoolean:
		if text == "true" {
			return Boolean, 1
		}
		return Boolean, 0
	case vocab.XSDInteger:
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return Integer, n
		}
	case vocab.XSDDecimal:
		if whole, fraction, ok := strings.Cut(text, "."); ok && len(fraction) <= decimalPlaces {
			if n, err := strconv.ParseInt(whole+fraction+"000000"[len(fraction):], 10, 64); err == nil {
				return Decimal, n
			}
		}
	case vocab.XSDDate:
		if t, err := time.Parse(time.DateOnly, text); err == nil && t.Year() > 0 {
			return Date, t.Unix() / secondsInDay
		}
	case vocab.XSDDateTime:
		if t, err := time.Parse(time.RFC3339, text); err == nil && t.Year() > 0 {
			return DateTime, t.Unix()
		}
	}
	return None, 0
}

// InlineTerm returns the term of an inline id, and the zero Term for other ids.
func (id ID) InlineTerm() triples.Term {
	if !id.IsInline() {
		return triples.Term{}
	}
	datatypes := [...]*triples.Term{&vocab.XSDBoolean, &vocab.XSDInteger, &vocab.XSDDecimal, &vocab.XSDDate, &vocab.XSDDateTime}
	var buf [32]byte
	return triples.Typed(string(id.appendLexical(buf[:0])), *datatypes[id.Tag()-Boolean])
}

func (id ID) appendLexical(buf []byte) []byte {
	switch value := id.Value(); id.Tag() {
	case Boolean:
		return strconv.AppendBool(buf, value != 0)
	case Decimal:
		return appendDecimal(buf, value)
	case Date:
		return time.Unix(value*secondsInDay, 0).UTC().AppendFormat(buf, time.DateOnly)
	case DateTime:
		return time.Unix(value, 0).UTC().AppendFormat(buf, time.RFC3339)
	default:
		return strconv.AppendInt(buf, value, 10)
	}
}

func appendDecimal(buf []byte, value int64) []byte {
	if value < 0 {
		buf, value = append(buf, '-'), -value
	}
	buf = append(strconv.AppendInt(buf, value/DecimalScale, 10), '.')
	for rest, unit := value%DecimalScale, int64(DecimalScale/10); ; unit /= 10 {
		buf = append(buf, byte('0'+rest/unit))
		if rest %= unit; rest == 0 {
			return buf
		}
	}
}
