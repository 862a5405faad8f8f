// Package kvtest is the contract of kv.Backend as a test suite, which every back end must pass.
package kvtest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

// Run tests the empty back ends that open returns, and closes them.
func Run(t *testing.T, open func(*testing.T) kv.Backend) {
	for name, test := range map[string]func(suite){
		"put, get and delete": suite.putGetDelete,
		"scan":                suite.scan,
		"swap":                suite.swap,
		"racing swaps":        suite.racingSwaps,
		"largest values":      suite.largestValues,
		"refusals":            suite.refusals,
	} {
		t.Run(name, func(t *testing.T) {
			s := suite{t, open(t), t.Context()}
			defer func() { s.expect(s.b.Close(), nil) }()
			test(s)
		})
	}
}

type suite struct {
	t   *testing.T
	b   kv.Backend
	ctx context.Context
}

func entry(key, value string) kv.Entry { return kv.Entry{Key: key, Value: []byte(value)} }

func (s suite) expect(got, want error) {
	s.t.Helper()
	if !errors.Is(got, want) {
		s.t.Fatalf("got error %v, want %v", got, want)
	}
}

// holds checks a key's value; "" means absent.
func (s suite) holds(key, want string) {
	s.t.Helper()
	got, err := s.b.Get(s.ctx, key)
	if want == "" {
		s.expect(err, kv.ErrNotFound)
	} else if err != nil || string(got) != want {
		s.t.Fatalf("Get(%q) = %.20q, %v; want %.20q", key, got, err, want)
	}
}

func (s suite) keys(prefix string) (keys []string) {
	s.t.Helper()
	s.expect(s.b.Scan(s.ctx, prefix, func(key string) { keys = append(keys, key) }), nil)
	return keys
}

func (s suite) putGetDelete() {
	s.holds("a", "")
	s.expect(s.b.Put(s.ctx, nil), nil)
	s.expect(s.b.Put(s.ctx, []kv.Entry{entry("a", "1"), entry("a\x00", "\x00\xff")}), nil)
	s.holds("a", "1")
	s.expect(s.b.Delete(s.ctx, []string{"a", "absent"}), nil)
	s.expect(s.b.Reclaim(s.ctx), nil)
	s.holds("a", "")
	s.holds("a\x00", "\x00\xff")
	if keys := s.keys(""); len(keys) != 1 {
		s.t.Errorf("keys = %q, want one", keys)
	}
}

func (s suite) scan() {
	for _, key := range []string{"b\xff", "c", "b\x00", "a", "b", "b\x80x", "bgone"} {
		s.expect(s.b.Put(s.ctx, []kv.Entry{entry(key, "v")}), nil)
	}
	s.expect(s.b.Delete(s.ctx, []string{"bgone"}), nil)
	if got, want := s.keys("b"), []string{"b", "b\x00", "b\x80x", "b\xff"}; !slices.Equal(got, want) {
		s.t.Errorf("keys = %q, want %q", got, want)
	}
}

func (s suite) swap() {
	s.expect(s.b.CompareAndSwap(s.ctx, []byte("0"), entry("h", "1")), kv.ErrConflict)
	s.expect(s.b.CompareAndSwap(s.ctx, nil, entry("h", "1"), entry("x", "1")), nil)
	s.expect(s.b.CompareAndSwap(s.ctx, nil, entry("h", "2"), entry("y", "2")), kv.ErrConflict)
	s.expect(s.b.CompareAndSwap(s.ctx, []byte("0"), entry("h", "2"), entry("y", "2")), kv.ErrConflict)
	s.holds("h", "1")
	s.holds("x", "1")
	s.holds("y", "")
	s.expect(s.b.CompareAndSwap(s.ctx, []byte("1"), entry("h", "2")), nil)
	s.holds("h", "2")
}

func (s suite) racingSwaps() {
	const clients, steps = 4, 10
	s.expect(s.b.CompareAndSwap(s.ctx, nil, entry("n", "0")), nil)
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for done := 0; done < steps; {
				old, _ := s.b.Get(s.ctx, "n")
				n, err := strconv.Atoi(string(old))
				if err == nil {
					err = s.b.CompareAndSwap(s.ctx, old, entry("n", strconv.Itoa(n+1)))
				}
				if err == nil {
					done++
				} else if !errors.Is(err, kv.ErrConflict) {
					s.t.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
	s.holds("n", strconv.Itoa(clients*steps))
}

func (s suite) largestValues() {
	large := string(bytes.Repeat([]byte{7}, kv.MaxValue))
	s.expect(s.b.CompareAndSwap(s.ctx, nil, entry("h", "1"), entry("x", large), entry("y", large)), nil)
	var entries []kv.Entry
	for i := range 12 {
		entries = append(entries, entry(fmt.Sprint("k", i), large))
	}
	s.expect(s.b.Put(s.ctx, entries), nil)
	s.holds("y", large)
	s.holds("k11", large)
}

func (s suite) refusals() {
	cancelled, cancel := context.WithCancel(s.ctx)
	cancel()
	s.expect(s.b.CompareAndSwap(cancelled, nil, entry("h", "1")), context.Canceled)
	s.holds("h", "")
	s.expect(s.b.Close(), nil)
	_, err := s.b.Get(s.ctx, "h")
	s.expect(err, kv.ErrClosed)
	s.expect(s.b.Put(s.ctx, []kv.Entry{entry("a", "1")}), kv.ErrClosed)
}
