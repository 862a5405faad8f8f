package catalog

import (
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxHops covers a collection's service's administrator's address. Steps from
// a fragment or a blank node are not counted.
const maxHops = 3

// affected works out whose exports a transaction may have changed. It errs
// towards too many: a needless datestamp costs a harvester one record, and a
// missing one leaves it wrong for good.
//
// It follows only the links that were there before, since a new link is a change
// in its own right. So a new record costs little, however large the store.
type affected struct {
	names         names.Names
	before, after *store.Snapshot // public

	items   map[triples.Term]struct{}
	changed map[triples.Term]reach
	spread  map[triples.Term][maxHops + 1]reach // what was spread, by the hops that were left
	queue   []ripple
}

// ripple is a change to a resource that has yet to reach its neighbours.
type ripple struct {
	resource triples.Term
	reach    reach
	hops     int
}

func newAffected(n names.Names, before, after *store.Snapshot) affected {
	return affected{
		names: n, before: before, after: after,
		items: map[triples.Term]struct{}{}, changed: map[triples.Term]reach{}, spread: map[triples.Term][maxHops + 1]reach{},
	}
}

func (a *affected) touch(t triples.Term) {
	if resource, ok := a.names.Resource(t); ok {
		a.items[resource] = struct{}{}
	}
}

func (a *affected) add(change store.Change) {
	t := change.Quad.Triple()
	for _, graph := range [...]triples.Term{change.Quad.G, t.S} {
		if record, ok := a.names.OfGraph(graph); ok {
			a.touch(record)
		}
	}
	r := reachOf(t.P)
	object, isLink := a.names.Resource(t.O)
	_, known := a.items[object]
	special := backLinks[t.P] || t.P == qualifiedRelation
	if a.isProvenance(t) || a.changed[t.S]&r == r && (known || !isLink) && !special {
		return
	}
	// Every record that mentions an agent repeats its triples; one more copy changes nothing.
	if change.Removed && holds(a.after, t) || !change.Removed && holds(a.before, t) {
		return
	}
	a.changed[t.S] |= r
	a.touch(t.O)
	if backLinks[t.P] {
		a.changed[t.O] |= itself | details
	} else if t.P == qualifiedRelation {
		a.touchObjects(t.O, relatedObject)
	}
}

// isProvenance reports whether a triple shows only as a part of its record's graph.
func (a *affected) isProvenance(t triples.Triple) bool {
	return provenance[t.P] && a.names.IsRecordGraph(t.S)
}

func holds(src triples.Source, t triples.Triple) bool {
	_, found := triples.First(src, t.S, t.P, t.O)
	return found
}

func (a *affected) touchObjects(subject, property triples.Term) {
	for t := range a.before.Match(subject, property, triples.Term{}) {
		a.touch(t.O)
	}
}

func (a *affected) finish() {
	for subject, r := range a.changed {
		a.push(subject, r, maxHops)
		for len(a.queue) > 0 {
			next := a.queue[len(a.queue)-1]
			a.queue = a.queue[:len(a.queue)-1]
			a.toLinkers(next)
			a.toTargets(next)
		}
	}
}

// push queues what is new in a change to a resource.
func (a *affected) push(resource triples.Term, r reach, hops int) {
	a.touch(resource)
	done := a.spread[resource]
	if r &^= done[hops]; r == 0 {
		return
	}
	for fewer := range hops + 1 {
		done[fewer] |= r
	}
	a.spread[resource] = done
	a.queue = append(a.queue, ripple{resource, r, hops})
}

// step passes a change on to a resource that shows it.
func (a *affected) step(from ripple, to triples.Term, r reach) {
	if a.isPart(from.resource) {
		a.push(to, r, from.hops)
	} else if from.hops > 0 {
		a.push(to, r, from.hops-1)
	}
}

func (a *affected) isPart(t triples.Term) bool {
	owner, minted := a.names.Resource(t)
	return t.IsBlank() || minted && owner != t
}

func (a *affected) toLinkers(c ripple) {
	isPart := a.isPart(c.resource)
	if c.reach == itself && !isPart {
		return
	}
	judged, labelOnly := false, false
	for t := range a.before.Match(triples.Term{}, triples.Term{}, c.resource) {
		if t.P == vocab.RDFType || a.isProvenance(t) {
			continue
		}
		if !judged {
			judged, labelOnly = true, !isPart && a.isPlainCollection(c.resource)
		}
		if isPart || c.reach&label != 0 || c.reach&details != 0 && (!labelOnly || !references[t.P]) {
			a.step(c, t.S, reachThrough(t.P))
		}
		if inherited := c.reach & (creators | holders); inherited != 0 && t.P == vocab.DCTermsIsPartOf {
			a.push(t.S, inherited, 0)
		}
		if c.reach&holders != 0 {
			a.touchGrouped(t.S)
		}
	}
}

func (a *affected) toTargets(c ripple) {
	if c.reach == itself {
		return
	}
	for t := range a.before.Match(c.resource, triples.Term{}, triples.Term{}) {
		switch {
		case t.O.IsLiteral() || t.P == vocab.RDFType:
		case backLinks[t.P]:
			a.step(c, t.O, itself|details)
		case t.P == qualifiedRelation && c.reach&(key|holders) != 0:
			a.touchObjects(t.O, relatedObject)
		case c.reach&key != 0, t.P == relatedObject:
			a.touch(t.O)
		case t.P == vocab.DCTermsIsPartOf && a.changed[c.resource]&creators != 0:
			a.touch(t.O) // its position among the parts may have changed
		case c.reach&holders != 0:
			a.touchGrouped(t.O)
		}
	}
}

// touchGrouped touches a resource if RIF-CS may take its group from its neighbours.
func (a *affected) touchGrouped(t triples.Term) {
	resource, minted := a.names.Resource(t)
	if _, known := a.items[resource]; !minted || known {
		return
	}
	if _, describes := triples.First(a.after, resource, vocab.RSLPIsDescriptionOf, triples.Term{}); describes || kindOf(a.after, resource) != view.Collection {
		a.touch(resource)
	}
}

// isPlainCollection is false for a collection that also serves as a qualified value.
func (a *affected) isPlainCollection(resource triples.Term) bool {
	_, isValue := triples.First(a.after, resource, vocab.RDFValue, triples.Term{})
	return !isValue && kindOf(a.after, resource) == view.Collection
}

func kindOf(src triples.Source, resource triples.Term) view.Kind {
	return view.KindOf(triples.Objects(src, resource, vocab.RDFType))
}
