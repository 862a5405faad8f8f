package search

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// errDiscarded is the lanes' failure while Discard has them stopped.
var errDiscarded = errors.New("the search index is about to be built again")

// Discard deletes the index, whose files keep the words of deleted documents, and
// calls meanwhile with no snapshot held. The lanes that ran then start from nothing.
// Calls must not overlap.
func (x *Index) Discard(meanwhile func() error) error {
	defer x.resume()
	if err := x.suspend(); err != nil {
		return err
	}
	return meanwhile()
}

func (x *Index) suspend() error {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.life.Err() != nil { // the folder may be another Index's by now
		return store.ErrClosed
	}
	x.suspended = true
	for _, l := range [...]*lane{x.records, x.labels} {
		if l.halt != nil {
			l.halt()
		}
	}
	x.running.Wait()
	x.records.publish(progress{}, errDiscarded)
	x.labels.publish(progress{}, errDiscarded)
	return os.RemoveAll(x.Folder)
}

func (x *Index) resume() {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.suspended = false
	for _, l := range [...]*lane{x.records, x.labels} {
		if l.publish(progress{}, nil); l.started {
			x.launch(l)
		}
	}
}

// launch needs mu.
func (x *Index) launch(l *lane) {
	if !x.suspended && x.life.Err() == nil {
		ctx, halt := context.WithCancel(x.life)
		l.halt = halt
		x.running.Go(func() { l.follow(ctx) })
	}
}

// Check lets the index catch up, and then reports each resource whose document
// is missing, is not what the store says, or should not be there.
func (x *Index) Check(ctx context.Context, fault func(string)) error {
	if err := x.AwaitAll(ctx); err != nil {
		return err
	}
	var failure error
	_, err := x.read(ctx, func(m *matcher) {
		for _, p := range m.parts {
			failure = errors.Join(failure, p.check(fault))
		}
	})
	return errors.Join(err, failure)
}

func (p *part) check(fault func(string)) (err error) {
	b := p.backlog
	// compare looks at indexed resources in one pass and at the others in another.
	compare := func(indexed bool) func(triples.Term) bool {
		return func(iri triples.Term) bool {
			var stored uint64
			if stored, err = storedFingerprint(p.reader, iri.Value()); err != nil || indexed != (stored != 0) {
				return err == nil
			}
			want := p.feed.entry(b.reading, iri).fingerprint()
			switch {
			case want == stored, b.catalog.Err() != nil:
			case !b.isEmpty() && p.feed.doubts(b, func() triples.Term { return iri }, 0): // written just now
			case stored == 0:
				fault(iri.Value() + " is missing")
			case want == 0:
				fault(iri.Value() + " is there, but not in the store")
			default:
				fault(iri.Value() + " is out of date")
			}
			return b.catalog.Err() == nil
		}
	}
	s := &scan{reading: b.reading, reader: p.reader}
	if !s.indexed(compare(true)) {
		return errors.Join(err, s.err)
	}
	if _, isLabels := p.feed.(*labelFeed); isLabels {
		s.labelled(compare(false))
		return err
	}
	visit := compare(false)
	for item := range catalog.List(b.catalog, "", time.Time{}, triples.Term{}) {
		if !visit(item.IRI) {
			break
		}
	}
	return err
}
