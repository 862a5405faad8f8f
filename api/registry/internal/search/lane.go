package search

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/blevesearch/bleve/v2/document"
	bleve "github.com/blevesearch/bleve_index_api"
	"golang.org/x/sync/errgroup"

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
	started bool // guarded by index.mu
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
		select {
		case <-time.After(retryTime):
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
		if l.progress.Unlisted == 0 || l.index.loads.Load() > 0 {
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
	// Being told to stop also makes reopen fail, and is no reason to lose the index.
	if err := ctx.Err(); err != nil {
		return err
	}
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
	settled := l.index.Settled().Truncate(time.Second)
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
	next := l.progress
	next.Seq, next.Datestamp = all.Seq(), settled
	if next.Seq != l.progress.Seq {
		next.Time = b.time
	}
	if err := l.feed.catchUp(ctx, b, w, &next); err != nil {
		return err
	}
	return w.flush(next)
}

// writer brings documents in line with a snapshot, a batch at a time.
type writer struct {
	lane    *lane
	reading reading
	pending map[triples.Term]struct{}
}

func (w *writer) refresh(iri triples.Term) error {
	if len(w.pending) >= batchSize {
		if err := w.flush(w.lane.progress); err != nil {
			return err
		}
	}
	w.pending[iri] = struct{}{}
	return nil
}

func (w *writer) flush(p progress) error {
	batch, err := w.batch()
	if err == nil {
		err = w.lane.engine.commit(batch, p)
	}
	if err == nil {
		clear(w.pending)
		w.lane.publish(p, nil)
	}
	return err
}

// batch holds those of the pending resources that differ from their documents.
func (w *writer) batch() (*bleve.Batch, error) {
	reader, err := w.lane.engine.index.Reader()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	var (
		batch   = bleve.NewBatch()
		mu      sync.Mutex
		workers errgroup.Group
		queue   = make(chan triples.Term, len(w.pending))
	)
	for iri := range w.pending {
		queue <- iri
	}
	close(queue)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() (err error) {
			defer recoverAsStale(&err)
			for iri := range queue {
				d, changed, err := w.change(reader, iri)
				if err != nil {
					return err
				}
				mu.Lock()
				if d != nil {
					batch.Update(d)
				} else if changed {
					batch.Delete(iri.Value())
				}
				mu.Unlock()
			}
			return nil
		})
	}
	return batch, errors.Join(workers.Wait(), w.reading.public.Err())
}

// change returns a resource's new document, which is nil if it needs none or is to have none.
func (w *writer) change(reader bleve.IndexReader, iri triples.Term) (d *document.Document, changed bool, err error) {
	e := w.lane.feed.entry(w.reading, iri)
	stored, err := storedFingerprint(reader, iri.Value())
	if err != nil {
		return nil, false, fmt.Errorf("%w: %w", errStale, err)
	}
	if changed = stored != e.fingerprint(); changed && e != nil {
		d = e.document(iri.Value(), w.reading.public.Seq())
	}
	return d, changed, w.reading.public.Err()
}
