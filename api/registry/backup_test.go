package registry_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const (
	oldBase = "https://old.example.org"
	// oddities has a term of each sort, some of them under the base.
	oddities = `PREFIX : <http://example.org/>
<#it> :said <<( <#it> :cites <<( _:b :in <../id/collection/elsewhere#part> )>> )>>, "x"@ar--rtl, "1"^^<#type>,
	"007"^^<http://www.w3.org/2001/XMLSchema#int>, 12, 1.5, true, "tab\t\u0000", <http://example.org/50%> .
_:b :homepage <https://old.example.org/about>, <https://old.example.org.uk/id/x> .
_:g { <#it> :in _:g }
<urn:lodestone:private:notes> { <#it> :note "Private note" }`
)

// furnish gives a store records, a private field, a tombstone and odd terms.
func furnish(t *testing.T, r *registry.Registry) {
	t.Helper()
	load(t, r, [5]int{6}, fonds("A", "Ferry papers", unit("a1"), unit("a2")), fonds("B", "Regretted"))
	load(t, r, [5]int{}, oddities)
	if _, err := r.Delete(t.Context(), named(t, r, "Regretted")); err != nil {
		t.Fatal(err)
	}
}

// everything returns all quads as sorted lines, datestamps included.
func everything(t *testing.T, r *registry.Registry) (lines []string) {
	t.Helper()
	s := snapshot(t, r, store.WithPrivate)
	defer s.Close()
	var all triples.Term
	for q := range s.Quads(all, all, all, all) {
		lines = append(lines, strings.TrimSpace(string(q.AppendTo(nil))))
	}
	if err := s.Err(); err != nil {
		t.Fatal(err)
	}
	slices.Sort(lines)
	return lines
}

func wantSound(t *testing.T, r *registry.Registry) registry.Health {
	t.Helper()
	health, err := r.Check(t.Context())
	if err != nil || len(health.Faults) > 0 {
		t.Fatalf("check: %v %q", err, health.Faults)
	}
	return health
}

func wantHits(t *testing.T, r *registry.Registry, words string, want int) {
	t.Helper()
	if found, err := r.Search(t.Context(), registry.SearchQuery{Q: words}); err != nil || found.Total != want {
		t.Errorf("a search for %s gave %+v (%v), want %d hits", words, found, err, want)
	}
}

