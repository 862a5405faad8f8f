package redbox_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

const (
	everyField = "testdata/every-field.tfpackage"
	xsd        = "rifcs/registryObjects.xsd"
)

type fields = map[string]string

func fixture(t *testing.T) (f fields) {
	t.Helper()
	content, err := os.ReadFile(everyField)
	if err == nil {
		err = json.Unmarshal(content, &f)
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func read(t *testing.T, f fields) *crosswalk.Import {
	t.Helper()
	content, err := json.Marshal(f)
	if err != nil {
		t.Fatal(err)
	}
	return readText(t, string(content))
}

func readText(t *testing.T, text string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, text, mappers.ReadOptions{})
}

func withPrivate(im *crosswalk.Import) *crosswalk.Import {
	return &crosswalk.Import{Records: im.Records, Graph: triples.NewGraph(slices.Concat(im.Records[0].Public, im.Records[0].Private)...)}
}

func want(t *testing.T, im *crosswalk.Import, path string, values ...string) {
	t.Helper()
	if got := im.Follow(path); !slices.Equal(got, values) {
		t.Errorf("%s = %q, want %q", path, got, values)
	}
}

func holds(values []string, text string) bool {
	return slices.ContainsFunc(values, func(v string) bool { return strings.Contains(v, text) })
}

// TestDocumentedFields takes each row of the manual's table from input to triple to output.
func TestDocumentedFields(t *testing.T) {
	f := fixture(t)
	im := read(t, f)
	if im.Notices != nil {
		t.Errorf("notices: %v", im.Notices)
	}
	out := im.Write(t, "rif", mappers.WriteOptions{})
	doc, public := out.XML(t), fmt.Sprint(im.Records[0].Public)
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "redbox.md"), "Fields") {
		key, path, element := strings.Replace(row[0], ".N.", ".1.", 1), row[1], row[2]
		value, ok := f[key]
		if delete(f, key); !ok {
			t.Errorf("the fixture has no %s", key)
		}
		isBox, from := slices.Contains([]string{"on", "off", "true"}, value), im
		if isBox {
			value = ""
		}
		if element == "private" {
			if from = withPrivate(im); im.Follow(path) != nil || !isBox && strings.Contains(public, value) {
				t.Errorf("%s is public", key)
			}
		}
		if got := from.Follow(path); !holds(got, value) {
			t.Errorf("%s: %s = %q, which lacks %q", key, path, got, value)
		}
		if element == "private" || element == "-" {
			if !isBox && bytes.Contains(out.Bytes, []byte(">"+value+"<")) {
				t.Errorf("%s is in the RIF-CS", key)
			}
		} else if got := append(doc.Texts("registryObject/collection/"+element), doc.Texts("registryObject/"+element)...); !holds(got, value) {
			t.Errorf("%s: %s = %q, which lacks %q", key, element, got, value)
		}
	}
	if len(f) > 0 {
		t.Errorf("the page lacks %q", slices.Sorted(maps.Keys(f)))
	}
	testenv.ValidXML(t, xsd, out.Bytes)
}

func TestRelationsAndCodes(t *testing.T) {
	doc := read(t, fixture(t)).Write(t, "rif", mappers.WriteOptions{}).XML(t)
	got := fields{}
	for _, related := range doc.All("registryObject/collection/relatedObject") {
		got[related.Texts("key")[0]] = strings.Join(related.Texts("relation/@type"), " ")
	}
	if diff := cmp.Diff(fields{
		"redbox-mint.googlecode.com/parties/people/11": "hasCollector",
		"redbox-mint.googlecode.com/parties/people/12": "isPrimaryContactFor",
		"redbox-mint.googlecode.com/parties/group/22":  "isManagedBy",
		"https://grants.example.org/activities/31":     "isOutputOf",
		"https://related.example.org/dataset":          "isDerivedFrom",
	}, got); diff != "" {
		t.Error(diff)
	}
	doc.Want(t, "registryObject/collection/subject[type=anzsrc-for]", "0405")
	doc.Want(t, "registryObject/collection/subject[type=anzsrc-seo]", "9699")
	doc.Want(t, "registryObject/collection/name/@lang", "fr")
	if types := doc.Texts("registryObject/collection/rights/licence/@type"); !slices.Contains(types, "CC-BY-SA") {
		t.Errorf("licence types = %q", types)
	}
}

