package httpx

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/gin-gonic/gin"
	"github.com/klauspost/compress/gzip"

	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// minCompressed is about what fits in one packet, and so gains nothing.
const minCompressed = 1024

var compressors = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // the level is valid
	return w
}}

// Compress sends text with gzip to the clients that accept it. It holds nothing
// back, and does not finish an answer that was aborted. The ETag of a compressed
// answer is the weak form of the plain one's.
func Compress(c *gin.Context) {
	c.Writer.Header().Set("Vary", "Accept-Encoding")
	if !acceptsGzip(c.Request.Header["Accept-Encoding"]) {
		return
	}
	w := &gzipWriter{ResponseWriter: c.Writer, request: c.Request}
	c.Writer = w
	c.Next()
	c.Writer = w.ResponseWriter
	if !w.decided {
		w.decide(0)
	}
	if w.packer != nil {
		_ = w.packer.Close() // nobody is left to tell
		w.packer.Reset(nil)
		compressors.Put(w.packer)
	}
}

func acceptsGzip(headers []string) bool {
	wildcard := false
	for _, header := range headers {
		for item := range strings.SplitSeq(strings.ToLower(header), ",") {
			coding, weight, _ := strings.Cut(item, ";")
			q, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
			switch accepted := err != nil || q > 0; strings.TrimSpace(coding) {
			case "gzip", "x-gzip":
				return accepted
			case "*":
				wildcard = accepted
			}
		}
	}
	return wildcard
}

func isText(contentType string) bool {
	mediaType, _, _ := strings.Cut(contentType, ";")
	switch mediaType {
	case "application/n-triples", "application/n-quads", "application/trig", "application/javascript":
		return true
	default:
		return strings.HasPrefix(mediaType, "text/") || strings.HasSuffix(mediaType, "xml") || strings.HasSuffix(mediaType, "json")
	}
}

type gzipWriter struct {
	gin.ResponseWriter
	request *http.Request
	decided bool
	packer  *gzip.Writer
}

// decide goes by the declared length, or else by that of the first write.
func (w *gzipWriter) decide(size int) {
	w.decided = true
	h := w.Header()
	if declared, err := strconv.Atoi(h.Get("Content-Length")); err == nil {
		size = declared
	}
	tag := h.Get("ETag")
	if w.Status() == http.StatusNotModified && tag != "" && strings.Contains(w.request.Header.Get("If-None-Match"), "W/"+tag) {
		h.Set("ETag", "W/"+tag)
	}
	if w.Status() != http.StatusOK || size < minCompressed || h.Get("Content-Encoding") != "" || !isText(h.Get("Content-Type")) {
		return
	}
	h.Set("Content-Encoding", "gzip")
	h.Del("Content-Length")
	h.Del("Accept-Ranges")
	if strings.HasPrefix(tag, `"`) {
		h.Set("ETag", "W/"+tag)
	}
	if w.request.Method != http.MethodHead {
		w.packer, _ = compressors.Get().(*gzip.Writer)
		w.packer.Reset(w.ResponseWriter)
	}
}

func (w *gzipWriter) Write(p []byte) (int, error) {
	if !w.decided && len(p) == 0 {
		return 0, nil
	} else if !w.decided {
		w.decide(len(p))
	}
	if w.packer == nil {
		return w.ResponseWriter.Write(p)
	}
	return w.packer.Write(p)
}

func (w *gzipWriter) WriteString(s string) (int, error) { return w.Write([]byte(s)) }

func (w *gzipWriter) WriteHeaderNow() {
	if !w.decided {
		w.decide(0)
	}
	w.ResponseWriter.WriteHeaderNow()
}

func (w *gzipWriter) Flush() {
	if w.WriteHeaderNow(); w.packer != nil {
		_ = w.packer.Flush() // the next write repeats the error
	}
	w.ResponseWriter.Flush()
}

func (w *gzipWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// Decompress undoes a request's Content-Encoding, so that each route's limit on
// the body applies to what it unpacks to.
func Decompress(limits registry.Limits) gin.HandlerFunc {
	return func(c *gin.Context) {
		switch coding := strings.ToLower(strings.Join(c.Request.Header["Content-Encoding"], ",")); coding {
		case "", "identity":
		case "gzip", "x-gzip":
			// A stream of empty blocks would never reach the route's limit.
			megabytes, setting := limits.BodyMB, "body_mb"
			if accessOf(c) != trusted && limits.ValidateMB < megabytes {
				megabytes, setting = limits.ValidateMB, "validate_mb"
			}
			c.Request = c.Request.Clone(c.Request.Context())
			c.Request.Body = &gzipBody{
				Closer: c.Request.Body, packed: io.LimitedReader{R: c.Request.Body, N: megabytes << 20},
				tooLarge: limit.Megabytes("the compressed body", megabytes, setting),
			}
			c.Request.ContentLength = -1
			c.Request.Header.Del("Content-Encoding")
		default:
			c.Header("Accept-Encoding", "gzip")
			Refuse(c, http.StatusUnsupportedMediaType, fmt.Sprintf("a body with the Content-Encoding %.40q cannot be read; use gzip or none", coding))
		}
	}
}

// gzipBody reads nothing until it is asked, so that a refused request is not sent for.
type gzipBody struct {
	io.Closer
	packed   io.LimitedReader
	unpacker *gzip.Reader
	tooLarge error
}

func (b *gzipBody) Read(p []byte) (n int, err error) {
	if b.unpacker == nil {
		if b.unpacker, err = gzip.NewReader(&b.packed); errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF // no bytes are not an empty document
		}
	}
	if err == nil {
		n, err = b.unpacker.Read(p)
	}
	if err != nil && b.packed.N == 0 {
		err = b.tooLarge
	}
	return n, err
}
