package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Move ends a transaction that moved all other quads to the names n. Every item
// moves too, withdrawn or not, and gets a new datestamp: its exports have changed.
func Move(tx *store.Tx, n names.Names, mover names.Mover, stamp func(floor time.Time) time.Time) error {
	after, err := tx.Snapshot()
	if err != nil {
		return err
	}
	before := tx.Before()
	floor, _ := time.Parse(time.RFC3339, before.Meta(latestKey))
	u := updater{tx: tx, named: map[string]bool{}, stamp: stamp(floor)}
	u.names, u.after = n, after.Public()
	tx.SetMeta(latestKey, u.stamp.Format(time.RFC3339))
	for item := range List(before, "", time.Time{}, triples.Term{}) {
		if err := each(item.quads(), tx.Remove); err != nil {
			return err
		}
	}
	moved := map[triples.Term]bool{}
	for item := range List(before, "", time.Time{}, triples.Term{}) {
		item.IRI, item.Datestamp = mover.Term(item.IRI), u.stamp
		item.Withdrawn, moved[item.IRI] = kindOf(u.after, item.IRI) == view.Other, true
		if err := each(item.quads(), tx.Add); err != nil {
			return err
		}
	}
	// What already lay under the new base, as a dump from there does, is now ours.
	for iri := range publishable(u.after, n) {
		if !moved[iri] {
			if err := u.restamp(iri); err != nil {
				return err
			}
		}
	}
	return errors.Join(before.Err(), after.Err())
}

func each(quads []triples.Quad, write func(triples.Quad) error) error {
	for _, q := range quads {
		if err := write(q); err != nil {
			return err
		}
	}
	return nil
}

// publishable yields each resource that should be a live item, once.
func publishable(public *store.Snapshot, n names.Names) iter.Seq[triples.Term] {
	return func(yield func(triples.Term) bool) {
		var last triples.Term // a predicate's triples come by subject
		for t := range public.Match(triples.Term{}, vocab.RDFType, triples.Term{}) {
			if resource, _ := n.Resource(t.S); resource != t.S || t.S == last {
				continue
			}
			if last = t.S; kindOf(public, t.S) != view.Other && !yield(t.S) {
				return
			}
		}
	}
}

// Check reports each way in which the catalog differs from the records, and
// counts its items. The snapshot must hold private graphs; check its Err.
func Check(all *store.Snapshot, n names.Names, fault func(string)) (live, gone int) {
	public := all.Public()
	latest, _ := time.Parse(time.RFC3339, all.Meta(latestKey))
	for iri, quads := range entries(all) {
		item, _ := Get(all, iri)
		if problem := cmp.Or(item.malformed(quads, latest), item.mismatch(public, n)); problem != "" {
			fault(fmt.Sprintf("%s %s", iri.Value(), problem))
		}
		if item.Withdrawn {
			gone++
		} else {
			live++
		}
	}
	for iri := range publishable(public, n) {
		if _, known := Get(all, iri); !known {
			fault(iri.Value() + " is published and has no datestamp")
		}
	}
	return live, gone
}

// entries yields the catalog's quads, item by item.
func entries(all *store.Snapshot) iter.Seq2[triples.Term, []triples.Quad] {
	return func(yield func(triples.Term, []triples.Quad) bool) {
		var quads []triples.Quad
		for q := range all.Quads(triples.Term{}, triples.Term{}, triples.Term{}, Graph) {
			if q.P == setName {
				continue
			}
			if len(quads) > 0 && quads[0].S != q.S {
				if !yield(quads[0].S, quads) {
					return
				}
				quads = nil
			}
			quads = append(quads, q)
		}
		if len(quads) > 0 {
			yield(quads[0].S, quads)
		}
	}
}

func (item Item) malformed(stored []triples.Quad, latest time.Time) string {
	want := item.quads()
	switch {
	case len(want) != len(stored) || slices.ContainsFunc(stored, func(q triples.Quad) bool { return !slices.Contains(want, q) }):
		return "has a malformed entry"
	case item.Datestamp.After(latest):
		return "has a datestamp after the last one given"
	default:
		return ""
	}
}

func (item Item) mismatch(public *store.Snapshot, n names.Names) string {
	resource, _ := n.Resource(item.IRI)
	switch kind := kindOf(public, item.IRI); {
	case resource != item.IRI:
		return "has a datestamp, but is not under the store's base"
	case item.Withdrawn && kind != view.Other:
		return "is published, but marked as withdrawn"
	case item.Withdrawn:
		return ""
	case kind == view.Other:
		return "is not published, and not marked as withdrawn"
	case !slices.Contains(item.Sets, "kind:"+string(kind)):
		return "is not in the set of its kind"
	default:
		return ""
	}
}
