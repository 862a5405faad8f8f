package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	bleve "github.com/blevesearch/bleve_index_api"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const (
	// batchSize bounds memory, and how long closing takes.
	batchSize = 2000
	// gatherTime lets small commits share a batch when nobody is waiting.
	gatherTime = time.Second
	retryTime  = 30 * time.Second
)

// lane is a part of the index that follows the change log by itself.
type lane struct {
	index   *Index
	feed    feed
	folder  string
	started bool               // guarded by index.mu
	halt    context.CancelFunc // likewise
	hurry   chan struct{}

	// use is held to read from the engine, which only follow replaces.
	use    sync.RWMutex
	engine *engine

	mu       sync.Mutex
	progress progress // written only by follow
	failure  error
	moved    chan struct{} // closed when either changes
}

func (l *lane) publish(p progress, failure error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.progress, l.failure = p, failure
	close(l.moved)
	l.moved = make(chan struct{})
}

// await returns once the lane has got far enough, or has failed.
func (l *lane) await(ctx context.Context, enough func(progress) bool) error {
	for {
		l.mu.Lock()
		p, failure, moved := l.progress, l.failure, l.moved
		l.mu.Unlock()
		if failure != nil || p.Version != 0 && enough(p) {
			return failure
		}
		select {
		case l.hurry <- struct{}{}:
		default:
		}
		select {
		case <-moved:
		case <-ctx.Done():
			return ctx.Err()
		case <-l.index.life.Done():
			return store.ErrClosed
		}
	}
}

// follow indexes commits until the context ends.
func (l *lane) follow(ctx context.Context) {
	for rebuild := false; ; {
		err := l.run(ctx, rebuild)
		l.closeEngine()
		if ctx.Err() != nil {
			return
		}
		// A trimmed log is ordinary. Any other fault that a rebuild did not cure must not spin.
		inVain := rebuild && !errors.Is(err, store.ErrTrimmed)
		if rebuild = errors.Is(err, errStale); rebuild && !inVain {
			l.publish(progress{}, nil)
			continue
		}
		slog.Error("search indexing failed, and will be tried again", "folder", l.folder, "error", err)
		l.publish(progress{}, fmt.Errorf("the search index: %w", err))
		pause := retryTime
		if errors.Is(err, store.ErrUnavailable) {
			pause = gatherTime
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return
		}
	}
}

func (l *lane) run(ctx context.Context, rebuild bool) (err error) {
	defer recoverAsStale(&err)
	if rebuild || l.reopen(ctx) != nil {
		if err := l.create(ctx); err != nil {
			return err
		}
	}
	for {
		if l.progress.Unlisted == 0 {
			if err := l.index.Store.Wait(ctx, l.progress.Seq); err != nil {
				return err
			}
		}
		if l.progress.Unlisted == 0 || l.index.loads.Load() > 0 || l.index.queried.Swap(false) {
			select {
			case <-time.After(gatherTime):
			case <-l.hurry:
			case <-ctx.Done():
			}
		}
		if err := l.step(ctx); err != nil {
			return err
		}
	}
}

// reopen takes up what is on disk, if it is sound and of this very store.
func (l *lane) reopen(ctx context.Context) error {
	if _, err := os.Stat(l.folder); err != nil {
		return err
	}
	e, err := openEngine(l.folder)
	if err != nil {
		return err
	}
	p, err := e.verify()
	if err != nil || p.Version != version || p.Store != l.index.StoreID || !l.isOfThisHistory(ctx, p) {
		return errors.Join(errStale, err, e.close())
	}
	l.setEngine(e)
	l.publish(p, nil)
	return nil
}

func (l *lane) isOfThisHistory(ctx context.Context, p progress) bool {
	if p.Time.IsZero() { // it was built just after the log was emptied
		for _, err := range l.index.Store.Changes(ctx, p.Seq) {
			return err == nil || p.Seq == 0
		}
		return true
	}
	for commit, err := range l.index.Store.Changes(ctx, p.Seq-1) {
		return err == nil && commit.Time.Equal(p.Time)
	}
	return false
}

func (l *lane) create(ctx context.Context) error {
	// Being told to stop, or a database that is away, also makes reopen fail, and is no reason to lose the index.
	snapshot, err := l.index.Store.Snapshot(ctx, store.Public)
	if err != nil {
		return err
	}
	snapshot.Close()
	if err := os.RemoveAll(l.folder); err != nil {
		return err
	}
	e, err := openEngine(l.folder)
	if err != nil {
		return err
	}
	p := progress{Version: version, Store: l.index.StoreID}
	if err := e.commit(bleve.NewBatch(), p); err != nil {
		return errors.Join(err, e.close())
	}
	l.setEngine(e)
	l.publish(p, nil)
	return nil
}

func (l *lane) setEngine(e *engine) {
	l.use.Lock()
	defer l.use.Unlock()
	l.engine = e
}

func (l *lane) closeEngine() {
	l.feed.stop()
	if e := l.engine; e != nil {
		l.setEngine(nil)
		_ = e.close() // every batch is on disk already
	}
}

// step brings the lane up to the store's present commit.
func (l *lane) step(ctx context.Context) error {
	settled := l.index.Settled()
	all, err := l.index.Store.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return err
	}
	defer all.Close()
	b, err := l.index.backlogOf(ctx, l.feed, l.progress, all)
	if err != nil {
		return err
	}
	if b.trimmed && l.progress.Seq > 0 {
		return fmt.Errorf("%w: %w", errStale, store.ErrTrimmed)
	}
	w := &writer{lane: l, reading: b.reading, pending: map[triples.Term]struct{}{}}
	defer w.committing.Wait() //nolint:errcheck // finish reports it, unless something failed first
	next := l.progress
	next.Seq, next.Datestamp = all.Seq(), cmp.Or(all.Settled(), settled).Truncate(time.Second)
	if next.Seq != l.progress.Seq {
		next.Time = b.time
	}
	if err := l.feed.catchUp(ctx, b, w, &next); err != nil {
		return err
	}
	return w.finish(next)
}
