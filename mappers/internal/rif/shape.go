package rif

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// shape maps an element that the common core has no place for, both ways. The
// element is a node under the lode: property of its name, with its text as
// rdf:value, its type as dc:type, its order as schema:position and its other
// attributes and children under their names. One that can hold only text is a literal.
type shape struct {
	name     string
	attrs    []attribute
	children []*shape // in the schema's order

	prose    bool // the text may hold markup
	lang     bool // the schema allows xml:lang
	single   bool // the schema allows only one
	required bool // the parent is not valid without it
	bare     bool // it means something with attributes alone
	valid    func(string) bool
}

type attribute struct {
	name string
	// fallback stands in for a missing value that the schema requires.
	fallback string
	valid    func(string) bool
}

func (a attribute) property() triples.Term {
	if a.name == "type" {
		return vocab.DCType
	}
	return vocab.Lode.Term(a.name)
}

func (s *shape) property() triples.Term { return vocab.Lode.Term(s.name) }

var textLanguage = vocab.Lode.Term("textLanguage")

func typed(fallback string, more ...attribute) []attribute {
	return append([]attribute{{name: "type", fallback: fallback}}, more...)
}

var (
	dateFormat = attribute{name: "dateFormat", fallback: "W3CDTF"}
	dateRange  = typed("", attribute{name: "dateFrom"}, attribute{name: "dateTo"})

	namePartShape   = &shape{name: "namePart", attrs: typed(""), prose: true, required: true}
	nameShape       = &shape{name: "name", attrs: dateRange, lang: true, children: []*shape{namePartShape}}
	identifierShape = &shape{name: "identifier", attrs: typed("local")}
	dateShape       = &shape{name: "date", attrs: typed("dateFrom", dateFormat)}
	datesShape      = &shape{name: "dates", attrs: typed("dc.created"), children: []*shape{dateShape}}
	temporalShape   = &shape{name: "temporal", children: []*shape{dateShape}}
	existenceShape  = &shape{name: "existenceDates", children: []*shape{
		{name: "startDate", attrs: []attribute{dateFormat}, single: true},
		{name: "endDate", attrs: []attribute{dateFormat}, single: true},
	}}

	electronicShape = &shape{name: "electronic", attrs: typed("", attribute{name: "target"}), children: []*shape{
		{name: "value", single: true, required: true},
		{name: "title", single: true, prose: true},
		{name: "notes", prose: true},
		{name: "mediaType"},
		{name: "byteSize", single: true},
		{name: "arg", attrs: typed("string", attribute{name: "use"}, attribute{name: "required", fallback: "false", valid: isBoolean})},
	}}
	physicalShape = &shape{name: "physical", attrs: typed(""), lang: true, children: []*shape{
		{name: "addressPart", attrs: typed("text"), prose: true, required: true},
	}}
	locationShape = &shape{name: "location", attrs: dateRange, children: []*shape{
		{name: "address", children: []*shape{electronicShape, physicalShape}},
		{name: "spatial", attrs: typed("text"), lang: true},
	}}

	// relatedInfoShape is what a relatedInfo has besides its title, notes and first identifier.
	relatedInfoShape = &shape{name: "relatedInfo", children: []*shape{
		identifierShape,
		{name: "relation", attrs: typed(association), bare: true, children: []*shape{
			{name: "description", single: true, prose: true, lang: true},
			{name: "url", single: true, valid: isAnyURI},
		}},
		{name: "format", children: []*shape{identifierShape}},
	}}

	citationShape = &shape{name: "citationMetadata", children: []*shape{
		identifierShape,
		{name: "contributor", attrs: []attribute{{name: "seq", valid: isCount}}, children: []*shape{namePartShape}},
		{name: "title", prose: true}, {name: "version"}, {name: "edition"}, {name: "publisher", prose: true},
		{name: "placePublished"}, {name: "date", attrs: typed("publicationDate")}, {name: "url"}, {name: "context", prose: true},
	}}
)

func isBoolean(text string) bool { return text == "true" || text == "false" }

