package oracle

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// TestMain sets defaults that the command line can override.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "100", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

const prologue = "PREFIX : <" + string(rdftest.Ex) + ">\n"

var parserOptions = parser.Options{Prefixes: vocab.Prefixes()}

// scenario is a store, a way to look at it and some requests.
type scenario struct {
	data           []statement
	blockRows      int
	batchRows      int // 0 for the usual size
	union, private bool
	explain        bool // which counts rows, and so runs other code
	requests       []string
}

func scenarios(data func(*generator) []statement, mostRequests int, request func(*generator) string) *rapid.Generator[scenario] {
	run := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string { return request(&generator{t: t}) }), 0, mostRequests)
	return rapid.Custom(func(t *rapid.T) scenario {
		g := &generator{t: t}
		requests := []string{request(g)}
		for range 3 {
			requests = append(requests, run.Draw(t, "")...)
		}
		return scenario{
			requests: requests, data: data(g),
			blockRows: pick(g, 512, 2, 4, 7), batchRows: pick(g, 0, 0, 1, 2, 3, 8),
			union: !g.oneIn(3), private: g.oneIn(2), explain: !g.oneIn(2),
		}
	})
}

// GoString is how rapid reports a failing case.
func (s scenario) GoString() string {
	text := fmt.Sprintf("union default graph %v, private graphs %v, %d rows a block, %d a batch\n",
		s.union, s.private, s.blockRows, s.batchRows)
	for _, statement := range s.data {
		text += statement.String() + "\n"
	}
	return text + strings.Join(s.requests, "\n")
}

// outcomes counts the compared requests by what came of them.
type outcomes map[string]int

const (
	withEffect    = "with an effect"
	withoutEffect = "without effect"
)

func (o outcomes) record(effect bool) {
	if effect {
		o[withEffect]++
	} else {
		o[withoutEffect]++
	}
}

// check fails if the generator has drifted into requests that show little.
func (o outcomes) check(t *testing.T) {
	total := 0
	for _, count := range o {
		total += count
	}
	t.Logf("%d requests: %#v", total, map[string]int(o))
	if !t.Failed() && total >= 100 && o[withEffect] < total*2/5 {
		t.Errorf("only %d of %d requests gave rows or changed data", o[withEffect], total)
	}
}

func TestQueriesMatchThePlainEvaluator(t *testing.T) {
	compareQueries(t, scenarios((*generator).data, 20, (*generator).query))
}

func TestTanglesMatchThePlainEvaluator(t *testing.T) {
	compareQueries(t, scenarios((*generator).tangleData, 20, (*generator).tangle))
}

func compareQueries(t *testing.T, generated *rapid.Generator[scenario]) {
	seen := outcomes{}
	defer seen.check(t)
	rapid.Check(t, func(rt *rapid.T) {
		s := generated.Draw(rt, "scenario")
		subject := load(t, rt, s)
		defer subject.close()
		for _, text := range s.requests {
			q, err := parser.Query(prologue+text, parserOptions)
			if err != nil {
				rt.Fatalf("%s\n%v", text, err)
			}
			var want answer
			if reason := decide(func() { want = plainAnswer(q, subject.visible, s.union) }); reason != "" {
				seen[string(reason)]++
				continue
			}
			seen.record(want.end > want.start || len(want.graph) > 0)
			got, err := subject.query(prologue + text)
			if err != nil {
				rt.Fatalf("%s\n%v", text, err)
			}
			if fault := want.mismatch(q, got); fault != "" {
				rt.Fatalf("%s\n%s%s", text, fault, got.plan)
			}
		}
	})
}

func TestUpdatesMatchThePlainEvaluator(t *testing.T) {
	seen := outcomes{}
	defer seen.check(t)
	generated := scenarios((*generator).data, 0, (*generator).update)
	rapid.Check(t, func(rt *rapid.T) {
		s := generated.Draw(rt, "scenario")
		s.private = s.private || strings.Contains(s.requests[0], privateGraph)
		subject := load(t, rt, s)
		defer subject.close()
		u, err := parser.Update(prologue+s.requests[0], parserOptions)
		if err != nil {
			rt.Fatal(err)
		}
		want := plainStore{union: s.union}
		want.insert(subject.visible...)
		if reason := decide(func() {
			for _, op := range u.Operations {
				want.apply(op)
			}
		}); reason != "" {
			seen[string(reason)]++
			return
		}
		seen.record(!rdftest.Isomorphic(subject.visible, want.quads))
		if diff := rdftest.Diff(append(want.quads, subject.hidden...), subject.update(prologue+s.requests[0])); diff != "" {
			rt.Fatalf("-plain +engine:\n%s", diff)
		}
	})
}

// answer is what the plain evaluator allows. The outermost slice is not applied,
// since it may take any of the rows that tie.
type answer struct {
	rows       []ranked
	start, end int
	graph      []triples.Quad
}

func plainAnswer(q *algebra.Query, quads []triples.Quad, union bool) (a answer) {
	e := newPlain(quads, union, q.Dataset)
	if q.Form == algebra.Construct {
		var template []algebra.QuadPattern
		for _, t := range q.Template {
			template = append(template, algebra.QuadPattern{TriplePattern: t})
		}
		a.graph = distinct(new(plainStore).instantiate(template, e.eval(q.Pattern)), triples.Quad.String)
		return a
	}
	pattern, slice := q.Pattern, &algebra.Slice{Limit: algebra.NoLimit}
	if outermost, ok := pattern.(*algebra.Slice); ok {
		pattern, slice = outermost.Input, outermost
	}
	a.rows = e.sequence(pattern)
	a.start, a.end = bounds(slice, len(a.rows))
	return a
}

// reply is what the engine gave.
type reply struct {
	rows    []solution
	boolean bool
	graph   []triples.Quad
	plan    string
}

// mismatch says how a reply is wrong, or returns "".
func (a answer) mismatch(q *algebra.Query, got reply) string {
	switch {
	case q.Form == algebra.Construct && len(got.graph) != len(a.graph):
		return fmt.Sprintf("%d triples, want %d\n%s", len(got.graph), len(a.graph), rdftest.Diff(a.graph, got.graph))
	case q.Form == algebra.Construct:
		return rdftest.Diff(a.graph, got.graph)
	case q.Form == algebra.Ask && got.boolean != (a.end > a.start):
		return fmt.Sprintf("the engine answers %v", got.boolean)
	case q.Form == algebra.Ask || a.allows(got.rows):
		return ""
	}
	text := fmt.Sprintf("plain, of which rows %d to %d:\n", a.start, a.end)
	for _, row := range a.rows[:min(len(a.rows), 40)] {
		text += fmt.Sprintf("  rank %d: %s\n", row.rank, row.solution)
	}
	text += fmt.Sprintf("engine, %d rows:\n", len(got.rows))
	for _, row := range got.rows[:min(len(got.rows), 40)] {
		text += fmt.Sprintf("  {%s}\n", row)
	}
	return text
}

// allows reports whether each row is one not yet used of the rank due at its place.
func (a answer) allows(rows []solution) bool {
	if len(rows) != a.end-a.start {
		return false
	}
	unused := map[string]int{}
	for _, row := range a.rows {
		unused[fmt.Sprint(row.rank, " ", row.solution)]++
	}
	for i, row := range rows {
		key := fmt.Sprint(a.rows[a.start+i].rank, " ", row)
		if unused[key]--; unused[key] < 0 {
			return false
		}
	}
	return true
}
