package exec

import (
	"math/bits"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// Match joins its input with a quad pattern. How depends on each batch: with no
// variable bound it scans; with keys in ascending order it merges; otherwise it
// looks each key up, until the lookups have cost as much as a hash table would,
// and builds one.
type Match struct {
	Pattern Pattern
	// SortBy is the variable by which a scan should yield its rows, if it can.
	SortBy Slot
	// Within, if not nil, limits a scan to these ascending intervals of SortBy.
	// It only saves work: rows outside them may be yielded all the same.
	Within []Interval
	// Cutoff, if set, lets a scan stop when a Sort by SortBy needs no more.
	Cutoff *Cutoff
	// Probes is the number of lookups that the planner expects.
	Probes float64

	tables sharedTables
}

func (m *Match) open(w *worker, d demand, out sink) (sink, demand) {
	r := &matcher{Match: m, w: w, demand: d, out: out}
	return r.push, d.with(m.Pattern.Vars())
}

// matcher sorts rows by which variables they bind, each set with its own prober.
type matcher struct {
	*Match
	w       *worker
	demand  demand
	out     sink
	probers [16]*prober
	masks   []uint8
	rows    []int32
	subset  *emitter
	mask    uint8
}

func (m *matcher) push(b *Batch) error {
	var mask uint8
	for position, operand := range m.Pattern {
		col := b.cols[operand.Slot]
		if len(col) == 0 {
			continue
		}
		if slices.Contains(col, 0) {
			return m.pushMixed(b)
		}
		mask |= 1 << position
	}
	return m.prober(mask).push(b)
}

func (m *matcher) pushMixed(b *Batch) error {
	if m.subset == nil {
		need := m.demand.need.Union(m.Pattern.Vars())
		m.subset = m.w.newEmitter(need, nil, func(b *Batch) error { return m.prober(m.mask).push(b) })
	}
	var present uint16
	m.masks = m.masks[:0]
	for row := range b.n {
		var mask uint8
		for position, operand := range m.Pattern {
			if b.at(operand.Slot, row) != 0 {
				mask |= 1 << position
			}
		}
		m.masks, present = append(m.masks, mask), present|1<<mask
	}
	for ; present != 0; present &= present - 1 {
		m.mask = uint8(bits.TrailingZeros16(present))
		m.rows = rowsWhere(m.rows, m.masks, m.mask)
		if err := m.subset.pass(b, m.rows); err != nil {
			return err
		}
	}
	return nil
}

// rowsWhere sets dst to the rows that have a mark.
func rowsWhere[T comparable](dst []int32, marks []T, want T) []int32 {
	dst = slices.Grow(dst[:0], len(marks))[:len(marks)]
	n := 0
	for row, mark := range marks {
		// Written so that it compiles with no branch, which could not be predicted.
		if dst[n] = int32(row); mark == want {
			n++
		}
	}
	return dst[:n]
}

func (m *matcher) prober(mask uint8) *prober {
	if m.probers[mask] == nil {
		m.probers[mask] = m.newProber(mask)
	}
	return m.probers[mask]
}

// prober joins rows that all bind the same variables of a pattern.
type prober struct {
	*matcher
	Access
	mask    uint8
	cursor  *index.Cursor
	emit    *emitter
	outputs []int    // the column of each fresh variable
	checks  []int    // known columns that the search leaves unchecked
	repeats [][2]int // pairs of columns with the same unbound variable
	plain   bool     // every row in a searched range is a match
	one     bool     // one match for each input row is enough

	seeks, size int // size is of the constant range, once it is worth knowing
	table       *hashTable
	found       []span  // the matches of consecutive input rows
	picked      []int32 // the index row of each output row that lacks its values
	weighed     bool    // gatherGraphs has run

	done bool      // the current input row needs no more matches
	last [3]ids.ID // the latest triple of the current input row
}

func (m *matcher) newProber(mask uint8) *prober {
	var bound Set
	for position, operand := range m.Pattern {
		if mask>>position&1 != 0 {
			bound = bound.With(operand.Slot)
		}
	}
	p := &prober{matcher: m, mask: mask, Access: m.w.Access(m.Pattern, bound, m.SortBy)}
	var fresh []Slot
	for column := p.depth; column < 4; column++ {
		operand := p.operands[column]
		switch first := slices.Index(p.operands[:], operand); {
		case p.known[column]:
			p.checks = append(p.checks, column)
		case operand.IsZero():
		case first < column:
			p.repeats = append(p.repeats, [2]int{first, column})
		case m.demand.need.Has(operand.Slot):
			fresh, p.outputs = append(fresh, operand.Slot), append(p.outputs, column)
		}
	}
	p.plain = p.mode == unionGraph && len(p.checks)+len(p.repeats) == 0
	p.one = m.demand.witness != nil && len(fresh) == 0
	p.cursor, p.emit = m.w.cursor(&p.Access), m.w.newEmitter(m.demand.need, fresh, m.out)
	return p
}

func (p *prober) push(b *Batch) error {
	p.emit.begin(b)
	if err := p.join(b); err != nil {
		return err
	}
	return p.emit.flush()
}

func (p *prober) join(b *Batch) error {
	if p.Keys() == 0 {
		return p.scanRows(b)
	}
	if p.table != nil {
		return p.probeTable(b)
	}
	keys := b.cols[p.SortedBy()]
	ascending, seeks := p.Keys() == 1 && len(keys) > 1 && slices.IsSorted(keys), b.n
	if ascending {
		seeks = 0 // a merge seeks only where keys are far apart, and counts that itself
	}
	if p.wantsTable(seeks) {
		if err := p.loadTable(); err != nil {
			return err
		}
	}
	switch {
	case p.table != nil:
		return p.probeTable(b)
	case ascending:
		return p.merge(keys)
	default:
		return p.lookUp(b)
	}
}

// start begins on an input row, and reports whether it needs matches at all.
func (p *prober) start(row int) bool {
	p.last[0] = 0
	p.done = p.demand.witness != nil && p.demand.witness.has(p.emit.in, row)
	return !p.done
}

// yield outputs the matches among some rows of the index, for an input row.
func (p *prober) yield(row int, cols *[4][]ids.ID, from, to int) error {
	if !p.plain {
		return p.yieldChecked(row, cols, from, to)
	}
	e := p.emit
	if p.one && from < to {
		p.done = true
		return e.add(row)
	}
	if n := to - from; n < min(e.room(), 8) { // too few to be worth copying in bulk
		for i, column := range p.outputs {
			values := e.values[i]
			for at := from; at < to; at++ {
				values = append(values, cols[column][at])
			}
			e.values[i] = values
		}
		for range n {
			e.from = append(e.from, int32(row))
		}
		return nil
	}
	for from < to && !p.done {
		n := min(to-from, e.room())
		for i, column := range p.outputs {
			e.values[i] = append(e.values[i], cols[column][from:from+n]...)
		}
		for range n - 1 {
			e.from = append(e.from, int32(row))
		}
		if err := e.add(row); err != nil {
			return err
		}
		from += n
		p.done = p.demand.witness != nil && p.demand.witness.has(e.in, row)
	}
	return nil
}

// span is the rows of an index from one position to before another.
type span struct{ from, to int32 }

// yieldFound is yield for each of p.found, the first of which is for an input row.
// It lists the matches first, and then copies their values a column at a time.
func (p *prober) yieldFound(first int, cols *[4][]ids.ID) error {
	if !p.plain || p.demand.witness != nil && !p.one {
		for i, rows := range p.found {
			if rows.from == rows.to || !p.start(first+i) {
				continue
			}
			if err := p.yield(first+i, cols, int(rows.from), int(rows.to)); err != nil {
				return err
			}
		}
		return nil
	}
	e := p.emit
	from, picked, limit := e.from, p.picked[:0], e.limit
	for i, rows := range p.found {
		if p.one {
			rows.to = min(rows.to, rows.from+1)
		}
		for at := rows.from; at < rows.to; at++ {
			if from, picked = append(from, int32(first+i)), append(picked, at); len(from) < limit {
				continue
			}
			p.pick(from, picked, cols)
			if err := e.flush(); err != nil {
				return err
			}
			from, picked, limit = e.from, picked[:0], e.limit
		}
	}
	p.pick(from, picked, cols)
	return nil
}

// pick completes the emitter's last rows with their values.
func (p *prober) pick(from, picked []int32, cols *[4][]ids.ID) {
	p.emit.from, p.picked = from, picked
	for i, column := range p.outputs {
		p.emit.values[i] = appendRows(p.emit.values[i], cols[column], picked)
	}
}

func (p *prober) yieldChecked(row int, cols *[4][]ids.ID, from, to int) error {
	e := p.emit
	for at := from; at < to && !p.done; at++ {
		if !p.fits(row, cols, at) {
			continue
		}
		for i, column := range p.outputs {
			e.values[i] = append(e.values[i], cols[column][at])
		}
		if err := e.add(row); err != nil {
			return err
		}
		p.done = p.one || p.demand.witness != nil && p.demand.witness.has(e.in, row)
	}
	if to-from > firstBatchRows {
		return p.w.check()
	}
	return nil
}

func (p *prober) fits(row int, cols *[4][]ids.ID, at int) bool {
	for _, column := range p.checks {
		if cols[column][at] != p.operands[column].at(p.emit.in, row) {
			return false
		}
	}
	for _, pair := range p.repeats {
		if cols[pair[0]][at] != cols[pair[1]][at] {
			return false
		}
	}
	if p.mode == unionGraph {
		return true
	}
	if !p.w.Dataset.admits(p.mode, cols[p.order.Column(index.G)][at]) {
		return false
	}
	if p.mode != mergedGraph {
		return true
	}
	previous := p.last
	p.last = [3]ids.ID{cols[0][at], cols[1][at], cols[2][at]}
	return p.last != previous
}
