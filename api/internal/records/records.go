// Package records takes in files over HTTP.
package records

import (
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Register adds POST /records.
func Register(router gin.IRoutes, reg *registry.Registry) {
	router.POST("/records", func(c *gin.Context) { post(c, reg) })
}

func post(c *gin.Context, reg *registry.Registry) {
	if !httpx.MayWrite(c) || !httpx.LimitBody(c, reg.Config().Limits) {
		return
	}
	uploads, err := Receive(c.Request)
	defer uploads.Close() //nolint:staticcheck // Receive returns Uploads with an error too
	if err != nil {
		httpx.FailBody(c, err)
		return
	}
	report, err := reg.Import(c.Request.Context(), uploads.Inputs, importOptions(c))
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	for _, failure := range report.Failures {
		httpx.NoteLimit(c, failure.Message)
	}
	status := http.StatusOK
	if report.Failed > 0 && report.Added+report.Changed+report.Unchanged+report.Deleted == 0 && report.Triples == 0 {
		status = http.StatusUnprocessableEntity
	}
	c.JSON(status, report)
}

func importOptions(c *gin.Context) registry.ImportOptions {
	options := registry.ImportOptions{Replace: c.Query("replace") == "true"}
	options.ReadOptions, options.Strict = ReadOptions(c), c.Query("strict") == "true"
	return options
}

// ReadOptions returns what a request says of how to read its files.
func ReadOptions(c *gin.Context) (options registry.ReadOptions) {
	options.From, options.Encoding = c.Query("from"), c.Query("encoding")
	if graph := c.Query("graph"); graph != "" {
		options.Graph = triples.IRI(graph)
	}
	// Only an RDF syntax's own type is believed: clients send any file as text/plain or application/xml.
	if f, ok := syntax.ByMediaType(c.ContentType()); ok && f.MediaType() == c.ContentType() {
		options.From = cmp.Or(options.From, f.Name)
	}
	return options
}

// Uploads are the files of one request.
type Uploads struct {
	Inputs []registry.Input
	spools []*httpx.Spool
}

// Close removes the files.
func (u *Uploads) Close() {
	for _, spool := range u.spools {
		spool.Close()
	}
}

func (u *Uploads) add(name string, content io.Reader) error {
	spool, err := httpx.NewSpool(content)
	if err == nil {
		u.spools, u.Inputs = append(u.spools, spool), append(u.Inputs, registry.Input{Name: name, Stream: spool})
	}
	return err
}

// maxFiles keeps a form from using up the process's file descriptors.
const maxFiles = 200

// Receive reads a body that is a file, or a form of files. The caller closes
// the Uploads, also after an error.
func Receive(r *http.Request) (*Uploads, error) {
	uploads := new(Uploads)
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType != "multipart/form-data" {
		return uploads, uploads.add(cmp.Or(r.URL.Query().Get("name"), "upload"), r.Body)
	}
	form, err := httpx.Form(r)
	if err != nil {
		return uploads, err
	}
	for {
		part, err := form.NextPart()
		ended := errors.Is(err, io.EOF)
		switch {
		case ended && len(uploads.Inputs) == 0:
			return uploads, errors.New("the form holds no file")
		case ended:
			return uploads, nil
		case err == nil && len(uploads.Inputs) == maxFiles:
			err = errors.New("the form holds too many files; send them as one zip")
		case err == nil && part.FileName() != "":
			err = uploads.add(part.FileName(), part)
		}
		if err != nil {
			return uploads, err
		}
	}
}
