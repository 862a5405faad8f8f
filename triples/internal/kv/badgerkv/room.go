package badgerkv

import (
	"errors"
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

var errDiskFull = errors.New("the disk is nearly full")

// checkRoom refuses a write while the disk still has room for badger's own
// work. badger writes through memory maps of sparse files, where a full disk
// is not an error but a signal that kills the process. Deletions need less
// room, so that a refused write can be cleared away.
func (b *Backend) checkRoom(adding []kv.Entry) error {
	free, known := b.freeBytes()
	need := int64(memTableBytes)
	if len(adding) > 0 {
		// A compaction writes a level's new tables before it deletes the old ones.
		var tables int64
		for _, level := range b.db.Levels() {
			tables += level.Size
		}
		need += 2*memTableBytes + min(tables, b.db.Opts().BaseLevelSize+2*memTableBytes)
	}
	for _, e := range adding {
		need += 2 * int64(len(e.Value))
	}
	if known && free < need {
		return fmt.Errorf("%w: %d MiB are free, and a safe write needs %d", errDiskFull, free>>20, need>>20+1)
	}
	b.written.Store(true)
	return nil
}

// checkRoomToOpen allows for badger's new files, and for the logs of a process
// that did not close, which it flushes at once.
func checkRoomToOpen(dir string) error {
	need := 1<<20 + int64(len(filesOf(dir, ".mem")))*memTableBytes
	if free, known := freeBytes(dir); known && free < need {
		return fmt.Errorf("%w: %d MiB are free, and opening needs %d", errDiskFull, free>>20, need>>20)
	}
	return nil
}
