package syntax

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

// ReadOptions configure a Reader. The zero value is ready to use.
type ReadOptions struct {
	// Base resolves relative IRIs. With no base they are errors.
	Base string
	// Encoding names the encoding of a document that is not in UTF-8 and has no
	// byte order mark, such as "windows-1252". It overrides an XML declaration.
	Encoding string
	// BlankScope, if set, is called once, at the first blank node. Its result
	// starts every label, which keeps the blank nodes of two documents apart.
	BlankScope func() string
	// Contexts maps the IRIs of JSON-LD contexts to their JSON text. They take
	// precedence over the bundled ones; no others are ever loaded.
	Contexts map[string][]byte
	// Warn hears of data that a syntax's own rules leave out of the graph, such
	// as a JSON-LD key that no context defines. With no Warn, that is an error.
	Warn func(*Error)
	// MaxDepth limits nesting. The default is 1,000.
	MaxDepth int
	// MaxLiteralBytes limits the length of a literal, an IRI or a name. The default is 64 MiB.
	MaxLiteralBytes int
	// MaxJSONBytes limits a JSON-LD document, which is held in memory. The default is 256 MiB.
	MaxJSONBytes int
	// MaxExpansion limits the bytes that entities, long prefixes and JSON-LD contexts
	// may add, beyond ten times the input read so far. The default is 16 MiB.
	MaxExpansion int
	// MaxHeldQuads limits the quads of one nested value in Turtle, such as a list,
	// which are held until it ends. The default is no limit.
	MaxHeldQuads int
}

func (o ReadOptions) withDefaults() ReadOptions {
	if o.MaxDepth <= 0 {
		o.MaxDepth = 1000
	}
	if o.MaxLiteralBytes <= 0 {
		o.MaxLiteralBytes = 64 << 20
	}
	if o.MaxJSONBytes <= 0 {
		o.MaxJSONBytes = 256 << 20
	}
	if o.MaxExpansion <= 0 {
		o.MaxExpansion = 16 << 20
	}
	return o
}

func (o *ReadOptions) tooDeep() string {
	return fmt.Sprintf("nesting is deeper than the limit of %d (MaxDepth)", o.MaxDepth)
}

func (o *ReadOptions) tooLong() string {
	return fmt.Sprintf("a term is longer than the limit of %d bytes (MaxLiteralBytes)", o.MaxLiteralBytes)
}

// Error is a fault in a document. Line and Column count from 1, in characters.
// They are 0 for JSON-LD that is well-formed JSON, whose Message names the key or value.
type Error struct {
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// A parser adds some more quads to its document, or returns io.EOF or a fault.
type parser interface{ step() error }

// Reader reads the quads of one document.
type Reader struct {
	doc    document
	parser parser
	next   int // index in doc.quads
	err    error
}

// NewReader returns a reader of a document in a format. It does its own buffering.
func NewReader(r io.Reader, f Format, opts ReadOptions) *Reader {
	return newReader(r, f, opts, maxChunk)
}

func newReader(in io.Reader, f Format, opts ReadOptions, chunk int) *Reader {
	r := &Reader{doc: document{ReadOptions: opts.withDefaults(), growth: growth{in: in}}}
	in = &r.doc.growth
	switch f.Name {
	case ntriples, nquads:
		r.parser = newLineParser(newInput(in, opts.Encoding, chunk), &r.doc, f.Name == nquads)
	case turtle, trig:
		r.parser = newTurtleParser(newInput(in, opts.Encoding, chunk), &r.doc, f.Name == trig)
	case rdfxml:
		r.parser = newXMLParser(in, &r.doc)
	case jsonld:
		r.parser = &jsonldParser{input: newInput(in, opts.Encoding, chunk), doc: &r.doc}
	default:
		r.err = unknownFormat(f)
	}
	return r
}

func unknownFormat(f Format) error { return fmt.Errorf("unknown RDF format %q", f.Name) }

// Read returns the next quad, or io.EOF after the last. A fault in the document
// is an [*Error]; after any error Read keeps returning it.
func (r *Reader) Read() (triples.Quad, error) {
	if r.next == len(r.doc.quads) && !r.refill() {
		return triples.Quad{}, r.err
	}
	r.next++
	return r.doc.quads[r.next-1], nil
}

func (r *Reader) refill() bool {
	r.doc.quads, r.next = r.doc.quads[:0], 0
	for len(r.doc.quads) == 0 && r.err == nil {
		r.err = r.parser.step()
	}
	return len(r.doc.quads) > 0
}

// All yields the remaining quads. An error other than io.EOF is yielded once, last.
func (r *Reader) All() iter.Seq2[triples.Quad, error] {
	return func(yield func(triples.Quad, error) bool) {
		for r.next < len(r.doc.quads) || r.refill() {
			r.next++
			if !yield(r.doc.quads[r.next-1], nil) {
				return
			}
		}
		if !errors.Is(r.err, io.EOF) {
			yield(triples.Quad{}, r.err)
		}
	}
}

// document is what the parsers of all formats share.
type document struct {
	ReadOptions
	quads     []triples.Quad // parsed and not yet read
	scope     string
	generated int
	arena     strings.Builder
	growth    growth
}

// leaveOut reports data that yields no quad, or returns the fault if nobody listens.
func (d *document) leaveOut(fault *Error) error {
	if d.Warn == nil {
		return fault
	}
	d.Warn(fault)
	return nil
}

// generatedLabel and a number label the blank nodes that a document leaves unnamed.
const generatedLabel = "anon"

// scoped returns the blank node with a label in the document's scope.
func (d *document) scoped(label string) triples.Term {
	if d.BlankScope != nil {
		d.scope, d.BlankScope = d.BlankScope(), nil
	}
	return triples.Blank(d.join(d.scope, label))
}

// blank returns the node for a written label, kept clear of the generated ones.
func (d *document) blank(label string) triples.Term {
	if rest, ok := strings.CutPrefix(label, generatedLabel); ok {
		label = generatedLabel + "_" + rest
	}
	return d.scoped(label)
}

func (d *document) newBlank() triples.Term {
	d.generated++
	return d.scoped(generatedLabel + strconv.Itoa(d.generated))
}

// join is a + b, with one allocation for many calls.
func (d *document) join(a, b string) string {
	const arenaBytes = 4 << 10
	n := len(a) + len(b)
	if a == "" || n > arenaBytes/4 {
		return a + b
	}
	if d.arena.Cap()-d.arena.Len() < n {
		d.arena.Reset()
		d.arena.Grow(arenaBytes)
	}
	d.arena.WriteString(a)
	d.arena.WriteString(b)
	return d.arena.String()[d.arena.Len()-n:]
}
