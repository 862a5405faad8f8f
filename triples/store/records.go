package store

import (
	"context"
	"errors"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// recordsPerTrip is how many records are asked of a shared back end at once.
const recordsPerTrip = 64

// sealRecord returns the entry of a redo record or change entry, and whether it is small enough.
func sealRecord(prefix string, seq uint64, data []byte) (kv.Entry, bool) {
	value := wire.Seal(wire.Pack(data))
	return kv.Entry{Key: seqKey(prefix, seq), Value: value}, len(value) <= kv.MaxValue
}

// records reads a version's redo records or its change log, for consecutive commits.
type records struct {
	store   *Store
	version *version
	prefix  string
	ahead   [][]byte
}

func (s *Store) newRecords(v *version, prefix string) *records {
	return &records{store: s, version: v, prefix: prefix}
}

func (r *records) read(ctx context.Context, seq uint64) (*wire.Decoder, error) {
	value, err := r.get(ctx, seq)
	if err == nil && value == nil || errors.Is(err, kv.ErrNotFound) {
		return nil, r.store.whyMissing(ctx, r.version.generation)
	}
	if err == nil {
		value, err = wire.Unseal(value)
	}
	if err != nil {
		return nil, err
	}
	return wire.Unpack(value), nil
}

func (r *records) get(ctx context.Context, seq uint64) (value []byte, err error) {
	if r.store.shared == nil {
		return r.store.backend.Get(ctx, seqKey(r.prefix, seq))
	}
	if len(r.ahead) == 0 {
		var keys []string
		for ; seq <= r.version.seq && len(keys) < recordsPerTrip; seq++ {
			keys = append(keys, seqKey(r.prefix, seq))
		}
		if r.ahead, err = r.store.shared.GetMany(ctx, keys); err != nil {
			return nil, err
		}
	}
	value, r.ahead = r.ahead[0], r.ahead[1:]
	return value, nil
}
