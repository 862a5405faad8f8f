package exec

import (
	"slices"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/index"
)

const (
	// RowsPerSeek is how many rows go into a hash table in the time of one lookup.
	RowsPerSeek = 24
	// sortedRowCost is how many rows are scanned in the time that one is sorted.
	sortedRowCost = 16
	// minSeeks spares small queries even the count that decides on a table.
	minSeeks = 48
	// maxSparseness is how many ids a directly addressed table may span for each row.
	maxSparseness = 12
)

// hashTable is the constant range of an access in memory, indexed by its first
// key column. Dictionary ids are dense, so often an array can be the index.
type hashTable struct {
	cols   [4][]ids.ID
	first  ids.ID  // the id at starts[0], if keys is nil
	keys   *Tuples // or else the distinct keys
	starts []int32 // where the rows of each key start; the next key's is their end
	bytes  int     // charged to the run
}

// sharedTables lets the workers of one Match build each table once.
type sharedTables struct {
	mu     sync.Mutex
	byMask map[uint8]*hashTable
}

func (r *Run) holdTables(tables *sharedTables) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tables = append(r.tables, tables)
}

// releaseTables gives back the memory of the hash tables, once no worker is running.
func (r *Run) releaseTables() {
	for _, shared := range r.tables {
		for _, t := range shared.byMask {
			for _, column := range t.cols {
				spareColumns.put(column)
			}
			spareStarts.put(t.starts)
			r.Charge(-t.bytes)
		}
		shared.byMask = nil
	}
	r.tables = nil
}

// wantsTable weighs a table against the lookups made and to come. A wrong
// estimate cannot make it build one much before it has paid for it.
func (p *prober) wantsTable(rows int) bool {
	if p.seeks+rows < min(minSeeks, p.w.batchRows) {
		return false
	}
	if p.size == 0 {
		p.size = p.w.Count(&p.Access) + 1
	}
	seeks := float64(p.seeks + rows)
	return max(seeks, min(p.Probes, 8*seeks))*RowsPerSeek > float64(p.size) && p.size < 1<<31
}

func (p *prober) loadTable() error {
	p.tables.mu.Lock()
	defer p.tables.mu.Unlock()
	if p.table = p.tables.byMask[p.mask]; p.table != nil {
		return nil
	}
	columns := 3 - p.constants
	if !p.plain {
		columns = 4
	}
	if !p.w.spare(p.size * (columns*idBytes + maxSparseness*4)) {
		return nil
	}
	t := new(hashTable)
	if err := p.copyRange(t); err != nil {
		return err
	}
	t.bytes = p.size*columns*idBytes + t.index(t.cols[p.constants])
	p.w.Charge(t.bytes)
	if p.tables.byMask == nil {
		p.tables.byMask = make(map[uint8]*hashTable)
		p.w.holdTables(&p.tables)
	}
	p.table, p.tables.byMask[p.mask] = t, t
	return nil
}

func (p *prober) copyRange(t *hashTable) error {
	from, to := p.constants, 3
	if p.mode != unionGraph {
		from, to = 0, 4
	}
	for column := from; column < to; column++ {
		t.cols[column] = spareColumns.get(p.size)[:0]
	}
	p.cursor.Seek(p.whole())
	for p.cursor.Next() {
		for column := from; column < to; column++ {
			t.cols[column] = append(t.cols[column], p.cursor.Cols[column]...)
		}
		if err := p.w.check(); err != nil {
			return err
		}
	}
	return p.w.check()
}

// gatherGraphs copies the constant range from the graphs that FROM merges, if
// they are much smaller than the range is in the whole store.
func (p *prober) gatherGraphs() error {
	if p.weighed {
		return nil
	}
	p.weighed = true
	size := 0
	for _, graph := range p.w.Dataset.Default {
		size += p.w.View.CountQuads(index.GSPO, index.Prefix(graph))
	}
	const bytesPerRow = 2 * 4 * idBytes
	if size*sortedRowCost > p.w.Count(&p.Access) || !p.w.spare(size*bytesPerRow) {
		return nil
	}
	var rows []index.Key
	prefix, cursor := p.prefix(), p.w.View.Quads(index.GSPO)
	for _, graph := range p.w.Dataset.Default {
		for cursor.Seek(index.Prefix(graph)); cursor.Next(); {
			for i := range cursor.Len() {
				if row := p.order.Key(index.GSPO.Quad(cursor.Row(i))); slices.Equal(row[:p.constants], prefix[:p.constants]) {
					rows = append(rows, row)
				}
			}
		}
	}
	slices.SortFunc(rows, index.Compare)
	p.table = new(hashTable)
	for _, row := range rows {
		for column, id := range row {
			p.table.cols[column] = append(p.table.cols[column], id)
		}
	}
	p.w.Charge(len(rows) * bytesPerRow)
	return p.w.check()
}

// index indexes the sorted key column, and returns the bytes that took.
func (t *hashTable) index(keys []ids.ID) int {
	if len(keys) == 0 {
		return 0
	}
	if span := keys[len(keys)-1] - keys[0]; span < ids.ID(len(keys)*maxSparseness) {
		t.first, t.starts = keys[0], spareStarts.get(int(span)+2)
		next := 0
		for row, key := range keys {
			for ; next <= int(key-t.first); next++ {
				t.starts[next] = int32(row)
			}
		}
		t.starts[next] = int32(len(keys))
		return 4 * len(t.starts)
	}
	t.keys = NewTuples(1)
	for row, key := range keys {
		if row == 0 || key != keys[row-1] {
			t.keys.Add(key)
			t.starts = append(doubled(t.starts, 1), int32(row))
		}
	}
	t.starts = append(t.starts, int32(len(keys)))
	return 4*cap(t.starts) + t.keys.Bytes()
}

// find returns where the rows of a key start and end.
func (t *hashTable) find(key ids.ID) span {
	i := uint64(key - t.first)
	if t.keys != nil {
		i = uint64(t.keys.find(key))
	}
	if i >= uint64(max(len(t.starts)-1, 0)) {
		return span{}
	}
	return span{t.starts[i], t.starts[i+1]}
}

func (p *prober) probeTable(b *Batch) error {
	t, keys := p.table, b.cols[p.SortedBy()]
	// Finding all the keys first lets their cache misses overlap.
	found := slices.Grow(p.found[:0], len(keys))[:len(keys)]
	for row, key := range keys {
		found[row] = t.find(key)
	}
	for column := p.constants + 1; column < p.depth; column++ {
		for row, rows := range found {
			next, sorted := p.operands[column].at(b, row), t.cols[column][:rows.to]
			from := gallop(sorted, int(rows.from), next)
			found[row] = span{int32(from), int32(gallop(sorted, from, next+1))}
		}
	}
	p.found = found
	return p.yieldFound(0, &t.cols)
}
