package pgtest

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// Cluster is a PostgreSQL server of the test's own.
type Cluster struct {
	Database
	binaries, folder, port string
	owner                  *syscall.SysProcAttr
	server                 *exec.Cmd
	exited                 chan struct{}
}

// Start makes and starts a cluster, which is removed when the test ends.
func Start(t testing.TB) *Cluster {
	t.Helper()
	if testing.Short() {
		t.Skip("waits for PostgreSQL")
	}
	c := &Cluster{binaries: findBinaries(t), port: freePort(t)}
	var err error
	// Not t.TempDir, whose parent the postgres user cannot enter.
	if c.folder, err = os.MkdirTemp("", "pgtest"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(c.folder) })
	c.owner = handOver(t, c.folder)

	password, passwordFile := rand.Text(), filepath.Join(c.folder, "password")
	if err := os.WriteFile(passwordFile, []byte(password), 0o644); err != nil {
		t.Fatal(err)
	}
	initdb := c.command("initdb", "-D", "data", "-U", "lodestone", "--pwfile", passwordFile, "-A", "md5", "--no-sync", "--no-locale", "-E", "UTF8")
	if out, err := initdb.CombinedOutput(); err != nil {
		t.Fatalf("initdb: %v\n%s", err, out)
	}
	c.url = fmt.Sprintf("postgres://lodestone:%s@127.0.0.1:%s/postgres?sslmode=disable", password, c.port)
	t.Cleanup(c.Crash)
	c.Resume(t)
	return c
}

func findBinaries(t testing.TB) string {
	t.Helper()
	if found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(found) > 0 {
		return filepath.Dir(found[len(found)-1])
	}
	return filepath.Dir(testenv.Program(t, "initdb"))
}

func freePort(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return strings.TrimPrefix(listener.Addr().String(), "127.0.0.1:")
}

func (c *Cluster) command(name string, args ...string) *exec.Cmd {
	command := exec.Command(filepath.Join(c.binaries, name), args...)
	command.Dir, command.SysProcAttr = c.folder, c.owner
	return command
}

// Crash stops the server without a checkpoint, so that it must recover from its log.
func (c *Cluster) Crash() {
	if c.server != nil {
		_ = c.server.Process.Signal(syscall.SIGQUIT) // fails only if it has exited
		<-c.exited
		c.server = nil
	}
}

// Resume starts the server and waits until it answers. Its default is to
// acknowledge commits before writing them, which a client must override. It
// does not fsync, which matters only if the machine stops.
func (c *Cluster) Resume(t testing.TB) {
	t.Helper()
	var log strings.Builder
	server := c.command("postgres", "-D", "data", "-p", c.port, "-c", "listen_addresses=127.0.0.1", "-c", "unix_socket_directories=",
		"-c", "fsync=off", "-c", "synchronous_commit=off", "-c", "shared_buffers=32MB", "-c", "dynamic_shared_memory_type=mmap")
	server.Stderr = &log
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	exited := make(chan struct{})
	c.server, c.exited = server, exited
	go func() {
		_ = server.Wait() // its log says more
		close(exited)
	}()
	for deadline := time.After(time.Minute); ; {
		conn, err := pgx.Connect(t.Context(), c.url)
		if err == nil {
			_ = conn.Close(t.Context())
			return
		}
		select {
		case <-exited:
			t.Fatalf("PostgreSQL stopped:\n%s", &log)
		case <-deadline:
			t.Fatalf("PostgreSQL does not answer: %v", err)
		case <-time.After(25 * time.Millisecond):
		}
	}
}
