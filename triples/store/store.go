// Package store keeps RDF quads in a folder, in PostgreSQL or in memory, with
// snapshots for readers and atomic, durable transactions of any size.
//
// Readers never wait for writers. Writers take turns, so transactions are
// serialisable. A graph exists while it holds a quad, and is private if
// triples.IsPrivateGraph says so of its name; a Public snapshot cannot see it.
//
// A folder can be open in one process at a time. A database can be open in any
// number, and all of the above holds across them. An open snapshot keeps the
// space of whatever is deleted after it, so close snapshots promptly. Terms read
// from a store may share memory with their neighbours: clone the strings of
// those that you keep for long.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/badgerkv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/pgkv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

var (
	// ErrLocked is returned by Open when the store is open elsewhere.
	ErrLocked = kv.ErrLocked
	// ErrAbsent is returned by Open when Options.MustExist is set and there is no store.
	ErrAbsent = kv.ErrAbsent
	// ErrNotStore is returned by Open for a folder that holds something else.
	ErrNotStore = errors.New("the folder is not empty and is not a Lodestone store")
	// ErrNewerFormat is returned by Open for a store that a later release wrote.
	ErrNewerFormat = errors.New("the store needs a newer Lodestone")
	// ErrUnavailable is wrapped when a database cannot be reached, or gave this
	// process up for dead. Trying again later may work.
	ErrUnavailable = kv.ErrUnavailable
	// ErrClosed is returned after Close.
	ErrClosed = kv.ErrClosed
	// ErrCorrupt is returned by whatever finds stored data missing or damaged.
	ErrCorrupt = wire.ErrCorrupt
	// ErrInvalidQuad is returned by Tx.Add for a quad that RDF does not allow.
	ErrInvalidQuad = errors.New("not a valid RDF quad")
	// ErrTrimmed is returned by Changes when the log does not have the commits asked for.
	ErrTrimmed = errors.New("the change log does not go back that far")
)

// Options tunes a store. A zero field takes its default. A store can be
// reopened with other options.
type Options struct {
	// MustExist makes Open fail with ErrAbsent instead of creating a store.
	MustExist bool
	// CacheBytes bounds the decoded blocks kept in memory. The default is 512 MiB.
	CacheBytes int
	// BlockRows is the most quads in a new index block. The default is 512.
	BlockRows int
	// SpillQuads is the most quads that a transaction sorts in memory, which
	// sets the memory it needs. The default is about a million.
	SpillQuads int
	// FoldQuads is how many changed quads are kept in the log before they are
	// folded into blocks. The default is 65,536, which is also the most.
	FoldQuads int
	// History is the least number of commits that Changes can go back, unless
	// the store was compacted since. The default is 10,000.
	History int
}

func (o Options) withDefaults() Options {
	or := func(value, otherwise int) int { return cmp.Or(max(value, 0), otherwise) }
	return Options{
		MustExist:  o.MustExist,
		CacheBytes: or(o.CacheBytes, 512<<20),
		BlockRows:  min(max(or(o.BlockRows, 512), 2), index.MaxBlockRows),
		SpillQuads: or(o.SpillQuads, 1<<20),
		FoldQuads:  min(or(o.FoldQuads, 1<<16), index.MaxBlockRows),
		History:    or(o.History, 10_000),
	}
}

// Store is an open store. It is safe for concurrent use.
type Store struct {
	backend  kv.Backend
	shared   *sharing // nil unless other processes may use the back end
	blobs    *blob.Store
	options  Options
	tempDir  string
	inMemory bool

	// turn is held by whoever writes, and guards the fields under it.
	turn    chan struct{}
	stale   bool // the back end's head may not be that of current
	dirty   bool // blob.DirtyKey may be set
	orphans bool // the back end may have unneeded keys that are not in garbage

	mu        sync.Mutex
	current   *version // unless the store is shared, changed only with turn held too
	committed chan struct{}
	closed    bool
	garbage   garbage
	tidying   bool // whether the background goroutine runs
	retidy    bool // whether it should go round again
	tidier    sync.WaitGroup
}

// Open opens the store in a folder, or in the PostgreSQL database of a
// postgres:// or postgresql:// URL. It creates one if there is none.
func Open(location string, options Options) (*Store, error) {
	open, name := openFolder, location
	if pgkv.IsURL(location) {
		open, name = openDatabase, pgkv.Name(location)
	}
	s, err := open(location, options)
	if err != nil {
		return nil, fmt.Errorf("opening store %s: %w", name, err)
	}
	return s, nil
}

