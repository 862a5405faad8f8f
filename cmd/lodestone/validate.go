package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

type validateFlags struct {
	readFlags
	registry.ValidateOptions
	format string
}

func (a *app) validateCommand() *cobra.Command {
	var f validateFlags
	command := &cobra.Command{
		Use:   "validate [PATH...]",
		Short: "Check files, or the store, against a profile or SHACL shapes",
		Long: `Check files, folders or -, or else the store's public data.

Without --profile or --shapes, each record is checked against its source's profile
and the configured shapes. Exit status 1 means a violation, or a file that could
not be read.`,
		Example: `  lodestone validate fonds.xml
  lodestone validate --profile rda dataset.tfpackage people.csv
  lodestone validate --shapes house-rules.ttl --format turtle`,
		RunE: func(command *cobra.Command, paths []string) error {
			if formats := registry.ValidationFormats(); !slices.Contains(formats, f.format) {
				return wrongCall(fmt.Sprintf("--format is one of %s, not %q", strings.Join(formats, ", "), f.format))
			}
			if f.Profile != "" && !slices.Contains(shapes.Profiles(), f.Profile) {
				return wrongCall(fmt.Sprintf("--profile is one of %s, not %q", strings.Join(shapes.Profiles(), ", "), f.Profile))
			}
			f.configure(&a.config)
			ctx, v := command.Context(), validation{ValidateOptions: f.ValidateOptions, format: f.format, inFull: a.verbose, private: a.private}
			if len(paths) == 0 {
				return a.withTarget(ctx, existing, func(t target) error { return v.conclude(t.Validate(ctx, os.Stdout, v)) })
			}
			result, err := a.validateFiles(ctx, paths, f)
			if err != nil {
				return err
			}
			return v.conclude(v.write(os.Stdout, result))
		},
	}
	f.add(command)
	flags := command.Flags()
	flags.StringVar(&f.Profile, "profile", "", "the profile's `name`: "+strings.Join(shapes.Profiles(), ", "))
	flags.StringArrayVar(&f.Shapes, "shapes", nil, "a `file` of SHACL shapes; may be repeated")
	flags.StringVar(&f.format, "format", "text", "the report's `format`: text, json, or an RDF syntax for a SHACL report")
	completeWith(command, "profile", shapes.Profiles()...)
	completeWith(command, "format", registry.ValidationFormats()...)
	return command
}

// validation says what to check, and how to report it.
type validation struct {
	registry.ValidateOptions
	format          string
	inFull, private bool
}

// verdict is what remains to be said once the report is written.
type verdict struct {
	Valid bool
	Notes []string
}

// Validate checks the store and writes the report.
func (l local) Validate(ctx context.Context, w io.Writer, v validation) (verdict, error) {
	visibility := store.Public
	if v.private {
		visibility = store.WithPrivate
	}
	snapshot, err := l.Snapshot(ctx, visibility)
	if err != nil {
		return verdict{}, err
	}
	defer snapshot.Close()
	result, err := snapshot.Validate(ctx, v.ValidateOptions)
	if err != nil {
		return verdict{}, err
	}
	return v.write(w, result)
}

func (a *app) validateFiles(ctx context.Context, paths []string, f validateFlags) (*registry.Validation, error) {
	reg, err := registry.Open(ctx, registry.Options{Base: a.base, Config: a.config})
	if err != nil {
		return nil, err
	}
	defer reg.Close()
	console := a.newConsole("reading", true)
	defer console.finish()
	return reg.ValidateFiles(ctx, inputs(paths), registry.ValidateFilesOptions{
		ReadOptions: f.options(console.observer()), ValidateOptions: f.ValidateOptions,
	})
}

func (v validation) write(w io.Writer, result *registry.Validation) (verdict, error) {
	return verdict{result.Valid, result.Notes}, result.Write(w, v.format, v.inFull)
}

func (v validation) conclude(result verdict, err error) error {
	if err != nil {
		return err
	}
	if v.format != "text" {
		for _, note := range result.Notes {
			fmt.Fprintln(os.Stderr, printable(note))
		}
	}
	if !result.Valid {
		return errReported
	}
	return nil
}
