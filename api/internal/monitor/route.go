package monitor

import (
	"net/http"

	"github.com/gin-gonic/gin"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Register adds /metrics.
func (m *Monitor) Register(router gin.IRoutes, reg *registry.Registry) {
	router.Match([]string{http.MethodGet, http.MethodHead}, "/metrics", func(c *gin.Context) {
		gatherers := prometheus.Gatherers{m.metrics, storeMetrics(c, reg)}
		c.Header("Cache-Control", "no-store")
		promhttp.HandlerFor(gatherers, promhttp.HandlerOpts{DisableCompression: true}).ServeHTTP(c.Writer, c.Request)
	})
}

// storeMetrics describes the store as the request may see it. The sequence
// number needs the token, since it moves with private writes too.
func storeMetrics(c *gin.Context, reg *registry.Registry) prometheus.Gatherer {
	metrics := prometheus.NewRegistry()
	set := func(name, help string, value int64) {
		metrics.MustRegister(gauge(name, help, func() int64 { return value }))
	}
	var up int64
	if snapshot, err := reg.Snapshot(c.Request.Context(), httpx.Visibility(c)); err == nil {
		defer snapshot.Close()
		var anything triples.Term
		if size := snapshot.Count(anything, anything, anything); snapshot.Err() == nil {
			up = 1
			set("lodestone_store_triples", "The size of the store, as far as the request may see it.", int64(size))
		}
		if httpx.Visibility(c) == store.WithPrivate {
			set("lodestone_store_sequence", "The number of the store's last write.", int64(snapshot.Seq()))
		}
	}
	set("lodestone_store_up", "Whether the store can be read.", up)
	return metrics
}
