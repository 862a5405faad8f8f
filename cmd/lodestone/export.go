package main

import (
	"bufio"
	"errors"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// writeFlags are those of every command that writes records.
type writeFlags struct {
	registry.WriteOptions
	dir string
}

func (f *writeFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.To, "to", "", "the output's `format`; 'lodestone formats' lists them")
	flags.StringVar(&f.dir, "out", "", "write a file for each record into this `folder`, not one document to standard output")
	flags.StringVar(&f.Files, "files", "", "the `folder` that holds the data files for sip, mets and premis")
	flags.StringVar(&f.PREMIS, "premis", "1.0", "the PREMIS `version`: 1.0 or 3.0")
	_ = command.MarkFlagRequired("to") // it exists
	completeWith(command, "to", formatNames(registry.Format.Writes)...)
	completeWith(command, "premis", "1.0", "3.0")
}

// writeRecords runs a conversion or an export, and reports on standard error.
func (a *app) writeRecords(f writeFlags, console *console, write func(registry.Output) (*registry.Report, error)) error {
	if f.dir == "" && term.IsTerminal(int(os.Stdout.Fd())) {
		if f.To == "sip" {
			return wrongCall("sip is a zip file: use --out DIR, or redirect the output")
		}
		console.hideProgress()
	}
	stdout := bufio.NewWriterSize(os.Stdout, 64<<10)
	report, err := write(registry.Output{Writer: stdout, Dir: f.dir})
	console.finish()
	if err = errors.Join(err, stdout.Flush()); err != nil {
		return err
	}
	a.printWritten(os.Stderr, report, f.dir)
	return outcome(report, nil)
}

func (a *app) convertCommand() *cobra.Command {
	var (
		in  readFlags
		out writeFlags
	)
	command := &cobra.Command{
		Use:   "convert --to FORMAT PATH...",
		Short: "Run the crosswalks on files, with no store",
		Example: `  lodestone convert --to turtle fonds.xml
  lodestone convert --to rif dataset.tfpackage people.csv
  lodestone convert --to sip --files data/ --out packages/ study.xml`,
		Args: needs("a file, a folder or -"),
		RunE: func(command *cobra.Command, paths []string) error {
			in.configure(&a.config)
			console := a.newConsole("converting", true)
			return a.writeRecords(out, console, func(output registry.Output) (*registry.Report, error) {
				return registry.Convert(command.Context(), inputs(paths), output, registry.ConvertOptions{
					ReadOptions: in.options(console.observer()), WriteOptions: out.WriteOptions,
					Base: a.base, Config: a.config, Private: a.private,
				})
			})
		},
	}
	in.add(command)
	out.add(command)
	return command
}

func (a *app) exportCommand() *cobra.Command {
	var out writeFlags
	command := &cobra.Command{
		Use:   "export --to FORMAT [IRI...]",
		Short: "Write records from the store",
		Long:  "Write the given records from the store, or all of them.",
		Example: `  lodestone export --to nquads > dump.nq
  lodestone export --to rif --out rif/`,
		RunE: func(command *cobra.Command, iris []string) error {
			console := a.newConsole("exporting", false)
			options := registry.ExportOptions{WriteOptions: out.WriteOptions, Private: a.private, Observer: console.observer()}
			for _, iri := range iris {
				options.IRIs = append(options.IRIs, iriOf(iri))
			}
			return a.withTarget(command.Context(), existing, func(t target) error {
				return a.writeRecords(out, console, func(output registry.Output) (*registry.Report, error) {
					return t.Export(command.Context(), output, options)
				})
			})
		},
	}
	out.add(command)
	return command
}
