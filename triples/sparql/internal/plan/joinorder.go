package plan

import (
	"cmp"
	"errors"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

const (
	// maxSearched is the most inputs for which every start of a join is tried.
	maxSearched = 16
	// laterCost guesses what each row will cost the steps that follow.
	laterCost = 100
	// postponed is the cost of a step that should wait for a variable.
	postponed = maxRows * maxRows
)

// item is an input of a join.
type item struct {
	node
	estimate
	// For a quad: the intervals that comparisons keep its object to, and the
	// rows that it has without those.
	within  []exec.Interval
	scanned float64
}

// move is one step of an order.
type move struct {
	item       *item
	sortBy     slot         // for a scan
	tally      *exec.Tally  // instead of a scan
	cutoff     *exec.Cutoff // for a scan that feeds a top-k
	alone      bool         // by a hash join
	rows, cost float64      // of the output; of the step and the conditions that follow it
	matched    float64      // the rows before those conditions
}

// trial is an order being built.
type trial struct {
	moves          []move
	rows, cost     float64
	bound, certain set
	sorted         slot
	first          bool // the rows are still those of a single stream
}

// orderer searches for the order of one join.
type orderer struct {
	*planner
	s     *stream
	items []*item
}

func (p *planner) join(inputs []node, s *stream) {
	for _, m := range p.bestOrder(inputs, s).moves {
		switch q, isQuad := m.item.node.(*quad); {
		case isQuad:
			p.applyReady(s)
			p.match(q, m, s)
		case m.alone:
			p.ensureGraph(m.item.about().graph, s)
			p.hashJoin(m.item.node, s)
		default:
			p.plan(m.item.node, s)
		}
		p.applyReady(s)
	}
}

func (p *planner) match(q *quad, m move, s *stream) {
	verb := "match "
	var op exec.Operator = m.tally
	if m.tally != nil {
		verb = "tally "
	} else {
		op = &exec.Match{Pattern: q.pattern, SortBy: m.sortBy, Cutoff: m.cutoff, Probes: s.rows, Within: m.intervals()}
	}
	if s.single {
		s.sorted = m.sortBy
	}
	p.add(s, op, m.matched, func() string {
		label := verb + p.show(q.pattern[:]...)
		if m.intervals() != nil {
			label += ", in a range"
		}
		if m.cutoff != nil {
			label += ", until the sort has enough"
		}
		return label
	})
	s.bind(&q.facts)
}

func (m *move) intervals() []exec.Interval {
	if q, ok := m.item.node.(*quad); ok && m.sortBy != 0 && m.sortBy == q.pattern[index.O].Slot {
		return m.item.within
	}
	return nil
}

// bestOrder tries each way to start a join, goes on greedily from each, and
// returns the cheapest. Starts that cost more than a whole order are not pursued.
func (p *planner) bestOrder(inputs []node, s *stream) *trial {
	o := &orderer{planner: p, s: s}
	for _, n := range inputs {
		o.items = append(o.items, o.newItem(n))
	}
	var starts []move
	empty := o.newTrial()
	for _, it := range o.items {
		starts = o.openings(starts, empty, it)
	}
	slices.SortStableFunc(starts, func(a, b move) int { return cmp.Compare(a.score(), b.score()) })
	var best *trial
	for _, first := range starts {
		if best != nil && (first.cutoff == nil && first.cost >= best.cost || len(inputs) > maxSearched) {
			continue
		}
		if t := o.complete(first); best == nil || t.cost < best.cost {
			best = t
		}
	}
	if best == nil {
		return empty
	}
	return best
}

func (m *move) score() float64 { return m.cost + m.rows*laterCost }

func (o *orderer) newItem(n node) *item {
	it := &item{node: n, estimate: *o.estimate(n)}
	it.scanned = it.rows
	q, ok := n.(*quad)
	if !ok {
		return it
	}
	object := q.pattern[index.O].Slot
	if within := intervals(object, o.s.pending); within != nil {
		if access := o.run.Access(q.pattern, set{}, object); access.SortedBy() == object {
			it.within, it.rows = within, float64(o.run.CountWithin(&access, within))
		}
	}
	return it
}

func (o *orderer) newTrial() *trial {
	for _, it := range o.items {
		for _, k := range it.keys {
			o.domains[k.slot] = 0
		}
	}
	return &trial{rows: o.s.rows, bound: o.s.possible, certain: o.s.certain, sorted: o.s.sorted, first: o.s.single}
}

// openings appends the ways in which an item can come first.
func (o *orderer) openings(moves []move, t *trial, it *item) []move {
	q, ok := it.node.(*quad)
	if !ok || !t.first || q.possible.Meets(t.bound) {
		if m, ok := o.next(t, it); ok {
			moves = append(moves, m)
		}
		return moves
	}
	if m, ok := o.tally(t, q, it); ok {
		return append(moves, m)
	}
	if o.feedsTop(q) {
		m := o.scan(t, it, o.s.top.by)
		m.cutoff = o.s.top.cutoff
		moves = append(moves, m)
	}
	// A condition on the text of a term is cheapest when its ids come in order.
	before := len(moves)
	for _, k := range slices.Backward(it.keys) {
		if access := o.run.Access(q.pattern, set{}, k.slot); access.SortedBy() == k.slot {
			moves = append(moves, o.scan(t, it, k.slot))
		}
	}
	if len(moves) == before {
		moves = append(moves, o.scan(t, it, 0))
	}
	return moves
}

// feedsTop reports whether scanning a pattern by its object gives the order of the Sort above.
func (o *orderer) feedsTop(q *quad) bool {
	top, predicate := o.s.top, q.pattern[index.P].ID
	if top == nil || top.by == 0 || top.by != q.pattern[index.O].Slot || predicate == 0 {
		return false
	}
	tags := o.run.View.ObjectTags(predicate)
	return slices.ContainsFunc([]ids.Tag{ids.Integer, ids.Decimal, ids.Date, ids.DateTime}, tags.Only)
}

func (o *orderer) tally(t *trial, q *quad, it *item) (move, bool) {
	if o.s.weight == 0 || len(it.keys) > 1 || it.within != nil {
		return move{}, false
	}
	by := key{distinct: 1}
	if len(it.keys) == 1 {
		by = it.keys[0]
	}
	if by.distinct > it.rows*0.9 && it.rows > rowsPerBlock {
		return move{}, false // there is little to save
	}
	access, ok := o.run.CanTally(q.pattern, by.slot)
	m := move{item: it, sortBy: by.slot, tally: &exec.Tally{Access: access, Key: by.slot, Weight: o.s.weight}}
	m.matched, m.cost = by.distinct, min(it.rows, by.distinct*seekCost)+by.distinct*rowCost
	return o.conditioned(t, m), ok
}

func (o *orderer) scan(t *trial, it *item, sortBy slot) move {
	m := move{item: it, sortBy: sortBy, matched: it.rows, cost: it.scanned * rowCost}
	if m.intervals() != nil {
		m.cost = it.rows * rowCost
	} else if it.within != nil {
		m.cost += it.scanned * mergeCost
	}
	return o.conditioned(t, m)
}

// next prices an item as the next step, if it can be that.
func (o *orderer) next(t *trial, it *item) (move, bool) {
	f := it.about()
	fan, by := it.fanOut(f, t.bound, o.domains)
	m := move{item: it, matched: min(t.rows*fan, maxRows)}
	switch n := it.node.(type) {
	case *same:
		m.matched, m.cost = t.rows, t.rows*rowCost
		if f.certain.Within(t.certain) {
			m.matched /= 10
		}
		return o.conditioned(t, m), f.certain.Meets(t.certain)
	case *tripleTerm:
		m.matched, m.cost = t.rows, t.rows*2*seekCost
		return o.conditioned(t, m), t.certain.Has(n.op.Whole.Slot) || f.certain.Without(n.op.Whole.Slot).Within(t.certain)
	case *quad:
		m.cost = matchCost(t, it, by)
	case *service:
		if endpoint := n.op.Endpoint.Slot; endpoint != 0 && !t.bound.Has(endpoint) {
			m.cost = postponed
		}
	default:
		m.cost, m.alone = nestedCost(t, it, by)
	}
	if f.graph != 0 && !t.bound.Has(f.graph) {
		m.cost = postponed
	}
	m.cost += m.matched * rowCost
	return o.conditioned(t, m), true
}

func matchCost(t *trial, it *item, by slot) float64 {
	if by == 0 {
		return t.rows * (seekCost + it.scanned)
	}
	if by == t.sorted {
		return min(t.rows, it.scanned/rowsPerBlock+1)*seekCost + t.rows*mergeCost
	}
	probe := float64(probeCost)
	if it.scanned > cachedRows {
		probe *= 2
	}
	return min(t.rows*seekCost, it.scanned*buildCost+t.rows*probe)
}

// nestedCost prices an item that is not a single pattern, and says whether it
// is better evaluated once, alone, than with each row.
func nestedCost(t *trial, it *item, by slot) (cost float64, alone bool) {
	const smallTable = 100_000
	switch f := it.about(); {
	case keyedBy(it.node, t.certain).Len() > 0 && worthRepeating(t.rows, it.cost):
		return t.rows * repeatCost, false
	case t.first && by == 0:
		return it.cost, false
	case by != 0 && !f.sensitive.Meets(t.bound):
		return t.rows * 2 * seekCost, false
	case f.source || f.possible.Meets(t.bound) || it.rows < smallTable:
		return it.cost + it.rows*probeCost + t.rows*probeCost, t.rows > 1 && f.standsAlone()
	default:
		return t.rows * it.cost, false
	}
}

// standsAlone reports whether a node may be evaluated without the rows before
// it. A SERVICE whose endpoint is a variable may not, and can be anywhere in it.
func (f *facts) standsAlone() bool { return f.mentioned.Within(f.possible) }

// conditioned adds to a move the conditions that it makes ready.
func (o *orderer) conditioned(t *trial, m move) move {
	m.rows = m.matched
	if len(o.s.pending) == 0 {
		return m
	}
	after := t.bound.Union(m.item.about().possible)
	for _, c := range o.s.pending {
		if c.ready(after) && !c.ready(t.bound) {
			cost := c.cost()
			if c.needs.Has(m.sortBy) {
				cost /= 2
			}
			m.cost, m.rows = m.cost+m.rows*cost, m.rows*c.selectivity()
		}
	}
	return m
}

func (o *orderer) take(t *trial, m move) {
	f := m.item.about()
	if t.first {
		t.sorted = m.sortBy
	}
	t.moves, t.rows, t.cost, t.first = append(t.moves, m), m.rows, t.cost+m.cost, false
	t.bound, t.certain = t.bound.Union(f.possible), t.certain.Union(f.certain)
	for _, k := range m.item.keys {
		if o.domains[k.slot] == 0 || k.distinct < o.domains[k.slot] {
			o.domains[k.slot] = k.distinct
		}
	}
}

// complete makes a whole order from a first move, taking the cheapest step each time.
func (o *orderer) complete(first move) *trial {
	t := o.newTrial()
	t.moves = make([]move, 0, len(o.items))
	o.take(t, first)
	left := slices.DeleteFunc(slices.Clone(o.items), func(it *item) bool { return it == first.item })
	for len(left) > 0 && o.err == nil {
		var best move
		for _, it := range left {
			if m, ok := o.next(t, it); ok && (best.item == nil || m.score() < best.score()) {
				best = m
			}
		}
		if best.item == nil {
			o.fail(errors.New("internal error: no order for a join"))
			break
		}
		o.take(t, best)
		left = slices.DeleteFunc(left, func(it *item) bool { return it == best.item })
		o.fail(o.run.Err())
	}
	if t.cost += t.rows * laterCost; t.sorted != 0 && t.sorted == o.s.wantSorted {
		t.cost -= t.rows * laterCost * 0.75
	}
	if first.cutoff != nil {
		// The scan stops early, though not before a few batches.
		t.cost *= min(1, (4*o.s.top.keep+32)/max(t.rows, 1))
	}
	return t
}
