package shapes

import (
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
)

// This file has the constraints whose arguments are shapes.

func shapeName(s *shape) string {
	if s.node.IsIRI() {
		return "the shape " + brief(s.node)
	}
	return "the shape given"
}

func (a argument) members() []*shape {
	var members []*shape
	for _, node := range a.list(a.name, a.value) {
		members = append(members, a.shape(node))
	}
	return members
}

func not(a argument) constraint {
	s := a.shape(a.value)
	return eachValue(a.fault("must not fit %s", shapeName(s)), func(c *check, t triples.Term) bool { return !c.conforms(s, t) })
}

func and(a argument) constraint {
	members := a.members()
	return eachValue(a.fault("must fit all of %d shapes", len(members)), func(c *check, t triples.Term) bool {
		return !slices.ContainsFunc(members, func(s *shape) bool { return !c.conforms(s, t) })
	})
}

func or(a argument) constraint {
	members := a.members()
	return eachValue(a.fault("must fit at least one of %d shapes", len(members)), func(c *check, t triples.Term) bool {
		return c.conformsToAny(members, t)
	})
}

func (v *Validator) conformsToAny(shapes []*shape, node triples.Term) bool {
	return slices.ContainsFunc(shapes, func(s *shape) bool { return v.conforms(s, node) })
}

func xone(a argument) constraint {
	members := a.members()
	return eachValue(a.fault("must fit exactly one of %d shapes", len(members)), func(c *check, t triples.Term) bool {
		first := slices.IndexFunc(members, func(s *shape) bool { return c.conforms(s, t) })
		return first >= 0 && !c.conformsToAny(members[first+1:], t)
	})
}

func nodeShape(a argument) constraint {
	s := a.shape(a.value)
	return eachValue(a.fault("must fit %s", shapeName(s)), func(c *check, t triples.Term) bool { return c.conforms(s, t) })
}

func propertyShape(a argument) constraint {
	s := a.shape(a.value)
	a.expect(s.path != nil, a.name, "a shape with sh:path", a.value)
	return func(c *check) bool {
		return c.each(func(t triples.Term) bool {
			if c.results == nil {
				return c.conforms(s, t)
			}
			c.report(s, t, c.results)
			return true
		})
	}
}

func qualified(a argument) constraint {
	s, siblings := a.shape(a.value), a.siblings()
	least, tooFew := a.qualifiedCount("qualifiedMinCount", "needs at least", s, 0)
	most, tooMany := a.qualifiedCount("qualifiedMaxCount", "may have at most", s, math.MaxInt)
	enough := least
	if most < math.MaxInt {
		enough = max(least, most+1)
	}
	return func(c *check) bool {
		n := c.count(enough, func(t triples.Term) bool { return c.conforms(s, t) && !c.conformsToAny(siblings, t) })
		return (n >= least || c.fail(tooFew, none)) && (n <= most || c.fail(tooMany, none))
	}
}

func (a argument) qualifiedCount(name, words string, s *shape, absent int) (int, fault) {
	a.name, a.value = name, a.one(a.owner.node, name)
	if a.value.IsZero() {
		return absent, fault{}
	}
	n := a.count(name, a.value)
	return n, a.fault("%s %s that fit %s", words, valueCount(n), shapeName(s))
}

// siblings returns the shapes that a qualified value must not fit as well (section 4.7.3).
func (a argument) siblings() (siblings []*shape) {
	if !a.flag(a.owner.node, "qualifiedValueShapesDisjoint") {
		return nil
	}
	for _, parent := range triples.Subjects(a.graph, sh("property"), a.owner.node) {
		for _, property := range a.all(parent, "property") {
			if node := a.one(property, a.name); !node.IsZero() && node != a.value {
				siblings = append(siblings, a.shape(node))
			}
		}
	}
	return siblings
}
