package exec

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/dict"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// ErrMemory is a request past its memory budget.
var ErrMemory = errors.New("the request needs more than its memory budget")

// Dataset says which graphs a query sees. The lists are sorted.
type Dataset struct {
	Union    bool     // the default graph is the union of all graphs
	Default  []ids.ID // or else of these
	AllNamed bool     // every named graph is in the dataset
	Named    []ids.ID // or else only these
}

func (d *Dataset) hasNamed(graph ids.ID) bool {
	if d.AllNamed {
		return graph != ids.DefaultGraph
	}
	_, found := slices.BinarySearch(d.Named, graph)
	return found
}

// Config is the surroundings of a Run.
type Config struct {
	View    *view.View
	Memory  int64 // the budget, in bytes
	Pool    *Pool // if not nil, the run must be released
	Now     time.Time
	Explain bool
}

// Run is the state of one evaluation: its limits, and the terms that it
// computes or mentions but the store lacks.
type Run struct {
	Config
	Dataset Dataset

	ctx       context.Context
	batchRows int
	workers   int // the most helpers of one pipeline
	used      atomic.Int64
	share     share
	exhausted atomic.Bool
	serial    atomic.Int64

	mu       sync.RWMutex
	locals   []triples.Term
	localIDs map[triples.Term]ids.ID
	tables   []*sharedTables // of the plan being executed
}

// NewRun starts an evaluation over the union of all graphs, which ends when ctx does.
func NewRun(ctx context.Context, config Config) *Run {
	r := &Run{Config: config, Dataset: Dataset{Union: true, AllNamed: true}, ctx: ctx, batchRows: maxBatchRows, workers: min(runtime.GOMAXPROCS(0), runtime.NumCPU(), maxWorkers)}
	if rows, ok := ctx.Value(batchRowsKey{}).(int); ok {
		r.batchRows, r.workers = min(rows, maxBatchRows), 2
	}
	return r
}

type batchRowsKey struct{}

// WithBatchRows is for tests. It shrinks the batches of the runs under a context,
// and with them the sizes at which hash tables, memos and helpers are used.
func WithBatchRows(ctx context.Context, rows int) context.Context {
	return context.WithValue(ctx, batchRowsKey{}, rows)
}

// Restrict sets the dataset. A zero name is the default graph of the store, and
// a nil list of named graphs is all of them.
func (r *Run) Restrict(defaults, named []triples.Term) {
	graphs := func(names []triples.Term) (list []ids.ID) {
		for _, name := range names {
			list = append(list, max(r.Intern(name), ids.DefaultGraph))
		}
		slices.Sort(list)
		return slices.Compact(list)
	}
	r.Dataset = Dataset{Default: graphs(defaults), AllNamed: named == nil, Named: graphs(named)}
	r.Dataset.Named = slices.DeleteFunc(r.Dataset.Named, func(name ids.ID) bool {
		return name == ids.DefaultGraph || !r.View.HasGraph(name)
	})
	if len(defaults) == 0 {
		r.Dataset.Default = []ids.ID{ids.Triple.Last()} // no graph, which is quicker to search than none
	}
}

// Context returns the context of the run.
func (r *Run) Context() context.Context { return r.ctx }

// Charge counts bytes against the budget, or gives them back if negative. Going
// over ends the run at its next check.
func (r *Run) Charge(bytes int) {
	if used := r.used.Add(int64(bytes)); used > r.Memory {
		r.exhausted.Store(true)
	} else {
		r.cover(used)
	}
}

// spare reports whether an optional structure leaves most of the budget free.
func (r *Run) spare(bytes int) bool { return r.used.Load()+int64(bytes) < r.Memory/4 }

// Err returns why the run must end, if it must.
func (r *Run) Err() error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if r.exhausted.Load() {
		return r.memoryError()
	}
	return r.View.Err()
}

func (r *Run) memoryError() error {
	if r.share.refused.Load() {
		return ErrPool
	}
	return fmt.Errorf("%w of %d bytes", ErrMemory, r.Memory)
}

// account is memory that an operator gives back when it has done.
type account struct {
	run  *Run
	held int
}

// hold sets the bytes held.
func (a *account) hold(bytes int) {
	a.run.Charge(bytes - a.held)
	a.held = bytes
}

// localBytes is what the two tables of local terms spend on each, text aside.
const localBytes = 160

