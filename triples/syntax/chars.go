package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func isLetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }
func isDigit(r rune) bool  { return '0' <= r && r <= '9' }
func isHex(r rune) bool    { return isDigit(r) || 'a' <= r|0x20 && r|0x20 <= 'f' }

// isNameBase is Turtle's PN_CHARS_BASE, which is XML's NameStartChar without ':' and '_'.
func isNameBase(r rune) bool {
	if r < utf8.RuneSelf {
		return isLetter(r)
	}
	return 0xC0 <= r && r <= 0x2FF && r != 0xD7 && r != 0xF7 ||
		0x370 <= r && r <= 0x1FFF && r != 0x37E ||
		r == 0x200C || r == 0x200D ||
		0x2070 <= r && r <= 0x218F ||
		0x2C00 <= r && r <= 0x2FEF ||
		0x3001 <= r && r <= 0xD7FF ||
		0xF900 <= r && r <= 0xFDCF ||
		0xFDF0 <= r && r <= 0xFFFD ||
		0x10000 <= r && r <= 0xEFFFF
}

// isNameStart is PN_CHARS_U.
func isNameStart(r rune) bool { return r == '_' || isNameBase(r) }

// isNameChar is PN_CHARS.
func isNameChar(r rune) bool {
	return isNameStart(r) || isDigit(r) || r == '-' ||
		r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// isNCName reports whether s is an XML name with no colon.
func isNCName(s string) bool {
	for i, r := range s {
		if !isNameStart(r) && (i == 0 || !isNameChar(r) && r != '.') {
			return false
		}
	}
	return s != ""
}

// checkLanguage tests the shape that every BCP 47 tag has.
func checkLanguage(tag string) error {
	length, first := 0, true
	for _, r := range tag {
		switch {
		case r == '-' && length > 0:
			length, first = 0, false
		case length < 8 && (isLetter(r) || isDigit(r) && !first):
			length++
		default:
			return fmt.Errorf("invalid language tag %.40q", tag)
		}
	}
	if length == 0 {
		return fmt.Errorf("invalid language tag %q", tag)
	}
	return nil
}

func parseDirection(text string) (triples.Direction, error) {
	switch text {
	case "ltr":
		return triples.LTR, nil
	case "rtl":
		return triples.RTL, nil
	default:
		return triples.NoDirection, fmt.Errorf(`invalid base direction %.40q: expected "ltr" or "rtl"`, text)
	}
}

// taggedLiteral makes a literal from a tag such as "en" or "ar--rtl".
func taggedLiteral(text, tag string) (triples.Term, error) {
	lang, name, directed := strings.Cut(tag, "--")
	err := checkLanguage(lang)
	direction := triples.NoDirection
	if directed && err == nil {
		direction, err = parseDirection(name)
	}
	return triples.DirLangString(text, lang, direction), err
}

// checkDatatype refuses the datatypes that only a language tag can give.
func checkDatatype(datatype triples.Term) error {
	if datatype == vocab.RDFLangString || datatype == vocab.RDFDirLangString {
		return fmt.Errorf("a literal of datatype %s needs a language tag", datatype)
	}
	return nil
}
