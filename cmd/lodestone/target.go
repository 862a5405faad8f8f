package main

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// target is the store that a command works on: one opened here, or a server's.
type target interface {
	Import(context.Context, []registry.Input, registry.ImportOptions) (*registry.Report, error)
	Harvest(context.Context, string, registry.HarvestOptions) (*registry.Report, error)
	Export(context.Context, registry.Output, registry.ExportOptions) (*registry.Report, error)
	Answer(context.Context, io.Writer, registry.Question) error
	Update(context.Context, string, registry.UpdateOptions) (store.Commit, error)
	Delete(context.Context, triples.Term) (int, error)
	Validate(context.Context, io.Writer, validation) (verdict, error)
	Backup(context.Context, io.Writer) (registry.Contents, error)
	Restore(context.Context, io.Reader) (registry.Contents, error)
	Check(context.Context) (registry.Health, error)
	Compact(context.Context) error
	Rebase(context.Context, string) (registry.Move, error)
}

// local is a store that this process has open.
type local struct{ *registry.Registry }

type opening bool

const (
	creating opening = false
	existing opening = true
)

// withTarget runs one command on the server, if one is named, or else on the store.
func (a *app) withTarget(ctx context.Context, how opening, use func(target) error) error {
	if a.server != "" {
		server, err := a.newRemote()
		if err != nil {
			return err
		}
		return use(server)
	}
	return a.withRegistry(ctx, how, func(reg *registry.Registry) error { return use(local{reg}) })
}

// withRegistry opens the store for one command. If the command made the store,
// and failed with nothing in it, the store is removed again.
func (a *app) withRegistry(ctx context.Context, how opening, use func(*registry.Registry) error) error {
	made := absentFolders(a.store)
	reg, err := registry.Open(ctx, registry.Options{
		Store: a.store, MustExist: bool(how), Base: a.base, OwnDefaultGraph: a.defaultGraph == "own", Config: a.config,
	})
	if errors.Is(err, store.ErrLocked) {
		return errors.New("the store is in use by another process; if that is a server, work through it with --server URL")
	} else if err != nil {
		return err
	}
	err = use(reg)
	unwanted := false
	if err != nil && len(made) > 0 {
		empty, readErr := reg.IsEmpty(context.WithoutCancel(ctx))
		unwanted = empty && readErr == nil
	}
	if closeErr := reg.Close(); closeErr != nil {
		return closeErr
	}
	if unwanted {
		removeStore(made)
	}
	return err
}

// absentFolders returns the folders that making a store would create, the store's own first.
func absentFolders(dir string) (absent []string) {
	if strings.Contains(dir, "://") {
		return nil
	}
	for dir = filepath.Clean(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		absent = append(absent, dir)
	}
	return absent
}

// removeStore does what it can: an empty store that stays does no harm.
func removeStore(folders []string) {
	// Renamed first, so that no other process opens a store that is half removed.
	doomed := folders[0] + ".removed-" + rand.Text()
	if os.Rename(folders[0], doomed) != nil {
		return
	}
	_ = os.RemoveAll(doomed)
	for _, parent := range folders[1:] {
		_ = os.Remove(parent)
	}
}
