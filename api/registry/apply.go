package registry

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// imported is what one import knows of a record that it has read.
type imported struct {
	was, is fingerprint // before the import, and now
	file    string
	private bool
	listed  int // its place in Report.Records, from 1
}

func (r imported) status() Status {
	switch none := (fingerprint{}); {
	case r.is == none && r.was == none:
		return "" // added and withdrawn by the same import
	case r.is == none:
		return deleted
	case r.was == none:
		return Added
	case r.was == r.is:
		return Unchanged
	default:
		return Changed
	}
}

const deleted Status = "deleted"

// applier writes events into one transaction. It keeps what it has to report
// until the transaction has committed.
type applier struct {
	im *importer
	w  *write

	state   *store.Snapshot
	dirty   map[triples.Term]bool // records written since state was taken
	pending map[triples.Term]imported
	cleared map[triples.Term]bool
	later   []func()
	failure event
	spare   []triples.Quad

	// Of the current file:
	inFile   map[triples.Term]bool
	wholes   []triples.Term
	refusals bool
	repeated bool // an earlier file held one of the wholes too
}

func (im *importer) newApplier(w *write) *applier {
	w.foreign = true
	return &applier{
		im: im, w: w, state: w.Before(), dirty: map[triples.Term]bool{}, pending: map[triples.Term]imported{},
		cleared: map[triples.Term]bool{}, inFile: map[triples.Term]bool{},
	}
}

func (a *applier) afterCommit(report func()) { a.later = append(a.later, report) }

func (a *applier) report() {
	for _, report := range a.later {
		report()
	}
	maps.Copy(a.im.replaced, a.cleared)
}

func (a *applier) warn(file string, line int, message string) {
	a.afterCommit(func() { a.im.problem(Warning, Problem{File: file, Line: line, Message: message}) })
}

func (a *applier) applyRest(ctx context.Context, events <-chan event) error {
	for e := range events {
		if e.err != nil {
			a.failure = e
			return errBadFile
		}
		if err := a.apply(e); err != nil || e.done {
			return err
		}
		e.recycle()
	}
	return ctx.Err()
}

func (a *applier) apply(e event) error {
	switch {
	case e.record != nil:
		return a.record(e.file, e.record)
	case e.notice != nil && e.notice.Kind == mappers.Deletion:
		return a.deletion(e.file, e.notice.Message)
	case e.notice != nil:
		a.refusals = a.refusals || e.notice.Kind == mappers.Failure
		a.afterCommit(func() { a.im.note(e.file, e.notice) })
		return nil
	case e.done:
		a.afterCommit(func() { a.im.end(e) })
		return a.endFile(e.file)
	default:
		return a.quads(e.quads)
	}
}

func (a *applier) quads(quads []triples.Quad) error {
	count := int64(len(quads))
	a.afterCommit(func() { a.im.Triples += count })
	for _, q := range quads {
		if a.w.foreign && (a.isMinted(q.S) || triples.IsPrivateGraph(q.G)) {
			a.w.foreign = false
		}
		if a.im.options.Replace && !a.cleared[q.G] && !a.im.replaced[q.G] {
			if q.G.IsIRI() {
				q.G = triples.IRI(strings.Clone(q.G.Value())) // let the parser's buffer go
			}
			a.cleared[q.G] = true
			if err := a.w.ClearGraph(q.G); err != nil {
				return err
			}
		}
		if err := a.w.Add(q); err != nil {
			return err
		}
	}
	return nil
}

func (a *applier) isMinted(t triples.Term) bool {
	_, ok := a.im.names.Resource(t)
	return ok
}

// refresh makes state show what the transaction has written.
func (a *applier) refresh() (err error) {
	if len(a.dirty) > 0 {
		clear(a.dirty)
		a.state, err = a.w.Snapshot()
	}
	return err
}

