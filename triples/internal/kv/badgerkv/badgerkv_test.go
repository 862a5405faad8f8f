package badgerkv

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/dgraph-io/badger/v4"

	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv/kvtest"
)

func open(t *testing.T, dir string) *Backend {
	t.Helper()
	b, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestContract(t *testing.T) {
	kvtest.Run(t, func(t *testing.T) kv.Backend { return open(t, t.TempDir()) })
}

func TestOpensAfterAKillLeftEmptyLogs(t *testing.T) {
	for _, logs := range [][]string{{"00007.mem"}, {"000007.vlog"}, {"00007.mem", "00008.mem", "000007.vlog", "000008.vlog"}} {
		dir := t.TempDir()
		b := open(t, dir)
		if err := errors.Join(b.Put(t.Context(), []kv.Entry{{Key: "k", Value: []byte("v")}}), b.Close()); err != nil {
			t.Fatal(err)
		}
		for _, name := range logs {
			if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		b, err := Open(dir)
		if err != nil {
			t.Errorf("with %v: %v", logs, err)
			continue
		}
		if value, err := b.Get(t.Context(), "k"); errors.Join(err, b.Close()) != nil || string(value) != "v" {
			t.Errorf("with %v: got %q, %v", logs, value, err)
		}
	}
}

func TestRefusesWritesBeforeTheDiskIsFull(t *testing.T) {
	b, ctx := open(t, t.TempDir()), t.Context()
	defer b.Close()
	entry := kv.Entry{Key: "k", Value: []byte("v")}
	b.freeBytes = func() (int64, bool) { return 20 << 20, true }
	for _, err := range []error{b.Put(ctx, []kv.Entry{entry}), b.CompareAndSwap(ctx, nil, entry)} {
		if !errors.Is(err, errDiskFull) {
			t.Errorf("got %v, want a full disk", err)
		}
	}
	if err := b.Delete(ctx, []string{"k"}); err != nil {
		t.Errorf("Delete: %v", err)
	}
	b.freeBytes = func() (int64, bool) { return 60 << 20, true }
	if err := b.CompareAndSwap(ctx, nil, entry); err != nil {
		t.Errorf("with room again: %v", err)
	}
}

func TestReadsDuringAWriteShareTheStateBeforeIt(t *testing.T) {
	b := open(t, t.TempDir())
	defer b.Close()
	err := b.reads.beside(b.db, func() error {
		err := b.db.Update(func(txn *badger.Txn) error { return txn.Set([]byte("k"), []byte("v")) })
		if value, err := b.Get(t.Context(), "k"); !errors.Is(err, kv.ErrNotFound) {
			t.Errorf("during the write: %q, %v", value, err)
		}
		return err
	})
	if value, getErr := b.Get(t.Context(), "k"); err != nil || string(value) != "v" {
		t.Errorf("after it: %q, %v, %v", value, err, getErr)
	}
}
