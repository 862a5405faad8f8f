package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
	"unsafe"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func expect(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got error %v, want %v", got, want)
	}
}

func TestOpenRefusals(t *testing.T) {
	withFile := func(name, text string) string {
		dir := t.TempDir()
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		return dir
	}
	held := withFile(".DS_Store", "x")
	open(t, held, Options{})
	for dir, want := range map[string]error{
		held:                            ErrLocked,
		withFile("thesis.txt", "draft"): ErrNotStore,
		withFile(markerFile, "notes"):   ErrNotStore,
		withFile(markerFile, "Lodestone store, format 2\n"): ErrNewerFormat,
	} {
		before, _ := os.ReadDir(dir)
		_, err := Open(dir, Options{})
		if after, _ := os.ReadDir(dir); !errors.Is(err, want) || !strings.Contains(err.Error(), dir) || len(after) != len(before) {
			t.Errorf("Open = %v leaving %v, want %v", err, after, want)
		}
	}
	backend := kv.NewMemory()
	must(t, backend.Put(background, []kv.Entry{{Key: headKey, Value: wire.Seal([]byte{formatVersion + 1})}}))
	expect(t, newStore(backend, Options{}).start(background), ErrNewerFormat)
}

// noise returns text that does not compress to less than half.
func noise(seed, size int) string {
	var text strings.Builder
	for i := 0; text.Len() < size; i++ {
		fmt.Fprintf(&text, "%x", sha256.Sum256(fmt.Append(nil, seed, i)))
	}
	return text.String()
}

func testTermsOfAnyLength(t *testing.T, location string) {
	s := open(t, location, Options{})
	quads := []triples.Quad{
		{S: iri("s"), P: iri("p"), O: triples.String("\x00\xff")},
		{S: iri("s"), P: iri("p"), O: triples.String(noise(1, 9<<20))},
		{S: iri(noise(2, 2<<20)), P: iri(noise(3, 70_000)), O: integer(1), G: iri(noise(4, 2<<20))},
	}
	for _, q := range quads {
		update(t, s, addAll(q))
	}
	must(t, s.Close())
	s = open(t, location, Options{})
	must(t, s.Check(background))
	snap := snapshot(t, s, Public)
	defer snap.Close()
	for i, q := range quads {
		if got := slices.Collect(snap.Quads(none, q.P, q.O, none)); len(got) != 1 || got[0] != q {
			t.Errorf("quad %d came back as %d others (%v)", i, len(got), snap.Err())
		}
	}
}

func testAddKeepsNoStrings(t *testing.T, location string) {
	s := open(t, location, Options{})
	buffer := []byte("first")
	text := unsafe.String(&buffer[0], len(buffer))
	quad := func(text string) triples.Quad {
		return triples.Quad{S: triples.IRI(text), P: triples.IRI(text), O: triples.Typed(text, triples.IRI(text)), G: triples.Blank(text)}
	}
	update(t, s, func(tx *Tx) error {
		must(t, tx.Add(quad(text)))
		copy(buffer, "later")
		defer copy(buffer, "wrong")
		return tx.Add(quad(text))
	})
	sameSet(t, "quads", content(t, s), quadSet{quad("first"): true, quad("later"): true})
}

