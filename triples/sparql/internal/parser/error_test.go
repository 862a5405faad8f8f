package parser_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
)

func TestQueryErrors(t *testing.T) {
	for text, want := range map[string]string{
		``:                                   `line 1, column 1: expected SELECT, CONSTRUCT, DESCRIBE or ASK, found the end of the text`,
		"\uFEFFSELEKT *":                     `line 1, column 1: expected SELECT, CONSTRUCT, DESCRIBE or ASK, found "SELEKT"`,
		"ASK {\r\n\r ?é :p }":                `line 3, column 8: expected an object, found "}"`,
		"ASK {\n?s :p ?o\n?s :q ?o }":        `line 3, column 1: expected ".", ";", "," or "}", found "?s"`,
		"ASK\u00a0{}":                        `line 1, column 4: expected WHERE or "{", found "\u00a0" (U+00A0)`,
		"ASK { ?s :p \"\xe9\" }":             `line 1, column 14: expected text in UTF-8, found the byte 0xE9`,
		"ASK { ?s :p 'a\n' }":                `line 1, column 13: expected ' to close this string, found the end of the line`,
		`ASK { ?s :p "\d" }`:                 `(write \\ for a backslash)`,
		`ASK { ?s :p "\u12`:                  `expected 4 hexadecimal digits`,
		`ASK { ?s :p <x:a b> }`:              `holds no space`,
		`ASK { ?s :p <x:a\u0020b> }`:         `an IRI cannot hold ' '`,
		`ASK { ?s :p <b> }`:                  `there is no BASE`,
		`ASK { ?s dc:title ?o }`:             `line 1, column 10: the prefix "dc:" is not declared`,
		`ASK { ?s :p ""^^rdf:langString }`:   `needs a language tag`,
		`ASK { FILTER(SUBSTR(?a)) }`:         `line 1, column 14: expected 2 or 3 arguments for SUBSTR, found 1`,
		`ASK { FILTER(COUNT(*) > 1) }`:       `an aggregate can stand only in`,
		`ASK { ?s :p ?o BIND(1 AS ?o) }`:     `line 1, column 26: expected a new variable after AS, found ?o`,
		`ASK { VALUES (?a ?b) { (1) } }`:     `expected a value for each variable (2), found 1`,
		`ASK { _:a :p 1 {} _:a :p 2 }`:       `"_:a" is already used`,
		`SELECT ?a, ?b {}`:                   `expected a variable or "(expression AS ?name)", found ","`,
		`SELECT ?s (COUNT(*) AS ?n) {}`:      `line 1, column 8: ?s must be in GROUP BY`,
		`SELECT * {} LIMIT 1 ORDER BY ?a`:    `in that order, found "ORDER"`,
		`SELECT * {} HAVING (COUNT(*) > 1)`:  `cannot go with GROUP BY or aggregates`,
		`SELECT (EXISTS { FILTER(SUM(1)) })`: `an aggregate can stand only in`,
	} {
		if _, err := parser.Query(text, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestUpdateErrors(t *testing.T) {
	for text, want := range map[string]string{
		`INSERT DATA { "a" :p :o }`:               `expected an IRI or a blank node as the subject`,
		`INSERT DATA { :s :p <<( 1 :p :o )>> }`:   `expected an IRI or a blank node as the subject`,
		`INSERT DATA { :s :p ?o }`:                `take no variables, found "?o"`,
		`DELETE DATA { :s :p (1) }`:               `DELETE takes no blank nodes`,
		`INSERT DATA { :s :p :o } INSERT DATA {}`: `expected ";" or the end of the update, found "INSERT"`,
	} {
		if _, err := parser.Update(text, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestWrongKindOfRequest(t *testing.T) {
	if _, err := parser.Query("PREFIX a: <x:> clear all", options); !errors.Is(err, parser.ErrNotQuery) {
		t.Errorf("an update as a query: %v", err)
	}
	if _, err := parser.Update("PREFIX a: <x:> ask {}", options); !errors.Is(err, parser.ErrNotUpdate) {
		t.Errorf("a query as an update: %v", err)
	}
}

func TestDepthIsBounded(t *testing.T) {
	for _, c := range []struct{ start, repeated string }{
		{"ASK", "{"}, {"ASK {", "SELECT * {"}, {"ASK {", "FILTER EXISTS {"},
		{"ASK { FILTER", "("}, {"ASK { FILTER(", "!"}, {"ASK { FILTER(", "STR("}, {"ASK { FILTER(", "<<( ?s ?p "},
		{"ASK { ?s ", "("}, {"ASK {", "("}, {"ASK {", "[ :p "}, {"ASK {", "<< "}, {"ASK {", "<<( "},
		{"ASK { ?s ?p ?o", "{| ?p ?o "}, {"ASK { VALUES ?v {", "<<( :s :p "},
		{"ASK {", "OPTIONAL {} "}, {"ASK {", "MINUS {} "}, {"ASK { FILTER(1", "+1"}, {"ASK { FILTER(1", "*1"},
	} {
		if _, err := parser.Query(c.start+strings.Repeat(c.repeated, 20_000), options); !errors.Is(err, parser.ErrTooDeep) {
			t.Errorf("%s%s...: %v", c.start, c.repeated, err)
		}
	}
}

func TestChainsAddUpThroughNesting(t *testing.T) {
	chain, limited := strings.Repeat("OPTIONAL {} ", 30), parser.Options{MaxDepth: 5}
	if _, err := parser.Query("ASK { {"+chain+"} {"+chain+"} }", limited); err != nil {
		t.Errorf("side by side: %v", err)
	}
	if _, err := parser.Query("ASK { {"+chain+"} "+chain+" }", limited); !errors.Is(err, parser.ErrTooDeep) {
		t.Errorf("one on the other: %v", err)
	}
}

func TestWideQueriesAreNotDeep(t *testing.T) {
	query(t, "ASK { {}"+strings.Repeat(" UNION { BIND(1+1 AS ?a) }", 20_000)+" }")
	query(t, "ASK { FILTER(?a"+strings.Repeat(" || ?a = 1+1", 20_000)+") }")
}

func TestExpansionIsBounded(t *testing.T) {
	var vars []byte
	for i := range 5000 {
		vars = fmt.Appendf(vars, "?v%d ", i)
	}
	for _, text := range []string{
		strings.Repeat("SELECT * {", 900) + "VALUES (" + string(vars) + ") {}" + strings.Repeat("}", 900),
		"PREFIX a: <x:" + strings.Repeat("a", 100_000) + "> ASK { FILTER(1 IN (1" + strings.Repeat(",a:", 5000) + ")) }",
		"ASK { ?s a" + strings.Repeat("/a", 1000) + " 1" + strings.Repeat(",1", 1000) + " }",
	} {
		if _, err := parser.Query(text, options); err == nil || !strings.Contains(err.Error(), "expands to more than") {
			t.Errorf("%.30s...: %v", text, err)
		}
	}
}

// FuzzParse checks that every text gives a placed error or a tree that can be
// printed, and that a comment and a byte order mark change nothing.
func FuzzParse(f *testing.F) {
	for _, c := range patterns {
		f.Add("SELECT * {" + c[0] + "}")
	}
	for _, c := range expressions {
		f.Add("SELECT (" + c[0] + " AS ?x) {}")
	}
	for _, c := range slices.Concat(queries, updates) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		fuzzRule(t, text, parser.Update)
		if q := fuzzRule(t, text, parser.Query); q != nil && slices.ContainsFunc(q.Vars, algebra.Var.Hidden) {
			t.Errorf("hidden columns: %v", q.Vars)
		}
	})
}

func fuzzRule[T fmt.Stringer](t *testing.T, text string, parse func(string, parser.Options) (T, error)) T {
	tree, err := parse(text, options)
	if err != nil {
		if fault, ok := errors.AsType[*parser.Error](err); !ok || fault.Line < 1 || fault.Column < 1 || fault.Offset > len(text) {
			t.Errorf("an error without a place: %#v", err)
		}
		return tree
	}
	again, err := parse("\uFEFF#\r\n"+strings.TrimPrefix(text, "\uFEFF")+"\n#", options)
	if err != nil || again.String() != tree.String() {
		t.Errorf("got %v, %v, want %v", again, err, tree)
	}
	return tree
}
