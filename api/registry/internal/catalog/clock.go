package catalog

import (
	"slices"
	"sync"
	"time"
)

// Clock keeps writes from landing behind a harvester. A write is stamped before
// it commits; until it has, Settled does not pass that stamp.
type Clock struct {
	// Now is time.Now if nil.
	Now func() time.Time

	mu      sync.Mutex
	latest  time.Time
	pending []time.Time
}

// tick never goes back, whatever the system's clock does.
func (c *Clock) tick() time.Time {
	now := time.Now
	if c.Now != nil {
		now = c.Now
	}
	if t := now().UTC().Truncate(time.Second); t.After(c.latest) {
		c.latest = t
	}
	return c.latest
}

// Stamp returns a write's datestamp, no earlier than floor, and a function to
// call when the write has committed or failed.
func (c *Clock) Stamp(floor time.Time) (time.Time, func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if floor.After(c.latest) {
		c.latest = floor
	}
	stamp := c.tick()
	c.pending = append(c.pending, stamp)
	return stamp, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		i := slices.Index(c.pending, stamp)
		c.pending = slices.Delete(c.pending, i, i+1)
	}
}

// Settled returns a time such that every write missing from a snapshot taken
// after this call has a datestamp at least as late.
func (c *Clock) Settled() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.pending) > 0 {
		return c.pending[0]
	}
	return c.tick()
}
