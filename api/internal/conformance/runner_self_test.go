package conformance

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
)

func TestRunnerVerdicts(t *testing.T) {
	handlers := map[triples.Term]handler{
		rdftest.Ex.Term("Passes"): func(testing.TB, entry) {},
		rdftest.Ex.Term("Fails"):  func(t testing.TB, _ entry) { t.Fatal("as it should") },
	}
	for _, c := range []struct {
		kind            string
		excepted, fails bool
	}{
		{"Passes", false, false}, {"Fails", false, true}, {"Unknown", false, true},
		{"Passes", true, true}, {"Fails", true, false}, {"Unknown", true, true},
	} {
		s := suite{handlers: handlers}
		if c.excepted {
			s.exceptions = map[string]string{"test": "a reason"}
		}
		e := entry{name: "test", node: rdftest.Ex.Term("test"), graph: rdftest.Graph(t, ":test a :"+c.kind+" .")}
		if got := fails(t, func(t testing.TB) { s.runEntry(t, e) }); got != c.fails {
			t.Errorf("%+v: the run failed: %v", c, got)
		}
	}
}

// Every suite's verdicts rest on this comparison.
func TestIsomorphism(t *testing.T) {
	const (
		ring      = "_:a :p _:b . _:b :p _:c . _:c :p _:d . _:d :p _:e . _:e :p _:f . _:f :p _:a ."
		triangles = "_:u :p _:v . _:v :p _:w . _:w :p _:u . _:x :p _:y . _:y :p _:z . _:z :p _:x ."
	)
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{ring + triangles, triangles + ring, true},
		{ring, triangles, false},
		{"_:a :p <<( _:a :p _:b )>> .", "_:b :p <<( _:b :p _:a )>> .", true},
		{"_:a :p <<( _:a :p _:b )>> .", "_:a :p <<( _:b :p _:a )>> .", false},
		{"_:g { _:g :p 1, 1 }", "_:h { _:h :p 1 }", true},
		{"_:g { _:g :p 1 }", "_:g { _:h :p 1 }", false},
		{":s :p 1 .", ":s :p 01 .", false},
		{":s :p 1 .", ":s :p 1, 2 .", false},
		{":s :p 1 .", ":g { :s :p 1 }", false},
	} {
		if diff := rdftest.Diff(rdftest.Quads(t, c.a), rdftest.Quads(t, c.b)); (diff == "") != c.same {
			t.Errorf("%s\n%s\ngave the diff %q", c.a, c.b, diff)
		}
	}
}
