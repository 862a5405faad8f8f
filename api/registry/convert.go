package registry

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// ConvertOptions say how to convert.
type ConvertOptions struct {
	ReadOptions
	WriteOptions
	// Base starts every minted IRI; DefaultBase if empty.
	Base   string
	Config Config
	// Private includes private data.
	Private bool
}

// Convert runs the crosswalks on files, with no store. The files are read
// together, so a record in one finds the agents described in another. A file or
// record that fails is listed in the Report, and does not stop the others.
func Convert(ctx context.Context, inputs []Input, out Output, options ConvertOptions) (*Report, error) {
	report := newReporter(options.Observer)
	format, err := options.format()
	if err != nil {
		return report.Report, err
	}
	if format.IsRDF() && !out.isFiles() {
		return report.Report, convertToRDF(ctx, inputs, out.Writer, format, options, report)
	}
	r, err := Open(ctx, Options{Base: options.Base, Config: options.Config})
	if err != nil {
		return report.Report, err
	}
	defer r.Close()
	r.scratch = true
	im := r.newImporter(ImportOptions{ReadOptions: options.ReadOptions})
	im.reporter = report
	if err := im.run(ctx, inputs); err != nil {
		return report.Report, err
	}
	s, err := r.Snapshot(ctx, visibility(options.Private))
	if err != nil {
		return report.Report, err
	}
	defer s.Close()
	iris := im.convertible(s, format)
	if len(iris) == 0 && report.Files > 0 && (options.Private || report.Private == 0) {
		report.problem(Failure, Problem{Message: "the input holds no record that " + format.Name + " can describe"})
	}
	report.observer.Progress = nil // it counted bytes
	e := exporter{Snapshot: s, reporter: report, format: format, options: options.WriteOptions}
	return report.Report, e.export(ctx, out, iris)
}

// convertible lists the records as they were read, then what RDF files describe.
func (im *importer) convertible(s *Snapshot, format Format) []triples.Term {
	iris := slices.DeleteFunc(im.order, func(iri triples.Term) bool {
		return !im.isRecord(s.Snapshot, iri) || !format.Applies(view.Of(s, iri).Kind())
	})
	if im.Triples > 0 {
		for _, iri := range s.records(format) {
			if _, listed := im.records[iri]; !listed {
				iris = append(iris, iri)
			}
		}
	}
	return iris
}

// convertToRDF streams. It holds a file back until it has ended well, unless it is large.
func convertToRDF(ctx context.Context, inputs []Input, out io.Writer, format Format, options ConvertOptions, report reporter) error {
	s, err := newSettings(options.Base, options.Config)
	if err != nil {
		return err
	}
	if err := options.check(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c := rdfConverter{settings: s, reporter: report, format: format, private: options.Private,
		w: syntax.NewWriter(out, format.rdf, syntax.WriteOptions{})}
	events := s.parse(ctx, inputs, options.ReadOptions)
	for begun := false; ; {
		head, _ := readAhead(events)
		if len(head) == 0 {
			break
		}
		last := head[len(head)-1]
		if last.err != nil {
			if begun {
				last.err = fmt.Errorf("%w (the first part of the file is in the output)", last.err)
			}
			head = []event{last}
		}
		for _, e := range head {
			if err := c.write(e); err != nil {
				return fmt.Errorf("%s: %w", e.file, err)
			}
		}
		begun = !last.done
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if c.withheld > 0 {
		report.problem(Warning, Problem{Message: fmt.Sprintf("%d statements in private graphs are left out; --private includes them", c.withheld)})
	}
	return c.w.Close()
}

type rdfConverter struct {
	*settings
	reporter
	format   Format
	private  bool
	w        *syntax.Writer
	withheld int
	quads    []triples.Quad // of the record in hand
}

func (c *rdfConverter) write(e event) error {
	switch {
	case e.record != nil:
		return c.record(e.file, e.record)
	case e.notice != nil:
		c.note(e.file, e.notice)
	case e.done:
		c.end(e)
	}
	c.Triples += int64(len(e.quads))
	for _, q := range e.quads {
		if triples.IsPrivateGraph(q.G) && !c.private {
			c.withheld++
		} else if err := c.w.Write(q); err != nil {
			return err
		}
	}
	return nil
}

func (c *rdfConverter) record(file string, rec *mappers.Record) error {
	if len(rec.Public) == 0 {
		if c.Private++; !c.private {
			return nil
		}
	}
	c.Written++
	c.quads = c.quadsOf(c.quads, rec, file)
	for _, q := range c.quads {
		isPrivate := triples.IsPrivateGraph(q.G)
		if isPrivate && !c.private {
			continue
		}
		if !keepsRecordGraphs(c.format) {
			if q.S == q.G { // provenance is about a graph that this format does not name
				continue
			}
			q.G = triples.Term{}
		}
		if err := c.w.Write(q); err != nil {
			return err
		}
	}
	return nil
}
