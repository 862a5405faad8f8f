package iri_test

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
)

func FuzzResolve(f *testing.F) {
	f.Add("http://a/b/c/d;p?q", "../../g?y#s")
	f.Add("urn:a", "//[::1]:80/%41")
	f.Fuzz(func(t *testing.T, base, ref string) {
		resolved, err := iri.Resolve(base, ref)
		if err != nil {
			return
		}
		if again, err := iri.Resolve(base, resolved); err != nil || again != resolved || !iri.IsAbsolute(resolved) {
			t.Errorf("%q resolves to %q, and that to %q, %v", ref, resolved, again, err)
		}
		if iri.Validate(resolved) == nil && iri.Check(resolved) != nil {
			t.Errorf("%q is valid, yet no syntax takes it", resolved)
		}
	})
}
