package input

import (
	"bytes"
	"errors"
	"io"
	"iter"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// Options says how to decode an input. This package always reads leniently.
type Options = decode.Options

// cursor is the place in a document that its unfinished elements share.
type cursor struct {
	tokens *decode.XML
	ahead  []decode.Token // read for a Preview
	inner  *Element       // the innermost unfinished element
}

// Open reads up to the root's start tag. Go on with Stream or Load.
func Open(r io.Reader, opts Options) (*Element, error) {
	opts.Lenient = true
	c := &cursor{tokens: decode.NewXML(r, opts)}
	token, err := c.tokens.Next()
	if err != nil {
		return nil, err
	}
	return c.start(token), nil
}

// ParseXML reads a whole document.
func ParseXML(r io.Reader, opts Options) (*Element, error) {
	root, err := Open(r, opts)
	if err != nil {
		return nil, err
	}
	return root, root.Load()
}

// Load reads the rest of the element into memory. It does nothing the second time.
func (e *Element) Load() error {
	for e != nil && e.cursor != nil {
		child, err := e.cursor.step(keepAll)
		if err != nil {
			return err
		}
		if child != nil {
			child.attach()
		}
	}
	return nil
}

// Stream yields the child elements one at a time, each with its start tag only.
// Load, Keep or Stream a child within the loop, or it is passed over. A child
// is not added to e unless it is kept, so a document of any size takes little
// memory. On a loaded element, Stream yields the children as they are.
func (e *Element) Stream() iter.Seq2[*Element, error] {
	return func(yield func(*Element, error) bool) {
		if e == nil || e.cursor == nil {
			for _, child := range e.Children() {
				if !yield(child, nil) {
					return
				}
			}
			return
		}
		for e.cursor != nil {
			keep := keepNothing
			if e.cursor.inner == e {
				keep = keepWords
			}
			child, err := e.cursor.step(keep)
			if err != nil {
				yield(nil, err)
				return
			}
			if child != nil && child.Parent == e && !yield(child, nil) {
				return
			}
		}
	}
}

// Keep loads a streamed element and adds it to its parent, where look-ups and
// Unread will find it.
func (e *Element) Keep() error {
	e.Retain()
	return e.Load()
}

// Retain is Keep for an element that the caller goes on to Stream.
func (e *Element) Retain() {
	if e.cursor != nil && e.Parent != nil {
		e.attach()
	}
}

func (e *Element) attach() { e.Parent.content = append(e.Parent.content, Node{Element: e}) }

// textPolicy says which text a step adds to its element.
type textPolicy uint8

const (
	keepNothing textPolicy = iota
	keepWords
	keepAll
)

// step reads one token, and returns the element if it starts one.
func (c *cursor) step(keep textPolicy) (*Element, error) {
	token, err := c.next()
	if err != nil {
		return nil, err
	}
	switch token.Kind {
	case decode.StartElement:
		return c.start(token), nil
	case decode.EndElement:
		return nil, c.end()
	case decode.CharData:
		if keep == keepAll || keep == keepWords && len(bytes.TrimSpace(token.Text)) > 0 {
			c.inner.content = append(c.inner.content, Node{Text: textOf(token.Text)})
		}
	}
	return nil, nil
}

const (
	spaceIndent = "\n                                                                "
	tabIndent   = "\n\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t"
)

// textOf shares the indentation that is most of a document's runs of text.
func textOf(text []byte) string {
	for _, indent := range [...]string{spaceIndent, tabIndent} {
		if len(text) <= len(indent) && string(text) == indent[:len(text)] {
			return indent[:len(text)]
		}
	}
	return string(text)
}

func (c *cursor) start(token *decode.Token) *Element {
	c.inner = newElement(token, c.inner)
	c.inner.cursor = c
	return c.inner
}

func newElement(token *decode.Token, parent *Element) *Element {
	e := &Element{Name: token.Name.Local, Space: token.Name.Space, Line: token.Line, Parent: parent}
	if e.Parent != nil {
		e.Lang = e.Parent.Lang
	}
	e.attrs = make([]attribute, len(token.Attrs))
	for i, attr := range token.Attrs {
		if e.attrs[i].Attr = attr; attr.Name.Local == "lang" && attr.Name.Space == xmlNamespace {
			e.Lang = attr.Value
		}
	}
	return e
}

func (c *cursor) end() error {
	c.inner.cursor, c.inner = nil, c.inner.Parent
	if c.inner != nil {
		return nil
	}
	// The root has ended, and nothing may follow it.
	if _, err := c.tokens.Next(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}
