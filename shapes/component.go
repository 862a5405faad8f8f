package shapes

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// component is a constraint component that the shapes graph declares (section 6).
type component struct {
	node       triples.Term
	parameters []componentParameter
}

type componentParameter struct {
	property triples.Term
	variable string
	optional bool
}

var (
	localName         = regexp.MustCompile(`[\pL_][\pL\d_]*$`)
	reservedVariables = []string{"", "this", "shapesGraph", "currentShape", "path", "PATH", "value"}
)

func (c *compiler) readComponents() {
	for _, node := range setOf(instancesOf(c.graph, sh("ConstraintComponent"))).list {
		if _, builtIn := vocab.SH.Local(node); builtIn {
			continue
		}
		declared := component{node: node}
		for _, parameter := range c.all(node, "parameter") {
			property := c.one(parameter, "path")
			variable := localName.FindString(property.Value())
			if !property.IsIRI() || slices.Contains(reservedVariables, variable) {
				c.failf("a parameter of %s needs a sh:path whose last part can name a variable", brief(node))
			}
			declared.parameters = append(declared.parameters, componentParameter{property, variable, c.flag(parameter, "optional")})
		}
		if !slices.ContainsFunc(declared.parameters, func(p componentParameter) bool { return !p.optional }) {
			c.failf("the component %s needs a parameter that is not optional", brief(node))
		}
		c.components = append(c.components, declared)
	}
}

// instantiate returns the constraints that a shape has of a component. One with
// no validator for that sort of shape is ignored, as section 6.2.3 says.
func (c *compiler) instantiate(declared component, s *shape) (constraints []constraint) {
	specific := "nodeValidator"
	if s.path != nil {
		specific = "propertyValidator"
	}
	validators := slices.Concat(c.all(declared.node, specific), c.all(declared.node, "validator"))
	i := slices.IndexFunc(validators, func(v triples.Term) bool { return !cmp.Or(c.one(v, "select"), c.one(v, "ask")).IsZero() })
	if i < 0 {
		return nil
	}
	validator := validators[i]
	for _, arguments := range c.argumentsOf(declared, s) {
		q := &query{arguments: arguments, fault: fault{declared.node, firstOf(
			s.messages, c.messages(validator), c.messages(declared.node), s.say("breaks "+brief(declared.node)))}}
		variables := slices.Sorted(maps.Keys(arguments))
		if c.one(validator, "ask").IsZero() {
			q.Query, constraints = c.parse(validator, "select", s, variables), append(constraints, q.selectFailures)
		} else {
			q.Query, constraints = c.parse(validator, "ask", s, append(variables, "value")), append(constraints, q.askEachValue)
		}
	}
	return constraints
}

// argumentsOf returns the arguments of each use that a shape makes of a component.
func (c *compiler) argumentsOf(declared component, s *shape) (uses []bindings) {
	arguments, repeated := bindings{}, none
	for _, p := range declared.parameters {
		values := triples.Objects(c.graph, s.node, p.property)
		if len(values) == 0 && !p.optional {
			return nil
		}
		if len(values) > 1 {
			repeated = p.property
		}
		for _, value := range values {
			arguments[p.variable], uses = value, append(uses, bindings{p.variable: value})
		}
	}
	if len(declared.parameters) == 1 {
		return uses
	}
	if !repeated.IsZero() {
		c.failf("%s may have one value", brief(repeated))
	}
	return []bindings{arguments}
}
