package registry_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// fonds is a finding aid of two records, the fonds and its description, and the units given.
func fonds(id, title string, units ...string) string {
	return fmt.Sprintf(`<ead><eadheader><eadid>%[1]s</eadid><filedesc><titlestmt><titleproper>Guide %[1]s</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="fonds"><did><unitid>%[1]s</unitid><unittitle>%s</unittitle><repository>Test Archive</repository>
<origination><persname>Maker of %[1]s</persname></origination></did><dsc>%[3]s</dsc></archdesc></ead>`, id, title, strings.Join(units, ""))
}

func unit(id string, parts ...string) string {
	return fmt.Sprintf(`<c><did><unitid>%s</unitid><unittitle>Unit %[1]s</unittitle></did>%s</c>`, id, strings.Join(parts, ""))
}

func open(t *testing.T) *registry.Registry {
	t.Helper()
	r, err := registry.Open(t.Context(), registry.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func streams(files ...string) []registry.Input {
	inputs := make([]registry.Input, len(files))
	for i, file := range files {
		inputs[i] = registry.Input{Name: fmt.Sprint("file", i), Stream: strings.NewReader(file)}
	}
	return inputs
}

func importInputs(t *testing.T, r *registry.Registry, options registry.ImportOptions, inputs []registry.Input) *registry.Report {
	t.Helper()
	report, err := r.Import(t.Context(), inputs, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// load imports files and checks the counts: added, changed, unchanged, deleted, failed.
func load(t *testing.T, r *registry.Registry, want [5]int, files ...string) *registry.Report {
	t.Helper()
	report := importInputs(t, r, registry.ImportOptions{}, streams(files...))
	if got := [5]int{report.Added, report.Changed, report.Unchanged, report.Deleted, report.Failed}; got != want {
		t.Fatalf("added, changed, unchanged, deleted, failed = %v, want %v; failures %v", got, want, report.Failures)
	}
	return report
}

func snapshot(t *testing.T, r *registry.Registry, visibility store.Visibility) *registry.Snapshot {
	t.Helper()
	s, err := r.Snapshot(t.Context(), visibility)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func named(t *testing.T, r *registry.Registry, title string) triples.Term {
	t.Helper()
	s := snapshot(t, r, store.WithPrivate)
	for _, p := range []triples.Term{vocab.DCTitle, vocab.FOAFName} {
		if found, ok := triples.First(s, triples.Term{}, p, triples.String(title)); ok {
			return found.S
		}
	}
	t.Fatalf("nothing is called %q", title)
	return triples.Term{}
}

func wantUnits(t *testing.T, r *registry.Registry, want ...string) {
	t.Helper()
	var got []string
	for triple := range snapshot(t, r, store.Public).Match(triples.Term{}, vocab.DCTitle, triples.Term{}) {
		if id, ok := strings.CutPrefix(triple.O.Value(), "Unit "); ok {
			got = append(got, id)
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("units %v, want %v", got, want)
	}
}

func TestImportingAgainChangesNothing(t *testing.T) {
	r := open(t)
	files := []string{fonds("A", "Papers", unit("a1"), unit("a2")), `[] <http://x/p> [ <http://x/q> 1 ] .`}
	if report := load(t, r, [5]int{4}, files...); report.Triples != 2 || report.NewTriples != 2 {
		t.Errorf("read %d triples, %d new; want 2 and 2", report.Triples, report.NewTriples)
	}
	seq := snapshot(t, r, store.Public).Seq()
	if report := load(t, r, [5]int{0, 0, 4}, files[1], files[0]); report.NewTriples != 0 {
		t.Errorf("%d new triples", report.NewTriples)
	}
	if again := snapshot(t, r, store.Public).Seq(); again != seq {
		t.Errorf("the store went from commit %d to %d", seq, again)
	}
}

func TestUnitsThatLeaveAreWithdrawn(t *testing.T) {
	r := open(t)
	load(t, r, [5]int{8}, fonds("A", "Papers", unit("a1"), unit("a2", unit("a3"))), fonds("B", "Other", unit("b1")))
	gone := named(t, r, "Unit a3")
	load(t, r, [5]int{0, 1, 2, 2}, fonds("A", "New title", unit("a1")))
	wantUnits(t, r, "a1", "b1")
	if _, err := snapshot(t, r, store.Public).Lookup(gone); !errors.Is(err, registry.ErrWithdrawn) {
		t.Errorf("looking up a unit that left: %v", err)
	}
}

func TestTheLaterOfTwoVersionsInOneImportWins(t *testing.T) {
	r := open(t)
	versions := []string{fonds("A", "Papers", unit("old")), fonds("A", "Papers", unit("new"))}
	load(t, r, [5]int{3}, versions...)
	wantUnits(t, r, "new")
	load(t, r, [5]int{0, 0, 3}, versions...)
	wantUnits(t, r, "new")
}

func TestABadFileLeavesNothingAndStopsNothing(t *testing.T) {
	var large strings.Builder // past what is held back, so that it has begun to be written
	for i := range 210_000 {
		fmt.Fprintf(&large, "<http://x/%d> <http://x/p> <http://x/o> .\n", i)
	}
	r := open(t)
	cut := fonds("B", "Cut", unit("b1"), unit("b2"))
	report := load(t, r, [5]int{6, 0, 0, 0, 2},
		fonds("A", "Papers", unit("a1")), cut[:len(cut)-40], large.String()+"oops", fonds("C", "Last", unit("c1")))
	wantUnits(t, r, "a1", "c1")
	if n := snapshot(t, r, store.Public).Count(triples.Term{}, triples.IRI("http://x/p"), triples.Term{}); n != 0 || report.Triples != 0 {
		t.Errorf("%d triples of the bad file are stored, %d reported", n, report.Triples)
	}
	if got := report.Failures[1].String(); !strings.Contains(got, "file2") || !strings.Contains(got, "210001") {
		t.Errorf("the failure does not name file and line: %s", got)
	}
}

func TestRDFAddsUnlessItReplaces(t *testing.T) {
	r, graph := open(t), triples.IRI("http://x/g")
	options := registry.ImportOptions{ReadOptions: registry.ReadOptions{Graph: graph}}
	objects := func(files ...string) string {
		importInputs(t, r, options, streams(files...))
		var values []string
		for q := range snapshot(t, r, store.Public).Quads(triples.Term{}, triples.Term{}, triples.Term{}, graph) {
			values = append(values, q.O.Value())
		}
		slices.Sort(values)
		return strings.Join(values, "")
	}
	objects(`<http://x/s> <http://x/p> "a" .`)
	if got := objects(`<http://x/s> <http://x/p> "b" .`); got != "ab" {
		t.Errorf("adding gave %q", got)
	}
	options.Replace = true
	if got := objects(`<http://x/s> <http://x/p> "c" .`, `<http://x/s> <http://x/p> "d" .`); got != "cd" {
		t.Errorf("replacing gave %q", got)
	}
}

func TestTwoFilesDoNotShareBlankNodes(t *testing.T) {
	r := open(t)
	load(t, r, [5]int{}, `_:b <http://x/p> "1" .`, `_:b <http://x/p> "2" .`)
	s, p := snapshot(t, r, store.Public), triples.IRI("http://x/p")
	if one, two := triples.Subjects(s, p, triples.String("1")), triples.Subjects(s, p, triples.String("2")); one[0] == two[0] {
		t.Errorf("both are %v", one[0])
	}
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func zipped(members map[string]string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name, content := range members {
		member, _ := w.Create(name)
		_, _ = member.Write([]byte(content))
	}
	_ = w.Close()
	return b.String()
}

func TestFoldersAndArchives(t *testing.T) {
	dir, cut := t.TempDir(), gzipped(fonds("X", "Cut", unit("x1")))
	for name, content := range map[string]string{
		"a.xml.gz": gzipped(fonds("A", "Papers", unit("a1"))),
		"b.zip": zipped(map[string]string{
			"../b.xml": fonds("B", "Zipped", unit("b1")), "in/c.xml.gz": gzipped(fonds("C", "Both", unit("c1"))), "__MACOSX/._b.xml": "\x00\x05",
		}),
		"cut.xml.gz": cut[:len(cut)-4],
		"README":     "Our finding aids.",
		"other.xml":  "<recipe/>",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	_ = os.Symlink(dir, filepath.Join(dir, "loop"))
	r := open(t)
	var done, total int64
	var options registry.ImportOptions
	options.Progress = func(d, all int64) { done, total = d, all }
	report := importInputs(t, r, options, registry.Paths(dir, filepath.Join(dir, "absent")))
	wantUnits(t, r, "a1", "b1", "c1")
	var failed []string
	for _, p := range report.Failures {
		failed = append(failed, filepath.Base(p.File))
	}
	if !slices.Equal(failed, []string{"cut.xml.gz", "other.xml", "absent"}) || report.SkippedCount != 2 {
		t.Errorf("failed %v, skipped %v", report.Failures, report.Skipped)
	}
	if done != total || total == 0 {
		t.Errorf("progress ended at %d of %d", done, total)
	}
}

func TestTheUnpackedSizeIsLimited(t *testing.T) {
	r, err := registry.Open(t.Context(), registry.Options{Config: registry.Config{Limits: registry.Limits{UnpackedMB: 1}}})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	large := strings.Repeat("<http://x/s> <http://x/p> <http://x/o> .\n", 30_000)
	for _, p := range load(t, r, [5]int{4: 2}, gzipped(large), zipped(map[string]string{"a.nt": large})).Failures {
		if !strings.Contains(p.Message, "limits.unpacked_mb") {
			t.Errorf("the refusal does not name its setting: %s", p)
		}
	}
}

func TestDelete(t *testing.T) {
	r := open(t)
	load(t, r, [5]int{6}, fonds("A", "Papers", unit("a1", unit("a2", unit("a3"))), unit("a4")))
	series := named(t, r, "Unit a1")
	for _, step := range []struct {
		iri  triples.Term
		n    int
		err  error
		left []string
	}{
		{named(t, r, "Maker of A"), 0, registry.ErrMentioned, []string{"a1", "a2", "a3", "a4"}},
		{series, 3, nil, []string{"a4"}},
		{series, 0, registry.ErrWithdrawn, []string{"a4"}},
		{triples.IRI("http://x/none"), 0, registry.ErrNotFound, []string{"a4"}},
		{named(t, r, "Papers"), 3, nil, nil},
	} {
		if n, err := r.Delete(t.Context(), step.iri); n != step.n || !errors.Is(err, step.err) {
			t.Errorf("deleting %v gave %d, %v; want %d, %v", step.iri, n, err, step.n, step.err)
		}
		wantUnits(t, r, step.left...)
	}
	if left, ok := triples.First(snapshot(t, r, store.Public), triples.Term{}, triples.Term{}, triples.Term{}); ok {
		t.Errorf("left behind: %v", left)
	}
}

func TestAStoreKeepsItsBase(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		base string
		err  error
	}{{"https://a.example/x/", nil}, {"", nil}, {"https://b.example", registry.ErrUsage}, {"a.example", registry.ErrUsage}} {
		r, err := registry.Open(t.Context(), registry.Options{Store: dir, Base: step.base})
		if !errors.Is(err, step.err) {
			t.Fatalf("opening with %q: %v", step.base, err)
		}
		if err == nil {
			if r.Base() != "https://a.example/x" {
				t.Errorf("the base is %s", r.Base())
			}
			_ = r.Close()
		}
	}
}

func TestADumpKeepsRecordsAndPrivacy(t *testing.T) {
	source := fonds("A", "Papers", unit("a1"), strings.Replace(unit("secret"), "<c>", `<c audience="internal">`, 1))
	first, second := open(t), open(t)
	load(t, first, [5]int{4}, source)
	for _, private := range []bool{false, true} {
		var dump strings.Builder
		options := registry.ExportOptions{WriteOptions: registry.WriteOptions{To: "nquads"}, Private: private}
		if _, err := first.Export(t.Context(), registry.Output{Writer: &dump}, options); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(dump.String(), "secret") != private {
			t.Errorf("private is %v, and the dump is:\n%s", private, dump.String())
		}
		load(t, second, [5]int{}, dump.String())
	}
	wantUnits(t, second, "a1")
	load(t, second, [5]int{0, 0, 4}, source)
}