func isCount(text string) bool {
	_, err := strconv.ParseUint(text, 10, 32)
	return err == nil
}

// isAnyURI reports whether the schema takes text as a URI, which may be relative or hold spaces.
func isAnyURI(text string) bool {
	text = strings.ReplaceAll(text, " ", "%20")
	return syntax.ValidIRI(text) == nil || !strings.Contains(text, ":") && syntax.ValidIRI("x:"+text) == nil
}

// read adds an element below a node, unless it is empty. Positions count from 1.
func (s *shape) read(parent record.Node, e *input.Element, position int) (node record.Node, ok bool) {
	if !hasText(e) && (!s.bare || e.Attr("type") == "") {
		e.Skip()
		return node, false
	}
	if s.attrs == nil && s.children == nil {
		if text := s.text(e); s.lang {
			parent.LangText(s.property(), text, e.Lang)
		} else {
			parent.Text(s.property(), text)
		}
		return node, false
	}
	node = parent.Fragment(s.name + strconv.Itoa(position))
	parent.Add(s.property(), node.IRI)
	node.Integer(vocab.SchemaPosition, int64(position))
	for _, a := range s.attrs {
		node.Text(a.property(), e.Attr(a.name))
	}
	if s.lang {
		node.Text(textLanguage, e.Lang)
	}
	if s.children == nil {
		node.Text(vocab.RDFValue, s.text(e))
	}
	s.readChildren(node, e, nil)
	return node, true
}

func (s *shape) readChildren(node record.Node, e, except *input.Element) {
	for _, child := range s.children {
		for i, c := range e.Children(child.name) {
			if c != except {
				child.read(node, c, i+1)
			}
		}
	}
}

func (s *shape) text(e *input.Element) string {
	if s.prose {
		return prose(e)
	}
	return e.Text()
}

// hasText looks without marking anything as read.
func hasText(e *input.Element) bool {
	return slices.ContainsFunc(e.Content(), func(n input.Node) bool {
		return strings.TrimSpace(n.Text) != "" || n.Element != nil && hasText(n.Element)
	})
}

// nodes returns a resource's nodes of this shape, in order.
func (s *shape) nodes(r *view.Resource) []*view.Resource {
	nodes := r.Linked(s.property())
	position := func(node *view.Resource) int {
		n, _ := strconv.Atoi(node.Text(vocab.SchemaPosition)) // 0 if there is none
		return n
	}
	slices.SortStableFunc(nodes, func(a, b *view.Resource) int { return cmp.Compare(position(a), position(b)) })
	return nodes
}

// elements returns a resource's nodes of this shape as elements.
func (s *shape) elements(r *view.Resource) (elements []*xmlout.Element) {
	for _, node := range s.nodes(r) {
		if e := s.element(node); e != nil && (!s.single || elements == nil) {
			elements = append(elements, e)
		}
	}
	return elements
}

// element returns nil for a node that would be empty or not valid.
func (s *shape) element(node *view.Resource) *xmlout.Element {
	e := xmlout.New(s.name)
	for _, a := range s.attrs {
		value := node.Text(a.property())
		if a.valid != nil && !a.valid(value) {
			value = ""
		}
		e.Set(a.name, cmp.Or(value, a.fallback))
	}
	if s.lang {
		e.Set("xml:lang", cmp.Or(node.Term.Lang(), validLanguage(node.Text(textLanguage))))
	}
	if s.children == nil {
		if e.Text = node.Text(vocab.RDFValue); node.Term.IsLiteral() {
			e.Text = node.Term.Value()
		}
		if e.Text == "" || s.valid != nil && !s.valid(e.Text) {
			return nil
		}
		return e
	}
	for _, child := range s.children {
		elements := child.elements(node)
		if child.required && elements == nil {
			return nil
		}
		e.Children = append(e.Children, elements...)
	}
	if e.Children == nil && !s.bare {
		return nil
	}
	return e
}

// validLanguage returns a tag that xml:lang allows, or "".
func validLanguage(tag string) string { return record.Literal("x", tag).Lang() }
