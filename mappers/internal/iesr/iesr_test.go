package iesr_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/display"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const registry = "https://registry.example/entity/"

func description(entities ...string) string {
	return `<iesrDescription xmlns="http://iesr.ac.uk/" xmlns:iesr="http://iesr.ac.uk/terms/#" xmlns:dc="http://purl.org/dc/elements/1.1/"
		xmlns:dcterms="http://purl.org/dc/terms/" xmlns:rslpcd="http://purl.org/rslp/terms#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">` +
		strings.Join(entities, "") + `</iesrDescription>`
}

func entity(kind, key, properties string) string {
	return fmt.Sprintf(`<iesr:%s><dc:identifier>%s</dc:identifier><dc:title>Title of %[2]s</dc:title>%s</iesr:%[1]s>`, kind, key, properties)
}

func read(t *testing.T, text string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, text, mappers.ReadOptions{})
}

func write(t *testing.T, im *crosswalk.Import, format string) string {
	t.Helper()
	return string(im.Write(t, format, mappers.WriteOptions{}).Bytes)
}

func sorted(im *crosswalk.Import) []string {
	var lines []string
	for triple := range im.Graph.All() {
		lines = append(lines, fmt.Sprint(triple))
	}
	slices.Sort(lines)
	return lines
}

// Each documented property goes from XML to a triple, and on to XML, the full display and its index.
func TestEveryProperty(t *testing.T) {
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "iesr.md"), "Properties") {
		kind, label, element, index := row[0], row[1], row[2], row[4]
		for scheme := range strings.SplitSeq(row[3], ", ") {
			t.Run(label+" "+scheme, func(t *testing.T) {
				value, xsiType := "1901/1902", ""
				if scheme != "" {
					xsiType = cmp.Or(map[string]string{"DDC": "dcterms:"}[scheme], "iesr:") + scheme
				}
				property := fmt.Sprintf(`<%s xsi:type="%s">%s</%[1]s>`, element, xsiType, value)
				text := entity(kind, registry+"1", property)
				if kind == "admeta" {
					text = entity("Agent", registry+"1", "<iesr:admeta>"+property+"</iesr:admeta>")
				}
				im := read(t, description(text))

				prefix, local, _ := strings.Cut(element, ":")
				object := triples.String(value)
				if schemePrefix, name, ok := strings.Cut(xsiType, ":"); ok {
					object = triples.Typed(value, triples.IRI(vocab.Prefixes()[schemePrefix]+name))
				}
				if _, ok := triples.First(im.Graph, triples.Term{}, triples.IRI(vocab.Prefixes()[prefix]+local), object); !ok || len(im.Notices) > 0 {
					t.Errorf("no %s %v in %q; %v", element, object, sorted(im), im.Notices)
				}
				if got := im.Write(t, "iesr", mappers.WriteOptions{}).XML(t).Texts(kind + "/" + local + "[type=" + xsiType + "]"); !slices.Contains(got, value) {
					t.Errorf("wrote %q", got)
				}
				if got := write(t, im, "sutrs"); !strings.Contains(got, "\n"+label+": "+value+"\n") || strings.Count(got, value) != 1 {
					t.Errorf("displayed\n%s", got)
				}
				wantIndexed(t, display.Index(view.Of(im.Graph, im.Records[0].IRI)), index, value)
			})
		}
	}
}

func wantIndexed(t *testing.T, x display.Indexes, index, value string) {
	t.Helper()
	if slices.Contains(x.AllFields, value) != (index != "") {
		t.Errorf("All fields has %q", x.AllFields)
	}
	for name, values := range map[string]string{
		"Title": fmt.Sprint(x.Title), "Description": fmt.Sprint(x.Description), "Subject": fmt.Sprint(x.Subject),
		"Dewey Class": fmt.Sprint(x.DeweyClass), "Date Range": fmt.Sprint(x.DateRange), "Available By": fmt.Sprint(x.AvailableBy),
	} {
		if strings.Contains(values, value) != (name == index) {
			t.Errorf("%s has %s", name, values)
		}
	}
}

// everything is a record with each property in plain text, in a language, as a URI and in schemes.
func everything(t *testing.T) string {
	properties := map[string]string{
		"Collection": "<iesr:hasService>" + registry + "2</iesr:hasService><rslpcd:owner>" + registry + "3</rslpcd:owner>",
	}
	for i, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "iesr.md"), "Properties") {
		properties[row[0]] += fmt.Sprintf(`<%s>plain &amp; &lt; %d</%[1]s><%[1]s xml:lang="cy">iaith %[2]d</%[1]s>
			<%[1]s xsi:type="dcterms:URI">https://example.org/%[2]d</%[1]s><%[1]s xsi:type="dcterms:URI">%[3]sfar%[2]d</%[1]s>
			<%[1]s xsi:type="iesr:Unheard">code %[2]d</%[1]s>`, row[2], i, registry)
	}
	admin := "<iesr:admeta>" + properties["admeta"] + "</iesr:admeta>"
	return description(entity("Collection", registry+"1", properties["Collection"]), admin,
		entity("Service", registry+"2", properties["Service"]), entity("Agent", registry+"3", properties["Agent"]+admin))
}

