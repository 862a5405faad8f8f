package registry

import (
	"context"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/store"
)

// SetClock makes datestamps follow a test's clock.
func (r *Registry) SetClock(now func() time.Time) { r.clock.Now = now }

// WithSleep makes a harvest wait by a test's function.
func (o HarvestOptions) WithSleep(sleep func(context.Context, time.Duration) error) HarvestOptions {
	o.sleep = sleep
	return o
}

// Tamper writes to the store behind the registry's back.
func (r *Registry) Tamper(ctx context.Context, change func(*store.Tx) error) error {
	_, err := r.store.Update(ctx, change)
	return err
}
