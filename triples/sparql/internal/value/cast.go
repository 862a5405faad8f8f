package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Cast returns the constructor function of an XSD datatype, if there is one.
func Cast(datatype string) (cast func(Value) Value, ok bool) {
	name, ok := strings.CutPrefix(datatype, string(vocab.XSD))
	if !ok {
		return nil, false
	}
	if name == "string" {
		return toString, true
	}
	convert := converter(name)
	if convert == nil {
		return nil, false
	}
	return func(v Value) Value {
		if v.kind == KindString {
			v = parse(strings.Trim(v.Text(), " \t\r\n"), name)
		}
		return convert(v)
	}, true
}

func converter(name string) func(Value) Value {
	switch name {
	case "boolean":
		return toBoolean
	case "integer":
		return toInteger
	case "decimal":
		return toDecimal
	case "float":
		return toFloating(KindFloat)
	case "double":
		return toFloating(KindDouble)
	case "dateTime":
		return toMoment(KindDateTime)
	case "date":
		return toMoment(KindDate)
	case "time":
		return toMoment(KindTime)
	case "gYear":
		return toMoment(KindGYear)
	case "gYearMonth":
		return toMoment(KindGYearMonth)
	case "duration", "dayTimeDuration", "yearMonthDuration":
		return toDuration(name)
	}
	if _, _, ok := integerRange(name); ok {
		return toDerivedInteger(name)
	}
	return nil
}

func toString(v Value) Value {
	switch {
	case v.IsNumeric() || v.kind == KindBoolean:
		return String(v.canonical())
	case v.IsLiteral() || v.kind == KindIRI:
		return String(v.Text())
	default:
		return Value{}
	}
}

func toBoolean(v Value) Value {
	if truth, ok := v.Truth(); ok {
		return Bool(truth)
	}
	return Value{}
}

func toDecimal(v Value) Value {
	switch v.kind {
	case KindBoolean, KindInteger, KindDecimal:
		return Value{kind: KindDecimal, big: v.decimal()}
	case KindFloat, KindDouble:
		if f := v.Float64(); !math.IsNaN(f) && !math.IsInf(f, 0) {
			return parseDecimal(strconv.FormatFloat(f, 'f', -1, v.kind.bits()))
		}
	}
	return Value{}
}

func toInteger(v Value) Value {
	if v.kind == KindInteger {
		return Plus(v)
	}
	whole, _, _ := strings.Cut(toDecimal(v).canonical(), ".")
	return parseInteger(whole)
}

func toDerivedInteger(name string) func(Value) Value {
	datatype := vocab.XSD.Term(name)
	return func(v Value) Value {
		if v = Of(triples.Typed(toInteger(v).canonical(), datatype)); v.kind == KindInteger {
			return v
		}
		return Value{}
	}
}

func toFloating(kind Kind) func(Value) Value {
	return func(v Value) Value {
		if !v.IsNumeric() && v.kind != KindBoolean {
			return Value{}
		}
		return floating(v.Float64(), kind)
	}
}

func toMoment(kind Kind) func(Value) Value {
	return func(v Value) Value {
		if v.kind == kind || v.kind == KindDateTime || v.kind == KindDate && kind != KindTime {
			return v.truncated(kind)
		}
		return Value{}
	}
}

func toDuration(name string) func(Value) Value {
	return func(v Value) Value {
		if v.kind != KindDuration {
			return Value{}
		}
		switch name {
		case "dayTimeDuration":
			v.months = 0
		case "yearMonthDuration":
			v.n, v.nanos = 0, 0
		}
		return v.as(name)
	}
}
