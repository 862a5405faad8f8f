package syntax

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const jsonIndent = "  "

// jsonldPrinter builds expanded node objects and has json-gold compact them one
// by one. The first batch decides the context. json-gold's own FromRDF is not
// used: it needs the whole dataset and knows no base direction.
type jsonldPrinter struct {
	out      *output
	prefixes []prefix
	context  jsonObject // nil before the first batch
	active   *ld.Context
	iris     []string // of the item being built
	count    int
}

// An item is a top-level node or named graph, and the IRIs in it.
type item struct {
	expanded jsonObject
	iris     []string
}

func newJSONLDPrinter(out *output, prefixes map[string]string) *jsonldPrinter {
	usable := usablePrefixes(prefixes, func(p prefix) bool {
		// A plain term is a prefix only if its IRI ends in a general delimiter.
		return isNCName(p.name) && p.name != "_" && ld.IsAbsoluteIri(p.namespace) &&
			strings.ContainsAny(p.namespace[len(p.namespace)-1:], ":/?#[]@")
	})
	return &jsonldPrinter{out: out, prefixes: usable}
}

func (p *jsonldPrinter) lists() listSupport { return listSupport{literals: true} }

func (p *jsonldPrinter) check(q triples.Quad) error {
	if q.O.IsTriple() {
		return errors.New("the syntax has no triple terms; use Turtle, TriG or N-Quads")
	}
	// The other syntaxes let a malformed IRI through, but here one makes the whole document invalid.
	if q.O.IsLiteral() && !q.O.IsString() && q.O.Lang() == "" && !ld.IsAbsoluteIri(q.O.Datatype().Value()) {
		return errors.New("the datatype is not a well-formed IRI; use Turtle, TriG or N-Quads")
	}
	return nil
}

func (p *jsonldPrinter) print(graphs []graphBlock, last bool) error {
	batch := p.expandAll(graphs)
	if p.context == nil {
		if err := p.chooseContext(batch); err != nil {
			return err
		}
		if last && len(batch) == 1 {
			return p.printAlone(batch[0])
		}
		p.out.put("{\n  \"@context\": ")
		p.json(p.context, 1)
		p.out.put(",\n  \"@graph\": [")
	}
	for _, it := range batch {
		node, err := p.compact(it)
		if err != nil {
			return err
		}
		if p.count++; p.count > 1 {
			p.out.put(",")
		}
		p.out.newLine(jsonIndent, 2)
		p.json(node, 2)
	}
	if last {
		p.out.put("\n  ]\n}\n")
	}
	return nil
}

func (p *jsonldPrinter) printAlone(it item) error {
	node, err := p.compact(it)
	if err != nil {
		return err
	}
	node["@context"] = p.context
	p.json(node, 0)
	p.out.put("\n")
	return nil
}

func (p *jsonldPrinter) expandAll(graphs []graphBlock) (batch []item) {
	add := func(expanded jsonObject) { batch, p.iris = append(batch, item{expanded, p.iris}), nil }
	for _, graph := range graphs {
		var nodes jsonArray
		for _, node := range graph.nodes {
			if graph.name.IsZero() {
				add(p.node(node))
			} else {
				nodes = append(nodes, p.node(node))
			}
		}
		if !graph.name.IsZero() {
			add(jsonObject{"@id": p.id(graph.name), "@graph": nodes})
		}
	}
	return batch
}

func (p *jsonldPrinter) id(t triples.Term) string {
	if t.IsBlank() {
		return "_:" + legalLabel(t.Value(), true)
	}
	p.iris = append(p.iris, t.Value())
	return t.Value()
}

func (p *jsonldPrinter) node(node *description) jsonObject {
	object := jsonObject{}
	if !node.subject.IsZero() {
		object["@id"] = p.id(node.subject)
	}
	for _, property := range node.properties {
		var types, values jsonArray
		for _, v := range property.values {
			if property.predicate == vocab.RDFType && v.term.IsIRI() {
				types = append(types, p.id(v.term))
			} else {
				values = append(values, p.value(v))
			}
		}
		if types != nil {
			object["@type"] = types
		}
		if values != nil {
			object[p.id(property.predicate)] = values
		}
	}
	return object
}

func (p *jsonldPrinter) value(v value) jsonObject {
	switch {
	case v.node != nil:
		return p.node(v.node)
	case v.term.IsLiteral():
		return p.literal(v.term)
	case v.list == nil:
		return jsonObject{"@id": p.id(v.term)}
	}
	list := make(jsonArray, len(v.list))
	for i, member := range v.list {
		list[i] = p.value(member)
	}
	return jsonObject{"@list": list}
}

