// Package pgkv keeps the store's bytes in a PostgreSQL database that any number
// of processes share. It is the only package that imports pgx.
//
// Every write is one statement, so a process that stalls or dies holds no lock
// in the database, and every statement is safe to send twice. They are right at
// any isolation level from READ COMMITTED up. docs/postgresql.md has the protocol.
package pgkv

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

// layoutVersion is that of the tables and of the protocol on them.
const layoutVersion = 1

// ErrNewerLayout is returned by Open for tables that a later release made.
var ErrNewerLayout = errors.New("the tables are of a later release")

// layout makes the tables. The one row of lodestone_state comes last, as the sign that they are whole.
var layout = [...]string{
	`CREATE TABLE IF NOT EXISTS lodestone_values (key BYTEA PRIMARY KEY, value BYTEA NOT NULL)`,
	`CREATE TABLE IF NOT EXISTS lodestone_retired (key BYTEA PRIMARY KEY, generation BIGINT NOT NULL)`,
	`CREATE INDEX IF NOT EXISTS lodestone_retired_generation ON lodestone_retired (generation ASC)`,
	`CREATE TABLE IF NOT EXISTS lodestone_leases (
		id TEXT PRIMARY KEY, expires TIMESTAMPTZ NOT NULL, oldest BIGINT NOT NULL,
		turn BIGINT NOT NULL DEFAULT 0, waiting TIMESTAMPTZ)`,
	`CREATE TABLE IF NOT EXISTS lodestone_state (
		id BIGINT PRIMARY KEY, layout BIGINT NOT NULL,
		generation BIGINT NOT NULL DEFAULT 0, collected BIGINT NOT NULL DEFAULT 0, unswept BOOLEAN NOT NULL DEFAULT false,
		holder TEXT NOT NULL DEFAULT '', turn BIGINT NOT NULL DEFAULT 0, since TIMESTAMPTZ, expires TIMESTAMPTZ)`,
	fmt.Sprintf(`INSERT INTO lodestone_state (id, layout) VALUES (1, %d) ON CONFLICT (id) DO NOTHING`, layoutVersion),
}

// Backend implements kv.Shared.
type Backend struct {
	work   link
	leases link // a connection of its own, so that renewals never queue behind blocks
	id     string
	lease  time.Duration
	closed atomic.Bool

	mu      sync.Mutex
	turn    int64     // the number of the turn held or awaited; 0 for none
	ended   int64     // the number of the last turn that is over
	stamped bool      // whether the turn has given a time
	clock   time.Time // the latest reading of the database's clock
}

// Open connects to a database, and makes the tables unless they must exist: then
// their absence is kv.ErrAbsent. No error holds the URL's password.
func Open(ctx context.Context, url string, mustExist bool) (*Backend, error) {
	config, lease, err := parseURL(url)
	if err != nil {
		return nil, err
	}
	b := &Backend{id: rand.Text(), lease: lease}
	b.work.closed, b.leases.closed = &b.closed, &b.closed
	if b.work.pool, err = pgxpool.NewWithConfig(ctx, config); err != nil {
		return nil, err
	}
	single := config.Copy()
	single.MaxConns, single.MinConns, single.MinIdleConns = 1, 0, 0
	single.AfterConnect = prepareLeaseConnection
	if b.leases.pool, err = pgxpool.NewWithConfig(ctx, single); err != nil {
		b.work.pool.Close()
		return nil, err
	}
	if err = b.prepareTables(ctx, mustExist); err == nil {
		err = b.Renew(ctx, 0)
	}
	if err != nil {
		b.disconnect()
		return nil, err
	}
	return b, nil
}

func (b *Backend) prepareTables(ctx context.Context, mustExist bool) error {
	// A wrong address is reported at once, and not waited out.
	if err := b.work.pool.Ping(ctx); err != nil {
		return err
	}
	var version int64
	err := b.work.row(ctx, `SELECT layout FROM lodestone_state WHERE id = 1`, nil, &version)
	switch absent := errors.Is(err, pgx.ErrNoRows) || stateOf(err) == undefinedTable; {
	case absent && mustExist:
		return kv.ErrAbsent
	case absent:
		return b.makeTables(ctx)
	case err == nil && version > layoutVersion:
		return ErrNewerLayout
	default:
		return err
	}
}

func (b *Backend) makeTables(ctx context.Context) error {
	for _, statement := range layout {
		_, err := b.work.exec(ctx, statement)
		if isDuplicate(err) { // IF NOT EXISTS does not cover another process making it at the same moment
			_, err = b.work.exec(ctx, statement)
		}
		if err != nil {
			return fmt.Errorf("making the tables: %w", err)
		}
	}
	return nil
}

// Reclaim implements kv.Backend. The database reuses the space by itself.
func (b *Backend) Reclaim(context.Context) error { return nil }

// Close implements kv.Backend. A lease that it cannot give back runs out.
func (b *Backend) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), closingPatience)
	defer cancel()
	_, _ = b.work.exec(ctx, `DELETE FROM lodestone_leases WHERE id = $1`, b.id)
	b.disconnect()
	return nil
}

func (b *Backend) disconnect() {
	b.closed.Store(true)
	b.work.pool.Close()
	b.leases.pool.Close()
}

var _ kv.Shared = (*Backend)(nil)
