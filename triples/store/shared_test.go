package store

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/testdata/pgtest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/pgkv"
)

var sharingTests = locatedTests{
	"writers take turns and readers see them": testSharedCounter,
	"Wait hears of another's commit":          testSharedWait,
	"another's snapshot keeps its blocks":     testSharedPins,
	"a lapsed reader gets an error":           testLapsedReader,
	"a lapsed writer is fenced and swept":     testLapsedWriter,
	"a lost answer is found out":              testLostAnswer,
	"a connection cut during a commit":        testCutConnection,
	"caches outlast another's fold":           testSharedCache,
	"Close does not wait for another's write": testCloseWhileWaiting,
	"no write lands behind a snapshot":        testSettled,
	"a database that went back is refused":    testRolledBack,
}

// neverRenewed keeps background renewals from undoing expireLeases.
const neverRenewed = "&lodestone_lease=1h"

func holdsExactly(t *testing.T, s *Store, records ...[]triples.Quad) {
	t.Helper()
	sameSet(t, "quads", content(t, s), collect(t, slices.Values(slices.Concat(records...))))
}

func testSharedCounter(t *testing.T, url string) {
	const clients, steps = 8, 15
	options := Options{BlockRows: 4, FoldQuads: 40, CacheBytes: 2000}
	stores := []*Store{open(t, url, options), open(t, url, options), open(t, url, options)}
	counter := iri("counter")
	raise := func(tx *Tx) error {
		old, _ := triples.First(tx.Before(), counter, counter, none)
		n, _ := strconv.Atoi(old.O.Value())
		return errors.Join(tx.Remove(old.In(none)), tx.Add(triples.Quad{S: counter, P: counter, O: integer(n + 1)}), addAll(record(n, 0, 2)...)(tx))
	}
	var group sync.WaitGroup
	for client := range clients {
		group.Go(func() {
			for step := range steps {
				reader := stores[(client+1)%len(stores)]
				commit, err := stores[client%len(stores)].Update(background, raise)
				if err == nil && step == client {
					err = errors.Join(reader.Compact(background), reader.Check(background))
				}
				snap, readErr := reader.Snapshot(background, Public)
				if err = errors.Join(err, readErr); err != nil {
					t.Error(err)
					return
				}
				if all := slices.Collect(snap.Match(none, none, none)); snap.Seq() < commit.Seq || len(all) != 1+2*int(snap.Seq()) {
					t.Errorf("after commit %d, read %d triples at commit %d (%v)", commit.Seq, len(all), snap.Seq(), snap.Err())
				}
				snap.Close()
			}
		})
	}
	group.Wait()
	if !content(t, stores[0])[triples.Quad{S: counter, P: counter, O: integer(clients * steps)}] {
		t.Error("the counter lost a step")
	}
}

func testSharedWait(t *testing.T, url string) {
	a, b := open(t, url, Options{}), open(t, url, Options{})
	update(t, a, addAll(record(1, 1, 2)...))
	must(t, b.Wait(t.Context(), 0))
	if entries, err := readLog(b, 0); len(entries) != 1 || entries[0].Graphs[0] != iri("graph/", 1) {
		t.Errorf("the log is %v, %v", entries, err)
	}
}

// supersede leaves a reader with an unread snapshot of blocks that the writer has replaced.
func supersede(t *testing.T, url string) (writer, reader *Store, old *Snapshot) {
	writer, reader = open(t, url+neverRenewed, tiny), open(t, url+neverRenewed, tiny)
	update(t, writer, replace(record(1, 1, 50)))
	old = snapshot(t, reader, Public)
	update(t, writer, replace(record(1, 2, 50)))
	must(t, reader.follow(background))
	must(t, reader.renew(background))
	return writer, reader, old
}

