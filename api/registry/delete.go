package registry

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// ErrMentioned is wrapped when what is to be deleted has no record of its own,
// as an agent that other records describe.
var ErrMentioned = errors.New("it has no record of its own; change or delete the records that mention it")

// Delete withdraws a record with the units below it in its finding aid, and
// returns how many records that was. Given a graph's name it drops the graph,
// and given a resource of imported RDF it removes the triples about it.
func (r *Registry) Delete(ctx context.Context, iri triples.Term) (int, error) {
	count := 1
	_, err := r.write(ctx, func(w *write) error {
		state := w.Before()
		switch {
		case r.isRecord(state, iri):
			records := r.withUnits(state, iri)
			count = len(records)
			for _, record := range records {
				if err := r.clearRecord(w, record); err != nil {
					return err
				}
			}
			return state.Err()
		case state.HasGraph(iri) && iri != catalog.Graph:
			return w.ClearGraph(iri)
		default:
			return r.deleteResource(w, iri)
		}
	})
	if err != nil {
		return 0, fmt.Errorf("%s: %w", iri.Value(), err)
	}
	return count, nil
}

// withUnits returns a record and those that cannot stand without it. A dataset
// that only says it is part of a collection is not among them.
func (r *Registry) withUnits(state *store.Snapshot, record triples.Term) []triples.Term {
	if all := recordsWith(state, names.ImportedWith, record); slices.Contains(all, record) {
		return all
	}
	records, seen := []triples.Term{record}, map[triples.Term]bool{record: true}
	whole := r.wholeOf(state, record)
	for i := 0; i < len(records) && !whole.IsZero(); i++ {
		for _, part := range triples.Subjects(state, vocab.DCTermsIsPartOf, records[i]) {
			if !seen[part] && r.wholeOf(state, part) == whole {
				records, seen[part] = append(records, part), true
			}
		}
	}
	return records
}

func (r *Registry) wholeOf(state *store.Snapshot, record triples.Term) triples.Term {
	public, private := r.names.Graphs(record)
	for _, graph := range [...]triples.Term{public, private} {
		if t, ok := triples.First(state, graph, names.ImportedWith, triples.Term{}); ok {
			return t.O
		}
	}
	return triples.Term{}
}

func (r *Registry) deleteResource(w *write, iri triples.Term) error {
	state, failure := w.Before(), ErrNotFound
	if item, _ := catalog.Get(state, iri); item.Withdrawn {
		return ErrWithdrawn
	}
	for q := range state.Quads(iri, triples.Term{}, triples.Term{}, triples.Term{}) {
		if q.G == catalog.Graph {
			continue
		}
		if _, inRecord := triples.First(state, q.G, names.SourceFormat, triples.Term{}); inRecord && !q.G.IsZero() {
			return ErrMentioned
		}
		if err := w.Remove(q); err != nil {
			return err
		}
		failure = nil
	}
	if err := state.Err(); err != nil {
		return err
	}
	return failure
}
