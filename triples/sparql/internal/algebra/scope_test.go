package algebra_test

import (
	"fmt"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
)

func TestInScope(t *testing.T) {
	for pattern, want := range map[string]string{
		`?a ?b <<( ?c ?b ?d )>>`:                            "[?a ?b ?c ?d]",
		`?a a* ?b FILTER EXISTS { ?c a ?d }`:                "[?a ?b]",
		`?a a ?b OPTIONAL { ?a a ?c } MINUS { ?a a ?d }`:    "[?a ?b ?c]",
		`{ BIND(?z AS ?a) } UNION { VALUES ?b {} }`:         "[?a ?b]",
		`GRAPH ?a { ?b a 1 } SERVICE ?z { ?c a 1 }`:         "[?a ?b ?c]",
		`SELECT DISTINCT ?a (?b AS ?c) { ?b a ?d } LIMIT 1`: "[?a ?c]",
	} {
		q, err := parser.Query("ASK {"+pattern+"}", parser.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(algebra.InScope(q.Pattern)); got != want {
			t.Errorf("%s: got %s, want %s", pattern, got, want)
		}
	}
}

func TestVarSetAtEverySize(t *testing.T) {
	var set algebra.VarSet
	for i := range 40 {
		v := algebra.Var(fmt.Sprint("v", i))
		if set.Has(v) {
			t.Fatalf("has %s already", v)
		}
		set.Add(v)
		set.Add(v)
		set.Add("v0")
		if list := set.List(); !set.Has(v) || len(list) != i+1 || list[i] != v {
			t.Fatalf("after adding %s: %v", v, list)
		}
	}
}
