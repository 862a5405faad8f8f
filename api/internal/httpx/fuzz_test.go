package httpx_test

import (
	"net/url"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
)

func FuzzParameters(f *testing.F) {
	f.Add("query", "ASK { ?s ?p 'a+b & é; 100%' }")
	f.Add("%zz=", `text/*;q="\`)
	f.Fuzz(func(t *testing.T, name, value string) {
		got := url.Values{}
		if err := httpx.AddParameters(got, url.Values{name: {value}}.Encode()); err != nil || !slices.Equal(got[name], []string{value}) {
			t.Errorf("got %q, %v", got, err)
		}
		_ = httpx.AddParameters(got, name+value)
		httpx.IRIPath(name)
		httpx.Acceptable(value, httpx.GraphOffers())
	})
}
