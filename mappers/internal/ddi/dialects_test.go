package ddi_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

func TestFallBacks(t *testing.T) {
	docID, studyID := "D/titlStmt/IDNo", "S/titlStmt/IDNo"
	for _, c := range []struct {
		name, xml, path string
		want            []string
	}{
		{"handle before DOI", at(docID, "doi:10.5072/a") + at(studyID+"[agency=handle]", "1902/b"), "identifier/@type", []string{"hdl", "doi"}},
		{"DOI before local", at(studyID, "7") + at(studyID+"[agency=datacite]", "10.5072/a"), "identifier", []string{"10.5072/a", "7"}},
		{"one DOI spelled twice", at(docID, "doi:10.5072/a") + at(studyID, "https://doi.org/10.5072/A"), "identifier", []string{"doi:10.5072/a"}},
		{"the study's before the codebook's", at(docID, "DDI-7") + at(studyID, "7"), "identifier[type=local]", []string{"7"}},
		{"the codebook's", at(docID, "2004/05"), "identifier[type=local]", []string{"2004/05"}},
		{"text, not link", at("D/prodStmt/producer", `A <ExtLink URI="http://a.example/">logo</ExtLink>`), "originInfo/publisher", []string{"A"}},
		{"producer of the codebook", at("D/prodStmt/producer", "A") + at("S/distStmt/distrbtr", "B"), "originInfo/publisher", []string{"A"}},
		{"distributors in order", at("S/prodStmt/producer", "C") + at("S/distStmt/distrbtr", "B") + at("S/distStmt/distrbtr", "A"), "originInfo/publisher", []string{"B", "A"}},
		{"producer of the study", at("D/distStmt/distrbtr", "D") + at("S/prodStmt/producer", "C"), "originInfo/publisher", []string{"C"}},
		{"distributor of the codebook", at("D/distStmt/distrbtr", "D"), "originInfo/publisher", []string{"D"}},
		{"empty date attribute", at("S/prodStmt/prodDate[date=]", "2014-04-04 14:42:58.000"), "originInfo/dateCreated[encoding=iso8601]", []string{"2014-04-04T14:42:58.000"}},
		{"date in words", at("S/prodStmt/prodDate", "Spring 1990"), "originInfo/dateCreated[encoding=]", []string{"Spring 1990"}},
		{"ambiguous date", at("S/prodStmt/prodDate", "01/02/2024"), "originInfo/dateCreated[encoding=]", []string{"01/02/2024"}},
		{"the codebook's date is not the study's", at("D/distStmt/distDate", "2001"), "originInfo/dateIssued", nil},
		{"unless it has the DOI", at(docID, "10.5072/a") + at("D/distStmt/distDate", "2001"), "originInfo/dateIssued", []string{"2001"}},
		{"abstracts in order", at("I/abstract", "Z") + at("I/abstract", "A"), "abstract", []string{"Z", "A"}},
		{"real markup", at("I/abstract", "<P>One\n <emph>t</emph>wo</P>three<br/>four"), "abstract", []string{"One two\n\nthree\nfour"}},
		{"escaped markup", at("I/abstract", "&lt;B&gt;a&lt;/B&gt; &amp;amp; b&lt;p&gt;c"), "abstract", []string{"a & b\n\nc"}},
		{"lone <", at("I/abstract", "p &lt; 0.05, n&gt;3\n  \n  age &lt;18"), "abstract", []string{"p < 0.05, n>3\n\nage <18"}},
		{"extents of each file", at("F/dimensns", "<caseQnty>9</caseQnty><varQnty>2</varQnty>") + at("F/dimensns", "<caseQnty>10 cases</caseQnty><varQnty>2</varQnty>"), "physicalDescription/extent", []string{"9 cases", "2 variables", "10 cases", "2 variables"}},
		{"period", at("I/sumDscr", `<timePrd event="start" date="1851-01-01 00:00:00.000"/><timePrd event="end">1911</timePrd>`), "subject/temporal", []string{"1851-01-01", "1911"}},
		{"open period", at("I/sumDscr/timePrd[event=start]", "1969"), "subject/temporal/@point", []string{"start"}},
		{"box", at("I/sumDscr/geoBndBox", "<westBL>1</westBL><eastBL>2</eastBL><southBL>3</southBL><northBL>4</northBL>"), "subject/cartographics/coordinates", []string{"northlimit=4; southlimit=3; westlimit=1; eastlimit=2"}},
		{"ORCID", at("S/rspStmt/AuthEnty", `Mock, Cy<ExtLink URI="http://orcid.org/0000-0000-0000-0001"/>`), "name/@href", []string{"https://orcid.org/0000-0000-0000-0001"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			write(t, read(t, at("S/titlStmt/titl", "T"), c.xml), "mods").Want(t, c.path, c.want...)
		})
	}
}

