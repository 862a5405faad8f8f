package registry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// WriteOptions say how to write records.
type WriteOptions struct {
	// To names the format.
	To string
	// Files is the folder that holds the data files that records name, for sip.
	Files string
	// PREMIS is the version to write: "1.0" if empty, or "3.0".
	PREMIS string
	// Embedded writes a record for an OAI-PMH response: with no XML declaration,
	// and without the related records that are harvested in their own right.
	Embedded bool
}

func (o WriteOptions) format() (Format, error) {
	if !slices.Contains([]string{"", "1.0", "3.0"}, o.PREMIS) {
		return Format{}, usageError(fmt.Sprintf("the PREMIS version is 1.0 or 3.0, not %q", o.PREMIS))
	}
	return outputFormat(o.To)
}

// Output is where records go: one document to Writer, or a file each into Dir.
type Output struct {
	Writer io.Writer
	Dir    string
	// Save, if set, is given each file in place of Dir. If write fails, the file must not appear.
	Save func(name string, write func(io.Writer) error) error
}

func (o Output) isFiles() bool { return o.Dir != "" || o.Save != nil }

func (o Output) save(name string, write func(io.Writer) error) error {
	if o.Save != nil {
		return o.Save(name, write)
	}
	return writeFile(o.Dir, name, write)
}

// ExportOptions say what to export, and how.
type ExportOptions struct {
	WriteOptions
	// IRIs are the resources to export. None means every record, or with an RDF
	// syntax and a Writer, the whole store.
	IRIs []triples.Term
	// Private includes private data.
	Private bool
	Observer
}

// Export writes records from the store. One that cannot be written is listed in
// the Report, and does not stop the others.
func (r *Registry) Export(ctx context.Context, out Output, options ExportOptions) (*Report, error) {
	report := newReporter(options.Observer)
	format, err := options.format()
	if err != nil {
		return report.Report, err
	}
	s, err := r.Snapshot(ctx, visibility(options.Private))
	if err != nil {
		return report.Report, err
	}
	defer s.Close()
	if len(options.IRIs) == 0 && format.IsRDF() && !out.isFiles() {
		return report.Report, s.dump(out.Writer, format, report)
	}
	e := exporter{Snapshot: s, reporter: report, format: format, options: options.WriteOptions}
	if len(options.IRIs) == 0 {
		options.IRIs = s.records(format)
	}
	return report.Report, e.export(ctx, out, options.IRIs)
}

func visibility(private bool) store.Visibility {
	if private {
		return store.WithPrivate
	}
	return store.Public
}

// Write writes one resource as a document. Its error is a *mappers.RecordError
// if the record lacks what the format requires, and otherwise as from Lookup.
func (s *Snapshot) Write(w io.Writer, iri triples.Term, options WriteOptions) error {
	format, err := options.format()
	if err != nil {
		return err
	}
	if options.Embedded && format.Name == "rdfxml" {
		return s.embedRDF(w, iri, format)
	}
	return exporter{Snapshot: s, reporter: newReporter(Observer{}), format: format, options: options}.writeOne(w, iri)
}

// records lists, by IRI, the collections and the other records that a format applies to.
func (s *Snapshot) records(format Format) []triples.Term {
	var list []triples.Term
	for _, kind := range view.Kinds() {
		if !format.Applies(kind) {
			continue
		}
		for _, class := range kind.Classes() {
			for t := range s.Match(triples.Term{}, vocab.RDFType, class) {
				if t.S.IsIRI() && (kind == view.Collection || s.registry.isRecord(s.Snapshot, t.S)) {
					list = append(list, t.S)
				}
			}
		}
	}
	slices.SortFunc(list, triples.Compare)
	return slices.Compact(list)
}

