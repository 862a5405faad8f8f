package sparql

import (
	"regexp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Regexp compiles an XPath regular expression, as REGEX does.
func Regexp(pattern, flags string) (*regexp.Regexp, error) { return function.Regexp(pattern, flags) }

var parsedDatatypes = []string{
	"integer", "decimal", "double", "float", "boolean", "dateTime", "dateTimeStamp", "date", "time", "gYear",
	"gYearMonth", "duration", "dayTimeDuration", "yearMonthDuration", "long", "int", "short", "byte",
	"unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte",
	"positiveInteger", "nonPositiveInteger", "negativeInteger", "nonNegativeInteger",
}

// IllTyped reports whether a term is a number, boolean, date, time or duration
// whose text its datatype does not allow.
func IllTyped(t triples.Term) bool {
	name, _ := vocab.XSD.Local(t.Datatype())
	return slices.Contains(parsedDatatypes, name) && value.Of(t).Kind() == value.KindOther
}

// Compare orders two terms by value, giving -1, 0 or 1, or false if they have no
// order. It differs from the operator < in one thing: as in XSD, a time with no
// zone is before or after one with a zone only if it is so in every zone.
func Compare(a, b triples.Term) (order int, ok bool) {
	x, y := value.Of(a), value.Of(b)
	relation := value.Compare(x, y)
	if x.Kind() == y.Kind() && x.Kind() >= value.KindDateTime && x.Kind() <= value.KindGYearMonth {
		east := value.Compare(inZone(x, "+14:00"), inZone(y, "+14:00"))
		if relation = value.Compare(inZone(x, "-14:00"), inZone(y, "-14:00")); relation != east {
			return 0, false
		}
	}
	return int(relation), relation <= value.Greater
}

// inZone gives a zone to a time that has none.
func inZone(v value.Value, zone string) value.Value {
	if zoned := value.Of(triples.Typed(v.Text()+zone, v.Term().Datatype())); zoned.Kind() == v.Kind() {
		return zoned
	}
	return v
}
