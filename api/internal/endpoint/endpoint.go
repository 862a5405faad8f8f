// Package endpoint serves the SPARQL 1.1 Protocol and the service description.
//
// An answer is held back while it is small, so most failures get a status. One
// that comes later breaks the connection.
package endpoint

import (
	"context"
	"errors"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/gate"
	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Options configure the endpoint.
type Options struct {
	// Writable says that the server has a token, and so can take updates.
	Writable bool
	// Editor, if set, answers a GET that has no query and prefers HTML.
	Editor gin.HandlerFunc
	// Queries bounds the long queries that run at once.
	Queries *gate.Gate
}

type endpoint struct {
	Options
	registry     *registry.Registry
	limits       registry.Limits
	rows, graphs menu
}

// Register adds /sparql.
func Register(router gin.IRoutes, reg *registry.Registry, options Options) {
	e := &endpoint{Options: options, registry: reg, limits: reg.Config().Limits, rows: rowMenu(), graphs: graphMenu()}
	router.Match([]string{http.MethodGet, http.MethodHead, http.MethodPost}, "/sparql", e.serve)
}

func (e *endpoint) serve(c *gin.Context) {
	r, err := e.read(c)
	switch {
	case err != nil:
		e.fail(c, err)
	case r.operation == queryOperation:
		e.query(c, r)
	case r.operation == updateOperation:
		e.update(c, r)
	default:
		e.describe(c)
	}
}

func (e *endpoint) query(c *gin.Context, r request) {
	httpx.Negotiated(c)
	query, err := e.registry.ParseQuery(r.text)
	if err != nil {
		e.fail(c, err)
		return
	}
	formats := e.rows
	if form := query.Form(); form == sparql.Construct || form == sparql.Describe {
		formats = e.graphs
	}
	offer, ok := formats.choose(r.parameters, c.Request.Header.Values("Accept"))
	if !ok {
		httpx.NotAcceptable(c, "No format that you accept exists for this form of query.", formats.offers)
		return
	}
	stream := httpx.NewStream(c, offer.MediaType(), e.limits.QueryTime())
	err = e.Queries.Run(c.Request.Context(), func(ctx context.Context, commit func() error) error {
		stream.Restart(commit)
		return e.answer(ctx, httpx.Visibility(c), stream, query, r.dataset, offer.Name)
	})
	if errors.Is(err, context.DeadlineExceeded) {
		httpx.NoteLimit(c, httpx.TimeLimit(e.limits).Error())
	}
	if err != nil {
		stream.Abort(err, e.fail)
		return
	}
	stream.Close()
}

func (e *endpoint) answer(ctx context.Context, visibility store.Visibility, stream *httpx.Stream, query *sparql.Query, dataset sparql.Dataset, format string) error {
	ctx, cancel := context.WithTimeout(ctx, e.limits.QueryTime())
	defer cancel()
	snapshot, err := e.registry.Snapshot(ctx, visibility)
	if err != nil {
		return err
	}
	defer snapshot.Close()
	result, err := snapshot.Query(ctx, query, registry.QueryOptions{Dataset: dataset})
	if err != nil {
		return err
	}
	defer result.Close()
	return registry.WriteAnswer(stream, query, result, registry.AnswerOptions{Format: format})
}

func (e *endpoint) update(c *gin.Context, r request) {
	if !httpx.MayWrite(c) {
		return
	}
	ctx, cancel := context.WithTimeout(c.Request.Context(), e.limits.QueryTime())
	defer cancel()
	commit, err := e.registry.Update(ctx, r.text, registry.UpdateOptions{Dataset: r.dataset, Private: true})
	if err != nil {
		e.fail(c, err)
		return
	}
	c.JSON(http.StatusOK, map[string]int{"added": commit.Added, "removed": commit.Removed})
}

func (e *endpoint) fail(c *gin.Context, err error) {
	if errors.Is(err, sparql.ErrPool) {
		httpx.RetryLater(c)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		httpx.TimedOut(c, e.limits)
	} else if status, known := statusOf(err); known {
		httpx.Refuse(c, status, registry.WithSetting(err).Error())
	} else {
		httpx.Fail(c, err)
	}
}

func statusOf(err error) (status int, known bool) {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r.status, true
	}
	_, malformed := errors.AsType[*sparql.SyntaxError](err)
	switch {
	case errors.Is(err, context.Canceled):
		return 0, false
	case errors.Is(err, sparql.ErrRefused):
		return http.StatusForbidden, true
	case errors.Is(err, sparql.ErrRemote):
		return http.StatusBadGateway, true
	case malformed, errors.Is(err, sparql.ErrInvalid):
		return http.StatusBadRequest, true
	case errors.Is(err, sparql.ErrMemory):
		return http.StatusServiceUnavailable, true
	case errors.Is(err, results.ErrUnwritable):
		return http.StatusNotAcceptable, true
	default:
		return 0, false
	}
}
