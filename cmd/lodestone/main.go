// Command lodestone is an RDF store, SPARQL endpoint and set of crosswalks for
// collection descriptions. Run it with --help for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

// errReported ends a command whose failures have been printed.
var errReported = errors.New("some input failed")

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills

	fitMemory()
	app := new(app)
	command, err := app.rootCommand().ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errReported):
		return exitFailed
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "lodestone: interrupted")
		return exitFailed
	}
	fmt.Fprintln(os.Stderr, "lodestone:", printable(err.Error()))
	if !app.started || errors.Is(err, registry.ErrUsage) {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", command.CommandPath())
		return exitUsage
	}
	return exitFailed
}
