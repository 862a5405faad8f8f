package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"
)

// scanner is a window on the document, or on the entity being expanded. It
// normalises line ends and keeps out the characters that XML forbids.
type scanner struct {
	opts Options
	in   io.Reader
	// rest is the unread part of the window. Slices of it last until more is called.
	rest      []byte
	buf       []byte
	expanding []expansion

	line, column   int
	read, expanded int64
	afterCR, ended bool
	err            error // why the input ended, if not at its end
	warned         map[string]bool
}

const maxWarnings = 100

func (s *scanner) errorf(format string, args ...any) error {
	return &Error{Line: s.line, Column: s.column, Message: fmt.Sprintf(format, args...)}
}

// tolerate reports a fault and its remedy, or fails in strict mode.
func (s *scanner) tolerate(fault, remedy string) error {
	return s.tolerateAt(s.line, s.column, fault, remedy)
}

func (s *scanner) tolerateAt(line, column int, fault, remedy string) error {
	if !s.opts.Lenient || s.opts.Warn == nil {
		return &Error{Line: line, Column: column, Message: fault}
	}
	if s.warned[fault] || len(s.warned) > maxWarnings {
		return nil
	}
	if s.warned[fault] = true; len(s.warned) > maxWarnings {
		s.opts.Warn(line, "more faults in the XML were repaired, and are not listed")
	} else {
		s.opts.Warn(line, fault+"; "+remedy)
	}
	return nil
}

// cutShort explains why the input ended inside a construct.
func (s *scanner) cutShort(inside string) error {
	if len(s.expanding) > 0 {
		return s.errorf("the entity %s ends inside %s", s.expanding[len(s.expanding)-1].entity.reference, inside)
	}
	return cmp.Or(s.err, s.errorf("the file ends inside %s: is it cut short?", inside))
}

func (s *scanner) tooLong() error {
	return s.errorf("a tag or text is longer than the limit of %d bytes (MaxText)", s.opts.MaxText)
}

// advance consumes n bytes. Within an entity, the position stays at its reference.
func (s *scanner) advance(n int) {
	passed := s.rest[:n]
	s.rest = s.rest[n:]
	if len(s.expanding) > 0 {
		return
	}
	line, column := s.line, s.column
	for _, c := range passed {
		if c == '\n' {
			line, column = line+1, 1
		} else if utf8.RuneStart(c) {
			column++
		}
	}
	s.line, s.column = line, column
}

// more lengthens rest, if there is input left.
func (s *scanner) more() bool {
	if len(s.expanding) > 0 {
		return false
	}
	for had := len(s.rest); !s.ended; {
		if had > s.opts.MaxText {
			s.ended, s.err = true, s.tooLong()
			break
		}
		// Doubling keeps the rescanning of a long construct linear.
		s.buf = slices.Grow(append(s.buf[:0], s.rest...), max(had, chunkSize)+utf8.UTFMax)
		n := s.fill(s.buf[had:cap(s.buf)])
		s.rest = s.buf[:had+n]
		if s.clean(had); len(s.rest) > had {
			return true
		}
	}
	return false
}

// fill reads whole characters into p.
func (s *scanner) fill(p []byte) int {
	n := 0
	for want := len(p) - utf8.UTFMax; n < want; {
		got, err := s.in.Read(p[n:want])
		if n += got; err != nil {
			if s.ended = true; !errors.Is(err, io.EOF) {
				s.err = err
			}
			break
		}
		if r, size := utf8.DecodeLastRune(p[:n]); n == want && want < len(p) && r == utf8.RuneError && size == 1 {
			want++
		}
	}
	s.read += int64(n)
	return n
}

var needsCleaning = func() (table [256]bool) {
	for c := range byte(' ') {
		table[c] = c != '\n' && c != '\t'
	}
	table[0xef] = true // starts U+FFFE and U+FFFF
	return table
}()

