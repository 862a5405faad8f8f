package search

import (
	"context"
	"errors"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Options say what to index, and where.
type Options struct {
	Store *store.Store
	// StoreID tells the store from any other.
	StoreID string
	Names   names.Names
	// Settled returns a time that no later commit's datestamps are before. A
	// snapshot's own settled time, if it has one, comes first.
	Settled func() time.Time
	// Folder holds the index. Empty means memory.
	Folder string
}

// Index is the text index of a store. It is safe for concurrent use.
type Index struct {
	Options
	records, labels *lane

	// patience is how long a search waits for earlier commits to be indexed.
	patience time.Duration
	loads    atomic.Int32
	queried  atomic.Bool

	mu        sync.Mutex // orders starting and closing
	life      context.Context
	stop      context.CancelFunc
	running   sync.WaitGroup
	suspended bool // by Discard
}

// New returns an index that does nothing, and touches no file, until it is used.
func New(options Options) *Index {
	x := &Index{Options: options, patience: 10 * time.Second}
	x.life, x.stop = context.WithCancel(context.Background())
	x.records, x.labels = x.newLane("records", recordFeed{}), x.newLane("labels", &labelFeed{})
	return x
}

func (x *Index) newLane(name string, f feed) *lane {
	l := &lane{index: x, feed: f, moved: make(chan struct{}), hurry: make(chan struct{}, 1)}
	if x.Folder != "" {
		l.folder = filepath.Join(x.Folder, name)
	}
	return l
}

// Follow keeps the whole index up to date in the background, until Close.
func (x *Index) Follow() { x.start(x.records, x.labels) }

// FollowRecords does so for records alone.
func (x *Index) FollowRecords() { x.start(x.records) }

func (x *Index) start(lanes ...*lane) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, l := range lanes {
		if !l.started {
			l.started = true
			x.launch(l)
		}
	}
}

// Loading slows the indexing of bulk RDF until done is called.
func (x *Index) Loading() (done func()) {
	x.loads.Add(1)
	return func() { x.loads.Add(-1) }
}

// GiveWay makes the indexing of bulk RDF rest after its present batch, as someone is querying.
func (x *Index) GiveWay() { x.queried.Store(true) }

// AwaitRecords returns once the records of all earlier commits are indexed.
func (x *Index) AwaitRecords(ctx context.Context) error { return x.await(ctx, true, x.records) }

// AwaitAll returns once all earlier commits are indexed, bulk RDF included.
func (x *Index) AwaitAll(ctx context.Context) error { return x.await(ctx, true, x.records, x.labels) }

// awaitBriefly waits for earlier commits, but not for bulk RDF and not for long.
func (x *Index) awaitBriefly(ctx context.Context) error {
	brief, cancel := context.WithTimeout(ctx, x.patience)
	defer cancel()
	if err := x.await(brief, false, x.records, x.labels); !errors.Is(err, context.DeadlineExceeded) && !errors.Is(err, errDiscarded) {
		return err
	}
	return ctx.Err()
}

func (x *Index) await(ctx context.Context, bulkToo bool, lanes ...*lane) error {
	x.start(lanes...)
	snapshot, err := x.Store.Snapshot(ctx, store.Public)
	if err != nil {
		return err
	}
	seq := snapshot.Seq()
	snapshot.Close()
	for _, l := range lanes {
		if err := l.await(ctx, func(p progress) bool { return p.Seq >= seq && (!bulkToo || p.Unlisted == 0) }); err != nil {
			return err
		}
	}
	return nil
}

// Close stops indexing after the batch in hand. Call it before closing the store.
func (x *Index) Close() {
	x.mu.Lock()
	x.stop()
	x.mu.Unlock()
	x.running.Wait()
}
