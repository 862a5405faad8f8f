// Package rdftest lets tests state RDF as inline Turtle or TriG, and compare
// graphs and datasets whatever their blank node labels.
//
// Inline text has the prefixes of package vocab declared, and ":" and "ex:"
// for http://example.org/, which is also its base.
package rdftest

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Ex is the namespace of ":" and "ex:" in inline text.
const Ex vocab.Namespace = "http://example.org/"

// Quads parses inline Turtle or TriG.
func Quads(t testing.TB, text string) []triples.Quad {
	t.Helper()
	var prologue strings.Builder // on one line, so that errors give the text's own line
	fmt.Fprintf(&prologue, "PREFIX : <%s> PREFIX ex: <%[1]s> ", Ex)
	for prefix, namespace := range vocab.Prefixes() {
		fmt.Fprintf(&prologue, "PREFIX %s: <%s> ", prefix, namespace)
	}
	return Parse(t, "trig", []byte(prologue.String()+text), string(Ex))
}

// Graph parses inline Turtle.
func Graph(t testing.TB, text string) *triples.Graph {
	t.Helper()
	return GraphOf(Quads(t, text))
}

// Term parses one inline term, such as `dc:title` or `"7"^^xsd:int`.
func Term(t testing.TB, text string) triples.Term {
	t.Helper()
	return Quads(t, ":s :p "+text+" .")[0].O
}

// Parse reads a whole document in a named format, with nothing predeclared.
func Parse(t testing.TB, format string, document []byte, base string) []triples.Quad {
	t.Helper()
	var quads []triples.Quad
	r := syntax.NewReader(bytes.NewReader(document), syntax.Format{Name: format}, syntax.ReadOptions{Base: base})
	for q, err := range r.All() {
		if err != nil {
			t.Fatalf("reading %s: %v\n%.4000s", format, err, document)
		}
		quads = append(quads, q)
	}
	return quads
}

// File reads a file in the format of its extension.
func File(t testing.TB, path, base string) []triples.Quad {
	t.Helper()
	format, ok := syntax.ByExtension(path)
	if !ok {
		t.Fatalf("%s: not the extension of an RDF format", path)
	}
	document, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Parse(t, format.Name, document, base)
}

// GraphOf returns the triples of quads, whatever their graphs.
func GraphOf(quads []triples.Quad) *triples.Graph {
	g := new(triples.Graph)
	for _, q := range quads {
		g.Add(q.Triple())
	}
	return g
}

// QuadsOf returns the triples of a source as quads of the default graph.
func QuadsOf(src triples.Source) []triples.Quad {
	var quads []triples.Quad
	var none triples.Term
	for t := range src.Match(none, none, none) {
		quads = append(quads, t.In(none))
	}
	return quads
}

// Equal fails the test unless two datasets are isomorphic.
func Equal(t testing.TB, want, got []triples.Quad) {
	t.Helper()
	if diff := Diff(want, got); diff != "" {
		t.Errorf("datasets differ (-want +got):\n%s", diff)
	}
}

// EqualGraphs fails the test unless two graphs are isomorphic.
func EqualGraphs(t testing.TB, want, got triples.Source) {
	t.Helper()
	Equal(t, QuadsOf(want), QuadsOf(got))
}

// Diff returns "" if two datasets are isomorphic, and otherwise the quads that
// only want has, after "-", and that only got has, after "+".
func Diff(want, got []triples.Quad) string {
	if Isomorphic(want, got) {
		return ""
	}
	a, b := newDataset(want), newDataset(got)
	// One change spreads to every blank node near it, so look as shallowly as shows any.
	for range len(a.colours) + 1 {
		if lines := slices.Concat(a.only(b, "- "), b.only(a, "+ ")); len(lines) > 0 {
			const most = 60
			slices.SortFunc(lines, func(x, y string) int { return strings.Compare(x[2:], y[2:]) })
			if len(lines) > most {
				lines = append(lines[:most], fmt.Sprintf("... and %d more", len(lines)-most))
			}
			return strings.Join(lines, "\n")
		}
		a, b = a.refined(), b.refined()
	}
	return "the same statements, but their blank nodes are linked differently"
}

// only lists the quads that have no counterpart of the same colours in other.
func (d dataset) only(other dataset, sign string) []string {
	spare := map[uint64]int{}
	for _, q := range other.quads {
		spare[other.hash(q, triples.Term{})]++
	}
	var lines []string
	for _, q := range d.quads {
		h := d.hash(q, triples.Term{})
		if spare[h]--; spare[h] < 0 {
			lines = append(lines, sign+q.String())
		}
	}
	return lines
}
