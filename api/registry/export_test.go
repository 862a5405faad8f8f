package registry

import "time"

// SetClock makes datestamps follow a test's clock.
func (r *Registry) SetClock(now func() time.Time) { r.clock.Now = now }
