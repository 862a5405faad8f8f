package sparql_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

// registry is n records, each in its own graph, whose properties follow from their numbers.
func registry(n int) string {
	var trig strings.Builder
	for i := range n {
		fmt.Fprintf(&trig, `:g%d { :c%[1]d a :Record ; :id "C%[1]d" ; :title "Papers of family %d" ; :size %[1]d ; :language "%[3]s" ;
			:subject :s%d, :s%d ; :creator :p%d, :p%d ; :modified "%d-01-%02dT00:00:00Z"^^xsd:dateTime .`,
			i, i*7919%n, [...]string{"en", "en", "en", "cy"}[i%4], i%50, 50+i%7, i/4, i*31%(n/4), 2000+i%25, 1+i%28)
		if i > 0 {
			fmt.Fprintf(&trig, ":c%d :partOf :c%d .", i, i/8)
		}
		if i%4 == 0 {
			fmt.Fprintf(&trig, `:p%d :name "Person %[1]d" . :org%d :member :p%[1]d . :c%[3]d :licence :open .`, i/4, i/4%40, i)
		}
		trig.WriteString("}\n")
	}
	return trig.String()
}

// work returns the most rows that any step of a plan yielded.
func work(t *testing.T, plan string) (most int) {
	for _, line := range strings.Split(plan, "\n")[1:] {
		if fields := strings.Fields(line); len(fields) > 2 {
			rows, err := strconv.Atoi(fields[1])
			must(t, err)
			most = max(most, rows)
		}
	}
	return most
}

// The rows that flow through a plan show that it is good, without a clock.
func TestPlansAvoidNeedlessWork(t *testing.T) {
	f := load(t, registry(4000)+`:odd :size "0102"^^xsd:int, 1.025e2 .`)
	for _, test := range []struct {
		name, query, want string
		most              int
	}{
		{"selective pattern first", `SELECT ?n { ?p :name ?n . ?c :creator ?p ; a :Record ; :id "C0" }`, `"Person 0"`, 1},
		{"join before optional", `SELECT ?l { ?c a :Record OPTIONAL { ?c :licence ?l } ?c :id "C8" }`, ":open", 1},
		{"equality as lookup", `SELECT ?c { ?c :id ?id FILTER(?id = "C8" || ?id IN ("C9")) } ORDER BY ?c`, ":c8 | :c9", 2},
		{"equality as join", `SELECT (COUNT(*) AS ?n) { ?a :licence [] . ?b :id [] FILTER(?a = ?b) }`, "1000", 1000},
		{"range", `SELECT ?c { ?c :size ?n FILTER(?n > 101.5 && 103 > ?n) } ORDER BY ?c`, ":c102 | :odd | :odd", 8},
		{"top by index", `SELECT ?c { ?c :modified ?m ; :size ?n } ORDER BY DESC(?m) ?n LIMIT 1`, ":c699", 100},
		{"count", `SELECT (COUNT(?c) AS ?n) { ?c :language ?l }`, "4000", 1},
		{"counts by value", `SELECT ?l (COUNT(*) AS ?n) { ?c :language ?l } GROUP BY ?l ORDER BY ?l`, `"cy" 1000 | "en" 3000`, 2},
		{"distinct predicates", `SELECT (COUNT(DISTINCT ?p) AS ?n) { ?s ?p ?o }`, "12", 12},
		{"limit", `SELECT (1 AS ?one) { ?c :id ?id ; :title ?t } LIMIT 1`, "1", 32},
		{"path from its bound end", `SELECT (COUNT(*) AS ?n) { ?c :title ?t ; :partOf+ :c100 }`, "8", 8},
		{"into a subquery", `SELECT ?n { ?c :id "C8" { SELECT ?c (COUNT(*) AS ?n) { ?c :subject ?s } GROUP BY ?c } }`, "2", 2},
		{"into a union", `SELECT ?o { { ?c :size ?o } UNION { ?c :partOf ?o } ?c :id "C8" }`, "8 | :c1", 2},
		{"into a graph", `SELECT ?g ?l { GRAPH ?g { ?c :id "C8" OPTIONAL { ?c :licence ?l } } }`, ":g8 :open", 1},
		{"into minus", `SELECT ?c { ?c :id "C9" MINUS { ?c :licence ?l } }`, ":c9", 1},
	} {
		f.wantRows(test.query, sparql.Options{}, test.want)
		result, err := f.each(t.Context(), test.query, sparql.Options{Explain: true}, func(*sparql.Result) {})
		must(t, err)
		if most := work(t, result.Plan()); most > test.most {
			t.Errorf("%s: a step yielded %d rows, want at most %d\n%s", test.name, most, test.most, result.Plan())
		}
	}
}

func BenchmarkQueries(b *testing.B) {
	data := load(b, registry(40000))
	for _, query := range [][2]string{
		{"resource", `SELECT * { :c101 ?p ?o }`},
		{"identifier", `SELECT * { ?c :id "C101" ; :title ?t ; :creator/:name ?n OPTIONAL { ?c :licence ?l } }`},
		{"page", `SELECT * { ?c a :Record ; :title ?t ; :subject :s7 } ORDER BY ?t LIMIT 20`},
		{"facets", `SELECT ?s (COUNT(*) AS ?n) { ?c :language "en" ; :subject ?s } GROUP BY ?s`},
		{"latest", `SELECT * { ?c :modified ?m ; :title ?t FILTER(?m < "2020-01-01T00:00:00Z"^^xsd:dateTime) } ORDER BY DESC(?m) ?t LIMIT 100`},
		{"hierarchy", `SELECT * { ?c :partOf+ :c9 ; :title ?t }`},
		{"absence", `SELECT (COUNT(*) AS ?n) { ?c a :Record FILTER NOT EXISTS { ?c :licence ?l } }`},
		{"text", `SELECT * { ?c :title ?t FILTER CONTAINS(LCASE(?t), "family 123") }`},
		{"pairs", `SELECT ?a ?b (COUNT(DISTINCT ?c) AS ?n) { ?c :creator ?x, ?y . ?a :member ?x . ?b :member ?y } GROUP BY ?a ?b`},
		{"predicates", `SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p`},
		{"sort", `SELECT * { ?c :title ?t } ORDER BY ?t`},
		{"construct", `CONSTRUCT WHERE { ?c :title ?t ; :subject ?s }`},
	} {
		b.Run(query[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(b, fixture{b, data.store}.failure(query[1], sparql.Options{}))
			}
		})
	}
}
