package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

// scanRows yields the whole constant range for each input row.
func (p *prober) scanRows(b *Batch) error {
	for row := range b.n {
		if !p.start(row) {
			continue
		}
		if err := p.scan(row); err != nil {
			return err
		}
	}
	return nil
}

func (p *prober) scan(row int) error {
	if p.mode == mergedGraph {
		if err := p.gatherGraphs(); err != nil {
			return err
		}
		if p.table != nil {
			return p.yield(row, &p.table.cols, 0, len(p.table.cols[0]))
		}
	}
	sorted := p.SortBy != 0 && p.SortedBy() == p.SortBy
	if sorted && p.Cutoff != nil {
		return p.scanToCutoff(row)
	}
	if !sorted || p.Within == nil {
		return p.read(row, p.whole())
	}
	for _, interval := range p.Within {
		if err := p.read(row, p.within(interval)); err != nil {
			return err
		}
	}
	return nil
}

func (p *prober) read(row int, keys index.Range) error {
	p.cursor.Seek(keys)
	for !p.done && p.cursor.Next() {
		if err := p.yield(row, &p.cursor.Cols, 0, p.cursor.Len()); err != nil {
			return err
		}
	}
	return p.w.check()
}

// scanToCutoff yields rows in the order of a Sort, a little at a time, until
// the Sort can use no more.
func (p *prober) scanToCutoff(row int) error {
	intervals, advance := slices.Clone(p.Within), p.cursor.Next
	if intervals == nil {
		intervals = []Interval{{0, ids.Max}}
	}
	if p.Cutoff.Descending {
		slices.Reverse(intervals)
		advance = p.cursor.Prev
	}
	for _, interval := range intervals {
		p.cursor.Seek(p.within(interval))
		for advance() {
			if more, err := p.yieldToCutoff(row); !more || err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *prober) yieldToCutoff(row int) (more bool, err error) {
	keys := p.cursor.Cols[p.constants]
	for left := len(keys); left > 0; {
		n := min(left, p.emit.limit)
		from, best := len(keys)-left, len(keys)-left
		if p.Cutoff.Descending {
			from, best = left-n, left-1
		}
		if p.Cutoff.excludes(keys[best]) {
			return false, nil
		}
		if err := p.yield(row, &p.cursor.Cols, from, from+n); err != nil {
			return false, err
		}
		if err := p.emit.flush(); err != nil {
			return false, err
		}
		left -= n
	}
	return true, nil
}

// lookUp searches the index for each input row.
func (p *prober) lookUp(b *Batch) error {
	key := p.prefix()
	for row := range b.n {
		if !p.start(row) {
			continue
		}
		for column := p.constants; column < p.depth; column++ {
			key[column] = p.operands[column].at(b, row)
		}
		if err := p.read(row, index.Prefix(key[:p.depth]...)); err != nil {
			return err
		}
	}
	p.seeks += b.n
	return nil
}

// merge joins ascending keys with the index. It searches the batch that the
// cursor holds for as long as the keys fall within it.
func (p *prober) merge(keys []ids.ID) error {
	var (
		window []ids.ID // the key column of the cursor's batch
		at     int      // where in it the previous key starts
		passed ids.ID   // a key that started in an earlier batch
	)
	for row := 0; row < len(keys); row++ {
		key := keys[row]
		if len(window) > 0 && key < window[len(window)-1] && key != passed {
			p.found = intersect(p.found[:0], window, at, keys[row:])
			if err := p.yieldFound(row, &p.cursor.Cols); err != nil {
				return err
			}
			row, at = row+len(p.found)-1, int(p.found[len(p.found)-1].from)
			continue
		}
		if !p.start(row) {
			continue
		}
		if len(window) == 0 || key > window[len(window)-1] || key == passed {
			p.seeks++
			p.cursor.Seek(p.within(Interval{key, keys[len(keys)-1]}))
			if !p.cursor.Next() {
				return nil
			}
			window, at, passed = p.cursor.Cols[p.constants], 0, 0
		}
		if at = gallop(window, at, key); window[at] != key {
			continue
		}
		end := gallop(window, at+1, key+1)
		if err := p.yield(row, &p.cursor.Cols, at, end); err != nil {
			return err
		}
		for end == len(window) && !p.done {
			if window, at, passed = nil, 0, key; !p.cursor.Next() {
				break
			}
			window = p.cursor.Cols[p.constants]
			end = gallop(window, 0, key+1)
			if err := p.yield(row, &p.cursor.Cols, 0, end); err != nil {
				return err
			}
		}
	}
	return p.w.check()
}

// intersect appends where each key is in a window, from a position on. It stops
// at the window's last key, which may go on in the next.
func intersect(found []span, window []ids.ID, from int, keys []ids.ID) []span {
	last, to := window[len(window)-1], from
	var previous ids.ID
	for _, key := range keys {
		if key >= last {
			break
		}
		if key != previous {
			if from = to; window[from] < key {
				from = gallop(window, from+1, key)
			}
			for to = from; window[to] == key; {
				to++
			}
		}
		found, previous = append(found, span{int32(from), int32(to)}), key
	}
	return found
}

// gallop returns the first position from at on whose id is at least key. It is
// quickest when that is near.
func gallop(sorted []ids.ID, at int, key ids.ID) int {
	for end := min(at+4, len(sorted)); at < end; at++ {
		if sorted[at] >= key {
			return at
		}
	}
	step := 8
	for ; at+step < len(sorted) && sorted[at+step] < key; step *= 4 {
		at += step
	}
	for end := min(at+step, len(sorted)); at < end; {
		if middle := int(uint(at+end) >> 1); sorted[middle] < key {
			at = middle + 1
		} else {
			end = middle
		}
	}
	return at
}
