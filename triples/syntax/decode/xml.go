package decode

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
)

// Kind says which sort of token a Token is.
type Kind uint8

// The kinds of token. An empty element gives a StartElement and an EndElement.
const (
	StartElement Kind = iota + 1
	EndElement
	CharData
	Comment
	ProcInst
)

// Name is the name of an element or attribute. Space is the namespace IRI.
type Name struct {
	Space, Prefix, Local string
}

// Attr is an attribute. Namespace declarations are not attributes.
type Attr struct {
	Name  Name
	Value string
}

// Token is a piece of the root element, its own tags included.
type Token struct {
	Kind Kind
	// Name is that of the element, or in Local the target of a ProcInst.
	Name  Name
	Attrs []Attr
	// Text is the content of a Comment or ProcInst, or a whole run of CharData
	// with its references and CDATA sections resolved.
	Text         []byte
	Line, Column int
}

// XML reads a document as a stream of tokens, and checks that it is well-formed.
type XML struct {
	scanner
	token  Token
	failed error
	text   []byte

	open             []openElement
	started, isEmpty bool
	names            map[string]qualifiedName
	spaces           map[string]string
	shadowed         []binding

	entities map[string]*entity // by reference, such as "&name;" or "%name;"
	defaults map[string][]Attr
}

// NewXML returns a decoder of r, whose encoding it finds as Text does.
func NewXML(r io.Reader, opts Options) *XML {
	opts.MaxDepth = cmp.Or(opts.MaxDepth, defaultMaxDepth)
	opts.MaxText = cmp.Or(opts.MaxText, defaultMaxText)
	opts.MaxExpansion = cmp.Or(opts.MaxExpansion, defaultMaxExpansion)
	return &XML{
		scanner:  scanner{opts: opts, in: r, line: 1, column: 1, warned: map[string]bool{}},
		names:    map[string]qualifiedName{},
		spaces:   map[string]string{"xml": xmlNamespace},
		entities: map[string]*entity{},
		defaults: map[string][]Attr{},
	}
}

// Next returns the next token, or io.EOF after a whole document. The token and
// its slices are valid until the next call; its strings may be kept. A fault in
// the document is an *Error, and every later call returns it again.
func (d *XML) Next() (*Token, error) {
	if d.failed == nil {
		d.failed = d.next()
	}
	if d.failed != nil {
		return nil, d.failed
	}
	return &d.token, nil
}

func (d *XML) begin(kind Kind) {
	d.token = Token{Kind: kind, Attrs: d.token.Attrs[:0], Line: d.line, Column: d.column}
}

func (d *XML) next() error {
	switch {
	case d.isEmpty:
		d.isEmpty = false
		d.begin(EndElement)
		d.closeElement()
		return nil
	case !d.started:
		d.started = true
		return d.prolog()
	case len(d.open) == 0:
		return d.epilog()
	}
	d.begin(CharData)
	if err := d.charData(); err != nil || len(d.token.Text) > 0 {
		return err
	}
	switch {
	case d.rest[1] == '/':
		return d.endTag()
	case d.rest[1] == '?':
		return d.procInst()
	case d.rest[1] == '!' && d.at("<!--"):
		return d.comment()
	default:
		return d.startTag()
	}
}

var otherVersion = regexp.MustCompile(`version\s*=\s*["'](1\.[1-9]\d*|[02-9][^"']*)["']`)

// prolog reads up to and including the root's start tag.
func (d *XML) prolog() (err error) {
	if d.in, err = Text(d.in, d.opts); err != nil {
		return err
	}
	if err := d.declaration(); err != nil {
		return err
	}
	if err := d.skipMisc(); err != nil {
		return err
	}
	if d.atFold("<!DOCTYPE") {
		if err := d.doctype(); err != nil {
			return err
		}
		if err := d.skipMisc(); err != nil {
			return err
		}
	}
	switch {
	case !d.need(1):
		return cmp.Or(d.err, d.errorf("the file has no XML element"))
	case d.rest[0] != '<':
		return d.errorf("text stands before the first element: is this XML?")
	}
	return d.startTag()
}

func (d *XML) declaration() error {
	d.skipSpace()
	if !d.at("<?xml") || !d.need(6) || !isSpace(d.rest[5]) {
		return nil
	}
	if d.line > 1 || d.column > 1 {
		if err := d.tolerate("blank space stands before the XML declaration", "it was skipped"); err != nil {
			return err
		}
	}
	text, err := d.delimited("<?xml", "?>", "the XML declaration")
	// Section 2.8 has a 1.0 processor read any 1.x document as 1.0.
	if match := otherVersion.FindSubmatch(text); match != nil && (d.opts.Lenient || match[1][0] != '1') {
		return d.tolerate(fmt.Sprintf("the file declares XML %s", match[1]), "it was read as XML 1.0")
	}
	return err
}

func (d *XML) epilog() error {
	if err := d.skipMisc(); err != nil {
		return err
	}
	if d.need(1) {
		return d.errorf("more follows the end of the root element: an XML file holds one document")
	}
	return cmp.Or(d.err, io.EOF)
}

func (d *XML) skipMisc() (err error) {
	for err == nil {
		switch d.skipSpace(); {
		case d.at("<!--"):
			err = d.comment()
		case d.at("<?"):
			err = d.procInst()
		default:
			return nil
		}
	}
	return err
}

func (d *XML) comment() (err error) {
	d.begin(Comment)
	if d.token.Text, err = d.delimited("<!--", "-->", "a comment"); err != nil {
		return err
	}
	if bytes.Contains(d.token.Text, []byte("--")) {
		return d.tolerate(`a comment holds "--"`, "it was read to its end")
	}
	return nil
}

func (d *XML) procInst() error {
	d.begin(ProcInst)
	text, err := d.delimited("<?", "?>", "a processing instruction")
	if err != nil {
		return err
	}
	n := nameLength(text)
	d.token.Name.Local, d.token.Text = string(text[:n]), trimSpace(text[n:])
	if n == 0 || bytes.EqualFold(text[:n], []byte("xml")) {
		return d.tolerate("an XML declaration or processing instruction is out of place", "it was skipped")
	}
	return nil
}

// charData reads up to the next markup, and leaves its first two bytes in the window.
func (d *XML) charData() (err error) {
	d.text = d.text[:0]
	for {
		n := 0
		for rest := d.rest; n < len(rest) && rest[n] != '<' && rest[n] != '&'; {
			n++
		}
		d.text = append(d.text, d.rest[:n]...)
		if d.advance(n); len(d.text) > d.opts.MaxText {
			return d.tooLong()
		}
		switch {
		case len(d.rest) == 0:
			err = d.continueText()
		case d.rest[0] == '&':
			err = d.textReference()
		case !d.need(2):
			err = d.cutShort("a tag")
		case d.rest[1] == '!' && d.at("<![CDATA["):
			var text []byte
			text, err = d.delimited("<![CDATA[", "]]>", "a CDATA section")
			d.text = append(d.text, text...)
		default:
			d.token.Text = d.text
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// continueText moves on from an exhausted window.
func (d *XML) continueText() error {
	if n := len(d.expanding); n > 0 && d.expanding[n-1].depth == len(d.open) {
		d.leaveEntity()
		return nil
	}
	if d.more() {
		return nil
	}
	inner := d.open[len(d.open)-1]
	return d.cutShort(fmt.Sprintf("<%s> of line %d", inner.tag, inner.line))
}
