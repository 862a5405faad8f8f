package view_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func TestLargeResourceReadsLikeASmallOne(t *testing.T) {
	series := triples.IRI("urn:series")
	for _, parts := range []int{2, 1000} {
		g := triples.NewGraph()
		for i := range parts {
			g.Add(triples.Triple{S: series, P: vocab.DCTermsHasPart, O: triples.IRI("urn:part:" + strconv.Itoa(i))})
		}
		g.Add(triples.Triple{S: series, P: vocab.DCTitle, O: triples.LangString("Briefe", "de")})
		g.Add(triples.Triple{S: series, P: vocab.DCTitle, O: triples.String("Letters")})
		r := view.Of(g, series)
		if !r.Exists() || r.Title().Value() != "Letters" || len(r.Parts()) != parts || r.Text(vocab.DCDate) != "" {
			t.Errorf("%d parts: title %v, %d parts", parts, r.Title(), len(r.Parts()))
		}
		if got := r.Properties(); !slices.Equal(got, []triples.Term{vocab.DCTitle, vocab.DCTermsHasPart}) {
			t.Errorf("%d parts: properties %v", parts, got)
		}
	}
}

func TestParsePeriod(t *testing.T) {
	for text, want := range map[string]view.Period{
		"1918/1941": {Start: "1918", End: "1941"}, "1918-05/": {Start: "1918-05"}, "/1941": {End: "1941"},
		"1918": {Start: "1918", End: "1918"}, "1918-13": {Text: "1918-13"}, "and/or": {Text: "and/or"},
	} {
		if got := view.ParsePeriod(text); got != want {
			t.Errorf("%s = %#v, want %#v", text, got, want)
		}
	}
}
