package sparql_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

func ex(names ...string) (terms []triples.Term) {
	for _, name := range names {
		terms = append(terms, rdftest.Ex.Term(name))
	}
	return terms
}

func TestSyntaxErrors(t *testing.T) {
	_, err := sparql.ParseQuery("SELECT *\nWHERE { ?s ?p }", sparql.ParseOptions{})
	if e, ok := errors.AsType[*sparql.SyntaxError](err); !ok || e.Line != 2 || e.Column != 15 {
		t.Errorf("got %v, want a syntax error at line 2, column 15", err)
	}
	if _, err := sparql.ParseQuery("CLEAR ALL", sparql.ParseOptions{}); !errors.Is(err, sparql.ErrNotQuery) {
		t.Errorf("got %v, want ErrNotQuery", err)
	}
	if _, err := sparql.ParseUpdate("ASK {}", sparql.ParseOptions{}); !errors.Is(err, sparql.ErrNotUpdate) {
		t.Errorf("got %v, want ErrNotUpdate", err)
	}
}

func TestDatasets(t *testing.T) {
	f := load(t, `:s :p 0, 1 . :g { :s :p 1, 2 } :h { :s :p 2, 3 } <urn:lodestone:private:x> { :s :p 9 }`+repeated(100, ":other { :x :q # }"))
	const where = "{ { ?s :p ?o } UNION { GRAPH ?g { ?s :p ?o } FILTER(?o = 2) } } ORDER BY ?g ?o"
	f.wantRows("SELECT ?o "+where, sparql.Options{}, "0 | 1 | 2 | 3 | 2 | 2")
	f.wantRows("SELECT ?o "+where, sparql.Options{OwnDefaultGraph: true}, "0 | 1 | 2 | 2")
	f.wantRows("SELECT ?o FROM :g FROM :h FROM <urn:lodestone:private:x> { ?s ?p ?o } ORDER BY ?o", sparql.Options{}, "1 | 2 | 3")
	f.wantRows("SELECT ?g ?o FROM NAMED :h "+where, sparql.Options{}, ":h 2")
	f.wantRows("SELECT ?g ?o FROM :g FROM NAMED :g "+where, sparql.Options{Dataset: sparql.Dataset{Default: ex("h")}}, "- 2 | - 3")
}

func TestConstructGivesASet(t *testing.T) {
	got := load(t, ":a :p 1, 2 .").graph("CONSTRUCT { ?s :q :r . :a :q :r . _:b :v ?o, ?same . ?o :no ?s . ?s :no ?unbound } { ?s :p ?o BIND(?o AS ?same) }")
	if rdftest.Equal(t, rdftest.Quads(t, ":a :q :r . [] :v 1 . [] :v 2 ."), got); len(got) != 3 {
		t.Errorf("got %d triples, want 3", len(got))
	}
}

func TestDescribe(t *testing.T) {
	const description = `:a :p :b, <a#x>, <ab#x>, _:l . <a#x> :p <a#y>, :a . <a#y> :p [ :p 1 ] . _:l :p _:l .`
	f := load(t, description+`:b :p :a . <ab#x> :p 2 . <a#unlinked> :p 3 . :g { :a :p :b } <urn:lodestone:private:x> { :a :p 9 }`)
	want := rdftest.Quads(t, description)
	for _, query := range []string{"DESCRIBE :a", "DESCRIBE :a ?o ?unbound { :b :p ?o }"} {
		got := f.graph(query)
		if rdftest.Equal(t, want, got); len(got) != len(want) {
			t.Errorf("%s: got %d triples, want %d", query, len(got), len(want))
		}
	}
}

func TestBlankNodesAreMadeOncePerSolution(t *testing.T) {
	f := load(t, ":a :p 1, 2, 3 .")
	f.wantRows("SELECT (COUNT(DISTINCT ?b) AS ?n) { BIND(BNODE() AS ?b) ?s :p ?o }", sparql.Options{}, "1")
	f.wantRows("SELECT (COUNT(DISTINCT ?b) AS ?n) { ?s :p ?o BIND(BNODE() AS ?b) }", sparql.Options{}, "3")
	f.wantRows(`SELECT (COUNT(DISTINCT ?b) AS ?n) { ?s :p [] BIND(BNODE("x") AS ?b) BIND(BNODE("x") AS ?c) FILTER(?b = ?c) }`, sparql.Options{}, "3")
}

func TestSumsOfIntegersAreExact(t *testing.T) {
	var data strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&data, ":s%d :large 36028797018963967 ; :mixed 3 .", i) // 2^55 - 1
	}
	f := load(t, data.String()+":t :mixed 18446744073709551616 .")
	f.wantRows("SELECT (SUM(?n) AS ?sum) { ?s :large ?n }", sparql.Options{}, "36028797018963967000")
	f.wantRows("SELECT (AVG(?n) = 36028797018963967 AS ?exact) { ?s :large ?n }", sparql.Options{}, "true")
	f.wantRows("SELECT (SUM(?n) AS ?sum) { ?s :mixed ?n }", sparql.Options{}, "18446744073709554616")
}

