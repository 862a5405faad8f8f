package shapes_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const prefixes = `@prefix : <urn:x:> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . `

func parse(text string) (*triples.Graph, error) {
	turtle, _ := syntax.Lookup("turtle")
	graph := new(triples.Graph)
	for q, err := range syntax.NewReader(strings.NewReader(prefixes+text), turtle, syntax.ReadOptions{}).All() {
		if err != nil {
			return nil, err
		}
		graph.Add(q.Triple())
	}
	return graph, nil
}

func graph(t *testing.T, text string) *triples.Graph {
	t.Helper()
	g, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// validate takes one graph as both the shapes and the data.
func validate(ctx context.Context, g *triples.Graph) ([]shapes.Result, error) {
	set, err := shapes.Compile(g)
	if err != nil {
		return nil, err
	}
	return set.Validate(ctx, g)
}

func Example() {
	rules, _ := parse(`:Book sh:targetClass :Book ; sh:property [ sh:path dc:title ; sh:minCount 1 ] .`)
	data, _ := parse(`:atlas a :Book . :almanac a :Book ; dc:title "Almanac" .`)
	set, _ := shapes.Compile(rules)
	results, _ := set.Validate(context.Background(), data)
	for _, r := range results {
		fmt.Println(r.Focus, r.Messages[0].Value())
	}
	// Output: <urn:x:atlas> dc:title needs at least 1 value.
}

var illFormed = map[string]string{
	`sh:property [ sh:path dc:title ; sh:minCount "one" ]`: `<urn:x:S>: the shape for dc:title is ill-formed: sh:minCount must be a whole number, not "one"`,
	`sh:property [ sh:path dc:title ; sh:maxCount 1, 2 ]`:  "sh:maxCount has 2 values",
	`sh:property [ sh:datatype xsd:date ]`:                 "must be a shape with sh:path",
	`sh:minCount 1`:                                        "needs sh:path",
	`sh:path "title"`:                                      "must be a property or a path",
	`sh:path _:p . _:p sh:inversePath _:p`:                 "contains itself",
	`sh:path [ sh:alternativePath () ]`:                    "a list of paths",
	`sh:in _:l . _:l rdf:first 1 ; rdf:rest _:l`:           "must be a list",
	`sh:or :A`:                         "must be a list",
	`sh:node "A"`:                      "where a shape must be",
	`sh:pattern "("`:                   "sh:pattern",
	`sh:nodeKind sh:Text`:              "six kinds",
	`sh:class "Book"`:                  "must be an IRI",
	`sh:closed "yes"`:                  "true or false",
	`sh:sparql [ sh:message "m" ]`:     "needs sh:select",
	`sh:sparql [ sh:select "SELECT" ]`: "line 1",
	`sh:sparql [ sh:select "ASK {}" ]`: "another form",
	`sh:entailment <urn:x:rules>`:      "entailment",
	`sh:sparql [ sh:select "SELECT $this { SERVICE <urn:x:y> {} }" ]`: "SERVICE",
}

func TestIllFormedShapesAreNamed(t *testing.T) {
	for shape, want := range illFormed {
		if _, err := shapes.Compile(graph(t, ":S sh:targetNode :a ; "+shape+" .")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", shape, err, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	const friends = `:S sh:targetSubjectsOf :knows ; sh:property [ sh:path :knows ; sh:node :S ], [ sh:path :name ; sh:minCount 1 ] .`
	for text, want := range map[string]string{
		friends + `:a :name 1 ; :knows :b . :b :name 2 ; :knows :a .`: "",
		// b seems to conform while a is assumed to, and must not be remembered so.
		friends + `:a :knows :b . :b :name 2 ; :knows :a . :c :name 3 ; :knows :b .`:                                  "a a b c",
		`:S sh:targetNode :a ; sh:path :p ; sh:property :S ; sh:nodeKind sh:IRI . :a :p :b . :b :p :a, 1 .`:           "b",
		`:S sh:targetNode :a ; sh:path [ sh:inversePath ( :p :q ) ] ; sh:hasValue :c . :c :p :b . :b :q :a .`:         "",
		`:S sh:targetNode :a ; sh:path [ sh:oneOrMorePath :p ] ; sh:maxCount 1 . :a :p :b . :b :p :a .`:               "a",
		`:S sh:targetNode "2021-02-29"^^xsd:date, "2020-02-29"^^xsd:date ; sh:datatype xsd:date .`:                    "2021-02-29",
		`:S sh:targetNode "2020-01-03"^^xsd:date, "2020-01-01"^^xsd:date ; sh:minExclusive "2020-01-01Z"^^xsd:date .`: "2020-01-01",
		`:S sh:targetNode "é", "ab" ; sh:maxLength 1 .`:                                                               "ab",
		`:S sh:targetNode "x"@en-GB, "y"@eng ; sh:languageIn ( "EN" ) .`:                                              "y",
	} {
		results, err := validate(t.Context(), graph(t, text))
		var got []string
		for _, r := range results {
			got = append(got, strings.TrimPrefix(r.Focus.Value(), "urn:x:"))
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s\ngot %q, %v; want %q", text, got, err, want)
		}
	}
}

func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestDepthIsBounded(t *testing.T) {
	for want, text := range map[string]string{
		"nested more than": ":s0 sh:targetNode :a ." + repeat(1100, ":s%d sh:node :s%d . "),
		"steps deep":       ":S sh:targetNode :n0 ; sh:path :p ; sh:node :S ." + repeat(21_000, ":n%d :p :n%d . "),
	} {
		if _, err := validate(t.Context(), graph(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEndlessWorkEndsWithItsContext(t *testing.T) {
	g := graph(t, ":s0 sh:targetNode :a ."+repeat(80, ":s%d sh:and ( :s%d :s%[2]d ) . "))
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := validate(ctx, g); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestOneSetServesManyGoroutines(t *testing.T) {
	g := graph(t, `:S sh:targetSubjectsOf :p ; sh:node :S ; sh:sparql [ sh:message "{$this} has {?value}" ;
		sh:select "SELECT $this ?value { $this <urn:x:p> ?value FILTER (?value > 1) }" ] . :a :p 2 . :b :p 1 .`)
	set, err := shapes.Compile(g)
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			results, err := set.Validate(t.Context(), g)
			if err != nil || len(results) != 2 || results[1].Messages[0].Value() != "urn:x:a has 2" {
				t.Errorf("got %v, %v", results, err)
			}
		})
	}
	group.Wait()
}

func TestMisspellingsAreListed(t *testing.T) {
	set, err := shapes.Compile(graph(t, `:S sh:targetNode :a ; sh:name "S" ; sh:mincount 1 .`))
	if want := []triples.Term{triples.IRI("http://www.w3.org/ns/shacl#mincount")}; err != nil || !slices.Equal(set.Ignored(), want) {
		t.Errorf("got %v, %v", set, err)
	}
}

func TestProfilesAreStandardSHACL(t *testing.T) {
	for _, name := range shapes.Profiles() {
		t.Run(name, func(t *testing.T) {
			profile, err := shapes.Profile(name)
			if err != nil || len(profile.Ignored()) > 0 {
				t.Fatal(err)
			}
			// The specification's own shapes for shapes.
			text, err := os.ReadFile(testenv.Shared(t, "w3c", "shacl", "core", "complex", "shacl-shacl-data-shapes.ttl"))
			if err != nil {
				t.Fatal(err)
			}
			meta, err := shapes.Compile(rdftest.GraphOf(rdftest.Parse(t, "turtle", text, "urn:x:")))
			if err != nil {
				t.Fatal(err)
			}
			if results, err := meta.Validate(t.Context(), profile.Graph()); err != nil || len(results) > 0 {
				t.Errorf("%v, %v", results, err)
			}
		})
	}
}

func FuzzValidate(f *testing.F) {
	for shape := range illFormed {
		f.Add(":S sh:targetNode :a ; " + shape + " .")
	}
	f.Add(`:S sh:targetSubjectsOf :p ; sh:xone ( :S [ sh:path ( :p [ sh:zeroOrMorePath :p ] ) ; sh:lessThan :p ] ) . :a :p :a, 1 .`)
	f.Fuzz(func(t *testing.T, text string) {
		g, err := parse(text)
		if err != nil {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		results, _ := validate(ctx, g)
		for triple := range shapes.Report(results) {
			if triple.S.IsZero() || triple.O.IsZero() {
				t.Errorf("the report has %v", triple)
			}
		}
	})
}
