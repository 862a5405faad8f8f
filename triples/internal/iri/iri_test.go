package iri

import (
	"strings"
	"testing"
)

// The first group is from RFC 3986 section 5.4.
func TestResolve(t *testing.T) {
	for base, cases := range map[string]map[string]string{
		"http://a/b/c/d;p?q": {
			"g:h": "g:h", "g": "http://a/b/c/g", "./g": "http://a/b/c/g", "/g": "http://a/g", "//g": "http://g",
			"?y": "http://a/b/c/d;p?y", "#s": "http://a/b/c/d;p?q#s", "": "http://a/b/c/d;p?q", ".": "http://a/b/c/",
			"..": "http://a/b/", "../../../g": "http://a/g", "/./g": "http://a/g", "g..": "http://a/b/c/g..",
			"./g/.": "http://a/b/c/g/", "g;x=1/../y": "http://a/b/c/y", "g?y/../x": "http://a/b/c/g?y/../x",
		},
		"http://a#f":  {"é": "http://a/é", "": "http://a", "#": "http://a#", "?": "http://a?"},
		"urn:example": {"#x": "urn:example#x", "y": "urn:y"},
	} {
		for ref, want := range cases {
			if got, err := Resolve(base, ref); got != want || err != nil {
				t.Errorf("Resolve(%q, %q) = %q, %v; want %q", base, ref, got, err, want)
			}
		}
	}
	for _, base := range []string{"", "/relative"} {
		if got, err := Resolve(base, "g"); err == nil {
			t.Errorf("the base %q gave %q", base, got)
		}
	}
}

func TestValidate(t *testing.T) {
	for _, valid := range []string{
		"a:", "urn:isbn:1", "mailto:a@example.org", "file:///a", "http://u:p@[::1]:80/é%20?a=/?\uE000#/?", "http://[v1.x]/",
	} {
		if err := Validate(valid); err != nil {
			t.Error(err)
		}
	}
	for invalid, want := range map[string]string{
		"": "scheme", "1a:b": "scheme", "www.example.org/a:b": "scheme", "http://example.org/a b": "%20", "a:%2": "hexadecimal",
		"a:b#c#d": "fragment", "a:b?[]": "query", "a:\uE000": "path", "a:\xff": "path", "http://a:b/": "port", "http://[1.2.3.4]/": "IPv6",
		"http://a@b@c/": "host",
	} {
		if err := Validate(invalid); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Validate(%q) = %v, want an error with %q", invalid, err, want)
		}
	}
}