func openFolder(dir string, options Options) (*Store, error) {
	if _, err := os.Stat(dir); options.MustExist && errors.Is(err, fs.ErrNotExist) {
		return nil, ErrAbsent
	}
	if err := claimFolder(dir); err != nil {
		return nil, err
	}
	backend, err := badgerkv.Open(dataFolder(dir))
	if err != nil {
		return nil, err
	}
	s := newStore(backend, options)
	if s.tempDir, err = clearTempFolder(dir); err == nil {
		err = s.start(context.Background())
	}
	if err != nil {
		return nil, errors.Join(err, backend.Close())
	}
	return s, nil
}

// OpenMemory returns an empty store that lives in memory. It costs little. A
// write of more than Options.SpillQuads uses the system's temporary folder.
func OpenMemory(options Options) *Store {
	s := newStore(kv.NewMemory(), options)
	s.inMemory = true
	return s
}

func newStore(backend kv.Backend, options Options) *Store {
	options = options.withDefaults()
	return &Store{
		backend:   backend,
		blobs:     blob.NewStore(backend, options.CacheBytes),
		options:   options,
		turn:      make(chan struct{}, 1),
		current:   emptyVersion(),
		committed: make(chan struct{}),
	}
}

// start reads the back end, and clears up after a process that did not close it.
func (s *Store) start(ctx context.Context) error {
	s.stale = true
	if err := s.takeTurn(ctx); err != nil {
		return err
	}
	defer s.endTurn()
	if _, err := s.backend.Get(ctx, blob.DirtyKey); errors.Is(err, kv.ErrNotFound) {
		return nil
	}
	// A store that cannot be cleared up, as on a full disk, can still be read.
	s.dirty, s.orphans = true, true
	if s.sweep(ctx) == nil {
		_ = s.collect(ctx)
	}
	return nil
}

// Close waits for a write in progress and closes the store. Snapshots that are
// still open fail when they next need the disk.
func (s *Store) Close() error {
	s.mu.Lock()
	already := s.closed
	if !already {
		s.closed = true
		close(s.committed)
	}
	s.mu.Unlock()
	if already {
		return nil
	}
	if s.shared != nil {
		s.shared.endLife()
	}
	s.tidier.Wait()
	s.turn <- struct{}{}
	defer func() { <-s.turn }()
	if s.shared != nil {
		s.leave()
	} else {
		s.tidyForClose(context.Background())
	}
	return s.backend.Close()
}

// takeTurn waits for the right to write. Unless it fails, call endTurn.
func (s *Store) takeTurn(ctx context.Context) error {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	_, _, err := s.latest(ctx)
	if err == nil && s.shared != nil {
		err = s.lock(ctx)
	} else if err == nil && s.stale {
		err = s.reload(ctx)
	}
	if err != nil {
		<-s.turn
	}
	return err
}

func (s *Store) endTurn() {
	if s.shared != nil {
		s.unlock(s.orphans)
	}
	<-s.turn
}

func (s *Store) version() *version {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.current
}

// latest returns the current version, and a channel that is closed when it no longer is.
func (s *Store) latest(ctx context.Context) (*version, <-chan struct{}, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, nil, ErrClosed
	}
	return s.current, s.committed, ctx.Err()
}

// publish makes a version current, unless a later one is, and reports whether it did.
func (s *Store) publish(v *version) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if v.generation < s.current.generation {
		return false
	}
	s.current = v
	if s.shared != nil {
		s.garbage.epoch = v.generation
	}
	if !s.closed {
		close(s.committed)
		s.committed = make(chan struct{})
	}
	return true
}

func (s *Store) newWriter(ctx context.Context, generation uint64) *index.Writer {
	blobs := &blob.Writer{Reader: s.newReader(ctx, generation)}
	// Twice the log's limit, so that a small write does not flush a tree itself.
	return &index.Writer{Writer: blobs, BlockRows: s.options.BlockRows, MaxOverlay: 2 * s.options.FoldQuads}
}

func (s *Store) spill() index.Spill { return index.Spill{Edits: s.options.SpillQuads, Dir: s.tempDir} }
