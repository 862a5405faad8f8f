package marcxml_test

import (
	"bytes"
	"fmt"
	"html"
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
)

const (
	schema = "marc/MARC21slim.xsd"
	book   = "LDR 00000nam#a2200000#i#4500"
	title  = "245 00 $aMills."
)

// marc makes a record of lines such as "245 10 $aTitle", where # is a blank.
func marc(fields ...string) string {
	var b strings.Builder
	for _, field := range fields {
		tag, rest, _ := strings.Cut(field, " ")
		blanks := strings.ReplaceAll(rest, "#", " ")
		switch {
		case tag == "LDR":
			fmt.Fprintf(&b, `<leader>%s</leader>`, blanks)
		case tag < "010":
			fmt.Fprintf(&b, `<controlfield tag="%s">%s</controlfield>`, tag, blanks)
		default:
			fmt.Fprintf(&b, `<datafield tag="%s" ind1="%c" ind2="%c">`, tag, blanks[0], blanks[1])
			for _, sub := range strings.Split(rest, "$")[1:] {
				fmt.Fprintf(&b, `<subfield code="%c">%s</subfield>`, sub[0], html.EscapeString(sub[1:]))
			}
			b.WriteString(`</datafield>`)
		}
	}
	return `<record xmlns="http://www.loc.gov/MARC21/slim">` + b.String() + `</record>`
}

func read(t *testing.T, fields ...string) *crosswalk.Import {
	t.Helper()
	return crosswalk.Read(t, marc(fields...), mappers.ReadOptions{})
}

func sample(t *testing.T, name string) *crosswalk.Import {
	t.Helper()
	return crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", name), mappers.ReadOptions{})
}

