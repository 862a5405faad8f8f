package registry

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// quadsOf puts a record in its graphs, with its provenance. It reuses the memory of spare.
func (s *settings) quadsOf(spare []triples.Quad, rec *mappers.Record, file string) []triples.Quad {
	public, private := s.names.Graphs(rec.IRI)
	quads := spare[:0]
	for _, t := range rec.Public {
		quads = append(quads, t.In(public))
	}
	for _, t := range rec.Private {
		quads = append(quads, t.In(private))
	}
	graph := public
	if len(rec.Public) == 0 {
		graph = private
	}
	for _, about := range [...][2]triples.Term{
		{vocab.FOAFPrimaryTopic, rec.IRI},
		{names.SourceFormat, triples.String(rec.Format)},
		{names.SourceName, triples.String(sourceName(file))},
		{names.Institution, triples.String(rec.Institution)},
		{names.ImportedWith, rec.Whole},
		{names.OAIIdentifier, triples.String(rec.Header.Identifier)},
	} {
		if about[1].Value() != "" {
			quads = append(quads, triples.Quad{S: graph, P: about[0], O: about[1], G: graph})
		}
	}
	return quads
}

// sourceName is what is published of a file's name: not the folders it lay in.
func sourceName(file string) string {
	if strings.HasPrefix(file, "http://") || strings.HasPrefix(file, "https://") {
		return file
	}
	return strings.ToValidUTF8(filepath.Base(file), "?")
}

// fingerprint identifies a record's content, in any order. Zero is no content.
type fingerprint struct{ hi, lo uint64 }

// add leaves out the file's name: the same record from another file is unchanged.
func (f *fingerprint) add(q triples.Quad, buf []byte) []byte {
	if q.P == names.SourceName {
		return buf
	}
	buf = q.AppendTo(buf[:0])
	sum := xxh3.Hash128(buf)
	f.hi, f.lo = f.hi+sum.Hi, f.lo+sum.Lo
	return buf
}

func fingerprintOf(quads []triples.Quad) (f fingerprint) {
	buf := make([]byte, 0, 1024)
	for _, q := range quads {
		buf = f.add(q, buf)
	}
	return f
}

func (s *settings) storedFingerprint(state *store.Snapshot, record triples.Term) (f fingerprint, err error) {
	var buf []byte
	public, private := s.names.Graphs(record)
	for _, graph := range [...]triples.Term{public, private} {
		for q := range state.Quads(triples.Term{}, triples.Term{}, triples.Term{}, graph) {
			buf = f.add(q, buf)
		}
	}
	return f, state.Err()
}

func (s *settings) isRecord(state *store.Snapshot, iri triples.Term) bool {
	public, private := s.names.Graphs(iri)
	return state.HasGraph(public) || state.HasGraph(private)
}

func (s *settings) clearRecord(w *write, record triples.Term) error {
	public, private := s.names.Graphs(record)
	if err := w.ClearGraph(public); err != nil {
		return err
	}
	return w.ClearGraph(private)
}

// recordsWith returns the records whose provenance has a value.
func recordsWith(state *store.Snapshot, property, value triples.Term) []triples.Term {
	var records []triples.Term
	for _, graph := range triples.Subjects(state, property, value) {
		records = append(records, triples.Objects(state, graph, vocab.FOAFPrimaryTopic)...)
	}
	return records
}

// outcomeOf returns the Report's line for a record, or nil for a unit of a larger whole.
func outcomeOf(rec *mappers.Record) *Outcome {
	if !rec.Whole.IsZero() && rec.Whole != rec.IRI {
		return nil
	}
	outcome := &Outcome{IRI: rec.IRI.Value(), Format: rec.Format}
	all := slices.Concat(rec.Public, rec.Private)
	if i := slices.IndexFunc(all, func(t triples.Triple) bool {
		return t.S == rec.IRI && (t.P == vocab.DCTitle || t.P == vocab.FOAFName)
	}); i >= 0 {
		outcome.Title = strings.Clone(all[i].O.Value())
	}
	return outcome
}
