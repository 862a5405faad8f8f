package parser

import (
	"strings"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

type tokenKind uint8

const (
	tokenEnd     tokenKind = iota
	tokenUnknown           // left for the parser to refuse, which knows what it wanted
	tokenSymbol            // a keyword or punctuation
	tokenVar
	tokenIRI
	tokenPrefixedName
	tokenBlankLabel
	tokenString
	tokenLongString
	tokenLangTag
	tokenInteger
	tokenDecimal
	tokenDouble
)

type token struct {
	kind   tokenKind
	start  int
	symbol string // punctuation, or a keyword in upper case
	prefix string // of a prefixed name
	value  string // without sigils, quotes or escapes
}

// lexer holds one token, which ends at pos. The text is valid UTF-8.
type lexer struct {
	src         string
	pos         int
	tok         token
	previousEnd int
	// No prefixed name starts before this offset. Knowing it keeps the scan of
	// "true-true-true..." linear.
	noPrefixBefore int
}

// at returns the byte at an offset, and 0 past the end.
func (l *lexer) at(offset int) byte {
	if offset < len(l.src) {
		return l.src[offset]
	}
	return 0
}

func (l *lexer) next() {
	l.previousEnd = l.pos
	l.skipSpace()
	l.tok = token{start: l.pos}
	if l.pos == len(l.src) {
		return
	}
	switch c := l.src[l.pos]; {
	case c == '<' && l.scanIRI():
	case (c == '?' || c == '$') && l.scanVar():
	case c == '"' || c == '\'':
		l.scanString(c)
	case c == '@' && isLetter(l.at(l.pos+1)):
		l.scanLangTag()
	case c == '_' && l.at(l.pos+1) == ':':
		l.scanBlankLabel()
	case (isDigit(c) || c == '+' || c == '-' || c == '.') && l.scanNumber():
	case c == ':' || isLetter(c) || c >= utf8.RuneSelf && isNameStart(l.runeAt(l.pos)):
		l.scanName()
	default:
		l.scanPunctuation()
	}
}

// splitToken steps over the first byte of the token and scans again from there.
func (l *lexer) splitToken() {
	l.pos = l.tok.start + 1
	l.next()
}

func (l *lexer) emit(kind tokenKind, value string, end int) {
	l.tok.kind, l.tok.value, l.pos = kind, value, end
}

func (l *lexer) emitSymbol(symbol string) {
	l.tok.kind, l.tok.symbol = tokenSymbol, symbol
	l.pos += len(symbol)
}

func (l *lexer) skipSpace() {
	for l.pos < len(l.src) {
		switch l.src[l.pos] {
		case ' ', '\t', '\r', '\n':
			l.pos++
		case '#':
			for l.pos < len(l.src) && l.src[l.pos] != '\n' && l.src[l.pos] != '\r' {
				l.pos++
			}
		default:
			return
		}
	}
}

var longPunctuation = [...]string{"<<(", ")>>", "<<", ">>", "{|", "|}", "||", "&&", "!=", "<=", ">=", "^^"}

func (l *lexer) scanPunctuation() {
	rest := l.src[l.pos:]
	for _, symbol := range &longPunctuation {
		if rest[0] == symbol[0] && strings.HasPrefix(rest, symbol) {
			l.emitSymbol(symbol)
			return
		}
	}
	if strings.IndexByte("{}()[].,;*/+-=<>!|^?~", rest[0]) >= 0 {
		l.emitSymbol(rest[:1])
		return
	}
	l.emit(tokenUnknown, "", l.pos+utf8.RuneLen(l.runeAt(l.pos)))
}

func (l *lexer) scanNumber() bool {
	digits := l.pos
	if c := l.src[digits]; c == '+' || c == '-' {
		digits++
	}
	kind, end := tokenInteger, l.skip(digits, isDigit)
	if l.at(end) == '.' && (isDigit(l.at(end+1)) || end > digits && l.exponentEnd(end+1) > end+1) {
		kind, end = tokenDecimal, l.skip(end+1, isDigit)
	}
	if end == digits {
		return false
	}
	if after := l.exponentEnd(end); after > end {
		kind, end = tokenDouble, after
	}
	l.emit(kind, l.src[l.pos:end], end)
	return true
}

// exponentEnd returns the end of the exponent at an offset, or else the offset.
func (l *lexer) exponentEnd(offset int) int {
	if c := l.at(offset); c != 'e' && c != 'E' {
		return offset
	}
	digits := offset + 1
	if c := l.at(digits); c == '+' || c == '-' {
		digits++
	}
	if !isDigit(l.at(digits)) {
		return offset
	}
	return l.skip(digits, isDigit)
}

func (l *lexer) scanLangTag() {
	end := l.skip(l.pos+1, isLetter)
	for l.at(end) == '-' && isAlphanumeric(l.at(end+1)) {
		end = l.skip(end+1, isAlphanumeric)
	}
	if l.at(end) == '-' && l.at(end+1) == '-' && isLetter(l.at(end+2)) {
		end = l.skip(end+2, isLetter)
	}
	l.emit(tokenLangTag, l.src[l.pos+1:end], end)
}

func (l *lexer) skip(offset int, class func(byte) bool) int {
	for class(l.at(offset)) {
		offset++
	}
	return offset
}

// runeAt returns the character at an offset, and 0 past the end.
func (l *lexer) runeAt(offset int) rune {
	if c := l.at(offset); c < utf8.RuneSelf {
		return rune(c)
	}
	r, _ := utf8.DecodeRuneInString(l.src[offset:])
	return r
}

func isDigit(c byte) bool        { return '0' <= c && c <= '9' }
func isLetter(c byte) bool       { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isHex(c byte) bool          { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
