package results

import (
	"bytes"
	"strconv"

	"github.com/lodestone-rdf/lodestone/triples"
)

type csvEncoder struct {
	scratch []byte
}

func (e *csvEncoder) head(out *buffer, vars []string) {
	names := make([]triples.Term, len(vars))
	for i, name := range vars {
		names[i] = triples.String(name)
	}
	e.row(out, names)
}

func (e *csvEncoder) row(out *buffer, row []triples.Term) {
	for i, term := range row {
		if i > 0 {
			out.add(",")
		}
		start := len(out.bytes)
		e.addText(out, term)
		// Many readers skip a blank line, so a lone empty field is quoted.
		if field := out.bytes[start:]; needsQuotes(field) || len(field) == 0 && len(row) == 1 {
			e.quoteFrom(out, start)
		}
	}
	out.add("\r\n")
}

func (e *csvEncoder) addText(out *buffer, t triples.Term) {
	switch t.Kind() {
	case triples.KindBlank:
		out.bytes = t.AppendTo(out.bytes)
	case triples.KindTriple:
		triple := t.Triple()
		out.add("<<( ")
		for _, part := range [...]triples.Term{triple.S, triple.P, triple.O} {
			start := len(out.bytes)
			if e.addText(out, part); part.IsLiteral() {
				e.quoteFrom(out, start)
			}
			out.add(" ")
		}
		out.add(")>>")
	default:
		out.add(t.Value())
	}
}

func needsQuotes(field []byte) bool {
	for _, c := range [...]byte{',', '"', '\n', '\r'} {
		if bytes.IndexByte(field, c) >= 0 {
			return true
		}
	}
	return false
}

// quoteFrom puts the end of the buffer in quotes, doubling those it holds.
func (e *csvEncoder) quoteFrom(out *buffer, start int) {
	e.scratch = append(e.scratch[:0], out.bytes[start:]...)
	out.bytes = append(out.bytes[:start], '"')
	for rest, more := e.scratch, true; more; {
		var piece []byte
		piece, rest, more = bytes.Cut(rest, []byte{'"'})
		out.bytes = append(append(out.bytes, piece...), '"')
		if more {
			out.add(`"`)
		}
	}
}

func (*csvEncoder) tail(*buffer) {}

// abort opens a quote that never closes, since CSV has no end marker to leave out.
func (*csvEncoder) abort(out *buffer, message string) { out.add(`"` + message + "\r\n") }

func (*csvEncoder) boolean(out *buffer, answer bool) { out.add(strconv.FormatBool(answer) + "\r\n") }
