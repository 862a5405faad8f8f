package ddi_test

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

var abbreviations = map[string]string{
	"D": "docDscr/citation", "S": "stdyDscr/citation", "I": "stdyDscr/stdyInfo", "F": "fileDscr/fileTxt",
	"C": "objectCharacteristics",
}

func expand(path string) string {
	first, rest, _ := strings.Cut(path, "/")
	if long, ok := abbreviations[first]; ok {
		return long + "/" + rest
	}
	return path
}

// at returns the XML that has a value at a path of the docs.
func at(path, value string) string {
	path, attr, isAttr := strings.Cut(expand(path), "/@")
	xml, attrs := value, ""
	if isAttr {
		xml, attrs = "", " "+attr+`="`+value+`"`
	}
	for _, step := range slices.Backward(strings.Split(path, "/")) {
		name, condition, conditional := strings.Cut(strings.TrimSuffix(step, "]"), "[")
		if conditional {
			attrs += " " + strings.Replace(condition, "=", `="`, 1) + `"`
		}
		xml, attrs = "<"+name+attrs+">"+xml+"</"+name+">", ""
	}
	return xml
}

func codebook(parts ...string) string {
	return `<codeBook version="2.5">` + strings.Join(parts, "") + "</codeBook>"
}

func read(t *testing.T, parts ...string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, codebook(parts...), mappers.ReadOptions{})
}

func write(t *testing.T, im *crosswalk.Import, format string) crosswalk.Node {
	t.Helper()
	return im.Write(t, format, mappers.WriteOptions{}).XML(t)
}

func wantTriples(t *testing.T, im *crosswalk.Import, path string, want ...string) {
	t.Helper()
	if got := im.Follow(path); !slices.Equal(got, want) {
		t.Errorf("%s = %q, want %q", path, got, want)
	}
}

func docsTable(t *testing.T, heading string) [][]string {
	t.Helper()
	return crosswalk.Table(t, testenv.Root(t, "docs", "formats", "ddi.md"), heading)
}

func TestEachRowOfTheStudy(t *testing.T) {
	for _, row := range docsTable(t, "The study") {
		t.Run(row[1], func(t *testing.T) {
			title := at("D/titlStmt/titl", "Codebook")
			if strings.HasSuffix(row[1], "parTitl") {
				title = at("S/titlStmt/titl", "Study")
			}
			im, want := read(t, title, at(row[1], row[4])), cmp.Or(row[5], row[4])
			wantTriples(t, im, row[2], want)
			write(t, im, "mods").Want(t, row[3], want)
			for _, path := range im.Messages(mappers.Unmapped) {
				if !strings.HasPrefix(path, "docDscr") && !strings.HasSuffix(path, "/@URI") || strings.HasPrefix(row[1], "D/") {
					t.Errorf("%s is reported as unmapped", path)
				}
			}
		})
	}
}

func TestEachRowOfTheFiles(t *testing.T) {
	for _, row := range docsTable(t, "The files") {
		t.Run(row[1], func(t *testing.T) {
			xml := at(row[1], row[4])
			if strings.HasPrefix(row[1], "D/") {
				xml += at("F/fileName", "f")
			}
			im, want := read(t, xml), cmp.Or(row[5], row[4])
			wantTriples(t, im, "dcat:distribution/"+row[2], want)
			write(t, im, "premis").Want(t, "object/"+expand(row[3]), want)
			if unmapped := im.Messages(mappers.Unmapped); len(unmapped) > 0 {
				t.Errorf("reported as unmapped: %q", unmapped)
			}
		})
	}
}

func TestDocsHaveEveryRowOfTheCrosswalk(t *testing.T) {
	rows := append(docsTable(t, "The study"), docsTable(t, "The files")...)
	for number := range strings.FieldsSeq("1.1.1.5 1.1.3.1 2.1.1.1 2.1.2.1 2.1.3.1 2.1.3.3 2.2.2 3.1.4.1 3.1.4.2 3.1.1 5.1 1.1.3.5 3.1.2 5.2 3.3") {
		if !slices.ContainsFunc(rows, func(row []string) bool { return row[0] == number }) {
			t.Errorf("no row for DDI %s", number)
		}
	}
}

