// Package isadtest reads archival descriptions for tests, and checks what holds
// for all of them.
package isadtest

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Result is what a file gave.
type Result struct {
	// Units are the records that are not finding aids, in the order they came.
	Units, Records []mappers.Record
	// Public is what anyone sees, and All what staff see.
	Public, All                  *triples.Graph
	Warnings, Unmapped, Failures []string
	Err                          error
}

// Try reads a document, and fails the test only if two records share an IRI.
func Try(t testing.TB, document string) *Result {
	t.Helper()
	r := &Result{Public: triples.NewGraph(), All: triples.NewGraph()}
	in, err := mappers.Open(strings.NewReader(document), mappers.ReadOptions{Base: "http://example.org"})
	if r.Err = err; err == nil {
		r.Err = in.Read(t.Context(), mappers.Handler{Record: r.add, Notice: r.note})
	}
	seen := map[triples.Term]bool{}
	for _, record := range r.Records {
		if seen[record.IRI] {
			t.Errorf("two records are %s", record.IRI)
		}
		seen[record.IRI] = true
	}
	return r
}

// Read is Try for a document that must give a unit.
func Read(t testing.TB, document string) *Result {
	t.Helper()
	r := Try(t, document)
	if r.Err != nil || len(r.Failures) > 0 || len(r.Units) == 0 {
		t.Fatalf("got %d units, %v, %q", len(r.Units), r.Err, r.Failures)
	}
	return r
}

// Load returns a file's content.
func Load(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func (r *Result) add(record mappers.Record) error {
	if r.Records = append(r.Records, record); strings.Contains(record.IRI.Value(), "/id/collection/") {
		r.Units = append(r.Units, record)
	}
	for _, triple := range record.Public {
		r.Public.Add(triple)
	}
	for _, triple := range slices.Concat(record.Public, record.Private) {
		r.All.Add(triple)
	}
	return nil
}

func (r *Result) note(n mappers.Notice) {
	switch message := fmt.Sprintf("%d: %s", n.Line, n.Message); n.Kind {
	case mappers.Unmapped:
		r.Unmapped = append(r.Unmapped, n.Message)
	case mappers.Failure:
		r.Failures = append(r.Failures, message)
	default:
		r.Warnings = append(r.Warnings, message)
	}
}

// Expect checks the public values, in any order, that a path such as
// "dc:creator/vcard:fn" leads to from the first unit. A tag shows as "text@en".
func (r *Result) Expect(t testing.TB, path string, want ...string) {
	t.Helper()
	terms := []triples.Term{r.Units[0].IRI}
	for step := range strings.SplitSeq(path, "/") {
		var next []triples.Term
		for _, term := range terms {
			next = append(next, triples.Objects(r.Public, term, rdftest.Term(t, step))...)
		}
		terms = next
	}
	var got []string
	for _, term := range terms {
		got = append(got, strings.TrimSuffix(term.Value()+"@"+term.Lang(), "@"))
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("%s: got %q, want %q", path, got, want)
	}
}

// Outline gives the labels of the first unit and its parts, as "A(B C(D))".
func (r *Result) Outline(g *triples.Graph) string { return outline(view.Of(g, r.Units[0].IRI)) }

func outline(unit *view.Resource) string {
	var parts []string
	for _, part := range unit.Parts() {
		parts = append(parts, outline(part))
	}
	if parts == nil {
		return unit.Label()
	}
	return unit.Label() + "(" + strings.Join(parts, " ") + ")"
}

// IRI returns that of the unit with a title.
func (r *Result) IRI(t testing.TB, title string) triples.Term {
	t.Helper()
	subjects := triples.Subjects(r.All, vocab.DCTitle, triples.String(title))
	if len(subjects) != 1 {
		t.Fatalf("%d resources are titled %q", len(subjects), title)
	}
	return subjects[0]
}

// Mentions counts the triples that hold a word, in any case and any position.
func Mentions(g *triples.Graph, word string) (n int) {
	for triple := range g.All() {
		if strings.Contains(strings.ToLower(triple.String()), strings.ToLower(word)) {
			n++
		}
	}
	return n
}
