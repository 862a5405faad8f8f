package httpx

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Refuse ends a request with a status and a message in plain text.
func Refuse(c *gin.Context, status int, message string) {
	NoteLimit(c, message)
	c.Header("Content-Type", "text/plain; charset=utf-8")
	c.Data(status, "text/plain; charset=utf-8", []byte(message+"\n"))
	c.Abort()
}

// statusClientLeft is the conventional status for logs; nobody receives it.
const statusClientLeft = 499

// Status returns the status for one of the registry's errors.
func Status(err error) int {
	_, overLimit := errors.AsType[*limit.Error](err)
	switch {
	case overLimit:
		return http.StatusRequestEntityTooLarge
	case errors.Is(err, ErrBusy):
		return http.StatusServiceUnavailable
	case errors.Is(err, errSlow):
		return http.StatusRequestTimeout
	case errors.Is(err, registry.ErrUsage):
		return http.StatusBadRequest
	case errors.Is(err, registry.ErrReserved):
		return http.StatusForbidden
	case errors.Is(err, syntax.ErrUnwritable):
		return http.StatusNotAcceptable
	case errors.Is(err, registry.ErrNotFound):
		return http.StatusNotFound
	case errors.Is(err, registry.ErrWithdrawn):
		return http.StatusGone
	case errors.Is(err, registry.ErrMentioned):
		return http.StatusConflict
	case errors.Is(err, registry.ErrSuperseded), errors.Is(err, store.ErrUnavailable):
		return http.StatusServiceUnavailable
	case errors.Is(err, context.Canceled):
		return statusClientLeft
	default:
		return http.StatusInternalServerError
	}
}

// Fail ends a request with an error. The cause of a fault of ours goes to the
// log, and to the client only if it holds the token: it may name local paths.
func Fail(c *gin.Context, err error) {
	status, message := Status(err), err.Error()
	if errors.Is(err, ErrBusy) || errors.Is(err, store.ErrUnavailable) {
		RetryLater(c)
	}
	if status == http.StatusInternalServerError || errors.Is(err, store.ErrUnavailable) {
		slog.ErrorContext(c.Request.Context(), "request failed", "route", c.FullPath(), "error", err)
		if accessOf(c) != trusted {
			message = "the server failed; its log says why"
		}
	}
	Refuse(c, status, message)
}

// ContentType adds the character set to the media types that need it said.
func ContentType(mediaType string) string {
	if strings.HasPrefix(mediaType, "text/") {
		return mediaType + "; charset=utf-8"
	}
	return mediaType
}

// Serve sends a whole body with an ETag, and answers HEAD and conditional requests.
// The tag follows from the bytes alone, so it tells nothing that they do not.
func Serve(c *gin.Context, mediaType string, body []byte) {
	hash := xxh3.New()
	_, _ = hash.WriteString(mediaType)
	_, _ = hash.Write(body)
	sum := hash.Sum128().Bytes()
	tag := `"` + hex.EncodeToString(sum[:]) + `"`
	if isText(mediaType) { // the same with and without gzip
		tag = "W/" + tag
	}
	c.Header("ETag", tag)
	c.Header("Content-Type", ContentType(mediaType))
	Revalidate(c)
	http.ServeContent(c.Writer, c.Request, "", time.Time{}, bytes.NewReader(body))
}

// Revalidate lets caches keep a public response if they ask again before each use.
func Revalidate(c *gin.Context) {
	if c.Writer.Header().Get("Cache-Control") == "" {
		c.Header("Cache-Control", "no-cache")
	}
}

// Negotiated says that the response depends on Accept and on the token.
func Negotiated(c *gin.Context) {
	// On one line, since some clients read only the first.
	c.Header("Vary", "Accept, Authorization, Accept-Encoding")
}

// Wanted returns the offers that a request admits, best first: the one that
// ?format= names, else by Accept.
func Wanted(c *gin.Context, offers []Offer) []Offer {
	Negotiated(c)
	name := c.Query("format")
	if name == "" {
		return Acceptable(strings.Join(c.Request.Header.Values("Accept"), ","), offers)
	}
	for _, offer := range offers {
		if offer.Name == name {
			return []Offer{offer}
		}
	}
	// An unescaped + in a query string arrives as a space.
	if name = strings.ReplaceAll(name, " ", "+"); strings.Contains(name, "/") {
		return Acceptable(name, offers)
	}
	return nil
}

// NotAcceptable ends a request with 406, a reason and the list of what exists.
func NotAcceptable(c *gin.Context, reason string, offers []Offer) {
	var message strings.Builder
	message.WriteString(reason + "\nAvailable, by Accept or by ?format=:")
	for _, offer := range offers {
		message.WriteString("\n  " + offer.MediaType() + "  (" + offer.Name + ")")
	}
	Refuse(c, http.StatusNotAcceptable, message.String())
}

// PathPrefix returns the path of a base, under which a proxy publishes the routes.
func PathPrefix(base string) string {
	u, err := url.Parse(base)
	if err != nil {
		return ""
	}
	return u.EscapedPath()
}

// TimedOut ends a request that ran past the deadline of a query.
func TimedOut(c *gin.Context, limits registry.Limits) {
	Refuse(c, http.StatusServiceUnavailable, TimeLimit(limits).Error())
}

// TimeLimit returns the refusal of a request that ran past the deadline of a query.
func TimeLimit(limits registry.Limits) error {
	return &limit.Error{What: "the request's time", Limit: fmt.Sprintf("%g s", limits.QuerySeconds), Setting: "query_seconds"}
}
