package function

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxClassDepth  = 32
	maxRegexLength = 1 << 20 // of the translation, in which classes may be spelt out

	nameStart = `:A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}` +
		`\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`
	nameRest = nameStart + `\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040}`
)

var errBadRegex = errors.New("not a regular expression")

// classEscapes are XML Schema's multi-character escapes, which unlike Go's
// cover all of Unicode. The capital letter is the complement.
var classEscapes = map[rune]string{
	'd': `\p{Nd}`, 's': ` \t\n\r`, 'w': `\p{L}\p{M}\p{N}\p{S}`, 'i': nameStart, 'c': nameRest,
}

// blocks are the Unicode blocks that \p{Is...} may name.
var blocks = map[string][2]rune{
	"BasicLatin": {0, 0x7F}, "Latin-1Supplement": {0x80, 0xFF}, "LatinExtended-A": {0x100, 0x17F},
	"LatinExtended-B": {0x180, 0x24F}, "IPAExtensions": {0x250, 0x2AF}, "CombiningDiacriticalMarks": {0x300, 0x36F},
	"Greek": {0x370, 0x3FF}, "GreekandCoptic": {0x370, 0x3FF}, "Cyrillic": {0x400, 0x4FF}, "Armenian": {0x530, 0x58F},
	"Hebrew": {0x590, 0x5FF}, "Arabic": {0x600, 0x6FF}, "Devanagari": {0x900, 0x97F}, "Thai": {0xE00, 0xE7F},
	"LatinExtendedAdditional": {0x1E00, 0x1EFF}, "GreekExtended": {0x1F00, 0x1FFF}, "GeneralPunctuation": {0x2000, 0x206F},
	"Hiragana": {0x3040, 0x309F}, "Katakana": {0x30A0, 0x30FF}, "CJKUnifiedIdeographs": {0x4E00, 0x9FFF},
	"HangulSyllables": {0xAC00, 0xD7AF},
}

// translateRegex rewrites an XPath regular expression and its flags (Functions
// and Operators 5.6.1) in Go's syntax. What only Go knows, such as \b, passes.
func translateRegex(source, flags string) (string, error) {
	if strings.Trim(flags, "smixq") != "" {
		return "", errBadRegex
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	var out strings.Builder
	if has("i") {
		out.WriteString("(?i)")
	}
	if has("q") {
		return out.String() + regexp.QuoteMeta(source), nil
	}
	if has("m") {
		out.WriteString("(?m)")
	}
	t := translator{rest: source}
	for t.rest != "" && t.err == nil {
		switch r := t.next(); {
		case has("x") && strings.ContainsRune(" \t\r\n", r):
		case r == '.' && has("s"):
			out.WriteString(`(?s:.)`)
		case r == '.':
			out.WriteString(`[^\n\r]`)
		case r == '[':
			out.WriteString("[" + t.class(0) + "]")
		case r == '\\':
			text, isClass := t.escape()
			if isClass {
				text = "[" + text + "]"
			}
			out.WriteString(text)
		default:
			out.WriteRune(r)
		}
		t.checkLength(&out)
	}
	return out.String(), t.err
}

type translator struct {
	rest string
	err  error
}

func (t *translator) unsupported(what string) {
	t.err = fmt.Errorf("%s: %w", what, errors.ErrUnsupported)
}

func (t *translator) checkLength(out *strings.Builder) {
	if out.Len() > maxRegexLength {
		t.unsupported("too long")
	}
}

func (t *translator) next() rune {
	r, size := utf8.DecodeRuneInString(t.rest)
	if size == 0 {
		t.err = errBadRegex
	}
	t.rest = t.rest[size:]
	return r
}

func (t *translator) accept(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

// escape translates what follows a backslash; a class comes without brackets.
func (t *translator) escape() (text string, isClass bool) {
	r := t.next()
	class, isClass := classEscapes[unicode.ToLower(r)]
	if (r == 'p' || r == 'P') && t.accept("{Is") {
		var name string
		name, t.rest, _ = strings.Cut(t.rest, "}")
		block, known := blocks[name]
		if !known {
			t.unsupported("the block " + name)
		}
		class, isClass = spell(block[:]), true
	}
	switch {
	case isClass && unicode.IsUpper(r):
		return t.members("^" + class), true
	case isClass:
		return class, true
	case r >= '1' && r <= '9':
		t.unsupported("back-references")
	}
	return `\` + string(r), false
}

// class translates a class up to its closing bracket, and returns its inside.
func (t *translator) class(depth int) string {
	var out strings.Builder
	for t.err == nil && !t.accept("]") {
		if t.accept("-[") {
			return t.subtraction(out.String(), depth)
		}
		switch r := t.next(); r {
		case '\\':
			text, _ := t.escape()
			out.WriteString(text)
		case '[':
			out.WriteString(`\[`)
		default:
			out.WriteRune(r)
		}
		t.checkLength(&out)
	}
	return out.String()
}

func (t *translator) subtraction(from string, depth int) string {
	if depth >= maxClassDepth {
		t.unsupported("classes nested too deeply")
		return ""
	}
	without := t.class(depth + 1)
	if t.err == nil && !t.accept("]") {
		t.err = errBadRegex
	}
	return "^" + t.members("^"+t.members(from)) + t.members(without)
}

// members spells out a class as ranges, so that it can stand inside another.
func (t *translator) members(class string) string {
	tree, err := syntax.Parse("["+class+"]", syntax.Perl)
	if err != nil {
		if t.err == nil {
			t.err = err
		}
		return ""
	}
	switch tree.Op {
	case syntax.OpLiteral:
		r := tree.Rune[0]
		if other := unicode.SimpleFold(r); tree.Flags&syntax.FoldCase != 0 {
			return spell([]rune{r, r, other, other})
		}
		return spell([]rune{r, r})
	case syntax.OpAnyChar:
		return spell([]rune{0, unicode.MaxRune})
	case syntax.OpAnyCharNotNL:
		return spell([]rune{0, '\n' - 1, '\n' + 1, unicode.MaxRune})
	default:
		return spell(tree.Rune)
	}
}

func spell(ranges []rune) string {
	var out []byte
	for i := 0; i+1 < len(ranges); i += 2 {
		out = fmt.Appendf(out, `\x{%X}-\x{%X}`, ranges[i], ranges[i+1])
	}
	return string(out)
}
