package store

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/pgkv"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
)

var errInjected = errors.New("injected failure")

// faulty is a back end whose calls from one number up to another fail.
type faulty struct {
	kv.Backend
	calls    atomic.Int64
	from, to int64
	late     bool // whether the first call that fails still takes effect
}

func (f *faulty) call(do func() error) error {
	n := f.calls.Add(1)
	if n < f.from || n > f.to {
		return do()
	}
	if f.late && n == f.from {
		_ = do()
	}
	return errInjected
}

func (f *faulty) Get(ctx context.Context, key string) (value []byte, err error) {
	err = f.call(func() (err error) { value, err = f.Backend.Get(ctx, key); return err })
	return value, err
}

func (f *faulty) Put(ctx context.Context, entries []kv.Entry) error {
	return errors.Join(
		f.call(func() error { return f.Backend.Put(ctx, entries[:len(entries)/2]) }),
		f.call(func() error { return f.Backend.Put(ctx, entries[len(entries)/2:]) }))
}

func (f *faulty) Delete(ctx context.Context, keys []string) error {
	return f.call(func() error { return f.Backend.Delete(ctx, keys) })
}

func (f *faulty) Scan(ctx context.Context, prefix string, visit func(string)) error {
	return f.call(func() error { return f.Backend.Scan(ctx, prefix, visit) })
}

func (f *faulty) CompareAndSwap(ctx context.Context, old []byte, next kv.Entry, with ...kv.Entry) error {
	return f.call(func() error { return f.Backend.CompareAndSwap(ctx, old, next, with...) })
}

func TestFailureAtEveryStep(t *testing.T) {
	for name, length := range map[string]int64{"one call": 0, "two calls": 1, "crash": 1 << 40} {
		for _, late := range []bool{false, true} {
			t.Run(fmt.Sprint(name, ", taking effect ", late), func(t *testing.T) {
				for step := int64(1); ; step++ {
					f := &faulty{Backend: kv.NewMemory(), from: step, to: step + length, late: late}
					if survive(t, f); f.calls.Load() < step {
						return
					}
				}
			})
		}
	}
}

// survive makes small and large writes, folds and a compaction. Each graph must
// end as one whole version: the last acknowledged, or a later one that was in doubt.
func survive(t *testing.T, f *faulty) {
	options := Options{BlockRows: 8, SpillQuads: 12, FoldQuads: 8, History: 2}
	s := newStore(lasting{f}, options)
	allowed := [2][][]triples.Quad{{nil}, {nil}}
	for version, size := range []int{2, 3, 3, 14, 2, 0, 2} {
		var err error
		if id := version % 2; size == 0 {
			err = s.Compact(background)
		} else {
			quads := record(id, version, size)
			if _, err = s.Update(background, replace(quads)); err == nil {
				allowed[id] = [][]triples.Quad{quads}
			} else if f.late && f.to > f.from {
				allowed[id] = append(allowed[id], quads)
			}
		}
		if err != nil && !errors.Is(err, errInjected) {
			t.Fatalf("failing at call %d: %v", f.from, err)
		}
		s.tidier.Wait()
	}
	must(t, s.Close())

	s = openOn(t, f.Backend, options)
	must(t, s.Check(background))
	snap := snapshot(t, s, Public)
	for id, versions := range allowed {
		got := collect(t, snap.Quads(none, none, none, iri("graph/", id)))
		if !slices.ContainsFunc(versions, func(v []triples.Quad) bool { return maps.Equal(got, collect(t, slices.Values(v))) }) {
			t.Fatalf("failing at call %d: graph %d is %v, want one of %v", f.from, id, got, versions)
		}
	}
	snap.Close()
	must(t, s.Close())
	noOrphans(t, f.Backend)
}

func testCheckFindsEveryDamagedValue(t *testing.T, location string) {
	s := open(t, location, tiny)
	backend := s.backend
	update(t, s, addAll(record(1, 1, 20)...))
	update(t, s, addAll(record(2, 1, 2)...))
	s.tidier.Wait()
	must(t, s.collect(background))
	content(t, s) // what is cached must not hide damage
	keys := []string{headKey}
	for _, prefix := range []string{blob.Prefix, redoPrefix, changePrefix} {
		must(t, backend.Scan(background, prefix, func(key string) { keys = append(keys, key) }))
	}
	for _, key := range keys {
		value, err := backend.Get(background, key)
		must(t, err)
		flipped := slices.Clone(value)
		flipped[len(flipped)/2] ^= 4
		must(t, backend.Put(background, []kv.Entry{{Key: key, Value: flipped}}))
		changed := s.Check(background)
		must(t, backend.Delete(background, []string{key}))
		if missing := s.Check(background); !errors.Is(changed, ErrCorrupt) || !errors.Is(missing, ErrCorrupt) {
			t.Errorf("key %q: changed gives %v, missing gives %v", key, changed, missing)
		}
		must(t, backend.Put(background, []kv.Entry{{Key: key, Value: value}}))
	}
	must(t, s.Check(background))
}

