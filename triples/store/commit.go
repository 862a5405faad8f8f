package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
)

// Commit says what Update did.
type Commit struct {
	// Changed is false if the write left everything as it was. Seq and Time are
	// then those of the commit before.
	Changed bool
	// Seq numbers the store's commits from 1, without gaps.
	Seq uint64
	// Time is in UTC, and is never before that of an earlier commit.
	Time time.Time
	// Added and Removed count the quads that differ from before.
	Added, Removed int
}

// Update runs write as a transaction, after any that came first in any process.
// Either all of it is on disk and visible when Update returns, or there is an error and none
// of it is. The one exception is a back end that fails during the commit itself
// and cannot then be read: the error says that the outcome is unknown.
//
// write may take snapshots of the store, but must not call Update, Check,
// Compact or Close, which would wait for it.
func (s *Store) Update(ctx context.Context, write func(*Tx) error) (Commit, error) {
	if err := s.takeTurn(ctx); err != nil {
		return Commit{}, err
	}
	defer s.endTurn()
	c := s.begin(ctx)
	defer c.end()
	tx := newTx(c)
	defer tx.end()
	if err := write(tx); err != nil {
		return Commit{}, err
	}
	return tx.commit()
}

func (tx *Tx) commit() (Commit, error) {
	if err := tx.settle(); err != nil {
		return Commit{}, err
	}
	c, state := tx.change, *tx.state
	net := measureChange(tx)
	if c.writer.Stopped() {
		return Commit{}, c.writer.Err()
	}
	if net.added+net.removed+len(tx.meta) == 0 {
		return Commit{Seq: c.from.seq, Time: commitTime(c.from.time)}, nil
	}

	next := *c.from
	next.seq, next.time = next.seq+1, max(next.time, time.Now().UnixNano())
	state.Seq, next.state = next.seq, &state
	records := []kv.Entry{net.logEntry(c.writer.Reader, &next)}
	if redo, ok := tx.redoRecord(&next, net); ok {
		records = append(records, redo)
	} else {
		c.checkpoint(&next)
	}
	if err := c.commit(&next, records...); err != nil {
		return Commit{}, err
	}
	return Commit{Changed: true, Seq: next.seq, Time: commitTime(next.time), Added: net.added, Removed: net.removed}, nil
}

func commitTime(nanoseconds int64) time.Time {
	if nanoseconds == 0 {
		return time.Time{}
	}
	return time.Unix(0, nanoseconds).UTC()
}

// redoRecord returns the record that commits a small write, and counts it in
// next. It reports false if the write needs a checkpoint instead.
func (tx *Tx) redoRecord(next *version, net *netChange) (kv.Entry, bool) {
	c := tx.change
	// If the log is far past its limit, folding is failing: let a writer hear why.
	if len(net.edits) < net.added+net.removed || len(c.writer.Written()) > 0 || c.store.shouldFold(c.from, 2) {
		return kv.Entry{}, false
	}
	data := encodeRedo(c.writer.Reader, c.from.state, next.state, net.edits, tx.meta)
	next.redoQuads += len(net.edits)
	next.redoBytes += len(data)
	return sealRecord(redoPrefix, next.seq, data)
}

// change is one attempt to move the store from a version to the next, by a
// transaction, a fold or a compaction. It needs the turn.
type change struct {
	ctx     context.Context
	store   *Store
	from    *version
	writer  *index.Writer
	swapped bool // whether the head may name the writer's blobs
}

func (s *Store) begin(ctx context.Context) *change {
	from := s.version()
	return &change{ctx: ctx, store: s, from: from, writer: s.newWriter(ctx, from.generation)}
}

// end discards what the change wrote, unless it was committed.
func (c *change) end() {
	written := c.writer.Written()
	c.store.dirty = c.store.dirty || len(written) > 0
	if !c.swapped && len(written) > 0 {
		var keys []string
		for _, ref := range written {
			keys = append(keys, ref.Keys()...)
		}
		_ = c.store.retire(context.WithoutCancel(c.ctx), keys)
	}
}

