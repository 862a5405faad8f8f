package oracle

import (
	"fmt"
	"slices"
	"strings"
)

// scope lists the variables that a group has so far.
type scope []string

func (s *scope) add(vars ...string) {
	for _, v := range vars {
		if !slices.Contains(*s, v) {
			*s = append(*s, v)
		}
	}
}

func (g *generator) anyVar() string { return pick(g, pick(g, domains...).vars...) }

// varOf usually keeps to the domain.
func (g *generator) varOf(d *domain) string {
	if g.oneIn(25) {
		return g.anyVar()
	}
	return pick(g, d.vars...)
}

// varIn usually keeps to the scope.
func (g *generator) varIn(s scope) string {
	if len(s) == 0 || g.oneIn(12) {
		return g.anyVar()
	}
	return pick(g, s...)
}

// newVar is outside the scope, but may well be in use elsewhere.
func (g *generator) newVar(s scope) string {
	if v := g.anyVar(); g.oneIn(2) && !slices.Contains(s, v) {
		return v
	}
	g.fresh++
	return fmt.Sprint("?v", g.fresh)
}

func (g *generator) termOf(d *domain) string {
	switch g.below(20) {
	case 18:
		return pick(g, pick(g, domains...).terms...)
	case 19:
		return pick(g, ":absent", `"absent"`, "7")
	default:
		return pick(g, d.terms...)
	}
}

// position is a variable, or once in n times a constant.
func (g *generator) position(d *domain, n int, s *scope) string {
	if g.oneIn(n) {
		return g.termOf(d)
	}
	v := g.varOf(d)
	s.add(v)
	return v
}

func (g *generator) subject(s *scope) string {
	if g.oneIn(3) {
		return g.position(nodes, 3, s)
	}
	s.add("?a")
	return "?a"
}

func (g *generator) triple(s *scope) string {
	subject, d := g.subject(s), pick(g, objects...)
	switch g.below(24) {
	case 17, 18:
		s.add("?p")
		return subject + " ?p " + g.position(pick(g, mixed, d), 6, s)
	case 19:
		return subject + " " + pick(g, d.predicates...) + " []"
	case 20:
		return fmt.Sprintf("%s :m <<( %s %s %s )>>", subject, g.position(nodes, 3, s), g.predicate(s), g.position(mixed, 9, s))
	case 21, 22, 23:
		return subject + " " + g.path(2) + " " + g.position(pick(g, nodes, nodes, nodes, mixed), 5, s)
	default:
		return subject + " " + pick(g, d.predicates...) + " " + g.position(d, 9, s)
	}
}

func (g *generator) predicate(s *scope) string {
	if g.oneIn(3) {
		return pick(g, predicates.terms...)
	}
	s.add("?p")
	return "?p"
}

func (g *generator) path(depth int) string {
	if depth == 0 {
		return pick(g, ":p", ":q", ":p", ":q", "^:p", ":m", "!:p", "!(:q|^:p)", ":i", ":absent")
	}
	operand := func() string { return g.path(g.below(depth)) }
	switch g.below(7) {
	case 0:
		return "(" + operand() + "/" + operand() + ")"
	case 1:
		return "(" + operand() + "|" + operand() + ")"
	case 2:
		return "^(" + operand() + ")"
	default:
		return "(" + operand() + ")" + pick(g, "*", "+", "?")
	}
}

// group writes braces and adds their variables to outer. Its filters may use
// the variables in around, which tries whether they leak in.
func (g *generator) group(depth int, around scope, outer *scope) string {
	if depth > 0 && g.oneIn(8) {
		return "{ " + g.selectQuery(depth-1, "", true, outer) + " }"
	}
	var s scope
	var parts []string
	for range pick(g, 1, 1, 1, 1, 2, 2, 3, 0) {
		parts = append(parts, g.triple(&s)+" .")
	}
	for range g.below(depth + 2) {
		parts = append(parts, g.element(depth, around, &s))
	}
	outer.add(s...)
	return "{ " + strings.Join(parts, " ") + " }"
}

func (g *generator) element(depth int, around scope, s *scope) string {
	visible := *s
	if g.oneIn(3) {
		visible = slices.Concat(around, *s)
	}
	inner := func(into *scope) string { return g.group(g.below(depth), slices.Concat(around, *s), into) }
	choices := 15
	if depth == 0 {
		choices = 6
	}
	switch g.below(choices) {
	case 0:
		return pick(g, g.valueJoin, func(s *scope) string { return g.triple(s) + " ." })(s)
	case 1, 2, 3:
		return "FILTER(" + g.condition(depth, visible) + ")"
	case 4:
		expr, v := g.expression(depth, visible), g.newVar(*s)
		s.add(v)
		return "BIND(" + expr + " AS " + v + ")"
	case 5:
		return g.values(s)
	case 6, 7, 8:
		return "OPTIONAL " + inner(s)
	case 9:
		return "MINUS " + inner(new(scope))
	case 10:
		return inner(s) + " UNION " + g.several(2, " UNION ", func() string { return inner(s) })
	case 11, 12:
		return "GRAPH " + g.graphName(s) + " " + inner(s)
	case 13:
		return "FILTER " + g.exists(depth, visible)
	default:
		return "{ " + pick(g, inner, func(s *scope) string { return g.selectQuery(depth-1, "", true, s) })(s) + " }"
	}
}

