// Package crosswalk takes a test from an input, through its triples, to an output.
package crosswalk

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Base starts the IRIs of the records read.
const Base = "https://registry.example.org"

// Import is what reading one input gave.
type Import struct {
	Records []mappers.Record
	Notices []mappers.Notice
	// Graph holds the public triples of all the records.
	Graph *triples.Graph
}

// Try reads an input. It gives what was read before an error too.
func Try(t testing.TB, content io.Reader, options mappers.ReadOptions) (*Import, error) {
	t.Helper()
	im := &Import{Graph: triples.NewGraph()}
	options.Base = Base
	in, err := mappers.Open(content, options)
	if err != nil {
		return im, err
	}
	return im, in.Read(t.Context(), mappers.Handler{
		Notice: func(n mappers.Notice) { im.Notices = append(im.Notices, n) },
		Record: func(rec mappers.Record) error {
			im.Records = append(im.Records, rec)
			for _, triple := range rec.Public {
				im.Graph.Add(triple)
			}
			return nil
		},
	})
}

// Read reads an input that must give a record.
func Read(t testing.TB, text string, options mappers.ReadOptions) *Import {
	t.Helper()
	im, err := Try(t, strings.NewReader(text), options)
	if err != nil || len(im.Records) == 0 {
		t.Fatalf("%s gave no record: %v %v", options.Name, err, im.Notices)
	}
	return im
}

// ReadFile is Read for a file.
func ReadFile(t testing.TB, path string, options mappers.ReadOptions) *Import {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	options.Name = filepath.Base(path)
	return Read(t, string(content), options)
}

// Turtle makes an Import of inline Turtle, in which :rec is the one record.
func Turtle(t testing.TB, text string) *Import {
	t.Helper()
	return &Import{Graph: rdftest.Graph(t, text), Records: []mappers.Record{{IRI: rdftest.Ex.Term("rec")}}}
}

// Messages returns the notices of a kind.
func (im *Import) Messages(kind mappers.NoticeKind) []string {
	var messages []string
	for _, n := range im.Notices {
		if n.Kind == kind {
			messages = append(messages, n.Message)
		}
	}
	return messages
}

// Follow returns, sorted, the values at the end of a path from the first record,
// such as "dc:creator/foaf:name".
func (im *Import) Follow(path string) []string {
	terms := []triples.Term{im.Records[0].IRI}
	for step := range strings.SplitSeq(path, "/") {
		prefix, local, _ := strings.Cut(step, ":")
		var next []triples.Term
		for _, term := range terms {
			next = append(next, triples.Objects(im.Graph, term, triples.IRI(vocab.Prefixes()[prefix]+local))...)
		}
		terms = next
	}
	var values []string
	for _, term := range terms {
		values = append(values, term.Value())
	}
	slices.Sort(values)
	return values
}

// Output is a document written.
type Output struct {
	Bytes    []byte
	Warnings []string
}

// TryWrite writes records as one document: the first record if none is named.
func (im *Import) TryWrite(name string, options mappers.WriteOptions, records ...triples.Term) (Output, error) {
	f, ok := mappers.Lookup(name)
	if !ok {
		return Output{}, errors.New("no format " + name)
	}
	if len(records) == 0 {
		records = []triples.Term{im.Records[0].IRI}
	}
	var out Output
	var buf bytes.Buffer
	options.Base = Base
	options.Warn = func(_ triples.Term, message string) { out.Warnings = append(out.Warnings, message) }
	w := mappers.NewWriter(&buf, f, options)
	var err error
	for _, rec := range records {
		err = errors.Join(err, w.Write(im.Graph, rec))
	}
	err = errors.Join(err, w.Close())
	out.Bytes = buf.Bytes()
	return out, err
}

// Write is TryWrite that must succeed.
func (im *Import) Write(t testing.TB, name string, options mappers.WriteOptions, records ...triples.Term) Output {
	t.Helper()
	out, err := im.TryWrite(name, options, records...)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// Table returns the rows, less the header and the backticks, of the first table
// under a heading of a Markdown file.
func Table(t testing.TB, path, heading string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(content), "# "+heading+"\n")
	_, table, _ := strings.Cut(section, "---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	var rows [][]string
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.Trim(strings.TrimSpace(line), "|"), "|")
		for i, cell := range cells {
			cells[i] = strings.Trim(cell, " `")
		}
		rows = append(rows, cells)
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no table under %q", path, heading)
	}
	return rows
}
