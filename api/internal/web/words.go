package web

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// number groups digits in threes.
func number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && n > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// count gives a number with a noun whose plural ends in s.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// clip cuts text to at most limit characters and an ellipsis, at a space if one is near.
func clip(text string, limit int) string {
	for i := range text {
		if limit--; limit >= 0 {
			continue
		}
		if space := strings.LastIndexByte(text[:i], ' '); space > i*3/4 {
			i = space
		}
		return strings.TrimRight(text[:i], " ,;:.") + "…"
	}
	return text
}

// excerpt is the start of a text, on one line.
func excerpt(text string, limit int) string {
	return clip(strings.Join(strings.Fields(clip(text, 4*limit)), " "), limit)
}

// spaced turns a name such as isOutputOf into words.
func spaced(name string) string {
	var words strings.Builder
	runes := []rune(strings.ReplaceAll(name, "_", " "))
	for i, r := range runes {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(runes[i-1]) {
			words.WriteByte(' ')
			if i+1 < len(runes) && unicode.IsLower(runes[i+1]) {
				r = unicode.ToLower(r)
			}
		}
		words.WriteRune(r)
	}
	return strings.TrimSpace(words.String())
}

func localName(iri string) string {
	iri = strings.TrimRight(iri, "/#")
	return iri[strings.LastIndexAny(iri, "/#:")+1:]
}

// readableDates rewrites a range such as 1851/1974, and leaves words alone.
func readableDates(text string) string {
	period := view.ParsePeriod(text)
	start, end := strings.TrimSuffix(period.Start, "T00:00:00Z"), strings.TrimSuffix(period.End, "T00:00:00Z")
	switch {
	case start+end == "":
		return text
	case start == end:
		return start
	case start == "":
		return "until " + end
	case end == "":
		return "from " + start
	case strings.Contains(start+end, "-"):
		return start + " to " + end
	default:
		return start + "–" + end
	}
}

// readablePlace rewrites a DCMI Point or Box in degrees, and leaves other text alone.
func readablePlace(text string) string {
	parts := map[string]string{}
	for part := range strings.SplitSeq(text, ";") {
		name, content, _ := strings.Cut(part, "=")
		parts[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(content)
	}
	inDegrees := parts["units"] == "" && (parts["projection"] == "" || strings.EqualFold(parts["projection"], "WGS84"))
	degrees := func(name, positive, negative string) string {
		n, err := strconv.ParseFloat(parts[name], 64)
		if inDegrees = inDegrees && err == nil && math.Abs(n) <= 180; n < 0 {
			return strings.TrimPrefix(parts[name], "-") + "° " + negative
		}
		return parts[name] + "° " + positive
	}
	var place string
	if parts["north"] != "" {
		place = degrees("north", "N", "S") + ", " + degrees("east", "E", "W")
	} else {
		place = degrees("southlimit", "N", "S") + " to " + degrees("northlimit", "N", "S") + ", " +
			degrees("westlimit", "E", "W") + " to " + degrees("eastlimit", "E", "W")
	}
	switch {
	case !inDegrees:
		return text
	case parts["name"] != "":
		return parts["name"] + " (" + place + ")"
	default:
		return place
	}
}

// withoutCode drops a subject's code where its label starts with the same word.
func withoutCode(subject string) string {
	code, label, _ := strings.Cut(subject, " ")
	if word, _, _ := strings.Cut(label, " "); word != code && strings.EqualFold(code, word) {
		return label
	}
	return subject
}

// languageName names a language or script code in English, and leaves other text alone.
func languageName(code string) string {
	tag, err := language.Parse(code)
	if err != nil {
		return code
	}
	if base, script, _ := tag.Raw(); base.String() == "und" && strings.Contains(code, "-") {
		if name := display.English.Scripts().Name(script); name != "" {
			return name + " script"
		}
	} else if name := display.English.Tags().Name(tag); name != "" {
		return name
	}
	return code
}
