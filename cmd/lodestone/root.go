package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/cmd/lodestone/internal/logs"
)

// app holds the flags that all commands share.
type app struct {
	store, server, base, token, configFile, defaultGraph string
	private, verbose                                     bool

	config  registry.Config
	logging logs.Options
	// choseDefaultGraph is set if defaultGraph was given, and is not just the default.
	choseDefaultGraph bool
	// started is set once the call is known to be well-formed.
	started bool
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "lodestone",
		Short: "An RDF store, SPARQL endpoint and crosswalks for collection descriptions",
		Long: `Lodestone maps collection descriptions to triples, stores them, and serves them
as SPARQL, linked data and XML.

Each of the flags below is also a variable: --store is LODESTONE_STORE.
Exit status: 0 done, 1 some input failed, 2 wrong call.`,
		Example: `  lodestone serve finding-aids/
  lodestone convert --to rif study.xml`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.prepare,
	}
	flags := root.PersistentFlags()
	flags.StringVar(&a.store, "store", "./lodestone-data", "the store's `folder`, or a postgres:// URL")
	flags.StringVar(&a.server, "server", "", "the `URL` of a running server to work through, in place of --store")
	flags.StringVar(&a.base, "base", "", "the `IRI` that minted IRIs start with; a store keeps its first (default "+registry.DefaultBase+")")
	flags.StringVar(&a.token, "token", "", "the `secret` that allows writes and private data over HTTP")
	flags.StringVar(&a.configFile, "config", "", "a TOML `file` of settings")
	flags.StringVar(&a.defaultGraph, "default-graph", "union", "a query's default graph: the union of all graphs, or its own")
	flags.BoolVar(&a.private, "private", false, "include private data")
	flags.BoolVarP(&a.verbose, "verbose", "v", false, "print every warning and unmapped field")
	completeWith(root, "default-graph", "union", "own")
	root.AddCommand(
		a.serveCommand(), a.importCommand(), a.convertCommand(), a.queryCommand(), a.updateCommand(), a.exportCommand(), a.deleteCommand(),
		a.validateCommand(), a.harvestCommand(),
		a.backupCommand(), a.restoreCommand(), a.checkCommand(), a.compactCommand(), a.rebaseCommand(),
		formatsCommand(), versionCommand(),
	)
	return root
}

func (a *app) prepare(command *cobra.Command, _ []string) error {
	err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups())
	command.Root().PersistentFlags().VisitAll(func(flag *pflag.Flag) { err = errors.Join(err, fromEnvironment(flag)) })
	for _, name := range []string{"addr", "log-format", "log-level"} {
		if flag := command.Flags().Lookup(name); flag != nil {
			err = errors.Join(err, fromEnvironment(flag))
		}
	}
	if err != nil {
		return err
	}
	if a.defaultGraph != "union" && a.defaultGraph != "own" {
		return fmt.Errorf("--default-graph is union or own, not %q", a.defaultGraph)
	}
	a.choseDefaultGraph = command.Flags().Changed("default-graph") || os.Getenv("LODESTONE_DEFAULT_GRAPH") != ""
	if err := a.chooseTarget(command); err != nil {
		return err
	}
	if a.store == "" {
		return errors.New("--store is empty")
	}
	if a.configFile != "" {
		if a.config, err = registry.LoadConfig(a.configFile); err != nil {
			return err
		}
	}
	a.started = true
	return nil
}

// chooseTarget lets a --store on the command line win over LODESTONE_SERVER.
func (a *app) chooseTarget(command *cobra.Command) error {
	flags := command.Flags()
	switch named := flags.Changed("server") && a.server != ""; {
	case named && command.Name() == "serve":
		return errors.New("serve opens the store itself; --addr says where it listens")
	case named && flags.Changed("store"):
		return errors.New("give --store or --server, not both")
	case flags.Changed("store"):
		a.server = ""
	}
	return nil
}

func fromEnvironment(flag *pflag.Flag) error {
	name := "LODESTONE_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
	if value := os.Getenv(name); value != "" && !flag.Changed {
		if err := flag.Value.Set(value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// wrongCall is an error that exits with status 2.
type wrongCall string

func (e wrongCall) Error() string { return string(e) }
func (wrongCall) Unwrap() error   { return registry.ErrUsage }

// needs requires at least one argument, and says what it is.
func needs(what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s needs %s", command.Name(), what)
		}
		return nil
	}
}
