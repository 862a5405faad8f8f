package conformance

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// checkAnswer compares rows as a multiset of terms, up to blank node labels, and
// in order if the query has ORDER BY. Numbers in the byValue columns need only
// have the right datatype and value.
func checkAnswer(t testing.TB, e entry, query string, fromEngine answer, byValue []string) {
	want, got := expectedAndActual(t, e.result(), fromEngine)
	if want.isBoolean || got.isBoolean {
		if want.isBoolean != got.isBoolean || want.boolean != got.boolean {
			t.Errorf("got %s, want %s\n%s", got, want, query)
		}
		return
	}
	if !slices.Equal(slices.Sorted(slices.Values(want.vars)), slices.Sorted(slices.Values(got.vars))) {
		t.Fatalf("got the variables %q, want %q\n%s", got.vars, want.vars, query)
	}
	want.respell(byValue)
	got.respell(byValue)
	if e.get(mf.Term("resultCardinality")).node == mf.Term("LaxCardinality") {
		if len(got.rows) > len(want.rows) {
			t.Errorf("got %d rows, want at most %d", len(got.rows), len(want.rows))
		}
		want.dropRepeats()
		got.dropRepeats()
	}
	ordered := orderedColumns(query, want.vars)
	if !rdftest.Isomorphic(want.asQuads(ordered), got.asQuads(ordered)) {
		t.Errorf("%s\ngot %s\nwant %s", query, got, want)
	}
}

var (
	anyVar = regexp.MustCompile(`[?$](\w+)`)
	// The outermost ORDER BY is the one that no brace follows, but for those of VALUES.
	outermostOrder = regexp.MustCompile(`(?is)\bORDER\s+BY\b([^{}]*?)(?:\bVALUES\b.*)?$`)
	commentLine    = regexp.MustCompile(`(?m)^\s*#.*`)
)

func submatches(pattern *regexp.Regexp, text string) (all []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	return all
}

// orderedColumns returns the columns whose sequence is checked: the sort keys,
// since rows that tie may come in any order, or all if a key is not among them.
func orderedColumns(query string, vars []string) []string {
	clause := submatches(outermostOrder, commentLine.ReplaceAllString(query, ""))
	keys := submatches(anyVar, strings.Join(clause, ""))
	if slices.ContainsFunc(keys, func(key string) bool { return !slices.Contains(vars, key) }) {
		return vars
	}
	return keys
}

// asQuads makes each row a blank node, so that isomorphism can compare answers.
func (a answer) asQuads(ordered []string) (quads []triples.Quad) {
	for i, row := range a.rows {
		node := triples.Blank(fmt.Sprint("row ", i))
		quads = append(quads, triples.Quad{S: node, P: vocab.RDFType, O: rs.Term("ResultSolution")})
		for column, term := range row {
			if term.IsZero() {
				continue
			}
			name := rs.Term(a.vars[column])
			quads = append(quads, triples.Quad{S: node, P: name, O: term})
			if slices.Contains(ordered, a.vars[column]) {
				quads = append(quads, triples.Quad{S: rs.Term(strconv.Itoa(i)), P: name, O: term})
			}
		}
	}
	return quads
}

// respell gives each number in some columns one spelling for its value.
func (a answer) respell(columns []string) {
	for _, row := range a.rows {
		for i, term := range row {
			if slices.Contains(columns, a.vars[i]) {
				row[i] = respelled(term)
			}
		}
	}
}

func respelled(term triples.Term) triples.Term {
	switch datatype := term.Datatype(); datatype {
	case vocab.XSDInteger, vocab.XSDDecimal:
		if n, ok := new(big.Rat).SetString(term.Value()); ok {
			return triples.Typed(n.RatString(), datatype)
		}
	case vocab.XSDFloat, vocab.XSDDouble:
		if n, err := strconv.ParseFloat(term.Value(), 64); err == nil {
			return triples.Typed(fmt.Sprint(n), datatype)
		}
	}
	return term
}

func (a *answer) dropRepeats() {
	slices.SortFunc(a.rows, func(x, y []triples.Term) int { return slices.CompareFunc(x, y, triples.Compare) })
	a.rows = slices.CompactFunc(a.rows, slices.Equal)
}

func (a answer) String() string {
	if a.isBoolean {
		return strconv.FormatBool(a.boolean)
	}
	text := fmt.Sprintf("%d rows of %v", len(a.rows), a.vars)
	for _, row := range a.rows {
		text += fmt.Sprintf("\n  %v", row)
	}
	return strings.ReplaceAll(text, string(vocab.XSD), "xsd:")
}
