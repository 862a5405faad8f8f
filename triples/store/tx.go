package store

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
)

// termsPerSpillQuad sets how many terms a transaction remembers in memory.
// Past that, each new term costs a read of the dictionary's index.
const termsPerSpillQuad = 16

var errTxEnded = errors.New("the transaction has ended")

// Tx is a transaction. Its operations apply in the order they are called. It
// is for one goroutine, and it and its snapshots last until Update returns.
// If it or one of its snapshots fails to read or write, so does Update.
type Tx struct {
	change *change
	terms  *dict.Builder
	meta   map[string]string // the settings that differ from before

	lastSubject, lastGraph lastNode

	// Operations wait in pending, are applied in batches to the GSPO trees, and
	// reach the other orders only when a whole state is needed.
	pending [2]operations
	graphs  [2]index.Tree
	state   *view.State // the last whole state
	settled bool        // whether state has every operation
}

// operations is a batch of writes to one part of the store.
type operations struct {
	index.Buffer
	cleared map[ids.ID]int // for each cleared graph, how many edits came first
}

func newTx(c *change) *Tx {
	state := c.from.state
	return &Tx{
		change:  c,
		terms:   dict.NewBuilder(c.writer, &state.Dict, termsPerSpillQuad*c.store.options.SpillQuads),
		graphs:  [2]index.Tree{state.Parts[view.Public][index.GSPO], state.Parts[view.Private][index.GSPO]},
		state:   state,
		settled: true,
	}
}

func (tx *Tx) end() {
	tx.change.writer.Fail(errTxEnded)
	tx.terms.Wait()
}

func (tx *Tx) err() error { return tx.change.writer.Err() }

// Add adds a quad, if it is absent. It keeps none of the quad's strings. A quad
// that RDF does not allow gives ErrInvalidQuad, and the transaction can go on.
func (tx *Tx) Add(q triples.Quad) error {
	if err := tx.err(); err != nil {
		return err
	}
	if problem := quadProblem(&q); problem != "" {
		return fmt.Errorf("%w: %s", ErrInvalidQuad, problem)
	}
	graph := ids.DefaultGraph
	if !q.G.IsZero() {
		graph = tx.lastGraph.intern(tx.terms, &q.G)
	}
	subject := tx.lastSubject.intern(tx.terms, &q.S)
	return tx.queue(index.Edit{Key: index.Key{graph, subject, tx.terms.Intern(q.P), tx.terms.Intern(q.O)}})
}

// lastNode remembers an IRI or blank node, as quads come in runs of one subject and graph.
type lastNode struct {
	text []byte
	id   ids.ID
}

func (l *lastNode) intern(terms *dict.Builder, t *triples.Term) ids.ID {
	if l.id.Kind() != t.Kind() || string(l.text) != t.Value() {
		l.text, l.id = append(l.text[:0], t.Value()...), terms.Intern(*t)
	}
	return l.id
}

func quadProblem(q *triples.Quad) string {
	switch {
	case !q.S.IsIRI() && !q.S.IsBlank():
		return "the subject must be an IRI or a blank node"
	case !q.P.IsIRI():
		return "the predicate must be an IRI"
	case q.O.IsZero():
		return "it has no object"
	case q.G.IsLiteral() || q.G.IsTriple():
		return "the graph name must be an IRI or a blank node"
	default:
		return ""
	}
}

// Remove removes a quad, if it is present. A zero G is the default graph.
func (tx *Tx) Remove(q triples.Quad) error {
	if err := tx.err(); err != nil {
		return err
	}
	key := index.Key{tx.graphID(q.G), tx.terms.Lookup(q.S), tx.terms.Lookup(q.P), tx.terms.Lookup(q.O)}
	if slices.Contains(key[:], 0) {
		return tx.err()
	}
	return tx.queue(index.Edit{Key: key, Remove: true})
}

// ClearGraph removes every quad of a graph. A zero graph is the default graph.
func (tx *Tx) ClearGraph(graph triples.Term) error {
	if err := tx.err(); err != nil {
		return err
	}
	id := tx.graphID(graph)
	if id == 0 {
		return tx.err()
	}
	ops := &tx.pending[view.PartOf(id)]
	if ops.cleared == nil {
		ops.cleared = map[ids.ID]int{}
	}
	ops.cleared[id] = len(ops.Edits)
	return tx.queued(view.PartOf(id))
}

func (tx *Tx) graphID(graph triples.Term) ids.ID {
	if graph.IsZero() {
		return ids.DefaultGraph
	}
	return tx.terms.Lookup(graph)
}

// SetMeta keeps a setting with the store, where any snapshot can read it. An
// empty value removes the key.
func (tx *Tx) SetMeta(key, value string) {
	tx.settled = false
	if tx.change.from.state.Meta[key] == value {
		delete(tx.meta, key)
		return
	}
	if tx.meta == nil {
		tx.meta = map[string]string{}
	}
	tx.meta[strings.Clone(key)] = strings.Clone(value)
}

// Before returns the store as the transaction found it, private graphs included.
func (tx *Tx) Before() *Snapshot { return tx.snapshotOf(tx.change.from.state) }