func TestTitleOfTheCodebookWarns(t *testing.T) {
	im := read(t, at("D/titlStmt/titl", "Codebook"))
	wantTriples(t, im, "dc:title", "Codebook")
	wantWarning(t, im, "the codebook's is used")
}

const bilingual = `<codeBook %s="de"><stdyDscr><citation>
	<titlStmt><titl>Fähren</titl><parTitl %s="en-GB">Ferries</parTitl><IDNo>7</IDNo></titlStmt>
	<rspStmt><AuthEnty>Hafenamt</AuthEnty><AuthEnty %s="en">Ann Sample, Bo Dummy, Cy Mock</AuthEnty></rspStmt>
	<distStmt><distrbtr>Archiv</distrbtr><distrbtr %s="en">Archive</distrbtr></distStmt></citation>
	<stdyInfo><subject><keyword>Boot</keyword><keyword %s="en">boat</keyword><keyword %s="">F7</keyword></subject>
	<abstract %s="fr">Bacs</abstract><abstract %s="it">Traghetti</abstract></stdyInfo></stdyDscr>
	<fileDscr><fileTxt><fileName>de.csv</fileName></fileTxt><fileTxt><fileName %s="en">en.csv</fileName></fileTxt></fileDscr></codeBook>`

func TestOneLanguage(t *testing.T) {
	for _, attribute := range []string{"xml:lang", "xml-lang"} {
		iris := map[triples.Term]bool{}
		for asked, want := range map[string][]string{
			"":    {"Fähren", "Ferries", "Hafenamt", "Boot F7", "de.csv"},
			"sv":  {"Fähren", "Ferries", "Hafenamt", "Boot F7", "de.csv"},
			"eng": {"Ferries", "Fähren", "Ann Sample;Bo Dummy;Cy Mock", "F7 boat", "en.csv"},
		} {
			im := crosswalk.Read(t, strings.ReplaceAll(bilingual, "%s", attribute), mappers.ReadOptions{Language: asked})
			wantTriples(t, im, "dc:title", want[0])
			wantTriples(t, im, "dcterms:alternative", want[1])
			wantTriples(t, im, "dc:creator/foaf:name", strings.Split(want[2], ";")...)
			wantTriples(t, im, "dc:subject", strings.Fields(want[3])...)
			wantTriples(t, im, "dcat:distribution/premis:originalName", want[4])
			wantTriples(t, im, "dcterms:abstract", "Bacs")
			if unmapped := im.Messages(mappers.Unmapped); !slices.Contains(unmapped, "stdyDscr/stdyInfo/abstract (in another language)") {
				t.Errorf("the other abstract is not reported: %q", unmapped)
			}
			iris[im.Records[0].IRI] = true
		}
		if len(iris) != 1 {
			t.Errorf("the language changes the IRI: %v", iris)
		}
	}
}

func TestIRIs(t *testing.T) {
	iri := func(parts ...string) triples.Term { return read(t, parts...).Records[0].IRI }
	id := func(value string) string { return at("S/titlStmt/IDNo", value) }
	if iri(id("doi:10.5072/A"), at("S/titlStmt/titl", "Old")) != iri(id("https://doi.org/10.5072/a")) {
		t.Error("one DOI gives two IRIs")
	}
	if iri(id("1"), at("S/distStmt/distrbtr", "A")) == iri(id("1"), at("S/distStmt/distrbtr", "B")) {
		t.Error("two archives' study 1 share an IRI")
	}
	if title := at("S/titlStmt/titl", "Extract"); iri(title, at("F/fileName", "a")) == iri(title, at("F/fileName", "b")) {
		t.Error("two studies without an identifier share an IRI")
	}
}

func TestFilesKeepTheirOrder(t *testing.T) {
	parts := []string{`<fileDscr URI="x.Nesstar?Index=0"/><otherMat><labl>A note in prose</labl><otherMat URI="http://a.example/d/b%20c.pdf?id=1"/></otherMat><fileDscr/>`}
	want := []string{"x.Nesstar", "A note in prose", "b c.pdf"}
	for _, name := range strings.Split("k j i h g f e d c", " ") {
		parts, want = append(parts, at("F/fileName", name), at("F/fileName", name)), append(want, name)
	}
	premis := write(t, read(t, parts...), "premis")
	premis.Want(t, "object/originalName", want...)
	if got := premis.Texts("object/objectIdentifier/objectIdentifierType")[:3]; !slices.Equal(got, []string{"local", "local", "URL"}) {
		t.Errorf("identifier types = %q", got)
	}
	premis.Want(t, "object/objectCharacteristics/format/formatDesignation/formatName", "application/pdf")
}

