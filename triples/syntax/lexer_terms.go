package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

func (l *lexer) scanIRI() int {
	var unescaped []byte
	for i := l.pos + 1; ; {
		start := i
		i += iri.Span(l.text[i:])
		switch c := l.byteAt(i); c {
		case '>':
			l.found(tokIRI, start, i)
			if unescaped != nil {
				l.tok.text = string(unescaped) + l.tok.text
			}
			return i + 1
		case '\\':
			r, end := l.scanCodePoint(i)
			if l.fault != "" {
				return i
			}
			if iri.Span(string(r)) == 0 {
				return l.wrong(i, fmt.Sprintf("%q is not allowed in an IRI, even escaped; write it as %%%02X", r, r))
			}
			unescaped = utf8.AppendRune(append(unescaped, l.text[start:i]...), r)
			i = end
		case noChar, '\n', '\r':
			return l.wrong(l.pos, `this IRI has no closing ">"`)
		default:
			return l.wrong(i, fmt.Sprintf("%q is not allowed in an IRI; write it as %%%02X", c, c))
		}
	}
}

// scanCodePoint reads \uXXXX or \UXXXXXXXX at i.
func (l *lexer) scanCodePoint(i int) (r rune, end int) {
	switch c, _ := l.runeAt(i + 1); c {
	case 'u':
		end = i + 6
	case 'U':
		end = i + 10
	default:
		return 0, l.wrong(i, fmt.Sprintf(`unknown escape: \ before %q`, c))
	}
	for j := i + 2; j < end; j++ {
		if !isHex(l.byteAt(j)) {
			return 0, l.wrong(i, fmt.Sprintf("%s needs %d hexadecimal digits", l.text[i:i+2], end-i-2))
		}
	}
	n, err := strconv.ParseInt(l.text[i+2:end], 16, 32)
	if err != nil || !utf8.ValidRune(rune(n)) {
		return 0, l.wrong(i, l.text[i:end]+" is not a Unicode character")
	}
	return rune(n), end
}

// stringStop is 1 for the bytes at which scanning a string has to think.
var stringStop = [256]uint8{'"': 1, '\'': 1, '\\': 1, '\n': 1, '\r': 1}

func plainSpan(s string) int {
	rest := s
	for len(rest) >= 8 && stringStop[rest[0]]|stringStop[rest[1]]|stringStop[rest[2]]|stringStop[rest[3]]|
		stringStop[rest[4]]|stringStop[rest[5]]|stringStop[rest[6]]|stringStop[rest[7]] == 0 {
		rest = rest[8:]
	}
	i := 0
	for i < len(rest) && stringStop[rest[i]] == 0 {
		i++
	}
	return len(s) - len(rest) + i
}

func (l *lexer) scanString() int {
	quotes := l.text[l.pos : l.pos+1]
	if q := rune(quotes[0]); l.byteAt(l.pos+1) == q && l.byteAt(l.pos+2) == q {
		quotes = l.text[l.pos : l.pos+3]
	}
	start, escaped, returns := l.pos+len(quotes), false, false
	for i := start; ; i++ {
		i += plainSpan(l.text[i:])
		switch c := l.byteAt(i); {
		case c == '\\' && l.byteAt(i+1) != noChar:
			escaped = true
			i++
		case c == noChar || c == '\\' || len(quotes) == 1 && (c == '\n' || c == '\r'):
			return l.wrong(l.pos, "this string has no closing "+quotes)
		case c == '\r':
			returns = true
		case l.hasAt(i, quotes):
			l.tok = token{tokString, l.text[start:i], quotes}
			if returns {
				l.tok.text = l.unescape(start, i, l.documentLineEnd(i))
			} else if escaped {
				l.tok.text = l.unescape(start, i, "\n")
			}
			return i + len(quotes)
		}
	}
}

// documentLineEnd returns how the lines around a long string end. A file saved
// with CRLF has CRLF in its long strings too, where its author meant a line
// break; in a file with LF, a CR is data.
func (l *lexer) documentLineEnd(after int) string {
	if l.lineEnd != "" {
		return l.lineEnd
	}
	if i := strings.IndexAny(l.text[after:], "\r\n"); i >= 0 {
		return l.lineEndAt(after + i)
	}
	l.starved = true
	return "\n"
}