// checkpoint stores next's state whole, which makes the redo records needless.
func (c *change) checkpoint(next *version) {
	next.state, next.manifest = writeManifest(c.writer, next.state)
	next.checkpoint, next.folded, next.redoQuads, next.redoBytes = next.state, next.seq, 0, 0
	if history := uint64(c.store.options.History); next.seq > history {
		next.trimmed = max(next.trimmed, next.seq-history)
	}
}

// commit swaps the head for next's, and writes some records with it.
func (c *change) commit(next *version, records ...kv.Entry) error {
	if c.writer.Stopped() {
		return c.writer.Err()
	}
	s := c.store
	ctx := context.WithoutCancel(c.ctx) // giving up now would leave the outcome unknown
	c.swapped = true
	err := s.swap(ctx, c.from, next, records)
	if err == nil {
		s.publish(next)
	} else if err := c.findOut(ctx, err, next, records); err != nil {
		return err
	}
	_ = s.retire(ctx, c.unneeded(next))
	if s.shouldFold(next, 1) {
		s.mu.Lock()
		s.wakeTidier()
		s.mu.Unlock()
	}
	return nil
}

// swap sets next's generation if it succeeds.
func (s *Store) swap(ctx context.Context, from, next *version, records []kv.Entry) (err error) {
	entry := kv.Entry{Key: headKey, Value: next.encode()}
	if s.shared == nil {
		return s.backend.CompareAndSwap(ctx, from.stored(), entry, records...)
	}
	s.shared.wrote = true
	next.generation, err = s.shared.Swap(ctx, from.stored(), entry, records...)
	return err
}

// findOut returns nil if a swap that failed took effect all the same. A shared
// store then learns of the commit as it would of another process's.
func (c *change) findOut(ctx context.Context, failure error, next *version, records []kv.Entry) error {
	s := c.store
	committed, known := false, false
	if !errors.Is(failure, kv.ErrInDoubt) {
		committed, known = c.outcome(ctx, next, records)
	}
	switch {
	case !known:
		s.stale, s.orphans = true, true
		return fmt.Errorf("committing, with the outcome unknown: %w", failure)
	case !committed:
		c.swapped, s.stale = false, errors.Is(failure, kv.ErrConflict)
		return fmt.Errorf("committing: %w", failure)
	case s.shared == nil:
		s.publish(next)
	default:
		_, _ = s.refresh(ctx) // or the next read or write does
	}
	return nil
}

// outcome reads whether a swap that is over took effect.
func (c *change) outcome(ctx context.Context, next *version, records []kv.Entry) (committed, known bool) {
	switch h, err := c.store.readHead(ctx); {
	case err != nil:
		return false, false
	case h == next.head || h == c.from.head || h.seq < next.seq:
		return h == next.head, true
	case len(records) == 0:
		return false, false
	}
	// Others have committed since. The log entry has the time in nanoseconds, so it says whose commit this was.
	logged, err := c.store.backend.Get(ctx, records[0].Key)
	return bytes.Equal(logged, records[0].Value), err == nil
}

// unneeded returns the keys that the store can do without once next is current.
func (c *change) unneeded(next *version) (keys []string) {
	if next.manifest == c.from.manifest {
		return nil
	}
	needed := slices.Sorted(next.refs())
	for _, ref := range slices.AppendSeq(c.writer.Written(), c.from.refs()) {
		if _, found := slices.BinarySearch(needed, ref); !found {
			keys = append(keys, ref.Keys()...)
		}
	}
	for seq := c.from.folded + 1; seq <= c.from.seq; seq++ {
		keys = append(keys, seqKey(redoPrefix, seq))
	}
	for seq := c.from.trimmed + 1; seq <= next.trimmed; seq++ {
		keys = append(keys, seqKey(changePrefix, seq))
	}
	return keys
}

// commitState makes a checkpoint of a state with the same content as the current one.
func (c *change) commitState(state *view.State, trimmed uint64) error {
	next := *c.from
	next.state, next.trimmed = state, trimmed
	c.checkpoint(&next)
	return c.commit(&next)
}
