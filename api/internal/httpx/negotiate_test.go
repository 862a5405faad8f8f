package httpx_test

import (
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
)

func TestAcceptable(t *testing.T) {
	offers := []httpx.Offer{
		{Name: "ttl", MediaTypes: []string{"text/turtle"}},
		{Name: "nt", MediaTypes: []string{"application/n-triples", "text/plain"}},
		{Name: "json", MediaTypes: []string{"application/ld+json", "application/json"}},
		{Name: "text", MediaTypes: []string{"text/plain"}},
	}
	for accept, want := range map[string]string{
		"":                           "ttl nt json text",
		"*/*":                        "ttl nt json text",
		"text/*":                     "ttl text",
		"image/png":                  "",
		"TEXT/Turtle; charset=utf-8": "ttl",
		"text/plain":                 "text nt",
		"*/*, application/json":      "json ttl nt text",
		"text/turtle;q=0, */*":       "nt json text",
		"text/turtle;q=0.4, application/ld+json; Q=.5":               "json ttl",
		`application/ld+json;profile="a,b;q=1";q=0.1, text/turtle`:   "ttl json",
		"text/*;q=0.3, text/plain;q=0.7, */*;q=0.5":                  "text nt json ttl",
		"text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2":       "ttl nt json text",
		"application/json;q=1, application/ld+json;q=0, text/turtle": "ttl",
	} {
		var got []string
		for _, offer := range httpx.Acceptable(accept, offers) {
			got = append(got, offer.Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("Accept: %s gave %v, want %s", accept, got, want)
		}
	}
}
