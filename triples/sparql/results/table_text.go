package results

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/lodestone-rdf/lodestone/triples"
)

// abbreviated gives a term in Turtle's notation.
func abbreviated(t triples.Term, prefixes map[string]string) string {
	switch {
	case t.IsIRI():
		return prefixedName(t, prefixes)
	case t.IsTriple():
		triple := t.Triple()
		return "<<( " + abbreviated(triple.S, prefixes) + " " + abbreviated(triple.P, prefixes) + " " +
			abbreviated(triple.O, prefixes) + " )>>"
	case isBare(t):
		return t.Value()
	case t.IsLiteral() && explicitDatatype(t) != "":
		return triples.String(t.Value()).String() + "^^" + prefixedName(t.Datatype(), prefixes)
	default:
		return t.String()
	}
}

// prefixedName picks the shortest name that could be pasted into a query.
func prefixedName(iri triples.Term, prefixes map[string]string) string {
	best := iri.String()
	for prefix, namespace := range prefixes {
		if local, ok := strings.CutPrefix(iri.Value(), namespace); ok && isPlainLocalName(local) {
			if name := prefix + ":" + local; len(name) < len(best) || len(name) == len(best) && name < best {
				best = name
			}
		}
	}
	return best
}

func isPlainLocalName(local string) bool {
	return !strings.HasPrefix(local, "-") && !strings.ContainsFunc(local, func(r rune) bool {
		return r != '_' && r != '-' && (r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r))
	})
}

// printable escapes what a terminal would obey rather than show.
func printable(s string) string {
	s = strings.ToValidUTF8(s, string(utf8.RuneError))
	if !strings.ContainsFunc(s, isCommand) {
		return s
	}
	var escaped strings.Builder
	for _, r := range s {
		if isCommand(r) {
			fmt.Fprintf(&escaped, `\u%04X`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func isCommand(r rune) bool {
	return unicode.IsControl(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

func displayWidth(s string) (columns int) {
	for _, r := range s {
		columns += runeWidth(r)
	}
	return columns
}

// cutToWidth takes a line of at least one character off s, at a space if it can.
func cutToWidth(s string, columns int) (line, rest string) {
	for i, r := range s {
		if columns -= runeWidth(r); columns >= 0 || i == 0 {
			continue
		}
		if space := strings.LastIndexByte(s[:i+1], ' '); space > 0 {
			return s[:space], s[space+1:]
		}
		return s[:i], s[i:]
	}
	return s, ""
}
