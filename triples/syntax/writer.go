package syntax

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

// WriteOptions configure a Writer. The zero value is ready to use.
type WriteOptions struct {
	// Prefixes maps prefixes to the namespaces they may abbreviate; only those
	// used are declared. Nil means vocab.Prefixes().
	Prefixes map[string]string
	// Canonical writes the canonical form of N-Triples and N-Quads, which
	// differs only in that language tags are in lower case.
	Canonical bool
}

// ErrUnwritable is wrapped by the errors for data that a format cannot express.
var ErrUnwritable = errors.New("cannot be written")

// An encoder appends a document to an output.
type encoder interface {
	// check says why the format cannot express a valid quad.
	check(q triples.Quad) error
	encode(q triples.Quad) error
	finish() error
}

// Writer writes quads as one document. A format without graphs writes the
// triple of each quad, whatever its graph.
type Writer struct {
	out     output
	format  Format
	encoder encoder
	err     error
	closed  bool
	valid   validTerms
}

// NewWriter returns a writer of a document in a format. It does its own buffering.
func NewWriter(w io.Writer, f Format, opts WriteOptions) *Writer {
	return newWriter(w, f, opts, batchQuads)
}

func newWriter(dst io.Writer, f Format, opts WriteOptions, batch int) *Writer {
	w := &Writer{out: output{dst: dst}}
	w.format, _ = Lookup(f.Name)
	switch f.Name {
	case ntriples, nquads:
		w.encoder = &lineEncoder{out: &w.out, canonical: opts.Canonical}
	case turtle, trig:
		w.encoder = &batcher{size: batch, printer: newTurtlePrinter(&w.out, opts.Prefixes)}
	case rdfxml:
		w.encoder = &batcher{size: batch, printer: newXMLPrinter(&w.out, opts.Prefixes)}
	case jsonld:
		w.encoder = &batcher{size: batch, printer: newJSONLDPrinter(&w.out, opts.Prefixes)}
	default:
		w.err = unknownFormat(f)
	}
	return w
}

// Write adds a quad. After an error the document is unfinished, and Write and
// Close keep returning that error.
func (w *Writer) Write(q triples.Quad) error {
	if w.err != nil {
		return w.err
	}
	if w.closed {
		return errors.New("write to a closed RDF writer")
	}
	if !w.format.Graphs {
		q.G = triples.Term{}
	}
	err := w.valid.checkQuad(&q)
	if err == nil {
		err = w.encoder.check(q)
	}
	if err != nil {
		w.err = fmt.Errorf("%.300s %w as %s: %w", q, ErrUnwritable, w.format.Title, err)
	} else if w.err = w.encoder.encode(q); w.err == nil {
		w.out.spill()
		w.err = w.out.err
	}
	return w.err
}

// Close finishes and flushes the document. It leaves the io.Writer open.
func (w *Writer) Close() error {
	if w.err == nil && !w.closed {
		if w.err = w.encoder.finish(); w.err == nil {
			w.out.flush()
			w.err = w.out.err
		}
	}
	w.closed = true
	return w.err
}

// validTerms remembers some IRIs that passed, by length, since most quads repeat three of them.
type validTerms [64]string

// checkQuad refuses what no reader would take back.
func (v *validTerms) checkQuad(q *triples.Quad) error {
	switch {
	case !isNode(q.S):
		return errors.New("the subject is not an IRI or a blank node")
	case !q.P.IsIRI():
		return errors.New("the predicate is not an IRI")
	case q.O.IsZero():
		return errors.New("the object is missing")
	case !q.G.IsZero() && !isNode(q.G):
		return errors.New("the graph name is not an IRI or a blank node")
	}
	for _, t := range [...]*triples.Term{&q.S, &q.P, &q.O, &q.G} {
		if err := v.checkTerm(t); err != nil {
			return err
		}
	}
	return nil
}

func (v *validTerms) checkTerm(t *triples.Term) error {
	switch {
	case t.IsZero() || t.IsBlank():
		return nil
	case t.IsTriple():
		quad := t.Triple().In(triples.Term{})
		return v.checkQuad(&quad)
	case t.IsIRI():
		return v.checkIRI(t.Value())
	case !utf8.ValidString(t.Value()):
		return errNotUTF8
	case t.IsString():
		return nil
	case t.Lang() != "":
		return checkLanguage(t.Lang())
	}
	if err := checkDatatype(t.Datatype()); err != nil {
		return err
	}
	return v.checkIRI(t.Datatype().Value())
}

var errNotUTF8 = errors.New("the text is not valid UTF-8")

func (v *validTerms) checkIRI(text string) error {
	known := &v[len(text)%len(v)]
	if *known == text && text != "" {
		return nil
	}
	if !utf8.ValidString(text) {
		return errNotUTF8
	}
	err := iri.Check(text)
	if err == nil {
		*known = text
	}
	return err
}

func isNode(t triples.Term) bool { return t.IsIRI() || t.IsBlank() }

// output is a buffer in front of an io.Writer, whose first error sticks.
type output struct {
	dst io.Writer
	buf []byte
	err error
}

func (o *output) put(parts ...string) {
	for _, part := range parts {
		o.buf = append(o.buf, part...)
	}
}

func (o *output) newLine(indent string, depth int) {
	o.put("\n")
	for range depth {
		o.put(indent)
	}
}

// spill writes the buffer out if it is full.
func (o *output) spill() {
	if len(o.buf) >= maxChunk {
		o.flush()
	}
}

func (o *output) flush() {
	if o.err == nil && len(o.buf) > 0 {
		_, o.err = o.dst.Write(o.buf)
	}
	o.buf = o.buf[:0]
}

// escapedLabel starts the blank node labels that a writer had to change.
const escapedLabel = "x--"

// legalLabel returns a label that every syntax takes, and that no other label
// maps to. It needs no table, so it works on a stream of any length.
func legalLabel(label string, digitFirst bool) string {
	plain := label != "" && label[0] != '-' && (digitFirst || !isDigit(rune(label[0]))) && !strings.HasPrefix(label, escapedLabel)
	for i := 0; plain && i < len(label); i++ {
		c := rune(label[i])
		plain = isLetter(c) || isDigit(c) || c == '_' || c == '-'
	}
	if plain {
		return label
	}
	b := []byte(escapedLabel)
	for _, c := range []byte(label) {
		if isLetter(rune(c)) || isDigit(rune(c)) || c == '-' {
			b = append(b, c)
		} else {
			b = fmt.Appendf(b, "_%02X", c)
		}
	}
	return string(b)
}
