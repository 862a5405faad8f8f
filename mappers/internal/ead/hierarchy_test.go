package ead_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/internal/isad/isadtest"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func unit(attrs, code, title string, parts ...string) string {
	return "<c " + attrs + ">" + did("<unitid>"+code+"</unitid><unittitle>"+title+"</unittitle>") + strings.Join(parts, "") + "</c>"
}

func fonds(parts ...string) string {
	return findingAid(header, did("<unitid>F</unitid><unittitle>Top</unittitle>")+"<dsc>"+strings.Join(parts, "")+"</dsc>")
}

func TestOrder(t *testing.T) {
	r := isadtest.Read(t, fonds(unit("", "9", "A", unit("", "1", "B"), unit("", "1", "C"), unit("", "", "D")), "<c01>"+did("<unittitle>E</unittitle>")+"<dsc>"+unit("", "1", "G")+"</dsc></c01>"))
	if got, want := r.Outline(r.Public), "Top(A(B C D) E(G))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for i, title := range strings.Fields("Top A B C D E G") {
		if u := r.Units[i]; u.IRI != r.IRI(t, title) || u.Whole != r.Units[0].IRI {
			t.Errorf("record %d is not %s, in the whole of Top", i, title)
		}
	}
}

func TestMoreUnitsThanAreHeldBack(t *testing.T) {
	const count = 5000
	parts := []string{unit(`audience="internal"`, "", "secret")}
	for i := range count {
		parts = append(parts, unit("", "", fmt.Sprint(i)))
	}
	r := isadtest.Read(t, fonds(unit("", "", "Series", parts...)))
	got := view.Of(r.Public, r.IRI(t, "Series")).Parts()
	if len(r.Units) != count+3 || len(got) != count || got[count-1].Label() != fmt.Sprint(count-1) || isadtest.Mentions(r.Public, "secret") > 0 {
		t.Errorf("got %d units and %d public parts", len(r.Units), len(got))
	}
}

func TestIRIsOutliveEdits(t *testing.T) {
	kept := unit("", "1", "A", unit("", "", "B")) + unit("", "", "C", unit("", "7", "D")) + unit(`id="e"`, "", "E")
	before := isadtest.Read(t, fonds(kept))
	inserted := isadtest.Read(t, fonds(unit("", "0a", "New", unit("", "1", "Namesake")), unit("", "", "Unnamed"), kept))
	for _, title := range strings.Fields("Top A B D E") {
		if before.IRI(t, title) != inserted.IRI(t, title) {
			t.Errorf("inserting siblings renamed %s", title)
		}
	}
	for name, edit := range map[string]*strings.Replacer{
		"new titles":      strings.NewReplacer("<unittitle>", "<unittitle>New "),
		"a namespace":     strings.NewReplacer("<ead>", `<ead xmlns="urn:isbn:1-931666-22-9">`),
		"being withdrawn": strings.NewReplacer("<archdesc", `<archdesc audience="internal"`, `id="e"`, `id="e" audience="internal"`),
		"pasted spaces":   strings.NewReplacer("<unitid>", "<unitid>\u00a0"),
	} {
		for i, u := range isadtest.Read(t, edit.Replace(fonds(kept))).Units {
			if u.IRI != before.Units[i].IRI {
				t.Errorf("%s renamed unit %d", name, i)
			}
		}
	}
}

func TestFilesDoNotCollide(t *testing.T) {
	seen := map[string]int{}
	for i, file := range [][2]string{
		{`<eadid mainagencycode="A">1</eadid>`, `<unitid>MS 1</unitid>`},
		{`<eadid mainagencycode="B">1</eadid>`, `<unitid>MS 1</unitid>`},
		{`<eadid mainagencycode="A">1</eadid>`, `<unitid>MS 2</unitid>`},
		{`<eadid mainagencycode="A">2</eadid>`, `<unitid>MS 1</unitid>`},
		{`<eadid/>`, `<unitid>MS 1</unitid><repository>A</repository>`},
		{`<eadid/>`, `<unitid>MS 1</unitid><repository>B</repository>`},
		{`<eadid>xxxx</eadid>`, `<unittitle>One</unittitle>`},
		{`<eadid>xxxx</eadid>`, `<unittitle>Two</unittitle>`},
	} {
		document := findingAid("<eadheader>"+file[0]+"</eadheader>", did(file[1])+"<dsc>"+unit(`id="c1"`, "", "")+unit("", "1", "")+unit("", "", "")+"</dsc>")
		for _, record := range isadtest.Read(t, document).Records {
			if earlier, ok := seen[record.IRI.Value()]; ok {
				t.Errorf("files %d and %d share %s", earlier, i, record.IRI)
			}
			seen[record.IRI.Value()] = i
		}
	}
}

