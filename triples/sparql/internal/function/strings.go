package function

import (
	"encoding/hex"
	"hash"
	"math"
	"net/url"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

func allStrings(args []value.Value) bool {
	for i := range args {
		if args[i].Kind() != value.KindString {
			return false
		}
	}
	return true
}

func sameLanguage(a, b value.Value) bool {
	x, y := a.Term(), b.Term()
	return x.Lang() == y.Lang() && x.Direction() == y.Direction()
}

// compatible applies the argument compatibility rules of section 17.4.3.1.
func compatible(args []value.Value) bool {
	return args[0].IsText() &&
		(args[1].Kind() == value.KindString || args[1].Kind() == value.KindLangString && sameLanguage(args[0], args[1]))
}

func textTest(f func(text, part string) bool) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if !compatible(args) {
			return value.Value{}
		}
		return value.Bool(f(args[0].Text(), args[1].Text()))
	}
}

func mapText(f func(string) string) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if !args[0].IsText() {
			return value.Value{}
		}
		return args[0].WithText(f(args[0].Text()))
	}
}

// asciiWithout reports whether text is ASCII, and whether it also lacks the 26
// letters from first on.
func asciiWithout(text string, first byte) (ascii, without bool) {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	var high, letters uint64
	from, past := ones*uint64(0x80-first), ones*uint64(0x80-first-26)
	for ; len(text) >= 8; text = text[8:] {
		word := uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
			uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
		high |= word
		letters |= (word + from) &^ (word + past)
	}
	for i := range len(text) {
		word := uint64(text[i])
		high |= word
		letters |= (word + from) &^ (word + past)
	}
	return high&highs == 0, (high|letters)&highs == 0
}

// UpperCase uses Unicode's full mappings, as XPath does: ß gives SS.
func UpperCase(text string) string {
	switch ascii, unchanged := asciiWithout(text, 'a'); {
	case unchanged:
		return text
	case ascii:
		return strings.ToUpper(text)
	default:
		return cases.Upper(language.Und).String(text)
	}
}

// LowerCase is the reverse of UpperCase.
func LowerCase(text string) string {
	switch ascii, unchanged := asciiWithout(text, 'A'); {
	case unchanged:
		return text
	case ascii || !strings.ContainsAny(text, "İΣ"): // the only letters with special lower cases
		return strings.ToLower(text)
	default:
		return cases.Lower(language.Und).String(text)
	}
}

func strLen(_ *Env, args []value.Value) value.Value {
	if !args[0].IsText() {
		return value.Value{}
	}
	return value.Int(int64(utf8.RuneCountInString(args[0].Text())))
}

// substr is fn:substring: positions count code points from 1, and are rounded.
func substr(_ *Env, args []value.Value) value.Value {
	if !args[0].IsText() || !args[1].IsNumeric() || !args[len(args)-1].IsNumeric() {
		return value.Value{}
	}
	first, past := value.Round(args[1]).Float64(), math.Inf(1)
	if len(args) == 3 {
		past = first + value.Round(args[2]).Float64()
	}
	if math.IsNaN(first) || math.IsNaN(past) {
		return args[0].WithText("")
	}
	text, position := args[0].Text(), 0.0
	start, end := len(text), len(text)
	for i := range text {
		if position++; position >= past {
			end = i
			break
		}
		if position >= first {
			start = min(start, i)
		}
	}
	return args[0].WithText(text[min(start, end):end])
}

func strBefore(_ *Env, args []value.Value) value.Value {
	before, _, found := strings.Cut(args[0].Text(), args[1].Text())
	return cutResult(args, before, found)
}

func strAfter(_ *Env, args []value.Value) value.Value {
	_, after, found := strings.Cut(args[0].Text(), args[1].Text())
	return cutResult(args, after, found)
}

func cutResult(args []value.Value, text string, found bool) value.Value {
	switch {
	case !compatible(args):
		return value.Value{}
	case found:
		return args[0].WithText(text)
	default:
		return value.String("")
	}
}

func encodeForURI(env *Env, args []value.Value) value.Value {
	if !args[0].IsText() || !env.fits(3*len(args[0].Text())) {
		return value.Value{}
	}
	return value.String(strings.ReplaceAll(url.QueryEscape(args[0].Text()), "+", "%20"))
}

func concat(env *Env, args []value.Value) value.Value {
	size, tagged := 0, len(args) > 0
	for _, arg := range args {
		if !arg.IsText() {
			return value.Value{}
		}
		size += len(arg.Text())
		tagged = tagged && sameLanguage(args[0], arg)
	}
	if !env.fits(size) {
		return value.Value{}
	}
	var text strings.Builder
	text.Grow(size)
	for _, arg := range args {
		text.WriteString(arg.Text())
	}
	if tagged {
		return args[0].WithText(text.String())
	}
	return value.String(text.String())
}

func langMatches(_ *Env, args []value.Value) value.Value {
	if !allStrings(args) {
		return value.Value{}
	}
	return value.Bool(LangMatches(args[0].Text(), args[1].Text()))
}

// LangMatches is the basic filtering of RFC 4647.
func LangMatches(tag, wanted string) bool {
	if wanted == "*" {
		return tag != ""
	}
	if len(tag) > len(wanted) && tag[len(wanted)] == '-' {
		tag = tag[:len(wanted)]
	}
	return strings.EqualFold(tag, wanted)
}

func digest(newHash func() hash.Hash) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if !allStrings(args) {
			return value.Value{}
		}
		h := newHash()
		h.Write([]byte(args[0].Text()))
		return value.String(hex.EncodeToString(h.Sum(nil)))
	}
}
