package search

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	bleve "github.com/blevesearch/bleve_index_api"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// feed is what differs between lanes: which resources they hold, and how they learn of changes.
type feed interface {
	entry(r reading, iri triples.Term) *entry
	// note adds what a commit changed to a backlog.
	note(b *backlog, commit store.LogEntry)
	// catchUp refreshes what a backlog changed, and amends the progress to be saved after it.
	catchUp(ctx context.Context, b *backlog, w *writer, next *progress) error
	// doubts reports whether a backlog may have changed a document made from a commit.
	doubts(b *backlog, iri func() triples.Term, written uint64) bool
	// stop lets go of whatever catchUp keeps between calls.
	stop()
}

// backlog is what lies between a lane's progress and a snapshot.
type backlog struct {
	progress // with Unlisted brought up to date
	reading  reading
	// catalog is the snapshot with its private graphs. Only datestamps are read from it.
	catalog  *store.Snapshot
	subjects map[triples.Term]struct{}
	trimmed  bool
	time     time.Time // of the snapshot's commit, if the log has it
}

func (x *Index) backlogOf(ctx context.Context, f feed, p progress, all *store.Snapshot) (*backlog, error) {
	b := &backlog{progress: p, reading: reading{all.Public(), x.Names}, catalog: all, subjects: map[triples.Term]struct{}{}}
	for commit, err := range x.Store.Changes(ctx, p.Seq) {
		if errors.Is(err, store.ErrTrimmed) {
			b.trimmed = true
			f.note(b, store.LogEntry{Seq: all.Seq(), ManyGraphs: true, ManySubjects: true})
			break
		}
		if err != nil {
			return nil, err
		}
		if commit.Seq > all.Seq() {
			break
		}
		b.time = commit.Time
		f.note(b, commit)
	}
	if cmp.Or(all.Settled(), x.Settled()).Before(p.Datestamp) { // the clock was put back
		b.Datestamp = time.Time{}
	}
	return b, nil
}

func (b *backlog) isEmpty() bool { return b.Seq == b.catalog.Seq() && b.Unlisted == 0 }

func (b *backlog) lists(iri triples.Term) bool {
	_, listed := b.subjects[iri]
	return listed
}

// recordFeed goes by datestamps, which also move when a record only shows what changed.
type recordFeed struct{}

func (recordFeed) entry(r reading, iri triples.Term) *entry { return r.record(iri) }

func (recordFeed) stop() {}

func (recordFeed) note(b *backlog, commit store.LogEntry) {
	for _, subject := range commit.Subjects {
		if resource, minted := b.reading.names.Resource(subject); minted {
			b.subjects[resource] = struct{}{}
		}
	}
}

func (recordFeed) catchUp(_ context.Context, b *backlog, w *writer, _ *progress) error {
	for item := range catalog.List(b.catalog, "", b.Datestamp, triples.Term{}) {
		delete(b.subjects, item.IRI)
		if err := w.refresh(item.IRI); err != nil {
			return err
		}
	}
	for iri := range b.subjects {
		if err := w.refresh(iri); err != nil {
			return err
		}
	}
	return b.catalog.Err()
}

func (recordFeed) doubts(b *backlog, iri func() triples.Term, _ uint64) bool {
	record := iri()
	item, _ := catalog.Get(b.catalog, record)
	return b.lists(record) || !item.Datestamp.Before(b.Datestamp)
}

// labelFeed goes by the log's subjects. When those are too many it scans the
// store, a batch for each step, so that small changes get in between.
type labelFeed struct{ scan *scan }

// maxListed is the most subjects that are indexed in one step.
const maxListed = 10_000

func (*labelFeed) entry(r reading, iri triples.Term) *entry { return r.labelled(iri) }

func (*labelFeed) note(b *backlog, commit store.LogEntry) {
	if !commit.ManyGraphs && !slices.ContainsFunc(commit.Graphs, func(g triples.Term) bool { return isLoose(b.reading.names, g) }) {
		return
	}
	if commit.ManySubjects || len(b.subjects)+len(commit.Subjects) > maxListed {
		b.Unlisted = commit.Seq
		clear(b.subjects)
		return
	}
	for _, subject := range commit.Subjects {
		if subject.IsIRI() {
			b.subjects[subject] = struct{}{}
		}
	}
}

func isLoose(n names.Names, graph triples.Term) bool {
	return !n.IsRecordGraph(graph) && !triples.IsPrivateGraph(graph)
}

func (f *labelFeed) catchUp(ctx context.Context, b *backlog, w *writer, next *progress) (err error) {
	for iri := range b.subjects {
		if err := w.refresh(iri); err != nil {
			return err
		}
	}
	if next.Unlisted = b.Unlisted; next.Unlisted == 0 {
		return nil
	}
	if f.scan == nil {
		if f.scan, err = startScan(ctx, w.lane); err != nil {
			return err
		}
	}
	for range batchSize {
		iri, more := f.scan.next()
		if !more {
			defer f.stop()
			if f.scan.reading.public.Seq() >= next.Unlisted {
				next.Unlisted = 0
			}
			return errors.Join(f.scan.err, f.scan.reading.public.Err())
		}
		if err := w.refresh(iri); err != nil {
			return err
		}
	}
	return nil
}

func (*labelFeed) doubts(b *backlog, iri func() triples.Term, written uint64) bool {
	return written < b.Unlisted || len(b.subjects) > 0 && b.lists(iri())
}

func (f *labelFeed) stop() {
	if f.scan != nil {
		f.scan.end()
		f.scan.reading.public.Close()
		_ = f.scan.reader.Close()
		f.scan = nil
	}
}

// scan yields every resource that has a document, and then every one that should.
type scan struct {
	reading reading
	reader  bleve.IndexReader
	next    func() (triples.Term, bool)
	end     func()
	err     error
}

func startScan(ctx context.Context, l *lane) (*scan, error) {
	public, err := l.index.Store.Snapshot(ctx, store.Public)
	if err != nil {
		return nil, err
	}
	s := &scan{reading: reading{public, l.index.Names}}
	if s.reader, err = l.engine.index.Reader(); err != nil {
		public.Close()
		return nil, err
	}
	s.next, s.end = iter.Pull(func(yield func(triples.Term) bool) {
		if s.indexed(yield) {
			s.labelled(yield)
		}
	})
	return s, nil
}

func (s *scan) indexed(yield func(triples.Term) bool) (finished bool) {
	for id, err := range documentsOf(s.reader) {
		iri := ""
		if err == nil {
			iri, err = s.reader.ExternalID(id)
		}
		if s.err = err; err != nil || !yield(triples.IRI(iri)) {
			return false
		}
	}
	return true
}

func (s *scan) labelled(yield func(triples.Term) bool) {
	for _, property := range labelProperties {
		for q := range s.reading.public.Quads(triples.Term{}, property, triples.Term{}, triples.Term{}) {
			if s.reading.isLooseLabel(q) && !yield(q.S) {
				return
			}
		}
	}
}

func documentsOf(reader bleve.IndexReader) iter.Seq2[bleve.IndexInternalID, error] {
	return func(yield func(bleve.IndexInternalID, error) bool) {
		ids, err := reader.DocIDReaderAll()
		if err != nil {
			yield(nil, err)
			return
		}
		defer ids.Close()
		for {
			if id, err := ids.Next(); id == nil && err == nil || !yield(id, err) || err != nil {
				return
			}
		}
	}
}