func TestOnlyAFilesOwnUNFIsItsDigest(t *testing.T) {
	im := read(t, at("stdyDscr/notes[type=VDC:UNF]", "study"), at("dataDscr/var/notes[type=VDC:UNF]", "variable"),
		`<fileDscr ID="F"><notes>words</notes><notes type="VDC:UNF">file</notes></fileDscr>`)
	wantTriples(t, im, "dcat:distribution/premis:fixity/rdf:value", "file")
}

func TestVariablesAreOneLine(t *testing.T) {
	im := read(t, at("S/titlStmt/titl", "T"), at("dataDscr", strings.Repeat(`<var name="v"><labl>x</labl></var>`, 3000)), at("stdyDscr/method/notes", "n"))
	if got := im.Messages(mappers.Unmapped); !slices.Equal(got, []string{"dataDscr/var", "stdyDscr"}) {
		t.Errorf("unmapped = %q", got)
	}
}

func TestDraftIsPrivate(t *testing.T) {
	rec := read(t, at("S/titlStmt/titl", "T"), at("D/verStmt/version[type=DRAFT]", "1")).Records[0]
	if len(rec.Public) != 0 || len(rec.Private) == 0 {
		t.Errorf("%d public and %d private triples", len(rec.Public), len(rec.Private))
	}
}

func TestEmptyCodebookIsRefused(t *testing.T) {
	im, err := crosswalk.Try(t, strings.NewReader(codebook("<stdyDscr/>")), mappers.ReadOptions{})
	if failures := im.Messages(mappers.Failure); err != nil || len(im.Records) != 0 || len(failures) != 1 || !strings.Contains(failures[0], "no title") {
		t.Errorf("%d records, failures %q, error %v", len(im.Records), failures, err)
	}
}

func TestCorpus(t *testing.T) {
	expected := map[string]struct{ authors, files int }{
		"dataverse-all-fields.xml": {2, 0}, "dataverse-no-study.xml": {0, 1}, "dataverse-snacks.xml": {3, 1},
		"dvn3-murray-00012.xml": {1, 6}, "fsd-3187-oai.xml": {2, 1}, "fsd-3307.xml": {1, 1}, "gesis-5100.xml": {1, 0},
		"nesstar-ess-switzerland-oai.xml": {3, 1}, "prefixed-namespace.xml": {0, 1}, "socrata-sf-2.6.xml": {0, 1},
	}
	seen := map[triples.Term]string{}
	for _, path := range testenv.SharedGlob(t, "corpus/ddi/*.xml") {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			im := crosswalk.ReadFile(t, path, mappers.ReadOptions{})
			if failures := im.Messages(mappers.Failure); len(failures) > 0 {
				t.Errorf("refused: %q", failures)
			}
			if n := len(im.Records); n != 1 && (n != 3 || name != "oai-list-three-studies.xml") {
				t.Errorf("%d records", n)
			}
			if titles := im.Follow("dc:title"); len(titles) != 1 && name != "dataverse-no-study.xml" {
				t.Errorf("titles: %q", titles)
			}
			for _, rec := range im.Records {
				if other, ok := seen[rec.IRI]; ok {
					t.Errorf("has the IRI of %s", other)
				}
				seen[rec.IRI] = name
			}
			authors, files := im.Follow("dc:creator"), im.Follow("dcat:distribution")
			if want, ok := expected[name]; ok && (len(authors) != want.authors || len(files) != want.files) {
				t.Errorf("%d authors and %d files, want %v", len(authors), len(files), want)
			}
		})
	}
}

func FuzzRead(f *testing.F) {
	for _, path := range []string{"testdata/worked-example.xml", testenv.Root(f, "testdata", "samples", "ddi-ferry-survey.xml")} {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(content))
	}
	f.Add(strings.ReplaceAll(bilingual, "%s", "xml-lang"))
	f.Fuzz(func(t *testing.T, text string) {
		im, err := crosswalk.Try(t, strings.NewReader(text), mappers.ReadOptions{Format: "ddi"})
		if err != nil && strings.Contains(err.Error(), "a bug in Lodestone") {
			t.Fatal(err)
		}
		if len(im.Records) == 0 {
			return
		}
		for _, format := range []string{"mods", "premis", "mets", "datacite"} {
			if out, err := im.TryWrite(format, mappers.WriteOptions{}); err == nil {
				out.XML(t)
			}
		}
	})
}

func BenchmarkReadVariables(b *testing.B) {
	text := codebook(at("S/titlStmt/titl", "T"), at("dataDscr", strings.Repeat(`<var name="v"><labl>A label</labl><catgry><catValu>1</catValu></catgry></var>`, 10000)))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		crosswalk.Read(b, text, mappers.ReadOptions{})
	}
}
