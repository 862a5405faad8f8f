package exec

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

const (
	// soloTime is how long a pipeline runs on one goroutine before helpers start.
	soloTime = time.Millisecond
	// maxWorkers leaves processors for other queries on a large machine.
	maxWorkers = 4
	// These bound how far the helpers run ahead.
	tasksPerWorker = 4
	batchesPerTask = 16
)

// Parallel shares the batches of Source among goroutines that each run Rest,
// and yields the outcome in the order that one goroutine would have. The steps
// of Rest must keep nothing from batch to batch but caches.
type Parallel struct{ Source, Rest Pipeline }

func (p *Parallel) inner() []Pipeline { return []Pipeline{p.Source, p.Rest} }

// Parallelized returns a pipeline with the steps that follow a large scan made parallel.
func (r *Run) Parallelized(p Pipeline) Pipeline {
	if r.workers < 2 || len(p) < 2 || p[0].Estimate < float64(2*r.batchRows) {
		return p
	}
	_, tally := p[0].Op.(*Tally)
	if scan, ok := p[0].Op.(*Match); !tally && (!ok || scan.Cutoff != nil) {
		return p
	}
	end := 1
	for end < len(p) && shareable(p[end]) {
		end++
	}
	if end == 1 {
		return p
	}
	step := &Step{Op: &Parallel{p[:1], p[1:end]}, Label: "in parallel", Estimate: p[end-1].Estimate}
	return append(Pipeline{step}, p[end:]...)
}

func shareable(step *Step) bool {
	switch op := step.Op.(type) {
	case *Match, *Path, *Graphs, *Same, *TripleTerm:
		return true
	case *Filter:
		return !op.Condition.Volatile
	case *Extend:
		return !op.Expr.Volatile
	case *Exists:
		return len(op.Varying) == 0 && allShareable(op.inner())
	case *Optional:
		return allShareable(op.inner())
	case *Union:
		return allShareable(op.inner())
	default:
		return false
	}
}

func allShareable(pipelines []Pipeline) bool {
	return !slices.ContainsFunc(slices.Concat(pipelines...), func(step *Step) bool { return !shareable(step) })
}

// task is a batch for a helper, with what comes of it.
type task struct {
	in  *Batch
	out chan *Batch
	err error // set before out is closed
}

type crew struct {
	*Parallel
	w         *worker
	demand    demand
	reads     Set // what Rest needs of Source
	solo, out sink
	began     time.Time

	tasks   chan *task // nil until the helpers start
	pending []*task
	quit    chan struct{}
	stopped atomic.Bool
	helpers sync.WaitGroup
	spare   sync.Pool
}

func (p *Parallel) open(w *worker, d demand, out sink) (sink, demand) {
	c := &crew{Parallel: p, w: w, demand: demand{need: d.need}, out: out}
	solo, reads := p.Rest.open(w, c.demand, out)
	c.solo, c.reads = solo, reads.need
	source, wanted := p.Source.open(w, reads, c.submit)
	return func(b *Batch) error {
		c.began = time.Now()
		defer c.stop()
		err := source(b)
		for err == nil && len(c.pending) > 0 {
			err = c.deliver()
		}
		return err
	}, wanted
}

func (c *crew) submit(b *Batch) error {
	if c.tasks == nil {
		if !c.wantsHelp() {
			return c.solo(b)
		}
		c.start()
	}
	t := &task{in: c.clone(b, c.reads), out: make(chan *Batch, batchesPerTask)}
	c.tasks <- t
	if c.pending = append(c.pending, t); len(c.pending) < cap(c.tasks) {
		return nil
	}
	return c.deliver()
}

func (c *crew) wantsHelp() bool {
	if c.w.batchRows == maxBatchRows && time.Since(c.began) < soloTime {
		return false
	}
	columns := c.reads.Len() + batchesPerTask*c.demand.need.Len()
	return c.w.spare(c.w.workers * tasksPerWorker * columns * c.w.batchRows * idBytes)
}

// deliver passes on the output of the oldest task.
func (c *crew) deliver() error {
	t := c.pending[0]
	c.pending = c.pending[1:]
	for b := range t.out {
		if err := c.out(b); err != nil {
			return err
		}
		c.spare.Put(b)
	}
	return t.err
}

func (c *crew) clone(b *Batch, slots Set) *Batch {
	clone, ok := c.spare.Get().(*Batch)
	if !ok {
		clone = &Batch{cols: make([][]ids.ID, len(b.cols))}
	}
	clone.n = b.n
	for slot, col := range clone.cols {
		if clone.cols[slot] = col[:0]; slots.Has(Slot(slot)) {
			clone.cols[slot] = append(col[:0], b.cols[slot]...)
		}
	}
	return clone
}

func (c *crew) start() {
	c.tasks, c.quit = make(chan *task, tasksPerWorker*c.w.workers), make(chan struct{})
	c.stopped.Store(false)
	for range c.w.workers {
		c.helpers.Go(c.help)
	}
}

func (c *crew) stop() {
	if c.tasks == nil {
		return
	}
	c.stopped.Store(true)
	close(c.quit)
	close(c.tasks)
	c.helpers.Wait()
	c.tasks, c.pending = nil, nil
}

func (c *crew) help() {
	w := c.w.newWorker(c.w.width)
	w.stopped = &c.stopped
	var (
		current *task
		rest    sink
	)
	send := func(b *Batch) error {
		select {
		case current.out <- c.clone(b, c.demand.need):
			return nil
		case <-c.quit:
			return errStopped
		}
	}
	process := func() (err error) {
		defer Recover(&err)
		if rest == nil {
			rest, _ = c.Rest.open(w, c.demand, send)
		}
		if err = w.check(); err == nil {
			err = rest(current.in)
		}
		if err == nil {
			err = w.check()
		}
		return err
	}
	for current = range c.tasks {
		current.err = process()
		c.spare.Put(current.in)
		close(current.out)
	}
}
