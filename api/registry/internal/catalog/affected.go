package catalog

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// reach says how far a change to a resource shows in the exports of others.
type reach uint8

const (
	itself  reach = iota + 1 // a list of parts or holdings, which others do not repeat
	details                  // shown by those that link to it, unless it is a collection
	label                    // shown by all that link to it
	key                      // also by those it links to, in their inverse relations
)

var (
	listProperties = []triples.Term{
		vocab.DCTermsHasPart, vocab.IESR.Term("owns"), vocab.IESR.Term("administers"), vocab.IESR.Term("serves"),
	}
	labelProperties = append(view.TitleProperties(), vocab.DCIdentifier, vocab.DCTermsIdentifier)
	keyProperties   = []triples.Term{vocab.RDFType, vocab.Lode.Term("registryKey"), vocab.Lode.Term("referenceKey")}
)

func reachOf(p triples.Term) reach {
	switch {
	case slices.Contains(keyProperties, p):
		return key
	case slices.Contains(labelProperties, p):
		return label
	case slices.Contains(listProperties, p):
		return itself
	default:
		return details
	}
}

// maxHops covers a collection's service's administrator's blank address.
const maxHops = 3

// affected works out whose exports a transaction may have changed. It errs
// towards too many: a needless datestamp costs a harvester one record, and a
// missing one leaves it wrong for good.
type affected struct {
	names         names.Names
	before, after *store.Snapshot // public

	items   map[triples.Term]struct{}
	changed map[triples.Term]reach
	spread  map[triples.Term]int // the most hops that were left when it was reached
}

// owner returns the resource that a term is a part of, or the term itself.
func (a *affected) owner(t triples.Term) triples.Term {
	if resource, ok := a.names.Resource(t); ok {
		return resource
	}
	return t
}

func (a *affected) touch(t triples.Term) {
	if resource, ok := a.names.Resource(t); ok {
		a.items[resource] = struct{}{}
	}
}

func (a *affected) add(t triples.Triple) {
	if record, isProvenance := a.names.OfGraph(t.S); isProvenance {
		a.touch(record)
		return
	}
	subject, r := a.owner(t.S), reachOf(t.P)
	if subject != t.S {
		r = details
	}
	object, isLink := a.names.Resource(t.O)
	if _, known := a.items[object]; a.changed[subject] >= r && (known || !isLink) {
		return
	}
	// Every record that mentions an agent repeats its triples; one more copy changes nothing.
	if holds(a.before, t) == holds(a.after, t) {
		return
	}
	a.changed[subject] = max(a.changed[subject], r)
	a.touch(subject)
	a.touch(object)
}

func holds(src triples.Source, t triples.Triple) bool {
	_, found := triples.First(src, t.S, t.P, t.O)
	return found
}

func (a *affected) finish() {
	for subject, r := range a.changed {
		if r >= label || r == details && kindOf(a.after, subject) != view.Collection {
			a.touchLinkers(subject, maxHops)
		}
		if r == key {
			for t := range a.after.Match(subject, triples.Term{}, triples.Term{}) {
				a.touch(t.O)
			}
		}
	}
}

func (a *affected) touchLinkers(target triples.Term, hops int) {
	if a.spread[target] >= hops {
		return
	}
	for t := range a.after.Match(triples.Term{}, triples.Term{}, target) {
		if t.P == vocab.RDFType || a.names.IsRecordGraph(t.S) {
			continue
		}
		a.spread[target] = hops
		a.touch(t.S)
		if linker := a.owner(t.S); reachOf(t.P) != itself && kindOf(a.after, linker) != view.Collection {
			a.touchLinkers(linker, hops-1)
		}
	}
}

func kindOf(src triples.Source, resource triples.Term) view.Kind {
	return view.KindOf(triples.Objects(src, resource, vocab.RDFType))
}
