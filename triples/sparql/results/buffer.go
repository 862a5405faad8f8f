package results

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
)

// buffer is output that waits to be sent, and the first fault in it.
type buffer struct {
	bytes []byte
	err   error
}

func (b *buffer) add(s string) { b.bytes = append(b.bytes, s...) }

// escapes says how a format writes each byte of text.
type escapes struct {
	format  string
	special [256]uint8            // 1 for a byte that cannot simply be copied
	ascii   [utf8.RuneSelf]string // for a special byte; empty if it is forbidden
	// nonCharacters is whether U+FFFE and U+FFFF are allowed.
	nonCharacters bool
}

// newEscapes forbids the control characters that have no replacement.
func newEscapes(format string, nonCharacters bool, replacements map[byte]string) *escapes {
	e := &escapes{format: format, nonCharacters: nonCharacters}
	for c := range e.special {
		if c < ' ' || c >= utf8.RuneSelf {
			e.special[c] = 1
		}
	}
	for c, replacement := range replacements {
		e.special[c], e.ascii[c] = 1, replacement
	}
	return e
}

// plainSpan counts the bytes at the start of s that can simply be copied.
func (e *escapes) plainSpan(s string) int {
	t, rest := &e.special, s
	for len(rest) >= 8 && t[rest[0]]|t[rest[1]]|t[rest[2]]|t[rest[3]]|t[rest[4]]|t[rest[5]]|t[rest[6]]|t[rest[7]] == 0 {
		rest = rest[8:]
	}
	for len(rest) > 0 && t[rest[0]] == 0 {
		rest = rest[1:]
	}
	return len(s) - len(rest)
}

func (b *buffer) addEscaped(s string, e *escapes) {
	copied := 0
	for i := e.plainSpan(s); i < len(s); i += e.plainSpan(s[i:]) {
		r, size := utf8.DecodeRuneInString(s[i:])
		switch {
		case r < utf8.RuneSelf && e.ascii[r] != "":
			b.add(s[copied:i])
			b.add(e.ascii[r])
			copied = i + 1
		case r == utf8.RuneError && size == 1:
			b.err = fmt.Errorf("%.60q is not UTF-8, so it %w", s, ErrUnwritable)
			return
		case r < utf8.RuneSelf || !e.nonCharacters && (r == 0xFFFE || r == 0xFFFF):
			b.err = fmt.Errorf("%U in %.60q %w in %s; JSON and TSV can hold it", r, s, ErrUnwritable, e.format)
			return
		}
		i += size
	}
	b.add(s[copied:])
}

// inert makes a message one line that closes no quote or element and starts no cell.
func inert(message string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '"' || r == '<' || r == '>':
			return '\''
		case !unicode.IsPrint(r):
			return ' '
		default:
			return r
		}
	}, message)
}

// explicitDatatype returns the datatype IRI that a literal must state, or "".
func explicitDatatype(t triples.Term) string {
	if t.IsString() || t.Lang() != "" {
		return ""
	}
	return t.Datatype().Value()
}
