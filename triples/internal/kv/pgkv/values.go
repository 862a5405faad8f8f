package pgkv

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

// batchKeys is the most keys in a statement that lists or deletes.
const batchKeys = 2000

func keyBytes(keys []string) [][]byte {
	list := make([][]byte, len(keys))
	for i, key := range keys {
		list[i] = []byte(key)
	}
	return list
}

func columns(entries []kv.Entry) (keys, values [][]byte) {
	for _, e := range entries {
		keys, values = append(keys, []byte(e.Key)), append(values, e.Value)
	}
	return keys, values
}

// Get implements kv.Backend.
func (b *Backend) Get(ctx context.Context, key string) (value []byte, err error) {
	err = b.work.row(ctx, `SELECT value FROM lodestone_values WHERE key = $1`, []any{[]byte(key)}, &value)
	if errors.Is(err, pgx.ErrNoRows) {
		return nil, kv.ErrNotFound
	}
	return value, err
}

// GetMany implements kv.Shared.
func (b *Backend) GetMany(ctx context.Context, keys []string) ([][]byte, error) {
	found := make(map[string][]byte, len(keys))
	err := b.work.retry(ctx, usualPatience, func(ctx context.Context) error {
		var key, value []byte
		rows, _ := b.work.pool.Query(ctx, `SELECT key, value FROM lodestone_values WHERE key = ANY($1::BYTEA[])`, keyBytes(keys))
		_, err := pgx.ForEachRow(rows, []any{&key, &value}, func() error {
			found[string(key)] = value
			return nil
		})
		return err
	})
	values := make([][]byte, len(keys))
	for i, key := range keys {
		values[i] = found[key]
	}
	return values, err
}

// Put implements kv.Backend.
func (b *Backend) Put(ctx context.Context, entries []kv.Entry) error {
	keys, values := columns(entries)
	_, err := b.work.exec(ctx, `
		INSERT INTO lodestone_values (key, value) SELECT k, v FROM unnest($1::BYTEA[], $2::BYTEA[]) AS entry (k, v)
		ON CONFLICT (key) DO UPDATE SET value = excluded.value`, keys, values)
	return err
}

// Delete implements kv.Backend.
func (b *Backend) Delete(ctx context.Context, keys []string) error {
	for batch := range slices.Chunk(keys, batchKeys) {
		if _, err := b.work.exec(ctx, `DELETE FROM lodestone_values WHERE key = ANY($1::BYTEA[])`, keyBytes(batch)); err != nil {
			return err
		}
	}
	return nil
}

// Scan implements kv.Backend.
func (b *Backend) Scan(ctx context.Context, prefix string, visit func(key string)) error {
	start := []byte(prefix)
	for from := start; ; {
		keys, err := b.work.keys(ctx, `SELECT key FROM lodestone_values WHERE key >= $1 ORDER BY key LIMIT $2`, from, batchKeys)
		for _, key := range keys {
			if !bytes.HasPrefix(key, start) {
				return nil
			}
			visit(string(key))
		}
		if err != nil || len(keys) < batchKeys {
			return err
		}
		from = append(keys[len(keys)-1], 0)
	}
}

// CompareAndSwap implements kv.Backend.
func (b *Backend) CompareAndSwap(ctx context.Context, old []byte, next kv.Entry, with ...kv.Entry) error {
	_, err := b.Swap(ctx, old, next, with...)
	return err
}

// Swap implements kv.Shared. Every swap raises the generation, so the value
// compared still stands if the generation does. Unless the error is
// kv.ErrInDoubt, the swap has either happened by now or never will.
func (b *Backend) Swap(ctx context.Context, old []byte, next kv.Entry, with ...kv.Entry) (uint64, error) {
	mine := b.fence()
	for {
		var found fence
		var generation uint64
		var value []byte
		err := b.work.row(ctx, `
			SELECT holder, turn, generation, (SELECT value FROM lodestone_values WHERE key = $1) FROM lodestone_state WHERE id = 1`,
			[]any{[]byte(next.Key)}, &found.holder, &found.turn, &generation, &value)
		switch {
		case err != nil:
			return 0, err
		case found != mine:
			return 0, kv.ErrLapsed
		case !bytes.Equal(value, old):
			return 0, kv.ErrConflict
		}
		if done, err := b.advance(ctx, mine, generation, append([]kv.Entry{next}, with...)); done || err != nil {
			return generation + 1, err
		}
	}
}

// advance writes entries if the fence and the generation are as given. After a
// lost connection it sends the same statement again: only one of the two can
// succeed, and an answer to the second means that the first is over.
func (b *Backend) advance(ctx context.Context, f fence, generation uint64, entries []kv.Entry) (done bool, err error) {
	keys, values := columns(entries)
	unanswered := false
	err = b.work.retry(ctx, swapPatience, func(ctx context.Context) error {
		conn, err := b.work.pool.Acquire(ctx)
		if err != nil {
			return err
		}
		defer conn.Release()
		tag, err := conn.Exec(ctx, `
			WITH advanced AS (
				UPDATE lodestone_state SET generation = generation + 1
				WHERE id = 1 AND holder = $1 AND turn = $2 AND generation = $3 RETURNING id)
			INSERT INTO lodestone_values (key, value)
			SELECT k, v FROM unnest($4::BYTEA[], $5::BYTEA[]) AS entry (k, v) WHERE EXISTS (SELECT 1 FROM advanced)
			ON CONFLICT (key) DO UPDATE SET value = excluded.value`, f.holder, f.turn, generation, keys, values)
		done, unanswered = tag.RowsAffected() > 0, unanswered || isOutage(err)
		return err
	})
	if err != nil && unanswered {
		err = fmt.Errorf("%w: %w", kv.ErrInDoubt, err)
	}
	return done, err
}
