package syntax

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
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

func newInput(src io.Reader, most int) input {
	return input{src: src, start: place{line: 1, column: 1}, chunk: min(minChunk, most), most: most}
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
	if in.end == nil || !errors.Is(in.end, io.EOF) {
		n = wholeRunes(in.buf)
	}
	valid := validPrefix(in.buf[:n])
	in.text, in.pos = kept+string(in.buf[:valid]), 0
	if valid < n {
		in.end = in.errorAt(len(in.text), fmt.Sprintf("byte 0x%02X is not valid UTF-8; save the file as UTF-8", in.buf[valid]))
	}
	in.buf = in.buf[:copy(in.buf, in.buf[n:])]
	return true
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
