package admin

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

const (
	mediaType = "application/vnd.lodestone.events"
	// heartbeat keeps a proxy from taking long, silent work for a dead server.
	heartbeat = 15 * time.Second
	// trustedPatience is how long a client with the token may stop reading, as a pager does.
	trustedPatience = 10 * time.Minute
	progressEvery   = 100 * time.Millisecond
)

// event is a line of JSON. Bytes of output follow it.
type event struct {
	Bytes    int               `json:"bytes,omitempty"`
	File     string            `json:"file,omitempty"`
	Progress *[2]int64         `json:"progress,omitempty"`
	Severity registry.Severity `json:"severity,omitempty"`
	Problem  *registry.Problem `json:"problem,omitempty"`

	End    bool            `json:"end,omitempty"`
	Result json.RawMessage `json:"result,omitempty"`
	Error  string          `json:"error,omitempty"`
	Cause  string          `json:"cause,omitempty"`
}

// events is an answer in progress. It is safe for concurrent use.
type events struct {
	w        http.ResponseWriter
	patience time.Duration

	mu           sync.Mutex
	err          error // once set, nothing more is sent
	lastProgress time.Time
}

// answer runs a command, and ends its events with its result.
func answer[R any](c *call, run func(context.Context, *events) (R, error)) {
	ctx := c.request.Request.Context()
	out := &events{w: c.request.Writer, patience: trustedPatience}
	if !c.trusted {
		out.patience = c.registry.Config().Limits.QueryTime()
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, out.patience)
		defer cancel()
	}
	c.request.Header("Content-Type", mediaType)
	c.request.Header("Cache-Control", "no-store")
	c.request.Header("X-Accel-Buffering", "no")
	defer out.keepAlive()()

	result, err := run(ctx, out)
	end := event{End: true}
	end.Result, _ = json.Marshal(result) // all are plain data
	if err != nil {
		end.Error, end.Cause = c.describe(err)
	}
	_ = out.send(end, nil) // nobody is left to tell
}

// queryErrors are a query's own fault, and name nothing of the server's.
var queryErrors = []error{sparql.ErrRefused, sparql.ErrRemote, sparql.ErrInvalid, sparql.ErrMemory, results.ErrUnwritable}

func (c *call) describe(err error) (message, cause string) {
	_, malformed := errors.AsType[*sparql.SyntaxError](err)
	switch {
	case malformed:
		return registry.WithSetting(err).Error(), "syntax"
	case errors.Is(err, registry.ErrUsage):
		return err.Error(), "usage"
	case !c.trusted && errors.Is(err, context.DeadlineExceeded):
		seconds := fmt.Sprintf("%g s", c.registry.Config().Limits.QuerySeconds)
		return (&limit.Error{What: "without the token, the request's time", Limit: seconds, Setting: "query_seconds"}).Error(), ""
	case c.trusted, httpx.Status(err) != http.StatusInternalServerError,
		slices.ContainsFunc(queryErrors, func(known error) bool { return errors.Is(err, known) }):
		return registry.WithSetting(err).Error(), ""
	default:
		slog.ErrorContext(c.request.Request.Context(), "request failed", "route", c.request.FullPath(), "error", err)
		return "the server failed; its log says why", ""
	}
}

var errEnded = errors.New("the answer has ended")

// keepAlive sends empty events until stop, which also ends the answer.
func (e *events) keepAlive() (stop func()) {
	ticker, done := time.NewTicker(heartbeat), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				_ = e.send(event{}, nil)
			case <-done:
				return
			}
		}
	}()
	return func() {
		close(done)
		e.mu.Lock()
		defer e.mu.Unlock()
		e.err = errEnded
	}
}

func (e *events) send(head event, content []byte) error {
	head.Bytes = len(content)
	line, err := json.Marshal(head)
	if err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.err != nil {
		return e.err
	}
	control := http.NewResponseController(e.w)
	_ = control.SetWriteDeadline(time.Now().Add(e.patience)) // not every ResponseWriter has deadlines
	if _, e.err = e.w.Write(append(line, '\n')); e.err == nil {
		_, e.err = e.w.Write(content)
	}
	if len(content) == 0 {
		_ = control.Flush() // a failure shows at the next write
	}
	return e.err
}

// Write sends output.
func (e *events) Write(p []byte) (int, error) {
	if err := e.send(event{}, p); err != nil {
		return 0, err
	}
	return len(p), nil
}

// file sends one whole file of an export.
func (e *events) file(name string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return e.send(event{File: name}, content.Bytes())
}

// observer ignores a failure to send: the request's context ends with its connection.
func (e *events) observer(withProgress bool) registry.Observer {
	observer := registry.Observer{Problem: func(severity registry.Severity, p registry.Problem) {
		_ = e.send(event{Severity: severity, Problem: &p}, nil)
	}}
	if withProgress {
		observer.Progress = func(done, total int64) {
			if e.progressIsDue() {
				_ = e.send(event{Progress: &[2]int64{done, total}}, nil)
			}
		}
	}
	return observer
}

func (e *events) progressIsDue() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	due := time.Since(e.lastProgress) >= progressEvery
	if due {
		e.lastProgress = time.Now()
	}
	return due
}
