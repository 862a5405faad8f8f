package sutrs

import (
	"io"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

func writeFull(w *format.Writing, r *view.Resource, out io.Writer) error {
	var text strings.Builder
	for i, m := range profile.Members(r, profile.EntityOf(r.Kind())) {
		if i > 0 {
			text.WriteByte('\n')
		}
		appendLines(&text, m.Full(m.Datestamp(w)))
	}
	return flush(out, r, text.String())
}

func writeBrief(_ *format.Writing, r *view.Resource, out io.Writer) error {
	var text strings.Builder
	appendLines(&text, profile.Brief(profile.Members(r, profile.EntityOf(r.Kind()))))
	return flush(out, r, text.String())
}

func flush(out io.Writer, r *view.Resource, text string) error {
	if err := r.Source.Err(); err != nil {
		return err
	}
	_, err := io.WriteString(out, text)
	return err
}

func appendLines(text *strings.Builder, lines []profile.Line) {
	for _, line := range lines {
		for _, v := range line.Values {
			text.WriteString(printable(line.Label + ": " + valueText(line, v)))
			text.WriteByte('\n')
		}
	}
}

// valueText follows a name with the key or address that it stands for.
func valueText(line profile.Line, v profile.Value) string {
	target := v.Link.Value()
	if v.Code != "" {
		target = ""
		if line.Links {
			target = v.Code
		}
	}
	if target == "" || target == v.Text {
		return v.Text
	}
	return v.Text + " <" + target + ">"
}

// printable indents further lines, and removes what would command a terminal.
func printable(text string) string {
	lines := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("\n\r\v\f\u0085\u2028\u2029", c) })
	return strings.Map(func(c rune) rune {
		switch {
		case c == '\t':
			return ' '
		case c != '\n' && unicode.IsControl(c):
			return -1
		default:
			return c
		}
	}, strings.Join(lines, "\n    "))
}
