package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/pgkv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

const (
	// followInterval is how late Wait may hear of another process's commit.
	followInterval = 250 * time.Millisecond
	// renewalsPerLease lets a few renewals fail before a lease runs out.
	renewalsPerLease = 5
	// closingTime bounds each step of Close that others could do instead.
	closingTime = 3 * time.Second
)

var errRolledBack = errors.New("the database has lost commits, as after going back to a backup: restart this process")

// sharing is what a store needs when other processes use its back end too.
type sharing struct {
	kv.Shared

	// Background work ends with life, but for renewals: they outlast the last write.
	life, tenancy       context.Context
	endLife, endTenancy context.CancelFunc
	chores, renewals    sync.WaitGroup

	unswept    atomic.Bool // as last polled
	preloading atomic.Bool // whether Preload was ever called
	cold       atomic.Bool // whether another process wrote blocks since the last Preload
	rolledBack atomic.Bool
	wrote      bool // guarded by the turn

	polls   atomic.Uint64 // how many have begun
	polling chan struct{} // held by whoever polls, and guards last
	last    poll
}

// poll is one reading of the back end's head.
type poll struct {
	number  uint64
	settled time.Time
	err     error
}

func openDatabase(url string, options Options) (*Store, error) {
	backend, err := pgkv.Open(context.Background(), url, options.MustExist)
	if errors.Is(err, pgkv.ErrNewerLayout) {
		err = fmt.Errorf("%w: %w", ErrNewerFormat, err)
	}
	if err != nil {
		return nil, err
	}
	return join(backend, options)
}

// join opens a store on a shared back end, which it closes on failure.
func join(backend kv.Shared, options Options) (*Store, error) {
	s, sh := newStore(backend, options), &sharing{Shared: backend, polling: make(chan struct{}, 1)}
	s.shared = sh
	sh.life, sh.endLife = context.WithCancel(context.Background())
	sh.tenancy, sh.endTenancy = context.WithCancel(context.Background())
	interval := backend.Lease() / renewalsPerLease
	sh.renewals.Go(func() { repeat(sh.tenancy, interval, s.renew) })
	if _, err := s.refresh(sh.life); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	sh.chores.Go(func() { repeat(sh.life, followInterval, s.follow) })
	sh.chores.Go(func() { repeat(sh.life, interval, s.clearUp) })
	sh.chores.Go(func() { repeat(sh.life, followInterval, s.rewarm) })
	return s, nil
}

// repeat does a chore until the context ends. A failure is left for the next
// round, and for the reads and writes that meet the same cause to report.
func repeat(ctx context.Context, interval time.Duration, chore func(context.Context) error) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			_ = chore(ctx)
		case <-ctx.Done():
			return
		}
	}
}

func (s *Store) renew(ctx context.Context) error {
	s.mu.Lock()
	oldest := s.garbage.oldest()
	s.mu.Unlock()
	return s.shared.Renew(ctx, oldest)
}

func (s *Store) follow(ctx context.Context) error {
	_, err := s.refresh(ctx)
	return err
}

func (s *Store) clearUp(ctx context.Context) error {
	if s.shared.unswept.Load() {
		s.mu.Lock()
		s.wakeTidier()
		s.mu.Unlock()
	}
	return s.shared.Collect(ctx)
}

func (s *Store) rewarm(ctx context.Context) error {
	if s.shared.preloading.Load() && s.shared.cold.Swap(false) {
		return s.Preload(ctx)
	}
	return nil
}

// refresh makes the current version one that has every commit acknowledged
// before the call, by any process, and returns its settled time. Callers share a
// poll, but only one that began after they arrived.
func (s *Store) refresh(ctx context.Context) (time.Time, error) {
	sh := s.shared
	arrived := sh.polls.Load()
	select {
	case sh.polling <- struct{}{}:
	case <-ctx.Done():
		return time.Time{}, ctx.Err()
	}
	defer func() { <-sh.polling }()
	if sh.last.number > arrived {
		return sh.last.settled, sh.last.err
	}
	p := poll{number: sh.polls.Add(1)}
	if p.settled, p.err = s.catchUp(ctx); p.err != nil && ctx.Err() != nil {
		return time.Time{}, p.err // no failure of the others
	}
	if p.settled.Before(sh.last.settled) {
		p.settled = sh.last.settled
	}
	sh.last = p
	return p.settled, p.err
}

