package sparql

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/plan"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/remote"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const defaultMemoryBytes = 1 << 30

// Options govern one evaluation. The zero value is ready to use.
type Options struct {
	// OwnDefaultGraph makes the default graph only the quads that are in no named
	// graph. Otherwise it is the union of all graphs: a DELETE without GRAPH then
	// removes a triple wherever it is, and an INSERT puts it in no named graph.
	OwnDefaultGraph bool
	// Dataset, unless empty, replaces FROM and FROM NAMED, or stands for USING and
	// USING NAMED, as the parameters of the SPARQL protocol do.
	Dataset Dataset
	// Private lets an update read and write private graphs. Without it they are
	// invisible, and writing to one is ErrRefused. A query sees what its snapshot does.
	Private bool
	// Bindings pre-binds variables, named without "?", as SHACL does: each has its
	// value everywhere, in subqueries too. See [Query.CheckBindings].
	Bindings map[string]triples.Term
	// MemoryBytes bounds what the request holds to sort, join, group and so on.
	// The default is 1 GiB.
	MemoryBytes int64
	// Pool, if not nil, also bounds what this query and others hold together.
	Pool *MemoryPool
	// Search maps the IRIs of magic predicates to their functions.
	Search map[string]SearchFunc
	// Remote says what SERVICE and LOAD may reach.
	Remote Remote
	// LoadFiles lets LOAD read file: IRIs. Never set it for requests from a network.
	LoadFiles bool
	// Load gives the limits and contexts with which LOAD reads a document.
	Load syntax.ReadOptions
	// Explain keeps the plan and its row counts for [Result.Plan].
	Explain bool
}

// MemoryPool is a budget that queries share. Each may hold a few megabytes besides.
type MemoryPool exec.Pool

// NewMemoryPool returns a pool of some bytes.
func NewMemoryPool(bytes int64) *MemoryPool { return &MemoryPool{Bytes: bytes} }

// Dataset names the graphs that make up the default graph, and the named graphs.
type Dataset struct{ Default, Named []triples.Term }

func (d Dataset) isEmpty() bool { return len(d.Default)+len(d.Named) == 0 }

// Remote limits SERVICE and LOAD. The zero Remote allows nothing.
type Remote struct {
	// Hosts may be reached by http or https, redirects included. An entry is a
	// name or an address, for any port, or has a ":port".
	Hosts []string
	// Transport makes the requests. The default is http.DefaultTransport.
	Transport http.RoundTripper
	// MaxBytes limits each response. The default is 256 MiB.
	MaxBytes int64
}

// SearchFunc answers the pattern
//
//	?resource <predicate> "query"
//
// or, for scores too, (?resource ?score) <predicate> "query". It is called once
// for each such pattern, with its constant object. It must find only what the
// request may see: hits are not checked against the dataset.
type SearchFunc func(ctx context.Context, query triples.Term) ([]Hit, error)

// Hit is a resource that a SearchFunc found.
type Hit struct {
	Resource triples.Term
	Score    float64
}

// evaluation is the matching of one pattern on one snapshot.
type evaluation struct {
	*exec.Run
	options *Options
}

func newEvaluation(ctx context.Context, snapshot *store.Snapshot, options *Options, now time.Time) *evaluation {
	run := exec.NewRun(ctx, exec.Config{
		View: (*view.View)(snapshot), Now: now, Explain: options.Explain,
		Memory: cmp.Or(max(options.MemoryBytes, 0), defaultMemoryBytes),
	})
	if options.OwnDefaultGraph {
		run.Restrict([]triples.Term{{}}, nil)
	}
	return &evaluation{run, options}
}

// useDataset applies the dataset of the options or else, if not nil, that of the request.
func (e *evaluation) useDataset(own *algebra.Dataset) {
	if !e.options.Dataset.isEmpty() {
		own = (*algebra.Dataset)(&e.options.Dataset)
	}
	if own != nil {
		e.Restrict(own.Default, append([]triples.Term{}, own.Named...))
	}
}

func (e *evaluation) plan(pattern algebra.Pattern, columns []algebra.Var, computeLate bool) (_ *exec.Plan, err error) {
	defer exec.Recover(&err)
	request := &plan.Request{Pattern: pattern, Columns: columns, ComputeLate: computeLate, Service: e.service}
	if len(e.options.Search) > 0 {
		request.Search = e.search
	}
	if len(e.options.Bindings) > 0 {
		request.Bindings = make(map[algebra.Var]triples.Term, len(e.options.Bindings))
		for name, term := range e.options.Bindings {
			request.Bindings[algebra.Var(name)] = term
		}
	}
	return plan.Build(e.Run, request)
}

func (e *evaluation) search(predicate triples.Term) func(triples.Term) ([]plan.Hit, error) {
	find := e.options.Search[predicate.Value()]
	if find == nil {
		return nil
	}
	return func(query triples.Term) ([]plan.Hit, error) {
		found, err := find(e.Context(), query)
		hits := make([]plan.Hit, len(found))
		for i, hit := range found {
			hits[i] = plan.Hit(hit)
		}
		return hits, err
	}
}

func (o *Options) client() *remote.Client { return (*remote.Client)(&o.Remote) }
