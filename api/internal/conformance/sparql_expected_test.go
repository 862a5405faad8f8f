package conformance

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const rs vocab.Namespace = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"

// answer is the outcome of a query of any form.
type answer struct {
	isBoolean, isGraph bool
	boolean            bool
	graph              []triples.Quad
	vars               []string
	rows               [][]triples.Term
}

// expectedAndActual reads a test's result. Where that is in a result format, the
// engine's answer goes through our writer for it, which tests the writer too.
func expectedAndActual(t testing.TB, file entry, got answer) (expected, actual answer) {
	for _, format := range results.Formats() {
		if format.Extensions[0] == path.Ext(file.value()) {
			var written bytes.Buffer
			if err := got.write(&written, format); err != nil {
				t.Fatal(err)
			}
			return readAnswer(t, format, file.content(t)), readAnswer(t, format, written.Bytes())
		}
	}
	return resultSet(t, file), got
}

func (a answer) write(out io.Writer, format results.Format) error {
	if a.isBoolean {
		return format.WriteBoolean(out, a.boolean)
	}
	w := format.NewWriter(out, a.vars)
	for _, row := range a.rows {
		if err := w.Write(row); err != nil {
			return err
		}
	}
	return w.Close()
}

func readAnswer(t testing.TB, format results.Format, document []byte) (a answer) {
	switch format.Name {
	case "csv":
		return readCSV(t, document)
	case "tsv":
		return readTSV(t, document)
	}
	r, err := format.NewReader(bytes.NewReader(document))
	if err != nil {
		t.Fatal(err)
	}
	a.vars = r.Vars()
	a.boolean, a.isBoolean = r.Boolean()
	for {
		row, err := r.Read()
		if errors.Is(err, io.EOF) {
			return a
		} else if err != nil {
			t.Fatal(err)
		}
		a.rows = append(a.rows, row)
	}
}

func readCSV(t testing.TB, document []byte) answer {
	records, err := csv.NewReader(bytes.NewReader(document)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return tabular(records[0], records[1:], triples.String)
}

func readTSV(t testing.TB, document []byte) answer {
	var records [][]string
	for line := range strings.Lines(string(document)) {
		records = append(records, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	for i, heading := range records[0] {
		var ok bool
		if records[0][i], ok = strings.CutPrefix(heading, "?"); !ok {
			t.Errorf("the heading %q is no variable", heading)
		}
	}
	return tabular(records[0], records[1:], func(cell string) triples.Term { return rdftest.Term(t, cell) })
}

func tabular(vars []string, records [][]string, parse func(string) triples.Term) answer {
	a := answer{vars: vars}
	for _, record := range records {
		row := make([]triples.Term, len(record))
		for i, cell := range record {
			if label, ok := strings.CutPrefix(cell, "_:"); ok {
				row[i] = triples.Blank(label)
			} else if cell != "" {
				row[i] = parse(cell)
			}
		}
		a.rows = append(a.rows, row)
	}
	return a
}

// resultSet reads results that are written as RDF.
func resultSet(t testing.TB, file entry) (a answer) {
	file.graph = rdftest.GraphOf(file.quads(t))
	sets := triples.Subjects(file.graph, vocab.RDFType, rs.Term("ResultSet"))
	if len(sets) != 1 {
		t.Fatalf("%s has %d result sets", file.value(), len(sets))
	}
	set := file.at(sets[0])
	if boolean := set.get(rs.Term("boolean")); boolean.exists() {
		return answer{isBoolean: true, boolean: boolean.value() == "true"}
	}
	for _, v := range set.all(rs.Term("resultVariable")) {
		a.vars = append(a.vars, v.value())
	}
	solutions := set.all(rs.Term("solution"))
	slices.SortStableFunc(solutions, func(a, b entry) int { return cmp.Compare(solutionIndex(a), solutionIndex(b)) })
	for _, solution := range solutions {
		row := make([]triples.Term, len(a.vars))
		for _, binding := range solution.all(rs.Term("binding")) {
			name := binding.get(rs.Term("variable")).value()
			if !slices.Contains(a.vars, name) {
				t.Fatalf("%s binds ?%s, which it does not declare", file.value(), name)
			}
			row[slices.Index(a.vars, name)] = binding.get(rs.Term("value")).node
		}
		a.rows = append(a.rows, row)
	}
	return a
}

// solutionIndex is 0 in a result set that has no order.
func solutionIndex(solution entry) int {
	index, _ := strconv.Atoi(solution.get(rs.Term("index")).value())
	return index
}
