package shapes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// parameter is a property that gives a shape a constraint for each of its values.
type parameter struct {
	name  string
	use   usage
	build func(argument) constraint // nil for a value that constrains nothing
}

type usage uint8

const (
	repeatable usage = 0
	single     usage = 1
	needsPath  usage = 2
)

func coreParameters() []parameter {
	return []parameter{
		{"nodeKind", single, nodeKind},
		{"datatype", single, datatype},
		{"class", repeatable, class},
		{"minCount", single | needsPath, minCount},
		{"maxCount", single | needsPath, maxCount},
		{"minExclusive", single, bound("more than", 1)},
		{"minInclusive", single, bound("at least", 0, 1)},
		{"maxExclusive", single, bound("less than", -1)},
		{"maxInclusive", single, bound("at most", -1, 0)},
		{"minLength", single, length("at least", -1)},
		{"maxLength", single, length("at most", 1)},
		{"pattern", repeatable, pattern},
		{"languageIn", single, languageIn},
		{"uniqueLang", single | needsPath, uniqueLang},
		{"equals", repeatable, equals},
		{"disjoint", repeatable, disjoint},
		{"lessThan", needsPath, before("less than", -1)},
		{"lessThanOrEquals", needsPath, before("no more than", 0)},
		{"hasValue", repeatable, hasValue},
		{"in", single, in},
		{"closed", single, closed},
		{"not", repeatable, not},
		{"and", repeatable, and},
		{"or", repeatable, or},
		{"xone", repeatable, xone},
		{"node", repeatable, nodeShape},
		{"property", repeatable, propertyShape},
		{"qualifiedValueShape", single, qualified},
		{"sparql", repeatable, sparqlConstraint},
	}
}

// argument is one value of a parameter in a shape.
type argument struct {
	*compiler
	owner *shape
	name  string
	value triples.Term
}

// fault describes the parameter's results. The demand, such as "must be an IRI",
// makes the message of a shape that has none.
func (a argument) fault(demand string, args ...any) fault {
	f := fault{component: sh(strings.ToUpper(a.name[:1]) + a.name[1:] + "ConstraintComponent"), messages: a.owner.messages}
	if len(f.messages) == 0 {
		f.messages = a.owner.say(fmt.Sprintf(demand, args...))
	}
	return f
}

func (s *shape) say(demand string) []triples.Term {
	subject := "It"
	if s.path != nil {
		subject = s.path.text(brief)
	}
	return []triples.Term{triples.String(subject + " " + demand + ".")}
}

// eachValue is the constraint that every value node passes a test.
func eachValue(f fault, test func(*check, triples.Term) bool) constraint {
	return func(c *check) bool {
		return c.each(func(value triples.Term) bool { return test(c, value) || c.fail(f, value) })
	}
}

func nodeKind(a argument) constraint {
	name, _ := vocab.SH.Local(a.value)
	a.expect(slices.Contains([]string{"IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral"}, name),
		a.name, "one of SHACL's six kinds, such as sh:IRI", a.value)
	iri, blank, literal := strings.Contains(name, "IRI"), strings.Contains(name, "Blank"), strings.Contains(name, "Literal")
	words := strings.NewReplacer("IRI", "an IRI", "BlankNode", "a blank node", "Literal", "a literal", "Or", " or ").Replace(name)
	return eachValue(a.fault("must be %s", words), func(_ *check, t triples.Term) bool {
		return iri && t.IsIRI() || blank && t.IsBlank() || literal && t.IsLiteral()
	})
}

func datatype(a argument) constraint {
	want := a.iri(a.name, a.value)
	return eachValue(a.fault("must be a valid %s", brief(want)), func(_ *check, t triples.Term) bool {
		return t.Datatype() == want && !sparql.IllTyped(t)
	})
}

func class(a argument) constraint {
	want := a.iri(a.name, a.value)
	return eachValue(a.fault("must be of the class %s", brief(want)), func(c *check, t triples.Term) bool {
		return slices.Contains(classesOf(c.data, t), want)
	})
}

func anyValue(triples.Term) bool { return true }

func valueCount(n int) string {
	if n == 1 {
		return "1 value"
	}
	return fmt.Sprintf("%d values", n)
}

func minCount(a argument) constraint {
	least := a.count(a.name, a.value)
	f := a.fault("needs at least %s", valueCount(least))
	return func(c *check) bool { return c.count(least, anyValue) >= least || c.fail(f, none) }
}

func maxCount(a argument) constraint {
	most := min(a.count(a.name, a.value), math.MaxInt-1)
	f := a.fault("may have at most %s", valueCount(most))
	return func(c *check) bool { return c.count(most+1, anyValue) <= most || c.fail(f, none) }
}

