package mappers_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// FuzzCrosswalks covers the detection of formats, and every writer: whatever is
// read is refused by each, or written as a sound document.
func FuzzCrosswalks(f *testing.F) {
	paths, _ := filepath.Glob(testenv.Root(f, "testdata", "samples", "*"))
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{})
		if err != nil && strings.Contains(err.Error(), "a bug in Lodestone") {
			t.Fatal(err)
		}
		for _, rec := range im.Records[:min(len(im.Records), 3)] {
			for _, output := range mappers.Formats() {
				if !output.Writes() {
					continue
				}
				if out, err := im.TryWrite(output.Name, mappers.WriteOptions{Institution: "Example Registry"}, rec.IRI); err == nil {
					if document := checkedDocument(t, output, out); matrixSchemas[output.Name] != nil {
						crosswalk.Output{Bytes: document}.XML(t)
					}
				}
			}
		}
	})
}
