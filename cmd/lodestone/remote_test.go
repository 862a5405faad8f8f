package main

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// answering is a server that gives every call the same events, and ends its answer cleanly.
func answering(t *testing.T, events string) *remote {
	t.Helper()
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", eventsType)
		_, _ = io.WriteString(w, events)
	}))
	t.Cleanup(mock.Close)
	r, err := (&app{server: mock.URL}).newRemote()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestACutAnswerNeverLooksWhole(t *testing.T) {
	const whole = "{\"bytes\":4}\na\nb\n{}\n{\"bytes\":2}\nc\n{\"end\":true,\"result\":{}}\n"
	for cut := range len(whole) + 1 {
		var out strings.Builder
		err := answering(t, whole[:cut]).Answer(t.Context(), &out, registry.Question{})
		if cut == len(whole) {
			if err != nil || out.String() != "a\nb\nc\n" {
				t.Errorf("the whole answer gave %q, %v", &out, err)
			}
		} else if !errors.Is(err, errCut) || out.Len() > 0 && !strings.Contains(out.String(), "!!! incomplete") {
			t.Errorf("cut at %d gave %q, %v", cut, &out, err)
		}
	}
}

func TestAFailedBackupKeepsTheLastOne(t *testing.T) {
	for name, events := range map[string]string{
		"cut":     "{\"bytes\":27}\nLodestone backup, format 1\n",
		"damaged": "{\"bytes\":27}\nLodestone backup, format 1\n{\"end\":true,\"result\":{}}\n",
	} {
		path := filepath.Join(t.TempDir(), "backup")
		if err := os.WriteFile(path, []byte("yesterday's"), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := backupTo(t.Context(), answering(t, events), path)
		kept, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(filepath.Dir(path)); err == nil || string(kept) != "yesterday's" || len(files) != 1 {
			t.Errorf("%s: error %v, the file holds %q, and the folder %v", name, err, kept, files)
		}
	}
}

func TestAnExportKeepsOnlyWholeFilesInItsFolder(t *testing.T) {
	for _, events := range []string{
		"{\"file\":\"a.xml\",\"bytes\":9}\n<a>",
		"{\"file\":\"../a.xml\",\"bytes\":4}\n<a/>{\"end\":true,\"result\":{}}\n",
	} {
		dir := t.TempDir()
		out := registry.Output{Writer: new(bytes.Buffer), Dir: filepath.Join(dir, "out")}
		_, err := answering(t, events).Export(t.Context(), out, registry.ExportOptions{})
		outside, _ := filepath.Glob(filepath.Join(dir, "*.xml"))
		if inside, _ := os.ReadDir(out.Dir); err == nil || len(inside)+len(outside) > 0 {
			t.Errorf("%q: error %v, files %v %v", events, err, inside, outside)
		}
	}
}