func (s *Snapshot) dump(out io.Writer, format Format, report reporter) error {
	w := syntax.NewWriter(out, format.rdf, syntax.WriteOptions{})
	var none triples.Term
	write := func(q triples.Quad) error {
		report.Triples++
		return w.Write(q)
	}
	if format.rdf.Graphs {
		for q := range s.Quads(none, none, none, none) {
			if q.G == catalog.Graph {
				continue
			}
			if !keepsRecordGraphs(format) && s.registry.names.IsRecordGraph(q.G) {
				q.G = none
			}
			if err := write(q); err != nil {
				return err
			}
		}
	} else {
		for t := range s.Match(none, none, none) {
			if catalog.Uses(t.P) {
				continue
			}
			if err := write(t.In(none)); err != nil {
				return err
			}
		}
	}
	if err := s.Err(); err != nil {
		return err
	}
	return w.Close()
}

// keepsRecordGraphs is false for JSON-LD, whose users mostly read only the default graph.
func keepsRecordGraphs(format Format) bool { return format.rdf.Graphs && format.Name != "jsonld" }

type exporter struct {
	*Snapshot
	reporter
	format  Format
	options WriteOptions
}

func (e exporter) export(ctx context.Context, out Output, iris []triples.Term) error {
	if out.isFiles() {
		return e.each(ctx, iris, func(iri triples.Term) error {
			return out.save(e.registry.FileName(iri)+e.format.Extension, func(w io.Writer) error { return e.writeOne(w, iri) })
		})
	}
	if len(iris) > 1 && !e.format.IsRDF() && !e.format.record.HoldsMany() {
		return usageError(fmt.Sprintf("%s holds one record to a file, and there are %d: use --out DIR", e.format.Name, len(iris)))
	}
	d := e.newDocument(out.Writer)
	if err := e.each(ctx, iris, d.add); err != nil {
		return err
	}
	return d.close()
}

func (e exporter) each(ctx context.Context, iris []triples.Term, write func(triples.Term) error) error {
	for i, iri := range iris {
		err := cmp.Or(ctx.Err(), write(iri))
		_, unfit := errors.AsType[*mappers.RecordError](err)
		switch {
		case err == nil:
			e.Written++
		case unfit || isMissing(err):
			e.problem(Failure, Problem{Message: err.Error()})
		default:
			return err
		}
		if e.observer.Progress != nil {
			e.observer.Progress(int64(i+1), int64(len(iris)))
		}
	}
	return e.Err()
}

func (e exporter) writeOne(w io.Writer, iri triples.Term) error {
	d := e.newDocument(w)
	if err := d.add(iri); err != nil {
		return err
	}
	return d.close()
}

type document struct {
	add   func(triples.Term) error
	close func() error
}

func (e exporter) newDocument(out io.Writer) document {
	if e.format.IsRDF() {
		w := syntax.NewWriter(out, e.format.rdf, syntax.WriteOptions{})
		return document{close: w.Close, add: func(iri triples.Term) error { return e.describeTo(w, iri) }}
	}
	w := mappers.NewWriter(out, e.format.record, mappers.WriteOptions{
		Base: e.registry.base, Institution: e.registry.config.Institution,
		Files: e.options.Files, PREMIS: e.options.PREMIS, Embedded: e.options.Embedded,
		Datestamp: func(iri triples.Term) (time.Time, bool) {
			item, ok := e.Item(iri)
			return item.Datestamp, ok
		},
		Warn: func(iri triples.Term, message string) {
			// An agent is written again in the file of each record that relates to it.
			if p := (Problem{File: iri.Value(), Message: message}); !slices.Contains(e.Warnings, p) {
				e.problem(Warning, p)
			}
		},
	})
	return document{close: w.Close, add: func(iri triples.Term) error {
		if _, err := e.Lookup(iri); err != nil {
			return err
		}
		return w.Write(e.Snapshot, iri)
	}}
}

func (e exporter) describeTo(w *syntax.Writer, iri triples.Term) error {
	graph, err := e.Describe(iri)
	if err != nil {
		return err
	}
	for t := range graph.All() {
		if err := w.Write(t.In(triples.Term{})); err != nil {
			return err
		}
	}
	return nil
}
