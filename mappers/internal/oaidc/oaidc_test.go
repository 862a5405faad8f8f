package oaidc_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

const schema = "oai/oai_dc.xsd"

func dc(elements string) string {
	return `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"
		xmlns:dcterms="http://purl.org/dc/terms/">` + elements + `</oai_dc:dc>`
}

func harvested(id, elements string) string {
	return `<record><header><identifier>` + id + `</identifier></header><metadata>` + dc(elements) + `</metadata></record>`
}

func read(t *testing.T, text string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, text, mappers.ReadOptions{})
}

// lines writes a record, and returns each element as "name: text".
func lines(t *testing.T, im *crosswalk.Import, record ...triples.Term) []string {
	t.Helper()
	var lines []string
	for _, e := range im.Write(t, "oai_dc", mappers.WriteOptions{Institution: "Example University"}, record...).XML(t).Children {
		lines = append(lines, e.XMLName.Local+": "+e.Text)
	}
	return lines
}

func TestDocumentedRows(t *testing.T) {
	for heading, wrap := range map[string]func(string) string{
		"Reading": dc,
		"ReDBox records": func(field string) string {
			if !strings.HasPrefix(field, `"dc:title"`) {
				field += `, "dc:title": "Seagrass"`
			}
			return `{"redbox:formVersion": "1.9", ` + field + `}`
		},
	} {
		for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "dc.md"), heading) {
			t.Run(row[0], func(t *testing.T) {
				im := read(t, wrap(row[0]))
				if path, value, _ := strings.Cut(row[1], "` = `"); !slices.Contains(im.Follow(path), value) {
					t.Errorf("%s = %q, want %q", path, im.Follow(path), value)
				}
				if got := lines(t, im); row[2] != "" && !slices.Contains(got, row[2]) {
					t.Errorf("wrote %q, want %q", got, row[2])
				}
				if unmapped := im.Messages(mappers.Unmapped); len(unmapped) > 0 {
					t.Errorf("unmapped: %q", unmapped)
				}
			})
		}
	}
}

