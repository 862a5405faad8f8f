// Package validation checks files over HTTP. Anyone may ask, so it stores
// nothing, reads nothing of the store, and is bounded in size, time and number.
package validation

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/internal/records"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// atOnce bounds the validations that run, each of which holds its files in memory.
const atOnce = 2

type handler struct {
	registry *registry.Registry
	turns    chan struct{}
}

// Register adds POST /validate.
func Register(router gin.IRoutes, reg *registry.Registry) {
	h := &handler{registry: reg, turns: make(chan struct{}, atOnce)}
	router.POST("/validate", h.post)
}

func offers() []httpx.Offer {
	list := []httpx.Offer{{Name: "json", MediaTypes: []string{"application/json"}}, {Name: "text", MediaTypes: []string{"text/plain"}}}
	for _, f := range registry.Formats() {
		if f.IsRDF() {
			list = append(list, httpx.Offer{Name: f.Name, MediaTypes: f.MediaTypes})
		}
	}
	return list
}

func (h *handler) post(c *gin.Context) {
	wanted := httpx.Wanted(c, offers())
	if len(wanted) == 0 {
		httpx.NotAcceptable(c, "No format that you accept exists for a validation.", offers())
		return
	}
	limits := h.registry.Config().Limits
	c.Request.Body = http.MaxBytesReader(c.Writer, c.Request.Body, limits.ValidateMB<<20)
	uploads, err := records.Receive(c.Request)
	defer uploads.Close() //nolint:staticcheck // Receive says to close after an error too
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		httpx.Fail(c, limit.Megabytes("the file to validate", limits.ValidateMB, "validate_mb"))
		return
	} else if err != nil {
		httpx.FailBody(c, err)
		return
	}
	v, err := h.validate(c, uploads.Inputs, limits.QueryTime())
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		httpx.Refuse(c, http.StatusServiceUnavailable,
			fmt.Sprintf("the validation took over %v (the setting is limits.query_seconds)", limits.QueryTime()))
	case err != nil:
		httpx.Fail(c, err)
	default:
		respond(c, v, wanted[0])
	}
}

func (h *handler) validate(c *gin.Context, inputs []registry.Input, timeout time.Duration) (*registry.Validation, error) {
	ctx, cancel := context.WithTimeout(c.Request.Context(), timeout)
	defer cancel()
	select {
	case h.turns <- struct{}{}:
		defer func() { <-h.turns }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	options := registry.ValidateFilesOptions{ReadOptions: records.ReadOptions(c)}
	options.Profile = c.Query("profile")
	return h.registry.ValidateUpload(ctx, inputs, options)
}

// respond gives 200 for any report, valid or not, that covers what was sent.
func respond(c *gin.Context, v *registry.Validation, offer httpx.Offer) {
	status := http.StatusOK
	for _, failure := range v.Failures {
		httpx.NoteLimit(c, failure.Message)
	}
	if len(v.Failures) > 0 && offer.Name != "json" && offer.Name != "text" {
		// A SHACL report has no place for a file that could not be read, and would say that it conforms.
		httpx.Refuse(c, http.StatusUnprocessableEntity, v.Failures[0].String())
		return
	} else if len(v.Failures) > 0 && v.Checked == 0 {
		status = http.StatusUnprocessableEntity
	}
	var body bytes.Buffer
	if err := v.Write(&body, offer.Name, true); err != nil {
		httpx.Fail(c, err)
		return
	}
	c.Header("Cache-Control", "no-store")
	c.Data(status, httpx.ContentType(offer.MediaType()), body.Bytes())
}
