package badgerkv

import (
	"os"
	"path/filepath"
	"testing"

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
	dir := t.TempDir()
	b := open(t, dir)
	if err := b.Put(t.Context(), []kv.Entry{{Key: "k", Value: []byte("v")}}); err != nil {
		t.Fatal(err)
	}
	if err := b.Close(); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"00007.mem", "000007.vlog"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	b = open(t, dir)
	defer b.Close()
	if value, err := b.Get(t.Context(), "k"); string(value) != "v" {
		t.Errorf("Get = %q, %v", value, err)
	}
}