// Snapshot returns the store with the writes so far, private graphs included.
// Later writes do not show in it. Its cost follows the writes since the last
// call, and its Seq is that of Before.
func (tx *Tx) Snapshot() (*Snapshot, error) {
	if err := tx.settle(); err != nil {
		return nil, err
	}
	return tx.snapshotOf(tx.state), nil
}

func (tx *Tx) snapshotOf(state *view.State) *Snapshot {
	return (*Snapshot)(view.New(state, tx.change.writer.Reader, true, nil))
}

// Change is a quad that a transaction adds or removes.
type Change struct {
	Quad    triples.Quad
	Removed bool
}

// Changes yields the quads that differ from Before, by graph and then by
// subject, or ends with an error. Writes made during the loop do not show in it.
func (tx *Tx) Changes() iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		tx.applyAll()
		terms := tx.terms.Dict()
		resolver := terms.Resolver(tx.change.writer.Reader)
		for e := range tx.netEdits() {
			q := triples.Quad{G: resolver.Term(e.Key[0]), S: resolver.Term(e.Key[1]), P: resolver.Term(e.Key[2]), O: resolver.Term(e.Key[3])}
			if tx.err() != nil {
				break
			}
			if !yield(Change{q, e.Remove}, nil) {
				return
			}
		}
		if err := tx.err(); err != nil {
			yield(Change{}, err)
		}
	}
}

// netEdits yields how the GSPO trees differ from before, the public one first.
func (tx *Tx) netEdits() iter.Seq[index.Edit] {
	graphs := tx.graphs
	return func(yield func(index.Edit) bool) {
		for part, tree := range graphs {
			for e := range index.Diff(tx.change.writer.Reader, tx.change.from.state.Parts[part][index.GSPO], tree) {
				if !yield(e) {
					return
				}
			}
		}
	}
}

func (tx *Tx) queue(e index.Edit) error {
	part := view.PartOf(e.Key[0])
	tx.pending[part].Add(e)
	return tx.queued(part)
}

func (tx *Tx) queued(part int) error {
	tx.settled = false
	if ops := &tx.pending[part]; len(ops.Edits)+len(ops.cleared) >= tx.change.store.options.SpillQuads {
		tx.apply(part)
	}
	return tx.err()
}

func (tx *Tx) applyAll() {
	for part := range tx.pending {
		tx.apply(part)
	}
}

// apply moves a part's pending operations into its GSPO tree.
func (tx *Tx) apply(part int) {
	ops, w := &tx.pending[part], tx.change.writer
	if len(ops.Edits)+len(ops.cleared) == 0 {
		return
	}
	edits := ops.lastEdits()
	old := index.NewCursor(w.Reader, tx.graphs[part], index.Tree{})
	editor := w.Edit(tx.graphs[part])
	// applyBefore applies the edits below a key.
	applyBefore := func(limit index.Key) {
		for ; len(edits) > 0 && edits[0].Key.Less(&limit); edits = edits[1:] {
			e := &edits[0]
			if old.Seek(index.Range{Low: e.Key, High: e.Key}); old.Next() == e.Remove {
				editor.Add(*e)
			}
		}
	}
	for _, graph := range slices.Sorted(maps.Keys(ops.cleared)) {
		for key := range tx.graphs[part].Keys(w.Reader, index.Prefix(graph)) {
			// A quad with an edit after the clearing is left for that edit to decide.
			if applyBefore(key); len(edits) == 0 || edits[0].Key != key {
				editor.Add(index.Edit{Key: key, Remove: true})
			}
		}
	}
	applyBefore(index.Key{ids.Max})
	tx.graphs[part] = editor.Tree()
	ops.Edits, ops.cleared = ops.Edits[:0], nil
}

// lastEdits returns, sorted, each quad's last edit, unless its graph was cleared after it.
func (ops *operations) lastEdits() []index.Edit {
	if len(ops.cleared) > 0 {
		kept := ops.Edits[:0]
		for i, e := range ops.Edits {
			if i >= ops.cleared[e.Key[0]] {
				kept = append(kept, e)
			}
		}
		ops.Edits = kept
	}
	ops.Sort()
	last := ops.Edits[:0]
	for i, e := range ops.Edits {
		if i+1 == len(ops.Edits) || ops.Edits[i+1].Key != e.Key {
			last = append(last, e)
		}
	}
	return last
}

// settle brings tx.state up to date.
func (tx *Tx) settle() error {
	if tx.settled || tx.err() != nil {
		return tx.err()
	}
	tx.applyAll()
	tx.pending = [2]operations{} // frees their memory for the sort
	c, state := tx.change, *tx.state
	state.Dict, state.Meta = tx.terms.Dict(), withMeta(c.from.state.Meta, tx.meta)
	for part, set := range state.Parts {
		edits := index.Diff(c.writer.Reader, set[index.GSPO], tx.graphs[part])
		set[index.GSPO] = tx.graphs[part]
		state.Parts[part] = c.writer.Propagate(set, edits, c.store.spill())
	}
	tx.state, tx.settled = &state, true
	return tx.err()
}
