package exec

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
)

// Searching text is the commonest heavy filter, so the usual forms are compiled
// to work on bare strings. Whatever they cannot decide goes the general way.

// texter gives the text of an expression and its tag: ids.String, ids.LangString,
// or ids.None for anything else.
type texter func(b *Batch, row int) (string, ids.Tag)

// text compiles an expression for its text, or returns nil if it has no quick way.
func (c *compiler) text(e *Expr) texter {
	w := c.w
	switch {
	case e.Term.IsString():
		text := e.Term.Value()
		return func(*Batch, int) (string, ids.Tag) { return text, ids.String }
	case e.IsVar():
		return func(b *Batch, row int) (string, ids.Tag) {
			if id := b.at(e.Slot, row); id.Tag() == ids.String || id.Tag() == ids.LangString {
				return w.term(id).Value(), id.Tag()
			}
			return "", ids.None
		}
	case e.Is(algebra.OpStr) && e.Args[0].IsVar():
		return func(b *Batch, row int) (string, ids.Tag) {
			if term := w.term(b.at(e.Args[0].Slot, row)); term.IsIRI() || term.IsLiteral() {
				return term.Value(), ids.String
			}
			return "", ids.None
		}
	case e.Is(algebra.OpLang) && e.Args[0].IsVar():
		return func(b *Batch, row int) (string, ids.Tag) {
			if term := w.term(b.at(e.Args[0].Slot, row)); term.IsLiteral() {
				return term.Lang(), ids.String
			}
			return "", ids.None
		}
	case e.Is(algebra.OpLCase):
		return mapped(c.text(e.Args[0]), function.LowerCase)
	case e.Is(algebra.OpUCase):
		return mapped(c.text(e.Args[0]), function.UpperCase)
	default:
		return nil
	}
}

func mapped(inner texter, change func(string) string) texter {
	if inner == nil {
		return nil
	}
	return func(b *Batch, row int) (string, ids.Tag) {
		text, tag := inner(b, row)
		return change(text), tag
	}
}

// textShortcut answers a test of two strings from their text, and else asks slow.
func (c *compiler) textShortcut(e *Expr, slow tester) tester {
	holds, tagged := c.textRelation(e)
	if holds == nil {
		return slow
	}
	first, second := c.text(e.Args[0]), c.text(e.Args[1])
	if first == nil || second == nil {
		return slow
	}
	return func(b *Batch, row int) truth {
		if x, tag := first(b, row); tag == ids.String || tag == ids.LangString && tagged {
			if y, tag := second(b, row); tag == ids.String {
				return truthOf(holds(x, y))
			}
		}
		return slow(b, row)
	}
}

// textRelation returns what a call tests of its first two arguments, if that is
// their text, and whether the first may have a language.
func (c *compiler) textRelation(e *Expr) (holds func(x, y string) bool, tagged bool) {
	switch {
	case e.Is(algebra.OpContains):
		return strings.Contains, true
	case e.Is(algebra.OpStrStarts):
		return strings.HasPrefix, true
	case e.Is(algebra.OpStrEnds):
		return strings.HasSuffix, true
	case e.Is(algebra.OpLangMatches):
		return function.LangMatches, false
	case e.Is(algebra.OpRegex) && e.Args[1].Term.IsString() && e.Args[len(e.Args)-1].Term.IsString():
		flags := ""
		if len(e.Args) == 3 {
			flags = e.Args[2].Term.Value()
		}
		if matches := function.Matcher(e.Args[1].Term.Value(), flags); matches != nil {
			return func(text, _ string) bool { return matches(text) }, true
		}
	case e.Is(comparisons...):
		outcomes := comparisonOutcomes(e.Op)
		return func(x, y string) bool { return outcomes[strings.Compare(x, y)+1] == yes }, false
	}
	return nil, false
}