// The public sees just what it would if the internal parts had never been written.
func TestInternalPartsLeaveNoTrace(t *testing.T) {
	const in = ` audience="internal"`
	marked := findingAid(`<eadheader><eadid>one</eadid>{<profiledesc`+in+`><descrules>secret1</descrules></profiledesc>}</eadheader>`,
		did(`{<unitid`+in+`>secret2</unitid>}<unitid>F</unitid>{<unittitle`+in+`>secret3</unittitle>}<unittitle>Top {<emph`+in+`>secret4</emph>}</unittitle>
			{<unitdate normal="1999"`+in+`>secret5</unitdate>}<unitdate>undated</unitdate>{<repository`+in+`>secret6</repository>}
			<origination>{<persname`+in+`>secret7</persname>}<persname>A</persname><persname>B</persname></origination>
			<container>1</container>{<container`+in+`>secret8</container>}{<dao href="http://example.org/secret9"`+in+`/>}
			<langmaterial><language langcode="eng"/>{<language langcode="fre"`+in+`/>}</langmaterial>`)+
			`{<bioghist`+in+`><p>secret10</p></bioghist>}<bioghist><p>Born {<extref href="http://example.org/secret11"`+in+`>secret12</extref>} here.</p></bioghist>
			{<descgrp`+in+`><acqinfo audience="external"><p>secret13</p></acqinfo></descgrp>}
			<controlaccess>{<subject source="x" authfilenumber="secret14"`+in+`>secret15</subject>}</controlaccess><dsc>{`+
			unit(in, "1", "secret16", unit(`audience="external"`, "2", "secret17"))+unit(in, "", "secret18")+"}"+
			unit("", "1", "Namesake", `{<processinfo`+in+`><p>secret19</p></processinfo>}`)+unit("", "", "Unnamed")+
			"{"+unit("", "3", "secret20", `<odd type="publicationStatus"><p>draft</p></odd>`, unit("", "", "secret21"))+"}"+
			"</dsc>{<dsc"+in+">"+unit("", "", "secret22")+"</dsc>}")
	marked = strings.Replace(marked, "<eadid>", `<eadid mainagencycode="A">`, 1)
	with := isadtest.Read(t, strings.NewReplacer("{", "", "}", "").Replace(marked))
	without := isadtest.Read(t, regexp.MustCompile(`\{[^}]*\}`).ReplaceAllString(marked, ""))
	rdftest.EqualGraphs(t, without.Public, with.Public)
	for _, secret := range regexp.MustCompile(`secret\d+`).FindAllString(marked, -1) {
		if isadtest.Mentions(with.All, secret) == 0 {
			t.Errorf("staff cannot see %s", secret)
		}
	}
}

func TestInternalWholes(t *testing.T) {
	document := "<eadgrp>" + fonds(unit("", "1", "A")) + "</eadgrp>"
	for _, element := range []string{"<eadgrp>", "<ead>", "<archdesc "} {
		r := isadtest.Read(t, strings.Replace(document, element, element[:len(element)-1]+` audience="internal"`+element[len(element)-1:], 1))
		if r.Public.Len() > 0 || r.Outline(r.All) != "Top(A)" {
			t.Errorf("%s: %d public triples", element, r.Public.Len())
		}
	}
	r := isadtest.Read(t, findingAid(`<eadheader audience="internal"><eadid>secret</eadid><filedesc><titlestmt><titleproper>secret</titleproper></titlestmt>
		<publicationstmt><publisher>secret</publisher></publicationstmt></filedesc></eadheader>`, did("<unittitle>Top</unittitle>")))
	if r.Expect(t, "dc:title", "Top"); isadtest.Mentions(r.Public, "secret") > 0 || r.Units[0].Institution != "" {
		t.Error("an internal header shows")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(fonds(unit("", "1", "A", unit(`id="a"`, "1", "B"), unit(`id="a" audience="internal"`, "1", "B"))))
	f.Add(isadtest.Load(f, testenv.Root(f, "testdata", "samples", "exemplar-papers.ead3.xml")))
	f.Fuzz(func(t *testing.T, document string) {
		if strings.Count(document, "<archdesc") > 1 {
			return // the same finding aid may be there twice
		}
		if r := isadtest.Try(t, document); r.Err != nil && strings.Contains(r.Err.Error(), "a bug in") {
			t.Error(r.Err)
		}
	})
}