func testSharedPins(t *testing.T, url string) {
	writer, reader, old := supersede(t, url)
	must(t, writer.Compact(background))
	sameSet(t, "quads", collect(t, old.Quads(none, none, none, none)), collect(t, slices.Values(record(1, 1, 50))))
	must(t, old.Err())
	old.Close()
	before := countKeys(t, writer.backend)
	must(t, reader.follow(background))
	must(t, reader.collect(background))
	if after := countKeys(t, writer.backend); after > before/2 {
		t.Errorf("closing the snapshot took the keys from %d to %d", before, after)
	}
}

func testLapsedReader(t *testing.T, url string) {
	writer, reader, old := supersede(t, url)
	defer old.Close()
	expireLeases(t, url)
	must(t, writer.collect(background))
	collect(t, old.Quads(none, none, none, none))
	expect(t, old.Err(), ErrUnavailable)
	holdsExactly(t, reader, record(1, 2, 50))
}

func testLapsedWriter(t *testing.T, url string) {
	slow, other := open(t, url+neverRenewed, tiny), open(t, url+neverRenewed, tiny)
	_, err := slow.Update(background, func(tx *Tx) error {
		must(t, addAll(record(1, 1, 100)...)(tx))
		expireLeases(t, url)
		must(t, other.Compact(background))
		update(t, other, addAll(record(2, 1, 3)...))
		return addAll(record(3, 1, 100)...)(tx)
	})
	expect(t, err, ErrUnavailable)
	must(t, slow.renew(background))
	update(t, slow, addAll(record(4, 1, 3)...))
	holdsExactly(t, other, record(2, 1, 3), record(4, 1, 3))
	must(t, other.Check(background))
	must(t, errors.Join(slow.Close(), other.Close()))
	noSharedOrphans(t, url)
}

// watched is a shared back end that counts reads and can spoil swaps of the head.
type watched struct {
	kv.Shared
	keys, trips atomic.Int64
	spoil       func(swap func()) error
}

func openWatched(t *testing.T, url string, options Options) (*Store, *watched) {
	backend, err := pgkv.Open(background, url, false)
	must(t, err)
	w := &watched{Shared: backend}
	s, err := join(w, options)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s, w
}

func (w *watched) Get(ctx context.Context, key string) ([]byte, error) {
	w.keys.Add(1)
	w.trips.Add(1)
	return w.Shared.Get(ctx, key)
}

func (w *watched) GetMany(ctx context.Context, keys []string) ([][]byte, error) {
	w.keys.Add(int64(len(keys)))
	w.trips.Add(1)
	return w.Shared.GetMany(ctx, keys)
}

func (w *watched) Swap(ctx context.Context, old []byte, next kv.Entry, with ...kv.Entry) (uint64, error) {
	if w.spoil == nil {
		return w.Shared.Swap(ctx, old, next, with...)
	}
	return 0, w.spoil(func() { _, _ = w.Shared.Swap(ctx, old, next, with...) })
}

func testLostAnswer(t *testing.T, url string) {
	s, w := openWatched(t, url+neverRenewed, Options{})
	other := open(t, url+neverRenewed, Options{})
	var want [][]triples.Quad
	for i, c := range []struct{ swapped, overtaken bool }{{true, false}, {true, true}, {false, false}, {false, true}} {
		w.spoil = func(swap func()) error {
			if c.swapped {
				swap()
				want = append(want, record(i, 1, 2))
			}
			if c.overtaken {
				expireLeases(t, url)
				update(t, other, addAll(record(i, 2, 2)...))
				want = append(want, record(i, 2, 2))
			}
			return errInjected
		}
		_, err := s.Update(background, addAll(record(i, 1, 2)...))
		if (err == nil) != c.swapped || err != nil && strings.Contains(err.Error(), "unknown") {
			t.Errorf("%+v: Update = %v", c, err)
		}
		holdsExactly(t, s, want...)
	}
}

// cutter relays connections to a database, and drops one at the next swap.
type cutter struct {
	target         string
	armed, deliver atomic.Bool
}

