package sparql_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// chain is 2,000 nodes in a row, each with a number.
var chain = repeated(2000, ":n# :next :n+ ; :value # .")

const (
	pairs    = "?a :value ?x . ?b :value ?y"
	endless  = pairs + " . ?c :value ?z . ?d :value ?w"
	doubling = "BIND(CONCAT(?t#, ?t#) AS ?t+)"
)

func TestMemoryBudget(t *testing.T) {
	f := load(t, chain)
	options := sparql.Options{MemoryBytes: 1 << 20}
	for name, query := range map[string]string{
		"sort":           "SELECT * { " + pairs + " } ORDER BY ?x",
		"distinct":       "SELECT DISTINCT * { " + pairs + " }",
		"group":          "SELECT (COUNT(*) AS ?n) { " + pairs + " } GROUP BY ?x ?y",
		"count distinct": "SELECT (COUNT(DISTINCT ?y) AS ?n) { " + pairs + " } GROUP BY ?x",
		"group_concat":   "SELECT (GROUP_CONCAT(?a) AS ?all) { " + pairs + " }",
		"join":           "SELECT * { { SELECT * { " + pairs + " } OFFSET 1 } { SELECT * { " + pairs + " } OFFSET 2 } }",
		"new terms":      "SELECT * { " + pairs + " BIND(CONCAT(STR(?a), STR(?b)) AS ?c) FILTER(?c = 1) }",
		"construct":      "CONSTRUCT { ?a :with ?b } { " + pairs + " }",
		"concat":         "SELECT ?t60 { BIND('x' AS ?t0) " + repeated(60, doubling) + " }",
		"replace":        "SELECT * { BIND('xxxx' AS ?t0) " + repeated(9, "BIND(REPLACE(?t#, 'x', ?t#) AS ?t+)") + " }",
	} {
		if err := f.failure(query, options); !errors.Is(err, sparql.ErrMemory) {
			t.Errorf("%s: got %v, want ErrMemory", name, err)
		}
	}
	if err := f.update("DELETE { ?a :p ?b } INSERT { ?a :q ?b } WHERE { "+pairs+" }", options); !errors.Is(err, sparql.ErrMemory) {
		t.Errorf("update: got %v, want ErrMemory", err)
	}
}

func TestQueriesShareAPool(t *testing.T) {
	f := load(t, chain)
	snapshot, err := f.store.Snapshot(t.Context(), store.Public)
	must(t, err)
	defer snapshot.Close()
	options := sparql.Options{Pool: sparql.NewMemoryPool(80 << 20)}
	run := func(text string) (*sparql.Result, error) {
		query, err := sparql.ParseQuery(text, sparql.ParseOptions{})
		must(t, err)
		return query.Run(t.Context(), snapshot, options)
	}
	// The strings add up to 8 MB.
	large := "SELECT * { BIND('x' AS ?t0) " + repeated(22, doubling) + " } ORDER BY ?t22"
	for range 2 { // the second round finds all given back
		var open []*sparql.Result
		result, err := run(large)
		for ; err == nil && len(open) < 20; result, err = run(large) {
			open = append(open, result)
		}
		if !errors.Is(err, sparql.ErrPool) || !errors.Is(err, sparql.ErrMemory) || len(open) < 2 {
			t.Errorf("after %d open results: %v", len(open), err)
		}
		small, err := run("SELECT * { ?s ?p ?o } ORDER BY ?o")
		must(t, err)
		for _, result := range append(open, small) {
			result.Close()
		}
	}
}

func TestStreamingNeedsLittleMemory(t *testing.T) {
	f := load(t, chain)
	options := sparql.Options{MemoryBytes: 1 << 20}
	const few = pairs + " FILTER(?y < 50)"
	f.wantRows("SELECT (COUNT(*) AS ?n) { "+few+" }", options, "100000")
	f.wantRows("SELECT ?x ?y { "+few+" } ORDER BY DESC(?x + ?y) LIMIT 1", options, "1999 49")
	f.wantRows("SELECT (1 AS ?one) { "+endless+" } LIMIT 2", options, "1 | 1")
	f.wantRows("SELECT (COUNT(*) AS ?n) { ?s :value ?v FILTER EXISTS { ?a :next ?b . ?c :next ?d } }", options, "2000")
	must(t, f.failure("SELECT (CONCAT(STR(?a), STR(?b)) AS ?c) { "+few+" }", options))
}

