package main

import (
	"context"
	"fmt"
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
			f.configure(&a.config)
			validate := a.validateFiles
			if len(paths) == 0 {
				validate = a.validateStore
			}
			v, err := validate(command.Context(), paths, f)
			if err != nil {
				return err
			}
			return a.printValidation(v, f.format)
		},
	}
	f.add(command)
	flags := command.Flags()
	flags.StringVar(&f.Profile, "profile", "", "the profile's `name`: "+strings.Join(shapes.Profiles(), ", "))
	flags.StringArrayVar(&f.Shapes, "shapes", nil, "a `file` of SHACL shapes; may be repeated")
	flags.StringVar(&f.format, "format", "text", "the report's `format`: text, json, or an RDF syntax for a SHACL report")
	return command
}

func (a *app) validateStore(ctx context.Context, _ []string, f validateFlags) (v *registry.Validation, err error) {
	visibility := store.Public
	if a.private {
		visibility = store.WithPrivate
	}
	err = a.withRegistry(ctx, existing, func(reg *registry.Registry) error {
		snapshot, err := reg.Snapshot(ctx, visibility)
		if err != nil {
			return err
		}
		defer snapshot.Close()
		v, err = snapshot.Validate(ctx, f.ValidateOptions)
		return err
	})
	return v, err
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

func (a *app) printValidation(v *registry.Validation, format string) error {
	if err := v.Write(os.Stdout, format, a.verbose); err != nil {
		return err
	}
	if format != "text" {
		for _, note := range v.Notes {
			fmt.Fprintln(os.Stderr, printable(note))
		}
	}
	if !v.Valid {
		return errReported
	}
	return nil
}
