package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check",
		Short: "Read the whole store back and verify it",
		Long: `Verify every block and index of the store, the datestamps against the records,
and the search index against both. Exit status 1 means a fault.`,
		Example: "  lodestone check",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return a.withTarget(command.Context(), existing, func(t target) error {
				health, err := t.Check(command.Context())
				if err != nil {
					return err
				}
				for _, fault := range health.Faults {
					fmt.Println(printable(fault))
				}
				if len(health.Faults) > 0 {
					return errReported
				}
				fmt.Printf("The store is sound: %s; %s published, %d withdrawn.\n",
					plural(health.Statements, "statement"), plural(health.Published, "resource"), health.Withdrawn)
				return nil
			})
		},
	}
}

func (a *app) compactCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "compact",
		Short: "Give space back, and purge the text of deleted data",
		Long: `Give the space of deleted data back, purge its text, and build the search index
again. Writers wait meanwhile.`,
		Example: "  lodestone compact",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return a.withTarget(command.Context(), existing, func(t target) error {
				err := t.Compact(command.Context())
				if err == nil {
					fmt.Println("Compacted.")
				}
				return err
			})
		},
	}
}

func (a *app) rebaseCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "rebase IRI",
		Short: "Move the store to another base",
		Long: `Move every IRI that the store minted to another base, whole or not at all.
Every record gets a new datestamp. A running server goes on under the new base.`,
		Example: "  lodestone rebase https://data.example.org",
		Args:    cobra.MatchAll(needs("the new base"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			a.base = "" // LODESTONE_BASE may be the old one or already the new
			return a.withTarget(command.Context(), existing, func(t target) error {
				move, err := t.Rebase(command.Context(), iriOf(args[0]).Value())
				switch {
				case err != nil:
				case move.From == move.To:
					fmt.Printf("The base is already %s.\n", move.To)
				default:
					fmt.Printf("Moved %s from %s to %s.\n", plural(move.Statements, "statement"), move.From, move.To)
				}
				return err
			})
		},
	}
}
