package main

import (
	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// completeWith offers a flag's values to the shell, in place of file names.
func completeWith(command *cobra.Command, flag string, values ...string) {
	// It fails only for a flag that is absent or has its values already.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// formatNames lists some formats, each with its title as a description.
func formatNames(wanted func(registry.Format) bool) []string {
	var names []string
	for _, f := range registry.Formats() {
		if wanted(f) {
			names = append(names, cobra.CompletionWithDesc(f.Name, f.Title))
		}
	}
	return names
}
