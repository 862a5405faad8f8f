package registry

import (
	"context"
	"fmt"
	"log/slog"
	"sync"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// maxFaults is how many faults Check lists for each part.
const maxFaults = 20

// Health is what Check found.
type Health struct {
	Contents
	// Published and Withdrawn count the resources that have a datestamp.
	Published int `json:"published"`
	Withdrawn int `json:"withdrawn"`
	// Faults is empty for a sound store.
	Faults []string `json:"faults"`
}

// Check reads the whole store back, compares the datestamps with the records, and
// compares the search index, once it has caught up, with both. Reads and writes
// go on meanwhile. Damage to the triples themselves is an error, not a fault.
func (r *Registry) Check(ctx context.Context) (Health, error) {
	r.upkeep.RLock()
	defer r.upkeep.RUnlock()
	if err := r.store.Check(ctx); err != nil {
		return Health{}, fmt.Errorf("checking the triples: %w", err)
	}
	health := Health{Contents: Contents{Base: r.base}, Faults: []string{}}
	if err := r.checkCatalog(ctx, &health); err != nil {
		return Health{}, fmt.Errorf("checking the datestamps: %w", err)
	}
	if err := r.index.Check(ctx, health.faultsOf("search index (compact builds it again)")); err != nil {
		return Health{}, fmt.Errorf("checking the search index: %w", err)
	}
	return health, nil
}

func (r *Registry) checkCatalog(ctx context.Context, health *Health) error {
	s, err := r.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return err
	}
	defer s.Close()
	for q := range allQuads(s.all) {
		health.count(q)
	}
	health.Published, health.Withdrawn = catalog.Check(s.all, r.names, health.faultsOf("datestamps"))
	return s.Err()
}

func (h *Health) faultsOf(part string) func(string) {
	count := 0
	return func(fault string) {
		if count++; count <= maxFaults {
			h.Faults = append(h.Faults, part+": "+fault)
		} else if count == maxFaults+1 {
			h.Faults = append(h.Faults, part+": and more")
		}
	}
}

// Compact gives the space of deleted data back and purges its text, from the search
// index too, which it builds again. Writers wait meanwhile, and searches find
// nothing but say so. What a running query still reads stays until a later Compact.
func (r *Registry) Compact(ctx context.Context) error {
	r.upkeep.Lock()
	// The indexer's snapshots would keep the old blocks, so it stops first.
	err := r.index.Discard(func() error { return r.store.Compact(ctx) })
	r.upkeep.Unlock()
	if r.warm(); err != nil {
		return err
	}
	if err := r.index.AwaitRecords(ctx); err != nil {
		return fmt.Errorf("the store is compacted, but its records are not yet indexed: %w", err)
	}
	return nil
}

// KeepWarm is for servers: it loads what queries need most into memory, in the
// background, now and after each large import until Close.
func (r *Registry) KeepWarm() {
	w := &r.warmer
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.wanted != nil {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	w.wanted, w.stop = make(chan struct{}, 1), stop
	w.running.Go(func() {
		for ctx.Err() == nil {
			r.preload(ctx)
			select {
			case <-w.wanted:
			case <-ctx.Done():
			}
		}
	})
}

func (r *Registry) preload(ctx context.Context) {
	// Compact would not purge what this holds, and asks again when it is done.
	if !r.upkeep.TryRLock() {
		return
	}
	defer r.upkeep.RUnlock()
	if err := r.store.Preload(ctx); err != nil && ctx.Err() == nil {
		slog.Warn("preloading the store failed", "error", err)
	}
}

// warmer is the state of KeepWarm.
type warmer struct {
	mu      sync.Mutex
	wanted  chan struct{} // nil until it is on
	stop    context.CancelFunc
	running sync.WaitGroup
}

func (w *warmer) isOn() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.wanted != nil
}

// warm asks for another preload, if KeepWarm was called.
func (r *Registry) warm() {
	r.warmer.mu.Lock()
	defer r.warmer.mu.Unlock()
	select {
	case r.warmer.wanted <- struct{}{}:
	default:
	}
}

// largeImport is how many new statements of RDF call for a preload.
const largeImport = 50_000

func (r *Registry) warmAfter(report *Report) {
	if report.NewTriples >= largeImport || report.Added+report.Changed >= manyRecords {
		r.warm()
	}
}

func (r *Registry) stopBackground() {
	if r.warmer.isOn() {
		r.warmer.stop()
		r.warmer.running.Wait()
	}
	r.index.Close()
}
