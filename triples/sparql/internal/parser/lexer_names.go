package parser

import (
	"strings"
	"unicode/utf8"
)

// nameStart is PN_CHARS_BASE beyond ASCII.
var nameStart = [...]struct{ first, last rune }{
	{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
	{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

func isNameStart(r rune) bool {
	if r < utf8.RuneSelf {
		return isLetter(byte(r))
	}
	for _, span := range &nameStart {
		if r <= span.last {
			return r >= span.first
		}
	}
	return false
}

// isLabelStart tells what may start a variable, a blank node label or a local name.
func isLabelStart(r rune) bool { return isNameStart(r) || r == '_' || '0' <= r && r <= '9' }

func isVarChar(r rune) bool {
	return isLabelStart(r) || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// isNameChar is PN_CHARS.
func isNameChar(r rune) bool { return isVarChar(r) || r == '-' }

func (l *lexer) scanVar() bool {
	end := l.pos + 1
	if !isLabelStart(l.runeAt(end)) {
		return false
	}
	for r := l.runeAt(end); isVarChar(r); r = l.runeAt(end) {
		end += utf8.RuneLen(r)
	}
	l.emit(tokenVar, l.src[l.pos+1:end], end)
	return true
}

// dottedNameEnd skips name characters and dots, but not a final dot.
func (l *lexer) dottedNameEnd(offset int) int {
	end := offset
	for r := l.runeAt(offset); isNameChar(r) || r == '.'; r = l.runeAt(offset) {
		offset += utf8.RuneLen(r)
		if r != '.' {
			end = offset
		}
	}
	return end
}

func (l *lexer) scanBlankLabel() {
	start := l.pos + len("_:")
	if !isLabelStart(l.runeAt(start)) {
		l.fail(l.pos, `expected a blank node label after "_:"`)
	}
	end := l.dottedNameEnd(start)
	l.emit(tokenBlankLabel, l.src[start:end], end)
}

// scanName reads a prefixed name or a keyword.
func (l *lexer) scanName() {
	if l.pos >= l.noPrefixBefore {
		end := l.dottedNameEnd(l.pos)
		if l.at(end) == ':' {
			l.tok.prefix = l.src[l.pos:end]
			l.scanLocalName(end + 1)
			return
		}
		l.noPrefixBefore = end
	}
	end := l.skip(l.pos, func(c byte) bool { return isAlphanumeric(c) || c == '_' })
	if symbol := leadingKeyword(l.src[l.pos:end]); symbol != "" {
		l.emitSymbol(symbol)
		return
	}
	l.emit(tokenUnknown, "", l.noPrefixBefore)
}

func (l *lexer) scanLocalName(start int) {
	end := start
	for offset := start; ; {
		r := l.runeAt(offset)
		switch {
		case r == ':' || isLabelStart(r) || offset > start && (isNameChar(r) || r == '.'):
			offset += utf8.RuneLen(r)
		case r == '%' && isHex(l.at(offset+1)) && isHex(l.at(offset+2)):
			offset += 3
		case r == '\\' && strings.IndexByte(`_~.-!$&'()*+,;=/?#@%`, l.at(offset+1)) >= 0:
			offset += 2
		default:
			l.emit(tokenPrefixedName, strings.ReplaceAll(l.src[start:end], `\`, ""), end)
			return
		}
		if r != '.' {
			end = offset
		}
	}
}
