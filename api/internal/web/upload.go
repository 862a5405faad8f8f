package web

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"os"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// upload is the import form as it was sent.
type upload struct {
	name, from string
	// record is the IRI of the record to preview.
	record  string
	store   bool
	trusted bool // the form held the right token
	file    *httpx.Spool
}

func (u *upload) close() {
	if u.file != nil {
		u.file.Close()
	}
}

// inputs may be called again, to read the file again.
func (u *upload) inputs() []registry.Input {
	return []registry.Input{{Name: cmp.Or(u.name, "upload"), Stream: io.NewSectionReader(u.file, 0, u.file.Size())}}
}

func badForm(format string, args ...any) error {
	return fmt.Errorf("%w: %s", registry.ErrUsage, fmt.Sprintf(format, args...))
}

// receive reads the form in order. The token comes before the file, so that it
// can lift the limit on the file's size. The caller closes the upload, also after an error.
func (s *Site) receive(c *gin.Context) (*upload, error) {
	const maxParts = 16
	u, limits := new(upload), s.registry.Config().Limits
	form, err := httpx.Form(c.Request)
	if err != nil {
		return u, badForm("the form must be sent as multipart/form-data")
	}
	for range maxParts {
		part, err := form.NextPart()
		if err == io.EOF { // a wrapped EOF is a form cut short
			break
		}
		if httpx.IsBodyLimit(err) {
			return u, err
		} else if err != nil {
			return u, badForm("the form did not arrive whole")
		}
		tooLarge := limit.Megabytes("a file to preview", limits.ValidateMB, "validate_mb")
		megabytes := limits.ValidateMB
		if u.store && (u.trusted || isStaff(c)) {
			tooLarge, megabytes = limit.Megabytes("the file", limits.BodyMB, "body_mb"), limits.BodyMB
		}
		if err := s.receivePart(u, part, megabytes<<20); errors.Is(err, errTooLarge) {
			return u, tooLarge
		} else if err != nil {
			return u, err
		}
	}
	if u.file == nil {
		return u, badForm("choose a file first")
	}
	return u, nil
}

var errTooLarge = errors.New("too large")

func (s *Site) receivePart(u *upload, part *multipart.Part, maxBytes int64) error {
	switch part.FormName() {
	case "file":
		if part.FileName() != "" {
			u.name = part.FileName()
			return u.spool(part, maxBytes)
		}
	case "content": // the file of a preview, which its page carries
		return u.spool(base64.NewDecoder(base64.RawURLEncoding, part), maxBytes)
	}
	const maxField = 8 << 10
	text, err := io.ReadAll(io.LimitReader(part, maxField+1))
	if err != nil || len(text) > maxField {
		return badForm("the form's field %.40q is too long or did not arrive whole", part.FormName())
	}
	switch value := string(text); part.FormName() {
	case "name":
		u.name = value
	case "from":
		u.from = value
	case "record":
		u.record = value
	case "action":
		u.store = value == "store"
	case "token":
		u.trusted = s.token != "" && httpx.SameToken(value, s.token)
	}
	return nil
}

func (u *upload) spool(content io.Reader, maxBytes int64) (err error) {
	if u.file != nil {
		return badForm("send one file at a time, or a zip of several")
	}
	if u.file, err = httpx.NewSpool(io.LimitReader(content, maxBytes+1)); err != nil {
		if _, ours := errors.AsType[*os.PathError](err); !ours && !httpx.IsBodyLimit(err) {
			err = badForm("the file did not arrive whole")
		}
		return err
	}
	if u.file.Size() > maxBytes {
		return errTooLarge
	}
	return nil
}

// carried returns the file as a form's field, so that a preview's page can send
// it again with no script. It is "" for a file too large for that.
func (u *upload) carried() string {
	const maxBytes = 2 << 20
	if u.file.Size() > maxBytes {
		return ""
	}
	content, err := io.ReadAll(io.NewSectionReader(u.file, 0, u.file.Size()))
	if err != nil {
		return ""
	}
	return base64.RawURLEncoding.EncodeToString(content)
}
