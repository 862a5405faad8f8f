package registry

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// ErrReserved is wrapped when a write names the graph of datestamps.
var ErrReserved = errors.New("only the registry itself writes to that graph")

// Document is RDF for WriteGraph.
type Document struct {
	// Name is what to call it in messages.
	Name    string
	Content io.ReadSeeker
	Format  syntax.Format
	// Encoding names the encoding, if that is not UTF-8.
	Encoding string
}

// GraphWrite is a change to one graph. Replacing with no documents deletes it.
type GraphWrite struct {
	// Graph is the graph's name. The zero Term is the triples in no named graph,
	// and never the union of all graphs.
	Graph     triples.Term
	Documents []Document
	// Replace empties the graph first.
	Replace bool
	// OtherGraphs lets documents add to other graphs that they name.
	OtherGraphs bool
	// Check, if set, sees the store as the write finds it, and stops it with an error.
	Check func(before *store.Snapshot) error
}

// WriteGraph changes a graph, whole or not at all, and reports whether that
// brought it into being. A fault in a document is an ErrUsage.
func (r *Registry) WriteGraph(ctx context.Context, change GraphWrite) (created bool, err error) {
	if change.Graph == catalog.Graph {
		return false, fmt.Errorf("%s: %w", change.Graph.Value(), ErrReserved)
	}
	_, err = r.write(ctx, func(w *write) error {
		w.foreign = true
		g := graphWriter{Registry: r, GraphWrite: change, w: w}
		if err := g.apply(ctx); err != nil {
			return err
		}
		created = g.filled && !w.Before().HasGraph(change.Graph)
		return w.Before().Err()
	})
	return created && err == nil, err
}

type graphWriter struct {
	*Registry
	GraphWrite
	w      *write
	filled bool // whether the graph itself got a triple
}

func (g *graphWriter) apply(ctx context.Context) error {
	if g.GraphWrite.Check != nil {
		if err := g.GraphWrite.Check(g.w.Before()); err != nil {
			return err
		}
	}
	if g.Replace {
		if err := g.w.ClearGraph(g.Graph); err != nil {
			return err
		}
	}
	for i, document := range g.Documents {
		scope, err := g.blankScope(i)
		if err != nil {
			return err
		}
		if err := g.read(ctx, document, scope); err != nil {
			return err
		}
	}
	return nil
}

// blankScope gives new blank nodes to whatever is added, as an RDF merge does.
// In a replacement they follow from the content, so that repeating it changes nothing.
func (g *graphWriter) blankScope(index int) (string, error) {
	if !g.Replace {
		return "g" + strings.ToLower(rand.Text()), nil
	}
	content, hash := g.Documents[index].Content, xxh3.New()
	_, _ = hash.WriteString(strconv.Itoa(index) + " " + g.Graph.Value() + " ")
	if _, err := io.Copy(hash, content); err != nil {
		return "", err
	}
	_, err := content.Seek(0, io.SeekStart)
	return "g" + hex.EncodeToString(hash.Sum(nil)), err
}

func (g *graphWriter) read(ctx context.Context, document Document, scope string) error {
	options := g.syntaxOptions(g.base + "/")
	if g.Graph.IsIRI() && !triples.IsPrivateGraph(g.Graph) {
		options.Base = g.Graph.Value()
	}
	options.Encoding, options.BlankScope = document.Encoding, func() string { return scope }
	for q, err := range syntax.NewReader(document.Content, document.Format, options).All() {
		if err == nil {
			err = g.add(q)
		}
		if _, malformed := errors.AsType[*syntax.Error](err); malformed || errors.Is(err, store.ErrInvalidQuad) {
			return usageError(fmt.Sprintf("%s, read as %s: %v", document.Name, document.Format.Title, WithSetting(err)))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", document.Name, err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (g *graphWriter) add(q triples.Quad) error {
	switch {
	case q.G.IsZero() || q.G == g.Graph:
		q.G, g.filled = g.Graph, true
	case !g.OtherGraphs:
		return usageError(fmt.Sprintf("it holds triples for another graph, %s", q.G))
	case q.G == catalog.Graph:
		return fmt.Errorf("%s: %w", q.G.Value(), ErrReserved)
	}
	if _, minted := g.names.Resource(q.S); minted {
		g.w.foreign = false
	}
	return g.w.Add(q)
}
