package mappers

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// ErrUnknownFormat is wrapped by Open or Read for a file that holds no records
// in any known format, such as an image, a README or a code list.
var ErrUnknownFormat = format.ErrUnknownFormat

const (
	headSize            = 64 << 10
	defaultMaxJSONBytes = 256 << 20
)

// Input is a file that is about to be read, once.
type Input struct {
	content io.Reader
	options ReadOptions
	formats []*format.Format

	rdf  syntax.Format
	read func(*reading, io.Reader) error // nil for RDF
}

// Open tells from a file's first bytes whether it holds RDF or records.
// options.Format may name a record format or an RDF syntax.
func Open(r io.Reader, options ReadOptions) (*Input, error) { return open(r, options, table) }

func open(r io.Reader, options ReadOptions, formats []*format.Format) (*Input, error) {
	content := bufio.NewReaderSize(r, headSize)
	in := &Input{content: content, options: options}
	if rdf, ok := syntax.Lookup(options.Format); ok {
		in.rdf = rdf
		return in, nil
	}
	known, names := options.Format == "", []string{}
	for _, f := range formats {
		if f.Reader != nil {
			in.formats, names = append(in.formats, f), append(names, f.Name)
			known = known || f.Name == options.Format
		}
	}
	if !known {
		return nil, fmt.Errorf("cannot read the format %q: use %s, or an RDF syntax", options.Format, strings.Join(names, ", "))
	}
	head, err := content.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := in.detect(head); err != nil {
		return nil, err
	}
	return in, nil
}

var (
	xmlStart    = regexp.MustCompile(`^\s*<(?:[?!]|[\pL_][-\pL\d_.:]*(?:\s|/?>|$))`)
	tripleStart = regexp.MustCompile(`^\s*<[^<>\s]*>[ \t]+[^\r\n]*[.;,][ \t]*(?:[\r\n]|$)`)
	htmlStart   = regexp.MustCompile(`(?i)^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+)?html[\s>]`)
	jsonStart   = regexp.MustCompile(`^\s*(?:\{|\[\s*[\[\]{"])`)
)

func (in *Input) detect(head []byte) error {
	if what := binaryKind(head); what != "" {
		return fmt.Errorf("%w: %s", ErrUnknownFormat, what)
	}
	decoded, err := decode.Text(bytes.NewReader(head), decode.Options{Encoding: in.options.Encoding, Warn: func(int, string) {}})
	if err != nil {
		return err
	}
	buffer := bytes.NewBuffer(make([]byte, 0, len(head)+bytes.MinRead))
	_, _ = buffer.ReadFrom(decoded) // a fault is reported when the file is read
	text := buffer.Bytes()
	rdf, isRDF := detectRDF(text, in.options.Name)
	switch {
	case isRDF && in.options.Format != "":
		return misfit(in.options.Format, rdf.Name)
	case isRDF:
		in.rdf = rdf
	case len(bytes.TrimSpace(text)) == 0:
		return fmt.Errorf("%w: the file is empty", ErrUnknownFormat)
	case isBinary(text):
		return fmt.Errorf("%w: the file is binary, not text", ErrUnknownFormat)
	case htmlStart.Match(text):
		return fmt.Errorf("%w: the file is a web page", ErrUnknownFormat)
	case xmlStart.Match(text):
		in.read = (*reading).readXML
	case jsonStart.Match(text):
		in.read = (*reading).readJSON
	default:
		in.read = (*reading).readCSV
	}
	return nil
}

// detectRDF lets a file's name decide only what its first bytes leave open.
func detectRDF(text []byte, name string) (syntax.Format, bool) {
	named, isNamed := syntax.ByExtension(name)
	found, isFound := rdfByContent(text)
	switch {
	case isFound && isNamed && (named.Name == "turtle" || named.Name == "trig") && (found.Name == "ntriples" || found.Name == "nquads"):
		return syntax.Lookup("trig")
	case isFound:
		return found, true
	}
	extension := strings.ToLower(path.Ext(name))
	return named, isNamed && extension != ".xml" && extension != ".json"
}

// rdfByContent asks first whether the text is XML, since three start tags in a
// row also read as a triple of relative IRIs.
func rdfByContent(text []byte) (syntax.Format, bool) {
	if !xmlStart.Match(text) || tripleStart.Match(text) {
		return syntax.Detect(text)
	}
	if !bytes.Contains(text, []byte(vocab.RDF)) {
		return syntax.Format{}, false
	}
	found, ok := syntax.Detect(text)
	return found, ok && found.Name == "rdfxml"
}

var marcLeader = regexp.MustCompile(`^\d{5}[a-z].{14}45[0 ]. ?\d{9}`)

// binaryKind names the files that people most often take for ones we read.
func binaryKind(head []byte) string {
	switch starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }; {
	case starts("PK\x03\x04"):
		return "the file is a zip archive or an office document; save a spreadsheet as CSV"
	case starts("\xd0\xcf\x11\xe0"):
		return "the file is an office document; save a spreadsheet as CSV"
	case starts("\x1f\x8b"):
		return "the file is compressed with gzip"
	case starts("%PDF-"):
		return "the file is a PDF"
	case marcLeader.Match(head):
		return "the file is binary MARC; convert it to MARCXML"
	}
	return ""
}

// isBinary allows for the stray control character that text picks up.
func isBinary(text []byte) bool {
	controls := 0
	for _, c := range text {
		if c < '\t' || '\r' < c && c < ' ' {
			controls++
		}
	}
	return controls > 2+len(text)/50
}

func misfit(named, found string) error {
	return fmt.Errorf("the file is not %s: it looks like %s", named, found)
}

