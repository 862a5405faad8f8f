package registry

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/lodestone-rdf/lodestone/triples/store"
)

// isDatabase reports whether a store's location is a URL, which may hold a password.
func isDatabase(location string) bool {
	return strings.HasPrefix(location, "postgres://") || strings.HasPrefix(location, "postgresql://")
}

func openStore(options Options) (*store.Store, error) {
	if options.Store == "" {
		return store.OpenMemory(store.Options{}), nil
	}
	if !isDatabase(options.Store) && (strings.Contains(options.Store, "://") || strings.Contains(options.Store, "password=")) {
		return nil, usageError("the store must be a folder or a postgres:// URL")
	}
	s, err := store.Open(options.Store, store.Options{MustExist: options.MustExist})
	if options.MustExist && errors.Is(err, store.ErrAbsent) {
		where := "at " + options.Store
		if isDatabase(options.Store) {
			where = "in that database"
		}
		return nil, fmt.Errorf("there is no store %s: import something first, or name one with --store", where)
	}
	return s, err
}

// indexFolder is where this process keeps its search index.
type indexFolder struct {
	path    string // empty for memory
	release func() error
}

// claimIndexFolder finds a folder for a store's index that no other process uses.
func claimIndexFolder(options Options, storeID string) (indexFolder, error) {
	nothing := func() error { return nil }
	switch {
	case options.Store == "":
		return indexFolder{"", nothing}, nil
	case !isDatabase(options.Store):
		return indexFolder{filepath.Join(options.Store, "search"), nothing}, nil
	case !filepath.IsLocal(storeID):
		return indexFolder{}, fmt.Errorf("%w: its id is %q", store.ErrCorrupt, storeID)
	case options.Config.SearchFolder != "":
		return claimSlot(filepath.Join(options.Config.SearchFolder, storeID))
	}
	if cache, err := os.UserCacheDir(); err == nil {
		if folder, err := claimSlot(filepath.Join(cache, "lodestone", "search", storeID)); err == nil {
			return folder, nil
		}
	}
	// A user with no home builds the index at each start.
	temporary, err := os.MkdirTemp("", "lodestone-search")
	if err != nil {
		return indexFolder{}, fmt.Errorf("no folder for the search index; set search_folder: %w", err)
	}
	return indexFolder{temporary, func() error { return os.RemoveAll(temporary) }}, nil
}

// claimSlot takes the first numbered folder that is free, so that a restarted
// server finds an index to go on with. An empty bolt file, which bleve brings,
// serves as a lock that works on every system and ends with its process.
func claimSlot(parent string) (indexFolder, error) {
	if err := os.MkdirAll(parent, 0o700); err != nil {
		return indexFolder{}, fmt.Errorf("the search folder: %w", err)
	}
	for slot := 1; ; slot++ {
		path := filepath.Join(parent, strconv.Itoa(slot))
		lock, err := bbolt.Open(path+".lock", 0o600, &bbolt.Options{Timeout: time.Millisecond})
		switch {
		case err == nil:
			return indexFolder{path, lock.Close}, nil
		case !errors.Is(err, bolterrors.ErrTimeout):
			return indexFolder{}, fmt.Errorf("the search folder %s: %w", path, err)
		}
	}
}

// stamp returns a write's datestamp, no earlier than floor, and a function to call
// when the write is over. The servers of one database go by its clock.
func (r *Registry) stamp(tx *store.Tx, floor time.Time) (time.Time, func()) {
	now := tx.Now().Truncate(time.Second)
	switch {
	case now.IsZero():
		return r.clock.Stamp(floor)
	case now.Before(floor):
		return floor, func() {}
	default:
		return now, func() {}
	}
}
