package logs_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/cmd/lodestone/internal/logs"
)

func TestLinesHoldNoSecretsAndCannotBeForged(t *testing.T) {
	for _, format := range []string{"text", "json"} {
		var out bytes.Buffer
		log, finish := logs.New(&out, logs.Options{Format: format, Level: "info", Token: "a/SECRET"})
		log.Debug("below the level")
		log.With("store", "postgres://me:SECRET@db.example/x?password=SECRET").Error("failed a/SECRET",
			"error", errors.New(`LOAD <https://me:p@SECRET@example.org/data.ttl?key=SECRET>: a%2FSECRET`),
			"path", "/x\nlevel=ERROR msg=forged\r\x1b[2J\u2028", "status", 500)
		finish()
		line := out.String()
		if strings.Contains(line, "SECRET") || strings.Count(line, "\n") != 1 || strings.ContainsAny(line, "\r\x1b\u2028") ||
			!strings.Contains(line, "example.org/data.ttl") || strings.HasPrefix(line, "{") != (format == "json") {
			t.Errorf("%s: %q", format, line)
		}
	}
}

func TestAnUnreadLogHoldsNobodyUp(t *testing.T) {
	r, w := io.Pipe()
	log, finish := logs.New(w, logs.Options{Format: "text", Level: "info"})
	for range 200 {
		log.Info(strings.Repeat("x", 64<<10))
	}
	go func() { finish(); _ = w.Close() }()
	if all, _ := io.ReadAll(r); !bytes.Contains(all, []byte("lines_lost=")) {
		t.Errorf("%d bytes, and no word of the rest", len(all))
	}
}