func testCheckFindsIndexesThatDisagree(t *testing.T, location string) {
	s := open(t, location, tiny)
	update(t, s, addAll(record(1, 1, 20)...))
	s.tidier.Wait()

	must(t, s.takeTurn(background))
	c, state := s.begin(background), *s.version().state
	set := &state.Parts[view.Public]
	row := slices.Collect(set[index.POSG].All(c.writer.Reader))[5]
	set[index.POSG] = c.writer.Apply(set[index.POSG], []index.Edit{{Key: row, Remove: true}})
	must(t, c.commitState(&state, 0))
	s.endTurn()
	if err := s.Check(background); !errors.Is(err, ErrCorrupt) {
		t.Errorf("Check = %v", err)
	}
}

func TestSecondWriterOnOneBackendCannotOverwrite(t *testing.T) {
	backend := kv.NewMemory()
	a, b := openOn(t, backend, Options{}), openOn(t, backend, Options{})
	defer a.Close()
	defer b.Close()
	update(t, a, addAll(record(1, 1, 3)...))
	if _, err := b.Update(background, addAll(record(2, 1, 3)...)); !errors.Is(err, kv.ErrConflict) {
		t.Fatalf("Update = %v, want a conflict", err)
	}
	update(t, b, addAll(record(2, 1, 3)...))
	sameSet(t, "quads", content(t, b), collect(t, slices.Values(append(record(1, 1, 3), record(2, 1, 3)...))))
}

const victimVariable = "LODESTONE_TEST_VICTIM_STORE"

func victimRecord(seq uint64) []triples.Quad { return record(0, int(seq), 2+int(seq%4)*15) }

// writeUntilKilled is the child process of testKilledProcess. It prints each acknowledged commit.
func writeUntilKilled(location string) {
	s, err := Open(location, tiny)
	if err != nil {
		log.Fatal(err)
	}
	for {
		commit, err := s.Update(background, func(tx *Tx) error { return replace(victimRecord(tx.Before().Seq() + 1))(tx) })
		if fmt.Println(commit.Seq); err == nil && commit.Seq%7 == 0 {
			err = s.Compact(background)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func testKilledProcess(t *testing.T, location string) {
	for round := range 6 {
		child := exec.CommandContext(t.Context(), os.Args[0])
		child.Env, child.Stderr = append(os.Environ(), victimVariable+"="+location), os.Stderr
		out, err := child.StdoutPipe()
		must(t, err)
		must(t, child.Start())
		var acknowledged uint64
		for lines, n := bufio.NewScanner(out), 0; lines.Scan(); n++ {
			acknowledged, err = strconv.ParseUint(lines.Text(), 10, 64)
			must(t, err)
			if n == 3 {
				time.Sleep(time.Duration(round) * 3 * time.Millisecond)
				must(t, child.Process.Kill())
			}
		}
		_ = child.Wait() // it was killed
		if pgkv.IsURL(location) {
			expireLeases(t, location)
		}

		s := open(t, location, tiny)
		must(t, s.Check(background))
		seq := update(t, s, addAll()).Seq
		if acknowledged == 0 || seq < acknowledged {
			t.Fatalf("the store is at commit %d after acknowledging %d", seq, acknowledged)
		}
		sameSet(t, "quads", content(t, s), collect(t, slices.Values(victimRecord(seq))))
		must(t, s.Close())
	}
}

func TestPreloadedIndexesNeedNoReadsEvenAfterAFold(t *testing.T) {
	backend := &faulty{Backend: kv.NewMemory()}
	s := openOn(t, backend, tiny)
	defer s.Close()
	update(t, s, addAll(record(1, 1, 100)...))
	must(t, s.Preload(background))
	for _, q := range record(1, 1, tiny.FoldQuads) {
		update(t, s, func(tx *Tx) error { return tx.Remove(q) })
	}
	s.tidier.Wait()
	if s.current.folded != s.current.seq {
		t.Fatal("there was no fold")
	}
	before := backend.calls.Load()
	if quads, calls := len(content(t, s)), backend.calls.Load()-before; quads != 100-tiny.FoldQuads || calls > 0 {
		t.Errorf("read %d quads with %d calls to the back end", quads, calls)
	}
}
