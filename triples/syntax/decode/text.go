package decode

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	chunkSize = 32 << 10
	utf8BOM   = "\xef\xbb\xbf"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	utf32LE = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	utf32BE = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)

	encodingDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]+)["']`)
)

// Text returns r as valid UTF-8 with no byte order mark. The encoding is that
// of a byte order mark, else Options.Encoding, else UTF-16 or UTF-32 if the
// first bytes look so, else that of an XML declaration, else UTF-8. Bytes that
// should be UTF-8 and are not are read as Windows-1252, with a warning.
func Text(r io.Reader, opts Options) (io.Reader, error) {
	in := bufio.NewReaderSize(r, chunkSize)
	head, err := in.Peek(1024)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if bytes.HasPrefix(head, []byte(utf8BOM)) {
		for ; bytes.HasPrefix(head, []byte(utf8BOM)); head = head[len(utf8BOM):] {
			_, _ = in.Discard(len(utf8BOM)) // already buffered
		}
		return &utf8Reader{in: in, warn: opts.Warn}, nil
	}
	if wide := wideByMark(head); wide != nil {
		return wide.NewDecoder().Reader(in), nil
	}
	if opts.Encoding != "" {
		return namedText(in, opts.Encoding)
	}
	if wide := wideByZeros(head); wide != nil {
		return wide.NewDecoder().Reader(in), nil
	}
	if match := encodingDeclaration.FindSubmatch(head); match != nil {
		return declaredText(in, string(match[1]), opts)
	}
	return &utf8Reader{in: in, warn: opts.Warn}, nil
}

func namedText(in *bufio.Reader, name string) (io.Reader, error) {
	switch named := lookUpEncoding(name); named {
	case nil:
		return nil, fmt.Errorf("unknown encoding %q: try a name such as utf-8, windows-1252 or iso-8859-2", name)
	case unicode.UTF8:
		return &utf8Reader{in: in}, nil
	default:
		return named.NewDecoder().Reader(in), nil
	}
}

func declaredText(in *bufio.Reader, name string, opts Options) (io.Reader, error) {
	declared := lookUpEncoding(name)
	// A declaration that could be read as ASCII is not in UTF-16, whatever it says.
	if declared == unicode.UTF8 || strings.HasPrefix(strings.ToLower(name), "utf") || strings.EqualFold(name, "unicode") {
		return &utf8Reader{in: in, warn: opts.Warn}, nil
	}
	if declared == nil {
		return nil, &Error{Line: 1, Message: fmt.Sprintf("the declared encoding %q is unknown: name the right one with --encoding", name)}
	}
	if table, ok := declared.(*charmap.Charmap); ok && opts.Lenient && opts.Warn != nil {
		return &utf8Reader{in: in, warn: opts.Warn, declared: table, declaredName: name}, nil
	}
	return declared.NewDecoder().Reader(in), nil
}

// lookUpEncoding prefers the web's labels, by which ISO-8859-1 means
// Windows-1252, as it does in most files that claim it.
func lookUpEncoding(name string) encoding.Encoding {
	switch strings.ToLower(name) {
	case "utf-32", "utf-32le":
		return utf32LE
	case "utf-32be":
		return utf32BE
	case "latin-1", "ansi":
		return charmap.Windows1252
	case "macroman", "mac-roman":
		return charmap.Macintosh
	}
	if found, err := htmlindex.Get(name); err == nil && found != encoding.Replacement {
		return found
	}
	found, _ := ianaindex.IANA.Encoding(name) // nil if unknown or unsupported
	return found
}

func wideByMark(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32LE
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32BE
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return utf16LE
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return utf16BE
	}
	return nil
}

// wideByZeros relies on every format we read starting with ASCII.
func wideByZeros(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch [4]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0} {
	case [4]bool{false, true, true, true}:
		return utf32LE
	case [4]bool{true, true, true, false}:
		return utf32BE
	case [4]bool{false, true, false, true}:
		return utf16LE
	case [4]bool{true, false, true, false}:
		return utf16BE
	}
	return nil
}

