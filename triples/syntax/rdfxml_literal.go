package syntax

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// These escape as Canonical XML does, which is also what keeps white space safe from a parser.
var (
	xmlText      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	xmlAttribute = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;")
)

// xmlLiteral reads to the end of an element, and returns its content as
// Exclusive Canonical XML with comments.
func (p *xmlParser) xmlLiteral(e *element) string {
	c := canonicalXML{declared: map[string]string{"xml": xmlNamespace}}
	c.content(p, e)
	return string(c.buf)
}

type canonicalXML struct {
	output
	declared map[string]string // by the enclosing tags of the literal
}

func (c *canonicalXML) content(p *xmlParser, e *element) {
	for {
		if len(c.buf) > p.doc.MaxLiteralBytes {
			p.fail(e, "%s", p.doc.tooLong())
		}
		switch tok := p.next(); tok.Kind {
		case decode.StartElement:
			name := qualified(tok.Name)
			hidden := c.startTag(tok)
			c.content(p, e)
			c.put("</", name, ">")
			for _, outer := range hidden {
				c.declared[outer.name] = outer.namespace
			}
		case decode.EndElement:
			return
		case decode.CharData:
			c.put(xmlText.Replace(string(tok.Text)))
		case decode.Comment:
			c.put("<!--", string(tok.Text), "-->")
		case decode.ProcInst:
			if c.put("<?", tok.Name.Local); len(tok.Text) > 0 {
				c.put(" ", string(tok.Text))
			}
			c.put("?>")
		}
	}
}

// startTag declares the namespaces that a tag uses, and returns the declarations that this hides.
func (c *canonicalXML) startTag(tok *decode.Token) (hidden []prefix) {
	used := []decode.Name{tok.Name}
	for _, attr := range tok.Attrs {
		if attr.Name.Prefix != "" {
			used = append(used, attr.Name)
		}
	}
	slices.SortFunc(used, func(a, b decode.Name) int { return cmp.Compare(a.Prefix, b.Prefix) })
	c.put("<", qualified(tok.Name))
	for _, name := range used {
		if outer := c.declared[name.Prefix]; outer != name.Space {
			hidden = append(hidden, prefix{name.Prefix, outer})
			c.declared[name.Prefix] = name.Space
			c.attribute(strings.TrimSuffix("xmlns:"+name.Prefix, ":"), name.Space)
		}
	}
	for _, attr := range slices.SortedFunc(slices.Values(tok.Attrs), func(a, b decode.Attr) int {
		return cmp.Or(cmp.Compare(a.Name.Space, b.Name.Space), cmp.Compare(a.Name.Local, b.Name.Local))
	}) {
		c.attribute(qualified(attr.Name), attr.Value)
	}
	c.put(">")
	return hidden
}

func (o *output) attribute(name, text string) {
	o.put(" ", name, `="`, xmlAttribute.Replace(text), `"`)
}
