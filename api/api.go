// Package api serves a registry over HTTP. docs/http.md lists the routes.
//
// Reading public data is open to all, with CORS. Writes and private data need
// the token; with no token the server is read-only.
package api

import (
	"errors"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/admin"
	"github.com/lodestone-rdf/lodestone/api/internal/endpoint"
	"github.com/lodestone-rdf/lodestone/api/internal/gate"
	"github.com/lodestone-rdf/lodestone/api/internal/graphstore"
	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/linkeddata"
	"github.com/lodestone-rdf/lodestone/api/internal/monitor"
	"github.com/lodestone-rdf/lodestone/api/internal/oai"
	"github.com/lodestone-rdf/lodestone/api/internal/openapi"
	"github.com/lodestone-rdf/lodestone/api/internal/records"
	"github.com/lodestone-rdf/lodestone/api/internal/sitemap"
	"github.com/lodestone-rdf/lodestone/api/internal/validation"
	"github.com/lodestone-rdf/lodestone/api/internal/void"
	"github.com/lodestone-rdf/lodestone/api/internal/web"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

// Options configure the routes.
type Options struct {
	// Token allows writes and the reading of private data.
	Token string
	// Log, if not nil, gets a line for each request. Faults go to slog's default logger.
	Log *slog.Logger
}

// NewHandler returns all routes. It puts gin in release mode.
func NewHandler(reg *registry.Registry, options Options) http.Handler {
	return following(reg, func(reg *registry.Registry) http.Handler {
		return underPrefix(httpx.PathPrefix(reg.Base()), newRouter(reg, options))
	})
}

func newRouter(reg *registry.Registry, options Options) *gin.Engine {
	gin.SetMode(gin.ReleaseMode)
	router := gin.New()
	router.HandleMethodNotAllowed = true
	router.RedirectTrailingSlash = false // gin would believe a client's X-Forwarded-Prefix
	limits := reg.Config().Limits
	queries := gate.New("long queries", "concurrent_queries", limits.ConcurrentQueries, limits)
	watch := monitor.New(options.Log, queries)
	router.Use(watch.Observe, httpx.Pace(limits), httpx.Compress, recovery, httpx.CommonHeaders,
		httpx.Authenticate(options.Token), gate.Admit(limits), httpx.Decompress(limits))
	watch.Register(router, reg)
	router.Match([]string{http.MethodGet, http.MethodHead}, "/healthz", func(c *gin.Context) { health(c, reg) })
	site := web.New(reg, options.Token, queries)
	site.Register(router)
	sitemap.Register(router, reg)
	openapi.Register(router, reg.Base())
	endpoint.Register(router, reg, endpoint.Options{Writable: options.Token != "", Editor: site.Editor, Queries: queries})
	graphstore.Register(router, reg)
	oai.Register(router, reg, oai.Options{})
	void.Register(router, reg)
	linkeddata.Register(router, reg, site)
	records.Register(router, reg)
	validation.Register(router, reg)
	admin.Register(router, reg)
	return router
}

func health(c *gin.Context, reg *registry.Registry) {
	snapshot, err := reg.Snapshot(c.Request.Context(), httpx.Visibility(c))
	if err != nil {
		httpx.Refuse(c, http.StatusServiceUnavailable, "the store cannot be read")
		return
	}
	snapshot.Close()
	c.String(http.StatusOK, "ok\n")
}

// recovery lets http.ErrAbortHandler through, as gin's own does not: that is
// how a stream that failed is kept from looking complete.
func recovery(c *gin.Context) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if err, ok := cause.(error); !ok || !errors.Is(err, http.ErrAbortHandler) {
			slog.Error("panic", "route", c.FullPath(), "cause", cause, "stack", string(debug.Stack()))
			if !c.Writer.Written() {
				httpx.Refuse(c, http.StatusInternalServerError, "the server failed; its log says why")
				return
			}
		}
		panic(http.ErrAbortHandler)
	}()
	c.Next()
}

// underPrefix serves the routes with and without the base's path, since some
// proxies strip it and some do not.
func underPrefix(prefix string, routes http.Handler) http.Handler {
	if prefix == "" {
		return routes
	}
	stripped := http.StripPrefix(prefix, routes)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == prefix:
			http.Redirect(w, r, prefix+"/", http.StatusMovedPermanently)
		case strings.HasPrefix(r.URL.Path, prefix+"/"):
			stripped.ServeHTTP(w, r)
		default:
			routes.ServeHTTP(w, r)
		}
	})
}
