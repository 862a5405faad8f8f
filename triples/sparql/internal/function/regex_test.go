package function

import "testing"

// FuzzRegex checks that the search for a pattern's literal part never changes a match.
func FuzzRegex(f *testing.F) {
	f.Add("tide.*mill", "i", "The TIDE Mill")
	f.Add("\ufffd", "", "\xff")
	f.Add("k", "i", "\u212a")
	f.Add(`a [^b-[c-[d]]]\W\P{IsGreek}`, "xsm", "ae-z")
	f.Add("a.b", "qi", "A.B")
	f.Add("[Aa]b", "", "AB")
	f.Fuzz(func(t *testing.T, text, flags, subject string) {
		p := new(Env).compile(patternKey{text, flags})
		if p.re != nil && p.matches(subject) != p.re.MatchString(subject) {
			t.Errorf("%q with %q on %q: got %v", text, flags, subject, p.matches(subject))
		}
	})
}
