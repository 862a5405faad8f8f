//go:build unix

package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

func TestSIGTERMLetsARunningRequestFinish(t *testing.T) {
	s := newSite(t)
	running := s.serve()
	// The upload is larger than any socket's buffer, so once its first part is sent the handler has begun.
	body, upload := io.Pipe()
	answered := make(chan error, 1)
	go func() {
		_, err := running.post(t.Context(), "/records", "application/n-triples", body)
		answered <- err
	}()
	_, _ = io.WriteString(upload, strings.Repeat("# "+strings.Repeat(".", 1021)+"\n", 32<<10))

	if err := running.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	for { // until it takes no new connections
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(running.url, "http://"))
		if err != nil {
			break
		}
		_ = conn.Close()
		time.Sleep(10 * time.Millisecond)
	}
	_, _ = io.WriteString(upload, "<urn:x:s> <urn:x:p> \"late\" .\n")
	_ = upload.Close()
	if err := <-answered; err != nil {
		t.Errorf("the running request: %v", err)
	}
	if err := running.Wait(); err != nil {
		t.Errorf("the server: %v\n%s", err, running.log)
	}
	if out := s.run(0, "query", "SELECT ?o { ?s ?p ?o }"); !strings.Contains(out, "late") {
		t.Errorf("the write is lost:\n%s", out)
	}
}

func TestClientsLoseNoStepAndSeeNoHalfWrite(t *testing.T) {
	const (
		clients, steps = 8, 25
		// Three counters, one of them private, move in separate operations of one request.
		raise = `DELETE { GRAPH <%[1]s> { <urn:x:c> <urn:x:n> ?n } } INSERT { GRAPH <%[1]s> { <urn:x:c> <urn:x:n> ?next } }
			WHERE { OPTIONAL { GRAPH <%[1]s> { <urn:x:c> <urn:x:n> ?n } } BIND(COALESCE(?n, 0) + 1 AS ?next) };`
		read = `SELECT (COUNT(*) AS ?count) (MAX(?n) - MIN(?n) AS ?spread) { GRAPH ?g { <urn:x:c> <urn:x:n> ?n } }`
	)
	step := fmt.Sprintf(raise, "urn:x:a") + fmt.Sprintf(raise, "urn:lodestone:private:b") + fmt.Sprintf(raise, "urn:x:c")
	s := newSite(t)
	running := s.serve()
	if _, err := running.sparql(t.Context(), "update", step); err != nil {
		t.Fatal(err)
	}
	var writers, readers sync.WaitGroup
	for range clients {
		writers.Go(func() {
			for range steps {
				if _, err := running.sparql(t.Context(), "update", step); err != nil {
					t.Error(err)
				}
			}
		})
	}
	written := make(chan struct{})
	for range 2 {
		readers.Go(func() {
			for last := false; !last; {
				select {
				case <-written:
					last = true
				default:
				}
				if row, err := running.sparql(t.Context(), "query", read); err != nil || row != "3,0" {
					t.Errorf("a reader saw count and spread %q (%v)", row, err)
					return
				}
			}
		})
	}
	// Upkeep goes on among them.
	for _, args := range [][]string{{"backup", "online"}, {"compact"}, {"check"}} {
		if out, err := s.command(append(args, "--server", running.url)...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", args[0], err, out)
		}
	}
	writers.Wait()
	close(written)
	readers.Wait()
	if n, err := running.sparql(t.Context(), "query", `SELECT ?n { ?c <urn:x:n> ?n }`); err != nil || n != fmt.Sprint(1+clients*steps) {
		t.Errorf("the counter is %q (%v), want %d", n, err, 1+clients*steps)
	}
	s.run(0, "restore", "--store", "copy", "online")
	if out := s.run(0, "query", "--store", "copy", "--private", "--format", "csv", read); !strings.Contains(out, "\n3,0") {
		t.Errorf("the backup is not of one moment:\n%s", out)
	}
}

func TestAClientThatNeverEndsItsHeadersIsCutOff(t *testing.T) {
	s := newSite(t)
	config := filepath.Join(t.TempDir(), "config.toml")
	if err := os.WriteFile(config, []byte("[limits]\nheader_seconds = 0.2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(s.serve("--config", config).url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(9 * time.Second)) // less than the default
	_, _ = io.WriteString(conn, "GET /healthz HTTP/1.1\r\nHost: x\r\n")
	if answer, err := io.ReadAll(conn); err != nil || strings.Contains(string(answer), " 200 ") {
		t.Errorf("the connection was not closed: %q, %v", answer, err)
	}
}
