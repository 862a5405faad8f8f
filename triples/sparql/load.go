package sparql

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/remote"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// quadBytes is what a quad takes in a growing list, its text aside.
const quadBytes = 256

// load reads a document. With INTO, all its quads go to that graph; without,
// each goes to the graph that the document gives.
func (a *applier) load(op *algebra.Load) error {
	if op.Silent {
		return a.loadSilently(op)
	}
	if err := a.read(op, a.add); err != nil {
		return fmt.Errorf("LOAD %s: %w", op.Source, err)
	}
	return nil
}

// loadSilently holds the quads back, so that a fault halfway leaves none of them.
func (a *applier) loadSilently(op *algebra.Load) error {
	var quads []triples.Quad
	budget := newEvaluation(a.ctx, a.tx.Before(), a.options, a.now)
	err := a.read(op, func(q triples.Quad) error {
		quads = append(quads, q)
		budget.Charge(quadBytes + len(q.S.Value()) + len(q.P.Value()) + len(q.O.Value()))
		return budget.Err()
	})
	if err != nil {
		return budget.Err()
	}
	for _, q := range quads {
		if err := a.add(q); err != nil {
			return err
		}
	}
	return nil
}

func (a *applier) read(op *algebra.Load, write func(triples.Quad) error) error {
	document, err := a.open(op.Source.Value())
	if err != nil {
		return err
	}
	defer document.Close()
	in := bufio.NewReader(document)
	format, err := formatOf(document, in)
	if err != nil {
		return remote.Failure(err)
	}
	options := a.options.Load
	options.Base, options.BlankScope = document.URL.String(), func() string { return a.blanks.NewBlank().Value() + "_" }
	for q, err := range syntax.NewReader(in, format, options).All() {
		if err != nil {
			return remote.Failure(err)
		}
		if !op.Into.IsZero() {
			q.G = op.Into
		}
		if err := write(q); err != nil {
			return err
		}
	}
	return nil
}

func (a *applier) open(source string) (*remote.Response, error) {
	u, err := url.Parse(source)
	if err != nil || u.Scheme != "file" {
		var accept []string
		for _, format := range syntax.Formats() {
			accept = append(accept, format.MediaType())
		}
		return a.options.client().Get(a.ctx, source, strings.Join(accept, ", ")+", */*;q=0.1")
	}
	if !a.options.LoadFiles || u.Host != "" && u.Host != "localhost" {
		return nil, fmt.Errorf("%w: local files cannot be loaded here", ErrRefused)
	}
	name := u.Path
	if drive := strings.TrimPrefix(name, "/"); filepath.VolumeName(drive) != "" {
		name = drive
	}
	file, err := os.Open(filepath.FromSlash(name))
	if err != nil {
		return nil, err
	}
	return &remote.Response{ReadCloser: file, URL: u}, nil
}

// formatOf goes by the media type, then by the name, and then by the content.
func formatOf(document *remote.Response, in *bufio.Reader) (syntax.Format, error) {
	if format, ok := syntax.ByMediaType(document.MediaType); ok {
		return format, nil
	}
	if format, ok := syntax.ByExtension(document.URL.Path); ok {
		return format, nil
	}
	head, err := in.Peek(in.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return syntax.Format{}, err
	}
	if format, ok := syntax.Detect(head); ok {
		return format, nil
	}
	return syntax.Format{}, errors.New("the document is in no known RDF syntax")
}