func TestHugeNumbersOverflow(t *testing.T) {
	load(t, "").wantRows("SELECT ?t60 { BIND(9.9 AS ?t0) "+repeated(60, "BIND(?t# * ?t# AS ?t+)")+" }", sparql.Options{}, "-")
}

// None of these would end in hours, so ending at all shows that they heed the context.
func TestDeadline(t *testing.T) {
	f := load(t, chain)
	for _, query := range []string{
		"SELECT (COUNT(*) AS ?n) { " + endless + " }",
		"ASK { " + endless + " FILTER(?x + ?y + ?z + ?w < 0) }",
		"SELECT * { " + endless + " } ORDER BY ?x ?w LIMIT 1",
		"ASK { ?a :value ?x FILTER NOT EXISTS { " + endless + " FILTER(?x + ?y + ?z + ?w < 0) } }",
		"ASK { ?a ((((:next|^:next)*/:next)*/:next)*/:next)* ?b . ?b :next* ?c . ?c :next* ?d FILTER(STR(?a) = STR(?d) + 1) }",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := f.each(ctx, query, sparql.Options{}, func(*sparql.Result) {}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v, want a deadline error", query, err)
		}
		cancel()
	}
}

func TestCancellingCutsAStreamShort(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := load(t, chain).each(ctx, "SELECT * { "+endless+" }", sparql.Options{}, func(*sparql.Result) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// synctest fails if a goroutine is left behind.
func TestCloseStopsHelpers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := load(t, chain)
		q, err := sparql.ParseQuery("SELECT * { "+endless+" }", parseOptions)
		must(t, err)
		snapshot, err := f.store.Snapshot(t.Context(), store.Public)
		must(t, err)
		defer snapshot.Close()
		result, err := q.Run(exec.WithBatchRows(t.Context(), 8), snapshot, sparql.Options{Explain: true})
		must(t, err)
		if !result.Next() || !strings.Contains(result.Plan(), "in parallel") {
			t.Errorf("no row, or no helpers:\n%s", result.Plan())
		}
		result.Close()
		result.Close()
		if result.Next() || result.Err() != nil {
			t.Errorf("a closed result goes on, or has the error %v", result.Err())
		}
	})
}

func TestLargeRequests(t *testing.T) {
	f := load(t, chain)
	f.wantRows("SELECT ?v300 { :n0 :next ?v0 . "+repeated(300, "?v# :next ?v+ .")+" }", sparql.Options{}, ":n301")
	f.wantRows("SELECT ?v300 { :n0 :next ?v0 "+repeated(300, "OPTIONAL { ?v# :next ?v+ }")+" }", sparql.Options{}, ":n301")
	f.wantRows("SELECT (COUNT(*) AS ?n) { {} "+repeated(1000, "UNION { :n# :value ?v }")+" }", sparql.Options{}, "1001")
	f.wantRows("SELECT ?v { "+strings.Repeat("{ SELECT ?v { :n7 :value ?v ", 100)+strings.Repeat("} LIMIT 5 }", 100)+" }", sparql.Options{}, "7")
	f.wantRows("SELECT ?v { "+strings.Repeat(":n7 :value ?v FILTER EXISTS { ", 100)+strings.Repeat("}", 100)+" }", sparql.Options{}, "7")
	for _, query := range []string{"SELECT " + repeated(20000, "?v#") + " {}", "ASK { " + strings.Repeat("FILTER(1)", 300000) + " }"} {
		if err := f.failure(query, sparql.Options{}); !errors.Is(err, sparql.ErrInvalid) {
			t.Errorf("%.20s: got %v, want ErrInvalid", query, err)
		}
	}
}
