package algebra

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Every String method gives a one-line S-expression, for tests and plans.

// word is text that stands in an S-expression as it is. An empty one is left out.
type word string

func (w word) String() string { return string(w) }

func wordIf(condition bool, w word) word {
	if condition {
		return w
	}
	return ""
}

func list(head string, items ...fmt.Stringer) string {
	return "(" + string(spaced(append([]fmt.Stringer{word(head)}, items...))) + ")"
}

func sublist[T fmt.Stringer](head string, items ...T) word { return word(list(head, spaced(items))) }

func spaced[T fmt.Stringer](items []T) word {
	texts := make([]string, 0, len(items))
	for _, item := range items {
		if text := item.String(); text != "" {
			texts = append(texts, text)
		}
	}
	return word(strings.Join(texts, " "))
}

func optional(e Expr) fmt.Stringer {
	if e == nil {
		return word("")
	}
	return e
}

func orElse(t triples.Term, zero word) word {
	if t.IsZero() {
		return zero
	}
	return word(t.String())
}

func (v Var) String() string { return "?" + string(v) }

func (n Node) String() string {
	switch {
	case n.IsVar():
		return n.Var.String()
	case n.Triple != nil:
		return "<<" + list("", n.Triple.S, n.Triple.P, n.Triple.O) + ">>"
	default:
		return n.Term.String()
	}
}

func (t TriplePattern) String() string { return list("", t.S, t.P, t.O) }
func (q QuadPattern) String() string   { return list("", q.S, q.P, q.O, q.G) }

func (p Path) String() string {
	if p.Op == PathLink {
		return p.IRIs[0].String()
	}
	names := [...]string{"", "not", "inverse", "seq", "alt", "*", "+", "?"}
	return list(names[p.Op], spaced(p.IRIs), spaced(p.Args))
}

func (e *Constant) String() string     { return e.Term.String() }
func (e *Call) String() string         { return list(e.Op.String(), spaced(e.Args)) }
func (e *FunctionCall) String() string { return list(e.IRI.String(), spaced(e.Args)) }
func (e *Exists) String() string       { return list(string(wordIf(e.Not, "not"))+"exists", e.Pattern) }

func (a Aggregate) String() string {
	separator := wordIf(a.Op == AggGroupConcat, word(strconv.Quote(a.Separator)))
	return list("", a.Var, a.Op, wordIf(a.Distinct, "distinct"), optional(a.Expr), separator)
}

func (k OrderKey) String() string {
	if k.Descending {
		return list("desc", k.Expr)
	}
	return k.Expr.String()
}

func (p *BGP) String() string         { return list("bgp", spaced(p.Triples)) }
func (p *PathPattern) String() string { return list("path", p.S, p.Path, p.O) }
func (p *Join) String() string        { return list("join", spaced(p.Inputs)) }
func (p *LeftJoin) String() string    { return list("leftjoin", p.Left, p.Right, optional(p.Condition)) }
func (p *Filter) String() string      { return list("filter", p.Condition, p.Input) }
func (p *Union) String() string       { return list("union", spaced(p.Inputs)) }
func (p *Graph) String() string       { return list("graph", p.Name, p.Input) }
func (p *Extend) String() string      { return list("extend", p.Var, p.Expr, p.Input) }
func (p *Minus) String() string       { return list("minus", p.Left, p.Right) }
func (p *OrderBy) String() string     { return list("order", sublist("", p.Keys...), p.Input) }
func (p *Project) String() string     { return list("project", sublist("", p.Vars...), p.Input) }
func (p *Distinct) String() string    { return list("distinct", p.Input) }
func (p *Reduced) String() string     { return list("reduced", p.Input) }

func (p *Values) String() string {
	rows := make([]word, len(p.Rows))
	for i, row := range p.Rows {
		cells := make([]word, len(row))
		for j, term := range row {
			cells[j] = orElse(term, "UNDEF")
		}
		rows[i] = sublist("", cells...)
	}
	return list("values", sublist("", p.Vars...), spaced(rows))
}

func (p *Service) String() string {
	return list("service", wordIf(p.Silent, "silent"), p.Endpoint, p.Input)
}

func (p *Group) String() string {
	return list("group", sublist("", p.Keys...), sublist("", p.Aggregates...), p.Input)
}

func (p *Slice) String() string {
	limit := wordIf(p.Limit != NoLimit, word(strconv.FormatInt(p.Limit, 10)))
	return list("slice", word(strconv.FormatInt(p.Offset, 10)), limit, p.Input)
}

func (f Form) String() string { return [...]string{"select", "construct", "describe", "ask"}[f] }

func (d *Dataset) String() string {
	if d == nil {
		return ""
	}
	return list("dataset", sublist("default", d.Default...), sublist("named", d.Named...))
}

func (q *Query) String() string {
	template := wordIf(q.Form == Construct, sublist("", q.Template...))
	return list(q.Form.String(), template, spaced(q.Targets), q.Dataset, q.Pattern)
}

func (u *Update) String() string     { return list("update", spaced(u.Operations)) }
func (o *InsertData) String() string { return list("insertdata", spaced(o.Quads)) }
func (o *DeleteData) String() string { return list("deletedata", spaced(o.Quads)) }
func (o *Create) String() string     { return list("create", wordIf(o.Silent, "silent"), o.Graph) }
func (o *Load) String() string       { return list("load", wordIf(o.Silent, "silent"), o.Source, o.Into) }

func (o *Modify) String() string {
	return list("modify", o.With, sublist("delete", o.Delete...), sublist("insert", o.Insert...), o.Using, o.Where)
}

func (o *Clear) String() string {
	name := "clear"
	if o.Drop {
		name = "drop"
	}
	return list(name, wordIf(o.Silent, "silent"), orElse(o.Graph, [...]word{"", "default", "named", "all"}[o.Scope]))
}

func (o *Transfer) String() string {
	name := [...]string{"add", "copy", "move"}[o.Kind]
	return list(name, wordIf(o.Silent, "silent"), orElse(o.From, "default"), orElse(o.To, "default"))
}
