package ddi

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
)

// value is an element with its text.
type value struct {
	*input.Element
	text string
}

// tag returns the language to tag the text with, or "".
func (v value) tag() string { return input.LanguageTag(languageOf(v.Element)) }

func (v value) literal() triples.Term { return record.Literal(v.text, v.tag()) }

func (v value) untagged() triples.Term { return record.Literal(v.text, "") }

func (v value) language() string { return baseLanguage(languageOf(v.Element)) }

// languageOf also knows xml-lang, which is how DDI 1.x spells xml:lang.
func languageOf(e *input.Element) string {
	for ; e != nil; e = e.Parent {
		if e.Parent != nil && e.Lang != e.Parent.Lang || e.Parent == nil && e.Lang != "" {
			return e.Lang
		}
		for name, lang := range e.Attrs() {
			if name.Local == "xml-lang" || name.Local == "lang" && name.Prefix == "xml" {
				return lang
			}
		}
	}
	return ""
}

// baseLanguage makes en, EN, eng and en-GB the same.
func baseLanguage(code string) string {
	base, _, _ := strings.Cut(cmp.Or(input.LanguageTag(code), strings.ToLower(strings.TrimSpace(code))), "-")
	return base
}

// values returns the elements that have text.
func values(elements []*input.Element, text func(*input.Element) string) []value {
	var found []value
	for _, e := range elements {
		if t := text(e); t != "" {
			found = append(found, value{e, t})
		}
	}
	return found
}

// field returns the values at a path, in one language, each once.
func (c *codebook) field(path string, text func(*input.Element) string) []value {
	return distinct(c.inOneLanguage(values(c.root.All(path), text)))
}

// inOneLanguage keeps untagged values and those of the best language that the
// field has. Where a preferred language has none, any other fills an empty field.
func (c *codebook) inOneLanguage(found []value) []value {
	present := make([]string, len(found))
	for i, v := range found {
		present[i] = v.language()
	}
	keep := cmp.Or(present...)
	if i := slices.IndexFunc(c.languages, func(l string) bool { return slices.Contains(present, l) }); i >= 0 {
		keep = c.languages[i]
	} else if len(c.languages) > 0 && slices.Contains(present, "") {
		keep = ""
	}
	var kept, dropped []value
	texts := map[string]bool{}
	for i, v := range found {
		if present[i] == keep || present[i] == "" {
			kept, texts[v.text] = append(kept, v), true
		} else {
			dropped = append(dropped, v)
		}
	}
	for _, v := range dropped {
		if !texts[v.text] {
			c.pass(v.Element, "in another language")
		}
	}
	return kept
}

// one returns the first value, and reports the others.
func (c *codebook) one(found []value) value {
	if len(found) == 0 {
		return value{}
	}
	for _, v := range found[1:] {
		c.pass(v.Element, "after the first")
	}
	return found[0]
}

func distinct(found []value) []value {
	seen := map[string]bool{}
	return slices.DeleteFunc(found, func(v value) bool {
		repeated := seen[v.text]
		seen[v.text] = true
		return repeated
	})
}

func terms(found []value, term func(value) triples.Term) []triples.Term {
	all := make([]triples.Term, len(found))
	for i, v := range found {
		all[i] = term(v)
	}
	return all
}

// verbatim is for identifiers and file names, in which nothing is markup.
func verbatim(e *input.Element) string { return e.Text() }

// line returns plain text on one line.
func line(e *input.Element) string { return input.OneLine(prose(e)) }

// label returns a name without the links that follow it, or else the links' text.
func label(e *input.Element) string {
	own := e.Flatten(func(child *input.Element) input.Break {
		if child.Is("ExtLink", "Link") {
			return input.Omit
		}
		return input.Space
	})
	if own == "" && e.Find("ExtLink") != nil {
		own = cmp.Or(append(e.Texts("ExtLink"), "")...)
	}
	return input.OneLine(input.PlainText(own))
}

// prose returns plain text with paragraph breaks, whether its markup is real or escaped.
func prose(e *input.Element) string {
	var html strings.Builder
	e.Text() // marks it as read
	asHTML(&html, e)
	return input.PlainText(html.String())
}

var (
	blankLine  = regexp.MustCompile(`\n\s*\n`)
	unwrapLine = strings.NewReplacer("\n", " ", "\r", " ")
)

// asHTML writes real markup as if it had been escaped, so that one pass reads both.
func asHTML(html *strings.Builder, e *input.Element) {
	for _, node := range e.Content() {
		if node.Element == nil {
			for i, paragraph := range blankLine.Split(node.Text, -1) {
				if i > 0 {
					html.WriteString("\n\n")
				}
				html.WriteString(unwrapLine.Replace(paragraph))
			}
			continue
		}
		if around, isText := breakAround(node.Element.Name); isText {
			html.WriteString(around)
			asHTML(html, node.Element)
			html.WriteString(around)
		}
	}
}

func breakAround(name string) (around string, isText bool) {
	switch strings.ToLower(name) {
	case "script", "style":
		return "", false
	case "p", "div", "blockquote", "pre", "list", "ul", "ol", "dl", "table", "head", "hr", "h1", "h2", "h3", "h4", "h5", "h6":
		return "<p>", true
	case "br", "itm", "li", "dt", "dd", "tr", "row":
		return "<br>", true
	case "td", "th", "entry", "label", "concept", "txt":
		return " ", true
	}
	return "", true
}

// peek returns an element's own text without marking it as read.
func peek(e *input.Element) string {
	var text input.TextBuilder
	for _, node := range e.Content() {
		text.Write(node.Text)
	}
	if link := e.Find("ExtLink"); text.String() == "" && link != nil {
		return peek(link)
	}
	return text.String()
}
