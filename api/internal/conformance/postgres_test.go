package conformance

import (
	"errors"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/pgtest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// TestSPARQLOnPostgreSQL runs the suites that use a store once more, on the other back end.
func TestSPARQLOnPostgreSQL(t *testing.T) {
	d := &database{Database: pgtest.Open(t), owner: t}
	for _, s := range []suite{sparql10(), sparql11(), sparql12()} {
		for kind, handle := range s.handlers {
			s.handlers[kind] = func(t testing.TB, e entry) { handle(onDatabase{t, d}, e) }
		}
		s.run(t)
	}
}

// onDatabase is a test whose stores are to be in a database.
type onDatabase struct {
	testing.TB
	database *database
}

// database lends out stores, as making one takes longer than most tests.
type database struct {
	pgtest.Database
	owner *testing.T
	idle  [][2]*store.Store
}

// emptyLocation returns where a test's registry is to be.
func emptyLocation(t testing.TB) string {
	if on, ok := t.(onDatabase); ok {
		return on.database.NewStore(t)
	}
	return ""
}

// emptyStore returns a store to load and the same store to test. In a database
// they are opened apart, so that all the data makes the round trip.
func emptyStore(t testing.TB) (loader, subject *store.Store) {
	on, ok := t.(onDatabase)
	if !ok {
		s := closing(t, store.OpenMemory(store.Options{}))
		return s, s
	}
	d := on.database
	if len(d.idle) == 0 {
		d.idle = append(d.idle, d.openPair(t))
	}
	pair := d.idle[0]
	d.idle = d.idle[1:]
	t.Cleanup(func() { d.idle = append(d.idle, pair) })
	if _, err := pair[0].Update(t.Context(), removeAll); err != nil {
		t.Fatal(err)
	}
	return pair[0], pair[1]
}

func (d *database) openPair(t testing.TB) (pair [2]*store.Store) {
	url := d.NewStore(d.owner)
	for i := range pair {
		// Small data goes through the log, and the rest through blocks.
		s, err := store.Open(url, store.Options{FoldQuads: 32, BlockRows: 64})
		if err != nil {
			t.Fatal(err)
		}
		pair[i] = closing(d.owner, s)
	}
	return pair
}

func closing(t testing.TB, s *store.Store) *store.Store {
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func removeAll(tx *store.Tx) error {
	err := tx.ClearGraph(triples.Term{})
	for graph := range tx.Before().Graphs() {
		err = errors.Join(err, tx.ClearGraph(graph))
	}
	return err
}
