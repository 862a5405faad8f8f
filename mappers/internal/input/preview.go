package input

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const previewTokens = 200

// Preview returns a copy of a streamed element with the start of its content,
// some dozens of elements, and leaves the element itself unread. It is for
// telling what an element is when its name does not. A loaded element is its
// own preview.
func (e *Element) Preview() *Element {
	if e == nil || e.cursor == nil || e.cursor.inner != e {
		return e
	}
	preview := &Element{Name: e.Name, Space: e.Space, Lang: e.Lang, Line: e.Line, Parent: e.Parent, attrs: slices.Clone(e.attrs)}
	inner := preview
	for i := 0; i < previewTokens && inner != e.Parent && e.cursor.lookAhead(i); i++ {
		switch token := &e.cursor.ahead[i]; token.Kind {
		case decode.StartElement:
			inner = newElement(token, inner)
			inner.attach()
		case decode.EndElement:
			inner = inner.Parent
		case decode.CharData:
			inner.content = append(inner.content, Node{Text: textOf(token.Text)})
		}
	}
	return preview
}

// lookAhead reports whether there is an ith token to come. If not, the decoder
// will repeat its error when the cursor gets there.
func (c *cursor) lookAhead(i int) bool {
	if i < len(c.ahead) {
		return true
	}
	token, err := c.tokens.Next()
	if err != nil {
		return false
	}
	kept := *token
	kept.Attrs, kept.Text = slices.Clone(token.Attrs), slices.Clone(token.Text)
	c.ahead = append(c.ahead, kept)
	return true
}

func (c *cursor) next() (*decode.Token, error) {
	if len(c.ahead) == 0 {
		return c.tokens.Next()
	}
	token := &c.ahead[0]
	c.ahead = c.ahead[1:]
	return token, nil
}
