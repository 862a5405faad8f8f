package store

import (
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// encodeRedo returns the record of a small commit: its new terms, its edits of
// GSPO and its settings.
func encodeRedo(r *blob.Reader, before, after *view.State, edits []index.Edit, meta map[string]string) []byte {
	var terms []byte
	count := 0
	for t := range after.Dict.Added(r, &before.Dict) {
		terms = wire.AppendTerm(terms, t)
		count++
	}
	buf := append(wire.AppendInt(nil, count), terms...)
	return appendMeta(wire.AppendString(buf, string(index.AppendEdits(nil, edits))), meta)
}

// replay applies redo records to a state, all in one pass over the indexes.
type replay struct {
	writer  *index.Writer
	state   view.State
	terms   *dict.Builder
	edits   [2]index.Buffer
	quads   int
	decoded []index.Edit
	scratch index.Batch
}

func newReplay(w *index.Writer, from *view.State) *replay {
	return &replay{writer: w, state: *from, terms: dict.NewBuilder(w, &from.Dict, math.MaxInt)}
}

func (r *replay) add(record *wire.Decoder) (err error) {
	for range record.Len() {
		r.terms.Replay(record.Term())
	}
	if r.decoded, err = index.DecodeEdits(r.decoded[:0], []byte(record.Text()), &r.scratch); err != nil {
		return err
	}
	for _, e := range r.decoded {
		r.edits[view.PartOf(e.Key[0])].Add(e)
	}
	r.quads += len(r.decoded)
	r.state.Meta = decodeMeta(record, r.state.Meta)
	return record.Finish("its record")
}

func (r *replay) finish(seq uint64) *view.State {
	state := r.state
	state.Seq, state.Dict = seq, r.terms.Dict()
	for part, set := range state.Parts {
		r.edits[part].Sort()
		edits := cancelPairs(r.edits[part].Edits)
		set[index.GSPO] = r.writer.Apply(set[index.GSPO], edits)
		state.Parts[part] = r.writer.Propagate(set, slices.Values(edits), index.Spill{Edits: math.MaxInt})
	}
	return &state
}

// cancelPairs returns the net effect of sorted edits that were each a change,
// so that two in a row of one key undo each other.
func cancelPairs(edits []index.Edit) []index.Edit {
	net := edits[:0]
	for _, e := range edits {
		if n := len(net); n > 0 && net[n-1].Key == e.Key {
			net = net[:n-1]
		} else {
			net = append(net, e)
		}
	}
	return net
}
