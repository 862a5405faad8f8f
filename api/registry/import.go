package registry

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// ImportOptions say how to import.
type ImportOptions struct {
	ReadOptions
	// Replace empties each graph that the RDF files write to, once, before adding
	// to it. Without it they only add. Records always replace themselves.
	Replace bool
	// Index makes Import return only once its records are in the search index,
	// which spares the next search that work. It never waits for RDF.
	Index bool
	// Strict refuses a record that violates its source's profile or the configured
	// shapes, and with it the units below it. Otherwise that gives a warning.
	Strict bool
}

// batchWeight is about how many triples are held back so that small files can
// share a commit. A larger file streams into a transaction of its own.
const batchWeight = 200_000

// Import reads files into the store. Each file lands whole or not at all, and one
// that fails does not stop the others: the Report lists it. The error is for what
// stops everything, such as a full disk; the Report then covers what had landed.
func (r *Registry) Import(ctx context.Context, inputs []Input, options ImportOptions) (*Report, error) {
	im := r.newImporter(options)
	defer r.index.Loading()()
	defer r.warmAfter(im.Report)
	err := im.run(ctx, inputs)
	if err == nil {
		im.awaitIndex(ctx)
	}
	return im.Report, err
}

type importer struct {
	*Registry
	reporter
	options ImportOptions
	harvest *harvester // if the files are its pages

	records  map[triples.Term]imported // those of earlier commits
	order    []triples.Term            // the same, as first read
	replaced map[triples.Term]bool     // graphs that Replace has emptied
	origins  map[triples.Term]origin   // where records were read, if a validation asks

	batch  [][]event // whole files that wait for a commit
	weight int
	isRDF  bool
}

func (r *Registry) newImporter(options ImportOptions) *importer {
	return &importer{
		Registry: r, reporter: newReporter(options.Observer), options: options,
		records: map[triples.Term]imported{}, replaced: map[triples.Term]bool{},
	}
}

func (o ReadOptions) check() error {
	_, isRDF := syntax.Lookup(o.From)
	if f, _ := mappers.Lookup(o.From); o.From != "" && !isRDF && !f.Reads() {
		return usageError(fmt.Sprintf("cannot read the format %q; use one of: %s", o.From, strings.Join(formatNames(Format.Reads), ", ")))
	}
	if !o.Graph.IsZero() {
		if err := syntax.ValidIRI(o.Graph.Value()); err != nil {
			return usageError(fmt.Sprintf("the graph's name: %v", err))
		}
	}
	return nil
}

func (im *importer) run(ctx context.Context, inputs []Input) error {
	if err := im.options.check(); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	events := im.screen(ctx, im.parse(ctx, inputs, im.options.ReadOptions))
	for {
		head, weight := readAhead(events)
		if len(head) == 0 {
			break
		}
		if err := im.file(ctx, head, weight, events); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return im.flush(ctx)
}

// readAhead takes a file's events until it ends or proves to be large.
func readAhead(events <-chan event) (head []event, weight int) {
	for e := range events {
		head = append(head, e)
		if weight += e.weight(); e.done || weight > batchWeight {
			break
		}
	}
	return head, weight
}

func (im *importer) file(ctx context.Context, head []event, weight int, rest <-chan event) error {
	last := head[len(head)-1]
	if last.err != nil {
		im.end(last)
		return nil
	}
	// RDF and records commit apart, so that a commit's count of new triples is of RDF alone.
	isRDF := slices.ContainsFunc(head, func(e event) bool { return len(e.quads) > 0 })
	if !last.done || isRDF != im.isRDF || im.weight+weight > batchWeight {
		if err := im.flush(ctx); err != nil {
			return err
		}
	}
	im.batch, im.weight, im.isRDF = append(im.batch, head), im.weight+weight, isRDF
	if last.done {
		return nil
	}
	return im.commit(ctx, rest)
}

func (im *importer) flush(ctx context.Context) error {
	if len(im.batch) == 0 {
		return nil
	}
	return im.commit(ctx, nil)
}

// errBadFile rolls back a large file that failed after its first part was applied.
var errBadFile = errors.New("the file failed")

// commit applies the batch and then, if given, the rest of its last file.
func (im *importer) commit(ctx context.Context, rest <-chan event) error {
	batch := im.batch
	im.batch, im.weight = nil, 0
	var a *applier
	commit, err := im.write(ctx, func(w *write) error {
		a = im.newApplier(w)
		for _, file := range batch {
			for _, e := range file {
				if err := a.apply(e); err != nil {
					return err
				}
			}
		}
		if rest != nil {
			return a.applyRest(ctx, rest)
		}
		return nil
	})
	if errors.Is(err, errBadFile) {
		im.end(a.failure)
		return nil
	}
	if err != nil {
		return fmt.Errorf("storing %s: %w", batch[0][0].file, err)
	}
	if im.isRDF {
		im.NewTriples += int64(commit.Added)
	} else if im.options.Index {
		im.index.FollowRecords()
	}
	a.report()
	return nil
}
