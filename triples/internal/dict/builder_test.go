package dict_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func wordyQuad(n int) triples.Quad {
	return triples.Quad{
		S: triples.IRI(fmt.Sprint("urn:s:", n)), P: triples.IRI("urn:p"),
		O: triples.String(fmt.Sprint(n, strings.Repeat("text ", 600))),
	}
}

// A write with this much text stores its pages in the background, more than once.
func TestWriteOfMuchText(t *testing.T) {
	const quads = 7000
	s := store.OpenMemory(store.Options{})
	defer s.Close()
	write := func(from, to int, outcome error) {
		t.Helper()
		_, err := s.Update(t.Context(), func(tx *store.Tx) error {
			for n := from; n < to; n++ {
				if err := tx.Add(wordyQuad(n)); err != nil {
					return err
				}
			}
			return outcome
		})
		if !errors.Is(err, outcome) {
			t.Fatal(err)
		}
	}
	write(0, 3, nil) // leaves pages that are not full
	write(quads, quads+3000, errors.New("given up"))
	write(0, quads, nil)

	snapshot, err := s.Snapshot(t.Context(), store.Public)
	if err != nil {
		t.Fatal(err)
	}
	defer snapshot.Close()
	var none triples.Term
	if got := snapshot.Count(none, none, none); got != quads {
		t.Errorf("the store has %d quads, want %d", got, quads)
	}
	for n := range quads {
		q := wordyQuad(n)
		if got, _ := triples.First(snapshot, q.S, q.P, none); got != q.Triple() {
			t.Fatalf("quad %d came back as %.60s", n, got)
		}
	}
}
