package graphstore

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// maxParts keeps a form from using up the process's file descriptors.
const maxParts = 200

var errUnsupported = errors.New("cannot be read")

// payload is the documents of one request, spooled to disk.
type payload struct {
	documents []registry.Document
	spools    []*httpx.Spool
}

func (p *payload) close() {
	for _, spool := range p.spools {
		spool.Close()
	}
}

// receive reads the body, and reports false, having refused the request, if it cannot.
func (p *payload) receive(c *gin.Context) bool {
	err := p.read(c.Request)
	if errors.Is(err, errUnsupported) {
		var mediaTypes []string
		for _, f := range syntax.Formats() {
			mediaTypes = append(mediaTypes, f.MediaType())
		}
		httpx.Refuse(c, http.StatusUnsupportedMediaType, fmt.Sprintf("%v; send UTF-8 with one of these as Content-Type: %s", err, strings.Join(mediaTypes, ", ")))
	} else if err != nil {
		httpx.FailBody(c, err)
	}
	return err == nil
}

func (p *payload) read(r *http.Request) error {
	contentType := r.Header.Get("Content-Type")
	if mediaType, _, _ := mime.ParseMediaType(contentType); mediaType != "multipart/form-data" {
		return p.add("the body", contentType, r.Body)
	}
	form, err := httpx.Form(r)
	if err != nil {
		return err
	}
	for {
		part, err := form.NextPart()
		ended := errors.Is(err, io.EOF)
		switch {
		case ended && len(p.documents) == 0:
			return errors.New("the form holds no file")
		case ended:
			return nil
		case err == nil && len(p.documents) == maxParts:
			err = fmt.Errorf("the form holds more than %d files", maxParts)
		case err == nil:
			err = p.add(cmp.Or(part.FileName(), part.FormName()), part.Header.Get("Content-Type"), part)
		}
		if err != nil {
			return err
		}
	}
}

func (p *payload) add(name, contentType string, content io.Reader) error {
	mediaType, attributes, _ := mime.ParseMediaType(contentType)
	format, stated := syntax.ByMediaType(contentType)
	if !stated && !isGeneric(mediaType) {
		return fmt.Errorf("%s, of the type %.80q, %w", name, mediaType, errUnsupported)
	}
	charset := attributes["charset"]
	if _, err := htmlindex.Get(charset); charset != "" && err != nil {
		return fmt.Errorf("%s, in the charset %.40q, %w", name, charset, errUnsupported)
	}
	spool, err := httpx.NewSpool(content)
	if err != nil {
		return err
	}
	p.spools = append(p.spools, spool)
	if !stated {
		if format, stated = guess(name, spool); !stated {
			return fmt.Errorf("%s is in no RDF syntax, and %w", name, errUnsupported)
		}
	}
	p.documents = append(p.documents, registry.Document{Name: name, Content: spool, Format: format, Encoding: charset})
	return nil
}

// isGeneric leaves out the type of curl -d, which strips line ends: a comment
// would silently swallow the rest of the file.
func isGeneric(mediaType string) bool {
	switch mediaType {
	case "", "application/octet-stream", "text/plain", "application/xml", "text/xml", "application/json":
		return true
	default:
		return false
	}
}

func guess(name string, spool *httpx.Spool) (syntax.Format, bool) {
	if format, ok := syntax.ByExtension(name); ok {
		return format, true
	}
	head := make([]byte, 16<<10)
	n, _ := spool.ReadAt(head, 0) // a fault shows again when the whole is read
	return syntax.Detect(head[:n])
}
