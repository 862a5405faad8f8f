package oracle

import (
	"fmt"
	"slices"
	"strings"
)

// depth is often 0, since an engine's shortcuts apply to simple queries.
func (g *generator) depth() int { return pick(g, 0, 0, 1, 1, 1, 2, 2, 3) }

func (g *generator) query() string {
	from := ""
	if g.oneIn(7) {
		from = g.dataset("FROM")
	}
	switch g.below(12) {
	case 10:
		return "ASK " + from + g.group(g.depth(), nil, new(scope))
	case 11:
		var s scope
		where := g.group(g.depth(), nil, &s)
		return "CONSTRUCT { " + g.templateTriples(s, true) + " } " + from + where
	default:
		return g.selectQuery(g.depth(), from, false, new(scope))
	}
}

func (g *generator) dataset(keyword string) string {
	return g.several(4, "", func() string {
		return keyword + g.sometimes(3, " NAMED") + " " + pick(g, ":g1", pick(g, graphs.terms...)) + " "
	})
}

func (g *generator) selectQuery(depth int, from string, nested bool, outer *scope) string {
	var s, columns scope
	where := g.group(depth, nil, &s)
	if g.oneIn(12) {
		where = "{ GRAPH " + g.graphName(&s) + " " + where + " }"
	}
	var clause, modifiers, values string
	if g.oneIn(3) {
		clause, modifiers = g.grouping(s, &columns)
		s = columns
	} else {
		if g.oneIn(15) {
			values = " " + g.values(&s)
		}
		clause = g.projection(&s, &columns)
	}
	outer.add(columns...)
	return "SELECT " + g.sometimes(4, "DISTINCT ") + clause + " " + from + where + modifiers + g.orderAndSlice(s, columns, nested) + values
}

func (g *generator) projection(s, columns *scope) string {
	if !g.oneIn(2) {
		columns.add(*s...)
		return "*"
	}
	return g.several(3, " ", func() string {
		if !g.oneIn(6) {
			v := g.varIn(*s)
			columns.add(v)
			return v
		}
		expr, v := g.expression(1, *s), g.newVar(slices.Concat(*s, *columns))
		columns.add(v)
		s.add(v)
		return "(" + expr + " AS " + v + ")"
	})
}

func (g *generator) grouping(s scope, columns *scope) (clause, modifiers string) {
	var keys []string
	for range pick(g, 0, 1, 1, 1, 2) {
		key := g.varIn(s)
		v := key
		if g.oneIn(5) {
			v = g.newVar(slices.Concat(s, *columns))
			key = "(" + g.expression(0, s) + " AS " + v + ")"
		}
		keys = append(keys, key)
		columns.add(v)
	}
	if len(keys) > 0 {
		modifiers = " GROUP BY " + strings.Join(keys, " ")
	}
	if g.oneIn(6) {
		modifiers += " HAVING(" + g.aggregate(s) + pick(g, " > 1", " < 3", " != 2") + ")"
	}
	used := slices.Clone(*columns)
	if g.oneIn(8) {
		*columns = nil
	}
	clause = strings.Join(*columns, " ")
	return clause + g.several(2, "", func() string {
		v := g.newVar(slices.Concat(used, *columns))
		columns.add(v)
		return " (" + g.aggregate(s) + " AS " + v + ")"
	}), modifiers
}

func (g *generator) aggregate(s scope) string {
	distinct, argument := g.sometimes(3, "DISTINCT "), g.varIn(s)
	if g.oneIn(6) {
		argument = g.expression(g.below(2), s)
	}
	return fmt.Sprintf(pick(g,
		"COUNT(%[1]s*)", "COUNT(%[1]s*)", "COUNT(%s%s)", "COUNT(%s%s)", "SUM(%s%s)", "AVG(%s%s)", "MIN(%s%s)", "MAX(%s%s)",
		"STRLEN(GROUP_CONCAT(%s%s))", "SAMPLE(%sBOUND(?a))%.0s",
	), distinct, argument)
}