// clean applies sections 2.2 and 2.11 of XML 1.0 to rest[from:], in place.
func (s *scanner) clean(from int) {
	text, kept, i := s.rest, from, from
	if i == len(text) {
		return
	}
	if s.afterCR && text[i] == '\n' {
		i++
	}
	s.afterCR = text[len(text)-1] == '\r'
	line, counted := s.line, 0
	for i < len(text) {
		start := i
		for i < len(text) && !needsCleaning[text[i]] {
			i++
		}
		if kept += copy(text[kept:], text[start:i]); i == len(text) {
			break
		}
		r, size := utf8.DecodeRune(text[i:])
		i += size
		switch {
		case r == '\r':
			if i == len(text) || text[i] != '\n' {
				text[kept] = '\n'
				kept++
			}
		case isChar(r):
			kept += copy(text[kept:], text[i-size:i])
		default:
			line, counted = line+bytes.Count(text[counted:kept], []byte{'\n'}), kept
			if err := s.tolerateAt(line, 0, forbidden(r), "it was left out"); err != nil {
				s.rest, s.ended, s.err = text[:kept], true, err
				return
			}
			kept += copy(text[kept:], standIn(r))
		}
	}
	s.rest = text[:kept]
}

func forbidden(r rune) string { return fmt.Sprintf("XML forbids the character U+%04X", r) }

// standIn keeps words apart where a forbidden character parted them.
func standIn(r rune) string {
	if r == '\v' || r == '\f' || 0x1c <= r && r <= 0x1f {
		return " "
	}
	return ""
}

// need reports whether n bytes are left, and brings them into the window.
func (s *scanner) need(n int) bool {
	for len(s.rest) < n {
		if !s.more() {
			return false
		}
	}
	return true
}

func (s *scanner) at(prefix string) bool {
	return s.need(len(prefix)) && string(s.rest[:len(prefix)]) == prefix
}

func (s *scanner) atFold(prefix string) bool {
	return s.need(len(prefix)) && bytes.EqualFold(s.rest[:len(prefix)], []byte(prefix))
}

func (s *scanner) skipSpace() {
	for s.need(1) && isSpace(s.rest[0]) {
		s.advance(1)
	}
}

// delimited consumes a construct and returns what is between its delimiters.
func (s *scanner) delimited(opening, closing, what string) ([]byte, error) {
	for {
		if n := bytes.Index(s.rest[len(opening):], []byte(closing)); n >= 0 {
			inner := s.rest[len(opening):][:n]
			s.advance(len(opening) + n + len(closing))
			return inner, nil
		}
		if !s.more() {
			return nil, s.cutShort(what)
		}
	}
}

// tagEnd returns the index in rest of the first ">" or other outside quotes.
func (s *scanner) tagEnd(other byte, what string) (int, error) {
	var quote byte
	for i := 1; ; {
		for rest := s.rest; i < len(rest); i++ {
			switch c := rest[i]; {
			case quote != 0:
				if c == quote {
					quote = 0
				}
			case c == '>' || c == other:
				return i, nil
			case c == '"' || c == '\'':
				quote = c
			}
		}
		if !s.more() {
			return 0, s.cutShort(what)
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

func trimSpace(text []byte) []byte {
	for len(text) > 0 && isSpace(text[0]) {
		text = text[1:]
	}
	return text
}

func isChar(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || ' ' <= r && r < 0xd800 || 0xe000 <= r && r <= 0xfffd || 0x10000 <= r && r <= utf8.MaxRune
}

// nameLength returns the length of the XML name that text starts with, or 0.
func nameLength(text []byte) int {
	n := 0
	for n < len(text) {
		if c := text[n]; 'a' <= c|0x20 && c|0x20 <= 'z' {
			n++
			continue
		}
		r, size := utf8.DecodeRune(text[n:])
		if !isNameStart(r) && (n == 0 || !isNameRest(r)) {
			break
		}
		n += size
	}
	return n
}

// isNameStart is NameStartChar of XML 1.0 section 2.3, less the ASCII letters.
func isNameStart(r rune) bool {
	if r < 0xc0 {
		return r == '_' || r == ':'
	}
	return r <= 0x2ff && r != 0xd7 && r != 0xf7 || 0x370 <= r && r <= 0x1fff && r != 0x37e ||
		r == 0x200c || r == 0x200d || 0x2070 <= r && r <= 0x218f || 0x2c00 <= r && r <= 0x2fef ||
		0x3001 <= r && r <= 0xd7ff || 0xf900 <= r && r <= 0xfdcf || 0xfdf0 <= r && r <= 0xfffd || 0x10000 <= r && r <= 0xeffff
}

func isNameRest(r rune) bool {
	return '0' <= r && r <= '9' || r == '-' || r == '.' || r == 0xb7 || 0x300 <= r && r <= 0x36f || r == 0x203f || r == 0x2040
}