func testMisuse(t *testing.T, location string) {
	s := open(t, location, tiny)
	a := iri("a")
	var kept *Tx
	update(t, s, func(tx *Tx) error {
		kept = tx
		for _, q := range []triples.Quad{{}, {S: integer(1), P: a, O: a}, {S: a, P: triples.Blank("p"), O: a}, {S: a, P: a}, {S: a, P: a, O: a, G: integer(1)}} {
			expect(t, tx.Add(q), ErrInvalidQuad)
		}
		return tx.Add(triples.Quad{S: a, P: a, O: a})
	})
	expect(t, kept.Add(triples.Quad{S: a, P: a, O: integer(1)}), errTxEnded)

	func() {
		defer func() { _ = recover() }()
		_, _ = s.Update(background, func(tx *Tx) error { panic(addAll(record(1, 1, 99)...)(tx)) })
	}()
	ctx, cancel := context.WithCancel(background)
	_, err := s.Update(ctx, func(tx *Tx) error { defer cancel(); return addAll(record(1, 1, 99)...)(tx) })
	expect(t, err, context.Canceled)
	sameSet(t, "quads", content(t, s), quadSet{{S: a, P: a, O: a}: true})

	must(t, s.Close())
	_, err = s.Update(background, addAll())
	expect(t, err, ErrClosed)
	_, err = s.Snapshot(background, Public)
	expect(t, err, ErrClosed)
}

func testCancelledSnapshotSaysSo(t *testing.T, location string) {
	s := open(t, location, tiny)
	update(t, s, addAll(record(1, 1, 50)...))
	content(t, s)
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	snap, err := s.Snapshot(ctx, Public)
	must(t, err)
	defer snap.Close()
	for range snap.Quads(none, none, none, none) {
		cancel()
	}
	expect(t, snap.Err(), context.Canceled)
}

func testConcurrentCounter(t *testing.T, location string) {
	const clients, steps = 8, 25
	s := open(t, location, Options{BlockRows: 4, FoldQuads: 40, CacheBytes: 2000})
	counter := iri("counter")
	raise := func(tx *Tx) error {
		old, _ := triples.First(tx.Before(), counter, counter, none)
		n, _ := strconv.Atoi(old.O.Value())
		return errors.Join(tx.Remove(old.In(none)), tx.Add(triples.Quad{S: counter, P: counter, O: integer(n + 1)}), addAll(record(n, 0, 2)...)(tx))
	}
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for range steps {
				_, updateErr := s.Update(background, raise)
				snap, err := s.Snapshot(background, Public)
				if err = errors.Join(err, updateErr); err != nil {
					t.Error(err)
					return
				}
				n, values := int(snap.Seq()), triples.Objects(snap, counter, counter)
				if all := slices.Collect(snap.Match(none, none, none)); !slices.Equal(values, []triples.Term{integer(n)}) || len(all) != 1+2*n {
					t.Errorf("at commit %d the counter is %v among %d triples (%v)", n, values, len(all), snap.Err())
				}
				snap.Close()
			}
		})
	}
	group.Wait()
	if !content(t, s)[triples.Quad{S: counter, P: counter, O: integer(clients * steps)}] {
		t.Error("the counter lost a step")
	}
}

func testRangePagesThroughTiesRestartsAndCompaction(t *testing.T, location string) {
	modified := iri("modified")
	stamp := func(day int) triples.Term {
		return triples.Typed(time.Date(1969, 12, 29+day, 0, 0, 0, 0, time.UTC).Format(time.RFC3339), vocab.XSDDateTime)
	}
	var quads []triples.Quad
	for i := range 100 {
		quads = append(quads, triples.Quad{S: iri(i), P: modified, O: stamp(i * 3 % 5 * 2), G: iri(i)})
	}
	s := open(t, location, tiny)
	update(t, s, addAll(quads...))
	var got []triples.Triple
	for last, more := (triples.Triple{O: stamp(1)}), true; more; {
		snap, start := snapshot(t, s, Public), len(got)
		for last = range snap.Range(modified, last.O, last.S) {
			if got = append(got, last); len(got) == start+7 {
				break
			}
		}
		must(t, snap.Err())
		snap.Close()
		more = len(got) > start
		must(t, s.Compact(background))
		must(t, s.Close())
		s = open(t, location, tiny)
	}
	byTime := func(a, b triples.Triple) int { return strings.Compare(a.O.Value(), b.O.Value()) }
	if len(collect(t, slices.Values(got))) != 80 || got[0].O != stamp(2) || !slices.IsSortedFunc(got, byTime) {
		t.Errorf("paged through %v", got)
	}
}

