package httpx

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	// timePerByte is the slowest that a client may go for long: a kilobyte a second.
	timePerByte = time.Second / 1024
	// pacedChunk is the most that one write deadline covers.
	pacedChunk = 32 << 10
)

// patience is how much longer the server will wait for a client. Waiting uses
// it up and bytes restore it, so a trickle runs out of it as silence does.
type patience struct{ left, most time.Duration }

func (p *patience) wait(setDeadline func(time.Time) error, transfer func([]byte) (int, error), b []byte) (int, error) {
	start := time.Now()
	_ = setDeadline(start.Add(p.left)) // a writer without deadlines, such as a recorder, never blocks
	n, err := transfer(b)
	p.left = min(p.most, p.left-time.Since(start)+time.Duration(n)*timePerByte)
	return n, err
}

// Pace cuts off a client that sends its body or reads its answer too slowly.
// The time that the server itself takes does not count.
func Pace(limits registry.Limits) gin.HandlerFunc {
	full := patience{limits.ClientTime(), limits.ClientTime()}
	tooSlow := fmt.Errorf("%w: it fell %g s behind a kilobyte a second (the setting is limits.client_seconds)", errSlow, limits.ClientSeconds)
	return func(c *gin.Context) {
		w := &pacedWriter{ResponseWriter: c.Writer, control: http.NewResponseController(c.Writer), patience: full}
		if c.Request.Body != nil && c.Request.Body != http.NoBody {
			// This deadline covers a body that no route reads, which net/http waits for.
			_ = w.control.SetReadDeadline(time.Now().Add(full.most))
			// On a copy, since net/http looks at its own Request's body to tell how much of it is left.
			request := *c.Request
			request.Body = &pacedBody{ReadCloser: request.Body, c: c, control: w.control, patience: full, tooSlow: tooSlow}
			c.Request = &request
		}
		c.Writer = w
		c.Next()
		w.renew() // for what is still buffered
	}
}

var errSlow = errors.New("the body came too slowly")

type pacedBody struct {
	io.ReadCloser
	patience
	c       *gin.Context
	control *http.ResponseController
	tooSlow error
	// end stops further deadlines: after the body, net/http reads on to learn
	// whether the client has left, and would take a timeout for that.
	end error
}

func (b *pacedBody) Read(p []byte) (n int, err error) {
	if b.end != nil {
		return 0, b.end
	}
	if n, b.end = b.wait(b.control.SetReadDeadline, b.ReadCloser.Read, p); errors.Is(b.end, os.ErrDeadlineExceeded) {
		b.end = b.tooSlow
		NoteLimit(b.c, b.end.Error())
	}
	return n, b.end
}

type pacedWriter struct {
	gin.ResponseWriter
	patience
	control *http.ResponseController
	own     bool // whether the route sets deadlines itself
	stalled bool
}

// SetWriteDeadline takes the pacing of the answer over, through an http.ResponseController.
func (w *pacedWriter) SetWriteDeadline(deadline time.Time) error {
	w.own = !deadline.IsZero()
	return w.control.SetWriteDeadline(deadline)
}

func (w *pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *pacedWriter) Write(p []byte) (written int, err error) {
	if w.own || len(p) == 0 {
		return w.ResponseWriter.Write(p)
	}
	for written < len(p) && err == nil {
		var n int
		n, err = w.wait(w.control.SetWriteDeadline, w.ResponseWriter.Write, p[written:min(len(p), written+pacedChunk)])
		written += n
	}
	w.stalled = w.stalled || err != nil
	return written, err
}

func (w *pacedWriter) WriteString(s string) (int, error) { return w.Write([]byte(s)) }

func (w *pacedWriter) Flush() {
	if !w.own {
		w.renew()
	}
	w.ResponseWriter.Flush()
}

// renew gives a whole allowance, of which net/http may use some to wait for an unread body.
func (w *pacedWriter) renew() {
	if !w.stalled {
		_ = w.control.SetWriteDeadline(time.Now().Add(2 * w.most))
	}
}
