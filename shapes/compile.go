package shapes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxNesting bounds how deeply shapes may refer to shapes.
const maxNesting = 1000

// compiler keeps the first error, so that its methods need not return one.
type compiler struct {
	*Set
	shapes     map[triples.Term]*shape
	open       []*shape // being compiled, the outermost first
	components []component
	err        error
}

// Compile reads a shapes graph. An ill-formed shape is an error that names it.
func Compile(graph triples.Source) (*Set, error) {
	c := &compiler{Set: &Set{graph: new(triples.Graph)}, shapes: map[triples.Term]*shape{}}
	for t := range graph.Match(none, none, none) {
		c.graph.Add(t)
	}
	if err := graph.Err(); err != nil {
		return nil, err
	}
	if t, ok := triples.First(c.graph, none, sh("entailment"), none); ok {
		return nil, fmt.Errorf("the shapes ask for the entailment %s, and none is supported", brief(t.O))
	}
	c.readComponents()
	for _, node := range c.roots() {
		s := c.shape(node)
		if len(s.constraints) > 0 && len(s.targetNodes)+len(s.targetClasses)+len(s.targetSubjectsOf)+len(s.targetObjectsOf) > 0 {
			c.targeted = append(c.targeted, s)
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	c.findIgnored()
	return c.Set, nil
}

// roots returns the nodes that have a target or are declared to be shapes.
func (c *compiler) roots() []triples.Term {
	var roots termSet
	for t := range c.graph.All() {
		switch name, _ := vocab.SH.Local(t.P); name {
		case "targetNode", "targetClass", "targetSubjectsOf", "targetObjectsOf":
			roots.add(t.S)
		default:
			if t.P == vocab.RDFType && c.isDeclaredShape(t.S) {
				roots.add(t.S)
			}
		}
	}
	return roots.list
}

func (c *compiler) isDeclaredShape(node triples.Term) bool {
	return c.is(node, sh("NodeShape")) || c.is(node, sh("PropertyShape"))
}

func (c *compiler) is(node, class triples.Term) bool {
	return slices.Contains(classesOf(c.graph, node), class)
}

func (c *compiler) shape(node triples.Term) *shape {
	if s := c.shapes[node]; s != nil {
		s.recursive = s.recursive || slices.Contains(c.open, s)
		return s
	}
	s := &shape{node: node, severity: sh("Violation")}
	switch {
	case !node.IsIRI() && !node.IsBlank():
		c.failf("%s is given where a shape must be", brief(node))
	case len(c.open) == maxNesting:
		c.failf("shapes are nested more than %d deep", maxNesting)
	}
	if c.err != nil {
		return s
	}
	c.shapes[node], c.open = s, append(c.open, s)
	c.describe(s)
	if !c.flag(node, "deactivated") {
		c.constrain(s)
	}
	c.open = c.open[:len(c.open)-1]
	return s
}

func (c *compiler) describe(s *shape) {
	if p := c.one(s.node, "path"); !p.IsZero() {
		s.path = c.path(p)
	} else if c.is(s.node, sh("PropertyShape")) {
		c.failf("a property shape needs sh:path")
	}
	if severity := c.one(s.node, "severity"); !severity.IsZero() {
		s.severity = c.iri("severity", severity)
	}
	s.messages = c.messages(s.node)
	s.targetNodes = c.all(s.node, "targetNode")
	s.targetClasses = c.iris(s.node, "targetClass")
	s.targetSubjectsOf = c.iris(s.node, "targetSubjectsOf")
	s.targetObjectsOf = c.iris(s.node, "targetObjectsOf")
	if c.isDeclaredShape(s.node) && c.is(s.node, vocab.RDFS.Term("Class")) {
		s.targetClasses = append(s.targetClasses, s.node)
	}
}

func (c *compiler) constrain(s *shape) {
	for _, p := range coreParameters() {
		values := c.all(s.node, p.name)
		if p.use&single != 0 {
			c.one(s.node, p.name)
		}
		if p.use&needsPath != 0 && s.path == nil && len(values) > 0 {
			c.failf("sh:%s needs sh:path beside it", p.name)
		}
		for _, value := range values {
			if made := p.build(argument{c, s, p.name, value}); made != nil {
				s.constraints = append(s.constraints, made)
			}
		}
	}
	for _, component := range c.components {
		s.constraints = append(s.constraints, c.instantiate(component, s)...)
	}
}

// failf notes an error in the shape being compiled. A blank node is told by its
// path and by the nearest named shape around it.
func (c *compiler) failf(format string, args ...any) {
	if c.err != nil {
		return
	}
	place := "the shapes are ill-formed"
	if len(c.open) > 0 {
		place = "a shape is ill-formed"
		if last := c.open[len(c.open)-1]; last.path != nil {
			place = "the shape for " + last.path.text(brief) + " is ill-formed"
		}
	}
	for _, s := range slices.Backward(c.open) {
		if s.node.IsIRI() {
			place = brief(s.node) + ": " + place
			break
		}
	}
	c.err = fmt.Errorf("%s: %s", place, fmt.Sprintf(format, args...))
}

func (c *compiler) all(node triples.Term, name string) []triples.Term {
	return triples.Objects(c.graph, node, sh(name))
}

// one returns the only value of a property, or zero.
func (c *compiler) one(node triples.Term, name string) triples.Term {
	values := c.all(node, name)
	if len(values) == 0 {
		return none
	}
	if len(values) > 1 {
		c.failf("sh:%s has %d values, and may have one", name, len(values))
	}
	return values[0]
}

func (c *compiler) expect(ok bool, name, what string, value triples.Term) {
	if !ok {
		c.failf("sh:%s must be %s, not %s", name, what, brief(value))
	}
}

func (c *compiler) iri(name string, value triples.Term) triples.Term {
	c.expect(value.IsIRI(), name, "an IRI", value)
	return value
}

func (c *compiler) iris(node triples.Term, name string) []triples.Term {
	values := c.all(node, name)
	for _, value := range values {
		c.iri(name, value)
	}
	return values
}

func (c *compiler) text(name string, value triples.Term) string {
	c.expect(value.IsString(), name, "a string", value)
	return value.Value()
}

func (c *compiler) count(name string, value triples.Term) int {
	n, err := strconv.Atoi(value.Value())
	datatype, _ := vocab.XSD.Local(value.Datatype())
	c.expect(err == nil && n >= 0 && strings.Contains(strings.ToLower(datatype), "int"), name, "a whole number", value)
	return n
}

var (
	literalTrue  = triples.Typed("true", vocab.XSDBoolean)
	literalFalse = triples.Typed("false", vocab.XSDBoolean)
)

// flag is true only for the term true: SHACL does not name "1"^^xsd:boolean.
func (c *compiler) flag(node triples.Term, name string) bool {
	value := c.one(node, name)
	c.expect(value.IsZero() || value.Datatype() == vocab.XSDBoolean && !sparql.IllTyped(value), name, "true or false", value)
	return value == literalTrue
}

func (c *compiler) messages(node triples.Term) []triples.Term {
	messages := c.all(node, "message")
	for _, message := range messages {
		c.expect(message.IsLiteral(), "message", "text", message)
	}
	return messages
}

func (c *compiler) list(name string, head triples.Term) []triples.Term {
	var members []triples.Term
	seen := map[triples.Term]bool{}
	for cell := head; cell != vocab.RDFNil; {
		first, rest := triples.Objects(c.graph, cell, vocab.RDFFirst), triples.Objects(c.graph, cell, vocab.RDFRest)
		if len(first) != 1 || len(rest) != 1 || seen[cell] {
			c.expect(false, name, "a list, such as ( a b )", head)
			return nil
		}
		seen[cell], members, cell = true, append(members, first[0]), rest[0]
	}
	return members
}

// otherProperties are those of SHACL that start no constraint.
const otherProperties = `targetNode targetClass targetSubjectsOf targetObjectsOf path severity message deactivated
	flags ignoredProperties qualifiedMinCount qualifiedMaxCount qualifiedValueShapesDisjoint
	inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath
	name description order group defaultValue shapesGraph suggestedShapesGraph
	select ask prefixes declare prefix namespace parameter optional labelTemplate validator nodeValidator propertyValidator`

func (c *compiler) findIgnored() {
	known := strings.Fields(otherProperties)
	for _, p := range coreParameters() {
		known = append(known, p.name)
	}
	var ignored termSet
	for t := range c.graph.All() {
		if name, ok := vocab.SH.Local(t.P); ok && !slices.Contains(known, name) {
			ignored.add(t.P)
		}
	}
	c.ignored = ignored.list
}
