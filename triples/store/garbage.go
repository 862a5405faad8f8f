package store

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
)

// The log is folded at Options.FoldQuads or at either of these, which bound
// the time to open a store after a crash.
const (
	foldCommits = 4096
	foldBytes   = 16 << 20
)

// garbage holds back unneeded keys until no reader can need them. A reader
// pins the epoch in which it began, and each retirement ends an epoch. In a
// shared store the epochs are generations, and the back end holds the keys.
type garbage struct {
	epoch   uint64
	pins    map[uint64]int
	retired []retirement // oldest first
}

type retirement struct {
	epoch uint64 // the last in which the keys were needed
	keys  []string
}

func (g *garbage) retire(keys []string) {
	if len(keys) > 0 {
		g.retired = append(g.retired, retirement{g.epoch, keys})
		g.epoch++
	}
}

// oldest returns the first epoch that a reader has, or may yet pin.
func (g *garbage) oldest() uint64 {
	oldest := g.epoch
	for epoch := range g.pins {
		oldest = min(oldest, epoch)
	}
	return oldest
}

// isDue reports whether the oldest retirement can be deleted.
func (g *garbage) isDue() bool {
	return len(g.retired) > 0 && g.retired[0].epoch < g.oldest()
}

// pinned is a version whose keys stay until release is called.
type pinned struct {
	*version
	settled time.Time
	release func()
}

// pin returns the version of the last commit.
func (s *Store) pin(ctx context.Context) (p pinned, err error) {
	if err = ctx.Err(); err == nil && s.shared != nil {
		p.settled, err = s.refresh(ctx)
	}
	if err != nil {
		return p, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return p, ErrClosed
	}
	g, epoch := &s.garbage, s.garbage.epoch
	if g.pins == nil {
		g.pins = map[uint64]int{}
	}
	g.pins[epoch]++
	var once sync.Once
	p.version, p.release = s.current, func() { once.Do(func() { s.unpin(epoch) }) }
	return p, nil
}

// retire has keys deleted once no reader of an older version can need them. It
// needs the turn. After a failure, a sweep will find them.
func (s *Store) retire(ctx context.Context, keys []string) error {
	if s.shared != nil {
		err := s.shared.Retire(ctx, keys)
		s.orphans = s.orphans || err != nil
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.garbage.retire(keys); s.garbage.isDue() {
		s.wakeTidier()
	}
	return nil
}

func (s *Store) unpin(epoch uint64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	g := &s.garbage
	if g.pins[epoch]--; g.pins[epoch] == 0 {
		if delete(g.pins, epoch); epoch < g.epoch && g.isDue() {
			s.wakeTidier()
		}
	}
}

// collect deletes the garbage that is due. It needs the turn.
func (s *Store) collect(ctx context.Context) error {
	if s.shared != nil {
		if err := s.renew(ctx); err != nil {
			return err
		}
		return s.shared.Collect(ctx)
	}
	for {
		s.mu.Lock()
		due, retired := s.garbage.isDue(), s.garbage.retired
		s.mu.Unlock()
		if !due {
			return nil
		}
		if err := s.backend.Delete(ctx, retired[0].keys); err != nil {
			return fmt.Errorf("deleting unused blocks: %w", err)
		}
		s.mu.Lock()
		s.garbage.retired[0] = retirement{}
		s.garbage.retired = s.garbage.retired[1:]
		s.mu.Unlock()
	}
}

// sweep retires every key that the current version does not need, such as the
// blocks of a write that crashed. It needs the turn.
func (s *Store) sweep(ctx context.Context) error {
	v := s.version()
	blobs := map[string]bool{}
	for ref := range v.refs() {
		for _, key := range ref.Keys() {
			blobs[key] = true
		}
	}
	var orphans []string
	for prefix, needed := range map[string]func(string) bool{
		blob.Prefix:  func(key string) bool { return blobs[key] },
		redoPrefix:   func(key string) bool { return key > seqKey(redoPrefix, v.folded) },
		changePrefix: func(key string) bool { return key > seqKey(changePrefix, v.trimmed) },
	} {
		err := s.backend.Scan(ctx, prefix, func(key string) {
			if !needed(key) {
				orphans = append(orphans, key)
			}
		})
		if err != nil {
			return fmt.Errorf("looking for unused blocks: %w", err)
		}
	}
	s.orphans = false
	return s.retire(ctx, orphans)
}

// shouldFold reports whether a version's log has reached a multiple of its limit.
func (s *Store) shouldFold(v *version, times float64) bool {
	return max(float64(v.redoQuads)/float64(s.options.FoldQuads), float64(v.seq-v.folded)/foldCommits, float64(v.redoBytes)/foldBytes) >= times
}

// fold writes the overlay into blocks. It needs the turn.
func (s *Store) fold(ctx context.Context) error {
	c := s.begin(ctx)
	defer c.end()
	return c.commitState(c.from.state, c.from.trimmed)
}

// wakeTidier has upkeep done in the background. It needs mu. The goroutine
// ends when there is nothing to do, so an idle store has none.
func (s *Store) wakeTidier() {
	if s.retidy = true; s.tidying || s.closed {
		return
	}
	s.tidying = true
	s.tidier.Go(func() {
		for s.goOnTidying() {
			if s.tidy(context.Background()) != nil {
				// Nothing is lost. The next write tries again, and in the end reports the cause.
				s.mu.Lock()
				s.retidy = false
				s.mu.Unlock()
			}
		}
	})
}

func (s *Store) goOnTidying() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tidying, s.retidy = s.retidy, false
	return s.tidying
}

func (s *Store) tidy(ctx context.Context) error {
	if err := s.takeTurn(ctx); err != nil {
		return err
	}
	defer s.endTurn()
	return s.tidyUp(ctx, 1)
}

// tidyUp folds the log if it has reached a multiple of its limit. It needs the turn.
func (s *Store) tidyUp(ctx context.Context, times float64) error {
	if s.orphans {
		if err := s.sweep(ctx); err != nil {
			return err
		}
	}
	if s.shared == nil { // else it is done without the turn
		if err := s.collect(ctx); err != nil {
			return err
		}
	}
	if !s.shouldFold(s.version(), times) {
		return nil
	}
	return s.fold(ctx)
}

// tidyForClose makes the next Open quick. Whatever fails here is left for it to do.
func (s *Store) tidyForClose(ctx context.Context) {
	if s.stale || s.inMemory {
		return
	}
	if s.shouldFold(s.current, 0.25) {
		_ = s.fold(ctx)
	}
	if s.collect(ctx) != nil || !s.dirty || s.orphans {
		return
	}
	s.mu.Lock()
	clean := len(s.garbage.retired) == 0
	s.mu.Unlock()
	if clean {
		_ = s.backend.Delete(ctx, []string{blob.DirtyKey})
	}
}
