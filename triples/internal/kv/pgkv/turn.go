package pgkv

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

// A waiter asks for the turn again after a tenth of its wait so far, within these bounds.
const (
	shortestPoll = 500 * time.Microsecond
	longestPoll  = 50 * time.Millisecond
)

// fence names one turn of one process. The zero fence is nobody's turn.
type fence struct {
	holder string
	turn   int64
}

func (b *Backend) fence() fence {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.turn == 0 {
		return fence{}
	}
	return fence{b.id, b.turn}
}

// Lock implements kv.Shared.
func (b *Backend) Lock(ctx context.Context) error {
	b.mu.Lock()
	b.turn, b.stamped = b.ended+1, false
	turn := b.turn
	b.mu.Unlock()

	err := b.awaitTurn(ctx, turn)
	if err != nil {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), closingPatience)
		defer cancel()
		_ = b.Unlock(ctx, true) // leaves the queue; Renew does it otherwise
	}
	return err
}

func (b *Backend) awaitTurn(ctx context.Context, turn int64) error {
	var place *time.Time // in the queue
	for start := time.Now(); ; {
		taken, err := b.work.exec(ctx, `
			UPDATE lodestone_state
			SET unswept = unswept OR holder <> '', holder = $1, turn = $2, since = now(), expires = now() + $3::INTERVAL
			WHERE id = 1 AND (holder = $1 AND turn = $2 OR (holder = '' OR expires < now()) AND NOT EXISTS (
				SELECT 1 FROM lodestone_leases AS other
				WHERE other.id <> $1 AND other.expires > now() AND other.waiting < coalesce($4::TIMESTAMPTZ, now())))`,
			b.id, turn, b.lease, place)
		switch {
		case err != nil || taken > 0:
			return err
		case place == nil:
			err = b.leases.row(ctx, `UPDATE lodestone_leases SET turn = $2, waiting = now() WHERE id = $1 RETURNING waiting`, []any{b.id, turn}, &place)
			if errors.Is(err, pgx.ErrNoRows) { // the lease ran out, and Renew will take another
				err = sleep(ctx, longestPoll)
			}
		default:
			err = sleep(ctx, min(max(time.Since(start)/10, shortestPoll), longestPoll))
		}
		if err != nil {
			return err
		}
	}
}

// Unlock implements kv.Shared.
func (b *Backend) Unlock(ctx context.Context, unswept bool) error {
	turn := b.fence().turn
	err := b.release(ctx, turn, unswept)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.turn, b.ended = 0, turn
	return err
}

// release gives up this process's turns and places in the queue, up to a number.
func (b *Backend) release(ctx context.Context, turn int64, unswept bool) error {
	_, err := b.leases.exec(ctx, `
		WITH dequeued AS (UPDATE lodestone_leases SET waiting = NULL WHERE id = $1 AND turn <= $2 AND waiting IS NOT NULL RETURNING id)
		UPDATE lodestone_state SET holder = '', turn = 0, since = NULL, expires = NULL, unswept = $3
		WHERE id = 1 AND holder = $1 AND turn <= $2`, b.id, turn, unswept)
	return err
}

// Status implements kv.Shared.
func (b *Backend) Status(ctx context.Context, key string) (s kv.Status, err error) {
	var now time.Time
	err = b.work.row(ctx, `
		SELECT (SELECT value FROM lodestone_values WHERE key = $1), generation, unswept, coalesce(since, now()), now()
		FROM lodestone_state WHERE id = 1`, []any{[]byte(key)}, &s.Value, &s.Generation, &s.Unswept, &s.Settled, &now)
	b.observe(now)
	return s, err
}

// Stamp implements kv.Shared. It reads the clock anew, as a reader may have
// done so between the turn's "since" and the moment when that became visible.
func (b *Backend) Stamp(ctx context.Context) (time.Time, error) {
	b.mu.Lock()
	b.stamped = true
	b.mu.Unlock()
	var now time.Time
	err := b.work.row(ctx, `SELECT now()`, nil, &now)
	return b.observe(now), err
}

// observe returns the latest reading of the database's clock, which may have been put back.
func (b *Backend) observe(now time.Time) time.Time {
	b.mu.Lock()
	defer b.mu.Unlock()
	if now.After(b.clock) {
		b.clock = now
	}
	return b.clock
}