func (c *cutter) relay(client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", c.target)
	if err != nil {
		return
	}
	defer server.Close()
	go func() {
		defer client.Close()
		_, _ = io.Copy(client, server)
	}()
	for buf := make([]byte, 1<<16); ; {
		n, err := client.Read(buf)
		if err != nil {
			return
		}
		// Of all that a write sends, only its swap has the key of the head in an array.
		if bytes.Contains(buf[:n], []byte("\x00\x00\x00\x01\x00\x00\x00\x04head\x00\x00\x00\x09c")) && c.armed.Swap(false) {
			if _ = client.Close(); c.deliver.Load() {
				_, _ = server.Write(buf[:n])
				time.Sleep(50 * time.Millisecond)
			}
			return
		}
		_, _ = server.Write(buf[:n])
	}
}

func testCutConnection(t *testing.T, url string) {
	target, _, _ := strings.Cut(strings.SplitN(pgkv.Name(url), "//", 2)[1], "/")
	if !strings.HasPrefix(target, "127.0.0.1:") || !strings.Contains(url, "sslmode=disable") {
		t.Skip("needs a plain connection on loopback")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	c := &cutter{target: target}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go c.relay(client)
		}
	}()
	s := open(t, strings.Replace(url, target, listener.Addr().String(), 1), Options{})
	for i := range 6 {
		c.deliver.Store(i%2 == 0)
		c.armed.Store(true)
		if commit := update(t, s, replace(record(1, i, 2))); commit.Seq != uint64(i+1) || c.armed.Load() {
			t.Fatalf("write %d gave %+v; cut: %v", i, commit, !c.armed.Load())
		}
	}
	holdsExactly(t, open(t, url, Options{}), record(1, 5, 2))
}

func testSharedCache(t *testing.T, url string) {
	options := Options{BlockRows: 16, FoldQuads: 4}
	writer := open(t, url, options)
	update(t, writer, addAll(record(1, 1, 2000)...))
	reader, w := openWatched(t, url, options)
	must(t, reader.Preload(background))
	all := w.keys.Load()
	if trips := w.trips.Load(); trips > all/20 {
		t.Errorf("read %d keys in %d round trips", all, trips)
	}
	update(t, writer, addAll(record(2, 1, 5)...))
	holdsExactly(t, reader, record(1, 1, 2000), record(2, 1, 5))
	must(t, reader.Preload(background))
	if again := w.keys.Load() - all; writer.version().folded != 2 || again > all/5 {
		t.Errorf("read %d keys of %d again", again, all)
	}
}

func testCloseWhileWaiting(t *testing.T, url string) {
	a, b := open(t, url, Options{}), open(t, url, Options{})
	update(t, a, func(*Tx) error {
		waited := make(chan error)
		go func() { _, err := b.Update(background, addAll()); waited <- err }()
		for pgtest.Exec(t, url, `SELECT FROM lodestone_leases WHERE waiting IS NOT NULL`) == 0 {
			time.Sleep(time.Millisecond)
		}
		must(t, b.Close())
		expect(t, <-waited, ErrClosed)
		return nil
	})
}

func testSettled(t *testing.T, url string) {
	a, b := open(t, url, Options{}), open(t, url, Options{})
	settled := func() time.Time {
		snap := snapshot(t, b, Public)
		defer snap.Close()
		return snap.Settled()
	}
	var stamp, during time.Time
	update(t, a, func(tx *Tx) error {
		stamp, during = tx.Now(), settled()
		return addAll(record(1, 1, 1)...)(tx)
	})
	if after := settled(); during.IsZero() || during.After(stamp) || !after.After(stamp) {
		t.Errorf("settled at %v and then %v, around a write at %v", during, after, stamp)
	}
}

func testRolledBack(t *testing.T, url string) {
	s := open(t, url, Options{})
	update(t, s, addAll(record(1, 1, 1)...))
	for _, generation := range []string{"0", "9"} {
		pgtest.Exec(t, url, `UPDATE lodestone_state SET generation = `+generation)
		_, err := s.Snapshot(background, Public)
		expect(t, err, errRolledBack)
	}
}
