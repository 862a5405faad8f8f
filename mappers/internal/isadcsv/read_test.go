package isadcsv_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/internal/isad/isadtest"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const aid = "rslpcd:hasDescription/"

func TestMapping(t *testing.T) {
	const events = "eventActors,eventTypes,eventDates,eventStartDates,eventEndDates,eventActorHistories"
	const mixed = "A | B|C|NULL,NULL|Acumulación|Publication|Creation,the war|1950-1960|1990|NULL,1914-00-00|NULL|NULL|1920,1918-11-11,NULL|of B"
	for _, row := range []struct{ name, columns, cells, path, want string }{
		{"3.1.1", "identifier,referenceCode", "F1,ZZ A F1", "dc:identifier", "F1;ZZ A F1"},
		{"3.1.2", "culture", "en", "dc:title", "Top"},
		{"3.1.3", events, mixed, "rslpcd:contentsDateRange", "1914/1918-11-11;1920"},
		{"3.1.3 temporal", "eventDates", "1986/05-1998/05", "dcterms:temporal", "1986-05/1998-05"},
		{"3.1.3 open", "eventDates,eventStartDates", "1990-,1990", "dcterms:temporal", "1990/"},
		{"3.1.3 accumulation", events, mixed, "rslpcd:accumulationDateRange", "1950/1960"},
		{"3.1.3 words", events, mixed, "dc:date", "the war;1950-1960;Publication: 1990"},
		{"3.1.3 in 2012", "creatorDates,creatorDatesStart,creatorDatesEnd", "x|y,2000|2010,2001|2011", "rslpcd:contentsDateRange", "2000/2001;2010/2011"},
		{"3.1.3 in 2015", "creationDates,creationDatesStart,creationDatesEnd", "x,2000,2001", "rslpcd:contentsDateRange", "2000/2001"},
		{"3.1.4", "levelOfDescription", "Sub-series", "rico:type", "subseries"},
		{"3.1.4 translated", "levelOfDescription", "Fondo Documental", "rico:type", "Fondo Documental"},
		{"3.1.5", "extentAndMedium", "x|y", "dc:format", "x|y"},
		{"3.2.1", events, mixed, "dc:creator/vcard:fn", "A;B"},
		{"3.2.1 name", events, mixed, "rslpcd:agentName", "A;B"},
		{"3.2.1 not every actor", events, mixed, "dc:contributor/foaf:name", "C"},
		{"3.2.1 roles", events, mixed, "prov:qualifiedAttribution/schema:roleName", "Acumulación;Publication"},
		{"3.2.2", events, mixed, "bibo:authorList/rdf:_2/rslpcd:agentHistory", "of B"},
		{"3.2.2 before 2016", "creators,creatorHistories", "A|B,x|y", "bibo:authorList/rdf:_1/rslpcd:agentHistory", "x"},
		{"3.2.3", "archivalHistory", "x", "rslpcd:custodialHistory", "x"},
		{"3.2.4", "acquisition", "x", "rslpcd:custodialHistory", "x"},
		{"3.3.1", "scopeAndContent", "\"x\r\n\r\ny\"", "dc:description", "x\n\ny"},
		{"3.3.2", "appraisal", "x", "rslpcd:custodialHistory", "x"},
		{"3.3.3", "accruals", "x", "rslpcd:accrualStatus", "x"},
		{"3.3.4", "arrangement", "x", "rico:recordResourceStructure", "x"},
		{"3.4.1", "accessConditions", "x", "rslpcd:accessControl", "x"},
		{"3.4.2", "reproductionConditions", "x", "rslpcd:accessControl", "x"},
		{"3.4.3", "language,script,languageNote", "en | fr,Latn|en,x", "dc:language", "en;fr;und-Latn;x"},
		{"3.4.4", "physicalCharacteristics", "x", "dc:format", "x"},
		{"3.4.5", "findingAids", "x", "rslpcd:hasDescription", "x"},
		{"3.5.1", "locationOfOriginals", "x", "dc:source", "x"},
		{"3.5.2", "locationOfCopies", "x", "dcterms:hasFormat", "x"},
		{"3.5.3", "relatedUnitsOfDescription", "x", "rslpcd:hasAssociation", "x"},
		{"3.5.4", "publicationNote", "x|y", "rslpcd:hasPublication", "x;y"},
		{"3.6.1", "generalNote", "x|y", "rslpcd:note", "x;y"},
		{"type", "culture", "", "dc:type", "collection.archive"},
		{"3.7.1", "archivistNote", "x", aid + "dc:description", "x"},
		{"3.7.2", "rules", "x", aid + "rslpcd:note", "x"},
		{"3.7.3", "revisionHistory", "2009/01/26", aid + "rslpcd:contentsDateRange", "2009-01-26"},
		{"finding aid's type", "culture", "", aid + "dc:type", "finding-aid.archive"},
		{"location", "repository", "x", "rslpcd:hasLocation/dc:title", "x"},
		{"access points", "subjectAccessPoints,nameAccessPoints", "x|y,z", "dc:subject", "x;y;z"},
		{"containers", "physicalObjectName,physicalObjectType,physicalObjectLocation", "1|2,Box,Shelf 9", "schema:itemLocation", "Box 1;Box 2"},
		{"digital objects", "digitalObjectURI,digitalObjectPath", "http://example.org/1,/srv/1.pdf", "schema:associatedMedia", "http://example.org/1"},
	} {
		t.Run(row.name, func(t *testing.T) {
			r, want := isadtest.Read(t, "legacyId,title,"+row.columns+"\n1,Top,"+row.cells+"\n"), strings.Split(row.want, ";")
			if row.path == "rslpcd:hasDescription" {
				want = append(want, r.Records[1].IRI.Value())
			}
			if r.Expect(t, row.path, want...); len(r.Unmapped) > 0 {
				t.Errorf("unmapped: %q", r.Unmapped)
			}
		})
	}
}

