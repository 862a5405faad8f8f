package catalog

import (
	"testing"
	"time"
)

func TestSettledTimeWaitsForWritesAndNeverGoesBack(t *testing.T) {
	now := time.Unix(1000, 0)
	clock := Clock{Now: func() time.Time { return now }}
	stamp, committed := clock.Stamp(time.Time{})
	now = now.Add(time.Minute)
	if settled := clock.Settled(); settled.After(stamp) {
		t.Errorf("settled at %v while a write stamped %v is under way", settled, stamp)
	}
	committed()
	settled := clock.Settled()
	if !settled.Equal(now) {
		t.Errorf("settled at %v, want %v", settled, now)
	}
	now = now.Add(-time.Hour)
	if stamp, _ := clock.Stamp(time.Time{}); stamp.Before(settled) {
		t.Errorf("stamped %v, behind %v", stamp, settled)
	}
}
