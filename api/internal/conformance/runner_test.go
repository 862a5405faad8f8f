// Package conformance runs the W3C test suites. It holds only tests.
//
// This file is the one manifest runner. Each family of suites has a file of its
// own, with a Test function that fills in a suite and runs it.
package conformance

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const mf vocab.Namespace = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"

// published is where the suites live on the web. Files are read with their
// address there as base, since some expected results spell it out.
const published = "https://w3c.github.io/rdf-tests/"

// A handler runs one test, and fails it through t as any Go test would.
type handler func(t testing.TB, e entry)

// A suite is a tree of manifests and the way to run them.
type suite struct {
	// manifests are the roots, as paths in the w3c folder.
	manifests []string
	// handlers has one for each type of test. A test of another type fails.
	handlers map[triples.Term]handler
	// exceptions gives, by entry name, the later standard or other test that a
	// test contradicts. Such a test is still run, and has to fail.
	exceptions map[string]string
	// omitted gives, by path, why an included manifest is out of scope.
	omitted map[string]string
	// total is the number of tests, exceptions included.
	total int
}

// An entry is a test in a manifest, or any other node of that manifest.
type entry struct {
	// name is the manifest's folder and the end of the test's IRI, as in
	// "rdf/rdf11/rdf-turtle/IRI_subject". It is also the name of the subtest.
	name  string
	node  triples.Term
	graph *triples.Graph // the whole manifest
}

// get follows properties from the node, taking the first value of each. The
// result's node is zero if one is missing.
func (e entry) get(properties ...triples.Term) entry {
	for _, p := range properties {
		values := e.all(p)
		if len(values) == 0 {
			return e.at(triples.Term{})
		}
		e = values[0]
	}
	return e
}

// all returns every value of a property.
func (e entry) all(p triples.Term) []entry {
	if e.node.IsZero() {
		return nil
	}
	var values []entry
	for _, o := range triples.Objects(e.graph, e.node, p) {
		values = append(values, e.at(o))
	}
	return values
}

// members returns the items of the lists that a property points to. A value that is no list is one item.
func (e entry) members(p triples.Term) []entry {
	var items []entry
	for _, cell := range e.all(p) {
		if cell.node != vocab.RDFNil && !cell.get(vocab.RDFFirst).exists() {
			items = append(items, cell)
		}
		for ; cell.get(vocab.RDFFirst).exists(); cell = cell.get(vocab.RDFRest) {
			items = append(items, cell.get(vocab.RDFFirst))
		}
	}
	return items
}

func (e entry) at(node triples.Term) entry { return entry{e.name, node, e.graph} }
func (e entry) exists() bool               { return !e.node.IsZero() }
func (e entry) action() entry              { return e.get(mf.Term("action")) }
func (e entry) result() entry              { return e.get(mf.Term("result")) }

// value returns the node's IRI or text.
func (e entry) value() string { return e.node.Value() }

// path returns the local copy of the file that the node names.
func (e entry) path(t testing.TB) string {
	t.Helper()
	relative, ok := strings.CutPrefix(e.value(), published)
	relative, err := url.PathUnescape(relative)
	if !ok || err != nil {
		t.Fatalf("%q is not a file of the suites", e.value())
	}
	return filepath.Join(testenv.Shared(t, "w3c"), filepath.FromSlash(relative))
}

// content returns the bytes of the file that the node names.
func (e entry) content(t testing.TB) []byte {
	t.Helper()
	content, err := os.ReadFile(e.path(t))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// quads parses the RDF file that the node names, with its IRI as base.
func (e entry) quads(t testing.TB) []triples.Quad {
	t.Helper()
	return rdftest.File(t, e.path(t), e.value())
}

func (s suite) run(t *testing.T) {
	t.Helper()
	var entries []entry
	for _, manifest := range s.manifests {
		entries = append(entries, s.walk(t, entry{node: triples.IRI(published + manifest)})...)
	}
	if len(entries) != s.total {
		t.Errorf("the manifests list %d tests, want %d", len(entries), s.total)
	}
	s.checkDocumented(t, len(entries))
	for name, reason := range s.exceptions {
		if reason == "" || !slices.ContainsFunc(entries, func(e entry) bool { return e.name == name }) {
			t.Errorf("the exception for %s needs a reason and a test of that name", name)
		}
	}
	for _, e := range entries {
		t.Run(e.name, func(t *testing.T) { s.runEntry(t, e) })
	}
}

// walk returns the tests of a manifest file and of those it includes.
func (s suite) walk(t *testing.T, file entry) []entry {
	t.Helper()
	path := strings.TrimPrefix(file.value(), published)
	if s.omitted[path] != "" {
		return nil
	}
	file.graph = rdftest.GraphOf(file.quads(t))
	folder := path[:strings.LastIndexByte(path, '/')+1]
	var entries []entry
	for _, node := range triples.Subjects(file.graph, vocab.RDFType, mf.Term("Manifest")) {
		for _, e := range file.at(node).members(mf.Term("entries")) {
			e.name = folder + e.value()[strings.LastIndexAny(e.value(), "#/")+1:]
			entries = append(entries, e)
		}
		for _, included := range file.at(node).members(mf.Term("include")) {
			entries = append(entries, s.walk(t, included)...)
		}
	}
	return entries
}

func (s suite) runEntry(t testing.TB, e entry) {
	types := triples.Objects(e.graph, e.node, vocab.RDFType)
	i := slices.IndexFunc(types, func(kind triples.Term) bool { return s.handlers[kind] != nil })
	if i < 0 {
		t.Fatalf("no handler for a test of type %v", types)
	}
	handle := s.handlers[types[i]]
	reason, excepted := s.exceptions[e.name]
	if !excepted {
		handle(t, e)
		return
	}
	if !fails(t, func(t testing.TB) { handle(t, e) }) {
		t.Errorf("passes, so remove its exception: %s", reason)
	}
}

// fails reports whether f fails a test, without failing t. A panic does fail t.
func fails(t testing.TB, f func(testing.TB)) bool {
	r := &recorder{TB: t}
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if p := recover(); p != nil {
				t.Errorf("panic: %v\n%s", p, debug.Stack())
			}
		}()
		f(r)
	}()
	<-done
	return r.failed
}

// recorder turns the failures of a test into log lines.
type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Fail()                             { r.failed = true }
func (r *recorder) Failed() bool                      { return r.failed }
func (r *recorder) FailNow()                          { r.Fail(); runtime.Goexit() }
func (r *recorder) Error(args ...any)                 { r.Log(args...); r.Fail() }
func (r *recorder) Errorf(format string, args ...any) { r.Error(fmt.Sprintf(format, args...)) }
func (r *recorder) Fatal(args ...any)                 { r.Log(args...); r.FailNow() }
func (r *recorder) Fatalf(format string, args ...any) { r.Fatal(fmt.Sprintf(format, args...)) }