func readLog(s *Store, after uint64) (entries []LogEntry, err error) {
	for entry, err := range s.Changes(background, after) {
		if err != nil {
			return entries, err
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

func testChangeLog(t *testing.T, location string) {
	s := open(t, location, Options{FoldQuads: 4, History: 3})
	waited := make(chan error)
	go func() { waited <- s.Wait(background, 9) }()
	for i := range 10 {
		update(t, s, addAll(record(i, 0, 5)...))
	}
	must(t, <-waited)
	if entries, err := readLog(s, 7); len(entries) != 3 || entries[0].Graphs[0] != iri("graph/", 7) {
		t.Errorf("after 7: %v, %v", entries, err)
	}
	for _, after := range []uint64{0, 6, 11} {
		_, err := readLog(s, after)
		expect(t, err, ErrTrimmed)
	}
	go func() { waited <- s.Wait(background, 10) }()
	must(t, s.Close())
	expect(t, <-waited, ErrClosed)
}

func testLargeWritesAreLoggedAsMany(t *testing.T, location string) {
	s := open(t, location, Options{})
	for i, size := range []int{maxLogSubjects + 1, maxLogGraphs + 1} {
		update(t, s, func(tx *Tx) error {
			for n := range size {
				must(t, tx.Add(triples.Quad{S: iri(n), P: iri("p"), O: integer(i), G: iri(n)}))
			}
			return nil
		})
	}
	entries, err := readLog(s, 0)
	must(t, err)
	if e := entries[0]; !e.ManySubjects || e.ManyGraphs || len(e.Graphs) != maxLogSubjects+1 || !entries[1].ManyGraphs {
		t.Error("large writes are not logged as such")
	}
}

func TestKeysStopGrowingUnderReplacement(t *testing.T) {
	backend := kv.NewMemory()
	s := openOn(t, backend, Options{BlockRows: 8, FoldQuads: 60, History: 5})
	defer s.Close()
	var most [2]int
	for i := range 600 {
		update(t, s, replace(record(i%10, i/10%3, 6)))
		s.tidier.Wait()
		most[i/300] = max(most[i/300], countKeys(t, backend))
	}
	if most[1] > most[0]*11/10 {
		t.Errorf("the most keys went from %d to %d", most[0], most[1])
	}
}

// folderContent returns the bytes of all files in a folder.
func folderContent(t *testing.T, dir string) (all []byte) {
	t.Helper()
	must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		all = append(all, data...)
		return err
	}))
	return all
}

func TestCompactPurgesTextAndGivesSpaceBack(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir, Options{})
	secret := triples.Quad{S: triples.Blank("withdrawn"), P: iri("p"), O: triples.LangString("withdrawn", "en"), G: iri("gone")}
	kept := triples.Quad{S: triples.Blank("kept"), P: iri("p"), O: triples.LangString("kept", "en")}
	update(t, s, addAll(secret, kept))
	update(t, s, addAll(triples.Quad{S: secret.S, P: iri("p"), O: triples.String(noise(1, 8<<20)), G: secret.G}))
	must(t, s.Close())
	before := folderContent(t, dir)

	s = open(t, dir, Options{})
	update(t, s, func(tx *Tx) error { return tx.ClearGraph(secret.G) })
	must(t, s.Compact(background))
	must(t, s.Check(background))
	sameSet(t, "quads", content(t, s), quadSet{kept: true})
	must(t, s.Close())
	after := folderContent(t, dir)
	if marker := []byte("withdrawn"); !bytes.Contains(before, marker) || bytes.Contains(after, marker) {
		t.Errorf("deleted text on disk: before %v, after %v", bytes.Contains(before, marker), bytes.Contains(after, marker))
	}
	if len(after) > len(before)-3<<20 {
		t.Errorf("the folder went from %d to %d bytes", len(before), len(after))
	}
}
