package ead

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
)

func isInternal(e *input.Element) bool { return strings.EqualFold(e.Attr("audience"), "internal") }

// inInternal reports whether an element is internal, or lies in one that is
// within its own unit. Whole units are hidden by Unit.Private.
func inInternal(e *input.Element) bool {
	for ; e != nil && !isComponent(e) && !e.Is("archdesc", "ead"); e = e.Parent {
		if isInternal(e) {
			return true
		}
	}
	return false
}

// attrText returns a value that an element gives in an attribute, as private as the element.
func attrText(e *input.Element, value string) isad.Text {
	return isad.Plain(value).HiddenIf(inInternal(e))
}

// languageOf returns xml:lang, or EAD3's lang, which is inherited too.
func languageOf(e *input.Element) string {
	for at := e; at != nil; at = at.Parent {
		if lang := at.Attr("lang"); lang != "" {
			return input.LanguageTag(lang)
		}
	}
	return ""
}

// flattener turns mixed content into text, once for the public and, if they
// would differ, once more for staff.
type flattener struct {
	// omit, if set, picks descendants that are no part of the text.
	omit func(*input.Element) bool

	out          input.TextBuilder
	withInternal bool
	metInternal  bool
}

// textOf returns an element's text without headings, and marks it as read.
func textOf(e *input.Element) isad.Text { return textWithout(e, nil) }

func textWithout(e *input.Element, omit func(*input.Element) bool) isad.Text {
	if e == nil {
		return isad.Text{}
	}
	e.MarkTextRead()
	text := isad.Text{Lang: languageOf(e)}
	if !inInternal(e) {
		public := flattener{omit: omit}
		public.write(e)
		if text.Public = public.out.String(); !public.metInternal {
			return text
		}
	}
	whole := flattener{omit: omit, withInternal: true}
	if whole.write(e); whole.out.String() != text.Public {
		text.Private = whole.out.String()
	}
	return text
}

// lineOf is textOf for a value that has one line.
func lineOf(e *input.Element) isad.Text { return textOf(e).Map(input.OneLine) }

func (f *flattener) write(e *input.Element) {
	var previous *input.Element // the last child written, if no words have followed it
	for _, node := range e.Content() {
		child := node.Element
		switch {
		case child == nil:
			if strings.TrimSpace(node.Text) != "" {
				previous = nil
			} else if previous.Is("part") {
				continue
			}
			f.out.Write(node.Text)
		case child.Is("head") && !e.Is("list", "chronlist", "table"), f.omit != nil && f.omit(child):
			f.out.Break(input.Space)
		case !f.withInternal && isInternal(child):
			f.metInternal = true
		default:
			f.separate(previous, child)
			kind := breakOf(child)
			f.out.Break(kind)
			if f.write(child); !child.Is("part") {
				f.out.Break(kind)
			}
			previous = child
		}
	}
}

// separate keeps apart values whose markup is all that divides them.
func (f *flattener) separate(previous, next *input.Element) {
	if previous == nil || breakOf(next) != input.Inline && !next.Is("part") || next.Is("emph") || previous.Is("emph") {
		return
	}
	if next.Is("part") && !f.out.EndsIn(unicode.IsPunct) {
		if next.Parent.Is("persname", "famname", "corpname", "name") {
			f.out.Write(",")
		} else {
			f.out.Write(" --")
		}
	}
	f.out.Break(input.Space)
}

func breakOf(e *input.Element) input.Break {
	switch e.Name {
	case "p", "blockquote", "list", "chronlist", "table", "address", "note", "footnote", "descriptivenote":
		return input.Paragraph
	case "lb", "item", "defitem", "chronitem", "row", "addressline", "head", "listhead", "indexentry":
		if e.Is("item") && e.Parent.Is("defitem") {
			return input.Space
		}
		return input.Line
	case "bibref", "archref":
		if !e.Parent.Is("p", "item", "entry", "unittitle") {
			return input.Line
		}
	case "entry", "label", "event", "eventgrp", "head01", "head02", "part", "fromdate", "todate", "quantity", "unittype":
		return input.Space
	case "num":
		if e.Parent.Is("titleproper") {
			return input.Space
		}
	}
	return input.Inline
}

// hrefOf returns where an element points, under any of the names that EAD has had for it.
func hrefOf(e *input.Element) string {
	href := e.Attr("href")
	if href != "" {
		for name := range e.Attrs() {
			if name.Local == "type" && name.Prefix != "" { // xlink:type="simple"
				e.Attr("type")
			}
		}
	}
	return href
}

// readLinks keeps the addresses that the text in e links to.
func (c *component) readLinks(e *input.Element, field isad.Field) {
	for _, node := range e.Content() {
		child := node.Element
		if child == nil || child.Is("dao", "daogrp", "daoset") {
			continue
		}
		if href := hrefOf(child); href != "" {
			c.Links = append(c.Links, isad.Link{Field: field, URL: href, Private: inInternal(child)})
		}
		c.readLinks(child, field)
	}
}

// textOr returns an element's text, or else a value that it gives in an attribute.
func textOr(e *input.Element, attr string) isad.Text {
	value := e.Attr(attr)
	if text := lineOf(e); !text.IsEmpty() {
		return text
	}
	return attrText(e, value)
}

// join puts texts together; the result's public version has only the public parts.
func join(separator string, texts ...isad.Text) (joined isad.Text) {
	var public, whole []string
	for _, text := range texts {
		if text.Public != "" {
			public = append(public, text.Public)
		}
		if !text.IsEmpty() {
			whole = append(whole, text.Whole())
		}
		if text.Public != "" {
			joined.Lang = cmp.Or(joined.Lang, text.Lang)
		}
	}
	joined.Public = strings.Join(public, separator)
	if all := strings.Join(whole, separator); all != joined.Public {
		joined.Private = all
	}
	return joined
}
