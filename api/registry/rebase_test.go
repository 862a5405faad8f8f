package registry_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func rebased(t *testing.T, r *registry.Registry, base string) *registry.Registry {
	t.Helper()
	if _, err := r.Rebase(t.Context(), base); err != nil {
		t.Fatal(err)
	}
	return r.Current()
}

// wantAsIfMadeThere moves a store, and compares it with one filled under the new base.
func wantAsIfMadeThere(t *testing.T, from, to string, fill func(*testing.T, *registry.Registry)) {
	t.Helper()
	moved, made := openWith(t, registry.Options{Base: from}), openWith(t, registry.Options{Base: to})
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	moved.SetClock(func() time.Time { return now })
	fill(t, moved)
	now = now.AddDate(0, 0, 1)
	moved = rebased(t, moved, to)
	made.SetClock(func() time.Time { return now })
	fill(t, made)
	stamped := func(r *registry.Registry) []string {
		return slices.DeleteFunc(everything(t, r), func(line string) bool { return strings.Contains(line, "firstDatestamp") })
	}
	if diff := cmp.Diff(stamped(made), stamped(moved)); diff != "" {
		t.Errorf("from %s to %s (-made there +moved):\n%.5000s", from, to, diff)
	}
	wantSound(t, moved)
}

func importing(paths ...string) func(*testing.T, *registry.Registry) {
	return func(t *testing.T, r *registry.Registry) {
		t.Helper()
		importInputs(t, r, registry.ImportOptions{}, registry.Paths(paths...))
	}
}

func TestRebaseMovesAllThatWasMinted(t *testing.T) {
	for _, bases := range [][2]string{{oldBase, "https://new.example.org/data"}, {"http://x.example", "http://x.example/id"}, {"http://x.example/id", "http://x.example"}} {
		wantAsIfMadeThere(t, bases[0], bases[1], furnish)
	}
	wantAsIfMadeThere(t, registry.DefaultBase, oldBase, importing(testenv.Root(t, "testdata", "samples")))
}

func TestRebaseOfRealRecords(t *testing.T) {
	if testing.Short() {
		t.Skip("imports many records twice")
	}
	var paths []string
	for _, format := range []string{"ddi", "isad-csv", "marc", "mint", "oai_dc", "redbox", "rifcs"} {
		paths = append(paths, testenv.Shared(t, "corpus", format))
	}
	wantAsIfMadeThere(t, registry.DefaultBase, oldBase, importing(paths...))
}

func TestARebasedRegistryHandsOver(t *testing.T) {
	r := openWith(t, registry.Options{Store: t.TempDir()})
	r.KeepIndexing()
	r.KeepWarm()
	furnish(t, r)
	hits := hitsOf(t, r, "ferry")
	next := rebased(t, r, oldBase)
	// Minting under the old base would split the store in two.
	if _, err := r.Import(t.Context(), streams(fonds("C", "Late")), registry.ImportOptions{}); !errors.Is(err, registry.ErrSuperseded) {
		t.Errorf("an import under the old base: %v", err)
	}
	if _, err := r.Snapshot(t.Context(), store.Public); !errors.Is(err, registry.ErrSuperseded) {
		t.Errorf("a snapshot under the old base: %v", err)
	}
	wantHits(t, next, "ferry", hits)
	wantSound(t, next)
}

func TestRebaseAdoptsADumpButMergesNoRecords(t *testing.T) {
	there := openWith(t, registry.Options{Base: oldBase})
	load(t, there, [5]int{2}, fonds("A", "Ferry papers"))
	var dump strings.Builder
	if _, err := there.Export(t.Context(), registry.Output{Writer: &dump}, registry.ExportOptions{WriteOptions: registry.WriteOptions{To: "nquads"}}); err != nil {
		t.Fatal(err)
	}

	r := open(t)
	load(t, r, [5]int{}, dump.String())
	r = rebased(t, r, oldBase)
	if _, known := snapshot(t, r, store.Public).Item(named(t, r, "Ferry papers")); !known {
		t.Error("the dump's record has no datestamp")
	}
	wantSound(t, r)

	r = open(t)
	load(t, r, [5]int{2}, dump.String(), fonds("A", "Another version"))
	before := everything(t, r)
	if _, err := r.Rebase(t.Context(), oldBase); err == nil || !slices.Equal(before, everything(t, r)) {
		t.Errorf("two versions of a record were merged (%v)", err)
	}
}
