package iri

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"strings"
	"unicode/utf8"
)

// forbidden is 1 for the bytes that the IRIREF production leaves out.
var forbidden = func() (table [256]uint8) {
	for c := range ' ' + 1 {
		table[c] = 1
	}
	for _, c := range []byte("<>\"{}|^`\\") {
		table[c] = 1
	}
	return table
}()

// Span returns the length of the longest start of s that may stand between < and >.
func Span(s string) int {
	rest := s
	for len(rest) >= 8 && forbidden[rest[0]]|forbidden[rest[1]]|forbidden[rest[2]]|forbidden[rest[3]]|
		forbidden[rest[4]]|forbidden[rest[5]]|forbidden[rest[6]]|forbidden[rest[7]] == 0 {
		rest = rest[8:]
	}
	i := 0
	for i < len(rest) && forbidden[rest[i]] == 0 {
		i++
	}
	return len(s) - len(rest) + i
}

// Check reports why s cannot be an IRI in an RDF syntax: it is relative, or
// holds a space, a control character or one of <>"{}|^`\.
func Check(s string) error {
	if n := Span(s); n < len(s) {
		return fmt.Errorf("invalid IRI %.200q: %q is not allowed; write it as %%%02X", s, s[n], s[n])
	}
	if !IsAbsolute(s) {
		return fmt.Errorf("invalid IRI %.200q: it does not start with a scheme such as https", s)
	}
	return nil
}

// Validate reports why s is not an absolute IRI by RFC 3987. A fragment is allowed.
func Validate(s string) error {
	if err := Check(s); err != nil {
		return err
	}
	p := split(s)
	err := cmp.Or(
		validateAuthority(strings.TrimPrefix(p.authority, "//")),
		validatePart("path", p.path, ":@/"),
		validatePart("query", p.query, ":@/?"),
		validatePart("fragment", strings.TrimPrefix(p.fragment, "#"), ":@/?"),
	)
	if err != nil {
		return fmt.Errorf("invalid IRI %.200q: %w", s, err)
	}
	return nil
}

func validateAuthority(host string) error {
	if user, rest, ok := strings.Cut(host, "@"); ok {
		if err := validatePart("user name", user, ":"); err != nil {
			return err
		}
		host = rest
	}
	if i := strings.LastIndexByte(host, ':'); i > strings.LastIndexByte(host, ']') {
		if strings.Trim(host[i+1:], "0123456789") != "" {
			return errors.New("the port is not a number")
		}
		host = host[:i]
	}
	if strings.HasPrefix(host, "[") && strings.HasSuffix(host, "]") {
		return validateAddress(host[1 : len(host)-1])
	}
	return validatePart("host", host, "")
}

var futureAddress = regexp.MustCompile(`^[vV][0-9A-Fa-f]+\.[-\w.~!$&'()*+,;=:]+$`)

func validateAddress(text string) error {
	if a, err := netip.ParseAddr(text); err == nil && a.Is6() && a.Zone() == "" || futureAddress.MatchString(text) {
		return nil
	}
	return errors.New("the host is not an IPv6 address")
}

// validatePart allows unreserved characters, sub-delimiters, percent escapes and extra.
func validatePart(name, text, extra string) error {
	for i, r := range text {
		switch {
		case r == '%':
			if i+2 >= len(text) || !isHex(text[i+1]) || !isHex(text[i+2]) {
				return errors.New("% is not followed by two hexadecimal digits")
			}
		case r < utf8.RuneSelf && (isLetter(byte(r)) || isDigit(byte(r))):
		case strings.ContainsRune("-._~!$&'()*+,;=", r), strings.ContainsRune(extra, r):
		case isUCSChar(r), name == "query" && isPrivateUse(r):
		default:
			return fmt.Errorf("%q is not allowed in the %s", r, name)
		}
	}
	return nil
}

func isHex(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

func isUCSChar(r rune) bool {
	if r < 0x10000 {
		return 0xA0 <= r && r <= 0xD7FF || 0xF900 <= r && r <= 0xFDCF || 0xFDF0 <= r && r <= 0xFFEF
	}
	return r&0xFFFF <= 0xFFFD && (r < 0xE0000 || 0xE1000 <= r && r < 0xF0000)
}

func isPrivateUse(r rune) bool {
	return 0xE000 <= r && r <= 0xF8FF || r >= 0xF0000 && r&0xFFFF <= 0xFFFD
}
