package input

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const (
	separators    = ",;\t|"
	csvSample     = 64 << 10
	maxTitleLines = 20
)

// ErrNoHeader is OpenCSV's error for text whose start has no whole row.
var ErrNoHeader = errors.New("the file has no header row")

// Table is a CSV file with a header, read a row at a time.
type Table struct {
	Header []string // as written, trimmed

	rows    *rowReader
	warn    func(line int, message string)
	columns map[string][]int // by ColumnKey
	asked   map[string]int   // saves computing keys
	read    []bool
	ragged  bool  // a row has been short
	filled  []int // how many rows have a value, by column
}

// Row is a row of a Table that has at least one value.
type Row struct {
	Line  int
	Cells []string // trimmed; as many as the row has
	table *Table
}

// ColumnKey is a header's letters and digits in lower case, by which
// "Given_Name", "given name" and "givenName" are the same column.
func ColumnKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// OpenCSV reads up to the header. The separator and the header are those by
// which most of the known column names appear in one of the first rows; with
// no such name, the header is the first of the widest rows.
func OpenCSV(r io.Reader, opts Options, known ...string) (*Table, error) {
	text, err := decode.Text(r, opts)
	if err != nil {
		return nil, err
	}
	in := bufio.NewReaderSize(text, csvSample)
	sample, err := in.Peek(csvSample)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	layout, ok := findLayout(sample, known)
	if !ok {
		return nil, ErrNoHeader
	}
	t := &Table{rows: newRowReader(in, layout.separator, opts.MaxText), warn: opts.Warn, columns: map[string][]int{}, asked: map[string]int{}}
	if t.warn == nil {
		t.warn = func(int, string) {}
	}
	return t, t.readHeader(layout.headerLine)
}

func (t *Table) readHeader(headerLine int) error {
	for t.Header == nil {
		cells, line, err := t.rows.next()
		switch {
		case err != nil:
			return err
		case line >= headerLine:
			t.Header = cells
		case !strings.HasPrefix(strings.ToLower(cells[0]), "sep="):
			t.warn(line, "a line above the header was skipped")
		}
	}
	for i, name := range t.Header {
		t.columns[ColumnKey(name)] = append(t.columns[ColumnKey(name)], i)
	}
	t.read, t.filled = make([]bool, len(t.Header)), make([]int, len(t.Header))
	return nil
}

type layout struct {
	separator             byte
	headerLine            int
	knownCells, wideCells int
}

func findLayout(sample []byte, known []string) (best layout, ok bool) {
	keys := map[string]bool{}
	for _, name := range known {
		keys[ColumnKey(name)] = true
	}
	candidates := []byte(separators)
	if first := bytes.TrimLeft(sample, `"`); len(first) > 4 && bytes.EqualFold(first[:4], []byte("sep=")) && first[4] < 0x80 {
		candidates = first[4:5]
	}
	for _, separator := range candidates {
		found := findHeader(sample, separator, keys)
		if found.headerLine > 0 && (!ok || cmp.Or(found.knownCells-best.knownCells, found.wideCells-best.wideCells) > 0) {
			best, ok = found, true
		}
	}
	return best, ok
}

func findHeader(sample []byte, separator byte, known map[string]bool) (best layout) {
	rows := newRowReader(bufio.NewReader(bytes.NewReader(sample)), separator, 0)
	for range maxTitleLines {
		cells, line, err := rows.next()
		if err != nil {
			break
		}
		if strings.HasPrefix(strings.ToLower(cells[0]), "sep=") {
			continue
		}
		row, seen := layout{separator: separator, headerLine: line}, map[string]bool{"": true}
		for _, cell := range cells {
			if key := ColumnKey(cell); !seen[key] {
				seen[key] = true
				if row.wideCells++; known[key] {
					row.knownCells++
				}
			}
		}
		if best.headerLine == 0 || row.knownCells > best.knownCells || best.knownCells == 0 && best.wideCells < 2 && row.wideCells > best.wideCells {
			best = row
		}
	}
	return best
}

// Has reports whether the table has a column.
func (t *Table) Has(name string) bool { return len(t.columns[ColumnKey(name)]) > 0 }

// Rows yields the rows below the header, less blank ones and repeats of the header.
func (t *Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for {
			cells, line, err := t.rows.next()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
			if len(cells) > 1 && slices.Equal(cells, t.Header) {
				continue
			}
			if len(cells) < len(t.Header) && t.rows.ended && !t.ragged {
				t.warn(line, fmt.Sprintf("the last row has only %d of %d cells and no line end: is the file cut short?", len(cells), len(t.Header)))
			}
			t.ragged = t.ragged || len(cells) < len(t.Header)
			if t.count(cells, line); !yield(Row{Line: line, Cells: cells, table: t}, nil) {
				return
			}
		}
	}
}

func (t *Table) count(cells []string, line int) {
	for i, cell := range cells {
		switch {
		case cell == "":
		case i < len(t.filled):
			t.filled[i]++
		default:
			t.warn(line, fmt.Sprintf("the row has %d cells but the header has %d; is a separator not quoted?", len(cells), len(t.Header)))
			return
		}
	}
}

// Fits returns an error if the row has values beyond the header. Its cells have
// then shifted, which matters where one of them decides what is published.
func (r Row) Fits() error {
	if extra := r.Cells[min(len(r.Cells), len(r.table.Header)):]; slices.ContainsFunc(extra, func(cell string) bool { return cell != "" }) {
		return &decode.Error{Line: r.Line, Message: fmt.Sprintf(
			"the row has %d cells but the header has %d: put a cell that holds the separator in quotation marks", len(r.Cells), len(r.table.Header))}
	}
	return nil
}

// Get returns the first value in any of the columns named, and marks those as read.
// Of columns with the same name, only the first is read.
func (r Row) Get(names ...string) string {
	for _, name := range names {
		if i := r.table.column(name); i >= 0 && i < len(r.Cells) && r.Cells[i] != "" {
			r.table.read[i] = true
			return r.Cells[i]
		}
	}
	return ""
}

// All returns the values of every column with a name, and marks those as read.
func (r Row) All(name string) (values []string) {
	for _, i := range r.table.columns[ColumnKey(name)] {
		if r.table.read[i] = true; i < len(r.Cells) && r.Cells[i] != "" {
			values = append(values, r.Cells[i])
		}
	}
	return values
}

func (t *Table) column(name string) int {
	i, ok := t.asked[name]
	if !ok {
		i = -1
		if columns := t.columns[ColumnKey(name)]; len(columns) > 0 {
			i = columns[0]
		}
		t.asked[name] = i
	}
	return i
}

// Unread lists the columns that held values and were never read, in order.
func (t *Table) Unread() (names []string) {
	for i, name := range t.Header {
		if t.filled[i] > 0 && !t.read[i] {
			names = append(names, cmp.Or(name, fmt.Sprintf("column %d", i+1)))
		}
	}
	return names
}