func TestWorkedExample(t *testing.T) {
	im := crosswalk.ReadFile(t, "testdata/worked-example.xml", mappers.ReadOptions{})
	options := mappers.WriteOptions{Files: t.TempDir()}
	if err := os.WriteFile(filepath.Join(options.Files, "amm_replication_data"), []byte("a"), 0o600); err != nil {
		t.Fatal(err)
	}

	modsOut := im.Write(t, "mods", options)
	mods := modsOut.XML(t)
	mods.Want(t, "titleInfo/title", "Computer Use in Redistricting")
	mods.Want(t, "identifier[type=hdl]", "hdl:1902.1/AMXGCNKCLU")
	mods.Want(t, "name[type=personal]/namePart", "Micah Altman", "Karin Mac Donald", "Michael P. McDonald")
	mods.Want(t, "abstract", "The data behind an article:\n\nSocial Science Computer Review, DOI: 10.1177/0894439305275855\n\nThere is one data file.")
	mods.Want(t, "originInfo/publisher", "Murray Research Archive")
	mods.Want(t, "originInfo/dateCreated[encoding=iso8601]", "2005-09-01")
	mods.Want(t, "physicalDescription/extent", "201 cases", "19 variables")

	premisOut := im.Write(t, "premis", options)
	object := premisOut.XML(t).All("object")[0]
	object.Want(t, "objectIdentifier/objectIdentifierType", "URL")
	object.Want(t, "objectIdentifier/objectIdentifierValue", "http://vdc.hmdc.harvard.edu/VDC/Repository/0.1/Access/hdl:1902.1/AMXGCNKCLU/idysotihno")
	object.Want(t, "objectCategory", "File")
	object.Want(t, "objectCharacteristics/fixity/messageDigestAlgorithm", "MD5", "VDC:UNF")
	object.Want(t, "objectCharacteristics/fixity/messageDigest", "0cc175b9c0f1b6a831c399e269772661", "UNF:3:J0PkMygLPfIyT1E/8xO/EA==") // RFC 1321, A.5
	object.Want(t, "objectCharacteristics/size", "1")
	object.Want(t, "objectCharacteristics/format/formatDesignation/formatName", "application/x-stata")
	object.Want(t, "objectCharacteristics/significantProperties/description", "replication data ( tab delimited format, statistics available)")
	object.Want(t, "creatingApplication/creatingApplicationName", "Virtual Data Center")
	object.Want(t, "originalName", "amm_replication_data")

	testenv.ValidXML(t, "mods/mods-3-2.xsd", modsOut.Bytes)
	testenv.ValidXML(t, "mods/mods-3-8.xsd", modsOut.Bytes)
	testenv.ValidXML(t, "premis/PREMIS-v1-0.xsd", premisOut.Bytes)
}

func TestNames(t *testing.T) {
	rows := append(docsTable(t, "Names †"), [][]string{
		{"Ann Sample &amp; Cy Mock", "Ann Sample; Cy Mock", "personal", ""},
		{"Sample, A. and Mock, C.", "Sample, A. and Mock, C.", "personal", ""},
		{"Cy Mock, Jr.", "Cy Mock, Jr.", "personal", ""},
		{"Van Mock, Cy Jr.", "Van Mock, Cy Jr.", "personal", ""},
		{"van der Mock, Cy Bo", "van der Mock, Cy Bo", "personal", ""},
		{"Sample Mock, Ann Zoë; Dummy, Bo;", "Sample Mock, Ann Zoë; Dummy, Bo", "personal", ""},
		{"Bank, Ann", "Bank, Ann", "personal", ""},
		{"mock, cy", "mock, cy", "personal", ""},
		{"Émile d'Exemple", "Émile d'Exemple", "personal", ""},
		{"Example Bank", "Example Bank", "corporate", ""},
		{"Arbeitsgruppe Fähren, Musterstadt", "Arbeitsgruppe Fähren, Musterstadt", "corporate", ""},
		{"Boats and Piers", "Boats and Piers", "", ""},
	}...)
	for _, row := range rows {
		t.Run(row[0], func(t *testing.T) {
			mods := write(t, read(t, at("S/titlStmt/titl", "T"), at("S/rspStmt/AuthEnty", row[0])), "mods")
			names := strings.Split(row[1], "; ")
			mods.Want(t, "name/namePart", names...)
			mods.Want(t, "name/@type", slices.Repeat([]string{row[2]}, len(names))...)
			if got := strings.Join(mods.Texts("name/affiliation"), ""); got != row[3] {
				t.Errorf("affiliation = %q, want %q", got, row[3])
			}
		})
	}
}

func TestWhenCommasSplit(t *testing.T) {
	const pair = "Sample Mock, Ann Zoë"
	title, author := at("S/titlStmt/titl", "T"), at("S/rspStmt/AuthEnty", pair)

	im := read(t, title, author)
	wantTriples(t, im, "dc:creator/foaf:name", "Ann Zoë", "Sample Mock")
	wantWarning(t, im, "--keep-names")

	im = crosswalk.Read(t, codebook(title, author), mappers.ReadOptions{KeepNames: true})
	wantTriples(t, im, "dc:creator/foaf:name", pair)

	wantTriples(t, read(t, title, author, at("S/rspStmt/AuthEnty", "Dummy, Bo")), "dc:creator/foaf:name", "Dummy, Bo", pair)
	wantTriples(t, read(t, title, author, at("S/rspStmt/AuthEnty", " ")), "dc:creator/foaf:name", "Ann Zoë", "Sample Mock")
}

func wantWarning(t *testing.T, im *crosswalk.Import, part string) {
	t.Helper()
	if warnings := im.Messages(mappers.Warning); !strings.Contains(strings.Join(warnings, "\n"), part) {
		t.Errorf("no warning has %q: %q", part, warnings)
	}
}
