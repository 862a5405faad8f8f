package results

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// TableOptions configure a table. The zero value is ready to use.
type TableOptions struct {
	// Prefixes maps prefixes to the namespaces they abbreviate. Nil means vocab.Prefixes().
	Prefixes map[string]string
	// Width is that of the terminal. Cells wrap to fit it. With no width each
	// row is one line, and a cell that is too long pushes the next ones along.
	Width int
}

// NewTableWriter returns a writer of an aligned table for people to read. Terms
// are in Turtle's notation, with control characters escaped, and never cut off.
// The first rows set the widths of the columns, so memory stays bounded.
func NewTableWriter(w io.Writer, vars []string, options TableOptions) *Writer {
	return newWriter(w, newTableEncoder(options), vars)
}

const (
	sampleRows  = 1000
	sampleBytes = 1 << 20
	// With no Width, one long cell must not pad every other row.
	widestUnwrapped = 100
	narrowestColumn = 8
	columnGap       = "  "
)

type tableEncoder struct {
	TableOptions
	held      [][]string // the heading and first rows, until widths is set
	heldBytes int
	widths    []int
	rows      int
}

func newTableEncoder(options TableOptions) *tableEncoder {
	if options.Prefixes == nil {
		options.Prefixes = vocab.Prefixes()
	}
	return &tableEncoder{TableOptions: options}
}

func (e *tableEncoder) head(_ *buffer, vars []string) {
	heading := make([]string, len(vars))
	for i, name := range vars {
		heading[i] = printable(name)
	}
	e.held = [][]string{heading}
}

func (e *tableEncoder) row(out *buffer, row []triples.Term) {
	e.rows++
	cells := make([]string, len(row))
	for i, term := range row {
		cells[i] = printable(abbreviated(term, e.Prefixes))
		e.heldBytes += len(cells[i])
	}
	if e.held == nil {
		e.addRow(out, cells)
		return
	}
	if e.held = append(e.held, cells); e.rows >= sampleRows || e.heldBytes >= sampleBytes {
		e.release(out)
	}
}

// release fixes the widths and writes what was held.
func (e *tableEncoder) release(out *buffer) {
	if e.held == nil {
		return
	}
	e.fitWidths()
	rule := make([]string, len(e.widths))
	for i, width := range e.widths {
		rule[i] = strings.Repeat("-", width)
	}
	for _, cells := range slices.Insert(e.held, 1, rule) {
		e.addRow(out, cells)
	}
	e.held = nil
}

// fitWidths narrows the widest columns until the table fits.
func (e *tableEncoder) fitWidths() {
	e.widths = make([]int, len(e.held[0]))
	for _, cells := range e.held {
		for i, cell := range cells {
			e.widths[i] = max(e.widths[i], displayWidth(cell))
		}
	}
	if e.Width <= 0 {
		e.capWidths(widestUnwrapped)
		return
	}
	for limit := e.Width; limit >= narrowestColumn; limit-- {
		if e.capWidths(limit) <= e.Width {
			return
		}
	}
}

func (e *tableEncoder) capWidths(limit int) (total int) {
	for i := range e.widths {
		e.widths[i] = min(e.widths[i], limit)
		total += e.widths[i] + len(columnGap)
	}
	return total - len(columnGap)
}

// addRow uses up the cells, on as many lines as they need.
func (e *tableEncoder) addRow(out *buffer, cells []string) {
	for more := len(cells) > 0; more; {
		more = false
		padding := 0
		for i, piece := range cells {
			cells[i] = ""
			if e.Width > 0 {
				piece, cells[i] = cutToWidth(piece, e.widths[i])
			}
			if piece != "" {
				out.add(strings.Repeat(" ", padding))
				out.add(piece)
				padding = 0
			}
			padding += max(e.widths[i]-displayWidth(piece), 0) + len(columnGap)
			more = more || cells[i] != ""
		}
		out.add("\n")
	}
}

func (e *tableEncoder) tail(out *buffer) {
	e.release(out)
	if e.rows == 1 {
		out.add("(1 row)\n")
	} else {
		out.add(fmt.Sprintf("(%d rows)\n", e.rows))
	}
}

func (*tableEncoder) abort(out *buffer, message string) { out.add(message + "\n") }

func (*tableEncoder) boolean(out *buffer, answer bool) { out.add(strconv.FormatBool(answer) + "\n") }
