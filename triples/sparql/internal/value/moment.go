package value

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cockroachdb/apd/v3"
)

// A moment (dateTime, date, time, gYear, gYearMonth) keeps its first instant as
// local seconds since 1970. One with no zone compares as if in UTC, which is
// the implicit timezone that XPath leaves to the implementation.
const (
	noZone        = math.MinInt16
	maxZone       = 14 * 60
	secondsPerDay = 24 * 60 * 60
	maxYearDigits = 9
)

func (v Value) isMoment() bool { return v.kind >= KindDateTime && v.kind <= KindGYearMonth }

// DateTime returns an xsd:dateTime in UTC.
func DateTime(t time.Time) Value {
	return Value{kind: KindDateTime, n: t.Unix(), nanos: int32(t.Nanosecond())}
}

// Date returns the xsd:date, with no zone, that is some days after 1970-01-01.
func Date(days int64) Value { return Value{kind: KindDate, n: days * secondsPerDay, zone: noZone} }

// Instant returns a moment's seconds since 1970 in UTC, rounded down.
func (v Value) Instant() int64 {
	if v.zone == noZone {
		return v.n
	}
	return v.n - int64(v.zone)*60
}

func (v Value) local() time.Time { return time.Unix(v.n, int64(v.nanos)).UTC() }

// scanner reads the fields of a lexical form and remembers any fault.
type scanner struct {
	rest string
	bad  bool
}

func (s *scanner) accept(c byte) bool {
	if s.rest == "" || s.rest[0] != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) expect(c byte) { s.bad = !s.accept(c) || s.bad }

func (s *scanner) digits() string {
	i := 0
	for i < len(s.rest) && s.rest[i] >= '0' && s.rest[i] <= '9' {
		i++
	}
	digits := s.rest[:i]
	s.rest = s.rest[i:]
	return digits
}

func number(digits string) (n int) {
	for i := range len(digits) {
		n = n*10 + int(digits[i]-'0')
	}
	return n
}

func (s *scanner) twoDigits(low, high int) int {
	digits := s.digits()
	n := number(digits)
	s.bad = s.bad || len(digits) != 2 || n < low || n > high
	return n
}

func (s *scanner) fraction() int32 {
	if !s.accept('.') {
		return 0
	}
	digits := s.digits()
	s.bad = s.bad || digits == ""
	return int32(number((digits + "000000000")[:9]))
}

func (s *scanner) date(kind Kind) int64 {
	negative := s.accept('-')
	digits := s.digits()
	s.bad = s.bad || len(digits) < 4 || len(digits) > maxYearDigits || len(digits) > 4 && digits[0] == '0'
	year, month, day := number(digits), 1, 1
	if negative {
		year = -year
	}
	if kind != KindGYear {
		s.expect('-')
		month = s.twoDigits(1, 12)
	}
	if kind == KindDate || kind == KindDateTime {
		s.expect('-')
		day = s.twoDigits(1, 31)
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	s.bad = s.bad || day > 28 && t.Day() != day
	return t.Unix()
}

func (s *scanner) clock() (seconds int64, nanos int32) {
	hour := s.twoDigits(0, 24)
	s.expect(':')
	minute := s.twoDigits(0, 59)
	s.expect(':')
	second := s.twoDigits(0, 59)
	nanos = s.fraction()
	s.bad = s.bad || hour == 24 && (minute != 0 || second != 0 || nanos != 0)
	return int64(hour*3600 + minute*60 + second), nanos
}

func (s *scanner) zone() int16 {
	sign := 1
	switch {
	case s.accept('Z'):
		return 0
	case s.accept('-'):
		sign = -1
	case !s.accept('+'):
		return noZone
	}
	minutes := s.twoDigits(0, 14) * 60
	s.expect(':')
	minutes += s.twoDigits(0, 59)
	s.bad = s.bad || minutes > maxZone
	return int16(sign * minutes)
}

func parseMoment(text string, kind Kind) Value {
	s, v := scanner{rest: text}, Value{kind: kind}
	switch kind {
	case KindTime:
		v.n, v.nanos = s.clock()
		v.n %= secondsPerDay
	case KindDateTime:
		day := s.date(kind)
		s.expect('T')
		v.n, v.nanos = s.clock()
		v.n += day
	default:
		v.n = s.date(kind)
	}
	if v.zone = s.zone(); s.bad || s.rest != "" {
		return Value{}
	}
	return v
}

func (v Value) formatMoment() string {
	t := v.local()
	year := fmt.Sprintf("%04d", t.Year())
	if t.Year() < 0 {
		year = fmt.Sprintf("%05d", t.Year())
	}
	switch v.kind {
	case KindDateTime:
		return year + t.Format("-01-02T15:04:05.999999999") + v.formatZone()
	case KindDate:
		return year + t.Format("-01-02") + v.formatZone()
	case KindGYearMonth:
		return year + t.Format("-01") + v.formatZone()
	case KindGYear:
		return year + v.formatZone()
	default:
		return t.Format("15:04:05.999999999") + v.formatZone()
	}
}

func (v Value) formatZone() string {
	switch {
	case v.zone == noZone:
		return ""
	case v.zone == 0:
		return "Z"
	case v.zone < 0:
		return fmt.Sprintf("-%02d:%02d", -v.zone/60, -v.zone%60)
	default:
		return fmt.Sprintf("+%02d:%02d", v.zone/60, v.zone%60)
	}
}

func (v Value) hasClock() bool { return v.kind == KindDateTime || v.kind == KindTime }

func (v Value) hasDay() bool { return v.kind == KindDateTime || v.kind == KindDate }

func field(present bool, n int) Value {
	if !present {
		return Value{}
	}
	return Int(int64(n))
}

// Year returns a moment's year.
func Year(v Value) Value { return field(v.isMoment() && v.kind != KindTime, v.local().Year()) }

// Month returns a moment's month.
func Month(v Value) Value {
	return field(v.hasDay() || v.kind == KindGYearMonth, int(v.local().Month()))
}

// Day returns a moment's day of the month.
func Day(v Value) Value { return field(v.hasDay(), v.local().Day()) }

// Hours returns a moment's hour.
func Hours(v Value) Value { return field(v.hasClock(), v.local().Hour()) }

// Minutes returns a moment's minute.
func Minutes(v Value) Value { return field(v.hasClock(), v.local().Minute()) }

// Seconds returns a moment's seconds, with their fraction.
func Seconds(v Value) Value {
	if !v.hasClock() {
		return Value{}
	}
	return exact(apd.New(int64(v.local().Second())*1e9+int64(v.nanos), -9), KindDecimal)
}

// Timezone returns a moment's zone as an xsd:dayTimeDuration.
func Timezone(v Value) Value {
	if !v.isMoment() || v.zone == noZone {
		return Value{}
	}
	return duration(0, int64(v.zone)*60, 0).as("dayTimeDuration")
}

// TZ returns a moment's zone as it was written, or "".
func TZ(v Value) Value {
	if !v.isMoment() {
		return Value{}
	}
	if text := v.Text(); v.zone == 0 && !strings.HasSuffix(text, "Z") {
		return String(text[len(text)-len("+00:00"):])
	}
	return String(v.formatZone())
}
