package input

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func TestCorpusParses(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "corpus/*/*") {
		f, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		opts := Options{Warn: func(line int, message string) { t.Logf("%s:%d: %s", filepath.Base(path), line, message) }}
		switch filepath.Ext(path) {
		case ".xml":
			_, err = ParseXML(f, opts)
		case ".json", ".tfpackage":
			_, err = ParseJSON(f, opts)
		case ".csv":
			var table *Table
			if table, err = OpenCSV(f, opts); err == nil {
				for _, err = range table.Rows() {
					if err != nil {
						break
					}
				}
			}
		}
		// This one is SGML: its <lb> is never closed.
		if f.Close(); (err != nil) != (filepath.Base(path) == "us-uc-irvine-entities.2002dtd.xml") {
			t.Errorf("%s: %v", path, err)
		}
	}
}
