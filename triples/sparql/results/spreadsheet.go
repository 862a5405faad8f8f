package results

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/triples"
)

// spreadsheetEncoder writes CSV that a spreadsheet reads as UTF-8, and in which
// no text is a formula.
type spreadsheetEncoder struct{ csvEncoder }

func (e *spreadsheetEncoder) head(out *buffer, vars []string) {
	out.add("\ufeff")
	e.csvEncoder.head(out, vars)
}

// row quotes every cell that has a value, as some locales also split at ";".
func (e *spreadsheetEncoder) row(out *buffer, row []triples.Term) {
	for i, term := range row {
		if i > 0 {
			out.add(",")
		}
		start := len(out.bytes)
		e.addText(out, term)
		if text := string(out.bytes[start:]); text != "" || len(row) == 1 {
			out.bytes = appendGuarded(out.bytes[:start], text)
			e.quoteFrom(out, start)
		}
	}
	out.add("\r\n")
}

var signedNumber = regexp.MustCompile(`^[-+](?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$`)

// appendGuarded puts an apostrophe before whatever could start a formula. Where
// the separator is not a comma, a spreadsheet overlooks the quotes of all but
// the first column, so a cell may also start after ";", a tab or a line end.
func appendGuarded(out []byte, text string) []byte {
	if signedNumber.MatchString(text) {
		return append(out, text...)
	}
	for text != "" {
		end := strings.IndexAny(text, ";\t\r\n") + 1
		if end == 0 {
			end = len(text)
		}
		if startsFormula(text[:end]) {
			out = append(out, '\'')
		}
		out, text = append(out, text[:end]...), text[end:]
	}
	return out
}

func startsFormula(cell string) bool {
	for _, r := range cell {
		if r != '"' && !unicode.IsSpace(r) && !unicode.IsControl(r) {
			return strings.ContainsRune("=+-@＝＋－＠", r)
		}
	}
	return false
}
