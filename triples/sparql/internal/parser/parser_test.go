package parser_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var options = parser.Options{Prefixes: map[string]string{"": "x:", "rdf": string(vocab.RDF), "xsd": string(vocab.XSD)}}

var (
	bareLiteral = regexp.MustCompile(`"([^"]*)"\^\^<` + string(vocab.XSD) + `(integer|decimal|double|boolean)>`)
	testIRI     = regexp.MustCompile(`<x(:[^>]*)>`)
	rdfIRI      = regexp.MustCompile(`<` + string(vocab.RDF) + `(\w+)>`)
	madeUpName  = regexp.MustCompile(`(\?\.|_:)b?\d+`)
)

// short abbreviates the text of a tree, and calls made-up names A, B, C...
func short(tree fmt.Stringer) string {
	text := bareLiteral.ReplaceAllString(tree.String(), "$1")
	text = rdfIRI.ReplaceAllString(testIRI.ReplaceAllString(text, "$1"), "$1")
	names := map[string]string{}
	return madeUpName.ReplaceAllStringFunc(text, func(name string) string {
		if names[name] == "" {
			names[name] = name[:1] + string(rune('A'+len(names)))
		}
		return names[name]
	})
}

func query(t testing.TB, text string) *algebra.Query {
	t.Helper()
	q, err := parser.Query(text, options)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return q
}

type translations [][2]string

