// Package logs makes the server's logger, which keeps secrets out of its lines
// and never holds a request up.
package logs

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"regexp"
	"strings"
)

// Options say what to log, and how.
type Options struct {
	Format string // text or json
	Level  string // debug, info, warn or error
	// Token is blanked wherever it appears.
	Token string
}

// Check reports a format or level that does not exist.
func (o Options) Check() error {
	if o.Format != "text" && o.Format != "json" {
		return fmt.Errorf("--log-format is text or json, not %q", o.Format)
	}
	if new(slog.Level).UnmarshalText([]byte(o.Level)) != nil {
		return fmt.Errorf("--log-level is debug, info, warn or error, not %q", o.Level)
	}
	return nil
}

// New returns a logger for checked options, and a function that writes its last lines.
func New(w io.Writer, options Options) (log *slog.Logger, finish func()) {
	var level slog.Level
	_ = level.UnmarshalText([]byte(options.Level))
	out := newOutlet(w)
	var handler slog.Handler = slog.NewTextHandler(out, &slog.HandlerOptions{Level: level})
	if options.Format == "json" {
		handler = slog.NewJSONHandler(out, &slog.HandlerOptions{Level: level})
	}
	log = slog.New(scrubber{handler, options.Token, url.QueryEscape(options.Token)})
	go out.run(func(lines int) { log.Error("the log was not read fast enough", "lines_lost", lines) })
	return log, out.close
}

// scrubber takes secrets out of messages and values. Errors quote the URLs of
// LOAD, SERVICE and the store, and a client can put anything in a path.
type scrubber struct {
	slog.Handler
	token, escapedToken string
}

var (
	userInfo    = regexp.MustCompile(`://[^\s/]*@`)
	queryString = regexp.MustCompile(`(://[^\s?]*\?)[^\s"<>]+`)
)

func (s scrubber) text(text string) string {
	if s.token != "" {
		text = strings.ReplaceAll(strings.ReplaceAll(text, s.token, "***"), s.escapedToken, "***")
	}
	if strings.Contains(text, "://") {
		text = queryString.ReplaceAllString(userInfo.ReplaceAllString(text, "://***@"), "${1}***")
	}
	return text
}

func (s scrubber) attr(a slog.Attr) slog.Attr {
	switch value := a.Value.Resolve(); value.Kind() {
	case slog.KindString, slog.KindAny, slog.KindGroup:
		return slog.String(a.Key, s.text(value.String()))
	default:
		return a
	}
}

func (s scrubber) Handle(ctx context.Context, line slog.Record) error {
	clean := slog.NewRecord(line.Time, line.Level, s.text(line.Message), 0)
	line.Attrs(func(a slog.Attr) bool {
		clean.AddAttrs(s.attr(a))
		return true
	})
	return s.Handler.Handle(ctx, clean)
}

func (s scrubber) WithAttrs(attrs []slog.Attr) slog.Handler {
	for _, a := range attrs {
		s.Handler = s.Handler.WithAttrs([]slog.Attr{s.attr(a)})
	}
	return s
}

func (s scrubber) WithGroup(name string) slog.Handler {
	s.Handler = s.Handler.WithGroup(name)
	return s
}
