// Package kv is the small interface between the store and whatever keeps its
// bytes, with an implementation in memory.
//
// The store changes a value only through CompareAndSwap. Put is for keys that
// are written once, so it need not be atomic and a back end may cache freely.
package kv

import (
	"context"
	"errors"
)

// MaxValue is the size of the largest value that a back end must take.
const MaxValue = 900 << 10

var (
	// ErrNotFound is returned by Get for a key that is absent.
	ErrNotFound = errors.New("key not found")
	// ErrConflict is returned by CompareAndSwap when the key holds another value.
	ErrConflict = errors.New("another writer changed the store")
	// ErrLocked is returned on opening a back end that another process holds.
	ErrLocked = errors.New("the store is in use by another process")
	// ErrAbsent is returned on opening a back end that must exist and does not.
	ErrAbsent = errors.New("there is no such store")
	// ErrClosed is returned by every method after Close.
	ErrClosed = errors.New("the store is closed")
)

// Entry is a key and its value, which is never empty.
type Entry struct {
	Key   string
	Value []byte
}

// Backend is an ordered key-value store, safe for concurrent use. A write is
// durable when it returns; one that fails may still have happened. Neither side
// changes a value's bytes after handing them over.
type Backend interface {
	// Get returns the value of a key.
	Get(ctx context.Context, key string) ([]byte, error)
	// Put writes any number of entries, not atomically.
	Put(ctx context.Context, entries []Entry) error
	// Delete removes any number of keys, not atomically. Absent keys are no error.
	Delete(ctx context.Context, keys []string) error
	// Scan visits the keys with a prefix in byte order. visit must not call the back end.
	Scan(ctx context.Context, prefix string, visit func(key string)) error
	// CompareAndSwap atomically writes next and at most two more entries, if
	// next.Key holds old. A nil old means that the key must be absent.
	CompareAndSwap(ctx context.Context, old []byte, next Entry, with ...Entry) error
	// Reclaim gives back the space of deleted keys, where that takes asking.
	// The caller must not write meanwhile.
	Reclaim(ctx context.Context) error
	// Close waits for calls in progress and releases the back end.
	Close() error
}
