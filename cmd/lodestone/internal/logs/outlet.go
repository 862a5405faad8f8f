package logs

import (
	"io"
	"sync"
	"time"
)

const (
	maxPending = 4 << 20
	// batchTime spares a busy server a system call for each line.
	batchTime = 10 * time.Millisecond
	closeTime = time.Second
)

// outlet writes lines from a goroutine of its own. If nobody reads them, it
// drops and counts the excess, so that a stuck pipe cannot stop the server.
type outlet struct {
	w                  io.Writer
	wake, closed, done chan struct{}

	mu      sync.Mutex
	pending []byte
	lost    int
}

func newOutlet(w io.Writer) *outlet {
	return &outlet{w: w, wake: make(chan struct{}, 1), closed: make(chan struct{}), done: make(chan struct{})}
}

func (o *outlet) Write(line []byte) (int, error) {
	o.mu.Lock()
	if len(o.pending) < maxPending {
		o.pending = append(o.pending, line...)
	} else {
		o.lost++
	}
	o.mu.Unlock()
	select {
	case o.wake <- struct{}{}:
	default:
	}
	return len(line), nil
}

func (o *outlet) run(reportLoss func(lines int)) {
	defer close(o.done)
	var batch []byte
	for open := true; open; {
		select {
		case <-o.wake:
			time.Sleep(batchTime)
		case <-o.closed:
			open = false
		}
		o.mu.Lock()
		lost := o.lost
		batch, o.pending, o.lost = o.pending, batch[:0], 0
		o.mu.Unlock()
		if lost > 0 {
			reportLoss(lost)
			open = true // for that line's sake
		}
		if len(batch) > 0 {
			_, _ = o.w.Write(batch) // a log that fails has nowhere to say so
		}
	}
}

func (o *outlet) close() {
	close(o.closed)
	select {
	case <-o.done:
	case <-time.After(closeTime):
	}
}
