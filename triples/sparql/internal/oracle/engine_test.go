package oracle

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// subject is the real engine on a real store.
type subject struct {
	t *rapid.T
	scenario
	store *store.Store
	// visible and hidden are what the store should hold.
	visible, hidden []triples.Quad
}

// load builds a scenario's store. The caller closes it.
func load(t *testing.T, rt *rapid.T, s scenario) *subject {
	texts := map[placement]string{}
	for _, statement := range s.data {
		texts[statement.placement] += statement.String() + "\n"
	}
	old, doomed, recent := rdftest.Quads(t, texts[inBlocks]), rdftest.Quads(t, texts[removed]), rdftest.Quads(t, texts[inOverlay])

	e := &subject{t: rt, scenario: s, store: store.OpenMemory(store.Options{BlockRows: s.blockRows})}
	e.write(nil, slices.Concat(old, doomed))
	e.must(e.store.Compact(rt.Context()))
	e.write(doomed, recent)

	old = slices.DeleteFunc(old, func(q triples.Quad) bool { return slices.Contains(doomed, q) })
	for _, q := range distinct(slices.Concat(old, recent), triples.Quad.String) {
		if triples.IsPrivateGraph(q.G) && !s.private {
			e.hidden = append(e.hidden, q)
		} else {
			e.visible = append(e.visible, q)
		}
	}
	return e
}

func (e *subject) close() { e.must(e.store.Close()) }

func (e *subject) must(err error) {
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *subject) write(remove, add []triples.Quad) {
	_, err := e.store.Update(e.t.Context(), func(tx *store.Tx) error {
		for _, q := range remove {
			e.must(tx.Remove(q))
		}
		for _, q := range add {
			e.must(tx.Add(q))
		}
		return nil
	})
	e.must(err)
}

func (e *subject) snapshot(private bool) *store.Snapshot {
	visibility := store.Public
	if private {
		visibility = store.WithPrivate
	}
	snapshot, err := e.store.Snapshot(e.t.Context(), visibility)
	e.must(err)
	return snapshot
}

// context may shrink the executor's batches, so that small data crosses their ends.
func (e *subject) context() context.Context {
	if e.batchRows == 0 {
		return e.t.Context()
	}
	return exec.WithBatchRows(e.t.Context(), e.batchRows)
}

func (e *subject) options() sparql.Options {
	return sparql.Options{OwnDefaultGraph: !e.union, Private: e.private, Explain: e.explain}
}

func (e *subject) query(text string) (got reply, err error) {
	q, err := sparql.ParseQuery(text, sparql.ParseOptions{})
	e.must(err)
	snapshot := e.snapshot(e.private)
	defer snapshot.Close()
	result, err := q.Run(e.context(), snapshot, e.options())
	if err != nil {
		return got, err
	}
	defer result.Close()
	for result.Next() {
		if q.Form() == sparql.Construct {
			got.graph = append(got.graph, result.Triple().In(triples.Term{}))
			continue
		}
		row := solution{}
		for i, term := range result.Row() {
			row = row.with(algebra.Var(result.Vars()[i]), term)
		}
		got.rows = append(got.rows, row)
	}
	got.boolean, got.plan = result.Boolean(), result.Plan()
	return got, result.Err()
}

// update returns all that the store then holds.
func (e *subject) update(text string) []triples.Quad {
	u, err := sparql.ParseUpdate(text, sparql.ParseOptions{})
	e.must(err)
	_, err = e.store.Update(e.t.Context(), func(tx *store.Tx) error { return u.Apply(e.context(), tx, e.options()) })
	e.must(err)
	snapshot := e.snapshot(true)
	defer snapshot.Close()
	var anything triples.Term
	quads := slices.Collect(snapshot.Quads(anything, anything, anything, anything))
	e.must(snapshot.Err())
	return quads
}