// lines writes the first record, and returns it in the notation that marc takes.
func lines(t *testing.T, im *crosswalk.Import) []string {
	t.Helper()
	hashes := func(s string) string { return strings.ReplaceAll(s, " ", "#") }
	var lines []string
	for _, e := range im.Write(t, "marcxml", mappers.WriteOptions{Institution: "Example University"}).XML(t).All("record")[0].Children {
		line := e.Attr("tag") + " " + hashes(e.Text)
		switch e.XMLName.Local {
		case "leader":
			line = "LDR" + line
		case "datafield":
			line = e.Attr("tag") + " " + hashes(e.Attr("ind1")+e.Attr("ind2")) + " "
			for _, sub := range e.Children {
				line += "$" + sub.Attr("code") + sub.Text
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func documented(t *testing.T, heading string) [][]string {
	t.Helper()
	return crosswalk.Table(t, testenv.Root(t, "docs", "formats", "marc.md"), heading)
}

func TestDocumentedRows(t *testing.T) {
	for heading, wrap := range map[string]func(string) string{
		"Reading": func(field string) string {
			if strings.HasPrefix(field, "245") {
				return marc(book, field)
			}
			return marc(book, title, field)
		},
		"ReDBox records": func(field string) string {
			if !strings.HasPrefix(field, `"dc:title"`) {
				field += `, "dc:title": "Seagrass"`
			}
			return `{"redbox:formVersion": "1.9", ` + field + `}`
		},
	} {
		for _, row := range documented(t, heading) {
			t.Run(row[0], func(t *testing.T) {
				im := crosswalk.Read(t, wrap(row[0]), mappers.ReadOptions{})
				if path, value, _ := strings.Cut(row[1], "` = `"); !slices.Contains(im.Follow(path), value) {
					t.Errorf("%s = %q, want %q", path, im.Follow(path), value)
				}
				if got := lines(t, im); !slices.Contains(got, row[2]) {
					t.Errorf("wrote %q, want %q", got, row[2])
				}
			})
		}
	}
}

func TestDocumentedTagsAreThoseRead(t *testing.T) {
	var listed []string
	for _, row := range documented(t, "Reading") {
		listed = append(listed, regexp.MustCompile(`\b\d{3}\b`).FindAllString(row[0][:3]+" "+row[3], -1)...)
	}
	var fields []string
	for n := 10; n < 1000; n++ {
		fields = append(fields, fmt.Sprintf("%03d 11 $a621$uhttps://example.org/", n))
	}
	im := read(t, fields...)
	notRead := append(im.Messages(mappers.Unmapped), im.Messages(mappers.Excluded)...)
	for _, field := range fields {
		tag := field[:3]
		reported := slices.Contains(notRead, tag)
		if tag != "880" && reported == slices.Contains(listed, tag) {
			t.Errorf("%s: reported as not read: %t, but also listed in the docs: %[2]t", tag, reported)
		}
	}
}

func TestDocumentedFixedFields(t *testing.T) {
	for _, row := range documented(t, "Writing") {
		im := sample(t, row[0])
		got := lines(t, im)
		fixed := got[slices.IndexFunc(got, func(line string) bool { return strings.HasPrefix(line, "008") })][4:]
		if got[0][4:] != row[1] || len(fixed) != 40 || fixed[6:18] != row[2] || fixed[35:] != row[3] {
			t.Errorf("%s: %s, 008 %s", row[0], got[0], fixed)
		}
		testenv.ValidXML(t, schema, im.Write(t, "marcxml", mappers.WriteOptions{}).Bytes, im.Write(t, "marcxml", mappers.WriteOptions{Embedded: true}).Bytes)
	}
}

func TestReDBoxLeavesOutWhatItsMappingDoes(t *testing.T) {
	got := slices.DeleteFunc(lines(t, sample(t, "seagrass-survey.tfpackage")), func(line string) bool { return strings.HasPrefix(line, "520") })
	want := []string{
		"LDR 00000nmi#a22000004u#4500", "001 https://data.example.edu/seagrass-cover", "008 220314|||||||||xx######|###########eng#|",
		"041 #7 $aeng$2iso639-2b", "100 1# $aSpecimen, Zoë", "245 00 $aSeagrass cover in Example Bay, 2019 to 2021", "260 ## $c2022-03-14",
		"540 ## $ahttps://creativecommons.org/licenses/by/4.0/", "653 00 $aestuaries", "653 00 $aseagrass", "653 04 $aThree southern summers",
		"654 00 $a0602 - Ecology$2ANZSRC-FOR", "655 #4 $adataset", "700 1# $aPlaceholder, Arlo", "710 1# $aExample University$bExample Coastal Institute",
		"720 1# $aSample, Imre", "856 42 $uhttps://journal.example.org/articles/seagrass-recovery",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestPunctuation(t *testing.T) {
	for given, want := range map[string]string{
		"$aMoulins\u00a0/":             "Moulins",
		"$aMills /":                    "Mills",
		"$aMills$ba survey":            "Mills : a survey",
		"$aMills =$bMoulins.":          "Mills = Moulins",
		"$aMills, weirs, etc.":         "Mills, weirs, etc.",
		"$aMills of the U.S.":          "Mills of the U.S.",
		"$aMills of the 1950s.":        "Mills of the 1950s",
		"$aAnd then ...":               "And then ...",
		"$aWhy mills? /":               "Why mills?",
		"$a\u0098The\u009c mill.":      "The mill",
		"$a<<A>> mill.":                "A mill",
		"$aLe moulin cache\u0301.":     "Le moulin caché",
		"$aMills$h[sound recording].":  "Mills",
		"$aMills$nPart 1$pThe estuary": "Mills. Part 1. The estuary",
	} {
		if got := read(t, book, "245 00 "+given).Follow("dc:title"); !slices.Equal(got, []string{want}) {
			t.Errorf("%q gives %q, want %q", given, got, want)
		}
	}
}

func TestDatesOf008(t *testing.T) {
	for dates, want := range map[string][2]string{
		"s1998####": {"1998", ""}, "i18101944": {"", "1810/1944"}, "c20019999": {"2001", "2001/"}, "s19uu####": {}, "b########": {},
	} {
		im := read(t, book, "008 980312"+dates, title)
		if got := [2]string{strings.Join(im.Follow("dcterms:issued"), ""), strings.Join(im.Follow("rslpcd:contentsDateRange"), "")}; got != want {
			t.Errorf("%s gives %q, want %q", dates, got, want)
		}
	}
}

func TestAlternateScriptNamesTheSameAgent(t *testing.T) {
	im := read(t, book, "880 1# $6100-01$a水野, 車", "100 1# $6880-01$aMizuno, Kuruma.", title)
	if got := im.Follow("dc:creator/foaf:name"); len(im.Follow("dc:creator")) != 1 || !slices.Equal(got, []string{"Mizuno, Kuruma", "水野, 車"}) {
		t.Errorf("names: %q", got)
	}
}

func TestStaffDataIsNotPublished(t *testing.T) {
	for fields, isKept := range map[string]bool{
		"541 0# $aSECRET": true, "541 ## $aSECRET": true, "542 0# $aSECRET": true, "561 0# $aSECRET": true, "583 ## $aSECRET": true,
		"561 0# $6880-01$aOwner\n880 ## $6561-01$aSECRET": true, "942 ## $n1\n500 ## $aSECRET": true,
		"583 1# $aBound$xSECRET": false, "856 40 $uhttps://example.org/$xSECRET": false,
		"590 ## $aSECRET": false, "852 ## $aSECRET": false, "876 ## $pSECRET": false, "952 ## $aSECRET": false,
	} {
		im := read(t, append([]string{book, "001 1", "003 Xx", title}, strings.Split(fields, "\n")...)...)
		rec := im.Records[0]
		if strings.Contains(fmt.Sprint(rec.Public), "SECRET") {
			t.Errorf("%q is public", fields)
		}
		if isKept != strings.Contains(fmt.Sprint(rec.Private), "SECRET") || !isKept && len(im.Notices) == 0 {
			t.Errorf("%q: private triples %v, notices %v", fields, rec.Private, im.Notices)
		}
	}
	if rec := read(t, "LDR 00000dam#a2200000#i#4500", title).Records[0]; len(rec.Public) > 0 {
		t.Error("a deleted record is public")
	}
}

func TestRefusals(t *testing.T) {
	for cause, record := range map[string]string{
		"authority":      marc("LDR 00000nz##a2200000n##4500", "100 1# $aSpecimen, Zoë"),
		"UNIMARC":        marc(book, "200 1# $aMoulins"),
		"no data fields": marc(book, "001 1"),
	} {
		im, err := crosswalk.Try(t, strings.NewReader(record), mappers.ReadOptions{})
		if got := im.Messages(mappers.Failure); err != nil || len(im.Records) > 0 || len(got) != 1 || !strings.Contains(got[0], cause) {
			t.Errorf("%s: %q, %v", cause, got, err)
		}
	}
}

func TestIdentity(t *testing.T) {
	for name, c := range map[string]struct {
		a, b []string
		same bool
	}{
		"a corrected title":    {[]string{"001 1", "003 Xx", title}, []string{"001 1", "003 Xx", "245 00 $aWeirs"}, true},
		"two catalogues":       {[]string{"001 1", "003 Xx", title}, []string{"001 1", "003 Yy", title}, false},
		"corrected, no 003":    {[]string{"001 1", "008 980312", title}, []string{"001 1", "008 980312", "245 00 $aWeirs"}, true},
		"two with no 003":      {[]string{"001 1", "008 980312", title}, []string{"001 1", "008 010101", title}, false},
		"two with Koha's code": {[]string{"001 1", "003 OSt", "008 980312", title}, []string{"001 1", "003 OSt", "008 010101", title}, false},
		"two with no number":   {[]string{title, "250 ## $a1st"}, []string{title, "250 ## $a2nd"}, false},
	} {
		if a, b := read(t, c.a...).Records[0].IRI, read(t, c.b...).Records[0].IRI; (a == b) != c.same {
			t.Errorf("%s: %v and %v", name, a, b)
		}
	}
}

func TestOddValuesAreValid(t *testing.T) {
	for _, source := range []string{"", "; dcterms:conformsTo lode:ReDBox"} {
		im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection `+source+`; dc:title "The\u0000<b>\n&"; lode:marcType "é!"; dc:creator [], "\u0001", 7;
			dc:language "Klingon?", "x-odd", <http://example.org/>; dcterms:created "٢٠٢٠-01-01"; rslpcd:contentsDateRange "-0044/"; dc:identifier " ";
			dcterms:subject [ dc:source "ddc" ], [ skos:notation "\u0002" ], [ skos:prefLabel " -- x"; dc:source "lcsh" ]; dcterms:isPartOf [] .`)
		out := im.Write(t, "marcxml", mappers.WriteOptions{})
		testenv.ValidXML(t, schema, out.Bytes)
		if fixed := out.XML(t).Texts("record/controlfield[tag=008]"); len(fixed) != 1 || len(fixed[0]) != 40 {
			t.Errorf("008 is %q", fixed)
		}
	}
}

func TestUntitled(t *testing.T) {
	unit := `<rec> a dcmitype:Collection; dc:type "collection.archive"`
	if _, err := crosswalk.Turtle(t, unit+" .").TryWrite("marcxml", mappers.WriteOptions{}); err == nil || !strings.Contains(err.Error(), "title (245)") {
		t.Errorf("error: %v", err)
	}
	if got := lines(t, crosswalk.Turtle(t, unit+`; rslpcd:contentsDateRange "1900/1910" .`)); !slices.Contains(got, "245 00 $f1900-1910") {
		t.Errorf("wrote %q", got)
	}
}

func TestCorpus(t *testing.T) {
	titles := regexp.MustCompile(`tag="245"`)
	var documents [][]byte
	for _, path := range testenv.SharedGlob(t, "corpus/marc/*.xml") {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{})
		var records []triples.Term
		for _, rec := range im.Records {
			if !slices.Contains(records, rec.IRI) {
				records = append(records, rec.IRI)
			}
		}
		if want := len(titles.FindAll(content, -1)); err != nil || len(records) != want {
			t.Fatalf("%s: %d records, want %d: %v", path, len(records), want, err)
		}
		out := im.Write(t, "marcxml", mappers.WriteOptions{}, records...)
		documents = append(documents, out.Bytes)
		again := crosswalk.Read(t, string(out.Bytes), mappers.ReadOptions{})
		for _, path := range []string{"dc:title", "dc:identifier", "dc:publisher", "dc:subject", "dcterms:extent", "lode:marcType"} {
			if diff := cmp.Diff(im.Follow(path), again.Follow(path)); diff != "" {
				t.Errorf("%s after a round trip: %s", path, diff)
			}
		}
	}
	testenv.ValidXML(t, schema, documents...)
}

func FuzzRead(f *testing.F) {
	f.Add("00000nam a2200000 i 4500", "980312i18101944xx                  eng d", "245", "1", "a", "Mills :")
	f.Add("é", "", "880", "", "6", "100-01")
	f.Fuzz(func(t *testing.T, leader, fixed, tag, indicator, code, text string) {
		record := fmt.Sprintf(`<record><leader>%s</leader><controlfield tag="008">%s</controlfield><datafield tag="%s" ind1="%s" ind2="%[4]s">
			<subfield code="%s">%s</subfield><subfield code="b">%[6]s</subfield></datafield><datafield tag="245"><subfield code="a">T</subfield></datafield></record>`,
			leader, fixed, tag, indicator, code, text)
		im, err := crosswalk.Try(t, strings.NewReader(record), mappers.ReadOptions{Format: "marcxml"})
		im.WantSound(t, err, "marcxml")
	})
}
