package search_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/search"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func label(name, text string) string {
	return fmt.Sprintf("<http://example.org/%s> <http://www.w3.org/2000/01/rdf-schema#label> %q .\n", name, text)
}

func internal(unit string) string { return strings.Replace(unit, "<c>", `<c audience="internal">`, 1) }

func TestFollowsWrites(t *testing.T) {
	r := open(t, "", fonds("A", "Papers", unit("a1", "Diary"), unit("a2", "Ledger")), label("eel", "Anguilla"))
	finds(t, r, query{Q: "diary OR ledger OR anguilla"}, "Diary", "Ledger", "Anguilla")

	load(t, r, registry.ImportOptions{}, fonds("A", "Papers", internal(unit("a1", "Diary")), unit("a2", "Accounts")))
	finds(t, r, query{Q: "diary OR ledger OR accounts"}, "Accounts")

	update(t, r, `DELETE { ?a foaf:name ?n } INSERT { ?a foaf:name "Ida Specimen" } WHERE { ?a a foaf:Person ; foaf:name ?n }`)
	finds(t, r, query{Q: "specimen"}, "Ida Specimen", "Papers")

	update(t, r, `INSERT { ?s dcterms:subject <http://example.org/eel> } WHERE { ?s dc:title "Papers" }`)
	finds(t, r, query{Subject: "anguilla"}, "Papers")
	update(t, r, `DELETE WHERE { <http://example.org/eel> ?p ?o }; INSERT DATA { <http://example.org/eel> rdfs:label "Elver" }`)
	finds(t, r, query{Q: "elver"}, "Elver", "Papers")
	finds(t, r, query{Q: "anguilla"})

	must(r.Delete(t.Context(), triples.IRI(must(r.Search(t.Context(), query{Title: "papers"})).Hits[0].IRI)))
	finds(t, r, query{}, "Elver")
}

// frozen opens a closed registry's index as it was left, behind the store or not.
func frozen(t *testing.T, dir string) *search.Index {
	t.Helper()
	s := must(store.Open(dir, store.Options{}))
	snapshot := must(s.Snapshot(t.Context(), store.Public))
	defer snapshot.Close()
	x := search.New(search.Options{
		Store: s, StoreID: snapshot.Meta("id") + " " + registry.DefaultBase, Names: names.New(registry.DefaultBase),
		Settled: time.Now, Folder: filepath.Join(dir, "search"),
	})
	t.Cleanup(func() {
		x.Close()
		_ = s.Close()
	})
	check(x.Freeze())
	return x
}

// indexed makes a store whose index is current.
func indexed(t *testing.T, files ...string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	r := open(t, dir, files...)
	must(r.Search(t.Context(), query{}))
	check(r.Close())
	return dir
}

func TestALaggingIndexShowsNothingThatIsGone(t *testing.T) {
	dir := indexed(t, fonds("A", "Papers", unit("a1", "Secret diary"), unit("a2", "Secret ledger"), unit("a3", "Secret garden")),
		label("x", "Secret name"), label("y", "Secret passage"))
	r := open(t, dir, fonds("A", "Papers", internal(unit("a1", "Secret diary")), unit("a2", "Ledger"), unit("a3", "Secret garden")))
	update(t, r, `DELETE WHERE { <http://example.org/x> ?p ?o }`)
	check(r.Close())
	result := must(frozen(t, dir).Search(t.Context(), query{Q: "secret", Sort: "title"}))
	if got := titles(result); !slices.Equal(got, []string{"Secret garden", "Secret passage"}) || result.Total != 2 ||
		!result.Indexing || facet(result, "source") != "ead=EAD:1" {
		t.Errorf("%+v", result)
	}
}

func TestPrivateTextIsNeverIndexed(t *testing.T) {
	dir := indexed(t, fonds("A", "Papers", internal(unit("a1", "Diary"))),
		`<http://example.org/x> <http://purl.org/dc/terms/title> "Diary" <urn:lodestone:private:notes> .`)
	// A current index is believed without a look at the store, so the total shows what it holds.
	if result := must(frozen(t, dir).Search(t.Context(), query{Q: "diary OR papers"})); result.Total != 1 || result.Indexing {
		t.Errorf("%+v", result)
	}
}

func TestOnlySearchingOpensTheIndex(t *testing.T) {
	dir := t.TempDir()
	r := open(t, dir, dc("Eels"))
	load(t, r, registry.ImportOptions{Index: true}, label("x", "Weirs"))
	ask(t, r, `SELECT ?s { ?s ?p ?o }`)
	if _, err := os.Stat(filepath.Join(dir, "search")); err == nil {
		t.Error("the index was made")
	}
}

