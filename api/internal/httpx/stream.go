package httpx

import (
	"errors"
	"log/slog"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// holdSize is the most that a Stream keeps back. Up to there an answer has a
// Content-Length, and a failure has a status.
const holdSize = 64 << 10

var holds = sync.Pool{New: func() any { return new([holdSize]byte) }}

// ErrHeadDone stops the writing of a long body that a HEAD request will not get.
var ErrHeadDone = errors.New("a HEAD request has no body")

// Stream is a 200 response of any length. End it with Close or Abort.
type Stream struct {
	c           *gin.Context
	contentType string
	patience    time.Duration
	commit      func() error
	hold        *[holdSize]byte
	held        int
	started     bool
	broken      bool // the client left, or stopped reading
}

// NewStream starts a response. A client that takes nothing for as long as
// patience is cut off, so that it cannot keep a snapshot open.
func NewStream(c *gin.Context, mediaType string, patience time.Duration) *Stream {
	hold, _ := holds.Get().(*[holdSize]byte)
	return &Stream{c: c, contentType: ContentType(mediaType), patience: patience, hold: hold}
}

// Restart drops what was held back, and makes the stream ask commit before it
// sends the first of a long answer. Nothing must have been sent yet.
func (s *Stream) Restart(commit func() error) { s.held, s.commit = 0, commit }

func (s *Stream) Write(p []byte) (int, error) {
	if !s.started && s.held+len(p) <= holdSize {
		s.held += copy(s.hold[s.held:], p)
		return len(p), nil
	}
	filled := 0
	if !s.started && s.commit != nil {
		if err := s.commit(); err != nil {
			return 0, err
		}
	}
	if !s.started {
		// A full first write tells Compress that the answer is long.
		filled = copy(s.hold[s.held:], p)
		s.held += filled
		if err := s.start(); err != nil {
			return 0, err
		}
	}
	n, err := s.send(p[filled:])
	return filled + n, err
}

func (s *Stream) start() error {
	s.started = true
	s.c.Writer.Header().Set("Content-Type", s.contentType)
	_, err := s.send(s.hold[:s.held])
	return err
}

func (s *Stream) send(p []byte) (int, error) {
	if s.c.Request.Method == http.MethodHead {
		return 0, ErrHeadDone
	}
	// A writer that has no deadlines, such as a recorder, never blocks either.
	_ = http.NewResponseController(s.c.Writer).SetWriteDeadline(time.Now().Add(s.patience))
	n, err := s.c.Writer.Write(p)
	s.broken = s.broken || err != nil
	return n, err
}

// Close ends a whole answer.
func (s *Stream) Close() {
	defer holds.Put(s.hold)
	if !s.started {
		s.c.Writer.Header().Set("Content-Length", strconv.Itoa(s.held))
		_ = s.start() // nobody is left to tell
	}
}

// Abort ends an answer that failed. If nothing was sent yet, it calls fail to
// give a status. Otherwise it breaks the connection, which every HTTP client
// reports, and does not return.
func (s *Stream) Abort(err error, fail func(*gin.Context, error)) {
	holds.Put(s.hold)
	switch {
	case !s.started:
		s.c.Writer.Header().Del("ETag")
		fail(s.c, err)
	case s.c.Request.Method == http.MethodHead:
	default:
		NoteLimit(s.c, registry.WithSetting(err).Error())
		if ctx := s.c.Request.Context(); !s.broken && ctx.Err() == nil {
			slog.WarnContext(ctx, "answer cut short", "route", s.c.FullPath(), "error", err)
			s.c.Writer.Flush()
		}
		panic(http.ErrAbortHandler)
	}
}
