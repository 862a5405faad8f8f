package httpx

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"unicode/utf8"
)

// AddParameters reads a query string or a form into values. Unlike
// url.ParseQuery it takes a bare semicolon as text, as people type it in SPARQL
// and in IRIs, and it drops nothing.
func AddParameters(values url.Values, encoded string) error {
	for pair := range strings.SplitSeq(encoded, "&") {
		if pair == "" {
			continue
		}
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, err := url.QueryUnescape(rawName)
		if err != nil {
			return fmt.Errorf("the parameters are not URL-encoded: %w", err)
		}
		value, err := url.QueryUnescape(rawValue)
		if err != nil {
			return fmt.Errorf("the parameter %.40q is not URL-encoded: %w", name, err)
		}
		values[name] = append(values[name], value)
	}
	return nil
}

var absoluteIRI = regexp.MustCompile("^[A-Za-z][A-Za-z0-9+.-]*:[^\\x00-\\x20<>\"{}|^`\\\\]*$")

// IsIRI reports whether a parameter is an absolute IRI as far as the RDF
// grammars ask, so that whatever could be imported can also be named.
func IsIRI(s string) bool { return utf8.ValidString(s) && absoluteIRI.MatchString(s) }

// IRIPath turns a URI's path back into an IRI's (RFC 3987 section 3.2):
// only what is not ASCII is decoded.
func IRIPath(path string) string {
	var b strings.Builder
	for i := 0; i < len(path); i++ {
		if path[i] == '%' && i+2 < len(path) && path[i+1] >= '8' {
			if decoded, err := url.PathUnescape(path[i : i+3]); err == nil {
				b.WriteString(decoded)
				i += 2
				continue
			}
		}
		b.WriteByte(path[i])
	}
	return b.String()
}
