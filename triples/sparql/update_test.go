package sparql_test

import (
	"errors"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

func TestUpdates(t *testing.T) {
	const (
		hidden = "<urn:lodestone:private:x> { :s :p 1 } "
		before = hidden + ":s :p 1 . :g { :s :p 1, 2 }"
	)
	for _, test := range []struct {
		request string
		options sparql.Options
		want    string
		err     error
	}{
		{request: "DELETE DATA { :s :p 1 }", want: hidden + ":g { :s :p 2 }"},
		{request: "DELETE DATA { :s :p 1 }", options: sparql.Options{Private: true}, want: ":g { :s :p 2 }"},
		{request: "DELETE DATA { :s :p 1 }", options: sparql.Options{OwnDefaultGraph: true}, want: hidden + ":g { :s :p 1, 2 }"},
		{request: "DELETE { ?s :p ?o } INSERT { ?s :p ?n } WHERE { ?s :p ?o BIND(?o + 1 AS ?n) }", want: hidden + ":s :p 2, 3 ."},
		{request: "WITH :g DELETE { ?s :p 1 } WHERE { ?s :p 2 }", want: hidden + ":s :p 1 . :g { :s :p 2 }"},
		{request: "INSERT DATA { :t :p 3 } ; DELETE WHERE { ?s :p 3 }", want: before},
		{request: "INSERT { GRAPH ?o { :s :q 1 } ?o :q 1 } WHERE { :s :p ?o }", want: before},
		{request: "CREATE GRAPH :g ; CREATE GRAPH :new ; DROP GRAPH :absent ; CLEAR GRAPH :absent", want: before},
		{request: "CLEAR DEFAULT", want: hidden + ":g { :s :p 1, 2 }"},
		{request: "DROP ALL", want: hidden},
		{request: "DROP ALL", options: sparql.Options{Private: true}, want: ""},
		{request: "MOVE :g TO :h", want: hidden + ":s :p 1 . :h { :s :p 1, 2 }"},
		{request: "COPY SILENT :absent TO :g", want: before},
		{request: "CLEAR ALL ; COPY :absent TO :g", want: before, err: sparql.ErrInvalid},
		{request: "COPY <urn:lodestone:private:x> TO :h", want: before, err: sparql.ErrInvalid},
		{request: "CLEAR GRAPH <urn:lodestone:private:x>", want: before, err: sparql.ErrRefused},
		{request: "DELETE DATA { GRAPH <urn:lodestone:private:x> { :s :p 1 } }", want: before, err: sparql.ErrRefused},
		{request: "ADD :g TO <urn:lodestone:private:x>", want: before, err: sparql.ErrRefused},
		{
			request: "INSERT { ?s :q ?o } WHERE { ?s :p ?o }", want: before + ":s :q 1, 2 .",
			options: sparql.Options{OwnDefaultGraph: true, Dataset: sparql.Dataset{Default: ex("g")}},
		},
		{
			request: "DELETE { ?s :p ?o } USING :g WHERE { ?s :p ?o }", want: before, err: sparql.ErrInvalid,
			options: sparql.Options{Dataset: sparql.Dataset{Default: ex("g")}},
		},
	} {
		t.Run(test.request, func(t *testing.T) {
			f := load(t, before)
			if err := f.update(test.request, test.options); !errors.Is(err, test.err) {
				t.Errorf("got %v, want %v", err, test.err)
			}
			f.wantQuads(test.want)
		})
	}
}

func TestUpdatesMakeFreshBlankNodes(t *testing.T) {
	f := load(t, "_:b :p 0 .")
	for range 2 {
		must(t, f.update(`INSERT DATA { _:b :p 1 ; :q <<( _:b :p 1 )>> } ;
			INSERT { _:c :p 2 . ?made :p 3 } WHERE { BIND(BNODE("b") AS ?made) }`, sparql.Options{}))
	}
	f.wantQuads("[] :p 0 . " + repeated(2, "_:b# :p 1 ; :q <<( _:b# :p 1 )>> . [] :p 2 . [] :p 3 ."))
}
