package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// request is the text of a query or an update, and what to call it in messages.
type request struct{ text, name string }

func readRequest(arg, what string) (request, error) {
	path, inFile := strings.CutPrefix(arg, "@")
	if !inFile && arg != "-" {
		return request{text: arg, name: what}, nil
	}
	in, name := os.Stdin, "stdin"
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return request{}, err
		}
		defer f.Close()
		in, name = f, path
	}
	decoded, err := decode.Text(in, decode.Options{Warn: func(line int, message string) {
		fmt.Fprintf(os.Stderr, "warning: %s:%d: %s\n", name, line, message)
	}})
	if err != nil {
		return request{}, fmt.Errorf("%s: %w", name, err)
	}
	text, err := io.ReadAll(decoded)
	return request{text: string(text), name: name}, err
}

// explain names the request in a syntax error, and the setting in a refusal.
func (r request) explain(err error) error {
	if _, ok := errors.AsType[*sparql.SyntaxError](err); ok {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	return registry.WithSetting(err)
}

func (a *app) visibility() store.Visibility {
	if a.private {
		return store.WithPrivate
	}
	return store.Public
}

func (a *app) queryCommand() *cobra.Command {
	var (
		format  string
		explain bool
	)
	command := &cobra.Command{
		Use:   "query QUERY|@FILE",
		Short: "Run a SPARQL query",
		Long:  "Run a SPARQL query. The usual prefixes (dc, dcterms, foaf, rslpcd and more) need no declaring.",
		Example: `  lodestone query 'SELECT ?title { ?c dc:title ?title } LIMIT 10'
  lodestone query --format csv @report.rq`,
		Args: cobra.MatchAll(needs("a query, @FILE or -"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			r, err := readRequest(args[0], "the query")
			if err != nil {
				return err
			}
			return a.withRegistry(command.Context(), existing, func(reg *registry.Registry) error {
				return r.explain(a.query(command, reg, r.text, format, explain))
			})
		},
	}
	command.Flags().StringVar(&format, "format", "", "table, json, xml, csv, tsv or an RDF syntax (default table; turtle for CONSTRUCT and DESCRIBE)")
	command.Flags().BoolVar(&explain, "explain", false, "run the query, and print its plan with estimated and real rows in place of the answer")
	return command
}

func (a *app) query(command *cobra.Command, reg *registry.Registry, text, format string, explain bool) error {
	query, err := reg.ParseQuery(text)
	if err != nil {
		return err
	}
	snapshot, err := reg.Snapshot(command.Context(), a.visibility())
	if err != nil {
		return err
	}
	defer snapshot.Close()
	result, err := snapshot.Query(command.Context(), query, registry.QueryOptions{Explain: explain})
	if err != nil {
		return err
	}
	defer result.Close()
	if explain {
		for result.Next() { //nolint:revive // the real counts need the whole answer
		}
		fmt.Println(printable(strings.TrimRight(result.Plan(), "\n")))
		return result.Err()
	}
	options := registry.AnswerOptions{Format: format}
	if format == "" {
		options.Format = "turtle"
		if form := query.Form(); form == sparql.Select || form == sparql.Ask {
			options.Format = "table"
		}
	}
	options.Width, _, _ = term.GetSize(int(os.Stdout.Fd())) // 0 if it is no terminal
	stdout := bufio.NewWriterSize(os.Stdout, 64<<10)
	return errors.Join(registry.WriteAnswer(stdout, query, result, options), stdout.Flush())
}

func (a *app) updateCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "update UPDATE|@FILE",
		Short:   "Run a SPARQL update, whole or not at all",
		Example: `  lodestone update 'DELETE { ?c dc:title "Old" } INSERT { ?c dc:title "New" } WHERE { ?c dc:title "Old" }'`,
		Args:    cobra.MatchAll(needs("an update, @FILE or -"), cobra.MaximumNArgs(1)),
		RunE: func(command *cobra.Command, args []string) error {
			r, err := readRequest(args[0], "the update")
			if err != nil {
				return err
			}
			return a.withRegistry(command.Context(), creating, func(reg *registry.Registry) error {
				commit, err := reg.Update(command.Context(), r.text, registry.UpdateOptions{Private: a.private, LoadFiles: true})
				if err == nil {
					fmt.Printf("%s added, %d removed.\n", plural(commit.Added, "statement"), commit.Removed)
				}
				return r.explain(err)
			})
		},
	}
}
