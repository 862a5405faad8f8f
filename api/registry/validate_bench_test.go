package registry

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// BenchmarkScreening shows validation's share of an import: compare its two cases.
func BenchmarkScreening(b *testing.B) {
	inputs := Paths(testenv.Shared(b, "corpus"))
	b.Run("import", func(b *testing.B) {
		for b.Loop() {
			r, err := Open(b.Context(), Options{})
			if err != nil {
				b.Fatal(err)
			}
			if _, err := r.Import(b.Context(), inputs, ImportOptions{}); err != nil {
				b.Fatal(err)
			}
			_ = r.Close()
		}
	})
	b.Run("validation", func(b *testing.B) {
		s, err := newSettings("", Config{})
		if err != nil {
			b.Fatal(err)
		}
		var events []event
		for e := range s.parse(b.Context(), inputs, ReadOptions{}) {
			events = append(events, e)
		}
		file := screening{importer: (&Registry{settings: s}).newImporter(ImportOptions{}), ctx: b.Context(), send: func(event) {}}
		for b.Loop() {
			for _, e := range events {
				if file.take(e); e.done {
					file.groups, file.byText = nil, nil
				}
			}
		}
	})
}
