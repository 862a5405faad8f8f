package parser

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Causes that an Error may wrap.
var (
	// ErrTooDeep is a request past Options.MaxDepth.
	ErrTooDeep = errors.New("nested too deeply")
	// ErrNotQuery is an update given to Query.
	ErrNotQuery = errors.New("an update, not a query")
	// ErrNotUpdate is a query given to Update.
	ErrNotUpdate = errors.New("a query, not an update")
)

// Error is a fault in the text of a request.
type Error struct {
	Line, Column int // from 1; columns count characters
	Offset       int // bytes from the start of the text
	Message      string
	Err          error // one of the causes above, or nil
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

func (e *Error) Unwrap() error { return e.Err }

func (l *lexer) fail(offset int, format string, args ...any) {
	l.failWith(nil, offset, format, args...)
}

func (l *lexer) failWith(cause error, offset int, format string, args ...any) {
	before := strings.TrimPrefix(l.src[:offset], byteOrderMark)
	panic(&Error{
		Line:    1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n"),
		Column:  1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:]),
		Offset:  offset,
		Message: fmt.Sprintf(format, args...),
		Err:     cause,
	})
}

// expected fails at the current token.
func (l *lexer) expected(what string) {
	l.fail(l.tok.start, "expected %s, found %s", what, l.found())
}

func (l *lexer) found() string {
	text := l.src[l.tok.start:l.pos]
	switch {
	case l.tok.kind == tokenEnd:
		return "the end of the text"
	case text == "<":
		return "\"<\" (an IRI ends with \">\" and holds no space and none of <\"{}|^`)"
	case l.tok.kind == tokenUnknown && text[0] >= utf8.RuneSelf:
		r, _ := utf8.DecodeRuneInString(text)
		return fmt.Sprintf("%s (%U)", excerpt(text), r)
	default:
		return excerpt(text)
	}
}

// excerpt quotes the start of a text, with control characters escaped.
func excerpt(text string) string {
	const most = 40
	if short := fmt.Sprintf("%.*s", most, text); len(short) < len(text) {
		text = short + "…"
	}
	return strconv.Quote(text)
}
