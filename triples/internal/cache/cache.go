// Package cache bounds the memory held by decoded blocks.
//
// A cached value hangs in a Slot of the immutable object that it was decoded
// from, so a hit is one atomic load, with no hashing and no lock. Eviction
// (by the clock algorithm) only empties the slot: whoever holds the value may
// go on using it.
package cache

import (
	"container/list"
	"sync"
	"sync/atomic"
)

// Cache is a budget shared by slots. It is safe for concurrent use.
type Cache struct {
	budget int

	mu    sync.Mutex
	used  int
	queue list.List // of *resident, oldest first
}

// resident is a filled slot, of any type.
type resident struct {
	slot interface {
		wasUsed() bool
		empty(*Cache)
	}
	size int
}

// New returns a cache of about so many bytes.
func New(bytes int) *Cache { return &Cache{budget: bytes} }

// HasRoom reports whether the cache can take values that nobody asked for, and
// still have some room for those that somebody will.
func (c *Cache) HasRoom() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.used < c.budget-c.budget/16
}

// Slot holds at most one cached value. The zero Slot is empty.
type Slot[T any] struct {
	value atomic.Pointer[T]
	used  atomic.Bool
	entry *list.Element // guarded by the cache's lock
}

// Get returns the value, or nil.
func (s *Slot[T]) Get() *T {
	value := s.value.Load()
	if value != nil && !s.used.Load() {
		s.used.Store(true)
	}
	return value
}

// Put fills an empty slot with a value of a size in bytes, after evicting others to make room.
func (s *Slot[T]) Put(c *Cache, value *T, size int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if s.entry != nil {
		return
	}
	for chances := c.queue.Len(); c.used+size > c.budget && c.queue.Len() > 0; chances-- {
		if oldest := c.queue.Front(); chances > 0 && oldest.Value.(*resident).slot.wasUsed() {
			c.queue.MoveToBack(oldest)
		} else {
			oldest.Value.(*resident).slot.empty(c)
		}
	}
	c.used += size
	s.entry = c.queue.PushBack(&resident{s, size})
	s.value.Store(value)
}

// Drop empties the slot of an object that has been superseded, and reports whether it was filled.
func (s *Slot[T]) Drop(c *Cache) bool {
	if s.value.Load() == nil {
		return false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	s.empty(c)
	return true
}

func (s *Slot[T]) wasUsed() bool { return s.used.Swap(false) }

func (s *Slot[T]) empty(c *Cache) {
	if s.entry != nil {
		c.used -= c.queue.Remove(s.entry).(*resident).size
		s.entry = nil
		s.value.Store(nil)
	}
}
