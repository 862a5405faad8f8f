// Package blob keeps immutable, checksummed byte strings of any length in a
// back end, under numbers that are never used twice.
//
// Numbers are leased in ranges by compare-and-swap, so any number of processes
// can write blobs at once. The package does not know which blobs are needed:
// the store deletes them.
package blob

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/cache"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

const (
	// Prefix starts the key of every blob.
	Prefix = "b"
	// DirtyKey is written before a process's first blob. Whoever knows that no
	// unneeded blob is left may delete it.
	DirtyKey = "dirty"

	leaseKey  = "next"
	leaseSize = 1 << 16
	partBytes = 256 << 10
	partBits  = 16
	batchSize = 4 << 20 // bytes of blobs in one Put
)

// Ref names a blob: its number, and in the low 16 bits how many parts follow
// the first. The zero Ref names none.
type Ref uint64

// Keys returns the back end's keys of the blob's parts.
func (r Ref) Keys() []string {
	keys := make([]string, uint16(r)+1)
	for i := range keys {
		keys[i] = string(binary.BigEndian.AppendUint64([]byte(Prefix), uint64(r)>>partBits<<partBits|uint64(i)))
	}
	return keys
}

// Store is the blobs of one back end, and the cache of what is decoded from them.
type Store struct {
	backend kv.Backend
	cache   *cache.Cache

	mu        sync.Mutex
	next, end uint64
}

// NewStore returns the blobs of a back end.
func NewStore(backend kv.Backend, cacheBytes int) *Store {
	return &Store{backend: backend, cache: cache.New(cacheBytes)}
}

func (s *Store) newNumber(ctx context.Context) (uint64, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.next == s.end {
		if err := s.lease(ctx); err != nil && !errors.Is(err, kv.ErrConflict) {
			return 0, fmt.Errorf("reserving block numbers: %w", err)
		}
	}
	s.next++
	return s.next, nil
}

func (s *Store) lease(ctx context.Context) error {
	var start uint64
	old, err := s.backend.Get(ctx, leaseKey)
	switch {
	case errors.Is(err, kv.ErrNotFound):
	case err != nil:
		return err
	case len(old) != 8:
		return wire.Corrupt("bad block counter")
	default:
		start = binary.BigEndian.Uint64(old)
	}
	next := kv.Entry{Key: leaseKey, Value: binary.BigEndian.AppendUint64(nil, start+leaseSize)}
	if err := s.backend.CompareAndSwap(ctx, old, next, kv.Entry{Key: DirtyKey, Value: []byte{1}}); err != nil {
		return err
	}
	s.next, s.end = start, start+leaseSize
	return nil
}

// Writer writes blobs in batches and remembers them. It is safe for concurrent
// use. Its failures go to its Reader, and it writes nothing after one.
type Writer struct {
	*Reader

	mu      sync.Mutex
	pending []kv.Entry
	bytes   int
	written []Ref
}

// NewWriter returns a writer bound to a context.
func (s *Store) NewWriter(ctx context.Context) *Writer { return &Writer{Reader: s.NewReader(ctx)} }

// Write queues a copy of data. It can be read after Flush.
func (w *Writer) Write(data []byte) Ref {
	if w.Stopped() {
		return 0
	}
	sealed := wire.Seal(data)
	more := (len(sealed) - 1) / partBytes
	if more >= 1<<partBits-1 {
		w.Fail(fmt.Errorf("a value of %d bytes is too large to store", len(data)))
		return 0
	}
	number, err := w.store.newNumber(w.ctx)
	if err != nil {
		w.Fail(err)
		return 0
	}
	ref := Ref(number<<partBits | uint64(more))

	w.mu.Lock()
	defer w.mu.Unlock()
	for i, key := range ref.Keys() {
		w.pending = append(w.pending, kv.Entry{Key: key, Value: sealed[i*partBytes : min((i+1)*partBytes, len(sealed))]})
	}
	w.written = append(w.written, ref)
	if w.bytes += len(sealed); w.bytes >= batchSize {
		w.flush()
	}
	return ref
}

// Flush makes the blobs written so far durable and readable.
func (w *Writer) Flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
}

func (w *Writer) flush() {
	if len(w.pending) > 0 && !w.Stopped() {
		if err := w.store.backend.Put(w.ctx, w.pending); err != nil {
			w.Fail(fmt.Errorf("writing blocks: %w", err))
		}
	}
	w.pending, w.bytes = nil, 0
}

// Written returns every blob that the writer may have stored.
func (w *Writer) Written() []Ref {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clip(w.written)
}
