package syntax

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// Chunks start small, for small documents, and double up to a size that stays in cache.
const (
	minChunk = 2 << 10
	maxChunk = 64 << 10
)

// input is a window of valid UTF-8 on a stream. The window is a string, so that
// terms are slices of it. Places are worked out only when it moves or for an error.
type input struct {
	text string
	pos  int   // of the first byte not yet consumed
	end  error // why nothing follows text: io.EOF, a read error or invalid UTF-8

	src         io.Reader
	start       place  // of text[0]
	buf         []byte // between fills, the start of a character that text does not hold
	chunk, most int
}

func newInput(src io.Reader, encoding string, most int) input {
	text := &utf8Source{src: src, encoding: encoding}
	return input{src: text, start: place{line: 1, column: 1}, chunk: min(minChunk, most), most: most}
}

const byteOrderMark = "\uFEFF"

// utf8Source converts other encodings and drops a byte order mark. UTF-8
// passes untouched, because input checks it anyway and can give a column.
type utf8Source struct {
	src      io.Reader
	encoding string
	started  bool
}

func (s *utf8Source) Read(p []byte) (int, error) {
	if !s.started {
		s.started = true
		if err := s.start(); err != nil {
			return 0, placed(err)
		}
	}
	n, err := s.src.Read(p)
	return n, placed(err)
}

func (s *utf8Source) start() (err error) {
	peek := input{src: s.src}
	peek.read(len(byteOrderMark))
	if peek.end != nil && !errors.Is(peek.end, io.EOF) {
		return peek.end
	}
	head := string(peek.buf)
	if head == byteOrderMark {
		return nil
	}
	s.src = io.MultiReader(strings.NewReader(head), s.src)
	wide := strings.Contains(head, "\x00") || strings.HasPrefix(head, "\xff\xfe") || strings.HasPrefix(head, "\xfe\xff")
	if wide || s.encoding != "" {
		s.src, err = decode.Text(s.src, decode.Options{Encoding: s.encoding})
	}
	return err
}

// placed turns a decoding fault into an *Error in our options' terms, and leaves other errors alone.
func placed(err error) error {
	if fault, ok := errors.AsType[*decode.Error](err); ok {
		return &Error{fault.Line, max(fault.Column, 1), strings.Replace(fault.Message, "(MaxText)", "(MaxLiteralBytes)", 1)}
	}
	return err
}

// fill drops what was consumed and reads on. It reports false if nothing follows.
func (in *input) fill() bool {
	if in.end != nil {
		return false
	}
	in.start.advance(in.text[:in.pos])
	kept := in.text[in.pos:]
	// Doubling keeps the rescanning of a long token linear.
	in.read(max(in.chunk, len(kept)))
	in.chunk = min(2*in.chunk, in.most)

	n := len(in.buf)
	if !errors.Is(in.end, io.EOF) {
		n = wholeRunes(in.buf)
	}
	valid := validPrefix(in.buf[:n])
	in.text, in.pos = concat(kept, in.buf[:valid]), 0
	if valid < n {
		in.end = in.errorAt(len(in.text), fmt.Sprintf("byte 0x%02X is not valid UTF-8; save the file as UTF-8", in.buf[valid]))
	}
	in.buf = in.buf[:copy(in.buf, in.buf[n:])]
	return true
}

func concat(s string, b []byte) string {
	var text strings.Builder
	text.Grow(len(s) + len(b))
	text.WriteString(s)
	text.Write(b)
	return text.String()
}

// read is io.ReadFull, except that it tells the end from a source's own io.ErrUnexpectedEOF.
func (in *input) read(n int) {
	want := len(in.buf) + n
	in.buf = slices.Grow(in.buf, n)
	for len(in.buf) < want && in.end == nil {
		n, in.end = in.src.Read(in.buf[len(in.buf):want])
		in.buf = in.buf[:len(in.buf)+n]
	}
}

// wholeRunes returns the length of b without a character that is cut short at its end.
func wholeRunes(b []byte) int {
	for i := len(b) - 1; i >= max(0, len(b)-utf8.UTFMax); i-- {
		if utf8.RuneStart(b[i]) && !utf8.FullRune(b[i:]) {
			return i
		}
	}
	return len(b)
}

func validPrefix(b []byte) int {
	if utf8.Valid(b) {
		return len(b)
	}
	for i := 0; ; {
		r, size := utf8.DecodeRune(b[i:])
		if r == utf8.RuneError && size <= 1 {
			return i
		}
		i += size
	}
}

func (in *input) errorAt(pos int, message string) *Error {
	at := in.start
	at.advance(in.text[:pos])
	return &Error{at.line, at.column, message}
}

// place is a line and a column. LF, CRLF and CR each end a line.
type place struct {
	line, column int
	afterCR      bool
}

func (p *place) advance(text string) {
	if text == "" {
		return
	}
	if p.afterCR && text[0] == '\n' {
		text = text[1:]
	}
	p.afterCR = strings.HasSuffix(text, "\r")
	ends := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		ends += returns - strings.Count(text, "\r\n")
	}
	if ends > 0 {
		p.line, p.column = p.line+ends, 1
		text = text[strings.LastIndexAny(text, "\r\n")+1:]
	}
	p.column += utf8.RuneCountInString(text)
}
