package mappers

import (
	"errors"
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
)

// WriteOptions are the settings for writing records.
type WriteOptions = format.Options

// RecordError says why one record cannot be written in a format.
type RecordError = format.RecordError

// ErrOneRecord is returned for a second record in a format that holds only one.
var ErrOneRecord = errors.New("the format holds one record to a file")

// Writer writes records as one document. One record is written as the format's
// own root; more go in its container, or in <records> if it has none.
type Writer struct {
	out     io.Writer
	format  *format.Format
	writing format.Writing

	count int
	held  *xmlout.Element // the first record, until it is known to be the only one
	root  *xmlout.Element // the container, once its start tag is out
	buf   []byte
}

// NewWriter starts a document. Close completes it.
func NewWriter(out io.Writer, f Format, options WriteOptions) *Writer {
	return &Writer{out: out, format: f.impl, writing: format.Writing{Options: options}}
}

// Write adds the record of a resource. After a *RecordError the document is
// still whole and the Writer still usable; after any other error neither is.
func (w *Writer) Write(src triples.Source, resource triples.Term) error {
	if !w.format.Writes() {
		return errors.New("the format is read, not written")
	}
	r := view.Of(src, resource)
	err := w.check(r)
	if err == nil && w.format.XML != nil {
		err = w.writeXML(r)
	} else if err == nil {
		err = w.writeBytes(r)
	}
	w.writing.EndRecord(err == nil)
	if err == nil {
		w.count++
	}
	if readErr := src.Err(); readErr != nil {
		return readErr
	}
	return err
}

func (w *Writer) check(r *view.Resource) error {
	switch kind := r.Kind(); {
	case !r.Exists():
		return w.refuse(r, errors.New("nothing is known about it"))
	case kind == view.Other:
		return w.refuse(r, errors.New("it is not typed as a collection, agent, service or activity"))
	case !w.format.AppliesTo(kind):
		return w.refuse(r, fmt.Errorf("the format does not describe a resource of kind %s", kind))
	default:
		return nil
	}
}

func (w *Writer) refuse(r *view.Resource, cause error) error {
	return &RecordError{Record: r.Term, Format: w.format.Name, Cause: cause}
}

func (w *Writer) writeXML(r *view.Resource) error {
	element, err := w.format.XML(&w.writing, r)
	if err != nil {
		return w.refuse(r, err)
	}
	if err := r.Source.Err(); err != nil {
		return err
	}
	if w.count == 0 {
		w.held = element
		return nil
	}
	w.buf = w.buf[:0]
	if w.root == nil {
		w.root = w.container()
		w.buf = w.root.AppendStart(w.declaration())
		w.appendMember(w.held)
		w.held = nil
	}
	w.appendMember(element)
	_, err = w.out.Write(w.buf)
	return err
}

func (w *Writer) declaration() []byte {
	if w.writing.Embedded {
		return nil
	}
	return []byte(xmlout.Declaration)
}

func (w *Writer) container() *xmlout.Element {
	switch {
	case w.format.Merged:
		return w.held
	case w.format.Container != nil:
		return w.format.Container()
	default:
		return xmlout.New("records")
	}
}

func (w *Writer) appendMember(element *xmlout.Element) {
	members := []*xmlout.Element{element}
	if w.format.Merged {
		members = element.Children
	}
	for _, member := range members {
		w.buf = member.AppendTo(w.buf, 1)
	}
}

func (w *Writer) writeBytes(r *view.Resource) error {
	out := &separated{out: w.out}
	if w.count > 0 {
		if w.format.Separator == "" {
			return fmt.Errorf("%s: %w", w.format.Name, ErrOneRecord)
		}
		out.separator = w.format.Separator
	}
	err := w.format.Bytes(&w.writing, r, out)
	if err != nil && !out.started {
		return w.refuse(r, err)
	}
	return err
}

// separated writes its separator only when a record really follows.
type separated struct {
	out       io.Writer
	separator string
	started   bool
}

func (s *separated) Write(p []byte) (int, error) {
	if !s.started {
		s.started = true
		if _, err := io.WriteString(s.out, s.separator); err != nil {
			return 0, err
		}
	}
	return s.out.Write(p)
}

// Close completes the document. With no record written it writes nothing.
// It does not close the underlying writer.
func (w *Writer) Close() error {
	var err error
	switch {
	case w.root != nil:
		_, err = w.out.Write(w.root.AppendEnd(nil))
	case w.held != nil:
		_, err = w.out.Write(w.held.AppendTo(w.declaration(), 0))
	}
	w.root, w.held = nil, nil
	return err
}
