package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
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
	_, malformed := errors.AsType[*sparql.SyntaxError](err)
	if failure, ok := errors.AsType[*remoteError](err); malformed || ok && failure.cause == "syntax" {
		return fmt.Errorf("%s: %w", r.name, registry.WithSetting(err))
	}
	return registry.WithSetting(err)
}

func (a *app) queryCommand() *cobra.Command {
	var question registry.Question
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
			question.Text, question.Private = r.text, a.private
			return a.withTarget(command.Context(), existing, func(t target) error {
				return r.explain(printAnswer(command.Context(), t, question))
			})
		},
	}
	command.Flags().StringVar(&question.Format, "format", "", "table, json, xml, csv, tsv, spreadsheet or an RDF syntax (default table; turtle for CONSTRUCT and DESCRIBE)")
	command.Flags().BoolVar(&question.Explain, "explain", false, "run the query, and print its plan with estimated and real rows in place of the answer")
	answers := []string{"table", "spreadsheet"}
	for _, f := range results.Formats() {
		answers = append(answers, f.Name)
	}
	completeWith(command, "format", append(answers, formatNames(registry.Format.IsRDF)...)...)
	return command
}

func printAnswer(ctx context.Context, t target, question registry.Question) error {
	if question.Explain {
		var plan strings.Builder
		err := t.Answer(ctx, &plan, question)
		fmt.Print(printable(plan.String()))
		return err
	}
	question.Width, _, _ = term.GetSize(int(os.Stdout.Fd())) // 0 if it is no terminal
	return buffered(os.Stdout, func(w io.Writer) error { return t.Answer(ctx, w, question) })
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
			return a.withTarget(command.Context(), creating, func(t target) error {
				commit, err := t.Update(command.Context(), r.text, registry.UpdateOptions{Private: a.private, LoadFiles: true})
				if err == nil {
					fmt.Printf("%s added, %d removed.\n", plural(commit.Added, "statement"), commit.Removed)
				}
				return r.explain(err)
			})
		},
	}
}
