package kv

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"sync"
)

// Memory is a Backend that keeps nothing beyond the process.
type Memory struct {
	mu     sync.Mutex
	values map[string][]byte // nil once closed
}

// NewMemory returns an empty Memory.
func NewMemory() *Memory { return &Memory{values: map[string][]byte{}} }

func (m *Memory) use(ctx context.Context, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.values == nil {
		return ErrClosed
	}
	return work()
}

// Get implements Backend.
func (m *Memory) Get(ctx context.Context, key string) (value []byte, err error) {
	err = m.use(ctx, func() error {
		if value = m.values[key]; value == nil {
			return ErrNotFound
		}
		return nil
	})
	return value, err
}

// Put implements Backend.
func (m *Memory) Put(ctx context.Context, entries []Entry) error {
	return m.use(ctx, func() error {
		for _, e := range entries {
			m.values[e.Key] = e.Value
		}
		return nil
	})
}

// Delete implements Backend.
func (m *Memory) Delete(ctx context.Context, keys []string) error {
	return m.use(ctx, func() error {
		for _, key := range keys {
			delete(m.values, key)
		}
		return nil
	})
}

// Scan implements Backend.
func (m *Memory) Scan(ctx context.Context, prefix string, visit func(key string)) error {
	return m.use(ctx, func() error {
		var keys []string
		for key := range m.values {
			if strings.HasPrefix(key, prefix) {
				keys = append(keys, key)
			}
		}
		slices.Sort(keys)
		for _, key := range keys {
			visit(key)
		}
		return nil
	})
}

// CompareAndSwap implements Backend.
func (m *Memory) CompareAndSwap(ctx context.Context, old []byte, next Entry, with ...Entry) error {
	return m.use(ctx, func() error {
		if !bytes.Equal(m.values[next.Key], old) {
			return ErrConflict
		}
		m.values[next.Key] = next.Value
		for _, e := range with {
			m.values[e.Key] = e.Value
		}
		return nil
	})
}

// Reclaim implements Backend.
func (m *Memory) Reclaim(ctx context.Context) error {
	return m.use(ctx, func() error { return nil })
}

// Close implements Backend.
func (m *Memory) Close() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.values = nil
	return nil
}
