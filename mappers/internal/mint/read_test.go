package mint_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

func want(t *testing.T, im *crosswalk.Import, path string, values ...string) {
	t.Helper()
	if got := im.Follow(path); !slices.Equal(got, values) {
		t.Errorf("%s = %q, want %q", path, got, values)
	}
}

func TestDocumentedColumns(t *testing.T) {
	least := map[string][]string{
		"people": {"ID", "Given_Name"}, "groups": {"ID", "Name", "Parent_Group_ID"}, "activities": {"ID", "Title", "Start Year"},
		"services": {"ID", "Name", "Type", "Website"}, "funding_bodies": {"ID"},
	}
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "redbox.md"), "Mint columns") {
		file, column, path, private := row[0], row[1], row[2], row[3] == "private"
		header := append(slices.DeleteFunc(slices.Clone(least[file]), func(c string) bool { return c == column }), column)
		im := crosswalk.Read(t, strings.Join(header, ",")+"\n"+strings.Repeat("2000,", len(header)-1)+"1987\n", mappers.ReadOptions{})
		if private {
			want(t, im, path)
			im.Graph = triples.NewGraph(im.Records[0].Private...)
		}
		if got := im.Follow(path); !slices.ContainsFunc(got, func(v string) bool { return strings.Contains(v, "1987") }) || im.Notices != nil {
			t.Errorf("%s %s: %s = %q, with notices %v", file, column, path, got, im.Notices)
		}
	}
}

func TestReDBoxResolvesInEitherOrder(t *testing.T) {
	names := []string{"seagrass-survey.tfpackage", "coastal-people.mint.csv", "coastal-groups.mint.csv", "coastal-activities.mint.csv", "coastal-services.mint.csv"}
	var documents [][]byte
	for range 2 {
		all := &crosswalk.Import{Graph: triples.NewGraph()}
		for _, name := range names {
			im := crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", name), mappers.ReadOptions{})
			for triple := range im.Graph.All() {
				all.Graph.Add(triple)
			}
			if im.Notices != nil {
				t.Errorf("%s: %v", name, im.Notices)
			}
			if im.Records[0].Format == "redbox" {
				all.Records = im.Records
			}
		}
		want(t, all, "dc:creator/schema:jobTitle", "Research Fellow")
		want(t, all, "dc:creator/schema:memberOf/dcterms:isPartOf/foaf:name", "Example University")
		want(t, all, "foaf:fundedBy/schema:startDate", "2019")
		want(t, all, "dcat:qualifiedRelation/lode:relatedObject/dc:type", "harvest-oaipmh")
		out := all.Write(t, "rif", mappers.WriteOptions{})
		out.XML(t).Want(t, "registryObject/service/relatedObject/relation/@type", "isManagedBy", "makesAvailable")
		out.XML(t).Want(t, "registryObject/party/location/address/electronic[type=email]/value", "coast@example.edu", "enquiries@example.edu")
		documents = append(documents, out.Bytes)
		slices.Reverse(names)
	}
	if !bytes.Equal(documents[0], documents[1]) {
		t.Error("the order of import shows")
	}
	testenv.ValidXML(t, "rifcs/registryObjects.xsd", documents[0])
}

func TestKeys(t *testing.T) {
	for id, key := range map[string]string{
		"DP0123456": "http://purl.org/au-research/grants/arc/DP0123456", "123456": "http://purl.org/au-research/grants/nhmrc/123456",
		"X-1": "redbox-mint.googlecode.com/activities/X-1", "https://example.org/1": "https://example.org/1",
	} {
		want(t, crosswalk.Read(t, "ID,Title,Start Year\r"+id+",T,2001\r", mappers.ReadOptions{}), "dc:identifier", key)
	}
	options := mappers.ReadOptions{Lookups: map[string]map[string]string{"mint": {"people": "example.edu/staff/"}}}
	person := crosswalk.Read(t, "ID,Given_Name\n7,Ada\n", options)
	want(t, crosswalk.Read(t, `{"dc:title": "T", "dc:creator.foaf:Person.1.dc:identifier": "example.edu/staff/7"}`, options), "dc:creator", person.Records[0].IRI.Value())
}

func TestBadRows(t *testing.T) {
	im := crosswalk.Read(t, "ID,Given_Name,ANZSRC_FOR,Room\n1,Ada,602; 05,3\n,Bea,,\n1,Cy,,\n2,,,\n", mappers.ReadOptions{})
	want(t, im, "dcterms:subject/skos:notation", "05", "0602")
	failures := []string{"the row has no ID", `record "1": line 2 has the same ID`, `record "2": the row has no Given_Name`}
	if got := im.Messages(mappers.Failure); !slices.Equal(got, failures) || len(im.Records) != 1 {
		t.Errorf("%d records, failures %q", len(im.Records), got)
	}
	if got := im.Messages(mappers.Unmapped); !slices.Equal(got, []string{"Room"}) {
		t.Errorf("unmapped = %q", got)
	}
}

func TestNumbersFromSpreadsheets(t *testing.T) {
	read := func(row string) string {
		return fmt.Sprint(crosswalk.Read(t, "ID,Given_Name,GroupID_1,GroupID_2\n"+row, mappers.ReadOptions{}).Records[0].Public)
	}
	for _, row := range []string{"7.0,Ada,702.0,NaN", "7,Ada,7.02E+02,#N/A", "７,Ada,７０２,n/a"} {
		if got := read(row); got != read("7,Ada,702,") {
			t.Errorf("%s gives %s", row, got)
		}
	}
	if read("1.10,Ada,,") == read("1.1,Ada,,") || read("07,Ada,,") == read("7,Ada,,") {
		t.Error("IDs that differ are read as one")
	}
}

func TestCorpus(t *testing.T) {
	// The counts are those of Python's csv module. The language lists hold no records.
	for name, count := range map[string]int{
		"Activities_NGCP_Completed_UoN.csv": 281,
		"Activities_NHMRC_2010_UoN.csv":     82,
		"Funding_Bodies_Sample.csv":         36,
		"Group_Sample.csv":                  20,
		"People_Sample.csv":                 10,
		"Services.csv":                      4,
		"Languages.csv":                     0, "Languages_pipe_no_header.csv": 0,
	} {
		content, err := os.ReadFile(testenv.Shared(t, "corpus", "mint", name))
		if err != nil {
			t.Fatal(err)
		}
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{})
		refused := errors.Is(err, mappers.ErrUnknownFormat) && strings.Contains(err.Error(), "code list of languages")
		if len(im.Records) != count || refused != (count == 0) || im.Messages(mappers.Unmapped) != nil {
			t.Errorf("%s: %d records, %v, %v", name, len(im.Records), err, im.Notices)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("ID,Given_Name,Groups,ANZSRC_FOR,Email\n1,Ada,2;3,602,a@example.edu\n")
	f.Add("ID,Name,Type,Coverage_Temporal_From,Group\n1,S,create,2001,2\n")
	f.Fuzz(func(t *testing.T, content string) {
		im, err := crosswalk.Try(t, strings.NewReader(content), mappers.ReadOptions{Format: "mint"})
		if err != nil && strings.Contains(err.Error(), "a bug in") {
			t.Fatal(err)
		}
		for _, rec := range im.Records {
			im.Write(t, "rif", mappers.WriteOptions{}, rec.IRI).XML(t)
		}
	})
}