func TestRoundTripLosesNothing(t *testing.T) {
	sample, err := os.ReadFile(testenv.Root(t, "testdata", "samples", "wexmoor-ballads.iesr.xml"))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{string(sample), everything(t)} {
		first := read(t, text)
		if len(first.Records) != 1 || len(first.Notices) > 0 {
			t.Errorf("%d records; %v", len(first.Records), first.Notices)
		}
		if diff := gocmp.Diff(sorted(first), sorted(read(t, write(t, first, "iesr")))); diff != "" {
			t.Error(diff)
		}
	}
}

func TestEverySampleIsWrittenAndReadBack(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Root(t, "testdata", "samples", "*.*"))
	written := 0
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		im, _ := crosswalk.Try(t, file, mappers.ReadOptions{Name: path})
		for _, rec := range im.Records {
			out, err := im.TryWrite("iesr", mappers.WriteOptions{}, rec.IRI)
			if err != nil {
				continue // private, untitled or an activity
			}
			written++
			again := read(t, string(out.Bytes))
			before, after := view.Of(im.Graph, rec.IRI), view.Of(again.Graph, again.Records[0].IRI)
			if len(again.Records) != 1 || len(again.Notices) > 0 || before.Title() != after.Title() ||
				before.Kind() == view.Collection && len(before.Subjects()) != len(after.Subjects()) {
				t.Errorf("%s: read back as %q, %v", path, sorted(again), again.Notices)
			}
		}
	}
	if written < len(paths) {
		t.Errorf("%d samples gave only %d records", len(paths), written)
	}
}

func TestWhatMakesARecord(t *testing.T) {
	im := read(t, description(
		entity("Agent", "a1", "<iesr:administers>s1</iesr:administers>"), entity("Agent", "a2", ""),
		entity("Service", "s1", "<iesr:serves>c1</iesr:serves>"), entity("Service", "s2", "<rslpcd:administrator>a1</rslpcd:administrator>"),
		entity("Collection", "c1", "<iesr:mascot>Eel</iesr:mascot>"), "<iesr:Collection><dc:identifier>c2</dc:identifier></iesr:Collection>"))
	var titles []string
	for _, rec := range im.Records {
		titles = append(titles, view.Of(im.Graph, rec.IRI).Label())
	}
	got := slices.Concat(titles, im.Follow("iesr:hasService/rslpcd:administrator/foaf:name"), im.Messages(mappers.Unmapped), im.Messages(mappers.Failure))
	want := []string{"Title of c1", "Title of s2", "Title of a2", "Title of a1", "Collection/mascot", `record "c2": the Collection has no dc:title`}
	if diff := gocmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestASharedAgentDoesNotRepeatItsOtherCollections(t *testing.T) {
	im := read(t, description(entity("Collection", "c1", ""), entity("Collection", "c2", ""),
		entity("Agent", "a", "<iesr:owns>c1</iesr:owns><iesr:owns>c2</iesr:owns>")))
	if strings.Contains(fmt.Sprint(im.Records[0].Public), im.Records[1].IRI.Value()) {
		t.Errorf("the first record names the second: %v", im.Records[0].Public)
	}
	im.Write(t, "iesr", mappers.WriteOptions{}).XML(t).Want(t, "Agent/owns", "c1", "c2")
}

func TestLinksResolveAcrossFiles(t *testing.T) {
	part := read(t, description(entity("Collection", registry+"1", "<dcterms:isPartOf>"+registry+"9</dcterms:isPartOf>")))
	whole := read(t, description(entity("Collection", registry+"9", "")))
	if got := part.Follow("dcterms:isPartOf"); !slices.Equal(got, []string{whole.Records[0].IRI.Value()}) {
		t.Errorf("part of %q, want %v", got, whole.Records[0].IRI)
	}
}

func TestLocalKeysDoNotCollide(t *testing.T) {
	iri := func(agent string) triples.Term {
		return read(t, description(entity("Collection", "1", ""), entity("Agent", agent, ""))).Records[0].IRI
	}
	if iri("museum") == iri("trust") {
		t.Error("two contributors' collection 1 have one IRI")
	}
}

func TestWhatIESRRequires(t *testing.T) {
	if _, err := crosswalk.Turtle(t, `<rec> a dcmitype:Collection .`).TryWrite("iesr", mappers.WriteOptions{}); err == nil || !strings.Contains(err.Error(), "dc:title") {
		t.Errorf("error: %v", err)
	}
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:title "Mills"; dc:subject "x"^^<http://iesr.ac.uk/terms/#a%22b>, []; rslpcd:owner [ foaf:name "\u0001" ], 7 .`)
	out := im.Write(t, "iesr", mappers.WriteOptions{Datestamp: func(triples.Term) (time.Time, bool) { return time.Unix(0, 0), true }})
	if !strings.Contains(fmt.Sprint(out.Warnings), "Collection Type, Coll Has Service, Subject (DDC)") {
		t.Errorf("warnings: %q", out.Warnings)
	}
	out.XML(t).Want(t, "admeta/modified", "1970-01-01T00:00:00Z")
}

func FuzzRead(f *testing.F) {
	f.Add(`<iesr:hasService>s</iesr:hasService><dc:subject xsi:type="dcterms:DDC">6</dc:subject><iesr:admeta about="s"><dc:source>x</dc:source></iesr:admeta>`)
	f.Fuzz(func(t *testing.T, properties string) {
		im, err := crosswalk.Try(t, strings.NewReader(description(entity("Collection", "c", properties), entity("Service", "s", properties))), mappers.ReadOptions{})
		im.WantSound(t, err, "iesr")
	})
}
