package search

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/blevesearch/bleve/v2/document"
	bleve "github.com/blevesearch/bleve_index_api"
	"golang.org/x/sync/errgroup"

	"github.com/lodestone-rdf/lodestone/triples"
)

// writer brings documents in line with a snapshot, a batch at a time.
type writer struct {
	lane       *lane
	reading    reading
	pending    map[triples.Term]struct{}
	committing errgroup.Group // one batch at most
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

// flush starts to commit what is pending, so that the next batch can be read meanwhile.
func (w *writer) flush(p progress) error {
	batch, err := w.batch()
	if err := errors.Join(err, w.committing.Wait()); err != nil {
		return err
	}
	clear(w.pending)
	w.committing.Go(func() (err error) {
		defer recoverAsStale(&err)
		return w.lane.engine.commit(batch, p)
	})
	return nil
}

// finish commits the last batch with the lane's new progress.
func (w *writer) finish(p progress) error {
	if err := errors.Join(w.flush(p), w.committing.Wait()); err != nil {
		return err
	}
	w.lane.publish(p, nil)
	return nil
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
	for range min(runtime.GOMAXPROCS(0), runtime.NumCPU()) {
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
