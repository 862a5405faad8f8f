package input

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const defaultMaxText = 64 << 20

// rowReader splits CSV into rows. encoding/csv will not do: it takes no lone
// CR as a line end, and with LazyQuotes an unclosed quote swallows the rest of
// the file without an error.
type rowReader struct {
	in        *bufio.Reader
	separator byte
	maxText   int
	line      int
	cell      []byte
	ended     bool // the input ended within the last row
}

func newRowReader(in *bufio.Reader, separator byte, maxText int) *rowReader {
	return &rowReader{in: in, separator: separator, maxText: cmp.Or(maxText, defaultMaxText), line: 1}
}

// next returns the next row that has a value, and the line it starts on.
func (r *rowReader) next() (cells []string, line int, err error) {
	for line = r.line; ; {
		end, err := r.readCell()
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, line, err
		}
		if cells = append(cells, string(bytes.TrimSpace(r.cell))); err == nil && end == r.separator {
			continue
		}
		if r.ended = err != nil; slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			return cells, line, nil
		}
		if err != nil {
			return nil, line, err
		}
		cells, line = cells[:0], r.line
	}
}

// readByte gives any line end as LF, and leaves out NUL and DOS's end-of-file mark.
func (r *rowReader) readByte() (byte, error) {
	c, err := r.in.ReadByte()
	for err == nil && (c == 0 || c == 0x1a) {
		c, err = r.in.ReadByte()
	}
	if c == '\r' {
		if c = '\n'; r.peek() == '\n' {
			_, err = r.in.Discard(1)
		}
	}
	if c == '\n' {
		r.line++
	}
	if len(r.cell) > r.maxText {
		err = &decode.Error{Line: r.line, Message: fmt.Sprintf("a cell is longer than the limit of %d bytes (MaxText)", r.maxText)}
	}
	return c, err
}

// peek returns the next byte; the end of the input counts as a CR.
func (r *rowReader) peek() byte {
	if next, _ := r.in.Peek(1); len(next) == 1 {
		return next[0]
	}
	return '\r'
}

// readCell fills r.cell, and returns the separator or line end after it.
func (r *rowReader) readCell() (byte, error) {
	r.cell = r.cell[:0]
	for started := false; ; {
		c, err := r.readByte()
		switch {
		case err != nil || c == r.separator || c == '\n':
			return c, err
		case c == '"' && !started:
			if err := r.readQuoted(); err != nil {
				return 0, err
			}
		default:
			r.cell = append(r.cell, c)
		}
		started = started || c != ' '
	}
}

// readQuoted reads to the closing quote. A quote that was not doubled is text,
// as in "a 12" ruler", but only on the cell's first line: further down it more
// likely opens another cell, and this one was never closed.
func (r *rowReader) readQuoted() error {
	unclosed := decode.Error{Line: r.line, Message: "a quoted cell is not closed: a quotation mark is missing, or the file is cut short"}
	start, stray := len(r.cell), false
	for {
		c, err := r.readByte()
		switch {
		case errors.Is(err, io.EOF):
			return &unclosed
		case err != nil:
			return err
		case c == '\n' && stray:
			return &unclosed
		case c != '"':
		case r.peek() == '"':
			_, _ = r.in.Discard(1) // just seen
			if stray && r.atCellEnd() {
				r.cell = append(r.cell, c)
				return nil
			}
		case r.atCellEnd():
			return nil
		case r.line > unclosed.Line:
			return &unclosed
		case !stray && !r.quoteBeforeCellEnd():
			// The cell only starts with a quotation: "Bounty" logbook.
			r.cell = append(slices.Insert(r.cell, start, '"'), '"')
			return nil
		default:
			stray = true
		}
		r.cell = append(r.cell, c)
	}
}

// ahead returns the start of what is left of the line.
func (r *rowReader) ahead() []byte {
	const lookAhead = 1024
	next, _ := r.in.Peek(lookAhead)
	if end := bytes.IndexAny(next, "\r\n\x1a"); end >= 0 {
		return next[:end]
	}
	return next
}

func (r *rowReader) atCellEnd() bool {
	if c := r.peek(); c == r.separator || c == '\n' || c == '\r' {
		return true
	}
	rest := bytes.TrimLeft(r.ahead(), " ")
	return len(rest) == 0 || rest[0] == r.separator
}

// quoteBeforeCellEnd reports whether the line's next quote can be in this cell.
func (r *rowReader) quoteBeforeCellEnd() bool {
	before, _, found := bytes.Cut(r.ahead(), []byte{'"'})
	return found && !bytes.HasSuffix(bytes.TrimRight(before, " "), []byte{r.separator})
}