var escapedByte = [256]byte{'t': '\t', 'b': '\b', 'n': '\n', 'r': '\r', 'f': '\f', '"': '"', '\'': '\'', '\\': '\\'}

func (l *lexer) unescape(i, end int, lineEnd string) string {
	var b strings.Builder
	b.Grow(end - i)
	for l.fault == "" {
		n := plainSpan(l.text[i:end])
		b.WriteString(l.text[i : i+n])
		switch i += n; {
		case i == end:
			return b.String()
		case strings.HasPrefix(l.text[i:end], lineEnd):
			b.WriteByte('\n')
			i += len(lineEnd)
		case l.text[i] != '\\':
			b.WriteByte(l.text[i])
			i++
		case escapedByte[l.text[i+1]] != 0:
			b.WriteByte(escapedByte[l.text[i+1]])
			i += 2
		default:
			var r rune
			r, i = l.scanCodePoint(i)
			b.WriteRune(r)
		}
	}
	return ""
}

// nameEnd returns where name characters end. Dots may be among them, but not last.
func (l *lexer) nameEnd(i int) int {
	for end := i; ; {
		r, size := l.runeAt(i)
		i += size
		if isNameChar(r) {
			end = i
		} else if r != '.' {
			return end
		}
	}
}

func (l *lexer) scanBlank() int {
	start := l.pos + len("_:")
	if r, _ := l.runeAt(start); !isNameStart(r) && !isDigit(r) {
		return l.wrong(l.pos, `expected a blank node label after "_:"`)
	}
	return l.found(tokBlank, start, l.nameEnd(start))
}

func (l *lexer) scanTag() int {
	end := l.pos + 1
	for c := l.byteAt(end); isLetter(c) || isDigit(c) || c == '-'; c = l.byteAt(end) {
		end++
	}
	return l.found(tokTag, l.pos+1, end)
}

func (l *lexer) scanName() int {
	end := l.nameEnd(l.pos)
	if l.byteAt(end) != ':' {
		return l.found(tokWord, l.pos, end)
	}
	l.tok.prefix = l.text[l.pos:end]
	start := end + 1
	end = l.found(tokName, start, l.localEnd(start))
	l.tok.text = strings.ReplaceAll(l.tok.text, `\`, "")
	return end
}

func (l *lexer) localEnd(start int) int {
	for i, end := start, start; ; {
		r, size := l.runeAt(i)
		switch {
		case isNameStart(r) || isDigit(r) || r == ':' || i > start && isNameChar(r):
		case r == '.' && i > start:
			i++
			continue
		case r == '%':
			if !isHex(l.byteAt(i+1)) || !isHex(l.byteAt(i+2)) {
				return l.wrong(i, "% in a name needs two hexadecimal digits")
			}
		case r == '\\':
			if !strings.ContainsRune("_~.-!$&'()*+,;=/?#@%", l.byteAt(i+1)) {
				return l.wrong(i, "this escape is not allowed in a name")
			}
			size = 2
		default:
			return end
		}
		i += size
		end = i
	}
}

func (l *lexer) scanNumber() int {
	start := l.afterSign(l.pos)
	kind, end := tokInteger, l.afterDigits(start)
	if l.byteAt(end) == '.' {
		// In "1." the dot ends the statement, but in "1.e0" it is part of the number.
		if fraction := l.afterDigits(end + 1); fraction > end+1 || end > start && l.afterExponent(fraction) > fraction {
			kind, end = tokDecimal, fraction
		}
	}
	if end == start {
		return l.wrong(l.pos, "expected a number after the sign")
	}
	if exponent := l.afterExponent(end); exponent > end {
		kind, end = tokDouble, exponent
	}
	return l.found(kind, l.pos, end)
}

func (l *lexer) afterSign(i int) int {
	if c := l.byteAt(i); c == '+' || c == '-' {
		i++
	}
	return i
}

func (l *lexer) afterDigits(i int) int {
	for isDigit(l.byteAt(i)) {
		i++
	}
	return i
}

func (l *lexer) afterExponent(i int) int {
	if l.byteAt(i)|0x20 == 'e' && isDigit(l.byteAt(l.afterSign(i+1))) {
		return l.afterDigits(l.afterSign(i + 1))
	}
	return i
}
