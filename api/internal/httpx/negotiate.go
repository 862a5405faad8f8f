// Package httpx holds what the routes share: content negotiation, the token,
// errors, and cached responses.
package httpx

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Offer is one representation that a route can give.
type Offer struct {
	// Name is the value of ?format= that asks for it.
	Name string
	// MediaTypes holds its own type, then aliases that clients use.
	MediaTypes []string
}

// MediaType returns the offer's own type.
func (o Offer) MediaType() string { return o.MediaTypes[0] }

type mediaRange struct {
	mediaType string
	quality   float64
}

// Acceptable returns the offers that an Accept header admits, best first
// (RFC 9110 section 12.5.1). Ties go to the more exact range, then to the
// order of the offers. An empty or unreadable header admits all.
func Acceptable(accept string, offers []Offer) []Offer {
	ranges := parseAccept(accept)
	if len(ranges) == 0 {
		return offers
	}
	type rated struct {
		Offer
		quality   float64
		exactness int
	}
	var ranked []rated
	for _, offer := range offers {
		if quality, exactness := rate(ranges, offer); quality > 0 {
			ranked = append(ranked, rated{offer, quality, exactness})
		}
	}
	slices.SortStableFunc(ranked, func(a, b rated) int {
		return cmp.Or(cmp.Compare(b.quality, a.quality), cmp.Compare(b.exactness, a.exactness))
	})
	acceptable := make([]Offer, len(ranked))
	for i, r := range ranked {
		acceptable[i] = r.Offer
	}
	return acceptable
}

// rate gives the quality of the most exact range that fits. An alias fits only
// by name, and ranks below a wildcard-free match of an offer's own type.
func rate(ranges []mediaRange, offer Offer) (quality float64, exactness int) {
	family, _, _ := strings.Cut(offer.MediaType(), "/")
	for _, r := range ranges {
		fit := 0
		switch {
		case r.mediaType == offer.MediaType():
			fit = 4
		case slices.Contains(offer.MediaTypes, r.mediaType):
			fit = 3
		case r.mediaType == family+"/*":
			fit = 2
		case r.mediaType == "*/*":
			fit = 1
		}
		if fit > exactness || fit > 0 && fit == exactness && r.quality > quality {
			quality, exactness = r.quality, fit
		}
	}
	return quality, exactness
}

func parseAccept(header string) []mediaRange {
	var ranges []mediaRange
	for _, item := range splitUnquoted(header, ',') {
		fields := splitUnquoted(item, ';')
		r := mediaRange{mediaType: strings.ToLower(strings.TrimSpace(fields[0])), quality: 1}
		if r.mediaType == "*" { // as Java's default client sends it
			r.mediaType = "*/*"
		}
		for _, parameter := range fields[1:] {
			name, value, _ := strings.Cut(parameter, "=")
			if q, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil && strings.EqualFold(strings.TrimSpace(name), "q") {
				r.quality = min(q, 1)
			}
		}
		if strings.Contains(r.mediaType, "/") {
			ranges = append(ranges, r)
		}
	}
	return ranges
}

// splitUnquoted splits outside quoted strings, such as JSON-LD's profile lists.
func splitUnquoted(s string, separator byte) []string {
	var parts []string
	start, quoted := 0, false
	for i := 0; i < len(s); i++ {
		switch {
		case quoted && s[i] == '\\':
			i++
		case s[i] == '"':
			quoted = !quoted
		case s[i] == separator && !quoted:
			parts, start = append(parts, s[start:i]), i+1
		}
	}
	return append(parts, s[start:])
}
