package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/cmd/lodestone/internal/logs"
)

// drainTime is how long running requests get to finish after a signal.
const drainTime = 30 * time.Second

func (a *app) serveCommand() *cobra.Command {
	var (
		addr string
		f    importFlags
	)
	command := &cobra.Command{
		Use:   "serve [PATH...]",
		Short: "Import the paths, if any, then serve the store over HTTP",
		Example: `  lodestone serve finding-aids/
  LODESTONE_TOKEN=secret lodestone serve --base https://data.example.org`,
		RunE: func(command *cobra.Command, paths []string) error {
			if err := a.logging.Check(); err != nil {
				return wrongCall(err.Error())
			}
			f.configure(&a.config)
			keepThreadsSpare()
			ctx := command.Context()
			// Listening first tells of a port in use before a long import, not after.
			listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
			if err != nil {
				return fmt.Errorf("%w; choose another address with --addr", err)
			}
			defer listener.Close()
			return a.withRegistry(ctx, creating, func(reg *registry.Registry) error { return a.serve(ctx, reg, listener, paths, f) })
		},
	}
	f.add(command)
	command.Flags().StringVar(&addr, "addr", "127.0.0.1:8080", "the `address` to listen on (also LODESTONE_ADDR)")
	command.Flags().StringVar(&a.logging.Format, "log-format", "text", "the log's `format`: text or json (also LODESTONE_LOG_FORMAT)")
	command.Flags().StringVar(&a.logging.Level, "log-level", "info", "the least `level` to log: debug, info, warn or error (also LODESTONE_LOG_LEVEL)")
	completeWith(command, "log-format", "text", "json")
	completeWith(command, "log-level", "debug", "info", "warn", "error")
	return command
}

func (a *app) serve(ctx context.Context, reg *registry.Registry, listener net.Listener, paths []string, f importFlags) error {
	var ready atomic.Bool
	a.logging.Token = a.token
	log, finish := logs.New(os.Stderr, a.logging)
	defer finish()
	slog.SetDefault(log)
	routes := api.NewHandler(reg, api.Options{Token: a.token, Log: log})
	server := &http.Server{
		ReadHeaderTimeout: reg.Config().Limits.HeaderTime(),
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		IdleTimeout:       2 * time.Minute,
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !ready.Load() {
				// Otherwise net/http would wait for the body without end.
				_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(reg.Config().Limits.ClientTime()))
				w.Header().Set("Retry-After", "5")
				http.Error(w, "starting: the import is still running", http.StatusServiceUnavailable)
				return
			}
			routes.ServeHTTP(w, r)
		}),
	}
	defer server.Close()
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()

	if len(paths) > 0 {
		if err := a.importPaths(ctx, local{reg}, paths, f); err != nil && !errors.Is(err, errReported) {
			return err
		}
	}
	reg.KeepIndexing()
	reg.KeepWarm()
	ready.Store(true)
	a.printWelcome(listener.Addr())

	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
		drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
		defer cancel()
		if err := server.Shutdown(drain); err != nil {
			return fmt.Errorf("requests that were still running after %s were cut off: %w", drainTime, err)
		}
		return nil
	}
}

const firstQuery = "SELECT ?title ?c { ?c a dcmitype:Collection ; dc:title ?title } LIMIT 10"

func (a *app) printWelcome(addr net.Addr) {
	address := addr.String()
	if tcp, ok := addr.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		address = fmt.Sprintf("localhost:%d", tcp.Port)
	}
	fmt.Printf("\nServing on http://%s\nTry a query:\n  curl http://%[1]s/sparql -H 'Accept: text/csv' --data-urlencode 'query=%s'\n", address, firstQuery)
	if a.token == "" {
		fmt.Fprintln(os.Stderr, "Read-only: --token allows writes over HTTP.")
	}
}