// valueJoin relates two patterns by a filter, under which 1 meets 1.0.
func (g *generator) valueJoin(s *scope) string {
	d := pick(g, objects...)
	other := g.akin(d)
	v, w := pick(g, d.vars...), g.newVar(*s)
	s.add("?a", "?b", v, w)
	test := fmt.Sprintf(pick(g, "%s = %s", "%[2]s = %[1]s", "sameTerm(%s, %s)", "%s < %s"), v, w)
	return fmt.Sprintf("?a %s %s . ?b %s %s . FILTER(%s)", pick(g, d.predicates...), v, pick(g, other.predicates...), w, test)
}

func (g *generator) graphName(s *scope) string {
	if g.oneIn(3) {
		return pick(g, graphs.terms...)
	}
	v := g.varOf(graphs)
	s.add(v)
	return v
}

func (g *generator) values(s *scope) string {
	var vars scope
	for range 1 + g.below(2) {
		vars.add(pick(g, g.varIn(*s), g.anyVar()))
	}
	s.add(vars...)
	rows := ""
	for range pick(g, 1, 2, 3, 3, 4, 4, 5, 6, 6, 0) {
		row := make([]string, len(vars))
		for i, v := range vars {
			if row[i] = g.termOf(domainOf(v)); g.oneIn(5) {
				row[i] = "UNDEF"
			}
		}
		rows += "(" + strings.Join(row, " ") + ") "
	}
	return "VALUES (" + strings.Join(vars, " ") + ") { " + rows + "}"
}

func (g *generator) exists(depth int, s scope) string {
	return g.sometimes(2, "NOT ") + "EXISTS " + g.group(g.below(depth), s, new(scope))
}

func (g *generator) condition(depth int, s scope) string {
	v := g.varIn(s)
	d := domainOf(v)
	operator := pick(g, "!=", "=", "<", "<=", ">", ">=")
	if (d == nodes || d == graphs || d == predicates) && !g.oneIn(10) {
		operator = pick(g, "!=", "=")
	}
	switch g.below(14 + 4*min(depth, 1)) {
	case 0, 1, 2:
		return v + " " + operator + " " + g.termOf(d)
	case 3:
		return g.termOf(g.akin(d)) + " " + operator + " " + v
	case 4:
		return v + pick(g, " > ", " >= ") + g.termOf(d) + " && " + v + pick(g, " < ", " <= ") + g.termOf(g.akin(d))
	case 5:
		return v + " " + operator + " " + pick(g, g.varIn(s), g.varOf(g.akin(d)))
	case 6:
		return g.sometimes(2, "!") + "BOUND(" + v + ")"
	case 7:
		return g.sometimes(2, "!") + "sameTerm(" + v + ", " + pick(g, g.termOf(d), g.varIn(s)) + ")"
	case 8:
		return v + g.sometimes(2, " NOT") + " IN (" + g.several(3, ", ", func() string { return g.termOf(g.akin(d)) }) + ")"
	case 9:
		return g.sometimes(2, "!") + pick(g, "isIRI", "isLiteral", "isBlank", "isNumeric", "isTRIPLE") + "(" + v + ")"
	case 10:
		return fmt.Sprintf(pick(g, `CONTAINS(STR(%s), "a")`, `REGEX(%s, "^b", "i")`, `LANG(%s) = ""`, `STRSTARTS(%s, "a")`, `%s`), v)
	case 11:
		return g.expression(0, s) + " " + operator + " " + g.expression(0, s)
	case 12:
		return "!(" + v + " " + operator + " " + g.termOf(d) + ")"
	case 13:
		return v + " = " + g.termOf(d) + " || " + pick(g, v, g.varIn(s)) + " = " + g.termOf(d)
	case 14:
		return g.exists(depth, s)
	default:
		return "(" + g.condition(depth-1, s) + ")" + pick(g, " || ", " && ") + "(" + g.condition(depth-1, s) + ")"
	}
}

// akin returns a domain whose values compare with those of d, in other forms.
func (g *generator) akin(d *domain) *domain {
	switch d {
	case integers, decimals, numbers:
		return pick(g, integers, decimals, numbers)
	case instants, days:
		return pick(g, d, dates)
	default:
		return d
	}
}

func (g *generator) expression(depth int, s scope) string {
	v := g.varIn(s)
	switch g.below(8 + 2*min(depth, 1)) {
	case 0, 1:
		return v
	case 2:
		return g.termOf(pick(g, domains...))
	case 3, 4:
		return "(" + v + pick(g, " + ", " - ", " * ", " / ") + pick(g, "1", "2", "0", "0.5", g.varIn(s)) + ")"
	case 5:
		return "COALESCE(" + v + ", " + pick(g, g.varIn(s), g.termOf(domainOf(v))) + ")"
	case 6:
		return pick(g, "STR", "DATATYPE", "LANG", "YEAR", "ABS", "xsd:integer", "OBJECT", "BOUND") + "(" + v + ")"
	case 7:
		return "TRIPLE(" + v + ", :p, " + g.varIn(s) + ")"
	case 8:
		return "(" + g.condition(depth, s) + ")"
	default:
		return "IF(" + g.condition(depth-1, s) + ", " + g.expression(depth-1, s) + ", " + g.expression(depth-1, s) + ")"
	}
}
