package badgerkv

import (
	"sync"

	"github.com/dgraph-io/badger/v4"
)

// reads keeps readers from waiting for writers. A new badger transaction waits
// until every commit under way is synced, so during a write all readers share
// one that began before it. Only Get may be called on that one.
type reads struct {
	writing sync.Mutex // one write at a time, so that before lacks no finished one
	mu      sync.RWMutex
	before  *badger.Txn // nil between writes
}

func (r *reads) view(db *badger.DB, read func(*badger.Txn) error) error {
	r.mu.RLock()
	defer r.mu.RUnlock()
	if r.before != nil {
		return read(r.before)
	}
	return db.View(read)
}

// beside does a write.
func (r *reads) beside(db *badger.DB, write func() error) error {
	r.writing.Lock()
	defer r.writing.Unlock()
	txn := db.NewTransaction(false)
	defer txn.Discard()
	r.share(txn)
	defer r.share(nil)
	return write()
}

func (r *reads) share(txn *badger.Txn) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.before = txn
}
