package shapes

import (
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// pathKind is the local name of the property that makes a path, where it has one.
type pathKind string

const (
	predicatePath   pathKind = ""
	sequencePath    pathKind = "sequence"
	alternativePath pathKind = "alternativePath"
	inversePath     pathKind = "inversePath"
	zeroOrMorePath  pathKind = "zeroOrMorePath"
	oneOrMorePath   pathKind = "oneOrMorePath"
	zeroOrOnePath   pathKind = "zeroOrOnePath"
)

type path struct {
	kind  pathKind
	node  triples.Term // the property, or the node in the shapes graph
	parts []*path
	// anyOf is set for an alternative of so many properties that one scan of a
	// node's triples is quicker than a look-up for each.
	anyOf map[triples.Term]bool
}

const (
	// maxPathSize also ends a path that contains itself.
	maxPathSize    = 2000
	manyProperties = 8
)

func (c *compiler) path(node triples.Term) *path {
	budget := maxPathSize
	return c.subpath(node, &budget)
}

func (c *compiler) subpath(node triples.Term, budget *int) *path {
	if *budget--; *budget < 0 {
		c.failf("sh:path contains itself, or has over %d steps", maxPathSize)
	}
	p := &path{node: node}
	if c.err != nil || node.IsIRI() && node != vocab.RDFNil {
		return p
	}
	var members []triples.Term
	p.kind, members = c.pathMembers(node)
	for _, member := range members {
		p.parts = append(p.parts, c.subpath(member, budget))
	}
	if p.kind == alternativePath && len(p.parts) >= manyProperties &&
		!slices.ContainsFunc(p.parts, func(part *path) bool { return part.kind != predicatePath }) {
		p.anyOf = map[triples.Term]bool{}
		for _, member := range members {
			p.anyOf[member] = true
		}
	}
	return p
}

func (c *compiler) pathMembers(node triples.Term) (pathKind, []triples.Term) {
	if exists(c.graph, node, vocab.RDFFirst, none) {
		return sequencePath, c.list("path", node)
	}
	if list := c.one(node, string(alternativePath)); !list.IsZero() {
		members := c.list(string(alternativePath), list)
		c.expect(len(members) > 0, string(alternativePath), "a list of paths", list)
		return alternativePath, members
	}
	for _, kind := range [...]pathKind{inversePath, zeroOrMorePath, oneOrMorePath, zeroOrOnePath} {
		if inner := c.one(node, string(kind)); !inner.IsZero() {
			return kind, []triples.Term{inner}
		}
	}
	c.expect(false, "path", "a property or a path", node)
	return predicatePath, nil
}

// text writes the path in SPARQL's syntax.
func (p *path) text(name func(triples.Term) string) string {
	parts := make([]string, len(p.parts))
	for i, part := range p.parts {
		if parts[i] = part.text(name); part.kind != predicatePath {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	switch p.kind {
	case sequencePath:
		return strings.Join(parts, "/")
	case alternativePath:
		return strings.Join(parts, "|")
	case inversePath:
		return "^" + parts[0]
	case zeroOrMorePath:
		return parts[0] + "*"
	case oneOrMorePath:
		return parts[0] + "+"
	case zeroOrOnePath:
		return parts[0] + "?"
	default:
		return name(p.node)
	}
}

// visitor is told of a node, and reports whether it wants more.
type visitor = func(triples.Term) bool

// walk visits the nodes that a path leads to, some perhaps twice. It is lazy, so
// that asking for one of an agent's million collections reads one.
func (v *Validator) walk(p *path, from triples.Term, backwards bool, visit visitor) bool {
	if v.stopped() {
		return false
	}
	switch p.kind {
	case predicatePath:
		return v.step(from, p.node, nil, backwards, visit)
	case inversePath:
		return v.walk(p.parts[0], from, !backwards, visit)
	case sequencePath:
		return v.walkSequence(p.parts, from, backwards, visit)
	case alternativePath:
		if p.anyOf != nil {
			return v.step(from, none, p.anyOf, backwards, visit)
		}
		return !slices.ContainsFunc(p.parts, func(part *path) bool { return !v.walk(part, from, backwards, visit) })
	case zeroOrOnePath:
		return visit(from) && v.walk(p.parts[0], from, backwards, visit)
	default:
		return (p.kind == oneOrMorePath || visit(from)) && v.walkRepeatedly(p.parts[0], from, backwards, visit)
	}
}

func (v *Validator) step(from, property triples.Term, anyOf map[triples.Term]bool, backwards bool, visit visitor) bool {
	s, o := from, none
	if backwards {
		s, o = o, s
	}
	for t := range v.data.Match(s, property, o) {
		if backwards {
			t.O = t.S
		}
		if (anyOf == nil || anyOf[t.P]) && !visit(t.O) {
			return false
		}
	}
	return true
}

func (v *Validator) walkSequence(steps []*path, from triples.Term, backwards bool, visit visitor) bool {
	// Built from the end. Each step starts once from a node, however it is reached.
	for i := range steps {
		step, next := steps[len(steps)-1-i], visit
		if backwards {
			step = steps[i]
		}
		var started termSet
		visit = func(node triples.Term) bool { return !started.add(node) || v.walk(step, node, backwards, next) }
	}
	return visit(from)
}

func (v *Validator) walkRepeatedly(p *path, from triples.Term, backwards bool, visit visitor) bool {
	var reached termSet
	reach := func(node triples.Term) bool { return !reached.add(node) || visit(node) }
	more := v.walk(p, from, backwards, reach)
	for i := 0; more && i < len(reached.list); i++ {
		more = v.walk(p, reached.list[i], backwards, reach)
	}
	return more
}
