package syntax_test

import (
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

func TestALongListStopsAtMaxHeldQuads(t *testing.T) {
	turtle, _ := syntax.Lookup("turtle")
	document := "<urn:a> <urn:b> (" + strings.Repeat("1 ", 1000) + ") ."
	var (
		count int
		last  error
	)
	for _, last = range syntax.NewReader(strings.NewReader(document), turtle, syntax.ReadOptions{MaxHeldQuads: 100}).All() {
		count++
	}
	if last == nil || !strings.Contains(last.Error(), "MaxHeldQuads") || count > 110 {
		t.Errorf("%d quads, then %v", count, last)
	}
}
