// Package testenv finds what tests need from outside the module: the shared
// folder beside the checkout, and other programs. A test skips when one is
// missing, unless LODESTONE_TEST_STRICT is set, as .ci/run does: then it fails.
//
// It is under testdata so that every folder's tests can import it without it
// becoming part of the supported API.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips the test, or fails it in a strict run.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("LODESTONE_TEST_STRICT") != "" {
		t.Fatalf("needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Root returns a path in the module.
func Root(t testing.TB, elem ...string) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, filepath.Join(elem...))
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Shared returns a path in ../shared.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	path := Root(t, "..", "shared", filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		Missing(t, filepath.Join("../shared", filepath.Join(elem...)))
	}
	return path
}

// SharedGlob returns the files in ../shared that match a pattern: at least one.
func SharedGlob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(Shared(t), pattern))
	if err != nil || len(paths) == 0 {
		Missing(t, "../shared/"+pattern)
	}
	return paths
}

// Program returns the path of a program on PATH.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Python returns an interpreter that can import a module. The system's comes
// first, since that is where a distribution installs its packages.
func Python(t testing.TB, module string) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	Missing(t, "Python with "+module)
	return ""
}

// ValidXML checks documents with xmllint against a schema in ../shared/schemas,
// such as "oai/oai_dc.xsd".
func ValidXML(t testing.TB, schema string, documents ...[]byte) {
	t.Helper()
	xmllint, dir := Program(t, "xmllint"), t.TempDir()
	args := []string{"--nonet", "--noout", "--quiet", "--schema", Shared(t, "schemas", schema)}
	for _, document := range documents {
		args = append(args, TempFile(t, dir, document))
	}
	if out, err := exec.CommandContext(t.Context(), xmllint, args...).CombinedOutput(); err != nil {
		t.Errorf("not valid against %s: %v\n%.4000s", schema, err, out)
	}
}

// TempFile writes content to a new file in dir and returns its path.
func TempFile(t testing.TB, dir string, content []byte) string {
	t.Helper()
	f, err := os.CreateTemp(dir, "")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := f.Write(content); err != nil {
		t.Fatal(err)
	}
	if err := f.Close(); err != nil {
		t.Fatal(err)
	}
	return f.Name()
}
