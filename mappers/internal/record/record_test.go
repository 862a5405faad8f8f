package record_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func build(t *testing.T, fill func(*record.Reading, *record.Builder)) (record.Record, *view.Resource) {
	t.Helper()
	var got record.Record
	r := record.NewReading(t.Context(), record.Options{Base: "http://x"},
		record.Handler{Record: func(rec record.Record) error { got = rec; return nil }})
	b := record.New(r.Mint(record.Collections, "MS 1", "here"), view.Collection)
	fill(r, b)
	if err := r.Emit(b); err != nil {
		t.Fatal(err)
	}
	return got, view.Of(triples.NewGraph(got.Public...), got.IRI)
}

func TestValuesComeBackThroughTheView(t *testing.T) {
	for _, want := range []view.Value{
		{Text: "words", Lang: "en"},
		{Link: "http://x/a"},
		{Link: "not an IRI"},
		{Text: "words", Link: "http://x/a"},
		{Link: "10.1/a", Type: "publication", Scheme: "doi", Note: "n"},
	} {
		_, r := build(t, func(_ *record.Reading, b *record.Builder) { b.Licence(want) })
		if diff := cmp.Diff([]view.Value{want}, r.Licences()); diff != "" {
			t.Error(diff)
		}
	}
	for _, want := range []view.Subject{
		{Label: "maps"},
		{Code: "0402", Scheme: "anzsrc-for"},
		{Label: "Karten", Lang: "de", Code: "1", Scheme: "gnd", IRI: "http://x/c"},
	} {
		_, r := build(t, func(_ *record.Reading, b *record.Builder) { b.Subject(want) })
		if diff := cmp.Diff([]view.Subject{want}, r.Subjects()); diff != "" {
			t.Error(diff)
		}
	}
}

func TestMainAndOtherIdentifiersStayApart(t *testing.T) {
	_, r := build(t, func(_ *record.Reading, b *record.Builder) {
		b.Identifier("a", "doi")
		b.OtherIdentifier("b", "")
	})
	got := [][]view.Value{r.Identifiers(), r.OtherIdentifiers()}
	if diff := cmp.Diff([][]view.Value{{{Text: "a", Type: "doi"}}, {{Text: "b"}}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestCreatorsKeepOrderAndPrivacy(t *testing.T) {
	rec, r := build(t, func(r *record.Reading, b *record.Builder) {
		b.Creator(b.Name("Zed", ""))
		b.Creator(b.Private().Agent(r.Mint(record.Agents, "Secret"), view.Person, "Secret"))
		b.Creator(b.Agent(r.Mint(record.Agents, "Mid"), view.Person, "Mid"))
		b.Creator(b.Name("Abe", ""))
	})
	var names []string
	for _, c := range r.Creators() {
		names = append(names, c.Label())
	}
	if !slices.Equal(names, []string{"Zed", "Mid", "Abe"}) {
		t.Errorf("creators: %v", names)
	}
	for _, triple := range rec.Public {
		if strings.Contains(strings.ToLower(triple.String()), "secret") {
			t.Errorf("public: %v", triple)
		}
	}
}

func TestDatesAreTypedOnlyWhenValid(t *testing.T) {
	for text, want := range map[string]triples.Term{
		"1918": vocab.XSDGYear, "1918-11": vocab.XSDGYearMonth, "1918-11-11": vocab.XSDDate,
		"1918-11-11T11:00:00.5+01:00": vocab.XSDDateTime, "1918-11-11T1:00:00": vocab.XSDString,
		"1918-02-30": vocab.XSDString, "about 1918": vocab.XSDString,
	} {
		_, r := build(t, func(_ *record.Reading, b *record.Builder) { b.Date(vocab.DCDate, text) })
		if got := r.Objects(vocab.DCDate); len(got) != 1 || got[0] != triples.Typed(text, want) {
			t.Errorf("%s: got %v, want type %v", text, got, want)
		}
	}
}

func TestMintedIRIs(t *testing.T) {
	r := record.NewReading(t.Context(), record.Options{Base: "http://x"}, record.Handler{})
	// The hash is that of Python's b32encode(sha256(b"\x04MS 1\x04here").digest()).
	if got, want := r.Mint(record.Collections, "MS 1", "here").Value(), "http://x/id/collection/ms-1-7zw6flhef475v"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if r.Mint(record.Collections, "a", "bc") == r.Mint(record.Collections, "a", "b", "c") {
		t.Error("scopes run together")
	}
	if r.MintGlobal(record.Agents, "0000-0002-1825-009x") != r.MintGlobal(record.Agents, "https://orcid.org/0000-0002-1825-009X") {
		t.Error("two spellings of an ORCID differ")
	}
}
