package drai_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	title = "<collection_title>Mills</collection_title>"
	page  = "<collection_url>https://www.example.org/m</collection_url>"
)

func read(t *testing.T, text string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, text, mappers.ReadOptions{Lookups: map[string]map[string]string{
		"super_collections": {"wexmoor online": "https://example.org/online", "Odd": "no URI"},
		"jacs":              {"Education": "X100", "Milling": "D600, H800"},
	}})
}

// entry makes a record of some fields, and of those that it needs and they lack.
func entry(fields string) string {
	for _, needed := range []string{title, page, "<agent>Wexmoor Museum</agent>"} {
		if start, _, _ := strings.Cut(needed, ">"); !strings.Contains(fields, start+">") {
			fields += needed
		}
	}
	return "<collection>" + fields + "</collection>"
}

func documented(t *testing.T, heading string) [][]string {
	t.Helper()
	return crosswalk.Table(t, testenv.Root(t, "docs", "formats", "iesr.md"), heading)
}

func want(t *testing.T, im *crosswalk.Import, path string, values ...string) {
	t.Helper()
	if got := im.Follow(path); !slices.Equal(got, values) {
		t.Errorf("%s = %q, want %q", path, got, values)
	}
}

func TestDocumentedRows(t *testing.T) {
	for _, row := range documented(t, "DRAI") {
		t.Run(row[0], func(t *testing.T) {
			im := read(t, entry(row[0]))
			path, value, _ := strings.Cut(row[1], "` = `")
			if got := im.Write(t, "iesr", mappers.WriteOptions{}).XML(t).Texts(row[2]); !slices.Contains(got, value) {
				t.Errorf("%s = %q, want %q", row[2], got, value)
			}
			if rest, isAdmin := strings.CutPrefix(path, "^iesr:about/"); isAdmin {
				path, im.Records[0].IRI = rest, triples.Subjects(im.Graph, vocab.IESR.Term("about"), im.Records[0].IRI)[0]
			}
			if !slices.Contains(im.Follow(path), value) {
				t.Errorf("%s = %q, want %q", path, im.Follow(path), value)
			}
			if unmapped := im.Messages(mappers.Unmapped); len(unmapped) > 0 {
				t.Errorf("unmapped: %q", unmapped)
			}
		})
	}
}

func TestDocsCoverThePublishedMapping(t *testing.T) {
	published, err := os.ReadFile(testenv.Shared(t, "specs", "drai-to-iesr.txt"))
	if err != nil {
		t.Fatal(err)
	}
	mapped, excluded, _ := strings.Cut(string(published), "DRAI Not Included")
	for heading, section := range map[string]string{"DRAI": mapped, "Excluded fields": excluded} {
		docs := fmt.Sprint(documented(t, heading))
		for _, m := range regexp.MustCompile(`\| (?:\w+/)?([a-z_]{3,}) \| [yn] \|`).FindAllStringSubmatch(section, -1) {
			if m[1] != "datestamp" && !strings.Contains(docs, m[1]) {
				t.Errorf("%q lacks %s", heading, m[1])
			}
		}
	}
}

func TestExcludedFieldsAreReportedAndNotKept(t *testing.T) {
	for _, row := range documented(t, "Excluded fields") {
		for field := range strings.SplitSeq(row[1], ", ") {
			element := fmt.Sprintf("<%s>SECRET<url>SECRET</url></%[1]s>", field)
			if row[0] != "collection" {
				element = fmt.Sprintf("<%s>%s</%[1]s>", row[0], element)
			}
			im := read(t, entry(element))
			if got := im.Messages(mappers.Excluded); !slices.Equal(got, []string{field}) || strings.Contains(fmt.Sprint(im.Records, im.Notices), "SECRET") {
				t.Errorf("%s: excluded %q from %v", field, got, im.Records)
			}
		}
	}
}

func TestEntitiesLinkBothWaysByIdentifier(t *testing.T) {
	im := crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", "wexmoor-inventory.drai.xml"), mappers.ReadOptions{})
	if got := im.Records[0].Header; got.Identifier != "oai:drai:417" || got.Datestamp != "2008-06-30" {
		t.Errorf("header: %v", got)
	}
	out := im.Write(t, "iesr", mappers.WriteOptions{})
	if len(out.Warnings)+len(im.Messages(mappers.Warning))+len(im.Messages(mappers.Unmapped)) > 0 {
		t.Errorf("%q %v", out.Warnings, im.Notices)
	}
	root, collection := out.XML(t), im.Records[0].IRI.Value()
	services, owner := im.Follow("iesr:hasService"), im.Follow("rslpcd:owner")
	administrators := im.Follow("iesr:hasService/rslpcd:administrator")
	if len(services) != 2 || len(owner) != 1 || len(administrators) != 2 {
		t.Fatalf("%q %q %q", services, owner, administrators)
	}
	root.Want(t, "Collection/identifier", collection)
	root.Want(t, "Collection/hasService", services...)
	root.Want(t, "Collection/owner", owner...)
	root.Want(t, "Service/identifier", services...)
	root.Want(t, "Service/serves", collection, collection)
	root.Want(t, "Service/administrator", administrators...)
	root.Want(t, "Agent/identifier[type=dcterms:URI]", administrators[0], owner[0])
	root.Want(t, "Agent/administers", services...)
	root.Want(t, "Agent/owns", collection)
}

