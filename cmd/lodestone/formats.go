package main

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func formatsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "formats",
		Short:   "List the formats read and written",
		Example: "  lodestone formats",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
			fmt.Fprintln(w, "NAME\tIN\tOUT\tMEDIA TYPE\tWHAT")
			mark := map[bool]string{true: "yes", false: "-"}
			for _, f := range registry.Formats() {
				mediaType := "-"
				if f.Writes() {
					mediaType = f.MediaTypes[0]
				}
				fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", f.Name, mark[f.Reads()], mark[f.Writes()], mediaType, f.Title)
			}
			return w.Flush()
		},
	}
}
