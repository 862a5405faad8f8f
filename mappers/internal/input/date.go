package input

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	yearFirst   = regexp.MustCompile(`^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?$`)
	compactDate = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)
	yearLast    = regexp.MustCompile(`^(\d\d?)[-/.](?:(\d\d?)[-/.])?(\d{4})$`)
	withTime    = regexp.MustCompile(`^(\d{4}[-/]\d\d[-/]\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?$`)
	shortRange  = regexp.MustCompile(`^(\d\d)(\d\d)[-/–](\d\d)$`)
	rangeSign   = regexp.MustCompile(`\s*(?:/|--?|–|—|\bto\b)\s*`)
)

// Date returns a date as W3CDTF (2024, 2024-02, 2024-02-01, or with a time), if
// the text can mean only one. So 13/02/2024 is read and 01/02/2024 is not.
// Zeros for month or day mean unknown. A time without a zone stays without one.
func Date(text string) (string, bool) {
	if text = strings.TrimSpace(text); len(text) < len("2024") {
		return "", false
	}
	if m := yearFirst.FindStringSubmatch(text); m != nil {
		return calendarDate(m[1], m[2], m[3])
	}
	if m := compactDate.FindStringSubmatch(text); m != nil {
		return calendarDate(m[1], m[2], m[3])
	}
	if m := yearLast.FindStringSubmatch(text); m != nil {
		return unambiguousDate(m[1], m[2], m[3])
	}
	if m := withTime.FindStringSubmatch(text); m != nil {
		return dateTime(m[1], m[2], m[3], m[4])
	}
	return dateInWords(text)
}

func calendarDate(year, month, day string) (string, bool) {
	y, m, d := number(year), number(month), number(day)
	switch {
	case y == 0 || m > 12 || m == 0 && d != 0:
		return "", false
	case m == 0:
		return year, true
	case d == 0:
		return fmt.Sprintf("%s-%02d", year, m), true
	case time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC).Day() != d:
		return "", false
	}
	return fmt.Sprintf("%s-%02d-%02d", year, m, d), true
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // 0 when absent
	return n
}

func unambiguousDate(first, second, year string) (string, bool) {
	switch a, b := number(first), number(second); {
	case second == "":
		return calendarDate(year, first, "")
	case a > 12 || a == b:
		return calendarDate(year, second, first)
	case b > 12:
		return calendarDate(year, first, second)
	}
	return "", false
}

func dateTime(day, minutes, seconds, zone string) (string, bool) {
	if seconds == "" {
		seconds = ":00"
	}
	if len(zone) == len("+0100") {
		zone = zone[:3] + ":" + zone[3:]
	}
	local := strings.ReplaceAll(day, "/", "-") + "T" + minutes + seconds
	if _, err := time.Parse("2006-01-02T15:04:05", local); err != nil {
		return "", false
	}
	return local + zone, true
}

// dateInWords reads an English month's name with a year and perhaps a day, in any order.
func dateInWords(text string) (string, bool) {
	if len(text) > len("30th September, 1900.") {
		return "", false
	}
	var year, month, day string
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(" ,.-", r) }) {
		switch digits := len(word) - len(strings.TrimLeft(word, "0123456789")); {
		case digits == 4 && len(word) == 4 && year == "":
			year = word
		case (digits == 1 || digits == 2) && day == "" && slices.Contains(ordinalEndings, word[digits:]):
			day = word[:digits]
		case digits == 0 && month == "" && monthNumber(word) > 0:
			month = strconv.Itoa(monthNumber(word))
		default:
			return "", false
		}
	}
	// A hyphen in "May 1990-91" or "May 1990-" is part of a range.
	if month == "" || strings.Contains(text, "-") && strings.Contains(text, " ") || strings.Trim(text, "-") != text {
		return "", false
	}
	return calendarDate(year, month, day)
}

var ordinalEndings = []string{"", "st", "nd", "rd", "th"}

func monthNumber(word string) int {
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)]) {
			return int(month)
		}
	}
	return 0
}

// DateRange reads one date, which is then both ends, or a range such as
// 1918/1941, 1918-1941, 1836/37 or 1986/05-1998/05. An open end is "".
func DateRange(text string) (start, end string, ok bool) {
	text = strings.TrimSpace(text)
	// 1901/02 may be a month or two years; with a hyphen it is ISO's month.
	if m := shortRange.FindStringSubmatch(text); m != nil && m[3] > m[2] {
		if m[3] > "12" {
			return m[1] + m[2], m[1] + m[3], true
		}
		if text[4] != '-' {
			return "", "", false
		}
	}
	if date, ok := Date(text); ok {
		return date, date, true
	}
	const longestRange = 80
	if len(text) > longestRange {
		return "", "", false
	}
	// From the right, so that 2001-05/2001 does not end in 05/2001.
	for _, sign := range slices.Backward(rangeSign.FindAllStringIndex(text, -1)) {
		start, startOK := rangeEnd(text[:sign[0]])
		end, endOK := rangeEnd(text[sign[1]:])
		if startOK && endOK && start+end != "" && InOrder(start, end) {
			return start, end, true
		}
	}
	return "", "", false
}

func rangeEnd(text string) (string, bool) {
	if text == "" || text == ".." || text == "9999" || text == "0000" {
		return "", true
	}
	return Date(text)
}

// InOrder reports whether two W3CDTF dates, either of which may be "", can be
// the start and end of a range.
func InOrder(start, end string) bool {
	n := min(len(start), len(end))
	return start[:n] <= end[:n]
}
