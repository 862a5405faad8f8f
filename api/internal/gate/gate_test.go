package gate

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// job is work that takes a time, and then commits if it streams.
type job struct {
	takes   time.Duration
	streams bool

	starts int
	ended  time.Duration
	err    error
}

func (j *job) run(ctx context.Context, g *Gate) {
	begun := time.Now()
	j.err = g.Run(ctx, func(ctx context.Context, commit func() error) error {
		j.starts++
		if j.streams {
			if err := errors.Join(commit(), commit()); err != nil {
				return err
			}
		}
		select {
		case <-time.After(j.takes):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	j.ended = time.Since(begun)
}

func TestRun(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		occupied time.Duration
		job      job
		starts   int
		ended    time.Duration
		busy     bool
	}{
		"quick, beside a long one": {time.Minute, job{takes: 10 * ms}, 1, 10 * ms, false},
		"long, alone":              {0, job{takes: time.Second}, 1, time.Second, false},
		"long, after a wait":       {2 * time.Second, job{takes: time.Second}, 2, 3 * time.Second, false},
		"long, and no place comes": {time.Minute, job{takes: time.Second}, 1, trialTime + 5*time.Second, true},
		"a stream waits in place":  {2 * time.Second, job{takes: time.Second, streams: true}, 1, 3 * time.Second, false},
		"a stream gets no place":   {time.Minute, job{takes: time.Second, streams: true}, 1, 5 * time.Second, true},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				g := New("queries", "concurrent_queries", 1, registry.Limits{Queue: 1, QueueSeconds: 5})
				go (&job{takes: c.occupied, streams: true}).run(t.Context(), g)
				synctest.Wait()
				c.job.run(t.Context(), g)
				if j := c.job; j.starts != c.starts || j.ended != c.ended || errors.Is(j.err, httpx.ErrBusy) != c.busy || !c.busy && j.err != nil {
					t.Errorf("%d starts, ended after %v with %v", j.starts, j.ended, j.err)
				}
				time.Sleep(time.Hour)
				if len(g.places) != 0 || g.Running() != 0 || g.Waiting() != 0 {
					t.Errorf("%d places held, %d running, %d waiting", len(g.places), g.Running(), g.Waiting())
				}
			})
		})
	}
}
