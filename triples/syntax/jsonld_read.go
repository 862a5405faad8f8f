package syntax

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// jsonldParser has json-gold expand a document, and makes quads of the result.
// json-gold's own ToRDF drops the quads whose IRIs it dislikes, loses base
// directions, spoils JSON literals and takes quadratic time on long arrays.
type jsonldParser struct {
	input
	doc     *document
	loaded  bool
	nodes   jsonArray       // expanded and not yet read
	escapes map[string]bool // the runs of non-ASCII percent escapes that the document itself has
	err     error
}

var nonASCIIEscapes = regexp.MustCompile(`(%[89A-F][0-9A-F])+`)

func (p *jsonldParser) step() error {
	switch {
	case !p.loaded:
		p.loaded = true
		return p.load()
	case len(p.nodes) == 0:
		return io.EOF
	}
	p.node(p.nodes[0], triples.Term{})
	p.nodes[0], p.nodes = nil, p.nodes[1:]
	return p.err
}

func (p *jsonldParser) load() error {
	p.src = io.LimitReader(p.src, int64(p.doc.MaxJSONBytes)+utf8.UTFMax)
	for p.fill() {
		if len(p.text) > p.doc.MaxJSONBytes {
			return p.errorAt(p.doc.MaxJSONBytes, fmt.Sprintf(
				"the document is longer than the limit of %d bytes for JSON-LD (MaxJSONBytes); N-Quads has none", p.doc.MaxJSONBytes))
		}
	}
	if !errors.Is(p.end, io.EOF) {
		return p.end
	}
	p.buf, p.escapes = nil, map[string]bool{}
	for _, text := range append(slices.Collect(maps.Values(p.doc.Contexts)), []byte(p.doc.Base)) {
		p.noteEscapes(string(text))
	}
	p.noteEscapes(p.text)
	source, err := parseJSON(p.text, &p.doc.ReadOptions)
	if err == nil {
		err = p.doc.checkGrowth(source)
	}
	if err == nil {
		p.nodes, err = expand(source, p.doc)
	}
	return err
}

func (p *jsonldParser) noteEscapes(text string) {
	for _, run := range nonASCIIEscapes.FindAllString(text, -1) {
		p.escapes[run] = true
	}
}

// restore undoes json-gold's percent-encoding of the non-ASCII letters in a relative IRI.
func (p *jsonldParser) restore(id string) string {
	if !strings.Contains(id, "%") {
		return id
	}
	return nonASCIIEscapes.ReplaceAllStringFunc(id, func(run string) string {
		if text, err := url.PathUnescape(run); err == nil && !p.escapes[run] && utf8.ValidString(text) {
			return text
		}
		return run
	})
}

func (p *jsonldParser) check(err error) {
	if err != nil && p.err == nil {
		p.err = &Error{Message: "invalid JSON-LD: " + err.Error()}
	}
}

func (p *jsonldParser) emit(s, predicate, o, graph triples.Term) {
	if p.err == nil {
		p.doc.quads = append(p.doc.quads, triples.Quad{S: s, P: predicate, O: o, G: graph})
	}
}

func (p *jsonldParser) identifier(value any) triples.Term {
	id, _ := value.(string)
	if label, ok := strings.CutPrefix(id, "_:"); ok {
		return p.doc.blank(legalLabel(label, true))
	}
	id = p.restore(id)
	p.check(iri.Check(id))
	return triples.IRI(id)
}

// items returns the members of an array. Expansion leaves a lone value in a few places.
func items(value any) jsonArray {
	if array, ok := value.(jsonArray); ok || value == nil {
		return array
	}
	return jsonArray{value}
}

// node emits what a node object states, and returns its subject.
func (p *jsonldParser) node(value any, graph triples.Term) (subject triples.Term) {
	node, _ := value.(jsonObject)
	if id, ok := node["@id"]; ok {
		subject = p.identifier(id)
	} else {
		subject = p.doc.newBlank()
	}
	for _, key := range slices.Sorted(maps.Keys(node)) {
		for _, item := range items(node[key]) {
			switch {
			case key == "@type":
				p.emit(subject, vocab.RDFType, p.identifier(item), graph)
			case key == "@graph":
				p.node(item, subject)
			case key == "@included":
				p.node(item, graph)
			case key == "@reverse":
				p.reverse(item, subject, graph)
			case !strings.HasPrefix(key, "@"):
				p.property(subject, key, p.object(item, graph), graph)
			}
		}
	}
	return subject
}

func (p *jsonldParser) reverse(value any, object, graph triples.Term) {
	properties, _ := value.(jsonObject)
	for _, key := range slices.Sorted(maps.Keys(properties)) {
		for _, item := range items(properties[key]) {
			p.property(p.node(item, graph), key, object, graph)
		}
	}
}

func (p *jsonldParser) property(subject triples.Term, key string, object, graph triples.Term) {
	if !strings.HasPrefix(key, "_:") {
		p.emit(subject, p.identifier(key), object, graph)
	} else if p.err == nil {
		p.err = p.doc.leaveOut(&Error{Message: fmt.Sprintf("the property %.60q is a blank node, so it states nothing in RDF", key)})
	}
}

func (p *jsonldParser) object(value any, graph triples.Term) triples.Term {
	object, _ := value.(jsonObject)
	if _, ok := object["@value"]; ok {
		return p.literal(object)
	}
	list, ok := object["@list"]
	if !ok {
		return p.node(object, graph)
	}
	head := vocab.RDFNil
	for _, item := range slices.Backward(items(list)) {
		cell := p.doc.newBlank()
		p.emit(cell, vocab.RDFFirst, p.object(item, graph), graph)
		p.emit(cell, vocab.RDFRest, head, graph)
		head = cell
	}
	return head
}

func (p *jsonldParser) literal(object jsonObject) triples.Term {
	value := object["@value"]
	var datatype triples.Term
	if name, typed := object["@type"]; name == "@json" {
		return triples.Typed(string(appendCanonicalJSON(nil, value)), vocab.RDFJSON)
	} else if typed {
		if datatype = p.identifier(name); !datatype.IsIRI() {
			p.check(fmt.Errorf("the datatype %.60q is not an IRI", name))
		}
		p.check(checkDatatype(datatype))
	}
	text, natural := lexicalForm(value, datatype)
	if !datatype.IsZero() {
		return triples.Typed(text, datatype)
	}
	lang, _ := object["@language"].(string)
	if lang == "" {
		return triples.Typed(text, natural)
	}
	if direction, ok := object["@direction"].(string); ok {
		lang += "--" + direction
	}
	t, err := taggedLiteral(text, lang)
	p.check(err)
	return t
}

// lexicalForm returns the text of a JSON scalar, and its datatype if it is given none.
func lexicalForm(value any, datatype triples.Term) (string, triples.Term) {
	switch v := value.(type) {
	case bool:
		return strconv.FormatBool(v), vocab.XSDBoolean
	case json.Number:
		return string(v), vocab.XSDInteger
	case float64:
		if v != math.Trunc(v) || math.Abs(v) >= 1e21 || datatype == vocab.XSDDouble {
			return canonicalDouble(v), vocab.XSDDouble
		}
		if v == 0 { // also -0
			return "0", vocab.XSDInteger
		}
		return strconv.FormatFloat(v, 'f', -1, 64), vocab.XSDInteger
	default:
		return fmt.Sprint(v), vocab.XSDString
	}
}

func canonicalDouble(v float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'E', -1, 64), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}