func bound(words string, allowed ...int) func(argument) constraint {
	return func(a argument) constraint {
		a.expect(a.value.IsLiteral(), a.name, "a literal", a.value)
		limit := a.value
		return eachValue(a.fault("must be %s %s", words, brief(limit)), func(_ *check, t triples.Term) bool {
			order, ok := sparql.Compare(t, limit)
			return ok && slices.Contains(allowed, order)
		})
	}
}

func hasText(t triples.Term) bool { return t.IsLiteral() || t.IsIRI() }

func length(words string, forbidden int) func(argument) constraint {
	return func(a argument) constraint {
		limit := a.count(a.name, a.value)
		return eachValue(a.fault("must have %s %d characters", words, limit), func(_ *check, t triples.Term) bool {
			return hasText(t) && cmp.Compare(utf8.RuneCountInString(t.Value()), limit) != forbidden
		})
	}
}

func pattern(a argument) constraint {
	var flags string
	if given := a.one(a.owner.node, "flags"); !given.IsZero() {
		flags = a.text("flags", given)
	}
	re, err := sparql.Regexp(a.text(a.name, a.value), flags)
	if err != nil {
		a.failf("sh:pattern %s: %v", brief(a.value), err)
	}
	return eachValue(a.fault("must match %s", a.value.Value()), func(_ *check, t triples.Term) bool {
		return hasText(t) && re.MatchString(t.Value())
	})
}

func languageIn(a argument) constraint {
	var ranges []string
	for _, member := range a.list(a.name, a.value) {
		ranges = append(ranges, strings.ToLower(a.text(a.name, member)))
	}
	return eachValue(a.fault("must be in one of the languages %s", strings.Join(ranges, ", ")), func(_ *check, t triples.Term) bool {
		tag := strings.ToLower(t.Lang())
		return tag != "" && slices.ContainsFunc(ranges, func(r string) bool { return r == "*" || strings.HasPrefix(tag+"-", r+"-") })
	})
}

func uniqueLang(a argument) constraint {
	if !a.flag(a.owner.node, a.name) {
		return nil
	}
	f := a.fault("may have one value in each language")
	return func(c *check) bool {
		uses := map[string]int{}
		return c.each(func(t triples.Term) bool {
			uses[t.Lang()]++
			return t.Lang() == "" || uses[t.Lang()] != 2 || c.fail(f, none)
		})
	}
}

func equals(a argument) constraint {
	other := a.iri(a.name, a.value)
	f := a.fault("must have the same values as %s", brief(other))
	return func(c *check) bool {
		ours, theirs := c.values(), setOf(triples.Objects(c.data, c.focus, other))
		for _, t := range slices.Concat(ours.list, theirs.list) {
			if ours.has(t) != theirs.has(t) && !c.fail(f, t) {
				return false
			}
		}
		return true
	}
}

func disjoint(a argument) constraint {
	other := a.iri(a.name, a.value)
	return eachValue(a.fault("must share no value with %s", brief(other)), func(c *check, t triples.Term) bool {
		return !exists(c.data, c.focus, other, t)
	})
}

func before(words string, most int) func(argument) constraint {
	return func(a argument) constraint {
		other := a.iri(a.name, a.value)
		f := a.fault("must be %s %s", words, brief(other))
		return func(c *check) bool {
			limits := triples.Objects(c.data, c.focus, other)
			return c.each(func(t triples.Term) bool {
				return !slices.ContainsFunc(limits, func(limit triples.Term) bool {
					order, ok := sparql.Compare(t, limit)
					return c.stopped() || (!ok || order > most) && !c.fail(f, t)
				})
			})
		}
	}
}

func hasValue(a argument) constraint {
	want, f := a.value, a.fault("must have the value %s", brief(a.value))
	return func(c *check) bool {
		return c.count(1, func(t triples.Term) bool { return t == want }) == 1 || c.fail(f, none)
	}
}

func in(a argument) constraint {
	allowed := setOf(a.list(a.name, a.value))
	return eachValue(a.fault("must be one of %s", briefList(allowed.list)), func(_ *check, t triples.Term) bool { return allowed.has(t) })
}

func closed(a argument) constraint {
	if !a.flag(a.owner.node, a.name) {
		return nil
	}
	allowed := new(termSet)
	if ignored := a.one(a.owner.node, "ignoredProperties"); !ignored.IsZero() {
		allowed = setOf(a.list("ignoredProperties", ignored))
	}
	for _, property := range a.all(a.owner.node, "property") {
		allowed.add(a.one(property, "path"))
	}
	f := a.fault("may have no other property")
	return func(c *check) bool {
		return c.each(func(value triples.Term) bool {
			for t := range c.data.Match(value, none, none) {
				if allowed.has(t.P) {
					continue
				}
				r := Result{Component: f.component, Messages: f.messages, Path: t.P, Value: t.O}
				if len(c.shape.messages) == 0 {
					r.Messages = c.shape.say("may not have the property " + brief(t.P))
				}
				if !c.failWith(r) {
					return false
				}
			}
			return true
		})
	}
}
