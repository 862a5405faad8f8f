package registry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Snapshot is the registry at one moment. After reading, check Err.
type Snapshot struct {
	// Snapshot holds the triples: the private ones only if they were asked for.
	*store.Snapshot

	registry *Registry
	all      *store.Snapshot // for the catalog
	taken    time.Time
}

// Snapshot returns the present state. The context governs its reads, and the caller closes it.
func (r *Registry) Snapshot(ctx context.Context, visibility store.Visibility) (*Snapshot, error) {
	taken := r.clock.Settled()
	all, err := r.store.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return nil, err
	}
	if err := r.checkIdentity(all); err != nil {
		all.Close()
		return nil, err
	}
	taken = cmp.Or(all.Settled().Truncate(time.Second), taken)
	s := &Snapshot{Snapshot: all, registry: r, all: all, taken: taken}
	if visibility != store.WithPrivate {
		s.Snapshot = all.Public()
	}
	return s, nil
}

// Close releases the snapshot.
func (s *Snapshot) Close() { s.all.Close() }

// Err returns the first failure of any read.
func (s *Snapshot) Err() error {
	if err := s.Snapshot.Err(); err != nil {
		return err
	}
	return s.all.Err()
}

// Time returns when the snapshot was taken, or a little earlier: every change
// that it lacks will have a datestamp at least as late.
func (s *Snapshot) Time() time.Time { return s.taken }

// Item is a resource that is or was published, with its datestamp.
type Item = catalog.Item

// Set is a group of items: by kind, by source format or by institution.
type Set = catalog.Set

// Item returns a resource's datestamp and state, unless it was never published.
func (s *Snapshot) Item(iri triples.Term) (Item, bool) { return catalog.Get(s.all, iri) }

// Items yields the items of a set, or all for "", by datestamp. It starts at
// from and, among the items with that datestamp, after the given one if any.
// Starting costs the same anywhere in the list. A kind's set includes its former members.
func (s *Snapshot) Items(set string, from time.Time, after triples.Term) iter.Seq[Item] {
	return catalog.List(s.all, set, from, after)
}

// Sets returns every set that has or had an item.
func (s *Snapshot) Sets() []Set { return catalog.Sets(s.all) }

// Provenance says where a record came from.
type Provenance struct {
	Graph         triples.Term
	Format        string
	Source        string // a file's name, or the address harvested
	Institution   string
	OAIIdentifier string
}

// Provenance returns where a resource's record came from, if it has one.
func (s *Snapshot) Provenance(iri triples.Term) (Provenance, bool) {
	public, private := s.registry.names.Graphs(iri)
	for _, graph := range [...]triples.Term{public, private} {
		if about := view.Of(s, graph); len(about.Objects(vocab.FOAFPrimaryTopic)) > 0 {
			return Provenance{
				Graph: graph, Format: about.Text(names.SourceFormat), Source: about.Text(names.SourceName),
				Institution: about.Text(names.Institution), OAIIdentifier: about.Text(names.OAIIdentifier),
			}, true
		}
	}
	return Provenance{}, false
}

// Lookup returns the view of a resource that the snapshot says something of or
// links to. Its error wraps ErrWithdrawn or ErrNotFound, unless reading failed.
func (s *Snapshot) Lookup(iri triples.Term) (*view.Resource, error) {
	resource, missing := view.Of(s, iri), error(nil)
	if resource.Kind() == view.Other {
		if item, _ := s.Item(iri); item.Withdrawn {
			missing = ErrWithdrawn
		} else if !resource.Exists() && !s.isLinkedTo(iri) {
			missing = ErrNotFound
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if missing != nil {
		return nil, fmt.Errorf("%s: %w", iri.Value(), missing)
	}
	return resource, nil
}

// isLinkedTo is false for a minted IRI, which is there only if it is described.
func (s *Snapshot) isLinkedTo(iri triples.Term) bool {
	if _, minted := s.registry.names.Resource(iri); minted {
		return false
	}
	_, linked := triples.First(s, triples.Term{}, triples.Term{}, iri)
	_, used := triples.First(s, triples.Term{}, iri, triples.Term{})
	return linked || used || s.HasGraph(iri)
}

func isMissing(err error) bool { return errors.Is(err, ErrNotFound) || errors.Is(err, ErrWithdrawn) }
