package store

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// Past these sizes a log entry says "many" instead of listing.
const (
	maxLogGraphs   = 50_000
	maxLogSubjects = 10_000
	maxLogBytes    = 8 << 20 // of one list, before compression
)

// LogEntry says what a commit touched. It covers private graphs too.
type LogEntry struct {
	Seq  uint64
	Time time.Time
	// Graphs are those that gained or lost a quad; the zero Term is the default
	// graph. If there are too many to list, ManyGraphs is set instead: read
	// everything again.
	Graphs     []triples.Term
	ManyGraphs bool
	// Subjects are those of the quads added or removed. If there are too many
	// to list, ManySubjects is set instead.
	Subjects     []triples.Term
	ManySubjects bool
}

// Changes yields the commits after a sequence number, up to the latest when the
// loop starts, or ends with an error. After ErrTrimmed, read a new snapshot whole
// and go on from its Seq. A number that the store has not reached, as after going
// back to a backup, also gives ErrTrimmed.
func (s *Store) Changes(ctx context.Context, afterSeq uint64) iter.Seq2[LogEntry, error] {
	return func(yield func(LogEntry, error) bool) {
		v, err := s.pin(ctx)
		if err != nil {
			yield(LogEntry{}, err)
			return
		}
		defer v.release()
		if afterSeq < v.trimmed || afterSeq > v.seq {
			yield(LogEntry{}, fmt.Errorf("%w: asked for what follows commit %d, it has what follows %d, up to %d", ErrTrimmed, afterSeq, v.trimmed, v.seq))
			return
		}
		log := s.newRecords(v.version, changePrefix)
		for seq := afterSeq + 1; seq <= v.seq; seq++ {
			if entry, err := log.entry(ctx, seq); !yield(entry, err) || err != nil {
				return
			}
		}
	}
}

// Wait returns once the store has a commit after a sequence number, or with an
// error when the context ends or the store closes. It hears of another process's
// commit within a fraction of a second.
func (s *Store) Wait(ctx context.Context, afterSeq uint64) error {
	for {
		v, replaced, err := s.latest(ctx)
		if err != nil || v.seq > afterSeq {
			return err
		}
		select {
		case <-replaced:
		case <-ctx.Done():
		}
	}
}

func (r *records) entry(ctx context.Context, seq uint64) (LogEntry, error) {
	d, err := r.read(ctx, seq)
	if err != nil {
		return LogEntry{}, fmt.Errorf("reading change %d: %w", seq, err)
	}
	entry := LogEntry{Seq: seq, Time: commitTime(int64(d.Uint()))}
	entry.Graphs, entry.ManyGraphs = decodeTouched(d)
	entry.Subjects, entry.ManySubjects = decodeTouched(d)
	return entry, d.Finish(fmt.Sprint("change ", seq))
}

// netChange is what a transaction comes to.
type netChange struct {
	added, removed   int
	edits            []index.Edit // all of them, if they are few enough for a redo record
	graphs, subjects touched
}

func measureChange(tx *Tx) *netChange {
	net := &netChange{graphs: touched{limit: maxLogGraphs}, subjects: touched{limit: maxLogSubjects}}
	for e := range tx.netEdits() {
		if e.Remove {
			net.removed++
		} else {
			net.added++
		}
		if len(net.edits) < tx.change.store.options.FoldQuads {
			net.edits = append(net.edits, e)
		}
		net.graphs.add(e.Key[0])
		net.subjects.add(e.Key[1])
	}
	return net
}

// logEntry encodes the change, giving up the subjects and then the graphs if it is too large.
func (net *netChange) logEntry(r *blob.Reader, v *version) kv.Entry {
	resolver := v.state.Dict.Resolver(r)
	for {
		buf := wire.AppendUint(nil, uint64(v.time))
		buf = net.subjects.append(net.graphs.append(buf, resolver.Term), resolver.Term)
		if entry, fits := sealRecord(changePrefix, v.seq, buf); fits {
			return entry
		}
		net.graphs.many, net.subjects.many = net.subjects.many, true
	}
}

// touched collects ids up to a limit.
type touched struct {
	list  []ids.ID
	limit int
	many  bool
}

func (t *touched) add(id ids.ID) {
	if t.many || len(t.list) > 0 && t.list[len(t.list)-1] == id {
		return
	}
	if t.list = append(t.list, id); len(t.list) > 2*t.limit {
		t.removeRepeats()
	}
}

func (t *touched) removeRepeats() {
	slices.Sort(t.list)
	t.list = slices.Compact(t.list)
	t.many = t.many || len(t.list) > t.limit
}

// append encodes 1 for "many", or 0 and the list.
func (t *touched) append(buf []byte, term func(ids.ID) triples.Term) []byte {
	t.removeRepeats()
	listed := wire.AppendInt(wire.AppendInt(buf, 0), len(t.list))
	for i := 0; i < len(t.list) && !t.many; i++ {
		listed = wire.AppendTerm(listed, term(t.list[i]))
		t.many = len(listed)-len(buf) > maxLogBytes
	}
	if t.many {
		return wire.AppendInt(buf, 1)
	}
	return listed
}

func decodeTouched(d *wire.Decoder) (terms []triples.Term, many bool) {
	if d.Int(1) == 1 {
		return nil, true
	}
	for range d.Len() {
		terms = append(terms, d.Term())
	}
	return terms, false
}