func backupOf(t *testing.T, r *registry.Registry) []byte {
	t.Helper()
	var file bytes.Buffer
	if _, err := r.Backup(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func restored(t *testing.T, file []byte) *registry.Registry {
	t.Helper()
	r := open(t)
	wantHits(t, r, "ferry", 0) // an index that has seen the empty store must not outlive it
	if _, err := r.Restore(t.Context(), bytes.NewReader(file)); err != nil {
		t.Fatal(err)
	}
	return r.Current()
}

func TestARestoredStoreIsTheSame(t *testing.T) {
	for _, base := range []string{oldBase, registry.DefaultBase} {
		r := openWith(t, registry.Options{Base: base})
		r.SetClock(func() time.Time { return time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC) })
		furnish(t, r)
		err := r.Tamper(t.Context(), func(tx *store.Tx) error {
			tx.SetMeta("harvest x", "bookmark")
			return tx.Add(triples.Quad{S: triples.IRI("no IRI>"), P: triples.IRI("p"), O: triples.String("\xff")})
		})
		if err != nil {
			t.Fatal(err)
		}
		again := restored(t, backupOf(t, r))
		if diff := cmp.Diff(everything(t, r), everything(t, again)); diff != "" {
			t.Error(diff)
		}
		if health := wantSound(t, again); health.Base != base || health.Withdrawn == 0 {
			t.Errorf("health %+v", health)
		}
		if got := snapshot(t, again, store.Public).Meta("harvest x"); got != "bookmark" {
			t.Errorf("the harvest's bookmark is %q", got)
		}
		wantHits(t, again, `"ferry papers"`, hitsOf(t, r, `"ferry papers"`))
		load(t, again, [5]int{0, 0, 4}, fonds("A", "Ferry papers", unit("a1"), unit("a2")))
	}
}

func hitsOf(t *testing.T, r *registry.Registry, words string) int {
	t.Helper()
	found, err := r.Search(t.Context(), registry.SearchQuery{Q: words})
	if err != nil || found.Total == 0 {
		t.Fatalf("a search for %s gave %+v (%v)", words, found, err)
	}
	return found.Total
}

func TestARefusedRestoreChangesNothing(t *testing.T) {
	source := openWith(t, registry.Options{Base: oldBase})
	furnish(t, source)
	file := backupOf(t, source)

	r := open(t)
	wrongSum := slices.Clone(file)
	wrongSum[len(file)-1]++
	for _, bad := range [][]byte{wrongSum, file[:len(file)/2], nil} {
		if _, err := r.Restore(t.Context(), bytes.NewReader(bad)); err == nil {
			t.Error("a bad file was restored")
		}
		if r.Current().Base() != registry.DefaultBase || len(everything(t, r)) > 0 {
			t.Error("a bad file left something")
		}
	}

	// Tombstones alone are worth keeping.
	update(t, source, "DROP ALL")
	if _, err := source.Restore(t.Context(), bytes.NewReader(file)); !errors.Is(err, registry.ErrNotEmpty) {
		t.Errorf("restoring over tombstones: %v", err)
	}
}

var newFixture = flag.String("fixture", "", "the name of a new folder in testdata/upgrade to write a store and a backup to")

// TestWhatEarlierReleasesWrote must pass unchanged for ever. Never replace a
// fixture: when a format changes, add one with -fixture.
func TestWhatEarlierReleasesWrote(t *testing.T) {
	if *newFixture != "" {
		writeFixture(t, testenv.Root(t, "testdata", "upgrade", *newFixture))
	}
	backups, _ := filepath.Glob(testenv.Root(t, "testdata", "upgrade", "*", "backup"))
	if len(backups) == 0 {
		t.Fatal("no fixtures")
	}
	for _, path := range backups {
		fixture, folder := filepath.Dir(path), t.TempDir()
		file, err := os.ReadFile(path)
		quads, readErr := os.ReadFile(filepath.Join(fixture, "quads.txt"))
		if err := errors.Join(err, readErr, os.CopyFS(folder, os.DirFS(filepath.Join(fixture, "store")))); err != nil {
			t.Fatal(err)
		}
		for name, r := range map[string]*registry.Registry{
			"store": openWith(t, registry.Options{Store: folder, MustExist: true}), "backup": restored(t, file),
		} {
			t.Run(filepath.Base(fixture)+"/"+name, func(t *testing.T) {
				if diff := cmp.Diff(strings.Split(strings.TrimSpace(string(quads)), "\n"), everything(t, r)); diff != "" {
					t.Error(diff)
				}
				if health := wantSound(t, r); health.Base != oldBase || health.Withdrawn == 0 {
					t.Errorf("health %+v", health)
				}
				if _, seen := triples.First(snapshot(t, r, store.Public), triples.Term{}, triples.Term{}, triples.String("Private note")); seen {
					t.Error("private data became public")
				}
				hitsOf(t, r, "ferry")
				// The same source must still get the same IRIs, so nothing is added.
				if report := importInputs(t, r, registry.ImportOptions{}, streams(fonds("A", "Ferry papers", unit("a1"), unit("a2")))); report.Added > 0 {
					t.Errorf("importing the source again added %d records", report.Added)
				}
				wantSound(t, r)
			})
		}
	}
}

// writeFixture leaves some data in blocks and some in the log, and no search index.
func writeFixture(t *testing.T, dir string) {
	t.Helper()
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	folder := filepath.Join(dir, "store")
	r := openWith(t, registry.Options{Store: folder, Base: oldBase})
	furnish(t, r)
	if err := r.Compact(t.Context()); err != nil {
		t.Fatal(err)
	}
	load(t, r, [5]int{3}, fonds("C", "Logged", unit("c1")))
	update(t, r, retitle("Logged", "Edited"))
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "quads.txt"), fmt.Appendln(nil, strings.Join(everything(t, r), "\n")), 0o666),
		os.WriteFile(filepath.Join(dir, "backup"), backupOf(t, r), 0o666),
		r.Close(), os.RemoveAll(filepath.Join(folder, "search")),
		os.Remove(filepath.Join(folder, "triples", "DISCARD")), // a megabyte of zeros, which badger makes again
	); err != nil {
		t.Fatal(err)
	}
}
