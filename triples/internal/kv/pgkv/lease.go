package pgkv

import (
	"context"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

// Lease implements kv.Shared.
func (b *Backend) Lease() time.Duration { return b.lease }

// Renew implements kv.Shared.
func (b *Backend) Renew(ctx context.Context, oldest uint64) error {
	b.mu.Lock()
	turn, ended := b.turn, b.ended
	var since time.Time
	if !b.stamped {
		since = b.clock // so that a long write does not hold the settled time back
	}
	b.mu.Unlock()

	_, err := b.leases.exec(ctx, `
		INSERT INTO lodestone_leases (id, expires, oldest) VALUES ($1, now() + $2::INTERVAL, $3)
		ON CONFLICT (id) DO UPDATE SET expires = excluded.expires, oldest = excluded.oldest`, b.id, b.lease, oldest)
	if err == nil && turn != 0 {
		_, err = b.leases.exec(ctx, `
			UPDATE lodestone_state SET expires = now() + $3::INTERVAL, since = greatest(since, $4::TIMESTAMPTZ)
			WHERE id = 1 AND holder = $1 AND turn = $2`, b.id, turn, b.lease, since)
	}
	if err == nil && ended != 0 {
		err = b.release(ctx, ended, true)
	}
	return err
}

// Retire implements kv.Shared. A turn is never regained, so one that is still
// held was held while the keys were chosen: none is of another's unfinished write.
func (b *Backend) Retire(ctx context.Context, keys []string) error {
	f := b.fence()
	for batch := range slices.Chunk(slices.Compact(slices.Sorted(slices.Values(keys))), batchKeys) {
		noted, err := b.work.exec(ctx, `
			INSERT INTO lodestone_retired (key, generation)
			SELECT k, generation FROM unnest($3::BYTEA[]) AS retired (k), lodestone_state WHERE id = 1 AND holder = $1 AND turn = $2 AND turn > 0
			ON CONFLICT (key) DO UPDATE SET generation = lodestone_retired.generation`, f.holder, f.turn, keyBytes(batch))
		if err != nil {
			return err
		}
		if noted == 0 {
			return kv.ErrLapsed
		}
	}
	return nil
}

// Collect implements kv.Shared.
func (b *Backend) Collect(ctx context.Context) error {
	for _, eviction := range [...]string{
		`DELETE FROM lodestone_leases WHERE expires < now()`,
		`UPDATE lodestone_state SET holder = '', turn = 0, since = NULL, expires = NULL, unswept = true WHERE id = 1 AND expires < now()`,
	} {
		if _, err := b.work.exec(ctx, eviction); err != nil {
			return err
		}
	}
	// A process that joins after this reads a generation at least as late.
	var horizon uint64
	err := b.work.row(ctx, `
		SELECT coalesce((SELECT min(oldest) FROM lodestone_leases), generation) FROM lodestone_state WHERE id = 1`, nil, &horizon)
	for more := true; more && err == nil; {
		more, err = b.collectBatch(ctx, horizon)
	}
	return err
}

func (b *Backend) collectBatch(ctx context.Context, horizon uint64) (more bool, err error) {
	keys, err := b.work.keys(ctx, `SELECT key FROM lodestone_retired WHERE generation <= $1 LIMIT $2`, horizon, batchKeys)
	if err != nil || len(keys) == 0 {
		return false, err
	}
	if _, err := b.work.exec(ctx, `UPDATE lodestone_state SET collected = $1 WHERE id = 1 AND collected < $1`, horizon); err != nil {
		return false, err
	}
	_, err = b.work.exec(ctx, `
		WITH deleted AS (DELETE FROM lodestone_values WHERE key = ANY($1::BYTEA[]) RETURNING key)
		DELETE FROM lodestone_retired WHERE key = ANY($1::BYTEA[])`, keys)
	return len(keys) == batchKeys, err
}

// Collected implements kv.Shared.
func (b *Backend) Collected(ctx context.Context) (generation uint64, err error) {
	err = b.work.row(ctx, `SELECT collected FROM lodestone_state WHERE id = 1`, nil, &generation)
	return generation, err
}
