// Package cache bounds the memory held by decoded blocks.
//
// A cached value hangs in a Slot of the immutable object that it was decoded
// from, so a hit is one atomic load, with no hashing and no lock. Eviction
// (by the clock algorithm) only empties the slot: whoever holds the value may
// go on using it.
package cache

import (
	"sync"
	"sync/atomic"
)

// Cache is a budget shared by slots. It is safe for concurrent use.
type Cache struct {
	mu    sync.Mutex
	free  int
	queue []resident
}

type resident struct {
	slot interface{ evict() bool }
	size int
}

// New returns a cache of about so many bytes.
func New(bytes int) *Cache { return &Cache{free: bytes} }

// Slot holds at most one cached value. The zero Slot is empty.
type Slot[T any] struct {
	value atomic.Pointer[T]
	used  atomic.Bool
}

// Get returns the value, or nil.
func (s *Slot[T]) Get() *T {
	value := s.value.Load()
	if value != nil && !s.used.Load() {
		s.used.Store(true)
	}
	return value
}

// Put fills an empty slot with a value of a size in bytes, and evicts others to make room.
func (s *Slot[T]) Put(c *Cache, value *T, size int) {
	if !s.value.CompareAndSwap(nil, value) {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.free -= size
	c.queue = append(c.queue, resident{s, size})
	// The last value stays even if it is over the budget: it is about to be read.
	for c.free < 0 && len(c.queue) > 1 {
		oldest := c.queue[0]
		c.queue[0], c.queue = resident{}, c.queue[1:]
		if oldest.slot.evict() {
			c.free += oldest.size
		} else {
			c.queue = append(c.queue, oldest)
		}
	}
}

// evict empties the slot, unless it was used since it was last asked.
func (s *Slot[T]) evict() bool {
	if s.used.Swap(false) {
		return false
	}
	s.value.Store(nil)
	return true
}
