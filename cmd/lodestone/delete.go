package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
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
			return a.withRegistry(command.Context(), existing, func(reg *registry.Registry) (failure error) {
				for _, iri := range iris {
					if deleted, err := reg.Delete(command.Context(), iriOf(iri)); err != nil {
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
