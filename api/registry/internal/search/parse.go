package search

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits of each text of a query. The first also bounds the parser's recursion.
const (
	maxQueryBytes = 4096
	maxQueryWords = 256
)

// QueryError says what is wrong with a Query.
type QueryError string

func (e QueryError) Error() string { return string(e) }

type operator uint8

const (
	phrase operator = iota
	and
	or
	not
)

// clause is a parsed text: a phrase of one or more terms, or an operator on other clauses.
type clause struct {
	operator operator
	operands []*clause
	terms    []string
	prefix   bool // the last term is only the start of a word
}

// lexeme is a phrase or else a symbol: AND, OR, NOT or a parenthesis.
type lexeme struct {
	symbol string
	phrase *clause
}

// parse reads a search text, and passes over what makes no sense. It gives nil for a text with no words.
func parse(text string) (*clause, error) {
	if len(text) > maxQueryBytes || len(wordsOf(text)) > maxQueryWords {
		return nil, QueryError(fmt.Sprintf("the search is too long: the limit is %d words and %d bytes", maxQueryWords, maxQueryBytes))
	}
	p := parser{rest: lex(text)}
	if c := p.alternatives(); c != nil {
		return c, nil
	}
	return phraseOf(text), nil // an operator by itself is a word
}

func isQuote(c rune) bool { return strings.ContainsRune(`"“”„«»`, c) }

func endsWord(c rune) bool {
	return unicode.IsSpace(c) || isQuote(c) || strings.ContainsRune("()[]{}:;,、，。", c)
}

func lex(text string) (lexemes []lexeme) {
	depth := 0
	emit := func(c *clause) {
		if c != nil {
			lexemes = append(lexemes, lexeme{phrase: c})
		}
	}
	for before := ' '; text != ""; {
		c, size := utf8.DecodeRuneInString(text)
		switch after := text[size:]; {
		case isQuote(c):
			if end := strings.IndexFunc(after, isQuote); end >= 0 {
				_, closing := utf8.DecodeRuneInString(after[end:])
				emit(phraseOf(after[:end]))
				size += end + closing
			}
		case c == '(':
			lexemes, depth = append(lexemes, lexeme{symbol: "("}), depth+1
		case c == ')' && depth > 0:
			lexemes, depth = append(lexemes, lexeme{symbol: ")"}), depth-1
		case c == '-' && (unicode.IsSpace(before) || before == '(') && canBeNegated(after):
			lexemes = append(lexemes, lexeme{symbol: "NOT"})
		case !endsWord(c):
			if size = strings.IndexFunc(text, endsWord); size < 0 {
				size = len(text)
			}
			if chunk := text[:size]; chunk == "AND" || chunk == "OR" || chunk == "NOT" {
				lexemes = append(lexemes, lexeme{symbol: chunk})
			} else {
				emit(phraseOf(chunk))
			}
		}
		before, text = c, text[size:]
	}
	return lexemes
}

// canBeNegated tells a minus from a dash, as in "Ships -- History".
func canBeNegated(text string) bool {
	c, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(c) || unicode.IsDigit(c) || isQuote(c) || c == '('
}

// phraseOf returns the clause that finds a text's words in a row, with or without their apostrophes.
func phraseOf(text string) *clause {
	words := wordsOf(text)
	if len(words) == 0 {
		return nil
	}
	prefix := strings.HasPrefix(text[words[len(words)-1].end:], "*")
	split, joined := &clause{prefix: prefix}, &clause{prefix: prefix}
	for _, w := range words {
		split.terms = append(split.terms, w.term)
		if w.whole == "" {
			joined.terms = append(joined.terms, w.term)
		} else if !w.continues {
			joined.terms = append(joined.terms, w.whole)
		}
	}
	if len(joined.terms) == len(split.terms) {
		return split
	}
	return combine(or, split, joined)
}

// combine applies AND or OR to those operands that are not nil.
func combine(op operator, operands ...*clause) *clause {
	switch operands = slices.DeleteFunc(operands, func(c *clause) bool { return c == nil }); len(operands) {
	case 0:
		return nil
	case 1:
		return operands[0]
	default:
		return &clause{operator: op, operands: operands}
	}
}

type parser struct{ rest []lexeme }

func (p *parser) at(symbol string) bool { return len(p.rest) > 0 && p.rest[0].symbol == symbol }

func (p *parser) take(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.rest = p.rest[1:]
	}
	return found
}

func (p *parser) atOperand() bool { return len(p.rest) > 0 && !p.at("OR") && !p.at(")") }

func (p *parser) alternatives() *clause {
	operands := []*clause{p.conjunction()}
	for p.take("OR") {
		operands = append(operands, p.conjunction())
	}
	return combine(or, operands...)
}

func (p *parser) conjunction() *clause {
	var operands []*clause
	for p.atOperand() {
		operands = append(operands, p.operand())
	}
	return combine(and, operands...)
}

func (p *parser) operand() *clause {
	switch {
	case !p.atOperand() || p.take("AND"):
		return nil
	case p.take("NOT"):
		c := p.operand()
		if c == nil {
			return nil
		}
		if c.operator == not {
			return c.operands[0]
		}
		return &clause{operator: not, operands: []*clause{c}}
	case p.take("("):
		defer p.take(")")
		return p.alternatives()
	default:
		c := p.rest[0].phrase
		p.rest = p.rest[1:]
		return c
	}
}

// wanted returns the phrases that are not negated.
func (c *clause) wanted() []*clause {
	if c == nil || c.operator == not {
		return nil
	}
	if c.operator == phrase {
		return []*clause{c}
	}
	var phrases []*clause
	for _, operand := range c.operands {
		phrases = append(phrases, operand.wanted()...)
	}
	return phrases
}
