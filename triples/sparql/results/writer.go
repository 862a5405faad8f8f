package results

import (
	"errors"
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/triples"
)

// ErrUnwritable is wrapped by the errors for text that a format cannot express,
// such as a control character in XML.
var ErrUnwritable = errors.New("cannot be written")

var errClosed = errors.New("results: the writer is closed")

// flushSize trades system calls against how long a row waits to be sent.
const flushSize = 32 << 10

// encoder appends the parts of one document to a buffer.
type encoder interface {
	head(out *buffer, vars []string)
	row(out *buffer, row []triples.Term)
	tail(out *buffer)
	// abort appends what tells a reader, or stops a parser, in place of the tail.
	abort(out *buffer, message string)
	boolean(out *buffer, answer bool)
}

func (f Format) encoder() encoder {
	switch f.Name {
	case "json":
		return new(jsonEncoder)
	case "xml":
		return new(xmlEncoder)
	case "csv":
		return new(csvEncoder)
	case "spreadsheet":
		return new(spreadsheetEncoder)
	case "tsv":
		return tsvEncoder{}
	case "table":
		return newTableEncoder(TableOptions{})
	default:
		return nil
	}
}

func (f Format) errUnknown() error { return fmt.Errorf("unknown result format %q", f.Name) }

// WriteBoolean writes the answer of an ASK. CSV and TSV define no form for it,
// so they get one line: true or false.
func (f Format) WriteBoolean(w io.Writer, answer bool) error {
	encoder := f.encoder()
	if encoder == nil {
		return f.errUnknown()
	}
	var out buffer
	encoder.boolean(&out, answer)
	_, err := w.Write(out.bytes)
	return err
}

// Writer writes the rows of a SELECT as one document. It does its own buffering.
// End with Close or Abort, which leave the io.Writer open.
type Writer struct {
	w       io.Writer
	encoder encoder
	out     buffer
	columns int
	rows    int
	started bool // whether w has had any bytes
	ended   bool
	err     error
}

// NewWriter returns a writer of rows for variables, which are named without "?".
func (f Format) NewWriter(w io.Writer, vars []string) *Writer {
	encoder := f.encoder()
	if encoder == nil {
		return &Writer{err: f.errUnknown()}
	}
	return newWriter(w, encoder, vars)
}

func newWriter(w io.Writer, encoder encoder, vars []string) *Writer {
	writer := &Writer{w: w, encoder: encoder, columns: len(vars), out: buffer{bytes: make([]byte, 0, 1024)}}
	encoder.head(&writer.out, vars)
	writer.err = writer.out.err
	return writer
}

// Write adds a row, and does not keep the slice. After an error, Write and Close
// keep returning it.
func (w *Writer) Write(row []triples.Term) error {
	if w.err != nil {
		return w.err
	}
	w.rows++
	if len(row) != w.columns {
		w.err = fmt.Errorf("result row %d has %d terms for %d variables", w.rows, len(row), w.columns)
		return w.err
	}
	before := len(w.out.bytes)
	w.encoder.row(&w.out, row)
	if w.out.err != nil {
		w.out.bytes = w.out.bytes[:before]
		w.err = fmt.Errorf("result row %d: %w", w.rows, w.out.err)
	} else if len(w.out.bytes) >= flushSize {
		w.err = w.flush()
	}
	return w.err
}

func (w *Writer) flush() error {
	w.started = true
	_, err := w.w.Write(w.out.bytes)
	w.out.bytes = w.out.bytes[:0]
	return err
}

// Close finishes and flushes the document. If a Write failed, it aborts instead.
func (w *Writer) Close() error {
	if w.err != nil {
		w.Abort(w.err)
		return w.err
	}
	w.encoder.tail(&w.out)
	err := w.flush()
	w.ended, w.err = true, err
	if err == nil {
		w.err = errClosed
	}
	return err
}

// Abort ends a document that cause has cut short, and reports whether any of it
// had gone out. If none had, none does, and the caller is free to answer in
// another way. Otherwise the output ends in a message that is not valid in the
// format, so that no strict parser takes it for whole. After Close it does nothing.
func (w *Writer) Abort(cause error) (started bool) {
	if w.ended {
		return w.started
	}
	w.ended = true
	if w.err == nil {
		w.err = fmt.Errorf("the results were cut short: %w", cause)
	}
	if w.started {
		w.encoder.abort(&w.out, "ERROR: the results are incomplete: "+inert(fmt.Sprint(cause)))
		_ = w.flush() // the caller has the first failure already
	}
	return w.started
}
