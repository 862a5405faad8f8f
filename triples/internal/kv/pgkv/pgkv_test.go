package pgkv

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/testdata/pgtest"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/kvtest"
)

func expect(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got error %v, want %v", got, want)
	}
}

func open(t *testing.T, url string) *Backend {
	t.Helper()
	b, err := Open(t.Context(), url+"&lodestone_lease=1h", false)
	expect(t, err, nil)
	t.Cleanup(func() { expect(t, b.Close(), nil) })
	return b
}

func entry(key, value string) kv.Entry { return kv.Entry{Key: key, Value: []byte(value)} }

func TestOnPostgreSQL(t *testing.T) {
	db := pgtest.Open(t)
	for _, isolation := range []string{"read%20committed", "serializable"} {
		t.Run("contract at "+isolation, func(t *testing.T) {
			kvtest.Run(t, func(t *testing.T) kv.Backend {
				return open(t, db.NewStore(t)+"&default_transaction_isolation="+isolation)
			})
		})
	}
	for name, test := range map[string]func(*testing.T, string){
		"opening at once":      openingAtOnce,
		"refusals":             refusals,
		"synchronous commits":  synchronousCommits,
		"long scans":           longScans,
		"turns in order":       turnsInOrder,
		"fencing":              fencing,
		"settled time":         settledTime,
		"a turn left in place": turnLeftInPlace,
	} {
		t.Run(name, func(t *testing.T) { test(t, db.NewStore(t)) })
	}
}