const header = "legacyId,parentId,identifier,title,repository,publicationStatus,culture\n"

func TestHierarchy(t *testing.T) {
	r := isadtest.Read(t, header+"4,3,1,C\n1,,F,Top,R\n3,1.0,2,B\n2,1,1,A\n5,3,1,D\n6,99,1,Orphan,R\n7,98,1,Stray,R\n")
	if got, want := r.Outline(r.Public), "Top(B(C D) A)"; got != want || len(r.Units) != 7 {
		t.Errorf("got %s and %d units, want %s and 7", got, len(r.Units), want)
	}
	if len(r.Warnings) != 2 || !strings.HasPrefix(r.Warnings[0], `7: the parent "99" is not in this file`) {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestTranslations(t *testing.T) {
	r := isadtest.Read(t, header+"1,,F,Letters,R,,en\n1,,,Lettres,,,fr\n2,1,1,Part,,,EN\n")
	r.Expect(t, "dc:title", "Letters@en", "Lettres@fr")
	r.Expect(t, "dcterms:hasPart/dc:title", "Part@en")
}

func TestDraftsLeaveNoTrace(t *testing.T) {
	const top, last = "1,,F,Top,R,Published\n", "5,1,1,Namesake,,Publicado\n6,1,,Unnamed\n"
	with := isadtest.Read(t, header+"9,,F,secret,R,Draft\n"+top+"2,1,1,secret,,Borrador\n3,2,1,secret,,Published\n4,1,,secret,,pending\n"+last)
	rdftest.EqualGraphs(t, isadtest.Read(t, header+top+last).Public, with.Public)
	if len(with.Units) != 7 || !strings.Contains(strings.Join(with.Warnings, ""), `6: the publicationStatus "pending" is not known`) {
		t.Errorf("got %d units and %q", len(with.Units), with.Warnings)
	}
}

func TestIRIsDoNotRestOnLegacyIDs(t *testing.T) {
	part := func(rows string) string { return isadtest.Read(t, header+rows).IRI(t, "Part").Value() }
	first := part("1,,F,Top,R\n2,1,1,Part\n")
	if part("7,,F,Renamed,R\n8,7,2,New\n9,7,1,Part\n") != first {
		t.Error("renumbering the rows renamed a unit")
	}
	if part("1,,G,Top,R\n2,1,1,Part\n") == first || part("1,,F,Top,S\n2,1,1,Part\n") == first || part("1,,,One,R\n2,1,,Part\n") == part("1,,,Two,R\n2,1,,Part\n") {
		t.Error("two files share an IRI")
	}
}

func TestBadRows(t *testing.T) {
	r := isadtest.Try(t, header+"1,,F,Top,R\n2,3,,A\n3,2,,B\nTotal\n")
	if len(r.Units) != 1 || len(r.Failures) != 3 || !strings.Contains(r.Failures[0], "5: the row has no title") || !strings.Contains(r.Failures[1], "circle") {
		t.Errorf("got %d units and %q", len(r.Units), r.Failures)
	}
	// The stray comma would move Draft out of its column.
	if r := isadtest.Try(t, header+"1,,F,Top, and more,,Draft,en\n"); len(r.Records) > 0 || r.Err == nil || !strings.HasPrefix(r.Err.Error(), "line 2: the row has 8 cells") {
		t.Errorf("got %v", r.Err)
	}
	r = isadtest.Read(t, "title,eventStartDates,legacyId,repository\nTop,01/02/2024,1,R\n")
	if r.Expect(t, "dc:date", "01/02/2024"); len(r.Warnings) != 1 {
		t.Errorf("an ambiguous date gave %q", r.Warnings)
	}
}

func TestCorpus(t *testing.T) {
	for name, want := range map[string]struct {
		units, public int
	}{
		"atom-import-order.csv": {34, 34}, "atom-template-2012.csv": {2, 2}, "atom-template-2015.csv": {2, 2},
		"atom-template-current.csv": {2, 1}, "es-ugt-andalucia.csv": {6, 6},
	} {
		r, public := isadtest.Read(t, isadtest.Load(t, testenv.Shared(t, filepath.Join("corpus", "isad-csv", name)))), 0
		for _, u := range r.Units {
			public += min(1, len(u.Public))
		}
		if len(r.Units) != want.units || public != want.public || len(r.Unmapped) > 0 {
			t.Errorf("%s: %d units, %d public, %q unmapped; want %v", name, len(r.Units), public, r.Unmapped, want)
		}
	}
}

func TestUnknownColumnIsReported(t *testing.T) {
	if r := isadtest.Read(t, "legacyId,title,shelfColour,unused\n1,Top,red,\n"); !slices.Equal(r.Unmapped, []string{"shelfColour"}) {
		t.Errorf("got %q", r.Unmapped)
	}
}

func TestSample(t *testing.T) {
	r := isadtest.Read(t, isadtest.Load(t, testenv.Root(t, "testdata", "samples", "puppet-theatre.isad.csv")))
	if len(r.Units) != 6 || len(r.Warnings)+len(r.Unmapped) > 0 {
		t.Errorf("got %d units, %q and %q", len(r.Units), r.Warnings, r.Unmapped)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("1,,F,Top,R,,en\n1,,,Haut,,,fr\n2,1,1,A,,Draft\n2,1,1,B\n3,3\n4,,F,Top,R\n")
	f.Fuzz(func(t *testing.T, rows string) {
		if r := isadtest.Try(t, header+rows); r.Err != nil && strings.Contains(r.Err.Error(), "a bug in") {
			t.Error(r.Err)
		}
	})
}