func (all translations) check(t *testing.T, parse func(string) fmt.Stringer) {
	t.Helper()
	for _, c := range all {
		if got := short(parse(c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

var patterns = translations{
	{``, `(bgp)`},
	{`?s a ?o, 1;; :p TRUE.`, `(bgp (?s type ?o) (?s type 1) (?s :p true))`},
	{`$s :a.b\~c%20 :d.`, `(bgp (?s :a.b~c%20 :d))`},
	{`?s :p+1, '''a'b''', "\u00e9"@EN-gb--rtl`, `(bgp (?s :p +1) (?s :p "a'b") (?s :p "é"@en-GB--rtl))`},
	{`[ :p (?a) ]`, `(bgp (?A first ?a) (?A rest nil) (?B :p ?A))`},
	{`_:b :p ?o FILTER(?a) _:b :q ?o FILTER(?b)`, `(filter (&& ?a ?b) (bgp (?A :p ?o) (?A :q ?o)))`},
	{`?s :p ?o OPTIONAL { ?s :q ?v FILTER(?o) }`, `(leftjoin (bgp (?s :p ?o)) (bgp (?s :q ?v)) ?o)`},
	{`OPTIONAL { { ?s :q ?v FILTER(?o) } }`, `(leftjoin (bgp) (filter ?o (bgp (?s :q ?v))))`},
	{`{} UNION {} UNION { {} {} }`, `(union (bgp) (bgp) (bgp))`},
	{`?s :p ?o MINUS { ?s :q ?v } BIND(1 AS ?v) GRAPH ?g {}`,
		`(join (extend ?v 1 (minus (bgp (?s :p ?o)) (bgp (?s :q ?v)))) (graph ?g (bgp)))`},
	{`VALUES (?a ?b) { (UNDEF <<( :s a 1 )>>) } VALUES ?c { 1 }`, `(join (values (?a ?b) (UNDEF <<( :s type 1 )>>)) (values (?c) (1)))`},
	{`?s ^(:p/:q*) ?o`, `(join (bgp (?o :p ?A)) (path ?A (* :q) ?s))`},
	{`?s :p|^:q+/:r? ?o`, `(path ?s (alt :p (seq (inverse (+ :q)) (? :r))) ?o)`},
	{`?s !(:p|^a) ?o; !^:q ?o; !() ?o`, `(join (path ?s (alt (not :p) (inverse (not type))) ?o) (path ?o (not :q) ?s) (path ?s (not) ?o))`},
	{`<< ?s :p 1 >> :q ?v`, `(bgp (?A reifies <<(?s :p 1)>>) (?A :q ?v))`},
	{`:s :p 1 ~ ?r {| :a 2 |} {| :b 3 |}`,
		`(bgp (:s :p 1) (?r reifies <<( :s :p 1 )>>) (?r :a 2) (?A reifies <<( :s :p 1 )>>) (?A :b 3))`},
}

func TestPatterns(t *testing.T) {
	patterns.check(t, func(text string) fmt.Stringer { return query(t, "ASK {"+text+"}").Pattern })
}

var expressions = translations{
	{`?a || ?b && !!?c || ?d`, `(|| ?a (&& ?b (! (! ?c))) ?d)`},
	{`?a - ?b - ?c * -?d / 2`, `(- (- ?a ?b) (/ (* ?c (- ?d)) 2))`},
	{`?a -1*2 +.5`, `(+ (- ?a (* 1 2)) .5)`},
	{`?a--1`, `(- ?a -1)`},
	{`?a<<x:b>`, `(< ?a :b)`},
	{`?a <= 1.e0`, `(<= ?a 1.e0)`},
	{`?a NOT IN () && ?a in (1, 2)`, `(&& (notin ?a) (in ?a 1 2))`},
	{`isUri(:f(?a, bnode()))`, `(isIRI (:f ?a (BNODE)))`},
	{`<<( ?s a <<( :s ?p 1 )>> )>>`, `(TRIPLE ?s type (TRIPLE :s ?p 1))`},
	{`NOT EXISTS { ?s :p ?o }`, `(notexists (bgp (?s :p ?o)))`},
}

func TestExpressions(t *testing.T) {
	expressions.check(t, func(text string) fmt.Stringer {
		return query(t, "ASK { FILTER("+text+") }").Pattern.(*algebra.Filter).Condition
	})
}

var queries = translations{
	{"\uFEFF# note\r\nselect*{}limit1\r\n", `(select (slice 0 1 (project () (bgp))))`},
	{`PREFIX : <x:own/> BASE <x:a/b> PREFIX r: <c/> DESCRIBE :a r:d <../e>`, `(describe :own/a :a/c/d :/e (bgp))`},
	{`SELECT * { ?a :p* ?b . ?c :q [] FILTER(?d) }`,
		`(select (project (?a ?b ?c) (filter ?d (join (bgp (?c :q ?A)) (path ?a (* :p) ?b)))))`},
	{`SELECT DISTINCT ?a ?a (?a AS ?b) FROM :g FROM :g FROM NAMED :g {} ORDER BY DESC(?b) OFFSET 2 LIMIT 99999999999999999999 VALUES ?a {}`,
		`(select (dataset (default :g) (named :g)) (slice 2 9223372036854775807 (distinct (project (?a ?b) (order ((desc ?b)) (extend ?b ?a (values (?a))))))))`},
	{`SELECT ?k (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY (?s) (STR(?o) AS ?k) HAVING (COUNT(*) > ?o) ORDER BY ?n ?o`,
		`(select (project (?k ?n) (order (?n ?A) (extend ?n ?B (filter (> ?B ?A) (group (?s ?k) ((?B COUNT) (?A SAMPLE ?o)) (extend ?k (STR ?o) (bgp (?s :p ?o)))))))))`},
	{`SELECT (GROUP_CONCAT(DISTINCT ?o; SEPARATOR="") AS ?a) (:f(DISTINCT ?o) AS ?b) {}`,
		`(select (project (?a ?b) (extend ?b ?A (extend ?a ?B (group () ((?B GROUP_CONCAT distinct ?o "") (?A custom distinct (:f ?o))) (bgp))))))`},
	{`CONSTRUCT { _:a :p _:a } { _:a :p ?o }`, `(construct ((_A :p _A)) (bgp (?B :p ?o)))`},
	{`CONSTRUCT WHERE { [] :p ?o }`, `(construct ((_A :p ?o)) (bgp (?B :p ?o)))`},
	{`DESCRIBE * { ?s :p [] }`, `(describe ?s (bgp (?s :p ?A)))`},
}

func TestQueries(t *testing.T) {
	queries.check(t, func(text string) fmt.Stringer { return query(t, text) })
}

var updates = translations{
	{`PREFIX a: <x:>`, `(update)`},
	{`INSERT DATA { _:a :p <<( _:a :p 1 )>> GRAPH :g { _:a :p [] } . :s :p 2 };`,
		`(update (insertdata _A :p <<( _A :p 1 )>> . _A :p _B :g . :s :p 2 .))`},
	{`DELETE WHERE { ?s :p ?o GRAPH ?g { ?s :q ?o } }`,
		`(update (modify (delete (?s :p ?o) (?s :q ?o ?g)) (insert) (join (bgp (?s :p ?o)) (graph ?g (bgp (?s :q ?o))))))`},
	{`WITH :g DELETE { ?s :p 1 } INSERT { GRAPH :h { ?s :p 2 } ?s :p 3 } USING NAMED :n WHERE {}`,
		`(update (modify :g (delete (?s :p 1 :g)) (insert (?s :p 2 :h) (?s :p 3 :g)) (dataset (default) (named :n)) (bgp)))`},
	{`LOAD SILENT :d INTO GRAPH :g; CLEAR NAMED; DROP GRAPH :g; CREATE GRAPH :g; MOVE DEFAULT TO :g; COPY GRAPH :g TO DEFAULT`,
		`(update (load silent :d :g) (clear named) (drop :g) (create :g) (move default :g) (copy :g default))`},
}

func TestUpdates(t *testing.T) {
	updates.check(t, func(text string) fmt.Stringer {
		u, err := parser.Update(text, options)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		return u
	})
}

func TestServiceTextStandsAlone(t *testing.T) {
	q := query(t, `BASE <x:base/> PREFIX unused: <x:u> ASK { SERVICE :e { <s> :p ?o SERVICE SILENT ?v { ?o a xsd:t } } # }
		}`)
	service := q.Pattern.(*algebra.Service)
	sent, err := parser.Query(service.Prologue+"ASK "+service.Text, parser.Options{})
	if err != nil || sent.Pattern.String() != service.Input.String() || strings.Contains(service.Prologue, "unused") {
		t.Errorf("%s%s gives %v, %v", service.Prologue, service.Text, sent, err)
	}
}

func TestIRIFunctionKnowsItsBase(t *testing.T) {
	q := query(t, `BASE <x:a/> ASK { FILTER(URI("b")) }`)
	if got := q.Pattern.(*algebra.Filter).Condition.(*algebra.Call).Base; got != "x:a/" {
		t.Errorf("the base is %q", got)
	}
}

func BenchmarkPointQuery(b *testing.B) {
	const text = `PREFIX dc: <http://purl.org/dc/elements/1.1/>
		SELECT ?title ?name WHERE {
			<http://example.org/id/collection/1234> dc:title ?title ; dc:creator ?agent .
			OPTIONAL { ?agent :name ?name FILTER(LANG(?name) = "en") }
		} LIMIT 10`
	b.ReportAllocs()
	for b.Loop() {
		query(b, text)
	}
}

// BenchmarkLargeRequests shows the same rate at both sizes if parsing is linear.
func BenchmarkLargeRequests(b *testing.B) {
	for _, c := range []struct{ name, start, item, end string }{
		{"InsertData", "INSERT DATA {", "_:b%d :title \"Papers of the harbour board\"@en .\n", "}"},
		{"Values", "DELETE {} WHERE { VALUES (?a ?b) {", "(<http://example.org/%d> 1)\n", "} }"},
	} {
		for _, count := range []int{10_000, 100_000} {
			text := []byte(c.start)
			for i := range count {
				text = fmt.Appendf(text, c.item, i)
			}
			request := string(text) + c.end
			b.Run(fmt.Sprint(c.name, count), func(b *testing.B) {
				b.SetBytes(int64(len(request)))
				for b.Loop() {
					if _, err := parser.Update(request, options); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