// literal uses a JSON number or boolean only where any processor gives the same text back.
func (p *jsonldPrinter) literal(t triples.Term) jsonObject {
	const exactDigits = 15
	object := jsonObject{"@value": t.Value()}
	switch datatype := t.Datatype(); {
	case t.Direction() != triples.NoDirection:
		object["@language"], object["@direction"] = t.Lang(), t.Direction().String()
	case t.Lang() != "":
		object["@language"] = t.Lang()
	case datatype == vocab.XSDBoolean && isBare(t):
		object["@value"] = t.Value() == "true"
	case datatype == vocab.XSDInteger && isBare(t) && len(t.Value()) <= exactDigits:
		object["@value"] = json.Number(t.Value())
	case !t.IsString():
		object["@type"] = p.id(datatype)
	}
	return object
}

// misreads reports whether a prefix would change an IRI's meaning: <geo:1,2>
// would be expanded by the prefix geo, and "ex://a" would not be by ex.
func (p prefix) misreads(text string) bool {
	afterName, named := strings.CutPrefix(text, p.name)
	local, within := strings.CutPrefix(text, p.namespace)
	return named && strings.HasPrefix(afterName, ":") || within && strings.HasPrefix(local, "//")
}

func (p *jsonldPrinter) chooseContext(batch []item) (err error) {
	defer recoverAs(&err)
	iris := map[string]bool{}
	for _, it := range batch {
		for _, text := range it.iris {
			iris[text] = true
		}
	}
	for text := range iris {
		p.prefixes = slices.DeleteFunc(p.prefixes, func(candidate prefix) bool { return candidate.misreads(text) })
	}
	p.context = jsonObject{}
	for text := range iris {
		if used, _, ok := abbreviate(p.prefixes, text, func(local string) bool { return local != "" }); ok {
			p.context[used.name] = used.namespace
		}
	}
	p.prefixes = slices.DeleteFunc(p.prefixes, func(candidate prefix) bool { return p.context[candidate.name] == nil })
	p.active, err = emptyContext().Parse(p.context)
	return err
}

func emptyContext() *ld.Context { return ld.NewContext(nil, jsonldOptions("", &ReadOptions{})) }

func (p *jsonldPrinter) compact(it item) (node jsonObject, err error) {
	defer recoverAs(&err)
	active := p.active
	misread := slices.ContainsFunc(p.prefixes, func(used prefix) bool { return slices.ContainsFunc(it.iris, used.misreads) })
	if misread { // the context is already written, so this item opts out of it
		active = emptyContext()
	}
	compacted, err := ld.NewJsonLdApi().Compact(active, "", it.expanded, true)
	if err != nil {
		return nil, fmt.Errorf("a resource %w as JSON-LD: %w", ErrUnwritable, err)
	}
	node = compacted.(jsonObject)
	if misread {
		node["@context"] = nil
	}
	return node, nil
}

// keyOrder puts what identifies a node first, as streaming processors want, and its graph last.
func keyOrder(a, b string) int {
	rank := func(key string) int {
		if key == "@graph" {
			return -2
		}
		return slices.Index([]string{"@type", "@id", "@value", "@context"}, key)
	}
	return cmp.Or(cmp.Compare(rank(b), rank(a)), cmp.Compare(a, b))
}

// json indents a value, but keeps a reference or a literal on one line.
func (p *jsonldPrinter) json(value any, depth int) {
	switch v := value.(type) {
	case jsonObject:
		keys := slices.SortedFunc(maps.Keys(v), keyOrder)
		short := v["@value"] != nil || len(v) == 1 && v["@id"] != nil
		p.members("{", "}", len(keys), short, depth, func(i int) {
			p.out.buf = append(appendJSONString(p.out.buf, keys[i]), ": "...)
			p.json(v[keys[i]], depth+1)
		})
	case jsonArray:
		p.members("[", "]", len(v), false, depth, func(i int) { p.json(v[i], depth+1) })
	default:
		p.out.buf = appendCanonicalJSON(p.out.buf, value)
	}
}

func (p *jsonldPrinter) members(opening, closing string, n int, short bool, depth int, write func(i int)) {
	p.out.put(opening)
	for i := range n {
		if i > 0 {
			p.out.put(",")
		}
		if !short {
			p.out.newLine(jsonIndent, depth+1)
		} else if i > 0 {
			p.out.put(" ")
		}
		write(i)
	}
	if !short && n > 0 {
		p.out.newLine(jsonIndent, depth)
	}
	p.out.put(closing)
}
