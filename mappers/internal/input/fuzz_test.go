package input

import (
	"testing"
	"unicode/utf8"
)

// FuzzValues requires what a value's parser gives to be read back as itself.
func FuzzValues(f *testing.F) {
	for _, seed := range []string{"13/02/2024", "1 Feb 1900", "1914-18", "2024-02-01 10:00 +0100", "ger", "en_AU", "<p>a &amp; b</p>"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		date, _ := Date(text)
		start, end, _ := DateRange(text)
		for _, d := range []string{date, start, end} {
			if again, _ := Date(d); again != d {
				t.Errorf("%q gives the date %q, and that gives %q", text, d, again)
			}
		}
		if line := OneLine(text); OneLine(line) != line {
			t.Errorf("%q gives the line %q, and that gives %q", text, line, OneLine(line))
		}
		if utf8.ValidString(text) && !utf8.ValidString(PlainText(text)+LanguageTag(text)) {
			t.Errorf("%q gives broken text", text)
		}
	})
}