func TestReDBoxLeavesOutWhatItsMappingDoes(t *testing.T) {
	im := crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", "seagrass-survey.tfpackage"), mappers.ReadOptions{})
	got := slices.DeleteFunc(lines(t, im), func(line string) bool { return strings.HasPrefix(line, "description: ") })
	want := []string{
		"title: Seagrass cover in Example Bay, 2019 to 2021", "creator: Specimen, Zoë", "creator: Placeholder, Arlo",
		"subject: Ecology", "subject: estuaries", "subject: seagrass", "subject: Three southern summers",
		"contributor: Example University. Example Coastal Institute", "date: 2022-03-14", "type: dataset",
		"identifier: https://data.example.edu/seagrass-cover", "language: eng",
		"relation: https://journal.example.org/articles/seagrass-recovery", "rights: https://creativecommons.org/licenses/by/4.0/",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEveryKindIsWritten(t *testing.T) {
	for class, word := range map[string]string{
		"foaf:Person": "Person", "foaf:Organization": "Organization", "foaf:Agent": "Agent",
		"dcmitype:Service": "Service", "foaf:Project": "Project",
	} {
		im := crosswalk.Turtle(t, `<rec> a `+class+`; foaf:name "Weir" .`)
		if diff := cmp.Diff([]string{"title: Weir", "type: " + word, "identifier: " + im.Records[0].IRI.Value()}, lines(t, im)); diff != "" {
			t.Errorf("%s: %s", class, diff)
		}
	}
}

func TestOddValuesAreValid(t *testing.T) {
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:title "a\u0000<b>]]>&"@en, "\u0001", [];
		dc:creator [], <http://example.org/x>, 7; dc:subject [], <<( <a> <b> <c> )>>; dc:language 1.5; dc:relation [ rdf:value "" ] .`)
	testenv.ValidXML(t, schema, im.Write(t, "oai_dc", mappers.WriteOptions{}).Bytes)
}

func TestCreatorsKeepTheirOrder(t *testing.T) {
	im := read(t, dc(`<dc:creator>Zed</dc:creator><dc:creator>Abe</dc:creator><dc:creator>Max</dc:creator>`))
	im.Write(t, "oai_dc", mappers.WriteOptions{}).XML(t).Want(t, "creator", "Zed", "Abe", "Max")
}

func TestIdentity(t *testing.T) {
	title, other := "<dc:title>Eels</dc:title>", "<dc:title>Elvers</dc:title>"
	id := func(text string) string { return "<dc:identifier>" + text + "</dc:identifier>" }
	for name, c := range map[string]struct {
		a, b string
		same bool
	}{
		"a corrected title":      {harvested("oai:a.example:1", title), harvested("oai:a.example:1", other), true},
		"two repositories":       {harvested("oai:a.example:1", title), harvested("oai:b.example:1", title), false},
		"two on localhost":       {harvested("oai:localhost:1", title+id("http://a.example/1")), harvested("oai:localhost:1", title+id("http://b.example/1")), false},
		"one on localhost":       {harvested("oai:localhost:1", title+id("http://a.example/1")), harvested("oai:localhost:1", other+id("https://a.example/1")), true},
		"two at the default":     {harvested("oai:generic.eprints.org:1", id("http://a.example/1")), harvested("oai:generic.eprints.org:1", id("http://b.example/1")), false},
		"spellings of a DOI":     {dc(title + id("doi:10.5072/AB")), dc(other + id("https://doi.org/10.5072/ab")), true},
		"a shared ISSN":          {dc(title + id("0000-0019")), dc(other + id("0000-0019")), false},
		"a shared home page":     {dc(title + id("http://a.example/")), dc(other + id("http://a.example/")), false},
		"a title with no number": {dc(title + "<dc:date>2001</dc:date>"), dc(title + "<dc:date>2002</dc:date>"), false},
	} {
		if a, b := read(t, c.a).Records[0].IRI, read(t, c.b).Records[0].IRI; (a == b) != c.same {
			t.Errorf("%s: %v and %v", name, a, b)
		}
	}
}

func TestWhatIsNotReadIsReported(t *testing.T) {
	im := read(t, "<all>"+dc(`<dc:title>Eels</dc:title><dcterms:audience>Pupils</dcterms:audience><x:title xmlns:x="urn:x">No</x:title>`)+dc("<dc:title/>")+"</all>")
	if got := im.Messages(mappers.Unmapped); !slices.Equal(got, []string{"audience", "title"}) {
		t.Errorf("unmapped: %q", got)
	}
	if got := im.Messages(mappers.Failure); len(got) != 1 || !strings.Contains(got[0], "no Dublin Core element") {
		t.Errorf("refused: %q", got)
	}
}

func TestCorpus(t *testing.T) {
	start := regexp.MustCompile(`<oai_?dc:dc[\s>]`)
	seen := map[triples.Term]bool{}
	var documents [][]byte
	for _, path := range testenv.SharedGlob(t, "corpus/oai_dc/*.xml") {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		want := len(start.FindAll(content, -1))
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{})
		if len(im.Records) != want || err != nil && (want > 0 || !errors.Is(err, mappers.ErrUnknownFormat)) {
			t.Errorf("%s: %d records, want %d: %v", filepath.Base(path), len(im.Records), want, err)
		}
		for _, rec := range im.Records {
			if seen[rec.IRI] {
				t.Errorf("two records are %v", rec.IRI)
			}
			seen[rec.IRI] = true
			documents = append(documents, im.Write(t, "oai_dc", mappers.WriteOptions{}, rec.IRI).Bytes)
		}
	}
	testenv.ValidXML(t, schema, documents...)
}

func FuzzRead(f *testing.F) {
	f.Add(`<dc:title xml:lang="en">Eels</dc:title><dc:coverage>1900-1910</dc:coverage><dc:identifier>hdl:1/2</dc:identifier>`)
	f.Fuzz(func(t *testing.T, elements string) {
		im, err := crosswalk.Try(t, strings.NewReader(dc(elements)), mappers.ReadOptions{Format: "oai_dc"})
		im.WantSound(t, err, "oai_dc")
	})
}
