package blob

import (
	"context"
	"iter"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

const (
	// A batch doubles while reads follow the list, and starts again after a
	// gap, so that scattered misses do not fetch what is cached between them.
	firstBatch   = 4
	largestBatch = 256
	maxHeld      = 4 * largestBatch // fetched and not yet read
)

// readAhead fetches expected blobs in batches.
type readAhead struct {
	backend kv.Shared

	mu         sync.Mutex
	keys       []string       // in the order expected
	places     map[string]int // in keys, of those not yet fetched
	held       map[string][]byte
	end, batch int // where the last batch ended, and its size
}

// Expect says which blobs are likely to be read next, and in what order, so that
// a distant back end is asked for many at once. It replaces the last such list.
func (r *Reader) Expect(refs iter.Seq[Ref]) {
	backend, distant := r.store.backend.(kv.Shared)
	if !distant {
		return
	}
	a := &readAhead{backend: backend, places: map[string]int{}, held: map[string][]byte{}}
	for ref := range refs {
		for _, key := range ref.Keys() {
			a.places[key], a.keys = len(a.keys), append(a.keys, key)
		}
	}
	r.ahead.Store(a)
}

func (r *Reader) get(key string) ([]byte, error) {
	if a := r.ahead.Load(); a != nil {
		if value, err := a.take(r.ctx, key); value != nil || err != nil {
			return value, err
		}
	}
	return r.store.backend.Get(r.ctx, key)
}

// take returns nil for a key that was not expected, was taken before, or is absent.
func (a *readAhead) take(ctx context.Context, key string) ([]byte, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if place, expected := a.places[key]; expected {
		if place < a.end || place > a.end+1 { // a directory page between two blocks is no gap
			a.batch = 0
		}
		a.batch = min(max(2*a.batch, firstBatch), largestBatch)
		a.end = min(place+a.batch, len(a.keys))
		if err := a.fetch(ctx, a.keys[place:a.end]); err != nil {
			return nil, err
		}
	}
	value := a.held[key]
	delete(a.held, key)
	return value, nil
}

func (a *readAhead) fetch(ctx context.Context, keys []string) error {
	values, err := a.backend.GetMany(ctx, keys)
	if err != nil {
		return err
	}
	if len(a.held) > maxHeld {
		clear(a.held)
	}
	for i, key := range keys {
		delete(a.places, key)
		a.held[key] = values[i]
	}
	return nil
}