func openingAtOnce(t *testing.T, url string) {
	var group sync.WaitGroup
	for range 6 {
		group.Go(func() {
			b, err := Open(t.Context(), url, false)
			if err == nil {
				err = b.Close()
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func refusals(t *testing.T, url string) {
	_, err := Open(t.Context(), url, true)
	expect(t, err, kv.ErrAbsent)
	open(t, url)
	pgtest.Exec(t, url, `UPDATE lodestone_state SET layout = layout + 1`)
	_, err = Open(t.Context(), url, true)
	expect(t, err, ErrNewerLayout)
}

func synchronousCommits(t *testing.T, url string) {
	for asked, want := range map[string]string{"off": "on", "local": "on", "remote_apply": "remote_apply"} {
		var got string
		expect(t, open(t, url+"&synchronous_commit="+asked).work.row(t.Context(), `SHOW synchronous_commit`, nil, &got), nil)
		if got != want {
			t.Errorf("asking for %s gave %s, want %s", asked, got, want)
		}
	}
}

func longScans(t *testing.T, url string) {
	b := open(t, url)
	var want, got []string
	entries := []kv.Entry{entry("c", "v")}
	for i := range 2*batchKeys + 1 {
		want = append(want, fmt.Sprintf("b%05d", i))
		entries = append(entries, entry(want[i], "v"))
	}
	expect(t, b.Put(t.Context(), entries), nil)
	expect(t, b.Scan(t.Context(), "b", func(key string) { got = append(got, key) }), nil)
	if !slices.Equal(got, want) {
		t.Errorf("scanned %d keys, want %d", len(got), len(want))
	}
}

func turnsInOrder(t *testing.T, url string) {
	first, order := open(t, url), make(chan int, 4)
	expect(t, first.Lock(t.Context()), nil)
	impatient, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	expect(t, open(t, url).Lock(impatient), context.DeadlineExceeded)

	var group sync.WaitGroup
	takeTurn := func(b *Backend, n int) {
		err := b.Lock(t.Context())
		order <- n
		if err = errors.Join(err, b.Unlock(t.Context(), false)); err != nil {
			t.Error(err)
		}
	}
	for n := range 3 {
		b := open(t, url)
		group.Go(func() { takeTurn(b, n) })
		for pgtest.Exec(t, url, `SELECT FROM lodestone_leases WHERE waiting IS NOT NULL`) <= n {
			time.Sleep(time.Millisecond)
		}
	}
	expect(t, first.Unlock(t.Context(), false), nil)
	takeTurn(first, 3)
	group.Wait()
	if got := []int{<-order, <-order, <-order, <-order}; !slices.IsSorted(got) {
		t.Errorf("the turns went %v", got)
	}
}

func fencing(t *testing.T, url string) {
	slow, other, ctx := open(t, url), open(t, url), t.Context()
	expect(t, slow.Lock(ctx), nil)
	expect(t, other.CompareAndSwap(ctx, nil, entry("h", "out of turn")), kv.ErrLapsed)
	held := slow.fence()
	pgtest.Exec(t, url, `UPDATE lodestone_state SET expires = now() - INTERVAL '1 second'`)
	expect(t, other.Lock(ctx), nil)

	expect(t, slow.Renew(ctx, 0), nil)
	expect(t, slow.CompareAndSwap(ctx, nil, entry("h", "late")), kv.ErrLapsed)
	expect(t, slow.Retire(ctx, []string{"b"}), kv.ErrLapsed)
	if done, err := slow.advance(ctx, held, 0, []kv.Entry{entry("h", "in flight")}); done || err != nil {
		t.Errorf("a swap that was under way gave %v, %v", done, err)
	}
	expect(t, slow.Unlock(ctx, false), nil)
	expect(t, other.CompareAndSwap(ctx, nil, entry("h", "1")), nil)
	if s, err := other.Status(ctx, "h"); err != nil || string(s.Value) != "1" || s.Generation != 1 || !s.Unswept {
		t.Errorf("status %+v, %v", s, err)
	}
}

func settledTime(t *testing.T, url string) {
	writer, reader, ctx := open(t, url), open(t, url), t.Context()
	settled := func(b *Backend) time.Time {
		s, err := b.Status(ctx, "h")
		expect(t, err, nil)
		return s.Settled
	}
	expect(t, writer.Lock(ctx), nil)
	start := settled(writer)
	expect(t, writer.Renew(ctx, 0), nil)
	before := settled(reader)
	stamp, err := writer.Stamp(ctx)
	expect(t, err, nil)
	settled(writer)
	expect(t, writer.Renew(ctx, 0), nil)
	during := settled(reader)
	expect(t, writer.Unlock(ctx, false), nil)
	if after := settled(reader); !before.After(start) || stamp.Before(during) || !after.After(stamp) {
		t.Errorf("settled at %v, %v, %v and %v around a stamp of %v", start, before, during, after, stamp)
	}
}

func turnLeftInPlace(t *testing.T, url string) {
	b, ctx := open(t, url), t.Context()
	expect(t, b.Lock(ctx), nil)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	expect(t, b.Unlock(cancelled, false), context.Canceled)
	expect(t, b.Renew(ctx, 0), nil)
	expect(t, open(t, url).Lock(ctx), nil)
}

func TestBadURLsKeepThePasswordSecret(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://u:hunter@127.0.0.1/db?sslmode=maybe":             "sslmode",
		"postgres://u@127.0.0.1/db?password=hunter&sslmode=maybe":    "sslmode",
		"postgres://u:hunter@127.0.0.1/db?lodestone_lease=5":         "30s",
		"postgres://u:hunter@127.0.0.1/db?lodestone_lease=1ms":       "at least",
		"postgres://u:hunter@127.0.0.1:port/db":                      "port",
		"postgres://u:hunter%zzhunter@127.0.0.1/db":                  "%25",
		"postgres://u:12/hunter@127.0.0.1/db":                        "%2F",
		"postgres://u:hunter@hunter@127.0.0.1/db":                    "%40",
		"postgres://u:hunter?hunter@127.0.0.1/db":                    "special",
		"postgresql://127.0.0.1/db?sslmode=x&password=hunter@hunter": "%40",
	} {
		_, _, err := parseURL(url)
		if message := fmt.Sprint(Name(url), ": ", err); strings.Contains(message, "hunter") || !strings.Contains(message, want) {
			t.Errorf("%s gave %q, want a mention of %q", url, message, want)
		}
	}
}
