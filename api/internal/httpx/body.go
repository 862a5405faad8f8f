package httpx

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"os"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// Spool is an upload kept in a temporary file, so that a slow client never
// holds the store's one transaction open.
type Spool struct {
	*io.SectionReader
	file *os.File
}

// Close removes the file.
func (s *Spool) Close() {
	_ = s.file.Close()
	_ = os.Remove(s.file.Name())
}

// LimitBody bounds the request's body, and reports false, having refused the
// request, if its declared length is already too great.
func LimitBody(c *gin.Context, limits registry.Limits) bool {
	if c.Request.ContentLength > limits.BodyMB<<20 {
		Fail(c, bodyLimit(limits.BodyMB))
		return false
	}
	c.Request.Body = http.MaxBytesReader(c.Writer, c.Request.Body, limits.BodyMB<<20)
	return true
}

func bodyLimit(megabytes int64) error {
	return limit.Megabytes("the request's body", megabytes, "body_mb")
}

// IsBodyLimit reports whether reading a body failed because it came too slowly or was too large packed.
func IsBodyLimit(err error) bool {
	_, tooLarge := errors.AsType[*limit.Error](err)
	return tooLarge || errors.Is(err, errSlow)
}

// FailBody ends a request whose body could not be read.
func FailBody(c *gin.Context, err error) {
	_, ours := errors.AsType[*os.PathError](err)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		Fail(c, bodyLimit(tooLarge.Limit>>20))
	} else if ours || IsBodyLimit(err) {
		Fail(c, err)
	} else {
		Refuse(c, http.StatusBadRequest, "reading the request's body: "+err.Error())
	}
}

// NewSpool reads an upload to its end. The caller closes it.
func NewSpool(upload io.Reader) (*Spool, error) {
	file, err := os.CreateTemp("", "lodestone-upload-")
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(file, upload)
	spool := &Spool{SectionReader: io.NewSectionReader(file, 0, size), file: file}
	if err != nil {
		spool.Close()
		return nil, err
	}
	return spool, nil
}

// Form returns a reader of a multipart body, for which io.EOF is the closing
// boundary and nothing else. The standard one also ends so on a form that is cut
// within a part's headers, which would lose the rest unnoticed.
func Form(r *http.Request) (*multipart.Reader, error) {
	_, attributes, err := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if err != nil || attributes["boundary"] == "" {
		return nil, http.ErrMissingBoundary
	}
	return multipart.NewReader(io.MultiReader(r.Body, strings.NewReader("\r\n"), unexpectedEnd{}), attributes["boundary"]), nil
}

type unexpectedEnd struct{}

func (unexpectedEnd) Read([]byte) (int, error) { return 0, io.ErrUnexpectedEOF }