func TestSpellingsGiveTheSameRecord(t *testing.T) {
	documented := strings.NewReplacer(
		"dc:description.1.", "dc:description:0:", ".foaf:Organization.", ".foaf.Organization.", "dc:type.skos:prefLabel", "dc:type.skos.prefLabel",
		"dc:additionalidentifier.1.type", "dc:additionalidentifier.dc:type", "dc:additionalidentifier.1.", "dc:additionalidentifier.",
		"dtm.foaf:Agent.foaf:name", "dtm.foaf:Agent.foaf.name", "recordAsLocation", "redboxAsLocation",
		"GeographicLocation.1.rdf:PlainLiteral", "GeographicLocation.0.gn:name", ".1.foaf:Organization.", ".0.foaf.Organization.", ".1.", ".0.")
	respelled := fields{}
	for key, value := range fixture(t) {
		respelled[documented.Replace(key)] = value
	}
	same := func(name string, a, b *crosswalk.Import) {
		if diff := cmp.Diff(fmt.Sprint(a.Records[0].Public, a.Records[0].Private, a.Notices), fmt.Sprint(b.Records[0].Public, b.Records[0].Private, b.Notices)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	same("as documented", read(t, fixture(t)), read(t, respelled))
	same("nested",
		read(t, fields{"dc:title": "T", "dc:creator.foaf:Person.10.foaf:name": "A", "dc:creator.foaf:Person.2.foaf:name": "B", "dc:creator.foaf:Person.3.foaf:name": "null"}),
		readText(t, `{"dc:title": "T", "dc:creator": {"foaf:Person": [{"foaf:name": "B"}, {"foaf:name": null}, {"foaf:name": "A"}]},}`))
}

func TestValues(t *testing.T) {
	const place = "dc:coverage.vivo:GeographicLocation.1."
	for _, c := range []struct {
		in   fields
		path string
		want []string
	}{
		{fields{"dc:description.1.shadow": "&lt;p&gt;a &amp;amp; b&lt;/p&gt;", "description": "stale"}, "description", []string{"a & b"}},
		{fields{"dc:description": "one string"}, "description[type=full]", []string{"one string"}},
		{fields{"dc:accessRights.rdf:PlainLiteral": "Ask"}, "rights/accessRights", []string{"Ask"}},
		{fields{"dc:accessRightsType": "open"}, "rights/accessRights/@type", []string{"open"}},
		{fields{"redbox:creativeCommonsLicense.dc:identifier": "http://creativecommons.org/licenses/by-nc-nd/3.0/au"}, "rights/licence/@type", []string{"CC-BY-NC-ND"}},
		{fields{"dc:coverage.redbox:timePeriod": "1990"}, "coverage/temporal/text", []string{"1990"}},
		{fields{"dc:coverage.vivo:DateTimeInterval.vivo:end": "1990"}, "coverage/temporal/date/@type", []string{"dateTo"}},
		{fields{"dc:coverage.vivo:DateTimeInterval.vivo:start": "01/02/2003"}, "coverage/temporal/text", []string{"from 01/02/2003"}},
		{fields{place + "dc:type": "free", place + "gn:name": "Bay", place + "geo:long": "1", place + "geo:lat": "2"}, "coverage/spatial[type=dcmiPoint]", []string{"name=Bay; east=1; north=2; projection=WGS84"}},
		{fields{place + "redbox:wktRaw": "POLYGON((1 2, 3 4,1 2))"}, "coverage/spatial[type=kmlPolyCoords]", []string{"1,2 3,4 1,2"}},
		{fields{"dc:subject.anzsrc:for.1.skos:prefLabel": "0101 – Pure - and more"}, "subject", []string{"0101"}},
		{fields{"dc:relation.vivo:Dataset.1.dc:identifier": "https://example.org/d"}, "relatedObject", nil},
		{fields{"foaf:fundedBy.vivo:Grant.1.redbox:grantNumber": "7", "foaf:fundedBy.vivo:Grant.1.redbox:internalGrant": "on"}, "relatedObject", nil},
		{fields{"dc:creator.foaf:Person.2.foaf:name": "A", "identifierText.2.creatorName.input": "https://example.org/a"}, "relatedObject/key", []string{"https://example.org/a"}},
		{fields{"dc:biblioGraphicCitation.skos:prefLabel": "draft"}, "citationInfo", nil},
	} {
		c.in["dc:title"] = "T"
		read(t, c.in).Write(t, "rif", mappers.WriteOptions{}).XML(t).Want(t, "registryObject/collection/"+c.path, c.want...)
	}
}

func TestUnpublished(t *testing.T) {
	for text, private := range map[string]bool{
		`{"dc:title": "T", "redbox:embargo.redbox:isEmbargoed": "on"}`:                                    true,
		`{"dc:title": "T", "redbox:embargo": {"redbox:isEmbargoed": true}}`:                               true,
		`{"dc:title": "T", "redbox:embargo.redbox:isEmbargoed": "", "redbox:embargo.dc:date": "2999-01"}`: false,
		`{"title": "T", "datatype": "dataset", "embargoByDate": ["on"]}`:                                  true,
		`{"title": "T", "datatype": "dataset", "embargoByDate": false}`:                                   false,
		`{"dc:title": "T", "packageType": "dmpt"}`:                                                        true,
		`{"workflow": {"stage": "draft"}, "metadata": {"title": "T", "datatype": "dataset"}}`:             true,
		`{"workflow": {"stage": "published"}, "metadata": {"title": "T", "datatype": "dataset"}}`:         false,
	} {
		im := readText(t, text)
		if want(t, withPrivate(im), "dc:title", "T"); (im.Graph.Len() == 0) != private {
			t.Errorf("%s: %d public triples", text, im.Graph.Len())
		}
	}
}

func TestIRIWithNoIdentifier(t *testing.T) {
	iri := func(key, value string) triples.Term {
		return read(t, fields{"dc:title": "Survey", "dc:created": "2020-01-13", key: value}).Records[0].IRI
	}
	if iri("dc:description", "old") != iri("dc:description", "new") {
		t.Error("editing the description makes a new record")
	}
	for _, key := range []string{"dc:title", "dc:created", "dc:creator.foaf:Person.1.foaf:name", "bibo:Website.1.dc:identifier", "recordAsLocationDefault"} {
		if iri(key, "2001") == iri(key, "2002") {
			t.Errorf("records that differ in %s collide", key)
		}
	}
}

func TestPortal(t *testing.T) {
	im := readText(t, `{"title": "Reef", "datatype": "dataset", "description": "<p>Corals</p>", "finalKeywords": ["coral"], "citation_doi": "10.5072/reef",
		"citation_generated": "Reef. {ID_WILL_BE_HERE}", "startDate": "2001-02-13", "dc:accessRights": "Open", "colour": "red",
		"dc:subject_anzsrc:for": [{"name": "06 - BIOLOGICAL SCIENCES", "label": "BIOLOGICAL SCIENCES", "notation": "06"}],
		"foaf:fundedBy_vivo:Grant": [{"dc_title": "Reefs", "dc_identifier": ["example.org/grant/1"], "grant_number": ["1"]}],
		"geospatial": {"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[1, 2], [3, 4], [1, 2]]]}}]},
		"creators": [{"given_name": "Ada", "family_name": "Specimen", "email": "SECRET@example.edu", "username": "SECRET"}],
		"dataLocations": [{"type": "url", "location": "https://example.edu/reef", "selected": true}, {"type": "url", "location": "https://SECRET.example.edu/"},
			{"type": "attachment", "name": "reef.csv", "location": "SECRET/1", "selected": true}],
		"related_publications": [{"related_title": "Paper", "related_url": "https://example.org/p", "related_notes": "SECRET"}],
		"dataowner_name": "SECRET", "reviewerNote": "SECRET", "contributor_data_manager": {"text_full_name": "SECRET"}}`)
	want(t, im, "dc:description", "Corals")
	want(t, im, "dc:subject", "BIOLOGICAL SCIENCES", "coral")
	want(t, im, "dc:creator/foaf:name", "Specimen, Ada")
	want(t, im, "dcterms:temporal", "2001-02-13/")
	want(t, im, "dcterms:spatial/rdf:value", "1,2 3,4 1,2")
	want(t, im, "dcterms:accessRights/dc:type", "open")
	want(t, im, "dcterms:bibliographicCitation/rdf:value", "Reef. 10.5072/reef")
	want(t, im, "foaf:fundedBy/dc:identifier", "example.org/grant/1")
	want(t, im, "foaf:page", "https://example.edu/reef")
	want(t, im, "dcat:distribution/dc:title", "reef.csv")
	want(t, im, "dc:relation/rdf:value", "Paper")
	if public := fmt.Sprint(im.Records[0].Public); strings.Contains(strings.ToUpper(public), "SECRET") {
		t.Errorf("a private field is public: %s", public)
	}
	if got := im.Messages(mappers.Unmapped); !slices.Equal(got, []string{"colour"}) {
		t.Errorf("unmapped = %q", got)
	}
}

func FuzzRead(f *testing.F) {
	seed, err := os.ReadFile(everyField)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, content []byte) {
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{Format: "redbox"})
		if err != nil && strings.Contains(err.Error(), "a bug in") {
			t.Fatal(err)
		}
		for _, rec := range im.Records {
			if slices.ContainsFunc(slices.Concat(rec.Public, rec.Private), func(t triples.Triple) bool { return !t.S.IsIRI() }) {
				t.Errorf("a subject is no IRI: %v", rec)
			}
			if len(rec.Public) > 0 {
				im.Write(t, "rif", mappers.WriteOptions{}, rec.IRI).XML(t)
			}
		}
	})
}
