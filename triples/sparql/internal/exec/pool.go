package exec

import (
	"fmt"
	"sync"
	"sync/atomic"
)

// ErrPool is a request that is within its own budget, but not within what the others leave.
var ErrPool = fmt.Errorf("%w: the queries that are running hold all that they share", ErrMemory)

// poolStep is how much a run takes from its pool at a time. The first is free,
// so small queries never touch the pool, nor fail for the sake of large ones.
const poolStep = 4 << 20

// Pool is a budget that runs share.
type Pool struct {
	Bytes int64
	taken atomic.Int64
}

// share is what one run has taken from its pool, which is the most that it has held.
type share struct {
	taken   atomic.Int64
	refused atomic.Bool

	mu       sync.Mutex
	released bool
}

// cover takes enough from the pool for the bytes used.
func (r *Run) cover(used int64) {
	s := &r.share
	if r.Pool == nil || used <= s.taken.Load()+poolStep {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	more := used - s.taken.Load()
	if s.released || more <= poolStep || s.refused.Load() {
		return
	}
	if r.Pool.taken.Add(more) > r.Pool.Bytes {
		r.Pool.taken.Add(-more)
		s.refused.Store(true)
		r.exhausted.Store(true)
		return
	}
	s.taken.Add(more)
}

// Release gives back to the pool what the run took. It may be called again.
func (r *Run) Release() {
	s := &r.share
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.released = true; s.taken.Load() > 0 {
		r.Pool.taken.Add(-s.taken.Swap(0))
	}
}
