package results

import (
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

type tsvEncoder struct{}

func (tsvEncoder) head(out *buffer, vars []string) {
	if len(vars) > 0 {
		out.add("?" + strings.Join(vars, "\t?"))
	}
	out.add("\n")
}

func (tsvEncoder) row(out *buffer, row []triples.Term) {
	for i, term := range row {
		if i > 0 {
			out.add("\t")
		}
		if isBare(term) {
			out.add(term.Value())
		} else {
			out.bytes = term.AppendTo(out.bytes)
		}
	}
	out.add("\n")
}

func (tsvEncoder) tail(*buffer) {}

// abort writes a line that is no term, since TSV has no end marker to leave out.
func (tsvEncoder) abort(out *buffer, message string) { out.add(`"` + message + "\n") }

func (tsvEncoder) boolean(out *buffer, answer bool) { out.add(strconv.FormatBool(answer) + "\n") }

// isBare reports whether Turtle reads a literal's text alone as that very term.
func isBare(t triples.Term) bool {
	if !t.IsLiteral() || t.IsString() {
		return false
	}
	text := t.Value()
	switch t.Datatype() {
	case vocab.XSDBoolean:
		return text == "true" || text == "false"
	case vocab.XSDInteger:
		return isInteger(text)
	case vocab.XSDDecimal:
		whole, fraction, _ := strings.Cut(unsigned(text), ".")
		return fraction != "" && onlyDigits(whole) && onlyDigits(fraction)
	case vocab.XSDDouble:
		e := strings.IndexAny(text, "eE")
		if e < 0 || !isInteger(text[e+1:]) {
			return false
		}
		whole, fraction, _ := strings.Cut(unsigned(text[:e]), ".")
		return len(whole)+len(fraction) > 0 && onlyDigits(whole) && onlyDigits(fraction)
	default:
		return false
	}
}

func isInteger(s string) bool {
	s = unsigned(s)
	return s != "" && onlyDigits(s)
}

func unsigned(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func onlyDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}
