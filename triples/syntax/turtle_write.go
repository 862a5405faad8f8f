package syntax

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const turtleIndent = "    "

// turtlePrinter writes Turtle and TriG. Each batch declares the prefixes that it is the first to use.
type turtlePrinter struct {
	out      *output
	body     output // of the batch, which has to follow its prefixes
	prefixes []prefix
	declared map[string]bool
	missing  map[string]string // used and not yet declared
	started  bool
}

func newTurtlePrinter(out *output, prefixes map[string]string) *turtlePrinter {
	usable := usablePrefixes(prefixes, func(p prefix) bool {
		return p.name == "" || isNCName(p.name) && p.name[0] != '_' && !strings.HasSuffix(p.name, ".")
	})
	return &turtlePrinter{out: out, prefixes: usable, declared: map[string]bool{}, missing: map[string]string{}}
}

func (p *turtlePrinter) check(triples.Quad) error { return nil }
func (p *turtlePrinter) lists() listSupport       { return listSupport{literals: true, lists: true} }

func (p *turtlePrinter) print(graphs []graphBlock, _ bool) error {
	p.body.buf = p.body.buf[:0]
	for _, graph := range graphs {
		p.graph(graph)
	}
	if len(p.missing) > 0 && p.started {
		p.out.put("\n")
	}
	for _, name := range slices.Sorted(maps.Keys(p.missing)) {
		p.out.put("@prefix ", name, ": <", p.missing[name], "> .\n")
		p.declared[name], p.started = true, true
	}
	clear(p.missing)
	body := p.body.buf
	if !p.started && len(body) > 0 {
		body, p.started = body[1:], true // no empty line at the top
	}
	p.out.buf = append(p.out.buf, body...)
	return nil
}

func (p *turtlePrinter) graph(graph graphBlock) {
	depth := 0
	if !graph.name.IsZero() {
		depth = 1
		p.body.put("\n")
		p.term(graph.name)
		p.body.put(" {")
	}
	for _, node := range graph.nodes {
		p.body.newLine(turtleIndent, depth)
		if node.subject.IsZero() {
			p.body.put("[]")
		} else {
			p.term(node.subject)
		}
		p.properties(node, depth+1)
		p.body.put(" .\n")
	}
	if !graph.name.IsZero() {
		p.body.put("}\n")
	}
}

func (p *turtlePrinter) properties(node *description, depth int) {
	for i, property := range node.properties {
		if i > 0 {
			p.body.put(" ;")
		}
		p.body.newLine(turtleIndent, depth)
		p.verb(property.predicate)
		p.values(property.values, ",", depth)
	}
}

func (p *turtlePrinter) verb(predicate triples.Term) {
	if predicate == vocab.RDFType {
		p.body.put("a")
	} else {
		p.term(predicate)
	}
}

// values writes each value after a space, or on a line of its own if they are many or long.
func (p *turtlePrinter) values(values []value, separator string, depth int) {
	const lineWidth = 100
	width := 0
	for _, v := range values {
		width += len(v.term.Value()) + len(`"", `)
	}
	for i, v := range values {
		if i > 0 {
			p.body.put(separator)
		}
		if i > 0 && width > lineWidth && v.node == nil {
			p.body.newLine(turtleIndent, depth+1)
		} else {
			p.body.put(" ")
		}
		p.value(v, depth)
	}
}

func (p *turtlePrinter) value(v value, depth int) {
	switch {
	case v.list != nil:
		p.body.put("(")
		p.values(v.list, "", depth)
		p.body.put(" )")
	case v.term == vocab.RDFNil:
		p.body.put("()")
	case v.node == nil:
		p.term(v.term)
	case len(v.node.properties) == 0:
		p.body.put("[]")
	default:
		p.body.put("[")
		p.properties(v.node, depth+1)
		p.body.newLine(turtleIndent, depth)
		p.body.put("]")
	}
}

func (p *turtlePrinter) term(t triples.Term) {
	switch {
	case t.IsIRI():
		p.iri(t.Value())
	case t.IsBlank():
		p.body.put("_:", legalLabel(t.Value(), true))
	case t.IsLiteral():
		p.literal(t)
	default:
		parts := t.Triple()
		p.body.put("<<( ")
		p.term(parts.S)
		p.body.put(" ")
		p.verb(parts.P)
		p.body.put(" ")
		p.term(parts.O)
		p.body.put(" )>>")
	}
}

func (p *turtlePrinter) iri(text string) {
	prefix, local, ok := abbreviate(p.prefixes, text, isPlainLocal)
	if !ok {
		p.body.put("<", text, ">")
		return
	}
	if !p.declared[prefix.name] {
		p.missing[prefix.name] = prefix.namespace
	}
	p.body.put(prefix.name, ":", local)
}

// isPlainLocal reports whether a local name needs no escapes, which read worse than the whole IRI.
func isPlainLocal(local string) bool {
	for i, r := range local {
		if !isNameStart(r) && !isDigit(r) && (i == 0 || !isNameChar(r) && r != '.') {
			return false
		}
	}
	return !strings.HasSuffix(local, ".")
}

// The grammar takes more, such as 007 and 1.0E0, but some parsers rewrite those when they are bare.
var (
	bareInteger = regexp.MustCompile(`^(0|-?[1-9]\d*)$`)
	bareDecimal = regexp.MustCompile(`^-?(0|[1-9]\d*)\.\d{1,6}$`)
)

func isBare(t triples.Term) bool {
	switch t.Datatype() {
	case vocab.XSDInteger:
		return bareInteger.MatchString(t.Value())
	case vocab.XSDDecimal:
		return bareDecimal.MatchString(t.Value())
	case vocab.XSDBoolean:
		return t.Value() == "true" || t.Value() == "false"
	default:
		return false
	}
}

func (p *turtlePrinter) literal(t triples.Term) {
	if isBare(t) {
		p.body.put(t.Value())
		return
	}
	if strings.Contains(t.Value(), "\n") {
		p.longString(t.Value())
	} else {
		p.body.buf = triples.String(t.Value()).AppendTo(p.body.buf)
	}
	if t.Lang() != "" {
		p.body.put("@", languageAndDirection(t))
	} else if !t.IsString() {
		p.body.put("^^")
		p.iri(t.Datatype().Value())
	}
}

// longString escapes as a short string does, but for line feeds and lone quotes.
func (p *turtlePrinter) longString(text string) {
	escaped := triples.String(text).String()
	p.body.put(`"""`)
	for rest, found := escaped[1:len(escaped)-1], true; found; {
		var plain string
		plain, rest, found = strings.Cut(rest, `\`)
		p.body.put(plain)
		switch {
		case !found:
			continue
		case rest[0] == 'n':
			p.body.put("\n")
		case rest[0] == '"' && len(rest) > 1 && !strings.HasPrefix(rest[1:], `\"`):
			p.body.put(`"`)
		default:
			p.body.put(`\`, rest[:1])
		}
		rest = rest[1:]
	}
	p.body.put(`"""`)
}
