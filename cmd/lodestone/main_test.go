package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const testToken = "open-sesame"

func TestMain(m *testing.M) { testscript.Main(suite{m}, map[string]func(){"lodestone": main}) }

// suite keeps the user's settings from the tests, and removes the binary after them.
type suite struct{ *testing.M }

func (s suite) Run() int {
	for _, setting := range os.Environ() {
		if name, _, _ := strings.Cut(setting, "="); strings.HasPrefix(name, "LODESTONE_") && !strings.HasPrefix(name, "LODESTONE_TEST_") {
			_ = os.Unsetenv(name)
		}
	}
	defer func() { _ = os.RemoveAll(binaryFolder) }()
	return s.M.Run()
}

var binaryFolder string

// binaryVariable hands the binary to a test that runs in a process of its own.
const binaryVariable = "LODESTONE_TEST_BINARY"

var build = sync.OnceValues(func() (path string, err error) {
	if path = os.Getenv(binaryVariable); path != "" {
		return path, nil
	}
	if binaryFolder, err = os.MkdirTemp("", "lodestone-test-"); err != nil {
		return "", err
	}
	path = filepath.Join(binaryFolder, "lodestone.exe")
	if out, err := exec.CommandContext(context.Background(), "go", "build", "-buildvcs=false", "-o", path, ".").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
})

// site is the real binary, and a folder in which it keeps its store.
type site struct {
	t           *testing.T
	binary, dir string
}

func newSite(t *testing.T) site {
	t.Helper()
	if testing.Short() {
		t.Skip("starts many processes")
	}
	testenv.Program(t, "go")
	binary, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return site{t, binary, t.TempDir()}
}

func (s site) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), s.binary, args...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), "TMPDIR="+s.dir, "LODESTONE_TOKEN="+testToken)
	return cmd
}

// run checks a command's exit status, and returns all that it printed.
func (s site) run(status int, args ...string) string {
	s.t.Helper()
	out, err := s.command(args...).CombinedOutput()
	if exitStatus(err) != status {
		s.t.Fatalf("lodestone %q: %v, want status %d\n%.3000s", args, err, status, out)
	}
	return string(out)
}

func (s site) write(name, content string) string {
	s.t.Helper()
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(content), 0o600); err != nil {
		s.t.Fatal(err)
	}
	return name
}

// exitStatus is -1 for a process that was killed or never ran.
func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// server is a running "lodestone serve".
type server struct {
	*exec.Cmd
	url, welcome string
	log          *bytes.Buffer // to be read after Wait
}

var serveArgs = []string{"serve", "--addr", "127.0.0.1:0"}

// startServer returns once the server has printed its address and its first query.
func startServer(cmd *exec.Cmd) (*server, error) {
	s := &server{Cmd: cmd, log: new(bytes.Buffer)}
	cmd.Stderr = s.log
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		s.welcome += lines.Text() + "\n"
		if address, ok := strings.CutPrefix(lines.Text(), "Serving on "); ok {
			s.url = address
		} else if strings.Contains(lines.Text(), "curl") {
			return s, nil
		}
	}
	return nil, fmt.Errorf("the server did not start: %w\n%s", cmd.Wait(), s.log)
}

func (s *server) kill() {
	_ = s.Process.Kill()
	_ = s.Wait()
}

func (s site) serve(args ...string) *server {
	s.t.Helper()
	running, err := startServer(s.command(slices.Concat(serveArgs, args)...))
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(running.kill)
	return running
}

// errRefused is wrapped when the server answers, and not with 200.
var errRefused = errors.New("refused")

func (s *server) post(ctx context.Context, path, mediaType string, body io.Reader) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.url+path, body)
	if err != nil {
		return "", err
	}
	request.Header = http.Header{"Content-Type": {mediaType}, "Accept": {"text/csv"}, "Authorization": {"Bearer " + testToken}}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%w: %s: %s", errRefused, response.Status, answer)
	}
	return string(answer), err
}

// sparql sends a "query" or an "update". A query's answer is CSV without its heading.
func (s *server) sparql(ctx context.Context, operation, text string) (string, error) {
	answer, err := s.post(ctx, "/sparql", "application/x-www-form-urlencoded", strings.NewReader(url.Values{operation: {text}}.Encode()))
	_, rows, _ := strings.Cut(answer, "\n")
	return strings.TrimSpace(rows), err
}
