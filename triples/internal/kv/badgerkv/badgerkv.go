// Package badgerkv keeps the store's bytes in a badger folder. It is the only
// package that imports badger.
//
// Every value stays in badger's tables and none in its value log, so ordinary
// compaction reclaims deleted blocks. One process may hold a folder at a time.
package badgerkv

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
)

const (
	memTableBytes  = 16 << 20
	baseLevelBytes = 256 << 20
	// firstLevelBytes stands in for baseLevelBytes while a store is first filled.
	firstLevelBytes = 4 << 30
)

// Backend implements kv.Backend.
type Backend struct {
	mu sync.RWMutex // badger unmaps its files on Close, so no call may overlap that
	db *badger.DB   // nil once closed

	reads reads

	freeBytes func() (int64, bool)
	written   atomic.Bool // whether closing has a memtable to flush
}

// Open opens or creates the database in a folder.
func Open(dir string) (*Backend, error) {
	if err := checkRoomToOpen(dir); err != nil {
		return nil, err
	}
	db, err := badger.Open(settings(dir))
	if isEmptyLog(err) {
		removeEmptyLogs(dir)
		db, err = badger.Open(settings(dir))
	}
	switch {
	case err == nil:
		return &Backend{db: db, freeBytes: func() (int64, bool) { return freeBytes(dir) }}, nil
	case isLocked(err):
		return nil, kv.ErrLocked
	default:
		return nil, fmt.Errorf("badger: %w", err)
	}
}

func settings(dir string) badger.Options {
	return badger.DefaultOptions(dir).
		WithLogger(nil).
		WithMetricsEnabled(false).
		WithSyncWrites(true).
		WithCompression(options.None).   // values come compressed,
		WithBlockCacheSize(0).           // and are cached once decoded
		WithMemTableSize(memTableBytes). // 15% of this must hold a CompareAndSwap
		WithNumMemtables(3).
		WithNumLevelZeroTables(2).
		WithNumCompactors(2).
		WithBaseLevelSize(levelBytes(dir)).
		WithBaseTableSize(8 << 20).
		WithValueThreshold(1 << 20). // above kv.MaxValue
		WithValueLogFileSize(1 << 20)
}

// levelBytes returns the size up to which a store has one level. That makes
// fewer copies, and deletions soon take effect, but scattered ones rewrite the
// whole level. A large load only appends, and badger would copy all of it again
// to move it down, so a store that opens small may grow further in one level.
func levelBytes(dir string) int64 {
	var size int64
	for _, table := range filesOf(dir, ".sst") {
		size += table.Size()
	}
	if size < baseLevelBytes {
		return firstLevelBytes
	}
	return baseLevelBytes
}

// isLocked goes by the message, as badger has no sentinel for it.
func isLocked(err error) bool {
	return strings.Contains(err.Error(), "Another process is using this Badger database")
}

// isEmptyLog reports badger's refusal of a log file of no length, which a process
// killed while making or deleting one leaves behind. badger mends the first such
// file that it meets, but fails all the same.
func isEmptyLog(err error) bool {
	return err != nil && strings.Contains(err.Error(), "Create a new file")
}

func removeEmptyLogs(dir string) {
	for _, log := range filesOf(dir, ".mem", ".vlog") {
		if log.Size() == 0 {
			_ = os.Remove(filepath.Join(dir, log.Name())) // or else opening fails again, and says why
		}
	}
}

// filesOf lists a folder's files by extension. It leaves any failure for badger to meet and report.
func filesOf(dir string, extensions ...string) (files []os.FileInfo) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !slices.Contains(extensions, filepath.Ext(entry.Name())) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	return files
}

func (b *Backend) use(ctx context.Context, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	b.mu.RLock()
	defer b.mu.RUnlock()
	if b.db == nil {
		return kv.ErrClosed
	}
	return work()
}

// Get implements kv.Backend.
func (b *Backend) Get(ctx context.Context, key string) (value []byte, err error) {
	err = b.use(ctx, func() error {
		return b.reads.view(b.db, func(txn *badger.Txn) error {
			value, err = get(txn, key)
			return err
		})
	})
	return value, err
}