func TestBindings(t *testing.T) {
	f := load(t, ":a :p 1, 2 . :b :p 3 . :g { :a :q 4 }")
	options := sparql.Options{Bindings: map[string]triples.Term{"this": ex("a")[0], "g": ex("g")[0], "new": ex("new")[0]}}
	for query, want := range map[string]string{
		"SELECT ?this ?o { ?this :p ?o } ORDER BY ?o":                       ":a 1 | :a 2",
		"SELECT ?this { { FILTER(false) } UNION { FILTER(?this = :a) } }":   ":a",
		"SELECT ?that { { SELECT * { BIND(?this AS ?that) } } }":            ":a",
		"SELECT ?o { { SELECT ?o { GRAPH ?g { ?this :q ?o } } } }":          "4",
		"SELECT ?this (COUNT(*) AS ?n) { ?this :p ?o } GROUP BY ?this":      ":a 2",
		"SELECT ?s { ?s :p 3 FILTER NOT EXISTS { ?this :p 3 } }":            ":b",
		"SELECT ?s { ?s :p ?o FILTER(?s != ?this) }":                        ":b",
		"SELECT ?x { ?new :p* ?x }":                                         ":new",
		"SELECT DISTINCT ?this { ?this :p ?o OPTIONAL { ?this :none ?x } }": ":a",
	} {
		f.wantRows(query, options, want)
	}
}

func TestCheckBindings(t *testing.T) {
	for text, allowed := range map[string]bool{
		"SELECT ?o { ?this ?p ?o { SELECT ?this { ?this ?p 1 } } }":        true,
		"ASK { { SELECT ?o { ?this ?p ?o } } }":                            false,
		"SELECT ?this { ?this ?p ?o MINUS { ?this ?p 1 } }":                false,
		"SELECT ?this { FILTER EXISTS { VALUES ?x { 1 } } }":               false,
		"SELECT ?this { SERVICE <http://example.org/> { ?this ?p ?any } }": false,
		"SELECT ?this { BIND(1 AS ?this) }":                                false,
	} {
		q, err := sparql.ParseQuery(text, parseOptions)
		must(t, err)
		if err := q.CheckBindings("this", "shapesGraph"); (err == nil) != allowed {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestSearch(t *testing.T) {
	f := load(t, ":a :p 1 . :b :p 2 . :c :p 3 .")
	broken := errors.New("the index is gone")
	options := sparql.Options{Search: map[string]sparql.SearchFunc{
		string(rdftest.Ex) + "find": func(_ context.Context, query triples.Term) ([]sparql.Hit, error) {
			if query.Value() != "tide" {
				return nil, broken
			}
			return []sparql.Hit{{Resource: ex("a")[0], Score: 0.5}, {Resource: ex("c")[0], Score: 2}}, nil
		},
	}}
	f.wantRows(`SELECT ?o { ?s :p ?o ; :find "tide" } ORDER BY ?o`, options, "1 | 3")
	f.wantRows(`SELECT ?o ?score { (?s ?score) :find "tide" . ?s :p ?o } ORDER BY DESC(?score)`, options, `3 "2"^^xsd:double | 1 "0.5"^^xsd:double`)
	f.wantRows(`SELECT ?score { (:c ?score) :find "tide" }`, options, `"2"^^xsd:double`)
	for query, want := range map[string]error{
		`ASK { ?s :find "other" }`: broken, `ASK { ?s :find ?q }`: sparql.ErrInvalid, `ASK { (?a ?b ?c) :find "tide" }`: sparql.ErrInvalid,
	} {
		if err := f.failure(query, options); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", query, err, want)
		}
	}
}

func FuzzQuery(f *testing.F) {
	f.Add(`SELECT ?s (GROUP_CONCAT(?o) AS ?n) { ?s :p+ ?o OPTIONAL { GRAPH ?g { ?o ?p [] } } } GROUP BY ?s ORDER BY ?n LIMIT 2`)
	f.Add(`CONSTRUCT { ?s :q <<( ?s :p _:b )>> } { ?s ?p ?o FILTER(REGEX(?o, "[a-z-[b]]\\\\w", "ix") || NOT EXISTS { ?o ?p 1 }) }`)
	f.Add(`DESCRIBE ?s { VALUES ?s { :a UNDEF } MINUS { ?s :p ?o } BIND(xsd:date("2020-01-31") + "P1M"^^xsd:duration AS ?d) }`)
	data := load(f, `:a :p :b, 1, 2.5, "x"@en, <<( :a :p 1 )>> . :b :p :a . :g { :b :q "2020-01-01"^^xsd:date }`)
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := sparql.ParseQuery(text, parseOptions); err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := fixture{t, data.store}.each(ctx, text, sparql.Options{MemoryBytes: 1 << 24, Explain: true}, func(*sparql.Result) {})
		if err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}
