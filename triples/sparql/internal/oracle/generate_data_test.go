package oracle

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/triples"
)

// A domain is a sort of value, with the predicates that lead to it and the
// variables that usually stand for it. Keeping to domains makes patterns match.
type domain struct {
	predicates, vars, terms []string
}

func words(s string) []string { return strings.Fields(s) }

const privateGraph = "<" + triples.PrivatePrefix + "g>"

var (
	nodes = &domain{words(":p :q"), words("?a ?b ?c"), words(":a :b :c :d :g1")}
	// The store keeps integers and instants inline, which opens its fast paths.
	integers = &domain{words(":i"), words("?i ?j"), words("1 2 3 0 -1 10 9007199254740993")}
	instants = &domain{words(":w"), words("?w"), words(`"2001-01-01T00:00:00Z"^^xsd:dateTime
		"2001-01-01T12:00:00Z"^^xsd:dateTime "1960-05-05T00:00:00Z"^^xsd:dateTime "2002-01-01T00:00:00Z"^^xsd:dateTime`)}
	decimals = &domain{words(":e"), words("?e"), words("1.5 0.5 -0.25 2.5 0.1 1000000.5")}
	days     = &domain{words(":y"), words("?y"), words(`"2001-01-01"^^xsd:date "2001-01-02"^^xsd:date "1850-12-31"^^xsd:date`)}
	numbers  = &domain{words(":n"), words("?n ?m"), words(`1 2 01 1.0 1.5 -0.25 1e0 2.5e0 +2 0 -1 3 1.50 "2"^^xsd:int
		"1.5"^^xsd:float "-0"^^xsd:double "NaN"^^xsd:double "INF"^^xsd:double "x"^^xsd:integer 18446744073709551616
		9007199254740992e0 "0.1"^^xsd:float`)}
	dates = &domain{words(":d"), words("?d"), slices.Concat(instants.terms[:2], days.terms[:2], words(`
		"2001-01-01T01:00:00+01:00"^^xsd:dateTime "2001-01-01T00:00:00"^^xsd:dateTime "2001-01-01T00:00:00.5Z"^^xsd:dateTime
		"2000-12-31T24:00:00Z"^^xsd:dateTime "2001-01-01Z"^^xsd:date "2001"^^xsd:gYear`))}
	texts = &domain{words(":t"), words("?t ?u"), words(`"a" "ab" "b" "a"@en "" "B" "b"@en-GB "a"@ar--rtl "1" "é"`)}
	mixed = &domain{words(":m"), words("?x"), []string{
		":a", "1", `"a"`, "<<( :a :p :b )>>", "true", "1.0", "false", `"1"^^xsd:boolean`, `"a"^^:type`, ":p", days.terms[0],
		"<<( :a :n 1 )>>", "<<( :a :n 1.0 )>>", "<<( :b :m <<( :a :p :b )>> )>>",
	}}
	graphs     = &domain{nil, words("?g ?h"), []string{":g1", ":g2", privateGraph, ":absent"}}
	predicates = &domain{nil, words("?p"), words(":p :q :i :n :t :m")}

	// objects lists the likelier domains more often.
	objects = []*domain{nodes, nodes, integers, numbers, nodes, texts, dates, mixed, instants, days, decimals, nodes}
	domains = append(slices.Clone(objects), graphs, predicates)
)

func domainOf(variable string) *domain {
	for _, d := range domains {
		if slices.Contains(d.vars, variable) {
			return d
		}
	}
	return numbers
}

// generator writes data and requests. Each choice shrinks towards its first option.
type generator struct {
	t     *rapid.T
	fresh int
}

var coin = rapid.Bool()

// below draws bit by bit, because rapid's integers favour the ends of a range.
func (g *generator) below(n int) int {
	drawn, span := 0, 1
	for ; span < 4*n; span *= 2 {
		drawn *= 2
		if coin.Draw(g.t, "") {
			drawn++
		}
	}
	return drawn * n / span
}

func (g *generator) oneIn(n int) bool { return g.below(n) == n-1 }

func pick[T any](g *generator, options ...T) T { return options[g.below(len(options))] }

// sometimes returns text once in n times.
func (g *generator) sometimes(n int, text string) string {
	if g.oneIn(n) {
		return text
	}
	return ""
}

// several joins from 1 to most items.
func (g *generator) several(most int, separator string, item func() string) string {
	items := []string{item()}
	for range g.below(most) {
		items = append(items, item())
	}
	return strings.Join(items, separator)
}

// placement says where in the store a quad lies.
type placement string

const (
	inBlocks  placement = "in blocks"
	inOverlay placement = "in the overlay"
	removed   placement = "in blocks, then removed"
)

// statement is a triple in some graphs, where "" is the default graph.
type statement struct {
	triple    string
	graphs    []string
	placement placement
}

func (s statement) String() string {
	text := ""
	for _, graph := range s.graphs {
		text += fmt.Sprintf("%s { %s } ", graph, s.triple)
	}
	return text + "# " + string(s.placement)
}

func (g *generator) statement() statement {
	d := pick(g, objects...)
	subject, object := pick(g, ":a", ":b", ":c", ":a", ":b", ":d", "_:x", ":g1"), pick(g, d.terms...)
	if d == nodes && g.oneIn(8) {
		object = "_:x"
	}
	return g.placed(subject + " " + pick(g, d.predicates...) + " " + object)
}

func (g *generator) placed(triple string) statement {
	return statement{
		triple: triple,
		graphs: pick(g, [][]string{
			{""}, {":g1"}, {"", ":g1"}, {"", ":g2"}, {":g1", ":g2"}, {privateGraph}, {"", ":g1", privateGraph}, {"", ":g1", ":g2"},
		}...),
		placement: pick(g, inBlocks, inBlocks, inBlocks, inOverlay, inOverlay, removed),
	}
}

// data comes in runs, which makes it longer than rapid's slices and still lets it shrink.
func (g *generator) data() (all []statement) {
	run := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) statement { return (&generator{t: t}).statement() }), 0, 30)
	for range 20 {
		all = append(all, run.Draw(g.t, "")...)
	}
	if g.oneIn(4) {
		all = append(all, crowd(g.below(48), 1+g.below(7))...)
	}
	return all
}

// crowd gives many more subjects, in a regular pattern. Skewed counts change the
// planner's choices, and some operators switch method after enough rows.
func crowd(size, stride int) (all []statement) {
	for i := range size {
		for j, d := range objects {
			object := d.terms[(i+j)/stride%len(d.terms)]
			if d == nodes && j%2 == 1 {
				object = fmt.Sprint(":s", (i*stride+j)%size)
			}
			if (i+j)%(stride+1) != 0 {
				all = append(all, statement{
					triple:    fmt.Sprint(":s", i, " ", d.predicates[j%len(d.predicates)], " ", object),
					graphs:    []string{"", graphs.terms[i%3]},
					placement: []placement{inBlocks, inBlocks, inBlocks, inOverlay}[i*j%4],
				})
			}
		}
	}
	return all
}