// orderAndSlice orders a subquery that it slices by every column, to leave few ties.
func (g *generator) orderAndSlice(s, columns scope, nested bool) string {
	var keys []string
	for range pick(g, 0, 0, 0, 1, 1, 2) {
		key := g.varIn(s)
		if g.oneIn(6) {
			key = g.expression(g.below(2), s)
		}
		keys = append(keys, pick(g, "ASC", "DESC")+"("+key+")")
	}
	text := ""
	if g.oneIn(4) || len(keys) > 0 && g.oneIn(2) {
		text = pick(g, " LIMIT 1", " LIMIT 2", " LIMIT 3", " LIMIT 5", " LIMIT 20", " OFFSET 1", " LIMIT 2 OFFSET 1", " LIMIT 4 OFFSET 3")
		if g.oneIn(30) {
			text = " LIMIT 0"
		}
		if nested {
			keys = append(keys, columns...)
		}
	}
	if len(keys) > 0 {
		text = " ORDER BY " + strings.Join(keys, " ") + text
	}
	return text
}

func (g *generator) templateTriples(s scope, blanks bool) string {
	return g.several(2, " . ", func() string {
		d := pick(g, objects...)
		subject := pick(g, "?a", "?a", "?a", g.varIn(s), pick(g, nodes.terms...))
		if blanks && g.oneIn(10) {
			subject = "_:new"
		}
		object := pick(g, g.varIn(s), g.varIn(s), g.varIn(s), g.varIn(s), g.termOf(d), "<<( ?a :p "+g.varIn(s)+" )>>")
		return subject + " " + pick(g, d.predicates[0], ":p", ":q", ":p", "?p") + " " + object
	})
}

func (g *generator) update() string { return g.several(3, " ;\n", g.operation) }

func (g *generator) operation() string {
	graph := func() string { return pick(g, "GRAPH :g1", "GRAPH :g2", "GRAPH "+privateGraph, "DEFAULT") }
	switch g.below(12) {
	case 0:
		return "INSERT DATA " + g.quads(false, func() string { return g.groundTriple("[]") })
	case 1:
		return "DELETE DATA " + g.quads(false, func() string { return g.groundTriple(":a") })
	case 2, 3:
		return "DELETE WHERE " + g.quads(true, func() string { return g.plainTriple(new(scope)) })
	case 4:
		return pick(g, "CLEAR", "DROP") + " SILENT " + pick(g, graph(), graph(), "NAMED", "ALL")
	case 5:
		return pick(g, "ADD ", "COPY ", "MOVE ") + graph() + " TO " + graph()
	default:
		return g.modify()
	}
}

func (g *generator) groundTriple(blank string) string {
	return strings.ReplaceAll(g.statement().triple, "_:x", blank)
}

func (g *generator) plainTriple(s *scope) string {
	d := pick(g, objects...)
	return g.subject(s) + " " + pick(g, d.predicates...) + " " + g.position(d, 9, s)
}

func (g *generator) quads(variables bool, triple func() string) string {
	return "{ " + g.several(2, " ", func() string {
		switch {
		case !g.oneIn(2):
			return triple() + " ."
		case variables:
			return "GRAPH " + g.graphName(new(scope)) + " { " + triple() + " }"
		default:
			return "GRAPH " + pick(g, graphs.terms...) + " { " + triple() + " }"
		}
	}) + " }"
}

func (g *generator) modify() string {
	var s scope
	matched := g.plainTriple(&s)
	where := "{ " + pick(g, matched, matched, "GRAPH ?g { "+matched+" }") + " " + g.sometimes(2, "OPTIONAL ") + g.group(g.below(2), s, &s) + " }"
	text := g.sometimes(4, "WITH "+pick(g, graphs.terms...)+" ")
	clauses := g.below(3)
	if clauses != 0 {
		text += "DELETE " + g.quads(true, func() string { return pick(g, matched, matched, g.templateTriples(s, false)) }) + " "
	}
	if clauses != 1 {
		text += "INSERT " + g.quads(true, func() string { return pick(g, g.templateTriples(s, true), g.templateTriples(s, true), matched) }) + " "
	}
	if g.oneIn(6) {
		text += g.dataset("USING")
	}
	return text + "WHERE " + where
}
