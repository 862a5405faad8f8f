package ids

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func TestInlineKeepsOrderAndText(t *testing.T) {
	for datatype, ascending := range map[triples.Term][]string{
		vocab.XSDBoolean:  {"false", "true"},
		vocab.XSDInteger:  {"-36028797018963968", "-10", "-9", "0", "9", "10", "36028797018963967"},
		vocab.XSDDecimal:  {"-10.0", "-0.5", "-0.000001", "0.0", "0.05", "0.5", "2.0", "10.123456"},
		vocab.XSDDate:     {"0001-01-01", "1969-12-31", "1970-01-01", "2024-02-29", "9999-12-31"},
		vocab.XSDDateTime: {"0001-01-01T00:00:00Z", "1969-12-31T23:59:59Z", "1970-01-01T00:00:00Z", "9999-12-31T23:59:59Z"},
	} {
		var previous ID
		for _, text := range ascending {
			term := triples.Typed(text, datatype)
			id, ok := Inline(term)
			if !ok || id <= previous || id.InlineTerm() != term || id.Kind() != triples.KindLiteral {
				t.Errorf("%s: id %x, %v after %x gives %v", text, id, ok, previous, id.InlineTerm())
			}
			previous = id
		}
	}
}

func TestOtherFormsAreNotInline(t *testing.T) {
	for datatype, texts := range map[triples.Term][]string{
		vocab.XSDBoolean:      {"1", "0", "TRUE", ""},
		vocab.XSDInteger:      {"007", "+1", "-0", " 1", "1.0", "36028797018963968", "1_0", ""},
		vocab.XSDDecimal:      {"1", "1.", ".5", "1.50", "-0.0", "0.0000001", "99999999999.0", "1.-5"},
		vocab.XSDDate:         {"2023-02-29", "2024-01-01Z", "0000-01-01", "2024-1-1"},
		vocab.XSDDateTime:     {"2024-01-01T00:00:00", "2024-01-01T00:00:00+00:00", "2024-01-01T00:00:00.0Z", "2024-01-01T24:00:00Z"},
		vocab.XSD.Term("int"): {"1"},
		vocab.XSDString:       {"1", "true"},
	} {
		for _, text := range texts {
			if id, ok := Inline(triples.Typed(text, datatype)); ok {
				t.Errorf("%q as %v is inline as %v", text, datatype, id.InlineTerm())
			}
		}
	}
}

func TestValue(t *testing.T) {
	for term, want := range map[triples.Term]int64{
		triples.Typed("-1.5", vocab.XSDDecimal):                  -1_500_000,
		triples.Typed("1969-12-30", vocab.XSDDate):               -2,
		triples.Typed("2001-09-09T01:46:40Z", vocab.XSDDateTime): 1_000_000_000,
	} {
		if id, _ := Inline(term); id.Value() != want {
			t.Errorf("value of %v = %d, want %d", term, id.Value(), want)
		}
	}
}

func TestLocalIDsKeepTheirKindAndStayOutOfTheStore(t *testing.T) {
	iri := triples.IRI("urn:x")
	for _, term := range []triples.Term{
		iri, triples.IRI(triples.PrivatePrefix + "x"), triples.Blank("b"), triples.String("s"), triples.LangString("s", "en"),
		triples.Typed("1", iri), triples.TripleTerm(triples.Triple{S: iri, P: iri, O: iri}),
	} {
		if id := NewLocal(term, 3); id.Kind() != term.Kind() || !id.IsLocal() || id.IsInline() || id.InDictionary() {
			t.Errorf("local id %x of %v", id, term)
		}
	}
}

func FuzzInline(f *testing.F) {
	for _, seed := range []string{"true", "-12", "0.25", "2024-02-29", "2024-02-29T01:02:03Z"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, datatype := range []triples.Term{vocab.XSDBoolean, vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDate, vocab.XSDDateTime} {
			term := triples.Typed(text, datatype)
			if id, ok := Inline(term); ok && id.InlineTerm() != term {
				t.Errorf("%v came back as %v", term, id.InlineTerm())
			}
		}
	})
}
