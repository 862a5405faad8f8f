package gate

import (
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Admit bounds the requests without the token, and among them the jobs. Staff
// and monitoring get through however busy the server is.
func Admit(limits registry.Limits) gin.HandlerFunc {
	var active atomic.Int64
	jobs := New("uploads and commands without the token", "concurrent_jobs", limits.ConcurrentJobs, limits)
	return func(c *gin.Context) {
		route := c.FullPath()
		if route == "/healthz" || route == "/metrics" || httpx.Visibility(c) == store.WithPrivate {
			return
		}
		defer active.Add(-1)
		if active.Add(1) > limits.ConcurrentRequests {
			httpx.Fail(c, Busy("requests", "concurrent_requests", limits.ConcurrentRequests))
			return
		}
		if c.Request.Method == http.MethodPost && isJob(route) {
			if err := jobs.Enter(c.Request.Context()); err != nil {
				httpx.Fail(c, err)
				return
			}
			defer jobs.Leave()
		}
		c.Next()
	}
}

func isJob(route string) bool {
	return route == "/validate" || route == "/import" || strings.HasPrefix(route, "/read/")
}
