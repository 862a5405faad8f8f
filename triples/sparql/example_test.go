package sparql_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func Example() {
	ctx := context.Background()
	db := store.OpenMemory(store.Options{})
	defer db.Close()

	update, err := sparql.ParseUpdate(`INSERT DATA {
		<tides> dc:title "Tide tables" . <mills> dc:title "Mill accounts"
	}`, sparql.ParseOptions{Base: "http://example.org/"})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := db.Update(ctx, func(tx *store.Tx) error { return update.Apply(ctx, tx, sparql.Options{}) }); err != nil {
		log.Fatal(err)
	}

	query, err := sparql.ParseQuery(`SELECT ?record ?title { ?record dc:title ?title } ORDER BY ?title`, sparql.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	snapshot, err := db.Snapshot(ctx, store.Public)
	if err != nil {
		log.Fatal(err)
	}
	defer snapshot.Close()
	result, err := query.Run(ctx, snapshot, sparql.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	for result.Next() {
		fmt.Println(result.Row())
	}
	if err := result.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [<http://example.org/mills> "Mill accounts"]
	// [<http://example.org/tides> "Tide tables"]
}

func ExampleSyntaxError() {
	_, err := sparql.ParseQuery("SELECT * {\n  ?s dc:title }", sparql.ParseOptions{})
	if fault, ok := errors.AsType[*sparql.SyntaxError](err); ok {
		fmt.Println("line", fault.Line, "column", fault.Column)
	}
	// Output: line 2 column 15
}
