package input

import (
	"html"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Break says what an element does to the text around it when it is flattened.
type Break uint8

// The breaks, from the weakest.
const (
	Inline    Break = iota
	Space           // a space on either side
	Line            // a line of its own
	Paragraph       // a blank line on either side
	Omit            // the element is left out
)

// TextBuilder joins pieces of text, collapsing white space. Breaks take effect
// only between words, and the strongest of a run wins. The zero value is ready.
type TextBuilder struct {
	text    strings.Builder
	pending Break
}

// Break asks for a break before the next word.
func (b *TextBuilder) Break(kind Break) { b.pending = max(b.pending, min(kind, Paragraph)) }

// Write adds text, in which any white space is one space.
func (b *TextBuilder) Write(text string) {
	for text != "" {
		n := 0
		for n < len(text) && (text[n] > ' ' || text[n] == ' ' && n > 0 && n+1 < len(text) && text[n+1] > ' ') {
			n++
		}
		if n == 0 {
			b.Break(Space)
			text = text[1:]
			continue
		}
		if b.text.Len() > 0 {
			b.text.WriteString([...]string{"", " ", "\n", "\n\n"}[b.pending])
		}
		b.text.WriteString(text[:n])
		b.pending, text = Inline, text[n:]
	}
}

// writeLines is Write that keeps line ends and blank lines.
func (b *TextBuilder) writeLines(text string) {
	for line := range strings.Lines(lineEnds.Replace(text)) {
		if b.Write(line); strings.HasSuffix(line, "\n") {
			b.Break(max(Line, b.pending+1))
		}
	}
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// EndsIn reports whether the text so far is empty or ends in a character of some class.
func (b *TextBuilder) EndsIn(class func(rune) bool) bool {
	last, size := utf8.DecodeLastRuneInString(b.text.String())
	return size == 0 || class(last)
}

// String returns the text so far.
func (b *TextBuilder) String() string { return strings.TrimSpace(b.text.String()) }

// OneLine trims text and makes each run of white space one space.
func OneLine(text string) string {
	var b TextBuilder
	b.Write(text)
	return b.String()
}

// Text returns all the text in the element on one line, and marks it as read.
func (e *Element) Text() string {
	return e.Flatten(func(child *Element) Break { return min(commonBreak(child.Name), Space) })
}

// Paragraphs is Text with a blank line between paragraphs (p, div...) and a
// line end at each br, lb and list item.
func (e *Element) Paragraphs() string {
	return e.Flatten(func(child *Element) Break { return commonBreak(child.Name) })
}

// Flatten is Text with the caller's rule for each descendant.
func (e *Element) Flatten(rule func(*Element) Break) string {
	if e == nil {
		return ""
	}
	var b TextBuilder
	e.textRead = true
	e.flatten(&b, rule)
	return b.String()
}

func (e *Element) flatten(b *TextBuilder, rule func(*Element) Break) {
	for _, node := range e.content {
		if node.Element == nil {
			b.Write(node.Text)
		} else if kind := rule(node.Element); kind != Omit {
			b.Break(kind)
			node.Element.flatten(b, rule)
			b.Break(kind)
		}
	}
}

// OwnText is Text without the child elements, which stay unread.
func (e *Element) OwnText() string {
	var b TextBuilder
	for _, node := range e.Content() {
		if node.Element != nil {
			b.Break(Space)
		}
		b.Write(node.Text)
	}
	if e != nil {
		e.ownTextRead = true
	}
	return b.String()
}

// RawText returns all the text in the element with its white space as written,
// as a MARC leader needs, and marks it as read.
func (e *Element) RawText() string {
	if e == nil {
		return ""
	}
	e.textRead = true
	var b strings.Builder
	for _, node := range e.content {
		b.WriteString(node.Text)
		b.WriteString(node.Element.RawText())
	}
	return b.String()
}

func commonBreak(name string) Break {
	switch name {
	case "p", "div", "blockquote", "pre", "ul", "ol", "dl", "list", "table", "hr", "h1", "h2", "h3", "h4", "h5", "h6":
		return Paragraph
	case "br", "lb", "li", "item", "itm", "dt", "dd", "tr", "row", "head":
		return Line
	case "td", "th", "entry":
		return Space
	}
	return Inline
}

// htmlTag matches the tags of HTML's text elements only, so that "a < b",
// "<name@example.org>" and "<untitled>" stay text.
var htmlTag = regexp.MustCompile(`(?is)<!--.*?-->|<script\b[^<>]*>.*?</script\s*>|<style\b[^<>]*>.*?</style\s*>|` +
	`</?(a|abbr|b|big|blockquote|body|br|center|cite|code|dd|div|dl|dt|em|font|h[1-6]|hr|html|i|img|li|o:p|ol|p|pre|s|small|span|` +
	`strike|strong|sub|sup|table|tbody|td|tfoot|th|thead|tr|tt|u|ul)(?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>]+))*\s*/?>`)

var htmlReference = regexp.MustCompile(`&(?:#[0-9]+|#[xX][0-9a-fA-F]+|[A-Za-z][A-Za-z0-9]*);`)

// PlainText turns text that may hold HTML, or escaped HTML, into plain text
// with paragraph breaks. Text without tags keeps its line ends.
func PlainText(text string) string {
	var b TextBuilder
	if !strings.Contains(text, "<") || !htmlTag.MatchString(text) {
		if text = unescape(text); !strings.Contains(text, "<") || !htmlTag.MatchString(text) {
			b.writeLines(text)
			return b.String()
		}
	}
	done := 0
	for _, tag := range htmlTag.FindAllStringSubmatchIndex(text, -1) {
		b.writeBlocks(unescape(text[done:tag[0]]))
		if done = tag[1]; tag[2] >= 0 {
			b.Break(commonBreak(strings.ToLower(text[tag[2]:tag[3]])))
		}
	}
	b.writeBlocks(unescape(text[done:]))
	return b.String()
}

// writeBlocks is Write that keeps blank lines between words.
func (b *TextBuilder) writeBlocks(text string) {
	for i, block := range strings.Split(lineEnds.Replace(text), "\n\n") {
		if i > 0 && !isBlank(text) {
			b.Break(Paragraph)
		}
		b.Write(block)
	}
}

// unescape resolves whole references only: "?a=1&copy=2" has none.
func unescape(text string) string {
	if !strings.Contains(text, "&") {
		return text
	}
	return htmlReference.ReplaceAllStringFunc(text, func(ref string) string {
		if plain := html.UnescapeString(ref); plain == ";" || !strings.HasSuffix(plain, ";") {
			return strings.ReplaceAll(plain, "\u00a0", " ")
		}
		return ref
	})
}
