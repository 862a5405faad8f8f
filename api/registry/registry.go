// Package registry is the Go API that Lodestone's commands and routes call:
// import, describe, query, export and delete.
//
// A Registry is a store of records. Each record is a named graph, replaced whole;
// docs/model.md has the details. Every write goes through the Registry, which
// moves the datestamps of the records that it affects. Reading goes through a
// Snapshot, which holds private data only if it was asked to.
package registry

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/search"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// DefaultBase is the base of a store that was given none.
const DefaultBase = "http://localhost:8080"

const baseKey = "base"

var (
	// ErrUsage is wrapped by errors in what was asked for, such as an unknown format.
	ErrUsage = errors.New("wrong call")
	// ErrNotFound is wrapped when nothing visible is known about an IRI.
	ErrNotFound = errors.New("not found")
	// ErrWithdrawn is wrapped when a record that was published is so no more.
	ErrWithdrawn = errors.New("withdrawn")
)

// usageError is an ErrUsage that reads as its message alone.
type usageError string

func (e usageError) Error() string { return string(e) }
func (usageError) Unwrap() error   { return ErrUsage }

// Options say which store to open, and how to work with it.
type Options struct {
	// Store is the store's folder, or the postgres:// URL of its database. Empty means a store in memory.
	Store string
	// MustExist refuses to make a new store.
	MustExist bool
	// Base starts every minted IRI. A store keeps the one that it was made with.
	Base string
	// OwnDefaultGraph gives queries the strict W3C dataset, whose default graph
	// is not the union of all graphs.
	OwnDefaultGraph bool
	// Untrusted bounds each import by Limits.ValidateMB unpacked and Limits.QueryMB
	// in memory, for a store that is to hold a stranger's upload.
	Untrusted bool
	Config    Config
}

// settings are what reading and writing need, with or without a store.
type settings struct {
	config      Config
	base        string
	names       names.Names
	contexts    map[string][]byte
	shapes      []*profile  // the configured ones
	folder      fs.FileInfo // the store's, which an import must not walk into
	shared      bool        // whether other processes may use the store
	indexFolder indexFolder
	// unpackSetting names the limit on unpacking, where it is not the usual one.
	unpackSetting string
	// inMemory charges what is read against the memory of a query, for a stranger's upload.
	inMemory    bool
	queryMemory *sparql.MemoryPool
}

func newSettings(base string, config Config) (*settings, error) {
	base, err := cleanBase(cmp.Or(base, DefaultBase))
	if err != nil {
		return nil, err
	}
	contexts, err := config.loadContexts()
	if err != nil {
		return nil, err
	}
	if config.Limits, err = config.Limits.settled(); err != nil {
		return nil, err
	}
	s := &settings{config: config, contexts: contexts, queryMemory: sparql.NewMemoryPool(config.Limits.AllQueriesMB * megabyte)}
	s.setBase(base)
	s.shapes, err = s.loadShapes(config.Shapes)
	return s, err
}

func (s *settings) setBase(base string) { s.base, s.names = base, names.New(base) }

func cleanBase(base string) (string, error) {
	u, err := url.Parse(base)
	if err != nil || syntax.ValidIRI(base) != nil || u.Host == "" || u.User != nil ||
		u.Scheme != "http" && u.Scheme != "https" || strings.ContainsAny(base, "?#") {
		return "", usageError(fmt.Sprintf("the base %q is not an address such as https://data.example.org", base))
	}
	return strings.TrimRight(base, "/"), nil
}

func (s *settings) syntaxOptions(base string) syntax.ReadOptions {
	limits := &s.config.Limits
	return syntax.ReadOptions{
		Base: base, Contexts: s.contexts, MaxDepth: int(limits.Nesting), MaxLiteralBytes: int(limits.LiteralMB * megabyte),
		MaxJSONBytes: int(limits.JSONMB * megabyte), MaxExpansion: int(limits.ExpansionMB * megabyte),
	}
}

// Registry is an open store of records. It is safe for concurrent use.
type Registry struct {
	*settings
	store           *store.Store
	clock           catalog.Clock
	index           *search.Index
	indexing        atomic.Bool // whether KeepIndexing was called
	ownDefaultGraph bool
	scratch         bool // only a conversion's workspace, with no use for datestamps

	upkeep   sync.RWMutex // held by Compact, and shared by the long reads that it waits for
	warmer   warmer
	handOver sync.Once
	next     atomic.Pointer[Registry] // see Current
}

// Open opens a store, making it if need be. The caller closes it.
func Open(ctx context.Context, options Options) (*Registry, error) {
	s, err := newSettings(options.Base, options.Config)
	if err != nil {
		return nil, err
	}
	if options.Untrusted {
		s.distrust(1)
	}
	r := &Registry{settings: s, ownDefaultGraph: options.OwnDefaultGraph}
	if r.store, err = openStore(options); err != nil {
		return nil, err
	}
	if s.shared = isDatabase(options.Store); options.Store != "" && !s.shared {
		s.folder, _ = os.Stat(options.Store)
	}
	if err := r.adoptBase(ctx, options.Base != ""); err != nil {
		return nil, errors.Join(err, r.store.Close())
	}
	if err := r.prepareIndex(ctx, options); err != nil {
		return nil, errors.Join(err, r.store.Close())
	}
	return r, nil
}

// adoptBase makes the store and the settings agree on the base.
func (r *Registry) adoptBase(ctx context.Context, asked bool) error {
	snapshot, err := r.store.Snapshot(ctx, store.Public)
	if err != nil {
		return err
	}
	stored := snapshot.Meta(baseKey)
	snapshot.Close()
	if stored == "" {
		_, err = r.store.Update(ctx, func(tx *store.Tx) error {
			if stored = tx.Before().Meta(baseKey); stored == "" { // else another process came first
				stored = r.base
				tx.SetMeta(baseKey, r.base)
				tx.SetMeta(storeIDKey, rand.Text())
			}
			return nil
		})
	}
	switch {
	case err != nil:
	case asked && stored != r.base:
		err = wrongBase(stored, r.base)
	default:
		r.setBase(stored)
	}
	return err
}

// Close closes the store.
func (r *Registry) Close() error {
	r.Current().stopBackground()
	return errors.Join(r.store.Close(), r.indexFolder.release())
}

// Base returns what every minted IRI starts with. It has no final slash.
func (r *Registry) Base() string { return r.base }

// Config returns the configuration, with defaults filled in. Its maps must not be changed.
func (r *Registry) Config() Config { return r.config }

// write is one transaction.
type write struct {
	*store.Tx
	// foreign promises that nothing written mentions a minted IRI.
	foreign bool
}

// write runs a transaction and moves the datestamps that it affects. The
// commit's counts leave the catalog out.
func (r *Registry) write(ctx context.Context, change func(*write) error) (store.Commit, error) {
	release, catalogued := func() {}, catalog.Counts{}
	defer func() { release() }()
	commit, err := r.store.Update(ctx, func(tx *store.Tx) (err error) {
		if err := r.checkIdentity(tx.Before()); err != nil {
			return err
		}
		w := &write{Tx: tx}
		if err := change(w); err != nil || r.scratch || w.foreign && catalog.IsEmpty(tx.Before()) {
			return err
		}
		catalogued, err = catalog.Update(tx, r.names, func(floor time.Time) (stamp time.Time) {
			stamp, release = r.stamp(tx, floor)
			return stamp
		})
		return err
	})
	commit.Added -= catalogued.Added
	commit.Removed -= catalogued.Removed
	return commit, err
}
