// Package input is what every mapper reads through: XML as a tree or a stream
// of subtrees, CSV as rows, JSON as values, and helpers for markup, dates and
// language codes.
//
// Elements, columns and values remember whether they were read, so that a
// mapper ends with one call to Unread and reports what it left unmapped.
// Look-ups go by local name, whatever the namespace, and are safe on nil:
// e.Find("a/b").Text() is "" when there is no such element.
package input

import (
	"iter"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const (
	xmlNamespace = "http://www.w3.org/XML/1998/namespace"
	xsiNamespace = "http://www.w3.org/2001/XMLSchema-instance"
)

// Element is an XML element. One that comes from Open or Stream has only its
// start tag until it is loaded.
type Element struct {
	Name   string // the local name
	Space  string // the namespace IRI
	Lang   string // xml:lang as written, inherited
	Line   int
	Parent *Element

	attrs   []attribute
	content []Node
	cursor  *cursor // nil once the end tag is read
	// textRead covers the descendants' text too, and skipped the attributes as well.
	ownTextRead, textRead, skipped bool
}

type attribute struct {
	decode.Attr
	read bool
}

// Node is a piece of mixed content: an Element, or else Text.
type Node struct {
	Element *Element
	Text    string
}

// Content returns the text and child elements in order. It marks nothing as read.
func (e *Element) Content() []Node {
	if e == nil {
		return nil
	}
	return e.content
}

// Is reports whether the element has one of the local names.
func (e *Element) Is(names ...string) bool { return e != nil && slices.Contains(names, e.Name) }

// Attr returns an attribute by local name, trimmed, and marks it as read.
func (e *Element) Attr(name string) string {
	if e == nil {
		return ""
	}
	var found *attribute
	for i := range e.attrs {
		// One with no prefix wins: type="x" over xsi:type="y".
		if a := &e.attrs[i]; a.Name.Local == name && (found == nil || a.Name.Prefix == "") {
			found = a
		}
	}
	if found == nil {
		return ""
	}
	found.read = true
	return strings.TrimSpace(found.Value)
}

// Attrs yields each attribute's name and value as written. It marks nothing as read.
func (e *Element) Attrs() iter.Seq2[decode.Name, string] {
	return func(yield func(decode.Name, string) bool) {
		for i := 0; e != nil && i < len(e.attrs); i++ {
			if !yield(e.attrs[i].Name, e.attrs[i].Value) {
				return
			}
		}
	}
}

// Children returns the child elements with any of the names, or all of them.
func (e *Element) Children(names ...string) []*Element {
	var children []*Element
	for _, node := range e.Content() {
		if node.Element != nil && (len(names) == 0 || node.Element.Is(names...)) {
			children = append(children, node.Element)
		}
	}
	return children
}

// Find returns the first element at a path, or nil. See All.
func (e *Element) Find(path string) (first *Element) {
	e.walk(path, func(found *Element) bool {
		first = found
		return false
	})
	return first
}

// All returns the elements at a path such as "did/unittitle", in order. A step
// may be "*" or "a|b", and "//" before it means at any depth: "//date", "did//date".
// Such a search does not look inside what it finds.
func (e *Element) All(path string) (all []*Element) {
	e.walk(path, func(found *Element) bool {
		all = append(all, found)
		return true
	})
	return all
}

func (e *Element) walk(path string, yield func(*Element) bool) bool {
	deep := strings.HasPrefix(path, "/")
	step, rest, _ := strings.Cut(strings.TrimLeft(path, "/"), "/")
	for _, node := range e.Content() {
		more := true
		switch child := node.Element; {
		case child == nil:
		case !matches(step, child.Name):
			more = !deep || child.walk(path, yield)
		case rest == "":
			more = yield(child)
		default:
			more = child.walk(rest, yield)
		}
		if !more {
			return false
		}
	}
	return true
}

func matches(step, name string) bool {
	for step != "" {
		var alternative string
		if alternative, step, _ = strings.Cut(step, "|"); alternative == name || alternative == "*" {
			return true
		}
	}
	return false
}

// Texts returns the Text of each element at a path, less the empty ones.
func (e *Element) Texts(path string) []string {
	var texts []string
	for _, found := range e.All(path) {
		if text := found.Text(); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// Skip marks the element and all in it as read: there is nothing in it to report.
func (e *Element) Skip() {
	if e != nil {
		e.skipped = true
	}
}

// MarkTextRead is for a caller that took the element's text from its Content.
func (e *Element) MarkTextRead() {
	if e != nil {
		e.textRead = true
	}
}

// Unread lists what holds data and was not read, as paths below e such as
// "did/materialspec" or "did/unitid/@label", once for each occurrence. Where
// nothing of an element was read, it lists that element and not its parts.
// Attributes with the ignored local names ("*" for all), xml:* and xsi:* are
// never listed, nor are those inside text that was read.
func (e *Element) Unread(ignoredAttrs ...string) []string {
	if e == nil {
		return nil
	}
	lister := unreadLister{root: e, ignored: ignoredAttrs, noAttrs: slices.Contains(ignoredAttrs, "*")}
	lister.visit(e)
	return lister.paths
}

type unreadLister struct {
	root    *Element
	ignored []string
	noAttrs bool
	paths   []string
}

func (l *unreadLister) add(e *Element, last string) {
	for ; e != l.root; e = e.Parent {
		last = strings.TrimSuffix(e.Name+"/"+last, "/")
	}
	l.paths = append(l.paths, last)
}

func (l *unreadLister) visit(e *Element) {
	if e.skipped {
		return
	}
	if e != l.root && !e.touched() {
		if l.holdsData(e) {
			l.add(e, "")
		}
		return
	}
	for _, a := range e.attrs {
		if !l.noAttrs && !a.read && l.isData(a) {
			l.add(e, "@"+a.Name.Local)
		}
	}
	if e.textRead {
		return
	}
	if !e.ownTextRead && slices.ContainsFunc(e.content, Node.hasText) {
		l.add(e, "text()")
	}
	for _, node := range e.content {
		if node.Element != nil {
			l.visit(node.Element)
		}
	}
}

func (l *unreadLister) isData(a attribute) bool {
	return a.Name.Space != xmlNamespace && a.Name.Space != xsiNamespace && !isBlank(a.Value) && !slices.Contains(l.ignored, a.Name.Local)
}

func (l *unreadLister) holdsData(e *Element) bool {
	return slices.ContainsFunc(e.attrs, l.isData) ||
		slices.ContainsFunc(e.content, func(n Node) bool { return n.hasText() || n.Element != nil && l.holdsData(n.Element) })
}

func (e *Element) touched() bool {
	return e.ownTextRead || e.textRead || e.skipped || slices.ContainsFunc(e.attrs, func(a attribute) bool { return a.read }) ||
		slices.ContainsFunc(e.content, func(n Node) bool { return n.Element != nil && n.Element.touched() })
}

func (n Node) hasText() bool { return !isBlank(n.Text) }

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
