package value

import (
	"cmp"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var datatypes = []string{
	"integer", "decimal", "float", "double", "boolean", "dateTime", "date", "time", "gYear", "gYearMonth",
	"duration", "dayTimeDuration", "yearMonthDuration", "unsignedLong", "string",
}

// FuzzValues checks, for every datatype, that the canonical form of a value reads
// back the same, and that Order agrees with < and with ranks.
func FuzzValues(f *testing.F) {
	for _, pair := range [][2]string{
		{"1", "0"}, {"-0", "+0.0"}, {"9007199254740993", "9007199254740992"}, {"-.5", "5."}, {"1e400", "NaN"},
		{"18446744073709551615", "-INF"}, {"2020-12-31T24:00:00-14:00", "-0001-01-01T00:00:00.5"},
		{"2020-02-29Z", "23:59:59.999+01:30"}, {"1999-12", "12345"}, {"-P1Y2M3DT4H5M6.7S", "PT0S"}, {"P13M", "P400D"},
	} {
		f.Add(pair[0], pair[1])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		var (
			values []Value
			ranker Ranker
		)
		for _, name := range datatypes {
			for _, text := range []string{first, second} {
				v := Of(triples.Typed(text, vocab.XSD.Term(name)))
				values = append(values, v)
				ranker.Observe(&v)
				if v.kind == KindOther || v.kind == KindString || len(text) > 1000 {
					continue
				}
				if again := Of(triples.Typed(v.canonical(), v.kind.datatype())); Order(v, again) != 0 && !again.overflowed() {
					t.Errorf("%v reads back as %v", v.term, again.term)
				}
			}
		}
		for _, a := range values {
			for _, b := range values {
				checkOrder(t, &ranker, a, b)
			}
		}
	})
}

// overflowed is a time whose canonical form has a field beyond the parser's bounds.
func (v Value) overflowed() bool { return v.kind == KindOther && len(v.Text()) > 24 }

func checkOrder(t *testing.T, ranker *Ranker, a, b Value) {
	order := Order(a, b)
	if relation := Compare(a, b); (relation == Less || relation == Greater) && order != int(relation) {
		t.Errorf("%v and %v: < gives %d, Order %d", a.term, b.term, relation, order)
	}
	if ranks := cmp.Compare(ranker.Rank(&a), ranker.Rank(&b)); ranks != 0 && ranks != order || order != -Order(b, a) {
		t.Errorf("%v and %v: ranks give %d, Order %d and back %d", a.term, b.term, ranks, order, Order(b, a))
	}
}
