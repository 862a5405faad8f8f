package parser

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

// scanIRI reads an IRI in angle brackets, unless the "<" is an operator.
func (l *lexer) scanIRI() bool {
	var decoded []byte
	copied := l.pos + 1
	for offset := copied; ; {
		offset += iri.Span(l.src[offset:])
		switch c := l.at(offset); {
		case c == '>':
			l.emit(tokenIRI, joined(decoded, l.src[copied:offset]), offset+1)
			return true
		case c == '\\' && l.at(offset+1)|0x20 == 'u':
			r, end := l.codePointEscape(offset)
			if iri.Span(string(r)) == 0 {
				l.fail(offset, "an IRI cannot hold %q, even as an escape", r)
			}
			decoded = utf8.AppendRune(append(decoded, l.src[copied:offset]...), r)
			offset, copied = end, end
		default:
			return false
		}
	}
}

func (l *lexer) scanString(quote byte) {
	kind, delimiter := tokenString, l.src[l.pos:l.pos+1]
	if l.at(l.pos+1) == quote && l.at(l.pos+2) == quote {
		kind, delimiter = tokenLongString, l.src[l.pos:l.pos+3]
	}
	var decoded []byte
	copied := l.pos + len(delimiter)
	for offset := copied; offset < len(l.src); {
		switch c := l.src[offset]; {
		case c == quote && strings.HasPrefix(l.src[offset:], delimiter):
			l.emit(kind, joined(decoded, l.src[copied:offset]), offset+len(delimiter))
			return
		case c == '\\':
			r, end := l.stringEscape(offset)
			decoded = utf8.AppendRune(append(decoded, l.src[copied:offset]...), r)
			offset, copied = end, end
		case (c == '\n' || c == '\r') && kind == tokenString:
			l.fail(l.pos, "expected %s to close this string, found the end of the line", delimiter)
		default:
			offset++
		}
	}
	l.fail(l.pos, "expected %s to close this string, found the end of the text", delimiter)
}

func joined(decoded []byte, rest string) string {
	if decoded == nil {
		return rest
	}
	return string(append(decoded, rest...))
}

func (l *lexer) stringEscape(offset int) (r rune, end int) {
	c := l.at(offset + 1)
	if c|0x20 == 'u' {
		return l.codePointEscape(offset)
	}
	i := strings.IndexByte(`tbnrf"'\`, c)
	if i < 0 {
		l.fail(offset, `expected one of tbnrfuU"'\ after a backslash, found %q (write \\ for a backslash)`, l.runeAt(offset+1))
	}
	return rune("\t\b\n\r\f\"'\\"[i]), offset + 2
}

func (l *lexer) codePointEscape(offset int) (r rune, end int) {
	digits := 4
	if l.src[offset+1] == 'U' {
		digits = 8
	}
	end = offset + 2 + digits
	hex := l.src[offset+2 : min(end, len(l.src))]
	code, err := strconv.ParseUint(hex, 16, 32)
	if err != nil || len(hex) < digits {
		l.fail(offset, "expected %d hexadecimal digits after %s, found %q", digits, l.src[offset:offset+2], hex)
	}
	if !utf8.ValidRune(rune(code)) {
		l.fail(offset, `%s is not a character (write one above U+FFFF as \U and 8 digits)`, l.src[offset:end])
	}
	return rune(code), end
}
