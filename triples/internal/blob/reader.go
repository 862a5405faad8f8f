package blob

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/lodestone-rdf/lodestone/triples/internal/cache"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// Reader reads blobs for one snapshot or transaction. It keeps the first
// failure, so that inner loops need not pass errors up: they end early, and
// whoever started them checks Err. It is safe for concurrent use.
type Reader struct {
	// WhyMissing, if set, gives the error for an absent blob.
	WhyMissing func() error

	ctx    context.Context
	ahead  atomic.Pointer[readAhead]
	store  *Store
	err    atomic.Pointer[error]
	closed atomic.Bool
}

// NewReader returns a reader bound to a context.
func (s *Store) NewReader(ctx context.Context) *Reader { return &Reader{ctx: ctx, store: s} }

// Close makes later reads fail plainly, as their blobs may be gone.
func (r *Reader) Close() { r.closed.Store(true) }

// Cache returns the cache for what is decoded from the blobs.
func (r *Reader) Cache() *cache.Cache { return r.store.cache }

// Fail records a failure, unless err is nil or there has been one already.
func (r *Reader) Fail(err error) {
	if err != nil {
		first := err // so that only failures allocate
		r.err.CompareAndSwap(nil, &first)
	}
}

// Err returns the first failure.
func (r *Reader) Err() error {
	if err := r.err.Load(); err != nil {
		return *err
	}
	return nil
}

// Stopped reports whether work should end. The end of the context becomes a failure.
func (r *Reader) Stopped() bool {
	r.Fail(r.ctx.Err())
	return r.err.Load() != nil
}

// Read returns a blob, which must not be changed, and whether it could be read.
func (r *Reader) Read(ref Ref) ([]byte, bool) {
	data, err := r.read(ref)
	if err != nil {
		r.Fail(fmt.Errorf("reading block %d: %w", ref>>partBits, err))
	}
	return data, err == nil
}

func (r *Reader) read(ref Ref) ([]byte, error) {
	var sealed []byte
	for _, key := range ref.Keys() {
		part, err := r.get(key)
		switch {
		case r.closed.Load():
			return nil, errors.New("the snapshot is closed")
		case errors.Is(err, kv.ErrNotFound) && r.WhyMissing != nil:
			return nil, r.WhyMissing()
		case errors.Is(err, kv.ErrNotFound):
			return nil, wire.Corrupt("it is missing")
		case err != nil:
			return nil, err
		case sealed == nil:
			sealed = part[:len(part):len(part)]
		default:
			sealed = append(sealed, part...)
		}
	}
	return wire.Unseal(sealed)
}
