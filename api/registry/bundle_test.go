package registry_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// FuzzReadBundle requires that a bundle is refused, or gives only streams of its own bytes.
func FuzzReadBundle(f *testing.F) {
	var seed bytes.Buffer
	if err := registry.WriteBundle(&seed, []registry.Input{{Name: "a.nt", Stream: strings.NewReader("<urn:a> <urn:b> <urn:c> .")}, {Name: "absent.xml"}}, ""); err != nil {
		f.Fatal(err)
	}
	f.Add(seed.Bytes())
	f.Fuzz(func(t *testing.T, bundle []byte) {
		inputs, err := registry.ReadBundle(io.NewSectionReader(bytes.NewReader(bundle), 0, int64(len(bundle))))
		if err != nil && !errors.Is(err, registry.ErrUsage) {
			t.Fatal(err)
		}
		total := 0
		for _, in := range inputs {
			if in.Stream == nil {
				t.Fatalf("%q would be opened as a path", in.Name)
			}
			content, err := io.ReadAll(in.Stream)
			if total += len(content); err != nil || total > len(bundle) || !bytes.Contains(bundle, content) {
				t.Fatalf("%q gave %q: %v", in.Name, content, err)
			}
		}
	})
}