// RDF returns the syntax and the untouched content of a file that holds RDF,
// which is the caller's to parse.
func (in *Input) RDF() (f syntax.Format, content io.Reader, ok bool) {
	if in.read != nil {
		return syntax.Format{}, nil, false
	}
	return in.rdf, in.content, true
}

// Read hands the file's records and notices to a handler. After an error, the
// records handed over so far may be an incomplete finding aid. Errors name the
// line and the cause, but not the file.
func (in *Input) Read(ctx context.Context, handler Handler) (err error) {
	if in.read == nil {
		return fmt.Errorf("the file holds RDF (%s), not records", in.rdf.Name)
	}
	r := &reading{Reading: record.NewReading(ctx, in.options, handler), asked: in.options, formats: in.formats}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a bug in Lodestone stopped the reading of this file; please report it: %s reader: %v", r.Format, cause)
		}
	}()
	return in.read(r, contextReader{ctx, in.content})
}

// contextReader stops a long read in which no record is handed over.
type contextReader struct {
	ctx context.Context
	io.Reader
}

func (r contextReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

// reading is the search of one file for the records that formats accept.
type reading struct {
	*record.Reading
	asked   ReadOptions // Reading's Format changes with each record
	formats []*format.Format

	found     int    // records, deletions and refusals
	looksLike string // a format that was met and is not the one asked for
}

func (r *reading) decoding() input.Options {
	return input.Options{Encoding: r.Encoding, Warn: r.Warn, MaxDepth: r.MaxDepth, MaxText: r.MaxText, MaxExpansion: r.MaxExpansion}
}

// choose returns the reader that accepts something, or nil.
func (r *reading) choose(accepts func(*format.Reader, ReadOptions) bool) *format.Reader {
	for _, f := range r.formats {
		if (r.asked.Format == "" || r.asked.Format == f.Name) && accepts(f.Reader, r.asked) {
			r.Format = f.Name
			r.found++
			return f.Reader
		}
	}
	unforced := r.asked
	unforced.Format = ""
	for _, f := range r.formats {
		if r.asked.Format != "" && r.looksLike == "" && accepts(f.Reader, unforced) {
			r.looksLike = f.Name
		}
	}
	return nil
}

// nothingFound is the error for a file with no records, given what it is instead.
func (r *reading) nothingFound(instead string) error {
	switch {
	case r.looksLike != "":
		return misfit(r.asked.Format, r.looksLike)
	case r.asked.Format != "":
		return fmt.Errorf("the file is not %s: %s", r.asked.Format, instead)
	}
	return fmt.Errorf("%w: %s", ErrUnknownFormat, instead)
}

func (r *reading) readCSV(content io.Reader) error {
	var columns []string
	for _, f := range r.formats {
		columns = append(columns, f.Reader.Columns...)
	}
	// Warnings about the header wait, as any text file is tried as CSV.
	var early []Notice
	options, accepted := r.decoding(), false
	options.Warn = func(line int, message string) {
		if accepted {
			r.Warn(line, message)
		} else {
			early = append(early, Notice{Kind: Warning, Line: line, Message: message})
		}
	}
	rows, err := input.OpenCSV(content, options, columns...)
	if errors.Is(err, input.ErrNoHeader) {
		return r.nothingFound("it is not XML, JSON, RDF or CSV with a header row")
	} else if err != nil {
		return err
	}
	reader := r.choose(func(f *format.Reader, o ReadOptions) bool { return f.IsCSV != nil && f.IsCSV(rows, o) })
	if accepted = reader != nil; !accepted {
		return r.nothingFound(fmt.Sprintf("it is not XML, JSON or RDF, and no CSV format has the header %.60q", strings.Join(rows.Header, ", ")))
	}
	for _, notice := range early {
		r.Notify(notice)
	}
	return reader.ReadCSV(r.Reading, rows)
}

func (r *reading) readJSON(content io.Reader) error {
	limit := cmp.Or(r.MaxJSONBytes, defaultMaxJSONBytes)
	bounded := &io.LimitedReader{R: content, N: int64(limit) + 1}
	document, err := input.ParseJSON(failingAtEnd{bounded}, r.decoding())
	if bounded.N == 0 {
		return fmt.Errorf("the file is longer than the limit of %d bytes for JSON (MaxJSONBytes)", limit)
	} else if err != nil {
		return err
	}
	var passed []string
	if err := r.searchJSON(document, &passed); err != nil {
		return err
	}
	if r.found == 0 {
		return r.nothingFound("the JSON has the keys of no record format")
	}
	r.Unmapped(passed...)
	return nil
}

// failingAtEnd saves parsing the start of a file that is too long.
type failingAtEnd struct{ *io.LimitedReader }

func (f failingAtEnd) Read(p []byte) (int, error) {
	if f.N == 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return f.LimitedReader.Read(p)
}

// searchJSON adds to passed the members that stand beside records and hold none.
func (r *reading) searchJSON(v *input.Value, passed *[]string) error {
	if reader := r.choose(func(f *format.Reader, o ReadOptions) bool { return f.IsJSON != nil && f.IsJSON(v, o) }); reader != nil {
		return reader.ReadJSON(r.Reading, v)
	}
	var barren []*input.Value
	atStart := r.found
	for _, member := range v.Members {
		before := r.found
		if err := r.searchJSON(member, passed); err != nil {
			return err
		}
		if r.found == before {
			barren = append(barren, member)
		}
	}
	if r.found == atStart {
		return nil
	}
	for _, member := range barren {
		if v.Kind == input.Array {
			r.Refuse(member.Line, "", errors.New("this member of the list is no known record"))
		} else if len(member.Unread()) > 0 {
			*passed = append(*passed, member.Key)
		}
	}
	return nil
}
