package function

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxNeedles bounds the searches that are made in the hope of sparing a match.
const maxNeedles = 16

// needles are texts of which each match of a regular expression contains one.
// Looking for them is far quicker than running it. With none, nothing is known.
type needles struct {
	texts []string
	fold  bool // the texts hold only for lower-cased ASCII
	exact bool // containing one is a match
}

func needlesOf(re *syntax.Regexp) needles {
	var n needles
	switch re.Op {
	case syntax.OpLiteral:
		return literalNeedle(re)
	case syntax.OpCapture:
		return needlesOf(re.Sub[0])
	case syntax.OpAlternate:
		return eitherNeedle(re.Sub)
	case syntax.OpConcat, syntax.OpPlus:
		for _, part := range re.Sub {
			if other := needlesOf(part); other.shortest() > n.shortest() {
				n = other
			}
		}
		n.exact = false
	default:
	}
	return n
}

func literalNeedle(re *syntax.Regexp) needles {
	text, fold := string(re.Rune), re.Flags&syntax.FoldCase != 0
	// RuneError also matches bytes that are not UTF-8.
	if ascii, _ := asciiWithout(text, 'A'); fold && !ascii || slices.Contains(re.Rune, utf8.RuneError) {
		return needles{}
	}
	if fold {
		text = strings.ToLower(text)
	}
	return needles{texts: []string{text}, fold: fold, exact: true}
}

func eitherNeedle(alternatives []*syntax.Regexp) needles {
	all, cased := needles{exact: true}, false
	for _, alternative := range alternatives {
		n := needlesOf(alternative)
		if all.texts = append(all.texts, n.texts...); len(n.texts) == 0 || len(all.texts) > maxNeedles {
			return needles{}
		}
		all.fold, all.exact, cased = all.fold || n.fold, all.exact && n.exact, cased || !n.fold
	}
	if all.fold && cased {
		for i, text := range all.texts {
			all.texts[i] = strings.ToLower(text)
		}
		all.exact = false
	}
	return all
}

func (n *needles) shortest() (length int) {
	for i, text := range n.texts {
		if i == 0 || len(text) < length {
			length = len(text)
		}
	}
	return length
}

// decide reports whether a text matches, if the needles can tell.
func (n *needles) decide(text string) (matches, known bool) {
	if len(n.texts) == 0 {
		return false, false
	}
	if n.fold {
		ascii, lower := asciiWithout(text, 'A')
		if !ascii {
			return false, false
		}
		if !lower {
			text = strings.ToLower(text)
		}
	}
	for _, needle := range n.texts {
		if strings.Contains(text, needle) {
			return true, n.exact
		}
	}
	return false, true
}