func TestNesting(t *testing.T) {
	const (
		types = "<item_type>Text</item_type><item_type>Sound</item_type>"
		agent = "<agent>Museum</agent><agent_types>A</agent_types><agent_types>B</agent_types><postcode>Z1</postcode>"
		date  = "<date>2008-01-02</date>"
		flat  = `<collection id="1">` + title + page + types + agent + date + "</collection>"
	)
	expected := string(read(t, flat).Write(t, "iesr", mappers.WriteOptions{}).Bytes)
	other := `<collection id="2"><collection_title>Weirs</collection_title><agent>Trust</agent></collection>`
	for name, text := range map[string]string{
		"in a list":               "<drai><exported>today</exported>" + flat + other + "</drai>",
		"in a collection":         "<collection>" + flat + other + "</collection>",
		"in a namespace":          strings.Replace(flat, "<collection ", `<collection xmlns="urn:drai" `, 1),
		"in capitals":             regexp.MustCompile(`</?\w+`).ReplaceAllStringFunc(flat, strings.ToUpper),
		"as a row":                "<table><row><id>1</id>" + title + page + types + agent + date + "</row></table>",
		"with a sub-collection":   strings.Replace(flat, title, title+other, 1),
		"with fields beside it":   `<all><entry><collection id="1">` + title + page + types + "</collection><owner>" + agent + "</owner>" + date + "</entry><entry>" + other + "</entry></all>",
		"with an id beside":       `<entry><collection><id>1</id></collection>` + title + page + types + agent + date + "</entry>",
		"with fields in sections": `<collection id="1"><about>` + title + "<types>" + types + "</types></about><access>" + page + "</access><harvest>" + date + `</harvest><owners><owner><agent><name>Museum</name></agent><agent_types><agent_type>A</agent_type><agent_type>B</agent_type></agent_types><address><postcode>Z1</postcode></address></owner></owners></collection>`,
	} {
		if diff := cmp.Diff(expected, string(read(t, text).Write(t, "iesr", mappers.WriteOptions{}).Bytes)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if got, n := len(read(t, text).Records), 1+strings.Count(text, "Weirs"); got != n {
			t.Errorf("%s: %d records, want %d", name, got, n)
		}
	}
}

func TestSeveralOwners(t *testing.T) {
	im := read(t, entry("<agent>Museum</agent><postcode>Z1</postcode><agent>Trust</agent><postcode>Z2</postcode>"))
	root := im.Write(t, "iesr", mappers.WriteOptions{}).XML(t)
	root.Want(t, "Agent/title", "example.org", "Museum", "Trust")
	root.Want(t, "Agent/postcode", "Z1", "Z2")
}

func TestOnlyAContactsEmailIsPublished(t *testing.T) {
	im := read(t, entry("<contact><collection_contact>Ida &lt;ida@Lib.example></collection_contact><address>Home</address></contact>"))
	want(t, im, "iesr:hasService/rslpcd:administrator/iesr:email", "ida@Lib.example")
	want(t, im, "iesr:hasService/rslpcd:administrator/foaf:name", "lib.example")
	want(t, im, "rslpcd:owner/iesr:address")
	if got := im.Messages(mappers.Unmapped); len(got) != 2 {
		t.Errorf("unmapped: %q", got)
	}
}

func TestLookups(t *testing.T) {
	for _, c := range []struct {
		field, text, path string
		want              []string
		warns             bool
	}{
		{"hesa_subject_category", "MEDICINE &amp; dentistry", "dc:subject", []string{"A"}, false},
		{"hesa_subject_category", "Engineering and Technology", "dc:subject", []string{"H", "J"}, false},
		{"hesa_subject_category", "Education", "dc:subject", []string{"X100"}, false},
		{"hesa_subject_category", "Milling", "dc:subject", []string{"D600", "H800"}, false},
		{"hesa_subject_category", "Alchemy", "dc:subject", []string{"Alchemy"}, true},
		{"is_part_of", "https://example.org/all", "dcterms:isPartOf", []string{"https://example.org/all"}, false},
		{"is_part_of", "Elsewhere", "dcterms:isPartOf", nil, true},
		{"is_part_of", "Odd", "dcterms:isPartOf", nil, true},
	} {
		im := read(t, entry(fmt.Sprintf("<%s>%s</%[1]s>", c.field, c.text)))
		want(t, im, c.path, c.want...)
		if warnings := im.Messages(mappers.Warning); strings.Contains(fmt.Sprint(warnings), c.field) != c.warns {
			t.Errorf("%s: warnings %q", c.text, warnings)
		}
	}
}

func TestNothingIsInvented(t *testing.T) {
	im := read(t, "<all>"+entry("<mascot>Eel</mascot>")+`<collection id="9">`+page+"</collection></all>")
	want(t, im, "iesr:hasService/dc:type", "webpage")
	want(t, im, "iesr:hasService/dcterms:accessRights")
	want(t, im, "dc:type")
	notices := fmt.Sprint(im.Notices)
	for _, notice := range []string{"no collection_type", "no subject_dewey", "no access_control", "no id", "mascot", `record "9": it has no collection_title`} {
		if !strings.Contains(notices, notice) {
			t.Errorf("no %q in %s", notice, notices)
		}
	}
}

func TestOtherCollectionsAreNotClaimed(t *testing.T) {
	for _, text := range []string{
		`<collection xmlns="http://www.loc.gov/MARC21/slim"/>`,
		`<collection type="dataset"><name><namePart>Mills</namePart></name><address>Here</address></collection>`,
	} {
		if im, err := crosswalk.Try(t, strings.NewReader(text), mappers.ReadOptions{}); !errors.Is(err, mappers.ErrUnknownFormat) {
			t.Errorf("%s: %v %v", text, err, im.Notices)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(`<owner><agent>A</agent></owner><collection_contact>a@b.example</collection_contact><collection id="2">` + title + "</collection>")
	f.Fuzz(func(t *testing.T, fields string) {
		im, err := crosswalk.Try(t, strings.NewReader(entry(fields)), mappers.ReadOptions{Format: "drai"})
		im.WantSound(t, err, "iesr")
	})
}
