package conformance

import (
	"fmt"
	"testing"

	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const sht vocab.Namespace = "http://www.w3.org/ns/shacl-test#"

func TestSHACLCore(t *testing.T)   { shaclSuite("shacl/core/manifest.ttl", 98).run(t) }
func TestSHACLSPARQL(t *testing.T) { shaclSuite("shacl/sparql/manifest.ttl", 22).run(t) }

func shaclSuite(manifest string, total int) suite {
	return suite{manifests: []string{manifest}, total: total, handlers: map[triples.Term]handler{sht.Term("Validate"): validates}}
}

// validates compares whole reports, with the data in a store and in a Graph.
func validates(t testing.TB, e entry) {
	data := shaclGraph(t, e, "dataGraph")
	set, compileErr := shapes.Compile(shaclGraph(t, e, "shapesGraph"))
	for _, src := range []triples.Source{shaclSnapshot(t, data), data} {
		var results []shapes.Result
		err := compileErr
		if err == nil {
			results, err = set.Validate(t.Context(), src)
		}
		if fails := e.result().node == sht.Term("Failure"); fails != (err != nil) {
			t.Fatalf("error %v, want a failure: %t", err, fails)
		} else if fails {
			return
		}
		got := new(triples.Graph)
		for triple := range shapes.Report(results) {
			// The suite compares only the messages that it gives.
			if triple.P != vocab.SH.Term("resultMessage") || len(triples.Subjects(e.graph, triple.P, triple.O)) > 0 {
				got.Add(triple)
			}
		}
		want := new(triples.Graph)
		copyReport(e.graph, e.result().node, want)
		rdftest.EqualGraphs(t, want, got)
	}
}

// shaclGraph reuses the manifest where a test names its own file, so that the
// expected report's blank nodes are those of the data.
func shaclGraph(t testing.TB, e entry, role string) *triples.Graph {
	file := e.action().get(sht.Term(role))
	if file.get(mf.Term("entries")).exists() {
		return e.graph
	}
	return rdftest.GraphOf(file.quads(t))
}

func shaclSnapshot(t testing.TB, data *triples.Graph) *store.Snapshot {
	s := store.OpenMemory(store.Options{})
	t.Cleanup(func() { _ = s.Close() })
	if _, err := s.Update(t.Context(), func(tx *store.Tx) error {
		for triple := range data.All() {
			if err := tx.Add(triple.In(triples.IRI("urn:test:data"))); err != nil {
				return err
			}
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	snapshot, err := s.Snapshot(t.Context(), store.Public)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(snapshot.Close)
	return snapshot
}

// copyReport takes a report out of its manifest, giving each result its own copy of its path.
func copyReport(from *triples.Graph, node triples.Term, to *triples.Graph) {
	for t := range from.Match(node, triples.Term{}, triples.Term{}) {
		switch t.P {
		case vocab.SH.Term("result"):
			copyReport(from, t.O, to)
		case vocab.SH.Term("resultPath"):
			t.O = copyPath(from, t.O, to, new(int), fmt.Sprint("path", to.Len()))
		}
		to.Add(t)
	}
}

func copyPath(from *triples.Graph, node triples.Term, to *triples.Graph, count *int, label string) triples.Term {
	if !node.IsBlank() {
		return node
	}
	*count++
	clone := triples.Blank(fmt.Sprintf("%s-%d", label, *count))
	for t := range from.Match(node, triples.Term{}, triples.Term{}) {
		to.Add(triples.Triple{S: clone, P: t.P, O: copyPath(from, t.O, to, count, label)})
	}
	return clone
}
