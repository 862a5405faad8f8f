package registry

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/search"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// ErrSuperseded is returned by a Registry whose store has since been rebased or
// restored. Nothing was done; Current returns the Registry to try again with.
var ErrSuperseded = errors.New("the store has just been rebased or restored; try again")

// Move says what Rebase did.
type Move struct {
	From string `json:"from"`
	To   string `json:"to"`
	// Statements counts the quads that changed.
	Statements int64 `json:"statements"`
}

// Rebase moves every IRI under the base's /id/, /graph/ and /file/ to another base,
// in one transaction, and gives every item a new datestamp. Go on with Current.
func (r *Registry) Rebase(ctx context.Context, base string) (Move, error) {
	base, err := cleanBase(base)
	move := Move{From: r.base, To: base}
	if err != nil || base == r.base {
		return move, err
	}
	mover, release := names.NewMover(r.base, base), func() {}
	defer func() { release() }()
	err = r.transform(ctx, func(tx *store.Tx) (err error) {
		if err := checkNoMerge(tx.Before(), mover); err != nil {
			return err
		}
		if move.Statements, err = moveQuads(tx, mover); err != nil {
			return err
		}
		tx.SetMeta(baseKey, base)
		return catalog.Move(tx, names.New(base), mover, func(floor time.Time) (stamp time.Time) {
			stamp, release = r.stamp(tx, floor)
			return stamp
		})
	})
	return move, err
}

// checkNoMerge keeps two versions of a record from becoming one graph.
func checkNoMerge(state *store.Snapshot, mover names.Mover) error {
	for graph := range state.Graphs() {
		if moved := mover.Term(graph); moved != graph && mover.Term(moved) == moved && state.HasGraph(moved) {
			return fmt.Errorf("the graph %s would be merged into %s, which exists; delete one of them first", graph.Value(), moved.Value())
		}
	}
	return state.Err()
}

// moveQuads removes all before it adds any, as one base may lie under the other.
func moveQuads(tx *store.Tx, mover names.Mover) (count int64, err error) {
	moves := func(yield func(from, to triples.Quad) bool) {
		for q := range allQuads(tx.Before()) {
			if moved := mover.Quad(q); moved != q && q.G != catalog.Graph && !yield(q, moved) {
				return
			}
		}
	}
	for from := range moves {
		if err := tx.Remove(from); err != nil {
			return 0, err
		}
		count++
	}
	for _, to := range moves {
		if err := tx.Add(to); err != nil {
			return 0, err
		}
	}
	return count, tx.Before().Err()
}

func allQuads(s *store.Snapshot) iter.Seq[triples.Quad] {
	var all triples.Term
	return s.Quads(all, all, all, all)
}

// transform runs a transaction that changes the store's identity, and starts the Registry that follows.
func (r *Registry) transform(ctx context.Context, change func(*store.Tx) error) error {
	_, err := r.store.Update(ctx, func(tx *store.Tx) error {
		if err := r.checkIdentity(tx.Before()); err != nil {
			return err
		}
		return change(tx)
	})
	if err != nil {
		return err
	}
	if s, err := r.store.Snapshot(context.WithoutCancel(ctx), store.Public); err == nil {
		defer s.Close()
		_ = r.checkIdentity(s) // otherwise the next use does it
	}
	return nil
}

// identityOf tells a store from any other, and from itself under another base.
func identityOf(s *store.Snapshot) string { return s.Meta(storeIDKey) + " " + s.Meta(baseKey) }

// checkIdentity fails if the store is no longer as r knows it, whichever process
// changed it. A Registry's base never changes, so it hands over to a new one.
func (r *Registry) checkIdentity(s *store.Snapshot) error {
	if identityOf(s) == r.index.StoreID {
		return nil
	}
	r.handOver.Do(func() {
		r.stopBackground()
		moved, options := *r.settings, r.index.Options
		moved.setBase(s.Meta(baseKey))
		next := &Registry{settings: &moved, store: r.store, ownDefaultGraph: r.ownDefaultGraph}
		next.clock.Now = r.clock.Now
		options.StoreID, options.Names, options.Settled = identityOf(s), next.names, next.clock.Settled
		next.index = search.New(options)
		if r.indexing.Load() {
			next.KeepIndexing()
		}
		if r.warmer.isOn() {
			next.KeepWarm()
		}
		r.next.Store(next)
	})
	return ErrSuperseded
}

// Current returns r, or the Registry that took over from it after Rebase or
// Restore. They share one store: closing any of them closes it.
func (r *Registry) Current() *Registry {
	for next := r.next.Load(); next != nil; next = r.next.Load() {
		r = next
	}
	return r
}

// CheckBase fails with ErrUsage unless a base is empty or the store's.
func (r *Registry) CheckBase(base string) error {
	if base == "" {
		return nil
	}
	base, err := cleanBase(base)
	if err == nil && base != r.base {
		return wrongBase(r.base, base)
	}
	return err
}

func wrongBase(stored, asked string) error {
	return usageError(fmt.Sprintf("the store's base is %s, not %s; leave out --base, or move the store with rebase", stored, asked))
}
