package rif_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func object(group, key, body string) string {
	return fmt.Sprintf(`<registryObject group=%q><key>%s</key><originatingSource>s</originatingSource>%s</registryObject>`, group, key, body)
}

func read(t *testing.T, objects ...string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, "<registryObjects>"+strings.Join(objects, "\n")+"</registryObjects>", mappers.ReadOptions{})
}

func want(t *testing.T, im *crosswalk.Import, path string, values ...string) {
	t.Helper()
	if got := im.Follow(path); !slices.Equal(got, values) {
		t.Errorf("%s = %q, want %q", path, got, values)
	}
}

func TestDocumentedElements(t *testing.T) {
	content, err := os.ReadFile("testdata/every-element.xml")
	if err != nil {
		t.Fatal(err)
	}
	im := crosswalk.Read(t, string(content), mappers.ReadOptions{})
	source := crosswalk.Output{Bytes: content}.XML(t)
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "rif.md"), "Elements") {
		texts, from := source.Texts("registryObject/collection/"+row[0]), im
		if texts == nil {
			texts, from = source.Texts("registryObject/service/"+row[0]), &crosswalk.Import{Graph: im.Graph, Records: im.Records[1:]}
		}
		if texts == nil {
			t.Errorf("the fixture has no %s", row[0])
		}
		for _, text := range texts {
			if got := from.Follow(row[1]); !slices.ContainsFunc(got, func(v string) bool { return strings.Contains(v, text) }) {
				t.Errorf("%s: %s = %q, which lacks %q", row[0], row[1], got, text)
			}
		}
	}
}

func TestRelatedKeysResolve(t *testing.T) {
	for _, key := range []string{"17", "example.org/17", "https://orcid.org/0000-0002-1825-0097", crosswalk.Base + "/id/agent/ada-abcdefghijklm"} {
		for _, class := range []string{"collection", "party", "activity", "service"} {
			referrer := read(t, object("G", "c", `<collection type="dataset"><relatedObject><key>`+key+`</key><relation type="hasAssociationWith"/></relatedObject></collection>`))
			target := read(t, object("G", key, "<"+class+` type="t"/>`))
			want(t, referrer, "dcat:qualifiedRelation/lode:relatedObject", target.Records[0].IRI.Value())
		}
	}
}

func TestIRIs(t *testing.T) {
	iri := func(group, key string) string {
		return read(t, object(group, key, `<party type="person"/>`)).Records[0].IRI.Value()
	}
	if iri("A", "17") == iri("B", "17") {
		t.Error("two groups' local keys collide")
	}
	if iri("A", "a.example/17") != iri("B", "a.example/17") {
		t.Error("a key with an authority depends on the group")
	}
	mint := crosswalk.Read(t, "ID,Given_Name\n17,Ada\n", mappers.ReadOptions{})
	if iri("A", "redbox-mint.googlecode.com/parties_people/17") != mint.Records[0].IRI.Value() {
		t.Error("a Mint key has another IRI in RIF-CS")
	}
}

func TestInverseRelationGivesTheCoreProperty(t *testing.T) {
	im := read(t, object("G", "c", `<collection type="dataset"/>`),
		object("G", "p", `<party type="person"><name><namePart type="family">Specimen</namePart><namePart type="given">Ada</namePart></name>
			<relatedObject><key>c</key><relation type="isCollectorOf"/></relatedObject></party>`))
	want(t, im, "dc:creator/foaf:name", "Specimen, Ada")
	want(t, im, "rdf:type", "http://purl.org/dc/dcmitype/Collection", "http://vivoweb.org/ontology/core#Dataset")
}

func TestCitationSuppliesWhatIsLacking(t *testing.T) {
	im := read(t, object("G", "c", `<collection type="dataset"><dates type="created"><date type="dateFrom" dateFormat="W3CDTF">20010203</date></dates>
		<citationInfo><citationMetadata><contributor><namePart>Ada</namePart></contributor>
		<date type="created">1999</date><date type="publicationDate">2002</date></citationMetadata></citationInfo></collection>`))
	want(t, im, "dcterms:created", "2001-02-03")
	want(t, im, "dcterms:issued", "2002")
	want(t, im, "dc:creator", "Ada")
}

func TestMarkupBecomesText(t *testing.T) {
	for _, markup := range []string{
		`&lt;p&gt;Salt &amp;amp; sand&lt;/p&gt;&lt;p&gt;pH &amp;lt; 7&lt;/p&gt;`,
		`<![CDATA[<p>Salt &amp; sand</p><p>pH &lt; 7</p>]]>`,
		`<p>Salt &amp; sand</p><p>pH &lt; 7</p>`,
	} {
		im := read(t, object("G", "c", `<collection type="dataset"><description type="full">`+markup+`</description></collection>`))
		want(t, im, "dc:description", "Salt & sand\n\npH < 7")
	}
}

func TestReports(t *testing.T) {
	im := read(t, object("G", "", `<party type="person"/>`), object("G", "empty", ""),
		object("G", "c", `<collection type="dataset" colour="red"><shelf>3</shelf><existenceDates><startDate>2000</startDate></existenceDates></collection>`))
	failures := []string{"the registryObject has no key", `record "empty": the registryObject holds no collection, party, activity or service`}
	if got := im.Messages(mappers.Failure); !slices.Equal(got, failures) {
		t.Errorf("failures = %q", got)
	}
	if got := im.Messages(mappers.Unmapped); !slices.Equal(got, []string{"collection/@colour", "collection/shelf", "collection/existenceDates"}) {
		t.Errorf("unmapped = %q", got)
	}
}
