package value

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxSeconds keeps sums of times and durations far from overflow.
const maxSeconds = 1 << 55

// duration makes a duration whose nanoseconds are never negative.
func duration(months, seconds, nanos int64) Value {
	seconds, nanos = carry(seconds, nanos)
	if max(months, -months) > math.MaxInt32 || max(seconds, -seconds) > maxSeconds {
		return Value{}
	}
	return Value{kind: KindDuration, months: int32(months), n: seconds, nanos: int32(nanos)}
}

func carry(seconds, nanos int64) (int64, int64) {
	rest := floorMod(nanos, 1e9)
	return seconds + (nanos-rest)/1e9, rest
}

func floorMod(a, b int64) int64 { return (a%b + b) % b }

func (v Value) negated() Value { return duration(-int64(v.months), -v.n, -int64(v.nanos)) }

// as gives a computed duration one of the duration datatypes.
func (v Value) as(datatype string) Value {
	if v.IsError() {
		return v
	}
	text := v.formatDuration()
	if datatype == "yearMonthDuration" && v.months == 0 {
		text = "P0M"
	}
	v.term = triples.Typed(text, vocab.XSD.Term(datatype))
	return v
}

// component reads a count and its unit, if that unit comes next.
func (s *scanner) component(unit byte) (n int64, nanos int32) {
	ahead := *s
	digits := ahead.digits()
	if unit == 'S' {
		nanos = ahead.fraction()
	}
	if digits == "" || len(digits) > 12 || !ahead.accept(unit) {
		return 0, 0
	}
	*s = ahead
	return int64(number(digits)), nanos
}

func (s *scanner) count(unit byte) int64 {
	n, _ := s.component(unit)
	return n
}

func parseDuration(text, datatype string) Value {
	s := scanner{rest: text}
	negative := s.accept('-')
	s.expect('P')
	whole := s.rest
	months := s.count('Y')*12 + s.count('M')
	dayTime := s.rest
	seconds, nanos := s.count('D')*secondsPerDay, int32(0)
	if s.accept('T') {
		s.bad = s.bad || s.rest == ""
		seconds += s.count('H')*3600 + s.count('M')*60
		var last int64
		last, nanos = s.component('S')
		seconds += last
	}
	if s.bad || s.rest != "" || whole == "" ||
		datatype == "dayTimeDuration" && dayTime != whole || datatype == "yearMonthDuration" && dayTime != "" {
		return Value{}
	}
	if negative {
		return duration(-months, -seconds, -int64(nanos))
	}
	return duration(months, seconds, int64(nanos))
}

func (v Value) formatDuration() string {
	if v.months == 0 && !v.hasSeconds() {
		return "PT0S"
	}
	text := "P"
	if v.months < 0 || v.n < 0 {
		text, v = "-P", v.negated()
	}
	part := func(n int64, unit string) {
		if n != 0 {
			text += fmt.Sprint(n, unit)
		}
	}
	part(int64(v.months/12), "Y")
	part(int64(v.months%12), "M")
	part(v.n/secondsPerDay, "D")
	text += "T"
	part(v.n/3600%24, "H")
	part(v.n/60%60, "M")
	if v.nanos != 0 {
		return text + strings.TrimRight(fmt.Sprintf("%d.%09d", v.n%60, v.nanos), "0") + "S"
	}
	part(v.n%60, "S")
	return strings.TrimSuffix(text, "T")
}

func (v Value) hasSeconds() bool { return v.n != 0 || v.nanos != 0 }

func compareDurations(a, b Value) Relation {
	months := cmp.Compare(a.months, b.months)
	seconds := cmp.Or(cmp.Compare(a.n, b.n), cmp.Compare(a.nanos, b.nanos))
	if months != 0 && seconds != 0 && months != seconds {
		return Incomparable // a month has no fixed number of days
	}
	return Relation(cmp.Or(months, seconds))
}

func addTemporal(a, b Value) Value {
	switch {
	case a.kind == KindDuration && b.kind == KindDuration:
		return addDurations(a, b)
	case a.kind == KindDuration:
		return shift(b, a)
	case b.kind == KindDuration:
		return shift(a, b)
	default:
		return Value{}
	}
}

func subtractTemporal(a, b Value) Value {
	switch {
	case b.kind == KindDuration:
		return addTemporal(a, b.negated())
	case a.kind == b.kind && (a.hasDay() || a.hasClock()):
		return duration(0, a.Instant()-b.Instant(), int64(a.nanos-b.nanos)).as("dayTimeDuration")
	default:
		return Value{}
	}
}

func addDurations(a, b Value) Value {
	sum := duration(int64(a.months)+int64(b.months), a.n+b.n, int64(a.nanos)+int64(b.nanos))
	switch {
	case a.months == 0 && b.months == 0:
		return sum.as("dayTimeDuration")
	case !a.hasSeconds() && !b.hasSeconds():
		return sum.as("yearMonthDuration")
	case sum.months < 0 && sum.n >= 0 && sum.hasSeconds(), sum.months > 0 && sum.n < 0:
		return Value{}
	default:
		return sum
	}
}

// shift adds a duration to a moment. A day that the new month lacks becomes its last.
func shift(v, by Value) Value {
	if !v.hasDay() && !v.hasClock() || v.kind == KindTime && by.months != 0 {
		return Value{}
	}
	year, month, day := v.local().Date()
	month += time.Month(by.months)
	day = min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day())
	start := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() + floorMod(v.n, secondsPerDay)
	seconds, nanos := carry(start+by.n, int64(v.nanos)+int64(by.nanos))
	if max(seconds, -seconds) > maxSeconds {
		return Value{}
	}
	return Value{kind: KindDateTime, n: seconds, nanos: int32(nanos), zone: v.zone}.truncated(v.kind)
}

// truncated drops the fields that a kind of moment lacks.
func (v Value) truncated(kind Kind) Value {
	out := Value{kind: kind, zone: v.zone}
	year, month, _ := v.local().Date()
	switch kind {
	case KindDateTime:
		out.n, out.nanos = v.n, v.nanos
	case KindTime:
		out.n, out.nanos = floorMod(v.n, secondsPerDay), v.nanos
	case KindDate:
		out.n = v.n - floorMod(v.n, secondsPerDay)
	case KindGYearMonth:
		out.n = time.Date(year, month, 1, 0, 0, 0, 0, time.UTC).Unix()
	default:
		out.n = time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
	}
	return out
}
