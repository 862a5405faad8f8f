package api_test

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it waits for another program")
	}
}

func output(t *testing.T, command *exec.Cmd) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command.Stderr = &stderr
	command.Env = append(os.Environ(), "no_proxy=127.0.0.1")
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", command.Path, err, stdout, &stderr)
	}
	return stdout
}

// runClient runs a script in testdata/clients, which holds its own assertions.
func runClient(t *testing.T, interpreter, script string, args ...string) {
	t.Helper()
	args = append([]string{testenv.Root(t, "testdata", "clients", script)}, args...)
	same(t, string(output(t, exec.CommandContext(t.Context(), interpreter, args...))), "ok\n")
}

func TestRDFLibStore(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	s := start(t, setup{})
	runClient(t, testenv.Python(t, "rdflib"), "rdflib_store_test.py", s.URL+"/sparql", token)
	same(t, s.csv(`SELECT ?g ?o { GRAPH ?g { :last :word ?o } }`), "http://example.org/kept,Zoë文😀")
}

func TestSPARQLWrapper(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	s := start(t, setup{})
	runClient(t, testenv.Python(t, "SPARQLWrapper"), "sparqlwrapper_test.py", s.URL+"/sparql", token)
	same(t, s.csv(`SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s :name "Zoë 文😀 & +%;" } }`), "2")
}

func TestComunica(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	node := testenv.Program(t, "node")
	if _, err := os.Stat(testenv.Root(t, "testdata", "clients", "node_modules", "@comunica", "query-sparql")); err != nil {
		testenv.Missing(t, "Comunica (run npm install in testdata/clients)")
	}
	s := start(t, setup{ownAddress: true})
	s.fill(threeGraphs)
	runClient(t, node, "comunica_test.mjs", s.URL+"/sparql", token, s.URL+s.publish(thesis))
	same(t, s.csv(`SELECT ?o { :b :q ?o }`), "Zoë文")
}
