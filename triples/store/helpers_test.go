package store

import (
	"context"
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func TestMain(m *testing.M) {
	if dir := os.Getenv(victimVariable); dir != "" {
		writeUntilKilled(dir)
	}
	_ = flag.Set("rapid.seed", "1") // a default: the command line is parsed later
	os.Exit(m.Run())
}

var (
	background = context.Background()
	none       triples.Term
	tiny       = Options{BlockRows: 4, SpillQuads: 16, FoldQuads: 12, History: 5}
)

// fataler is what *testing.T, *testing.B and *rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func iri(parts ...any) triples.Term { return triples.IRI("http://x.example/" + fmt.Sprint(parts...)) }

func integer(n int) triples.Term { return triples.Typed(fmt.Sprint(n), vocab.XSDInteger) }

func open(t testing.TB, dir string, options Options) *Store {
	t.Helper()
	s, err := Open(dir, options)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

// lasting is a back end that outlives its store, as a disk does.
type lasting struct{ kv.Backend }

func (lasting) Close() error { return nil }

func openOn(t fataler, backend kv.Backend, options Options) *Store {
	t.Helper()
	s := newStore(lasting{backend}, options)
	must(t, s.start(background))
	return s
}

func addAll(quads ...triples.Quad) func(*Tx) error {
	return func(tx *Tx) error {
		for _, q := range quads {
			if err := tx.Add(q); err != nil {
				return err
			}
		}
		return nil
	}
}

func update(t fataler, s *Store, write func(*Tx) error) Commit {
	t.Helper()
	commit, err := s.Update(background, write)
	must(t, err)
	return commit
}

func snapshot(t fataler, s *Store, visibility Visibility) *Snapshot {
	t.Helper()
	snap, err := s.Snapshot(background, visibility)
	must(t, err)
	return snap
}

// content returns every quad of a store.
func content(t fataler, s *Store) quadSet {
	t.Helper()
	snap := snapshot(t, s, WithPrivate)
	defer snap.Close()
	quads := collect(t, snap.Quads(none, none, none, none))
	must(t, snap.Err())
	return quads
}

// record returns a version of a graph of so many quads.
func record(id, version, size int) (quads []triples.Quad) {
	for i := range size {
		object := triples.String(fmt.Sprint("text ", i, " of record ", id, " in version ", version))
		quads = append(quads, triples.Quad{S: iri("record/", id), P: iri("p", i%7), O: object, G: iri("graph/", id)})
	}
	return quads
}

func replace(quads []triples.Quad) func(*Tx) error {
	return func(tx *Tx) error {
		if err := tx.ClearGraph(quads[0].G); err != nil {
			return err
		}
		return addAll(quads...)(tx)
	}
}

// noOrphans checks that a closed store left only the keys that it needs.
func noOrphans(t fataler, backend kv.Backend) {
	t.Helper()
	s := openOn(t, backend, Options{})
	before := countKeys(t, backend)
	must(t, s.takeTurn(background))
	must(t, s.sweep(background))
	must(t, s.collect(background))
	s.endTurn()
	if after := countKeys(t, backend); after != before {
		t.Fatalf("%d keys were orphans", before-after)
	}
	must(t, s.Close())
}

func countKeys(t fataler, backend kv.Backend) (n int) {
	t.Helper()
	must(t, backend.Scan(background, "", func(string) { n++ }))
	return n
}
