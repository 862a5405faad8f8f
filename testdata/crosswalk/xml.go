package crosswalk

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

// Node is an element, as the standard library reads it.
type Node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []Node     `xml:",any"`
}

// XML parses the output.
func (o Output) XML(t testing.TB) Node {
	t.Helper()
	var root Node
	if err := xml.Unmarshal(o.Bytes, &root); err != nil {
		t.Fatalf("%v in\n%s", err, o.Bytes)
	}
	return root
}

// Attr returns an attribute by its local name.
func (n Node) Attr(name string) string {
	for _, attr := range n.Attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// All returns the elements at a path of local names, such as "name[type=personal]/namePart".
func (n Node) All(path string) []Node {
	step, rest, more := strings.Cut(path, "/")
	name, condition, _ := strings.Cut(strings.TrimSuffix(step, "]"), "[")
	attr, value, _ := strings.Cut(condition, "=")
	var found []Node
	for _, child := range n.Children {
		switch {
		case child.XMLName.Local != name || child.Attr(attr) != value:
		case more:
			found = append(found, child.All(rest)...)
		default:
			found = append(found, child)
		}
	}
	return found
}

// Texts returns the text of All, or an attribute of each if the path ends in /@name.
func (n Node) Texts(path string) []string {
	path, attr, isAttr := strings.Cut(path, "/@")
	var texts []string
	for _, found := range n.All(path) {
		if isAttr {
			found.Text = found.Attr(attr)
		}
		texts = append(texts, found.Text)
	}
	return texts
}

// Want checks all the Texts at a path, in order.
func (n Node) Want(t testing.TB, path string, want ...string) {
	t.Helper()
	if got := n.Texts(path); !slices.Equal(got, want) {
		t.Errorf("%s = %q, want %q", path, got, want)
	}
}
