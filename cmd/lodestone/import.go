package main

import (
	"context"
	"encoding/json"
	"os"

	"github.com/spf13/cobra"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

// readFlags are those of every command that reads files.
type readFlags struct {
	from, encoding, graph, language string
	keepNames                       bool
}

func (f *readFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.from, "from", "", "the input's `format`; by default each file's content decides")
	flags.StringVar(&f.encoding, "encoding", "", "the `name` of the input's character encoding, if it does not say")
	flags.StringVar(&f.graph, "graph", "", "the `IRI` of the graph for RDF that names none")
	flags.StringVar(&f.language, "language", "", "the language `code` to pick from a multilingual codebook")
	flags.BoolVar(&f.keepNames, "keep-names", false, "never split a DDI author field at commas")
	completeWith(command, "from", formatNames(registry.Format.Reads)...)
}

// configure applies the flags that override the configuration file.
func (f *readFlags) configure(config *registry.Config) {
	config.KeepNames = config.KeepNames || f.keepNames
	if f.language != "" {
		config.Language = f.language
	}
}

func (f *readFlags) options(observer registry.Observer) registry.ReadOptions {
	options := registry.ReadOptions{From: f.from, Encoding: f.encoding, Observer: observer}
	if f.graph != "" {
		options.Graph = iriOf(f.graph)
	}
	return options
}

func inputs(paths []string) []registry.Input {
	list := registry.Paths(paths...)
	for i, in := range list {
		if in.Name == "-" {
			list[i] = registry.Input{Name: "stdin", Stream: os.Stdin}
		}
	}
	return list
}

// iriOf takes an IRI bare, or in angle brackets as query results show it.
func iriOf(arg string) triples.Term {
	if len(arg) > 2 && arg[0] == '<' && arg[len(arg)-1] == '>' {
		arg = arg[1 : len(arg)-1]
	}
	return triples.IRI(arg)
}

type importFlags struct {
	readFlags
	replace, strict, json bool
}

func (a *app) importCommand() *cobra.Command {
	var f importFlags
	command := &cobra.Command{
		Use:   "import PATH...",
		Short: "Read files, folders, .gz, .zip or - into the store",
		Long: `Read files, folders, .gz, .zip or - (standard input) into the store.

A record replaces its earlier version; RDF is added. Each file lands whole or not
at all, and one that fails does not stop the others.`,
		Example: `  lodestone import finding-aids/ studies.zip
  lodestone import --graph https://example.org/thesaurus --replace thesaurus.ttl`,
		Args: needs("a file, a folder or -"),
		RunE: func(command *cobra.Command, paths []string) error {
			f.configure(&a.config)
			return a.withTarget(command.Context(), creating, func(t target) error {
				return a.importPaths(command.Context(), t, paths, f)
			})
		},
	}
	f.add(command)
	command.Flags().BoolVar(&f.replace, "replace", false, "empty each graph that the RDF files write to first")
	command.Flags().BoolVar(&f.strict, "strict", false, "refuse a record that violates its source's profile or the configured shapes")
	command.Flags().BoolVar(&f.json, "json", false, "print the report as JSON")
	return command
}

func (a *app) importPaths(ctx context.Context, t target, paths []string, f importFlags) error {
	console := a.newConsole("importing", true)
	report, err := t.Import(ctx, inputs(paths), registry.ImportOptions{ReadOptions: f.options(console.observer()), Replace: f.replace, Strict: f.strict, Index: true})
	console.finish()
	if err != nil && report.Files+report.Failed == 0 {
		return err
	}
	if f.json {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(report); err != nil {
			return err
		}
	} else {
		a.printImport(os.Stdout, report)
	}
	return outcome(report, err)
}

func outcome(report *registry.Report, err error) error {
	if err == nil && report.Failed > 0 {
		return errReported
	}
	return err
}
