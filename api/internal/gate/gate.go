// Package gate bounds how much work runs at once, with a short queue for the rest.
//
// What a query will cost is not known in advance, so [Gate.Run] lets each start at
// once, on trial. Only one that outlasts its trial needs a place. If none is
// free it is stopped, waits in the queue holding no memory, and starts again.
// So a quick query never waits behind long ones.
package gate

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

const trialTime = 250 * time.Millisecond

// Gate is a number of places and a queue. It is safe for concurrent use.
type Gate struct {
	places      chan struct{}
	queue       int64
	wait, trial time.Duration
	busy        error

	running, waiting atomic.Int64
}

// New returns a gate whose refusal says what it counts, and names the setting.
func New(what, setting string, places int64, limits registry.Limits) *Gate {
	return &Gate{
		places: make(chan struct{}, places), queue: limits.Queue, wait: limits.QueueTime(), trial: trialTime,
		busy: Busy(what, setting, places),
	}
}

// Busy returns the refusal of one more than a limit allows.
func Busy(what, setting string, limit int64) error {
	return fmt.Errorf("%w: the limit of %d %s at once is reached; try again shortly (the setting is limits.%s)", httpx.ErrBusy, limit, what, setting)
}

// Running returns how many calls of Run are at work, on trial or not.
func (g *Gate) Running() int64 { return g.running.Load() }

// Waiting returns the length of the queue.
func (g *Gate) Waiting() int64 { return g.waiting.Load() }

func (g *Gate) tryEnter() bool {
	select {
	case g.places <- struct{}{}:
		return true
	default:
		return false
	}
}

// Enter takes a place, waiting if need be. After success the caller must Leave.
func (g *Gate) Enter(ctx context.Context) error {
	if g.tryEnter() {
		return nil
	}
	defer g.waiting.Add(-1)
	if g.waiting.Add(1) > g.queue {
		return g.busy
	}
	select {
	case g.places <- struct{}{}:
		return nil
	case <-time.After(g.wait):
		return g.busy
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Leave gives a place back.
func (g *Gate) Leave() { <-g.places }

// Work can be stopped through its context and done again, until commit succeeds.
// It calls commit, from its own goroutine, before it does what cannot be undone.
type Work func(ctx context.Context, commit func() error) error

// Run does some work, once or twice.
func (g *Gate) Run(ctx context.Context, work Work) error {
	if err := g.try(ctx, work); !errors.Is(err, errNoPlace) {
		return err
	}
	if err := g.Enter(ctx); err != nil {
		return err
	}
	defer g.Leave()
	return g.count(ctx, work, func() error { return nil })
}

func (g *Gate) count(ctx context.Context, work Work, commit func() error) error {
	g.running.Add(1)
	defer g.running.Add(-1)
	return work(ctx, commit)
}

var errNoPlace = errors.New("stopped at the end of its trial")

func (g *Gate) try(ctx context.Context, work Work) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t := &trial{gate: g, judged: make(chan struct{})}
	t.timer = time.AfterFunc(g.trial, func() {
		if t.placed = g.tryEnter(); !t.placed {
			t.err = errNoPlace
			cancel(errNoPlace)
		}
		close(t.judged)
	})
	defer t.end()
	err := g.count(ctx, work, func() error { return t.commit(ctx) })
	if err != nil && errors.Is(context.Cause(ctx), errNoPlace) {
		return errNoPlace
	}
	return err
}

// trial is judged once, by whoever comes first: the timer, commit or end.
type trial struct {
	gate   *Gate
	timer  *time.Timer
	judged chan struct{} // closed once placed and err are set
	placed bool
	err    error
}

func (t *trial) commit(ctx context.Context) error {
	if t.timer.Stop() {
		t.err = t.gate.Enter(ctx)
		t.placed = t.err == nil
		close(t.judged)
	}
	<-t.judged
	return t.err
}

func (t *trial) end() {
	if t.timer.Stop() {
		return
	}
	if <-t.judged; t.placed {
		t.gate.Leave()
	}
}
