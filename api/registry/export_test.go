package registry

import (
	"context"
	"time"
)

// SetClock makes datestamps follow a test's clock.
func (r *Registry) SetClock(now func() time.Time) { r.clock.Now = now }

// WithSleep makes a harvest wait by a test's function.
func (o HarvestOptions) WithSleep(sleep func(context.Context, time.Duration) error) HarvestOptions {
	o.sleep = sleep
	return o
}