func get(txn *badger.Txn, key string) ([]byte, error) {
	item, err := txn.Get([]byte(key))
	if errors.Is(err, badger.ErrKeyNotFound) {
		return nil, kv.ErrNotFound
	}
	if err != nil {
		return nil, err
	}
	return item.ValueCopy(nil)
}

// Put implements kv.Backend.
func (b *Backend) Put(ctx context.Context, entries []kv.Entry) error {
	return b.batch(ctx, len(entries), entries, func(batch *badger.WriteBatch, i int) error {
		return batch.Set([]byte(entries[i].Key), entries[i].Value)
	})
}

// Delete implements kv.Backend.
func (b *Backend) Delete(ctx context.Context, keys []string) error {
	return b.batch(ctx, len(keys), nil, func(batch *badger.WriteBatch, i int) error {
		return batch.Delete([]byte(keys[i]))
	})
}

func (b *Backend) batch(ctx context.Context, n int, adding []kv.Entry, write func(*badger.WriteBatch, int) error) error {
	return b.use(ctx, func() error {
		if err := b.checkRoom(adding); err != nil {
			return err
		}
		err := b.reads.beside(b.db, func() error {
			batch := b.db.NewWriteBatch()
			defer batch.Cancel()
			for i := range n {
				if err := write(batch, i); err != nil {
					return err
				}
			}
			return batch.Flush()
		})
		if err != nil {
			return err
		}
		// Compaction keeps a deleted value until a later read has finished.
		return b.db.View(func(*badger.Txn) error { return nil })
	})
}

// Scan implements kv.Backend.
func (b *Backend) Scan(ctx context.Context, prefix string, visit func(key string)) error {
	return b.use(ctx, func() error {
		return b.db.View(func(txn *badger.Txn) error {
			keys := txn.NewIterator(badger.IteratorOptions{Prefix: []byte(prefix)})
			defer keys.Close()
			for keys.Rewind(); keys.Valid() && ctx.Err() == nil; keys.Next() {
				visit(string(keys.Item().Key()))
			}
			return ctx.Err()
		})
	})
}

// CompareAndSwap implements kv.Backend.
func (b *Backend) CompareAndSwap(ctx context.Context, old []byte, next kv.Entry, with ...kv.Entry) error {
	entries := append([]kv.Entry{next}, with...)
	err := b.use(ctx, func() error {
		if err := b.checkRoom(entries); err != nil {
			return err
		}
		return b.reads.beside(b.db, func() error {
			return b.db.Update(func(txn *badger.Txn) error { return swap(txn, old, entries) })
		})
	})
	if errors.Is(err, badger.ErrConflict) {
		return kv.ErrConflict
	}
	return err
}

// swap sets the entries, if the first one's key still has the old value.
func swap(txn *badger.Txn, old []byte, entries []kv.Entry) error {
	current, err := get(txn, entries[0].Key)
	if err != nil && !errors.Is(err, kv.ErrNotFound) {
		return err
	}
	if !bytes.Equal(current, old) {
		return kv.ErrConflict
	}
	for _, e := range entries {
		if err := txn.Set([]byte(e.Key), e.Value); err != nil {
			return err
		}
	}
	return nil
}

// Reclaim implements kv.Backend.
func (b *Backend) Reclaim(ctx context.Context) error {
	// Flatten leaves the memtable alone, and with it the latest deletions. The
	// only call that flushes it is DropPrefix, and only for a prefix that exists.
	// Keys at both ends also make the compaction span every table.
	const first, last = "\x00reclaim", "\xffreclaim"
	if err := b.Put(ctx, []kv.Entry{{Key: first, Value: []byte{1}}}); err != nil {
		return err
	}
	if err := b.Delete(ctx, []string{last}); err != nil {
		return err
	}
	return b.use(ctx, func() error {
		if err := b.db.DropPrefix([]byte(first)); err != nil {
			return err
		}
		return b.db.Flatten(1)
	})
}

// Close implements kv.Backend.
func (b *Backend) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.db == nil {
		return nil
	}
	db := b.db
	b.db = nil
	if free, known := b.freeBytes(); known && free < memTableBytes && b.written.Load() {
		// Every write is in badger's log. The folder stays locked until the process ends.
		return fmt.Errorf("%w, so the store was not closed; nothing is lost, and it opens again once there is room", errDiskFull)
	}
	return db.Close()
}