func TestImportLeavesTheIndexCurrent(t *testing.T) {
	dir := indexed(t)
	r := open(t, dir)
	load(t, r, registry.ImportOptions{Index: true}, dc("Eels"))
	check(r.Close())
	if result := must(frozen(t, dir).Search(t.Context(), query{Q: "eels"})); result.Total != 1 {
		t.Errorf("%+v", result)
	}
}

func replaceFolder(from, to string) {
	check(os.RemoveAll(to))
	check(os.CopyFS(to, os.DirFS(from)))
}

func rewrite(dir, suffix string, change func([]byte) []byte) {
	check(filepath.WalkDir(filepath.Join(dir, "search"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, suffix) {
			return err
		}
		return os.WriteFile(path, change(must(os.ReadFile(path))), 0o600)
	}))
}

func TestRecovery(t *testing.T) {
	original := indexed(t, dc("Eels"), label("x", "Weirs"))
	later := t.TempDir()
	replaceFolder(original, later)
	r := open(t, later, dc("Later"), label("z", "Later still"))
	must(r.Search(t.Context(), query{}))
	check(r.Close())
	takeIndex := func(from, to string) { replaceFolder(filepath.Join(from, "search"), filepath.Join(to, "search")) }

	for name, harm := range map[string]func(t *testing.T, dir string){
		"behind, as after a crash": func(*testing.T, string) {},
		"missing":                  func(_ *testing.T, dir string) { check(os.RemoveAll(filepath.Join(dir, "search"))) },
		"segments cut short":       func(_ *testing.T, dir string) { rewrite(dir, ".zap", func(b []byte) []byte { return b[:len(b)/2] }) },
		"a changed byte": func(_ *testing.T, dir string) {
			rewrite(dir, ".zap", func(b []byte) []byte { return bytes.ReplaceAll(b, []byte("http:"), []byte("hxxp:")) })
		},
		"root overwritten": func(_ *testing.T, dir string) {
			rewrite(dir, ".bolt", func(b []byte) []byte { return bytes.Repeat([]byte("x"), len(b)) })
		},
		"of another version": func(_ *testing.T, dir string) {
			takeIndex(later, dir)
			rewrite(dir, ".bolt", func(b []byte) []byte { return bytes.ReplaceAll(b, []byte(`"Version":`), []byte(`"Release":`)) })
		},
		"of another store":   func(t *testing.T, dir string) { takeIndex(indexed(t, dc("Other"), label("o", "Other")), dir) },
		"of another history": func(_ *testing.T, dir string) { takeIndex(later, dir) },
		"log trimmed": func(t *testing.T, dir string) {
			s := must(store.Open(dir, store.Options{}))
			check(s.Compact(t.Context()))
			check(s.Close())
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			replaceFolder(original, dir)
			check(open(t, dir, dc("Mills"), label("y", "Sluices")).Close())
			harm(t, dir)
			finds(t, open(t, dir), query{}, "Eels", "Weirs", "Mills", "Sluices")
		})
	}
	t.Run("ahead of the store", func(t *testing.T) {
		takeIndex(later, original)
		finds(t, open(t, original), query{}, "Eels", "Weirs")
	})
}

func TestBulkRDF(t *testing.T) {
	var bulk strings.Builder
	for i := range 10_500 {
		bulk.WriteString(label(fmt.Sprint(i), fmt.Sprint("Thing ", i)))
	}
	const count = `SELECT (COUNT(*) AS ?n) { ?s lode:search "thing" }`
	dir := t.TempDir()
	r := open(t, dir, bulk.String(), dc("Eels"))
	finds(t, r, query{Q: "eels"}, "Eels")
	if got := ask(t, r, count); got[0] != "10500" {
		t.Errorf("found %s of 10500", got)
	}
	check(r.Close())

	r = open(t, dir)
	update(t, r, `DELETE { ?s rdfs:label ?o } WHERE { ?s rdfs:label ?o FILTER (?o != "Thing 7") }`)
	check(r.Close())
	t.Run("while behind", func(t *testing.T) {
		if result := must(frozen(t, dir).Search(t.Context(), query{Q: "7 OR 8"})); result.Total != 1 || !result.Indexing {
			t.Errorf("%+v", result)
		}
	})
	if got := ask(t, open(t, dir), count); got[0] != "1" {
		t.Errorf("found %s, want 1", got)
	}
}
