package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func (a *app) harvestCommand() *cobra.Command {
	var options registry.HarvestOptions
	command := &cobra.Command{
		Use:   "harvest URL",
		Short: "Import the records of an OAI-PMH repository",
		Long: `Import the records of an OAI-PMH repository, and follow its deletions.

Run it again to get what has changed since, or to go on after an interruption.`,
		Example: `  lodestone harvest https://repository.example.org/oai
  lodestone harvest https://repository.example.org/oai --prefix rif --set class:collection`,
		Args: cobra.MatchAll(needs("a repository's address"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			return a.withTarget(command.Context(), creating, func(t target) error {
				console := a.newConsole("harvesting", false)
				options.Observer = console.observer()
				report, err := t.Harvest(command.Context(), args[0], options)
				console.finish()
				if err == nil || report.Files > 0 {
					a.printRead(os.Stdout, report, "page")
				}
				if err != nil && report.Files > 0 {
					err = fmt.Errorf("%w\nThe pages read are stored; run the command again to go on", err)
				}
				return outcome(report, err)
			})
		},
	}
	flags := command.Flags()
	flags.StringVar(&options.Prefix, "prefix", "", "the metadata `prefix`; by default the richest on offer that can be read")
	flags.StringVar(&options.Set, "set", "", "the `spec` of the one set to harvest")
	flags.BoolVar(&options.Full, "full", false, "ask for every record, not only those changed since the last harvest")
	return command
}