// utf8Reader reads what is UTF-8, or a one-byte encoding, or a mix of both.
type utf8Reader struct {
	in   *bufio.Reader
	warn func(line int, message string)
	// declared is a one-byte encoding that the file claims. Editors save such
	// files as UTF-8 and leave the claim, so the first bytes past ASCII decide.
	declared     *charmap.Charmap
	declaredName string
	confirmed    bool

	ready, spare []byte
	lines        int
	warned       bool
	err          error
}

func (u *utf8Reader) Read(p []byte) (int, error) {
	for len(u.ready) == 0 {
		if u.err != nil {
			return 0, u.err
		}
		u.readChunk()
	}
	n := copy(p, u.ready)
	u.ready = u.ready[n:]
	return n, nil
}

func (u *utf8Reader) readChunk() {
	chunk, err := u.in.Peek(chunkSize)
	if u.err = err; err == nil {
		chunk = chunk[:wholeUnits(chunk)]
	}
	if u.declared != nil && !u.confirmed {
		u.checkDeclaration(chunk)
	}
	switch {
	case u.confirmed:
		u.spare = appendDecoded(u.spare[:0], chunk, u.declared)
		u.ready = u.spare
	case utf8.Valid(chunk):
		u.ready = chunk
	default:
		u.repair(chunk)
	}
	u.lines += countLines(chunk)
	_, _ = u.in.Discard(len(chunk)) // already buffered, and intact until the next Peek
}

// wholeUnits returns how much of a chunk is whole lines, or else whole characters.
func wholeUnits(chunk []byte) int {
	if i := bytes.LastIndexByte(chunk, '\n'); i >= 0 {
		return i + 1
	}
	for i := len(chunk) - 1; i >= len(chunk)-utf8.UTFMax; i-- {
		if utf8.RuneStart(chunk[i]) {
			return i
		}
	}
	return len(chunk)
}

func countLines(text []byte) int {
	if n := bytes.Count(text, []byte{'\n'}); n > 0 {
		return n
	}
	return bytes.Count(text, []byte{'\r'})
}

func (u *utf8Reader) checkDeclaration(chunk []byte) {
	first := bytes.IndexFunc(chunk, func(r rune) bool { return r >= utf8.RuneSelf })
	switch {
	case first < 0:
	case utf8.Valid(chunk):
		u.warn(u.lines+countLines(chunk[:first])+1, fmt.Sprintf(
			"the file declares %s but is UTF-8, and was read so; if that is wrong, name the encoding with --encoding", u.declaredName))
		u.declared = nil
	default:
		u.confirmed = true
	}
}

func (u *utf8Reader) repair(chunk []byte) {
	if !u.warned {
		u.warned = true
		valid := validPrefix(chunk)
		line := u.lines + countLines(chunk[:valid]) + 1
		if u.warn == nil {
			u.ready = chunk[:valid]
			u.err = &Error{Line: line, Message: fmt.Sprintf("byte 0x%02X is not UTF-8: name the file's encoding with --encoding", chunk[valid])}
			return
		}
		u.warn(line, "the text is not UTF-8 and was read as Windows-1252; if that is wrong, name the encoding with --encoding")
	}
	u.spare = u.spare[:0]
	for line := range bytes.Lines(chunk) {
		u.spare = appendRepaired(u.spare, line)
	}
	u.ready = u.spare
}

func validPrefix(text []byte) int {
	n := 0
	for n < len(text) {
		r, size := utf8.DecodeRune(text[n:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		n += size
	}
	return n
}

// appendRepaired judges a line as a whole, since Windows-1252 can look like
// UTF-8 by chance ("É" before a no-break space) and files get mixed by pasting.
func appendRepaired(out, line []byte) []byte {
	start, good, bad := len(out), 0, 0
	for rest := line; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(rest[0])
			bad++
		} else if size > 1 {
			good++
		}
		out, rest = utf8.AppendRune(out, r), rest[size:]
	}
	if bad > good {
		return appendDecoded(out[:start], line, charmap.Windows1252)
	}
	return out
}

func appendDecoded(out, text []byte, table *charmap.Charmap) []byte {
	for _, c := range text {
		out = utf8.AppendRune(out, table.DecodeByte(c))
	}
	return out
}
