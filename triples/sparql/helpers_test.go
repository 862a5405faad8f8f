package sparql_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var parseOptions = sparql.ParseOptions{Base: string(rdftest.Ex), Prefixes: map[string]string{"": string(rdftest.Ex)}}

// fixture is a store to ask.
type fixture struct {
	testing.TB
	store *store.Store
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t testing.TB, trig string) fixture {
	t.Helper()
	f := fixture{t, store.OpenMemory(store.Options{})}
	t.Cleanup(func() { must(t, f.store.Close()) })
	_, err := f.store.Update(t.Context(), func(tx *store.Tx) error {
		for _, q := range rdftest.Quads(t, trig) {
			must(t, tx.Add(q))
		}
		return nil
	})
	must(t, err)
	return f
}

// repeated fills each # of some Turtle in with 0 to n-1, and each + with the next number.
func repeated(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(text) + "\n")
	}
	return all.String()
}

// each runs a query on the public graphs, and calls visit at each row.
func (f fixture) each(ctx context.Context, text string, options sparql.Options, visit func(*sparql.Result)) (*sparql.Result, error) {
	f.Helper()
	q, err := sparql.ParseQuery(text, parseOptions)
	must(f, err)
	snapshot, err := f.store.Snapshot(f.Context(), store.Public)
	must(f, err)
	defer snapshot.Close()
	result, err := q.Run(ctx, snapshot, options)
	if err != nil {
		return nil, err
	}
	defer result.Close()
	for result.Next() {
		visit(result)
	}
	return result, result.Err()
}

func (f fixture) failure(text string, options sparql.Options) error {
	f.Helper()
	_, err := f.each(f.Context(), text, options, func(*sparql.Result) {})
	return err
}

var abbreviate = strings.NewReplacer("<"+string(rdftest.Ex), ":", "<"+string(vocab.XSD), "xsd:", ">", "")

// rows returns an answer in short, as in ":a 1 | :b -".
func (f fixture) rows(text string, options sparql.Options) string {
	f.Helper()
	var rows []string
	_, err := f.each(f.Context(), text, options, func(r *sparql.Result) {
		var cells []string
		for _, term := range r.Row() {
			switch {
			case term.IsZero():
				cells = append(cells, "-")
			case term.Datatype() == vocab.XSDInteger || term.Datatype() == vocab.XSDBoolean:
				cells = append(cells, term.Value())
			default:
				cells = append(cells, abbreviate.Replace(term.String()))
			}
		}
		rows = append(rows, strings.Join(cells, " "))
	})
	must(f, err)
	return strings.Join(rows, " | ")
}

func (f fixture) wantRows(text string, options sparql.Options, want string) {
	f.Helper()
	if got := f.rows(text, options); got != want {
		f.Errorf("%s\n got %s\nwant %s", text, got, want)
	}
}

func (f fixture) graph(text string) (quads []triples.Quad) {
	f.Helper()
	_, err := f.each(f.Context(), text, sparql.Options{}, func(r *sparql.Result) {
		quads = append(quads, r.Triple().In(triples.Term{}))
	})
	must(f, err)
	return quads
}

func (f fixture) update(text string, options sparql.Options) error {
	f.Helper()
	u, err := sparql.ParseUpdate(text, parseOptions)
	must(f, err)
	_, err = f.store.Update(f.Context(), func(tx *store.Tx) error { return u.Apply(f.Context(), tx, options) })
	return err
}

// wantQuads compares the whole store, private graphs included.
func (f fixture) wantQuads(trig string) {
	f.Helper()
	snapshot, err := f.store.Snapshot(f.Context(), store.WithPrivate)
	must(f, err)
	defer snapshot.Close()
	var anything triples.Term
	rdftest.Equal(f, rdftest.Quads(f, trig), slices.Collect(snapshot.Quads(anything, anything, anything, anything)))
}
