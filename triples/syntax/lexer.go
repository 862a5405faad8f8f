package syntax

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokEnd     tokenKind = iota // of the input, or after an error
	tokLineEnd                  // only in N-Triples and N-Quads
	tokIRI
	tokName // prefix:text
	tokBlank
	tokString
	tokTag // @text: a language tag or a directive
	tokInteger
	tokDecimal
	tokDouble
	tokWord
	tokMark // punctuation
)

type token struct {
	kind   tokenKind
	text   string // without delimiters and escapes
	prefix string // of a name; for a string, its opening quotes
}

// lexer splits the Turtle family into tokens. Its first error sticks, and from
// then on every token is tokEnd, so parsers need to check only once a statement.
//
// A scan that looks past the window is done again on a larger one, so the
// scanning functions need not care where chunks end.
type lexer struct {
	input
	doc   *document
	lines bool // whether line ends are tokens

	tok      token
	tokStart int
	err      error

	starved  bool   // whether this scan looked past the window
	fault    string // what this scan found wrong
	faultPos int
	lineEnd  string // the last one seen between tokens
}

const noChar rune = -1

// byteAt returns a byte of the window, or noChar beyond it.
func (l *lexer) byteAt(i int) rune {
	if i < len(l.text) {
		return rune(l.text[i])
	}
	l.starved = true
	return noChar
}

func (l *lexer) runeAt(i int) (r rune, size int) {
	if r = l.byteAt(i); r < utf8.RuneSelf {
		return r, 1
	}
	return utf8.DecodeRuneInString(l.text[i:])
}

func (l *lexer) hasAt(i int, s string) bool {
	for j := range len(s) {
		if l.byteAt(i+j) != rune(s[j]) {
			return false
		}
	}
	return true
}

// advance moves to the next token.
func (l *lexer) advance() {
	for l.err == nil {
		l.skipSpace()
		l.tokStart, l.starved, l.fault = l.pos, false, ""
		end := l.scan()
		switch {
		case len(l.tok.text) > l.doc.MaxLiteralBytes,
			l.starved && (len(l.text)-l.pos-maxChunk)/maxEscape > l.doc.MaxLiteralBytes:
			l.fail(l.doc.tooLong())
		case l.starved && l.fill():
		case l.starved && !errors.Is(l.end, io.EOF):
			l.tok, l.err = token{}, l.end
		case l.fault != "":
			l.tokStart = l.faultPos
			l.fail(l.fault)
		default:
			l.pos = end
			return
		}
	}
}

// maxEscape is how many times longer than its text a token may be written.
const maxEscape = 3

func (l *lexer) skipSpace() {
	inComment := false
	for l.pos < len(l.text) || l.fill() {
		if l.pos == len(l.text) {
			continue
		}
		switch c := l.text[l.pos]; {
		case c == '\n' || c == '\r':
			if l.lines {
				return
			}
			if c == '\r' && l.pos+1 == len(l.text) && l.fill() {
				continue
			}
			inComment, l.lineEnd = false, l.lineEndAt(l.pos)
			l.pos += len(l.lineEnd)
		case inComment || c == ' ' || c == '\t':
			l.pos++
		case c == '#':
			inComment = true
		case c == byteOrderMark[0] && strings.HasPrefix(l.text[l.pos:], byteOrderMark): // left by joining files
			l.pos += len(byteOrderMark)
		default:
			return
		}
	}
}

func (l *lexer) lineEndAt(i int) string {
	switch {
	case l.byteAt(i) != '\r':
		return "\n"
	case l.byteAt(i+1) == '\n':
		return "\r\n"
	default:
		return "\r"
	}
}

// scan sets tok to the token at pos and returns where it ends.
func (l *lexer) scan() int {
	l.tok = token{}
	switch c, _ := l.runeAt(l.pos); {
	case c == noChar:
		return l.pos
	case c == '\n' || c == '\r':
		return l.found(tokLineEnd, l.pos, l.pos+1)
	case c == '<' && l.byteAt(l.pos+1) != '<':
		return l.scanIRI()
	case c == '"' || c == '\'':
		return l.scanString()
	case c == '_' && l.byteAt(l.pos+1) == ':':
		return l.scanBlank()
	case c == '@':
		return l.scanTag()
	case isDigit(c) || c == '+' || c == '-' || c == '.' && !l.lines && isDigit(l.byteAt(l.pos+1)):
		return l.scanNumber()
	case c == ':' || isNameBase(c):
		return l.scanName()
	default:
		return l.scanMark(c)
	}
}

// marks lists the punctuation, each before any that it starts with.
var marks = [...]string{".", ";", ",", "[", "]", "^^", "<<(", ")>>", "<<", ">>", "{|", "|}", "(", ")", "{", "}", "~"}

func (l *lexer) scanMark(c rune) int {
	for _, mark := range marks {
		if l.hasAt(l.pos, mark) {
			return l.found(tokMark, l.pos, l.pos+len(mark))
		}
	}
	return l.wrong(l.pos, fmt.Sprintf("unexpected character %q", c))
}

func (l *lexer) found(kind tokenKind, start, end int) int {
	l.tok.kind, l.tok.text = kind, l.text[start:end]
	return end
}

// wrong notes a fault of the token being scanned.
func (l *lexer) wrong(pos int, message string) int {
	if l.fault == "" {
		l.fault, l.faultPos = message, pos
	}
	return pos
}

// fail stops the parse with an error at the current token.
func (l *lexer) fail(message string) {
	if l.err == nil {
		l.tok, l.err = token{}, l.errorAt(l.tokStart, message)
	}
}

func (l *lexer) check(err error) {
	if err != nil {
		l.fail(err.Error())
	}
}

func (l *lexer) expected(what string) {
	if l.err != nil {
		return
	}
	var found string
	switch l.tok.kind {
	case tokEnd:
		found = "the end of the input"
	case tokLineEnd:
		found = "the end of the line"
	case tokMark, tokWord:
		found = fmt.Sprintf("%.60q", l.tok.text)
	default:
		written := l.text[l.tokStart:l.pos]
		if i := strings.IndexAny(written, "\r\n"); i >= 0 {
			written = written[:i]
		}
		found = fmt.Sprintf("%.60s", written)
	}
	l.fail("expected " + what + ", found " + found)
}

func (l *lexer) at(mark string) bool { return l.tok.kind == tokMark && l.tok.text == mark }

func (l *lexer) accept(mark string) bool {
	if !l.at(mark) {
		return false
	}
	l.advance()
	return true
}

func (l *lexer) expect(mark string) {
	if !l.accept(mark) {
		l.expected(`"` + mark + `"`)
	}
}
