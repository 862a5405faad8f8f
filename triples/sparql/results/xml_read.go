package results

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const xmlOwnNamespace = "http://www.w3.org/XML/1998/namespace"

type xmlDecoder struct {
	xml  *decode.XML
	line int
}

func newXMLDecoder(r io.Reader) *xmlDecoder {
	return &xmlDecoder{xml: decode.NewXML(r, decode.Options{})}
}

func (d *xmlDecoder) locate(err error) error {
	if _, placed := errors.AsType[*decode.Error](err); placed {
		return fmt.Errorf("SPARQL results in XML, %w", err)
	}
	return fmt.Errorf("SPARQL results in XML, line %d: %w", max(d.line, 1), err)
}

func (d *xmlDecoder) start() (head header, err error) {
	if err := d.expect("sparql"); err != nil {
		return head, err
	}
	if err := d.expect("head"); err != nil {
		return head, err
	}
	err = d.children(func(element *decode.Token) error {
		if element.Name.Local == "variable" {
			head.vars = append(head.vars, attribute(element, "", "name"))
		}
		_, err := d.text()
		return err
	})
	if err != nil {
		return head, err
	}
	switch body, err := d.child(); {
	case err != nil:
		return head, err
	case body != nil && body.Name.Local == "results":
		return head, nil
	case body != nil && body.Name.Local == "boolean":
		answer, err := d.boolean()
		return header{isBoolean: true, answer: answer}, err
	default:
		return head, unexpectedElement("<results> or <boolean>", body)
	}
}

func (d *xmlDecoder) boolean() (bool, error) {
	text, err := d.text()
	if err != nil {
		return false, err
	}
	switch text = strings.TrimSpace(text); text {
	case "true", "1":
		return true, d.finish()
	case "false", "0":
		return false, d.finish()
	default:
		return false, fmt.Errorf("expected true or false, found %.60q", text)
	}
}

// finish reads the root's end tag and what follows it.
func (d *xmlDecoder) finish() error {
	if err := d.end(); err != nil {
		return err
	}
	if _, err := d.xml.Next(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (d *xmlDecoder) next(row []binding) ([]binding, error) {
	switch result, err := d.child(); {
	case err != nil:
		return nil, err
	case result == nil:
		if err := d.finish(); err != nil {
			return nil, err
		}
		return nil, io.EOF
	case result.Name.Local != "result":
		return nil, unexpectedElement("<result>", result)
	}
	err := d.children(func(element *decode.Token) error {
		if element.Name.Local != "binding" {
			return unexpectedElement("<binding>", element)
		}
		name := attribute(element, "", "name")
		term, err := d.term(0)
		row = append(row, binding{name, term})
		return err
	})
	return row, err
}

// term reads the one term in the current element, and that element's end tag.
func (d *xmlDecoder) term(depth int) (triples.Term, error) {
	if depth > maxTermDepth {
		return triples.Term{}, errTermTooDeep
	}
	element, err := d.child()
	if err != nil {
		return triples.Term{}, err
	}
	if element == nil {
		return triples.Term{}, unexpectedElement("a term", nil)
	}
	parts := termParts{
		kind:      element.Name.Local,
		datatype:  attribute(element, "", "datatype"),
		lang:      attribute(element, xmlOwnNamespace, "lang"),
		direction: attribute(element, itsNamespace, "dir"),
	}
	if err := d.termContent(&parts, depth); err != nil {
		return triples.Term{}, err
	}
	if err := d.end(); err != nil {
		return triples.Term{}, err
	}
	return parts.term()
}

func (d *xmlDecoder) termContent(parts *termParts, depth int) (err error) {
	if parts.kind != "triple" {
		parts.value, err = d.text()
		if parts.kind == "uri" {
			parts.value = strings.Trim(parts.value, " \t\r\n")
		}
		return err
	}
	return d.children(func(element *decode.Token) (err error) {
		part := parts.position(element.Name.Local)
		if part == nil {
			return unexpectedElement("<subject>, <predicate> or <object>", element)
		}
		*part, err = d.term(depth + 1)
		return err
	})
}

func attribute(element *decode.Token, space, local string) string {
	for _, a := range element.Attrs {
		if a.Name.Local == local && a.Name.Space == space {
			return a.Value
		}
	}
	return ""
}

func unexpectedElement(wanted string, found *decode.Token) error {
	if found == nil {
		return fmt.Errorf("expected %s, found an end tag", wanted)
	}
	return fmt.Errorf("expected %s, found <%.60s>", wanted, found.Name.Local)
}

func (d *xmlDecoder) token() (*decode.Token, error) {
	token, err := d.xml.Next()
	if err != nil {
		return nil, unexpectedEOF(err)
	}
	d.line = token.Line
	return token, nil
}

// child returns the next start tag, or nil at the end of the current element.
func (d *xmlDecoder) child() (*decode.Token, error) {
	for {
		switch token, err := d.token(); {
		case err != nil || token.Kind == decode.EndElement:
			return nil, err
		case token.Kind == decode.StartElement && token.Name.Space != xmlNamespace:
			return nil, unexpectedElement("an element in the namespace "+xmlNamespace, token)
		case token.Kind == decode.StartElement:
			return token, nil
		case token.Kind == decode.CharData && len(bytes.TrimSpace(token.Text)) > 0:
			return nil, fmt.Errorf("expected an element, found the text %.60q", bytes.TrimSpace(token.Text))
		}
	}
}

// children reads the rest of the current element. The callback reads each child.
func (d *xmlDecoder) children(read func(*decode.Token) error) error {
	for {
		element, err := d.child()
		if element == nil {
			return err
		}
		if err := read(element); err != nil {
			return err
		}
	}
}

func (d *xmlDecoder) expect(name string) error {
	element, err := d.child()
	if err == nil && (element == nil || element.Name.Local != name) {
		return unexpectedElement("<"+name+">", element)
	}
	return err
}

func (d *xmlDecoder) end() error {
	return d.children(func(element *decode.Token) error { return unexpectedElement("an end tag", element) })
}

// text reads the rest of an element that has no children.
func (d *xmlDecoder) text() (string, error) {
	var text strings.Builder
	for {
		switch token, err := d.token(); {
		case err != nil || token.Kind == decode.EndElement:
			return text.String(), err
		case token.Kind == decode.StartElement:
			return "", unexpectedElement("text", token)
		case token.Kind == decode.CharData:
			text.Write(token.Text)
		}
	}
}
