package registry

import (
	"context"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// UpdateOptions govern one update.
type UpdateOptions struct {
	// Dataset, unless empty, stands for USING and USING NAMED.
	Dataset sparql.Dataset
	// Private lets the update read and write private graphs.
	Private bool
	// LoadFiles lets LOAD read file: IRIs. Never set it for requests from a network.
	LoadFiles bool
}

// Update carries out a SPARQL Update request, whole or not at all.
//
// With the union default graph, a triple about a record that is inserted without
// GRAPH becomes part of that record: it goes where the value that it replaces
// was, or else to the record's graph. So an edit to private data stays private,
// and importing or deleting the record undoes the edit.
func (r *Registry) Update(ctx context.Context, text string, options UpdateOptions) (store.Commit, error) {
	update, err := sparql.ParseUpdate(text, r.parseOptions())
	if err != nil {
		return store.Commit{}, err
	}
	o := r.sparqlOptions(options.Dataset)
	o.Private, o.LoadFiles, o.Search = options.Private, options.LoadFiles, r.searchFunctions(true)
	return r.write(ctx, func(w *write) error {
		if err := update.Apply(ctx, w.Tx, o); err != nil || r.ownDefaultGraph {
			return err
		}
		return r.fileEdits(w)
	})
}

// fileEdits moves what was inserted about minted IRIs from the default graph to their records.
func (r *Registry) fileEdits(w *write) error {
	var inserted []triples.Quad
	replaced := map[[2]triples.Term][]triples.Term{} // graphs, by subject and property
	for change, err := range w.Changes() {
		if err != nil {
			return err
		}
		q := change.Quad
		if _, minted := r.names.Resource(q.S); !minted || q.G == catalog.Graph {
			continue
		}
		field := [2]triples.Term{q.S, q.P}
		if graphs := replaced[field]; change.Removed && (len(graphs) == 0 || graphs[len(graphs)-1] != q.G) {
			replaced[field] = append(graphs, q.G)
		} else if !change.Removed && q.G.IsZero() {
			inserted = append(inserted, q)
		}
	}
	for _, q := range inserted {
		if err := w.Remove(q); err != nil {
			return err
		}
		for _, graph := range r.homes(w.Before(), q.S, replaced[[2]triples.Term{q.S, q.P}]) {
			if err := w.Add(q.Triple().In(graph)); err != nil {
				return err
			}
		}
	}
	return w.Before().Err()
}

// homes returns the graphs for a new triple about a subject.
func (r *Registry) homes(state *store.Snapshot, subject triples.Term, replacedIn []triples.Term) []triples.Term {
	if len(replacedIn) > 0 {
		return replacedIn
	}
	record, _ := r.names.Resource(subject)
	public, private := r.names.Graphs(record)
	switch {
	case state.HasGraph(public):
		return []triples.Term{public}
	case state.HasGraph(private):
		return []triples.Term{private}
	default:
		return []triples.Term{{}}
	}
}
