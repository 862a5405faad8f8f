package mets

import (
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/premis"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
)

func TestSizeIsLeftOutFromTwoGiB(t *testing.T) {
	r := view.Of(rdftest.Graph(t, `:rec dc:title "T" .`), rdftest.Ex.Term("rec"))
	for size, want := range map[int64]bool{1<<31 - 1: true, 1 << 31: false} {
		f := datafile.File{Position: 1, Size: size, Measured: true, Digests: []datafile.Digest{{Algorithm: datafile.MD5, Value: "0"}}}
		xml := string(manifest(&format.Writing{}, r, premis.V1, []member{{f, "a"}}).AppendTo(nil, 0))
		if strings.Contains(xml, "<size>") != want || !strings.Contains(xml, "<messageDigest>") {
			t.Errorf("for %d bytes:\n%s", size, xml)
		}
	}
}
