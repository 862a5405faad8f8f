package datacite_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const required = `:rec a dcmitype:Collection ; dc:title "T" ; dc:creator "C" ; dc:publisher "P" ; dcterms:issued "2020" `

func TestEachRowOfTheDocs(t *testing.T) {
	var documents [][]byte
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "datacite.md"), "Mapping") {
		out := crosswalk.Turtle(t, required+"; "+row[0]+" .").Write(t, "datacite", mappers.WriteOptions{})
		if got := out.XML(t).Texts(row[1]); !slices.Contains(got, row[2]) {
			t.Errorf("%s gives %s = %q, want %q", row[0], row[1], got, row[2])
		}
		documents = append(documents, out.Bytes)
	}
	testenv.ValidXML(t, "datacite/metadata.xsd", documents...)
}

func TestErrorNamesEachMissingField(t *testing.T) {
	_, err := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:creator :unnamed ; dc:date "undated" .`).TryWrite("datacite", mappers.WriteOptions{})
	if err == nil || !strings.Contains(err.Error(), "no creator and no title and no publisher and no publication year") {
		t.Errorf("error = %v", err)
	}
}

func TestFallBacks(t *testing.T) {
	for _, c := range []struct {
		triples, publisher, year string
		warnings                 int
	}{
		{`dc:identifier "10.5072/x" ; dc:publisher "P" ; rslpcd:owner "O" ; dcterms:issued "c1998." ; dcterms:created "2001"`, "P", "1998", 0},
		{`rslpcd:owner "O" ; dcterms:available "2005-01/"`, "O", "2005", 0},
		{`dcterms:created "2001-02-03" ; dc:date "2010"`, "Institution", "2001", 1},
		{`rslpcd:contentsDateRange "1918/1941" ; dcterms:isPartOf [ rslpcd:hasLocation "L" ] ; schema:position 1`, "L", "1941", 1},
	} {
		im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:title "T" ; dc:creator "C" ; `+c.triples+" .")
		out := im.Write(t, "datacite", mappers.WriteOptions{Institution: "Institution"})
		out.XML(t).Want(t, "publisher", c.publisher)
		out.XML(t).Want(t, "publicationYear", c.year)
		if len(out.Warnings) != c.warnings {
			t.Errorf("%s: warnings %q", c.triples, out.Warnings)
		}
	}
}

func TestIRIIdentifiesARecordWithNothingBetter(t *testing.T) {
	out := crosswalk.Turtle(t, required+`; dc:identifier "MS 1" .`).Write(t, "datacite", mappers.WriteOptions{})
	out.XML(t).Want(t, "identifier[identifierType=URL]", "http://example.org/rec")
}

func TestOwnerIsTheCreatorOnlyWithAWarning(t *testing.T) {
	const owned = `:rec a dcmitype:Collection ; dc:title "T" ; dcterms:issued "2020" ; rslpcd:owner "Owner" `
	for more, want := range map[string]string{"": "Owner", `; lode:principalInvestigator "PI"`: "PI"} {
		out := crosswalk.Turtle(t, owned+more+" .").Write(t, "datacite", mappers.WriteOptions{})
		out.XML(t).Want(t, "creators/creator/creatorName", want)
		if warned := len(out.Warnings) > 0; warned != (want == "Owner") {
			t.Errorf("for %s, warnings %q", want, out.Warnings)
		}
	}
}
