package store

import (
	"context"
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

// Preload fills the cache's free room with the public data that queries need
// most, so that they do not start on a cold disk. A server can call it in the
// background after opening and after a large write. Nothing waits for it.
// After one call, blocks that other processes write are preloaded unasked.
func (s *Store) Preload(ctx context.Context) error {
	v, err := s.pin(ctx)
	if err != nil {
		return err
	}
	defer v.release()
	if s.shared != nil {
		s.shared.preloading.Store(true)
	}
	r := s.newReader(ctx, v.generation)
	r.Expect(v.checkpoint.Dict.Refs())
	v.state.Dict.Preload(r)
	for _, order := range [...]index.Order{index.PSOG, index.POSG, index.SPOG, index.OSPG, index.GSPO} {
		r.Expect(v.checkpoint.Parts[view.Public][order].Refs())
		v.state.Parts[view.Public][order].Preload(r)
	}
	return r.Err()
}

// Compact repacks the indexes, purges the terms that no quad uses and gives
// the space back. It empties the change log, which names deleted things. Writers
// wait meanwhile, and it needs room for a second copy of the indexes. What an
// open snapshot needs stays on disk until a later Compact. A database deletes it
// by itself, once every process has moved on.
func (s *Store) Compact(ctx context.Context) error {
	if err := s.takeTurn(ctx); err != nil {
		return err
	}
	defer s.endTurn()
	for _, step := range []func(context.Context) error{s.repack, s.sweep, s.collect, s.backend.Reclaim} {
		if err := step(ctx); err != nil {
			return fmt.Errorf("compacting: %w", err)
		}
	}
	return nil
}

func (s *Store) repack(ctx context.Context) error {
	c := s.begin(ctx)
	defer c.end()
	state := *c.from.state
	var used dict.IDSet
	c.writer.Expect(c.from.refs())
	for part, set := range state.Parts {
		for order, tree := range set {
			state.Parts[part][order] = c.writer.Rebuild(tree, func(k index.Key) bool {
				for i := 0; i < len(k) && index.Order(order) == index.GSPO; i++ {
					used.Add(k[i])
				}
				return true
			})
		}
	}
	state.Dict = state.Dict.Purge(c.writer, &used)
	return c.commitState(&state, c.from.seq)
}

// Check reads the whole store back from disk. It returns an error that wraps
// ErrCorrupt unless every block is sound, all indexes hold the same quads, each
// quad is on the right side of the private line, each term is in the dictionary
// once, and the change log is whole. Reads and writes go on meanwhile.
func (s *Store) Check(ctx context.Context) error {
	p, err := s.pinStoredHead(ctx)
	if err != nil {
		return err
	}
	defer p.release()
	// A version loaded afresh has nothing cached, so each block is really read.
	v, err := s.loadVersion(ctx, emptyVersion(), p.head, p.generation)
	if err != nil {
		return err
	}
	r := s.newReader(ctx, v.generation)
	r.Expect(v.refs())
	known := v.state.Dict.Check(r)
	for part, set := range v.state.Parts {
		if err := checkSet(r, set, part, known); err != nil {
			return err
		}
	}
	log := s.newRecords(v, changePrefix)
	for seq := v.trimmed + 1; seq <= v.seq; seq++ {
		if _, err := log.entry(ctx, seq); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) pinStoredHead(ctx context.Context) (pinned, error) {
	if s.shared != nil {
		return s.pin(ctx) // which reads the head
	}
	if err := s.takeTurn(ctx); err != nil {
		return pinned{}, err
	}
	defer s.endTurn()
	h, err := s.readHead(ctx)
	if err != nil {
		return pinned{}, err
	}
	if h != s.current.head {
		return pinned{}, errStrangeHead
	}
	return s.pin(ctx)
}

func checkSet(r *blob.Reader, set index.Set, part int, known *dict.IDSet) error {
	if err := r.Err(); err != nil {
		return fmt.Errorf("dictionary: %w", err)
	}
	var sums [index.Orders]uint64
	for order := range index.Order(index.Orders) {
		set[order].Check(r, func(k index.Key) {
			quad := order.Quad(k)
			sums[order] += hashQuad(quad)
			if order == index.SPOG && !isSoundQuad(quad, part, known) {
				r.Fail(wire.Corrupt(fmt.Sprintf("quad %x has an unknown or misplaced term", quad)))
			}
		})
		if sums[order] != sums[index.SPOG] {
			r.Fail(wire.Corrupt("its quads are not those of index SPOG"))
		}
		if err := r.Err(); err != nil {
			return fmt.Errorf("%s index %s: %w", [...]string{"public", "private"}[part], order, err)
		}
	}
	return nil
}

func isSoundQuad(quad index.Key, part int, known *dict.IDSet) bool {
	isNode := func(id ids.ID) bool {
		return known.Has(id) && (id.Kind() == triples.KindIRI || id.Kind() == triples.KindBlank)
	}
	s, p, o, g := quad[index.S], quad[index.P], quad[index.O], quad[index.G]
	return isNode(s) && isNode(p) && p.Kind() == triples.KindIRI && (o.IsInline() || known.Has(o)) &&
		(g == ids.DefaultGraph || isNode(g)) && view.PartOf(g) == part
}

// hashQuad mixes a quad well enough for a sum of such hashes to tell two sets apart.
func hashQuad(quad index.Key) (hash uint64) {
	for _, id := range quad {
		hash = (hash ^ uint64(id)) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
		hash ^= hash >> 29
	}
	return hash
}
