// Package monitor logs and counts requests, and serves /metrics.
//
// No label holds a client's text, so the number of series is bounded. The log
// has no query strings, headers or bodies, nor the paths asked for with the token.
package monitor

import (
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"github.com/lodestone-rdf/lodestone/api/internal/gate"
	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const maxLoggedPath = 300

// Monitor holds one server's metrics.
type Monitor struct {
	log       *slog.Logger
	metrics   *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	refusals  *prometheus.CounterVec
	cut       prometheus.Counter
	active    prometheus.Gauge
}

// New returns a monitor. With a nil log, requests are only counted.
func New(log *slog.Logger, queries *gate.Gate) *Monitor {
	m := &Monitor{
		log: log, metrics: prometheus.NewRegistry(),
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "lodestone_http_requests_total", Help: "Requests answered.",
		}, []string{"route", "method", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "lodestone_http_request_duration_seconds", Help: "The time to answer a request.",
			Buckets: []float64{.001, .005, .025, .1, .25, 1, 5, 15, 60},
		}, []string{"route"}),
		refusals: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "lodestone_limit_refusals_total", Help: "Requests that ran into a limit, by its setting.",
		}, []string{"limit"}),
		cut:    prometheus.NewCounter(prometheus.CounterOpts{Name: "lodestone_http_answers_cut_total", Help: "Answers that broke off after they began."}),
		active: prometheus.NewGauge(prometheus.GaugeOpts{Name: "lodestone_http_requests_in_flight", Help: "Requests being answered."}),
	}
	m.metrics.MustRegister(m.requests, m.durations, m.refusals, m.cut, m.active,
		gauge("lodestone_queries_running", "SPARQL queries at work.", queries.Running),
		gauge("lodestone_queries_waiting", "Long SPARQL queries in the queue.", queries.Waiting),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

func gauge(name, help string, value func() int64) prometheus.Collector {
	return prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
}

// Observe is the middleware. It goes first.
func (m *Monitor) Observe(c *gin.Context) {
	start, whole := time.Now(), false
	m.active.Inc()
	defer func() {
		m.active.Dec()
		m.record(c, start, whole)
	}()
	c.Next()
	whole = true
}

func (m *Monitor) record(c *gin.Context, start time.Time, whole bool) {
	took, route, limit := time.Since(start), c.FullPath(), httpx.LimitOf(c)
	if route == "" {
		route = "none"
	}
	m.requests.WithLabelValues(route, methodOf(c.Request), strconv.Itoa(c.Writer.Status())).Inc()
	m.durations.WithLabelValues(route).Observe(took.Seconds())
	if limit != "" {
		m.refusals.WithLabelValues(limit).Inc()
	}
	if !whole {
		m.cut.Inc()
	}
	level := levelOf(route, c.Writer.Status(), whole && limit == "")
	if m.log == nil || !m.log.Enabled(c.Request.Context(), level) {
		return
	}
	// Not through the Logger, which would look its caller up for each line.
	line := slog.NewRecord(start.Add(took), level, "request", 0)
	line.AddAttrs(
		slog.String("method", methodOf(c.Request)), slog.String("path", pathOf(c, route)), slog.Int("status", c.Writer.Status()),
		slog.Int("bytes", max(0, c.Writer.Size())), slog.Float64("ms", float64(took.Microseconds())/1000), slog.String("client", c.Request.RemoteAddr),
	)
	if httpx.Visibility(c) == store.WithPrivate {
		line.AddAttrs(slog.Bool("staff", true))
	}
	if limit != "" {
		line.AddAttrs(slog.String("limit", limit))
	}
	if !whole {
		line.AddAttrs(slog.Bool("cut", true))
	}
	_ = m.log.Handler().Handle(c.Request.Context(), line) // a log that fails has nowhere to say so
}

func levelOf(route string, status int, unhindered bool) slog.Level {
	switch {
	case status >= http.StatusInternalServerError || !unhindered:
		return slog.LevelWarn
	case status == http.StatusOK && (route == "/healthz" || route == "/metrics"):
		return slog.LevelDebug
	default:
		return slog.LevelInfo
	}
}

// pathOf gives only the route for staff, whose paths may name private records.
func pathOf(c *gin.Context, route string) string {
	if httpx.Visibility(c) == store.WithPrivate {
		return route
	}
	path := c.Request.URL.Path
	return path[:min(len(path), maxLoggedPath)]
}

func methodOf(r *http.Request) string {
	switch r.Method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete, http.MethodOptions:
		return r.Method
	default:
		return "other"
	}
}
