package kv

import (
	"context"
	"errors"
	"fmt"
	"time"
)

var (
	// ErrUnavailable is wrapped by the failures of a shared back end that may pass.
	ErrUnavailable = errors.New("the database is unavailable")
	// ErrLapsed is returned to a process that the others have given up for dead.
	ErrLapsed = fmt.Errorf("%w: this process was out of touch for longer than its lease", ErrUnavailable)
	// ErrInDoubt is wrapped when a swap may yet take effect, so that reading cannot settle it.
	ErrInDoubt = errors.New("the database did not say whether it committed")
)

// Status is a shared back end at one moment.
type Status struct {
	// Value is that of the key asked for, or nil.
	Value []byte
	// Generation counts the swaps so far.
	Generation uint64
	// Settled is no later than the Stamp of any turn whose swaps are still to come.
	Settled time.Time
	// Unswept says that a turn may have left keys that are neither needed nor retired.
	Unswept bool
}

// Shared is a Backend that many processes use at once. Each holds a lease, by
// the back end's clock, on the generations that it reads and on its turn to
// write. While a process has the turn, no other's swap succeeds; once it has
// lost the turn, none of its own does.
//
// Lock, Unlock, Stamp and Retire are for one goroutine at a time.
type Shared interface {
	Backend
	// GetMany returns the values of keys, with nil for those that are absent.
	GetMany(ctx context.Context, keys []string) ([][]byte, error)
	// Status sees every swap that was acknowledged before the call.
	Status(ctx context.Context, key string) (Status, error)
	// Swap is CompareAndSwap, and returns the generation that it began.
	Swap(ctx context.Context, old []byte, next Entry, with ...Entry) (uint64, error)

	// Lease returns how long this process's claims last without Renew.
	Lease() time.Duration
	// Renew extends the lease, and keeps the keys of all generations from oldest on.
	Renew(ctx context.Context, oldest uint64) error

	// Lock waits for the turn. Processes get it in the order that they asked.
	Lock(ctx context.Context) error
	// Unlock ends the turn and sets Status.Unswept. If it fails, Renew does it later.
	Unlock(ctx context.Context, unswept bool) error
	// Stamp returns the time, and keeps Status.Settled from passing it during this turn.
	Stamp(ctx context.Context) (time.Time, error)

	// Retire notes keys that neither this generation nor a later one needs. It needs the turn.
	Retire(ctx context.Context, keys []string) error
	// Collect ends the leases that have run out, and deletes the retired keys that no lease keeps.
	Collect(ctx context.Context) error
	// Collected returns the oldest generation whose keys are sure to be there.
	Collected(ctx context.Context) (uint64, error)
}