func (s *Store) catchUp(ctx context.Context) (settled time.Time, err error) {
	sh, known := s.shared, s.version()
	status, err := sh.Status(ctx, headKey)
	if err != nil {
		return settled, err
	}
	if status.Generation < known.generation || sh.rolledBack.Load() {
		sh.rolledBack.Store(true) // numbers will be used again, so the cache would lie
		return settled, errRolledBack
	}
	sh.unswept.Store(status.Unswept)
	h, err := decodeHead(status.Value)
	switch {
	case err != nil:
		return settled, err
	case status.Generation == known.generation && h != known.head:
		return settled, errStrangeHead
	case status.Generation > known.generation:
		v, err := s.loadVersion(ctx, known, h, status.Generation)
		if err != nil {
			return settled, err
		}
		if s.publish(v) && v.manifest != known.manifest {
			sh.cold.Store(true)
		}
	}
	return status.Settled.UTC(), nil
}

// lock takes the turn among processes, and catches up with those who had it before.
func (s *Store) lock(ctx context.Context) error {
	sh := s.shared
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(sh.life, cancel)()
	err := s.lockUntil(ctx)
	if err != nil && sh.life.Err() != nil {
		return ErrClosed
	}
	return err
}

func (s *Store) lockUntil(ctx context.Context) error {
	sh := s.shared
	if err := sh.Lock(ctx); err != nil {
		return fmt.Errorf("waiting to write: %w", err)
	}
	if _, err := s.refresh(ctx); err != nil {
		s.unlock(true)
		return err
	}
	s.orphans = s.orphans || sh.unswept.Load()
	return nil
}

func (s *Store) unlock(unswept bool) {
	ctx, cancel := context.WithTimeout(context.Background(), closingTime)
	defer cancel()
	if s.shared.Unlock(ctx, unswept) != nil || unswept {
		s.mu.Lock()
		s.wakeTidier()
		s.mu.Unlock()
	}
}

// leave ends this process's part in a shared store. It needs the turn within the process.
func (s *Store) leave() {
	sh := s.shared
	sh.chores.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), closingTime)
	defer cancel()
	if (s.orphans || sh.wrote && s.shouldFold(s.version(), 0.25)) && s.lockUntil(ctx) == nil {
		_ = s.tidyUp(context.Background(), 0.25) // else the next writer does it
		s.unlock(s.orphans)
	}
	sh.endTenancy()
	sh.renewals.Wait()
	if sh.wrote {
		ctx, cancel := context.WithTimeout(context.Background(), closingTime)
		defer cancel()
		_ = s.collect(ctx) // else the next process does it
	}
}

// whyMissing explains a key that a generation needs and the back end lacks.
func (s *Store) whyMissing(ctx context.Context, generation uint64) error {
	if s.shared != nil {
		switch collected, err := s.shared.Collected(ctx); {
		case err != nil:
			return err
		case generation < collected:
			return kv.ErrLapsed
		}
	}
	return wire.Corrupt("it is missing")
}

func (s *Store) newReader(ctx context.Context, generation uint64) *blob.Reader {
	r := s.blobs.NewReader(ctx)
	if s.shared != nil {
		r.WhyMissing = func() error { return s.whyMissing(ctx, generation) }
	}
	return r
}

// Settled returns a time such that Tx.Now gives none earlier in any commit
// that the snapshot lacks. It is zero unless the store is in a database, and for
// the snapshots of a transaction.
func (s *Snapshot) Settled() time.Time { return s.SettledAt }

// Now returns the time by the clock that all of a database's processes share,
// or zero if the store is not in a database. See Snapshot.Settled.
func (tx *Tx) Now() time.Time {
	c := tx.change
	if c.store.shared == nil {
		return time.Time{}
	}
	now, err := c.store.shared.Stamp(c.ctx)
	c.writer.Fail(err)
	return now.UTC()
}
