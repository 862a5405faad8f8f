package input

import (
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/unicode/norm"
)

// Language returns the BCP 47 tag for a language code of ISO 639 (ger, deu, de),
// a locale (en_AU) or a common language's name in English or in itself.
func Language(code string) (string, bool) {
	code = strings.Trim(norm.NFKC.String(code), " \t\r\n.,;")
	if code == "" {
		return "", false
	}
	base, rest, _ := strings.Cut(strings.ReplaceAll(code, "_", "-"), "-")
	if terminological, ok := bibliographicCodes[strings.ToLower(base)]; ok {
		base = terminological
	}
	if tag, err := language.Deprecated.Parse(strings.TrimSuffix(base+"-"+rest, "-")); err == nil && len(base) <= 3 {
		return tag.String(), true
	}
	tag, ok := languageNames()[strings.ToLower(code)]
	return tag, ok
}

// LanguageTag is Language for tagging text: "" when the code is unknown or says nothing.
func LanguageTag(code string) string {
	if tag, _ := Language(code); tag != "und" {
		return tag
	}
	return ""
}

// bibliographicCodes are the twenty ISO 639-2/B codes that differ from 639-2/T,
// and two withdrawn ones that catalogues still hold.
var bibliographicCodes = map[string]string{
	"alb": "sq", "arm": "hy", "baq": "eu", "bur": "my", "chi": "zh", "cze": "cs", "dut": "nl", "fre": "fr",
	"geo": "ka", "ger": "de", "gre": "el", "ice": "is", "mac": "mk", "mao": "mi", "may": "ms", "per": "fa",
	"rum": "ro", "slo": "sk", "tib": "bo", "wel": "cy", "scc": "sr", "scr": "hr",
}

var languageNames = sync.OnceValue(func() map[string]string {
	names, english := map[string]string{}, display.English.Languages()
	for a := 'a'; a <= 'z'; a++ {
		for b := 'a'; b <= 'z'; b++ {
			tag, err := language.Deprecated.Parse(string([]rune{a, b}))
			if err != nil {
				continue
			}
			for _, name := range []string{english.Name(tag), display.Self.Name(tag)} {
				if name = strings.ToLower(name); name != "" && names[name] == "" {
					names[name] = tag.String()
				}
			}
		}
	}
	return names
})
