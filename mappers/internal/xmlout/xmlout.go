// Package xmlout builds XML documents as trees. Text and attribute values are
// always escaped, and characters that XML 1.0 forbids never get out. Names
// are written as given, prefix included, so they must not come from data.
package xmlout

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Declaration starts a document.
const Declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// XSI is the namespace of xsi:schemaLocation and xsi:type.
const XSI = "http://www.w3.org/2001/XMLSchema-instance"

// Element holds either text or children.
type Element struct {
	Name     string
	Attrs    []string // name, value, name, value, ...
	Text     string
	Children []*Element
}

// New returns an element. Attributes come in pairs of name and value, and one
// whose value is empty is left out.
func New(name string, attrs ...string) *Element { return (&Element{Name: name}).Set(attrs...) }

// Set adds attributes as New does.
func (e *Element) Set(attrs ...string) *Element {
	for i := 0; i+1 < len(attrs); i += 2 {
		if attrs[i+1] != "" {
			e.Attrs = append(e.Attrs, attrs[i], attrs[i+1])
		}
	}
	return e
}

// Add appends a new child and returns it.
func (e *Element) Add(name string, attrs ...string) *Element {
	child := New(name, attrs...)
	e.Children = append(e.Children, child)
	return child
}

// Leaf appends a child that holds text, unless the text is blank. It returns e.
func (e *Element) Leaf(name, text string, attrs ...string) *Element {
	if strings.TrimSpace(Clean(text)) != "" {
		e.Add(name, attrs...).Text = text
	}
	return e
}

// Append appends those children that hold text or elements. It returns e.
func (e *Element) Append(children ...*Element) *Element {
	for _, child := range children {
		if child != nil && (child.Text != "" || len(child.Children) > 0) {
			e.Children = append(e.Children, child)
		}
	}
	return e
}

// AppendTo appends the element, indented to a depth, and a line end.
func (e *Element) AppendTo(b []byte, depth int) []byte {
	b = e.appendOpening(b, depth)
	switch {
	case len(e.Children) > 0:
		b = append(b, ">\n"...)
		for _, child := range e.Children {
			b = child.AppendTo(b, depth+1)
		}
		return e.AppendEnd(indent(b, depth))
	case e.Text != "":
		return e.AppendEnd(append(append(b, '>'), textEscaper.Replace(Clean(e.Text))...))
	default:
		return append(b, "/>\n"...)
	}
}

// AppendStart appends the start tag alone, for a root whose children stream.
func (e *Element) AppendStart(b []byte) []byte { return append(e.appendOpening(b, 0), ">\n"...) }

// AppendEnd appends the end tag.
func (e *Element) AppendEnd(b []byte) []byte {
	return append(append(append(b, "</"...), e.Name...), ">\n"...)
}

func (e *Element) appendOpening(b []byte, depth int) []byte {
	b = append(append(indent(b, depth), '<'), e.Name...)
	for pair := range slices.Chunk(e.Attrs, 2) {
		b = append(append(append(b, ' '), pair[0]...), `="`...)
		b = append(append(b, attrEscaper.Replace(Clean(pair[1]))...), '"')
	}
	return b
}

func indent(b []byte, depth int) []byte {
	for range depth {
		b = append(b, "  "...)
	}
	return b
}

var (
	textEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attrEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;")
)

// Clean removes what XML 1.0 forbids. The control characters that word
// processors use as breaks become spaces, so that words stay apart.
func Clean(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == '\v' || c == '\f' || c >= 0x1c && c <= 0x1f:
			return ' '
		case c < ' ' && c != '\t' && c != '\n' && c != '\r', c == 0xfffe, c == 0xffff:
			return -1
		default:
			return c
		}
	}, strings.ToValidUTF8(text, string(utf8.RuneError)))
}
