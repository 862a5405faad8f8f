package registry

import (
	"context"
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// QueryOptions govern one query.
type QueryOptions struct {
	// Dataset, unless empty, replaces the query's FROM and FROM NAMED.
	Dataset sparql.Dataset
	// Explain keeps the plan for the result's Plan.
	Explain bool
}

func (r *Registry) parseOptions() sparql.ParseOptions {
	return sparql.ParseOptions{Base: r.base + "/", MaxDepth: int(r.config.Limits.Nesting)}
}

func (r *Registry) sparqlOptions(dataset sparql.Dataset) sparql.Options {
	return sparql.Options{
		OwnDefaultGraph: r.ownDefaultGraph, Dataset: dataset,
		Search:      r.searchFunctions(false),
		MemoryBytes: r.config.Limits.QueryMB * megabyte,
		Pool:        r.queryMemory,
		Remote:      sparql.Remote{Hosts: r.config.RemoteHosts, MaxBytes: r.config.Limits.RemoteMB * megabyte},
		Load:        r.syntaxOptions(""),
	}
}

// ParseQuery parses a query, with relative IRIs under the base. Any error is a *sparql.SyntaxError.
func (r *Registry) ParseQuery(text string) (*sparql.Query, error) {
	return sparql.ParseQuery(text, r.parseOptions())
}

// Query starts a query. The caller closes the result, before the snapshot.
func (s *Snapshot) Query(ctx context.Context, query *sparql.Query, options QueryOptions) (*sparql.Result, error) {
	o := s.registry.sparqlOptions(options.Dataset)
	o.Explain = options.Explain
	if s.registry.indexing.Load() {
		s.registry.index.GiveWay()
	}
	return query.Run(ctx, s.Snapshot, o)
}

// AnswerOptions say how to write a query's answer.
type AnswerOptions struct {
	// Format is "table" or a result format for SELECT and ASK, and an RDF syntax
	// for CONSTRUCT and DESCRIBE. Those can also be a table or a result format,
	// with the columns subject, predicate and object.
	Format string
	// Width is the terminal's, for a table to fit. With none, rows are not wrapped.
	Width int
}

// WriteAnswer reads a result to its end and writes it. If it fails after it has
// begun to write, the output ends in a message that no parser takes for data.
func WriteAnswer(w io.Writer, query *sparql.Query, result *sparql.Result, options AnswerOptions) error {
	isGraph := query.Form() == sparql.Construct || query.Form() == sparql.Describe
	if format, isRDF := syntax.Lookup(options.Format); isRDF && isGraph {
		return writeTriples(w, result, format, prefixesOf(query))
	}
	format, known := results.Lookup(options.Format)
	if !known {
		return usageError(fmt.Sprintf("the answer to %s cannot be written as %q; use table, json, xml, csv, tsv or spreadsheet, or for CONSTRUCT and DESCRIBE %s",
			strings.ToUpper(query.Form().String()), options.Format, strings.Join(formatNames(Format.IsRDF), ", ")))
	}
	if query.Form() == sparql.Ask {
		if err := result.Err(); err != nil {
			return err
		}
		return format.WriteBoolean(w, result.Boolean())
	}
	vars, row := result.Vars(), result.Row
	if isGraph {
		vars = []string{"subject", "predicate", "object"}
		row = func() []triples.Term {
			t := result.Triple()
			return []triples.Term{t.S, t.P, t.O}
		}
	}
	if format.Name == "table" {
		return writeRows(results.NewTableWriter(w, vars, results.TableOptions{Prefixes: prefixesOf(query), Width: options.Width}), result, row)
	}
	return writeRows(format.NewWriter(w, vars), result, row)
}

func prefixesOf(query *sparql.Query) map[string]string {
	prefixes := vocab.Prefixes()
	maps.Copy(prefixes, query.Prefixes())
	return prefixes
}

func writeRows(w *results.Writer, result *sparql.Result, row func() []triples.Term) error {
	for result.Next() {
		if err := w.Write(row()); err != nil {
			w.Abort(err)
			return err
		}
	}
	if err := result.Err(); err != nil {
		w.Abort(err)
		return err
	}
	return w.Close()
}

func writeTriples(out io.Writer, result *sparql.Result, format syntax.Format, prefixes map[string]string) (err error) {
	watched := &watchedWriter{Writer: out}
	w := syntax.NewWriter(watched, format, syntax.WriteOptions{Prefixes: prefixes})
	for err == nil && result.Next() {
		err = w.Write(result.Triple().In(triples.Term{}))
	}
	if err == nil {
		err = result.Err()
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil && watched.started {
		// Without this, N-Triples cut at a line's end would look whole.
		_, _ = fmt.Fprintf(out, "\n!!! incomplete: %q\n", err.Error())
	}
	return err
}

type watchedWriter struct {
	io.Writer
	started bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	w.started = true
	return w.Writer.Write(p)
}
