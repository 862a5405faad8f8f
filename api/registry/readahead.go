package registry

import (
	"bytes"
	"context"
	"io"

	"golang.org/x/sync/semaphore"
)

const (
	// smallFileBytes is the most that a file may have to be mapped beside others.
	smallFileBytes = 2 << 20
	// A crew holds at most so many bytes and files. Records take several times their files' size.
	crewBytes = 8 << 20
	crewFiles = 32
)

// crew maps small files on all processors, and sends their events in the order of the files.
type crew struct {
	room *semaphore.Weighted
	last chan struct{} // closed once the last file's events are sent
}

func newCrew() *crew {
	c := &crew{room: semaphore.NewWeighted(crewBytes), last: make(chan struct{})}
	close(c.last)
	return c
}

// start has a file read in the background, once there is room for it.
func (c *crew) start(ctx context.Context, size int, read func(send func(event) error) error, send func(event) error) error {
	weight := int64(max(size, crewBytes/crewFiles))
	if err := c.room.Acquire(ctx, weight); err != nil {
		return err
	}
	previous, sent := c.last, make(chan struct{})
	c.last = sent
	go func() {
		defer c.room.Release(weight)
		defer close(sent)
		var held []event
		// Sending fails only when ctx is done, which the walk sees too.
		_ = read(func(e event) error {
			held = append(held, e)
			return nil
		})
		<-previous
		for _, e := range held {
			if send(e) != nil {
				return
			}
		}
	}()
	return nil
}

// wait returns once the events of all files so far are sent.
func (c *crew) wait() { <-c.last }

// preload reads the start of some content, and returns a reader of all of it.
// If that start is the whole, the reader outlives the content's own.
func preload(content io.Reader) (all io.Reader, size int, whole bool) {
	var start bytes.Buffer
	switch _, err := start.ReadFrom(io.LimitReader(content, smallFileBytes)); {
	case err != nil:
		return io.MultiReader(&start, failedReader{err}), 0, false
	case start.Len() == smallFileBytes:
		return io.MultiReader(&start, content), 0, false
	default:
		return &start, start.Len(), true
	}
}

type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }
