package pgkv

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

const (
	// How long to go on trying, so that a restart of the database is only a pause.
	usualPatience   = 10 * time.Second
	swapPatience    = time.Minute
	closingPatience = 2 * time.Second

	// attemptTimeout gives up a connection that has gone silent.
	attemptTimeout = 30 * time.Second
	longestPause   = 250 * time.Millisecond
)

const (
	undefinedTable = "42P01"
	unknownSetting = "42704"
)

// stateOf returns the SQLSTATE of an error that the database sent, or "".
func stateOf(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.Code
	}
	return ""
}

func isDuplicate(err error) bool {
	state := stateOf(err)
	return state == "23505" || state == "42P07" || state == "42710"
}

// isCollision is true of a serialisation failure or a deadlock: the statement had no effect.
func isCollision(err error) bool {
	state := stateOf(err)
	return state == "40001" || state == "40P01"
}

// isOutage is true if the connection failed, or the database is stopping,
// starting, full of clients or no longer the primary. The statement may have taken effect.
func isOutage(err error) bool {
	switch state := stateOf(err); state {
	case "":
		return err != nil && !errors.Is(err, pgx.ErrNoRows)
	case "40003", "53300", "25006":
		return true
	default:
		return strings.HasPrefix(state, "08") || strings.HasPrefix(state, "57P")
	}
}

// link sends statements until they are answered.
type link struct {
	pool   *pgxpool.Pool
	closed *atomic.Bool
}

func (l link) retry(ctx context.Context, patience time.Duration, attempt func(context.Context) error) error {
	var giveUp time.Time
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		if l.closed.Load() {
			return kv.ErrClosed
		}
		bounded, cancel := context.WithTimeout(ctx, attemptTimeout)
		err := attempt(bounded)
		cancel()
		switch {
		case err != nil && ctx.Err() != nil:
			return ctx.Err()
		case isOutage(err):
			l.pool.Reset() // the idle connections are likely to be as dead
		case !isCollision(err):
			return err
		}
		if giveUp.IsZero() {
			giveUp = time.Now().Add(patience)
		} else if time.Now().After(giveUp) {
			return fmt.Errorf("%w: %w", kv.ErrUnavailable, err)
		}
		if err := sleep(ctx, pause/2+rand.N(pause)); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// exec returns how many rows a statement changed.
func (l link) exec(ctx context.Context, sql string, args ...any) (rows int64, err error) {
	err = l.retry(ctx, usualPatience, func(ctx context.Context) error {
		tag, err := l.pool.Exec(ctx, sql, args...)
		rows = tag.RowsAffected()
		return err
	})
	return rows, err
}

// row reads a statement's one row, or returns pgx.ErrNoRows.
func (l link) row(ctx context.Context, sql string, args []any, into ...any) error {
	return l.retry(ctx, usualPatience, func(ctx context.Context) error {
		return l.pool.QueryRow(ctx, sql, args...).Scan(into...)
	})
}

// keys reads a statement's one column.
func (l link) keys(ctx context.Context, sql string, args ...any) (keys [][]byte, err error) {
	err = l.retry(ctx, usualPatience, func(ctx context.Context) error {
		rows, _ := l.pool.Query(ctx, sql, args...) // the rows hold the error too
		keys, err = pgx.CollectRows(rows, pgx.RowTo[[]byte])
		return err
	})
	return keys, err
}
