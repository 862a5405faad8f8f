package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const xmlIndent = "  "

// xmlPrinter writes RDF/XML. The root declares the namespaces of the first
// batch; an element that needs another later on declares it itself.
type xmlPrinter struct {
	out      *output
	body     output
	prefixes []prefix
	onRoot   map[string]string // namespace to prefix
	numbered int               // the prefixes made up so far
	started  bool
}

func newXMLPrinter(out *output, prefixes map[string]string) *xmlPrinter {
	usable := usablePrefixes(prefixes, func(p prefix) bool {
		likeOurs := p.name == "rdf" || p.name == "its" || strings.TrimRight(p.name, "0123456789") == "ns"
		return isNCName(p.name) && !startsWithXML(p.name) && !likeOurs &&
			p.namespace != xmlNamespace && p.namespace != xmlnsNamespace && p.namespace != itsNamespace
	})
	return &xmlPrinter{out: out, prefixes: usable, onRoot: map[string]string{string(vocab.RDF): "rdf"}}
}

func (p *xmlPrinter) lists() listSupport { return listSupport{} }

func (p *xmlPrinter) check(q triples.Quad) error {
	if isReserved(q.P) {
		return errors.New("the syntax reserves the predicate's name")
	}
	if _, local := splitName(q.P.Value()); local == "" {
		return errors.New("the predicate does not end in an XML name")
	}
	for _, t := range [...]triples.Term{q.S, q.P, q.O, q.O.Datatype()} {
		if i := strings.IndexFunc(t.Value(), forbiddenInXML); i >= 0 && !t.IsBlank() {
			r, _ := utf8.DecodeRuneInString(t.Value()[i:])
			return fmt.Errorf("XML forbids the character %U", r)
		}
	}
	if q.O.IsTriple() {
		return p.check(q.O.Triple().In(triples.Term{}))
	}
	return nil
}

func forbiddenInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// splitName cuts an IRI before the longest XML name that ends it. The name is "" if none does.
func splitName(text string) (namespace, local string) {
	cut := len(text)
	for i := len(text); i > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:i])
		if !isNameChar(r) && r != '.' {
			break
		}
		if i -= size; isNameStart(r) && text[:i] != xmlnsNamespace {
			cut = i
		}
	}
	return text[:cut], text[cut:]
}

func (p *xmlPrinter) print(graphs []graphBlock, last bool) error {
	p.body.buf = p.body.buf[:0]
	for _, graph := range graphs {
		for _, node := range graph.nodes {
			p.node(node, 1)
		}
	}
	if !p.started {
		p.started = true
		p.out.put(`<?xml version="1.0" encoding="UTF-8"?>`, "\n<rdf:RDF")
		byPrefix := func(a, b string) int { return cmp.Compare(p.onRoot[a], p.onRoot[b]) }
		for _, namespace := range slices.SortedFunc(maps.Keys(p.onRoot), byPrefix) {
			p.out.put("\n   ")
			p.out.attribute("xmlns:"+p.onRoot[namespace], namespace)
		}
		p.out.put(">")
	}
	p.out.buf = append(p.out.buf, p.body.buf...)
	if last {
		p.out.put("\n</rdf:RDF>\n")
	}
	return nil
}

// open starts a tag on a new line and returns its name.
func (p *xmlPrinter) open(name triples.Term, depth int) string {
	known, local, ok := abbreviate(p.prefixes, name.Value(), isNCName)
	if !ok {
		known.namespace, local = splitName(name.Value())
	}
	prefix, declared := p.onRoot[known.namespace]
	switch {
	case declared:
	case ok:
		prefix = known.name
	case p.started:
		prefix = "ns0"
	default:
		p.numbered++
		prefix = "ns" + strconv.Itoa(p.numbered)
	}
	tag := prefix + ":" + local
	p.body.newLine(xmlIndent, depth)
	p.body.put("<", tag)
	if !p.started {
		p.onRoot[known.namespace] = prefix
	} else if !declared {
		p.body.attribute("xmlns:"+prefix, known.namespace)
	}
	return tag
}

func (p *xmlPrinter) close(tag string, depth int) {
	p.body.newLine(xmlIndent, depth)
	p.body.put("</", tag, ">")
}

func (p *xmlPrinter) node(node *description, depth int) {
	class := elementClass(node)
	tag := p.open(cmp.Or(class, rdfDescription), depth)
	p.reference("rdf:about", node.subject)
	empty := true
	for _, property := range node.properties {
		for _, v := range property.values {
			if property.predicate == vocab.RDFType && v.term == class && !class.IsZero() {
				continue
			}
			if empty {
				p.body.put(">")
				empty = false
			}
			p.property(property.predicate, v, depth+1)
		}
	}
	if empty {
		p.body.put("/>")
	} else {
		p.close(tag, depth)
	}
}

// elementClass returns the first type that can name the node's element, or the zero Term.
func elementClass(node *description) triples.Term {
	if len(node.properties) > 0 && node.properties[0].predicate == vocab.RDFType {
		for _, v := range node.properties[0].values {
			if _, local := splitName(v.term.Value()); v.term.IsIRI() && local != "" && !isReserved(v.term) {
				return v.term
			}
		}
	}
	return triples.Term{}
}

func (p *xmlPrinter) reference(attribute string, t triples.Term) {
	if t.IsBlank() {
		p.body.attribute("rdf:nodeID", legalLabel(t.Value(), false))
	} else if t.IsIRI() {
		p.body.attribute(attribute, t.Value())
	}
}

func (p *xmlPrinter) property(predicate triples.Term, v value, depth int) {
	tag := p.open(predicate, depth)
	switch {
	case v.term.IsLiteral():
		p.literal(v.term)
		p.body.put("</", tag, ">")
		return
	case isNode(v.term):
		p.reference("rdf:resource", v.term)
		p.body.put("/>")
		return
	case v.term.IsTriple():
		t := v.term.Triple()
		p.body.put(` rdf:version="1.2" rdf:parseType="Triple">`)
		p.node(&description{t.S, []property{{t.P, []value{{term: t.O}}}}}, depth+1)
	case v.node != nil:
		p.body.put(">")
		p.node(v.node, depth+1)
	default:
		p.body.put(` rdf:parseType="Collection">`)
		for _, item := range v.list {
			p.node(cmp.Or(item.node, &description{subject: item.term}), depth+1)
		}
	}
	p.close(tag, depth)
}

// literal ends a start tag and writes the text. An XML literal is text too, so that its form survives.
func (p *xmlPrinter) literal(t triples.Term) {
	if t.Lang() != "" {
		p.body.attribute("xml:lang", t.Lang())
	} else if !t.IsString() {
		p.body.attribute("rdf:datatype", t.Datatype().Value())
	}
	if t.Direction() != triples.NoDirection {
		p.body.put(` rdf:version="1.2" xmlns:its="`, itsNamespace, `" its:version="2.0"`)
		p.body.attribute("its:dir", t.Direction().String())
	}
	p.body.put(">", xmlText.Replace(t.Value()))
}
