// Package iri resolves (RFC 3986) and validates (RFC 3987) IRIs as text.
//
// RDF compares IRIs character by character, so nothing here changes case or
// percent-encoding, as net/url would. There are two strengths of check:
// [Check] is what the RDF and SPARQL grammars ask, and suits input, since real
// data breaks the RFC in small ways; [Validate] is the whole RFC.
package iri

import (
	"bytes"
	"fmt"
	"strings"
)

// parts are the components of a reference. Each keeps its delimiter, so that
// an empty component differs from an absent one.
type parts struct{ scheme, authority, path, query, fragment string }

func split(ref string) (p parts) {
	n := schemeLength(ref)
	p.scheme, ref = ref[:n], ref[n:]
	if i := strings.IndexByte(ref, '#'); i >= 0 {
		ref, p.fragment = ref[:i], ref[i:]
	}
	if i := strings.IndexByte(ref, '?'); i >= 0 {
		ref, p.query = ref[:i], ref[i:]
	}
	if strings.HasPrefix(ref, "//") {
		end := len(ref)
		if i := strings.IndexByte(ref[2:], '/'); i >= 0 {
			end = i + 2
		}
		p.authority, ref = ref[:end], ref[end:]
	}
	p.path = ref
	return p
}

// schemeLength returns the length of the scheme with its colon, or 0.
func schemeLength(ref string) int {
	for i := range len(ref) {
		switch c := ref[i]; {
		case isLetter(c):
		case i == 0:
			return 0
		case c == ':':
			return i + 1
		case !isDigit(c) && c != '+' && c != '-' && c != '.':
			return 0
		}
	}
	return 0
}

// IsAbsolute reports whether a reference starts with a scheme.
func IsAbsolute(ref string) bool { return schemeLength(ref) > 0 }

// Resolve makes a reference absolute (RFC 3986 section 5.2). One that already
// is comes back unchanged. It fails only when a base is needed and is not absolute.
func Resolve(base, ref string) (string, error) {
	switch {
	case IsAbsolute(ref):
		return ref, nil
	case base == "":
		return "", fmt.Errorf("relative IRI <%.200s> with no base IRI to resolve it against", ref)
	case !IsAbsolute(base):
		return "", fmt.Errorf("base IRI <%.200s> is not absolute", base)
	}
	b, r := split(base), split(ref)
	switch {
	case r.authority != "":
		b.authority, b.path, b.query = r.authority, removeDots(r.path), r.query
	case r.path == "" && r.query == "":
	case r.path == "":
		b.query = r.query
	case r.path[0] == '/':
		b.path, b.query = removeDots(r.path), r.query
	case b.authority != "" && b.path == "":
		b.path, b.query = removeDots("/"+r.path), r.query
	default:
		b.path, b.query = removeDots(b.path[:strings.LastIndexByte(b.path, '/')+1]+r.path), r.query
	}
	return b.scheme + b.authority + b.path + b.query + r.fragment, nil
}

// removeDots follows RFC 3986 section 5.2.4.
func removeDots(path string) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	out := make([]byte, 0, len(path))
	for path != "" {
		switch {
		case strings.HasPrefix(path, "../"):
			path = path[3:]
		case strings.HasPrefix(path, "./"), strings.HasPrefix(path, "/./"):
			path = path[2:]
		case path == "/.":
			path = "/"
		case path == "/..":
			path = "/../"
		case strings.HasPrefix(path, "/../"):
			path, out = path[3:], out[:max(bytes.LastIndexByte(out, '/'), 0)]
		case path == "." || path == "..":
			path = ""
		default:
			end := len(path)
			if i := strings.IndexByte(path[1:], '/'); i >= 0 {
				end = i + 1
			}
			path, out = path[end:], append(out, path[:end]...)
		}
	}
	return string(out)
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
