package web

import (
	"iter"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const (
	// maxValues is the most values of one property that a page reads.
	maxValues = 200
	// scanLimit is the most triples read to learn which properties a resource has.
	scanLimit = 2000
)

var none triples.Term

// bounded is a snapshot as a triples.Source that yields at most maxValues
// triples for each property. It is for one goroutine.
type bounded struct {
	*store.Snapshot
	tallies map[[2]triples.Term]tally
}

func newBounded(snapshot *store.Snapshot) *bounded {
	return &bounded{Snapshot: snapshot, tallies: map[[2]triples.Term]tally{}}
}

// Match yields the first triples of each property that fit.
func (b *bounded) Match(s, p, o triples.Term) iter.Seq[triples.Triple] {
	if !p.IsZero() || b.Count(s, p, o) <= maxValues {
		return take(b.Snapshot.Match(s, p, o), maxValues)
	}
	return func(yield func(triples.Triple) bool) {
		for _, use := range b.tally(s, o).uses {
			for t := range take(b.Snapshot.Match(s, use.property, o), maxValues) {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// tally is the properties of a subject, or of the links to an object.
type tally struct {
	uses []use
	// missed counts the triples whose properties were not found.
	missed int
}

type use struct {
	property triples.Term
	count    int
}

// tally reads the first triples, and then asks after the properties that the
// pages know, until the store's counts add up.
func (b *bounded) tally(s, o triples.Term) tally {
	key := [...]triples.Term{s, o}
	if known, ok := b.tallies[key]; ok {
		return known
	}
	found, seen := tally{missed: b.Count(s, none, o)}, map[triples.Term]bool{}
	try := func(property triples.Term) {
		if seen[property] || found.missed == 0 {
			return
		}
		seen[property] = true
		if n := b.Count(s, property, o); n > 0 {
			found.uses, found.missed = append(found.uses, use{property, n}), found.missed-n
		}
	}
	for t := range take(b.Snapshot.Match(s, none, o), scanLimit) {
		if try(t.P); found.missed == 0 {
			break
		}
	}
	for _, property := range knownProperties {
		try(property)
	}
	b.tallies[key] = found
	return found
}

func take[T any](all iter.Seq[T], n int) iter.Seq[T] {
	return func(yield func(T) bool) {
		left := n
		for v := range all {
			if left--; !yield(v) || left == 0 {
				return
			}
		}
	}
}
