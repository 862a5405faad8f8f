package store

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// benchFile returns the output of bench/generate.py: the file named by
// LODESTONE_BENCH_NQUADS, or else 10,000 records.
func benchFile(b *testing.B) string {
	if path := os.Getenv("LODESTONE_BENCH_NQUADS"); path != "" {
		return path
	}
	data, err := exec.CommandContext(b.Context(), testenv.Python(b, "random"), testenv.Shared(b, "bench", "generate.py"), "10000").Output()
	must(b, err)
	return testenv.TempFile(b, b.TempDir(), data)
}

func load(b *testing.B, dir, path string) Commit {
	file, err := os.Open(path)
	must(b, err)
	defer file.Close()
	s := open(b, dir, Options{})
	format, _ := syntax.Lookup("nquads")
	commit := update(b, s, func(tx *Tx) error {
		for q, err := range syntax.NewReader(file, format, syntax.ReadOptions{}).All() {
			if err == nil {
				err = tx.Add(q)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	must(b, s.Close())
	return commit
}

func reportDisk(b *testing.B, dir string) {
	var size int64
	must(b, filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil {
			size += info.Size()
		}
		return nil
	}))
	b.ReportMetric(float64(size)/1e6, "disk-MB")
}

func BenchmarkLoad(b *testing.B) {
	path := benchFile(b)
	for b.Loop() {
		dir := b.TempDir()
		b.ReportMetric(float64(load(b, dir, path).Added), "quads")
		reportDisk(b, dir)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapSys)/1e6, "peak-heap-MB")
}

func BenchmarkLoaded(b *testing.B) {
	dir := b.TempDir()
	load(b, dir, benchFile(b))
	b.Run("open", func(b *testing.B) {
		for b.Loop() {
			must(b, open(b, dir, Options{}).Close())
		}
	})
	s := open(b, dir, Options{})
	b.Run("fresh", func(b *testing.B) { benchReads(b, s) })
	b.Run("replace 10000 records, a commit each", func(b *testing.B) {
		for round := 0; b.Loop(); round++ {
			for i := range 10_000 {
				update(b, s, func(tx *Tx) error { return revise(tx, i, round) })
			}
		}
		reportDisk(b, dir)
	})
	b.Run("after", func(b *testing.B) { benchReads(b, s) })
	b.Run("replace 100000 records in one commit", func(b *testing.B) {
		for round := -1; b.Loop(); round-- {
			update(b, s, func(tx *Tx) error {
				for i := range 100_000 {
					must(b, revise(tx, i, round))
				}
				return nil
			})
		}
		reportDisk(b, dir)
	})
	b.Run("compact", func(b *testing.B) {
		for b.Loop() {
			must(b, s.Compact(background))
		}
		reportDisk(b, dir)
	})
	b.Run("check", func(b *testing.B) {
		for b.Loop() {
			must(b, s.Check(background))
		}
	})
}

var benchTitle = triples.IRI("http://purl.org/dc/elements/1.1/title")

// collection returns the name of a generated record's subject or graph, scattered over the store.
func collection(snap *Snapshot, kind string, i int) triples.Term {
	return triples.IRI("http://registry.example/" + kind + "/" + integer(i*7919%snap.Count(none, benchTitle, none)).Value())
}

// revise replaces a record by one in which every string differs.
func revise(tx *Tx, i, round int) error {
	quads := slices.Collect(tx.Before().Quads(none, none, none, collection(tx.Before(), "graph/collection", i)))
	for n, q := range quads {
		if q.O.IsString() {
			quads[n].O = triples.String(q.O.Value()[:len(q.O.Value())-1] + string(rune('A'+round&15)))
		}
	}
	return replace(quads)(tx)
}

func benchReads(b *testing.B, s *Store) {
	snap := snapshot(b, s, Public)
	defer snap.Close()
	var subjects []triples.Term
	for i := range 5000 {
		subjects = append(subjects, collection(snap, "collection", i))
	}
	v := (*view.View)(snap)
	warm := func(name string, work func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for work(); b.Loop(); {
				work()
			}
			must(b, snap.Err())
		})
	}
	warm("describe 5000", func() {
		for _, subject := range subjects {
			for range snap.Match(subject, none, none) {
			}
		}
	})
	c, title := v.Triples(index.PSOG), v.Lookup(benchTitle)
	terms := make([]triples.Term, s.options.BlockRows)
	warm("decode all titles", func() {
		for c.Seek(index.Prefix(title)); c.Next(); {
			v.Terms(terms, c.Cols[2])
		}
	})
	warm("scan all", func() {
		var sum ids.ID
		for c.Seek(index.Prefix()); c.Next(); {
			for _, id := range c.Cols[2] {
				sum += id
			}
		}
	})
	warm("statistics", func() { v.Predicate(title) })
}

func BenchmarkOpenMemoryWithOneRecord(b *testing.B) {
	quads := record(1, 1, 30)
	b.ReportAllocs()
	for b.Loop() {
		s := OpenMemory(Options{})
		update(b, s, addAll(quads...))
		must(b, s.Close())
	}
}

func BenchmarkSnapshotAfterEachRecord(b *testing.B) {
	s := OpenMemory(Options{})
	defer s.Close()
	b.ReportAllocs()
	update(b, s, func(tx *Tx) error {
		for i := 0; b.Loop(); i++ {
			must(b, replace(record(i, 1, 30))(tx))
			_, err := tx.Snapshot()
			must(b, err)
		}
		return nil
	})
}
