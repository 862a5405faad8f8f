package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

func (a *app) deleteCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "delete IRI...",
		Short: "Withdraw records",
		Long: `Withdraw records, each with the units below it in its finding aid.
The IRI of a graph drops that graph.`,
		Example: "  lodestone delete http://localhost:8080/id/collection/ms-1-k3x7c2qfa6wtd",
		Args:    needs("the IRI of a record"),
		RunE: func(command *cobra.Command, iris []string) error {
			return a.withTarget(command.Context(), existing, func(t target) (failure error) {
				for _, iri := range iris {
					if deleted, err := t.Delete(command.Context(), iriOf(iri)); err != nil {
						fmt.Fprintln(os.Stderr, "failed:", printable(err.Error()))
						failure = errReported
					} else {
						fmt.Printf("%s: %s deleted\n", iri, plural(deleted, "record"))
					}
				}
				return failure
			})
		},
	}
}
