package oracle

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A tangle is a query that nests operators deeply over four variables and a few
// terms. Its variables clash in every way, which is where rules of scope matter.

var (
	tangleVars  = words("?a ?b ?c ?g")
	tangleTerms = words(":a :b :g1")
)

func (g *generator) tangleData() []statement {
	one := rapid.Custom(func(t *rapid.T) statement {
		g := &generator{t: t}
		return g.placed(pick(g, tangleTerms...) + pick(g, " :p ", " :q ") + pick(g, tangleTerms...))
	})
	return slices.Concat(rapid.SliceOfN(one, 0, 8).Draw(g.t, ""), rapid.SliceOfN(one, 0, 8).Draw(g.t, ""), rapid.SliceOfN(one, 0, 8).Draw(g.t, ""))
}

func (g *generator) tangle() string {
	from := ""
	if g.oneIn(10) {
		from = g.dataset("FROM")
	}
	return g.tangledSelect(2+g.below(3), from, new(scope))
}

func (g *generator) tangledSelect(depth int, from string, outer *scope) string {
	var s scope
	where := " " + from + g.tangledGroup(depth, &s)
	v, w := pick(g, tangleVars...), pick(g, tangleVars...)
	g.fresh++
	count := fmt.Sprint("?n", g.fresh)
	switch g.below(6) {
	case 0, 1:
		outer.add(s...)
		return "SELECT " + g.sometimes(3, "DISTINCT ") + "*" + where
	case 2:
		outer.add(v, w)
		return "SELECT " + g.sometimes(2, "DISTINCT ") + v + " " + w + where
	case 3:
		outer.add(v, w)
		return fmt.Sprintf("SELECT %s%s %s%s ORDER BY DESC(%[2]s) %[3]s LIMIT %[5]d", g.sometimes(3, "DISTINCT "), v, w, where, 1+g.below(3))
	case 4:
		outer.add(v, count)
		return fmt.Sprintf("SELECT %s (COUNT(%s%s) AS %s)%s GROUP BY %[1]s", v, g.sometimes(3, "DISTINCT "), pick(g, "*", w), count, where)
	default:
		outer.add(v, count)
		return fmt.Sprintf("SELECT (MAX(%s) AS %s) (COUNT(*) AS %s)%s", w, v, count, where)
	}
}

func (g *generator) tangledGroup(depth int, outer *scope) string {
	var s scope
	var parts []string
	if !g.oneIn(4) {
		parts = append(parts, g.tangledLeaf(&s))
	}
	for range g.below(min(depth+2, 4)) {
		parts = append(parts, g.tangledElement(depth, &s))
	}
	outer.add(s...)
	return "{ " + strings.Join(parts, " ") + " }"
}

func (g *generator) tangledNode(s *scope) string {
	if g.oneIn(6) {
		return pick(g, tangleTerms...)
	}
	v := pick(g, tangleVars...)
	s.add(v)
	return v
}

func (g *generator) tangledLeaf(s *scope) string {
	v, w := pick(g, tangleVars[:2]...), pick(g, tangleVars[2:]...)
	cell := func() string { return pick(g, ":a", ":b", ":g1", "UNDEF", "UNDEF", ":absent") }
	switch g.below(8) {
	case 6:
		return g.tangledNode(s) + " " + g.path(1+g.below(2)) + " " + g.tangledNode(s) + " ."
	case 7:
		s.add(v, w)
		return "VALUES (" + v + " " + w + ") { " + g.several(3, " ", func() string { return "(" + cell() + " " + cell() + ")" }) + " }"
	default:
		return g.tangledNode(s) + pick(g, " :p ", " :q ") + g.tangledNode(s) + " ."
	}
}

func (g *generator) tangledElement(depth int, s *scope) string {
	inner := func(into *scope) string { return g.tangledGroup(g.below(depth), into) }
	choices := 12
	if depth == 0 {
		choices = 3
	}
	switch g.below(choices) {
	case 0:
		return g.tangledLeaf(s)
	case 1, 3:
		return "FILTER(" + g.tangledCondition(depth) + ")"
	case 2:
		v := pick(g, tangleVars...)
		if slices.Contains(*s, v) {
			return ""
		}
		s.add(v)
		node := g.tangledNode(new(scope))
		return "BIND(" + pick(g, node, node, "COALESCE("+node+", :b)", "IF("+g.tangledCondition(depth)+", "+node+", :a)") + " AS " + v + ")"
	case 4, 5:
		return "OPTIONAL " + inner(s)
	case 6:
		return "MINUS " + inner(new(scope))
	case 7:
		return inner(s) + " UNION " + inner(s)
	case 8, 9:
		name := pick(g, "?g", "?g", "?c", ":g1")
		s.add(name)
		return "GRAPH " + name + " " + inner(s)
	case 10:
		return "{ " + g.tangledSelect(g.below(depth), "", s) + " }"
	default:
		return inner(s)
	}
}

func (g *generator) tangledCondition(depth int) string {
	v, other := pick(g, tangleVars...), g.tangledNode(new(scope))
	switch g.below(4 + 4*min(depth, 1)) {
	case 0:
		return g.sometimes(2, "!") + "BOUND(" + v + ")"
	case 1:
		return pick(g, v+" = "+other, "sameTerm("+v+", "+other+")")
	case 2, 3:
		return g.sometimes(2, "!BOUND("+v+") || ") + v + " != " + other
	case 4:
		return g.tangledCondition(depth-1) + pick(g, " || ", " && ") + g.tangledCondition(depth)
	default:
		return g.sometimes(2, "NOT ") + "EXISTS " + g.tangledGroup(g.below(depth), new(scope))
	}
}
