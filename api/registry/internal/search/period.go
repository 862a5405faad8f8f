package search

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// period is a span of days, both included. A day is year×10,000 + month×100 + day,
// which keeps its order before the year 1.
type period struct{ first, last int }

// farthest stands for an open end.
const farthest = 400_000_000

var (
	always      = period{-farthest, farthest}
	datePattern = regexp.MustCompile(`^(-?\d{1,4})(?:-(0?[1-9]|1[0-2])(?:-(0?[1-9]|[12]\d|3[01])(?:T.*)?)?)?$`)
)

// spanOf returns the days of a year, a month or a day, or all days for "".
func spanOf(date string) (period, bool) {
	parts := datePattern.FindStringSubmatch(date)
	if parts == nil {
		return always, date == ""
	}
	year, _ := strconv.Atoi(parts[1])
	month, _ := strconv.Atoi(parts[2])
	day, _ := strconv.Atoi(parts[3])
	return period{
		first: year*10_000 + max(month, 1)*100 + max(day, 1),
		last:  year*10_000 + cmp.Or(month, 12)*100 + cmp.Or(day, 31),
	}, true
}

func periodOf(p view.Period) (period, bool) {
	start, startOK := spanOf(p.Start)
	end, endOK := spanOf(p.End)
	if start.first > end.last {
		start, end = end, start
	}
	days := period{start.first, end.last}
	return days, startOK && endOK && days != always
}

func askedPeriod(from, until string) (period, error) {
	var ends [2]period
	for i, date := range [...]string{from, until} {
		var ok bool
		if ends[i], ok = spanOf(strings.TrimSpace(date)); !ok {
			return always, QueryError(fmt.Sprintf("%q is not a date such as 1914, 1914-08, 1914-08-04 or -44", date))
		}
	}
	if ends[0].first > ends[1].last {
		return always, QueryError(fmt.Sprintf("the dates run backwards: from %s until %s", from, until))
	}
	return period{ends[0].first, ends[1].last}, nil
}

func (p period) overlaps(other period) bool { return p.first <= other.last && other.first <= p.last }

// closed gives an open end the value of the other.
func (p period) closed() period {
	if p.first == -farthest {
		p.first = p.last
	} else if p.last == farthest {
		p.last = p.first
	}
	return p
}

func (p period) encode() string { return fmt.Sprintf("%09d%09d", p.first+farthest, p.last+farthest) }

func decodePeriod(text []byte) period {
	return period{decimal(text[:9]) - farthest, decimal(text[9:]) - farthest}
}

func decimal(digits []byte) (n int) {
	for _, digit := range digits {
		n = n*10 + int(digit-'0')
	}
	return n
}

// decadeOf returns the first year of a day's decade.
func decadeOf(day int) int { return (day+farthest)/100_000*10 - farthest/10_000 }
