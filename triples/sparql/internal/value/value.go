// Package value gives RDF terms their meaning in SPARQL expressions: numbers,
// strings, booleans, dates and durations, with their operators and orders.
//
// The zero Value is SPARQL's "error": the value of an unbound variable or of an
// operation on the wrong types. Operators return it rather than a Go error,
// because it is an ordinary outcome that only drops a row or a binding.
//
// A Value made from a term gives that term back unchanged. Computed values take
// the lexical form that XPath gives them as strings. Integers and decimals are
// exact up to maxDigits digits; times are exact to the nanosecond.
package value

import (
	"math"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Kind is the value space that a Value lies in.
type Kind uint8

// The kinds. The numeric ones are in order of promotion.
const (
	KindError Kind = iota
	KindBlank
	KindIRI
	KindInteger
	KindDecimal
	KindFloat
	KindDouble
	KindBoolean
	KindDateTime
	KindDate
	KindTime
	KindGYear
	KindGYearMonth
	KindDuration
	KindString
	KindLangString
	KindOther // a literal of an unknown datatype, or an ill-typed one
	KindTriple
)

// Value is a term with its parsed value.
type Value struct {
	term   triples.Term // zero for a computed number, boolean or time
	big    *apd.Decimal // a decimal, or an integer beyond int64
	n      int64        // integer, boolean, float bits, or seconds
	nanos  int32
	months int32
	zone   int16 // minutes east of UTC, or noZone
	kind   Kind
}

// Of returns the value of a term. The zero term gives the error value.
func Of(t triples.Term) Value {
	switch t.Kind() {
	case triples.KindIRI:
		return Value{kind: KindIRI, term: t}
	case triples.KindBlank:
		return Value{kind: KindBlank, term: t}
	case triples.KindTriple:
		return Value{kind: KindTriple, term: t}
	case triples.KindLiteral:
		if t.IsString() {
			return Value{kind: KindString, term: t}
		}
		return ofLiteral(t)
	default:
		return Value{}
	}
}

func ofLiteral(t triples.Term) Value {
	if t.Lang() != "" {
		return Value{kind: KindLangString, term: t}
	}
	var v Value
	if name, ok := strings.CutPrefix(t.Datatype().Value(), string(vocab.XSD)); ok {
		v = parse(t.Value(), name)
	}
	if v.kind == KindError {
		v.kind = KindOther
	}
	v.term = t
	return v
}

// parse reads a lexical form of the XSD datatype with a local name.
func parse(text, datatype string) Value {
	switch datatype {
	case "integer":
		return parseInteger(text)
	case "decimal":
		return parseDecimal(text)
	case "double":
		return parseFloat(text, KindDouble)
	case "float":
		return parseFloat(text, KindFloat)
	case "boolean":
		return parseBoolean(text)
	case "dateTime":
		return parseMoment(text, KindDateTime)
	case "dateTimeStamp":
		if v := parseMoment(text, KindDateTime); v.zone != noZone {
			return v
		}
		return Value{}
	case "date":
		return parseMoment(text, KindDate)
	case "time":
		return parseMoment(text, KindTime)
	case "gYear":
		return parseMoment(text, KindGYear)
	case "gYearMonth":
		return parseMoment(text, KindGYearMonth)
	case "duration", "dayTimeDuration", "yearMonthDuration":
		return parseDuration(text, datatype)
	default:
		return parseDerivedInteger(text, datatype)
	}
}

func parseBoolean(text string) Value {
	switch text {
	case "true", "1":
		return Bool(true)
	case "false", "0":
		return Bool(false)
	default:
		return Value{}
	}
}

// Bool returns an xsd:boolean.
func Bool(b bool) Value {
	if b {
		return Value{kind: KindBoolean, n: 1}
	}
	return Value{kind: KindBoolean}
}

// Int returns an xsd:integer.
func Int(n int64) Value { return Value{kind: KindInteger, n: n} }

// Double returns an xsd:double.
func Double(f float64) Value { return floating(f, KindDouble) }

// String returns an xsd:string.
func String(text string) Value { return Value{kind: KindString, term: triples.String(text)} }

// Kind returns the value space.
func (v Value) Kind() Kind { return v.kind }

// IsError reports whether v is the error value.
func (v Value) IsError() bool { return v.kind == KindError }

// IsNumeric reports whether v is a well-typed number.
func (v Value) IsNumeric() bool { return v.kind >= KindInteger && v.kind <= KindDouble }

// IsLiteral reports whether v is a literal.
func (v Value) IsLiteral() bool { return v.kind >= KindInteger && v.kind <= KindOther }

// IsText reports whether v is a string, with or without a language.
func (v Value) IsText() bool { return v.kind == KindString || v.kind == KindLangString }

// Computed returns an integer or a boolean (as 0 or 1) that was not read from a
// term, and so has the canonical form.
func (v Value) Computed() (n int64, ok bool) {
	return v.n, (v.kind == KindInteger && v.big == nil || v.kind == KindBoolean) && v.term.IsZero()
}

// Text returns the IRI, the blank node label or the lexical form.
func (v Value) Text() string {
	if v.term.IsZero() {
		return v.canonical()
	}
	return v.term.Value()
}

// Term returns the value as a term, and the zero Term for the error value.
func (v Value) Term() triples.Term {
	if !v.term.IsZero() || v.kind == KindError {
		return v.term
	}
	return triples.Typed(v.canonical(), v.kind.datatype())
}

// WithText returns a string with the language and direction of v.
func (v Value) WithText(text string) Value {
	if v.kind != KindLangString {
		return String(text)
	}
	return Value{kind: KindLangString, term: triples.DirLangString(text, v.term.Lang(), v.term.Direction())}
}

// Truth returns the effective boolean value; ok is false where there is none.
// As in SPARQL 1.2, language-tagged strings and ill-typed literals have none.
func (v Value) Truth() (truth, ok bool) {
	switch v.kind {
	case KindBoolean:
		return v.n != 0, true
	case KindString:
		return v.term.Value() != "", true
	case KindInteger, KindDecimal:
		return v.sign() != 0, true
	case KindFloat, KindDouble:
		f := v.Float64()
		return f != 0 && !math.IsNaN(f), true
	default:
		return false, false
	}
}

func (v Value) canonical() string {
	switch {
	case v.IsNumeric():
		return v.formatNumber()
	case v.isMoment():
		return v.formatMoment()
	case v.kind == KindDuration:
		return v.formatDuration()
	case v.kind != KindBoolean:
		return ""
	case v.n != 0:
		return "true"
	default:
		return "false"
	}
}

func (k Kind) datatype() triples.Term {
	switch k {
	case KindInteger:
		return vocab.XSDInteger
	case KindDecimal:
		return vocab.XSDDecimal
	case KindFloat:
		return vocab.XSDFloat
	case KindDouble:
		return vocab.XSDDouble
	case KindBoolean:
		return vocab.XSDBoolean
	case KindDateTime:
		return vocab.XSDDateTime
	case KindDate:
		return vocab.XSDDate
	case KindTime:
		return vocab.XSDTime
	case KindGYear:
		return vocab.XSDGYear
	case KindGYearMonth:
		return vocab.XSDGYearMonth
	default:
		return vocab.XSDDuration
	}
}

// Size returns the bytes of text that a value read from a term holds.
func (v *Value) Size() int { return len(v.term.Value()) }