func (a *applier) record(file string, rec *mappers.Record) error {
	a.w.foreign = false
	if a.dirty[rec.IRI] {
		if err := a.refresh(); err != nil {
			return err
		}
	}
	quads := a.im.quadsOf(a.spare, rec, file)
	a.spare = quads
	if a.im.harvest != nil {
		quads = a.im.harvest.withSource(quads)
	}
	stored, err := a.im.storedFingerprint(a.state, rec.IRI)
	if err != nil {
		return err
	}
	now := imported{was: stored, is: fingerprintOf(quads), file: file, private: len(rec.Public) == 0}
	earlier := a.track(rec.IRI, now, outcomeOf(rec))
	if earlier.is != now.is && earlier.is != (fingerprint{}) && (a.im.harvest == nil || earlier.file == file) {
		a.warn(file, rec.Line, fmt.Sprintf("%s replaces a different record with the same identifier from %s", rec.IRI.Value(), earlier.file))
	}
	a.inFile[rec.IRI] = true
	if rec.Whole == rec.IRI {
		a.wholes = append(a.wholes, rec.IRI)
		a.repeated = a.repeated || earlier != imported{}
	}
	if stored == now.is {
		return nil
	}
	a.dirty[rec.IRI] = true
	if stored != (fingerprint{}) {
		if err := a.im.clearRecord(a.w, rec.IRI); err != nil {
			return err
		}
	}
	for _, q := range quads {
		if err := a.w.Add(q); err != nil {
			return err
		}
	}
	return nil
}

// track notes what became of a record, and returns what this import knew of it before.
func (a *applier) track(iri triples.Term, now imported, outcome *Outcome) imported {
	earlier := cmp.Or(a.pending[iri], a.im.records[iri])
	if earlier != (imported{}) {
		now.was = earlier.was
	}
	a.pending[iri] = now
	a.afterCommit(func() { a.im.count(iri, now, outcome) })
	return earlier
}

// count files a record's outcome. One that is read twice counts once, by how it ends up.
func (im *importer) count(iri triples.Term, now imported, outcome *Outcome) {
	if earlier, again := im.records[iri]; again {
		im.tally(earlier, -1)
		now.listed = earlier.listed
	} else if im.scratch {
		im.order = append(im.order, iri)
	}
	im.tally(now, 1)
	if outcome != nil && now.listed == 0 && len(im.Records) < MaxListed {
		im.Records = append(im.Records, Outcome{})
		now.listed = len(im.Records)
	}
	if outcome != nil && now.listed > 0 {
		outcome.Status = now.status()
		im.Records[now.listed-1] = *outcome
	}
	im.records[iri] = now
}

func (im *importer) tally(r imported, n int) {
	switch r.status() {
	case Added:
		im.Added += n
	case Changed:
		im.Changed += n
	case Unchanged:
		im.Unchanged += n
	case deleted:
		im.Deleted += n
	}
	if r.private {
		im.Private += n
	}
}

// deletion withdraws what was harvested under an OAI-PMH identifier.
func (a *applier) deletion(file, identifier string) error {
	if err := a.refresh(); err != nil {
		return err
	}
	return a.withdraw(file, recordsWith(a.state, names.OAIIdentifier, triples.String(identifier)))
}

// endFile withdraws the units that have left the file's finding aids.
func (a *applier) endFile(file string) error {
	defer func() { a.inFile, a.wholes, a.refusals, a.repeated = map[triples.Term]bool{}, nil, false, false }()
	if a.repeated {
		if err := a.refresh(); err != nil {
			return err
		}
	}
	for _, whole := range a.wholes {
		var left []triples.Term
		for _, unit := range recordsWith(a.state, names.ImportedWith, whole) {
			// A unit written since state was taken has just been claimed by another file.
			if !a.inFile[unit] && !a.dirty[unit] {
				left = append(left, unit)
			}
		}
		if len(left) > 0 && a.refusals {
			a.warn(file, 0, fmt.Sprintf("%d stored units of %s are not in the file; they are kept, because some of its records were refused", len(left), whole.Value()))
		} else if err := a.withdraw(file, left); err != nil {
			return err
		}
	}
	return a.state.Err()
}

func (a *applier) withdraw(file string, records []triples.Term) error {
	for _, iri := range records {
		stored, err := a.im.storedFingerprint(a.state, iri)
		if err != nil {
			return err
		}
		a.track(iri, imported{was: stored, file: file}, nil)
		a.w.foreign, a.dirty[iri] = false, true
		if err := a.im.clearRecord(a.w, iri); err != nil {
			return err
		}
	}
	return a.state.Err()
}
