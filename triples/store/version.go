package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// The back end's keys, besides those of package blob.
const (
	headKey      = "head"
	redoPrefix   = "r" // and a sequence number: a commit since the checkpoint
	changePrefix = "c" // and a sequence number: an entry of the change log
)

func seqKey(prefix string, seq uint64) string {
	return string(binary.BigEndian.AppendUint64([]byte(prefix), seq))
}

// head is the one value that a commit swaps.
type head struct {
	seq      uint64   // of the last commit
	time     int64    // of the last commit, in nanoseconds since 1970
	manifest blob.Ref // the checkpoint; zero for an empty one
	folded   uint64   // the last commit in the checkpoint; later ones have redo records
	trimmed  uint64   // the last commit that the change log has lost
}

func (h head) encode() []byte {
	var buf []byte
	for _, n := range [...]uint64{formatVersion, h.seq, uint64(h.time), uint64(h.manifest), h.folded, h.trimmed} {
		buf = wire.AppendUint(buf, n)
	}
	return wire.Seal(buf)
}

// stored returns what the back end holds for the head: nothing, in a new store.
func (h head) stored() []byte {
	if h == (head{}) {
		return nil
	}
	return h.encode()
}

var errStrangeHead = wire.Corrupt("the stored head is not that of the last commit")

func (s *Store) readHead(ctx context.Context) (head, error) {
	sealed, err := s.backend.Get(ctx, headKey)
	if err != nil && !errors.Is(err, kv.ErrNotFound) {
		return head{}, fmt.Errorf("reading the head: %w", err)
	}
	return decodeHead(sealed)
}

func decodeHead(sealed []byte) (head, error) {
	if sealed == nil {
		return head{}, nil
	}
	sealed, err := wire.Unseal(sealed)
	if err != nil {
		return head{}, fmt.Errorf("reading the head: %w", err)
	}
	d := wire.NewDecoder(sealed)
	if err := checkFormat(d.Uint()); err != nil {
		return head{}, err
	}
	h := head{d.Uint(), int64(d.Uint()), blob.Ref(d.Uint()), d.Uint(), d.Uint()}
	return h, d.Finish("the head")
}

// version is a head with what it stands for. It is not changed once published.
type version struct {
	head
	generation uint64 // of a shared back end
	state      *view.State
	checkpoint *view.State // what the manifest holds

	redoQuads, redoBytes int // in the records since the checkpoint
}

func emptyVersion() *version {
	empty := new(view.State)
	return &version{state: empty, checkpoint: empty}
}

// refs yields the blobs that the version needs.
func (v *version) refs() iter.Seq[blob.Ref] {
	return func(yield func(blob.Ref) bool) {
		if v.manifest == 0 || !yield(v.manifest) {
			return
		}
		lists := []iter.Seq[blob.Ref]{v.checkpoint.Dict.Refs()}
		for _, set := range v.checkpoint.Parts {
			for _, tree := range set {
				lists = append(lists, tree.Refs())
			}
		}
		for _, list := range lists {
			for ref := range list {
				if !yield(ref) {
					return
				}
			}
		}
	}
}

// reload makes the back end's head the current version.
func (s *Store) reload(ctx context.Context) error {
	h, err := s.readHead(ctx)
	if err != nil {
		return err
	}
	if h != s.current.head {
		v, err := s.loadVersion(ctx, emptyVersion(), h, 0)
		if err != nil {
			return err
		}
		s.publish(v)
	}
	s.stale = false
	return nil
}

// loadVersion returns the version of a head, reading only what an older one
// lacks: a new checkpoint, and the commits since. It writes nothing.
func (s *Store) loadVersion(ctx context.Context, older *version, h head, generation uint64) (*version, error) {
	w := s.newWriter(ctx, generation)
	w.MaxOverlay = index.NeverFlush
	v, first := *older, older.seq+1
	v.head, v.generation = h, generation
	if h.manifest != older.manifest {
		v.checkpoint = readManifest(w.Reader, h.manifest, older.state)
		v.state, v.redoQuads, v.redoBytes, first = v.checkpoint, 0, 0, h.folded+1
	}
	if err := w.Err(); err != nil {
		return nil, err
	}
	replay, log := newReplay(w, v.state), s.newRecords(&v, redoPrefix)
	for seq := first; seq <= h.seq; seq++ {
		record, err := log.read(ctx, seq)
		if err == nil {
			v.redoBytes += record.Remaining()
			err = replay.add(record)
		}
		if err != nil {
			return nil, fmt.Errorf("replaying commit %d: %w", seq, err)
		}
	}
	v.redoQuads += replay.quads
	v.state = replay.finish(h.seq)
	return &v, w.Err()
}

// writeManifest stores a state whole. It returns the flushed state and its manifest.
func writeManifest(w *index.Writer, state *view.State) (*view.State, blob.Ref) {
	flushed := *state
	flushed.Dict = state.Dict.Flush(w)
	buf := flushed.Dict.Append(nil)
	for part, set := range state.Parts {
		for order, tree := range set {
			flushed.Parts[part][order] = w.FlushTree(tree)
			buf = flushed.Parts[part][order].Append(buf)
		}
	}
	ref := w.Write(wire.Pack(appendMeta(buf, state.Meta)))
	w.Flush()
	return &flushed, ref
}

// readManifest reuses what an older state has read and cached.
func readManifest(r *blob.Reader, ref blob.Ref, older *view.State) *view.State {
	state := new(view.State)
	if ref == 0 {
		return state
	}
	packed, _ := r.Read(ref)
	d := wire.Unpack(packed)
	state.Dict = dict.Load(r, d, &older.Dict)
	for part := range state.Parts {
		for order := range state.Parts[part] {
			state.Parts[part][order] = older.Parts[part][order].Reload(r, d)
		}
	}
	state.Meta = decodeMeta(d, nil)
	r.Fail(d.Finish("the manifest"))
	return state
}

func appendMeta(buf []byte, meta map[string]string) []byte {
	buf = wire.AppendInt(buf, len(meta))
	for _, key := range slices.Sorted(maps.Keys(meta)) {
		buf = wire.AppendString(wire.AppendString(buf, key), meta[key])
	}
	return buf
}

// decodeMeta returns meta with the settings of appendMeta applied.
func decodeMeta(d *wire.Decoder, meta map[string]string) map[string]string {
	changes := map[string]string{}
	for range d.Len() {
		key := strings.Clone(d.Text())
		changes[key] = strings.Clone(d.Text())
	}
	return withMeta(meta, changes)
}

// withMeta returns meta with some changes, leaving it as it is. An empty value removes its key.
func withMeta(meta, changes map[string]string) map[string]string {
	if len(changes) == 0 {
		return meta
	}
	next := make(map[string]string, len(meta)+len(changes))
	maps.Copy(next, meta)
	maps.Copy(next, changes)
	maps.DeleteFunc(next, func(_, value string) bool { return value == "" })
	return next
}