// Intern returns the one id of a term, and 0 for the zero Term.
func (r *Run) Intern(t triples.Term) ids.ID {
	if t.IsZero() {
		return 0
	}
	r.mu.RLock()
	id := r.localIDs[t]
	r.mu.RUnlock()
	if id == 0 {
		id = r.View.Lookup(t)
	}
	if id != 0 {
		return id
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if id = r.localIDs[t]; id != 0 {
		return id
	}
	if r.localIDs == nil {
		r.localIDs = make(map[triples.Term]ids.ID)
	}
	id = ids.NewLocal(t, uint64(len(r.locals)))
	r.locals, r.localIDs[t] = append(r.locals, t), id
	r.Charge(localBytes + textBytes(t))
	return id
}

func textBytes(t triples.Term) (n int) {
	for ; t.IsTriple(); t = t.Triple().O {
		n += len(t.Triple().S.Value()) + len(t.Triple().P.Value())
	}
	return n + len(t.Value())
}

func (r *Run) internValue(v value.Value) ids.ID {
	if n, ok := v.Computed(); ok {
		tag := ids.Integer
		if v.Kind() == value.KindBoolean {
			tag = ids.Boolean
		}
		if id, fits := ids.FromValue(tag, n); fits {
			return id
		}
	}
	return r.Intern(v.Term())
}

func inline(tag ids.Tag, n int64) ids.ID {
	id, _ := ids.FromValue(tag, n)
	return id
}

// Term returns the term of an id, and the zero Term for 0.
func (r *Run) Term(id ids.ID) triples.Term {
	if !id.IsLocal() {
		return r.View.Term(id)
	}
	r.mu.RLock()
	defer r.mu.RUnlock()
	return r.locals[id.Payload()]
}

// Terms sets dst to the terms of a column, reusing its memory.
func (r *Run) Terms(dst []triples.Term, column []ids.ID) []triples.Term {
	dst = slices.Grow(dst[:0], len(column))[:len(column)]
	r.View.Terms(dst, column)
	for i, id := range column {
		if id.IsLocal() {
			dst[i] = r.Term(id)
		}
	}
	return dst
}

func (w *worker) value(id ids.ID) value.Value {
	if id.IsInline() {
		switch id.Tag() {
		case ids.Integer:
			return value.Int(id.Value())
		case ids.Boolean:
			return value.Bool(id.Value() != 0)
		case ids.DateTime:
			return value.DateTime(time.Unix(id.Value(), 0))
		case ids.Date:
			return value.Date(id.Value())
		}
	}
	return value.Of(w.term(id))
}

// term is a quicker Term.
func (w *worker) term(id ids.ID) triples.Term {
	if id.IsLocal() {
		return w.Term(id)
	}
	if w.resolver == nil {
		w.resolver = new(w.View.Resolver())
	}
	return w.resolver.Term(id)
}

// worker is the part of a run that belongs to one goroutine.
type worker struct {
	*Run
	width    int // the columns of a batch
	env      function.Env
	resolver *dict.Resolver
	stopped  *atomic.Bool // set if the worker is a helper whose output is no longer wanted
}

func (r *Run) newWorker(width int) *worker {
	// One expression holds a few strings at a time.
	return &worker{Run: r, width: width, env: function.Env{Now: r.Now, MaxText: max(r.Memory/8, 1)}}
}

var errStopped = errors.New("stopped")

// check is called at least once a batch by every loop that may run long.
func (w *worker) check() error {
	switch {
	case w.env.Err != nil && errors.Is(w.env.Err, function.ErrTooLong):
		return fmt.Errorf("%w: %w", w.memoryError(), w.env.Err)
	case w.env.Err != nil:
		return w.env.Err
	case w.stopped != nil && w.stopped.Load():
		return errStopped
	default:
		return w.Err()
	}
}

// Plan is a pipeline with its input and output.
type Plan struct {
	Steps Pipeline
	Width int             // one more than the highest slot
	Seed  map[Slot]ids.ID // the pre-bound variables
	// Columns are the expressions to output. Only these are turned into terms.
	Columns []*Expr
}

// Execute runs a plan and hands each batch to out, until that returns an error.
// A batch lasts until out returns. A Run executes one plan at a time.
func (r *Run) Execute(plan *Plan, out func(*Output) error) (err error) {
	defer Recover(&err)
	defer r.releaseTables()
	w := r.newWorker(plan.Width)
	output := &Output{w: w, columns: plan.Columns}
	var need Set
	for _, column := range plan.Columns {
		need = need.Union(column.Vars)
	}
	start, _ := plan.Steps.open(w, demand{need: need}, func(b *Batch) error {
		output.Batch = b
		return out(output)
	})
	seed := w.newBatch()
	seed.n = 1
	for slot, id := range plan.Seed {
		seed.cols[slot] = []ids.ID{id}
	}
	if err := w.check(); err != nil {
		return err
	}
	if err := start(&seed); err != nil {
		return err
	}
	return w.check()
}

// Recover is deferred to keep a fault in the engine from ending a server.
func Recover(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("internal error in query evaluation: %v", fault)
	}
}

// HasGraph reports whether the dataset has a named graph.
func (r *Run) HasGraph(name ids.ID) bool {
	return r.Dataset.hasNamed(name) && (!r.Dataset.AllNamed || r.View.HasGraph(name))
}
