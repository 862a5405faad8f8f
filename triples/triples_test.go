package triples_test

import (
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
)

var (
	a, b, p = triples.IRI("http://x/a"), triples.IRI("http://x/b"), triples.IRI("http://x/p")
	none    triples.Term
)

func TestNTriplesNotation(t *testing.T) {
	inner := triples.TripleTerm(triples.Triple{S: triples.Blank("n"), P: p, O: triples.LangString("x", "en")})
	for want, term := range map[string]triples.Term{
		`<http://x/a\u0020\u003E>`:                                          triples.IRI("http://x/a >"),
		`"a\"\\\n\t\u0000\u007F\uFFFE\uFFFFé"`:                              triples.String("a\"\\\n\t\x00\x7f\ufffe\uffffé"),
		`"007"^^<http://x/a>`:                                               triples.Typed("007", a),
		`"x"@zh-Hant-TW-x-ab--rtl`:                                          triples.DirLangString("x", "ZH-hant-tw-X-AB", triples.RTL),
		`<<( <http://x/a> <http://x/p> <<( _:n <http://x/p> "x"@en )>> )>>`: triples.TripleTerm(triples.Triple{S: a, P: p, O: inner}),
	} {
		if got := term.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTermIdentity(t *testing.T) {
	if triples.Typed("x", triples.IRI("http://www.w3.org/2001/XMLSchema#string")) != triples.String("x") {
		t.Error("a simple literal is an xsd:string")
	}
	if triples.LangString("x", "EN-gb") != triples.LangString("x", "en-GB") {
		t.Error("language tags compare without case")
	}
	distinct := []triples.Term{
		none, triples.Blank("x"), triples.IRI("x"), triples.String("x"), triples.Typed("x", triples.IRI("en")),
		triples.LangString("x", "en"), triples.DirLangString("x", "en", triples.LTR),
	}
	for i, x := range distinct {
		for j, y := range distinct {
			if (x == y) != (i == j) || (triples.Compare(x, y) < 0) != (i < j) {
				t.Errorf("%v and %v compare wrongly", x, y)
			}
		}
		triple := triples.Triple{S: a, P: p, O: x}
		if got := triples.TripleTerm(triple).Triple(); got != triple {
			t.Errorf("triple term gave back %v, want %v", got, triple)
		}
	}
}

func TestGraphMatchesEveryPattern(t *testing.T) {
	all := []triples.Triple{{S: a, P: p, O: b}, {S: a, P: b, O: b}, {S: b, P: p, O: a}, {S: a, P: p, O: a}}
	g := triples.NewGraph(slices.Concat(all, all)...)
	terms := []triples.Term{none, a, b, p}
	for i := range 64 {
		s, p, o := terms[i&3], terms[i>>2&3], terms[i>>4]
		want := slices.DeleteFunc(slices.Clone(all), func(t triples.Triple) bool {
			return s != none && s != t.S || p != none && p != t.P || o != none && o != t.O
		})
		if got := slices.Collect(g.Match(s, p, o)); !slices.Equal(got, want) {
			t.Errorf("Match(%v, %v, %v) = %v, want %v", s, p, o, got, want)
		}
	}
}
