package store_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func Example() {
	ctx := context.Background()
	s := store.OpenMemory(store.Options{})
	defer s.Close()

	fonds := triples.IRI("http://archive.example/fonds/1")
	title := triples.IRI("http://purl.org/dc/elements/1.1/title")
	draft := triples.IRI(triples.PrivatePrefix + "drafts")
	commit, err := s.Update(ctx, func(tx *store.Tx) error {
		if err := tx.Add(triples.Quad{S: fonds, P: title, O: triples.String("Harbour records"), G: fonds}); err != nil {
			return err
		}
		return tx.Add(triples.Quad{S: fonds, P: title, O: triples.String("Working title"), G: draft})
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("commit", commit.Seq, "added", commit.Added)

	snapshot, err := s.Snapshot(ctx, store.Public)
	if err != nil {
		log.Fatal(err)
	}
	defer snapshot.Close()
	for t := range snapshot.Match(fonds, title, triples.Term{}) {
		fmt.Println(t.O.Value())
	}
	if err := snapshot.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// commit 1 added 2
	// Harbour records
}
