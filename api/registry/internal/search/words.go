package search

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxWordBytes is how much of a word is compared.
const maxWordBytes = 64

// word is a folded word, and where it stands in its text.
type word struct {
	term string
	// whole is set on each part of a word with apostrophes: "obrien" for "O'Brien".
	whole      string
	start, end int
	continues  bool // only an apostrophe stands between it and the word before
}

// wordsOf splits and folds text. In scripts written without spaces each character
// is a word, so that any run of them can be found as a phrase.
func wordsOf(text string) []word {
	s := splitter{words: make([]word, 0, len(text)/6+1), apostropheEnd: -1}
	for at := 0; at < len(text); {
		if text[at] < utf8.RuneSelf && (at+1 == len(text) || text[at+1] < utf8.RuneSelf) {
			s.add(rune(text[at]), at, at+1)
			at++
			continue
		}
		end := at + max(1, norm.NFKC.NextBoundaryInString(text[at:], true))
		for _, c := range norm.NFKC.String(strings.ReplaceAll(text[at:end], "´", "'")) {
			s.add(c, at, end)
		}
		at = end
	}
	s.endWord()
	joinParts(s.words)
	return s.words
}

type splitter struct {
	words         []word
	term          []byte
	start, end    int
	apostropheEnd int // of the last one that followed a word
}

func (s *splitter) add(c rune, start, end int) {
	switch {
	case c >= 'a' && c <= 'z' || c >= '0' && c <= '9':
		s.extend(c, start, end)
	case c >= 'A' && c <= 'Z':
		s.extend(c-'A'+'a', start, end)
	case c == '\'' || c >= utf8.RuneSelf && strings.ContainsRune("’‘ʼʻʹʺʾʿ′׳״", c):
		if len(s.term) > 0 {
			s.apostropheEnd = end
		}
		s.endWord()
	case c < utf8.RuneSelf:
		s.endWord()
	case isIgnored(c):
		if len(s.term) > 0 {
			s.end = end
		}
	case !unicode.In(c, unicode.L, unicode.N, unicode.M):
		s.endWord()
	case unicode.In(c, unspacedScripts...) || c == 'ー':
		s.endWord()
		s.extend(c, start, end)
		s.endWord()
	default:
		for _, base := range fold(c) {
			s.extend(base, start, end)
		}
	}
}

func (s *splitter) extend(c rune, start, end int) {
	if len(s.term) == 0 {
		s.start = start
	}
	if s.end = end; len(s.term) < maxWordBytes {
		s.term = utf8.AppendRune(s.term, c)
	}
}

func (s *splitter) endWord() {
	if len(s.term) > 0 {
		s.words = append(s.words, word{term: string(s.term), start: s.start, end: s.end, continues: s.start == s.apostropheEnd})
		s.term = s.term[:0]
	}
}

func joinParts(words []word) {
	for from, to := 0, 1; from < len(words); from, to = to, to+1 {
		whole := words[from].term
		for ; to < len(words) && words[to].continues; to++ {
			if len(whole) < maxWordBytes {
				whole += words[to].term
			}
		}
		for i := from; i < to && to-from > 1; i++ {
			words[i].whole = whole
		}
	}
}

var unspacedScripts = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar,
}

// isIgnored is true of accents, points and invisible characters, but not of the
// marks that are the vowels of Indic scripts.
func isIgnored(c rune) bool {
	const tatweel, zeroWidthSpace = '\u0640', '\u200b'
	return c == tatweel || unicode.Is(unicode.Cf, c) && c != zeroWidthSpace ||
		unicode.Is(unicode.Mn, c) && unicode.In(c, unicode.Inherited, unicode.Hebrew, unicode.Arabic, unicode.Cyrillic, unicode.Syriac)
}

// plainLetters are for the letters that Unicode does not decompose.
var plainLetters = map[rune]string{
	'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ħ': "h", 'ı': "i", 'ŧ': "t", 'ŋ': "n", 'ς': "σ",
}

func fold(c rune) string {
	var folded strings.Builder
	for _, part := range norm.NFD.String(string(c)) {
		part = unicode.ToLower(part)
		if plain, ok := plainLetters[part]; ok {
			folded.WriteString(plain)
		} else if !isIgnored(part) {
			folded.WriteRune(part)
		}
	}
	return folded.String()
}

// sortKey is the start of a text, folded, in a form that puts "Box 2" before "Box 10".
func sortKey(text string) string {
	var key []byte
	for _, w := range wordsOf(text) {
		if len(key) > maxWordBytes {
			break
		}
		if strings.Trim(w.term, "0123456789") == "" {
			w.term = strings.TrimLeft(w.term, "0")
			key = append(key, '0', byte('0'+len(w.term)))
		}
		key = append(append(key, w.term...), ' ')
	}
	return string(key)
}

// identifierKey is what spellings of one identifier share.
func identifierKey(text string) string {
	var key strings.Builder
	for _, w := range wordsOf(text) {
		key.WriteString(w.term + " ")
	}
	return key.String()
}
