package decode

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

const (
	xmlNamespace = "http://www.w3.org/XML/1998/namespace"
	maxInterned  = 4096
)

type qualifiedName struct{ tag, prefix, local string }

type openElement struct {
	tag      string
	name     Name
	line     int
	shadowed int // the length of XML.shadowed outside this element
}

// binding is what a prefix meant before an element redeclared it.
type binding struct{ prefix, space string }

func (d *XML) intern(tag []byte) qualifiedName {
	if name, ok := d.names[string(tag)]; ok {
		return name
	}
	name := qualifiedName{tag: string(tag)}
	name.local = name.tag
	if prefix, local, _ := strings.Cut(name.tag, ":"); prefix != "" && local != "" {
		name.prefix, name.local = prefix, local
	}
	if len(d.names) < maxInterned {
		d.names[name.tag] = name
	}
	return name
}

func (d *XML) startTag() error {
	d.begin(StartElement)
	if d.need(1 + 4); nameLength(d.rest[1:min(len(d.rest), 1+4)]) == 0 {
		return d.errorf(`"<" starts no tag here: in text, write it as &lt;`)
	}
	end, err := d.tagEnd('<', "a tag")
	if err != nil {
		return err
	}
	inner := d.rest[1:end]
	n := nameLength(inner)
	name := d.intern(inner[:n])
	switch {
	case d.rest[end] != '>':
		return d.errorf(`the tag <%s lacks its ">" or a quotation mark`, name.tag)
	case len(d.open) >= d.opts.MaxDepth:
		return d.errorf("elements nest deeper than the limit of %d (MaxDepth)", d.opts.MaxDepth)
	}
	inner, d.isEmpty = bytes.CutSuffix(inner[n:], []byte{'/'})
	if err := d.attributes(name.tag, inner); err != nil {
		return err
	}
	if err := d.openElement(name); err != nil {
		return err
	}
	d.advance(end + 1)
	return nil
}

func (d *XML) attributes(tag string, text []byte) error {
	for {
		rest := trimSpace(text)
		if len(rest) == 0 {
			return d.addDefaults(tag)
		}
		n := nameLength(rest)
		if n == 0 || len(rest) == len(text) {
			return d.errorf("in <%s>, expected a space and an attribute at %.20q", tag, rest)
		}
		name := d.intern(rest[:n])
		rest, hasValue := bytes.CutPrefix(trimSpace(rest[n:]), []byte{'='})
		raw, rest, quoted := cutQuoted(trimSpace(rest))
		if !hasValue || !quoted {
			return d.errorf("in <%s>, the attribute %s needs a value in quotation marks", tag, name.tag)
		}
		value, err := d.attributeValue(raw)
		if err != nil {
			return err
		}
		d.token.Attrs = append(d.token.Attrs, Attr{Name{Prefix: name.prefix, Local: name.local}, value})
		text = rest
	}
}

func cutQuoted(text []byte) (inner, rest []byte, ok bool) {
	if len(text) == 0 || text[0] != '"' && text[0] != '\'' {
		return nil, text, false
	}
	return bytes.Cut(text[1:], text[:1])
}

func (d *XML) addDefaults(tag string) error {
	given := d.token.Attrs
	for _, attr := range d.defaults[tag] {
		if err := d.spend(len(attr.Value) + len(given)); err != nil {
			return err
		}
		if !slices.ContainsFunc(given, func(a Attr) bool { return a.Name == attr.Name }) {
			d.token.Attrs = append(d.token.Attrs, attr)
		}
	}
	return nil
}

// openElement takes the namespace declarations out of the token, and resolves its names.
func (d *XML) openElement(name qualifiedName) (err error) {
	element := openElement{tag: name.tag, line: d.line, shadowed: len(d.shadowed)}
	attrs := d.token.Attrs[:0]
	for _, attr := range d.token.Attrs {
		switch {
		case attr.Name.Prefix == "xmlns":
			d.bind(attr.Name.Local, attr.Value)
		case attr.Name == Name{Local: "xmlns"}:
			d.bind("", attr.Value)
		default:
			attrs = append(attrs, attr)
		}
	}
	for i := range attrs {
		if name := &attrs[i].Name; name.Prefix != "" {
			if name.Space, err = d.resolve(name.Prefix); err != nil {
				return err
			}
		}
	}
	if local := repeated(attrs); local != "" {
		return d.errorf("<%s> has the attribute %s twice", name.tag, local)
	}
	element.name = Name{Prefix: name.prefix, Local: name.local}
	element.name.Space, err = d.resolve(name.prefix)
	d.token.Name, d.token.Attrs = element.name, attrs
	d.open = append(d.open, element)
	return err
}

func (d *XML) bind(prefix, space string) {
	d.shadowed = append(d.shadowed, binding{prefix, d.spaces[prefix]})
	d.spaces[prefix] = space
}

func (d *XML) resolve(prefix string) (string, error) {
	space := d.spaces[prefix]
	if space == "" && prefix != "" {
		return "", d.tolerate(fmt.Sprintf("the namespace prefix %q is not declared", prefix), "its names were read without a namespace")
	}
	return space, nil
}

// repeated returns the name of an attribute that occurs twice, or "".
func repeated(attrs []Attr) string {
	if len(attrs) < 2 {
		return ""
	}
	seen := make(map[Name]bool, 8)
	for _, attr := range attrs {
		name := attr.Name
		if name.Space != "" {
			name.Prefix = ""
		}
		if seen[name] {
			return name.Local
		}
		seen[name] = true
	}
	return ""
}

func (d *XML) endTag() error {
	d.begin(EndElement)
	end, err := d.tagEnd('<', "an end tag")
	if err != nil {
		return err
	}
	tag, inner := d.rest[2:end], d.open[len(d.open)-1]
	if len(tag) < len(inner.tag) || string(tag[:len(inner.tag)]) != inner.tag || len(trimSpace(tag[len(inner.tag):])) > 0 || d.rest[end] != '>' {
		return d.errorf("found </%.40s where <%s> of line %d must end", d.rest[2:end+1], inner.tag, inner.line)
	}
	if n := len(d.expanding); n > 0 && d.expanding[n-1].depth == len(d.open) {
		return d.errorf("the entity %s ends <%s>, which it did not start", d.expanding[n-1].entity.reference, inner.tag)
	}
	d.advance(end + 1)
	d.closeElement()
	return nil
}

func (d *XML) closeElement() {
	element := d.open[len(d.open)-1]
	d.open, d.token.Name = d.open[:len(d.open)-1], element.name
	for _, outer := range slices.Backward(d.shadowed[element.shadowed:]) {
		if d.spaces[outer.prefix] = outer.space; outer.space == "" {
			delete(d.spaces, outer.prefix)
		}
	}
	d.shadowed = d.shadowed[:element.shadowed]
}
