package ead_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/internal/isad/isadtest"
)

const header = `<eadheader><eadid mainagencycode="ZZZ-A">one</eadid></eadheader>`

func findingAid(header, archdesc string) string {
	return "<ead>" + header + `<archdesc level="fonds">` + archdesc + "</archdesc></ead>"
}

func did(content string) string { return "<did>" + content + "</did>" }

func note(name string) string { return "<" + name + "><head>Heading</head><p>x</p></" + name + ">" }

const aid = "rslpcd:hasDescription/"

func TestMapping(t *testing.T) {
	person := did(`<origination><persname>Doe, Jo</persname></origination>`)
	body := did(`<origination><corpname><part>Guild</part></corpname></origination>`)
	for _, row := range []struct{ name, header, archdesc, path, want string }{
		{"3.1.1", "", did(`<unitid>MS 1</unitid>`), "dc:identifier", "MS 1"},
		{"3.1.1 in full", "", did(`<unitid countrycode="zz" repositorycode="0042">MS 1</unitid>`), "dc:identifier", "MS 1|ZZ 0042 MS 1"},
		{"3.1.1 after system ids", "", did(`<unitid label="internal_id">0</unitid><unitid>MS 1</unitid>`), "dc:identifier", "MS 1"},
		{"3.1.2", "", did(`<unittitle>The <emph>Ark</emph>'s<lb/>log</unittitle>`), "dc:title", "The Ark's log"},
		{"3.1.2 repeated", "", did(`<unittitle/><unittitle type="sort">b</unittitle><unittitle>a</unittitle>`), "dc:title", "a"},
		{"3.1.2 alternatives", "", did(`<unittitle type="sort">b</unittitle><unittitle>a</unittitle><unittitle>c</unittitle>`), "dcterms:alternative", "b|c"},
		{"3.1.2 in two languages", "", did(`<unittitle lang="eng">a</unittitle><unittitle xml:lang="fr">b</unittitle>`), "dc:title", "a@en|b@fr"},
		{"3.1.3", "", did(`<unitdate normal="1918/1941">between the wars</unitdate>`), "rslpcd:contentsDateRange", "1918/1941"},
		{"3.1.3 temporal", "", did(`<unitdate normal="19180102/19410304"/>`), "dcterms:temporal", "1918-01-02/1941-03-04"},
		{"3.1.3 words", "", did(`<unitdate normal="1918/1941">between the wars</unitdate>`), "dc:date", "between the wars"},
		{"3.1.3 words alone", "", did(`<unitdate>undated</unitdate>`), "rslpcd:contentsDateRange", "undated"},
		{"3.1.3 lists", "", did(`<unitdate normal="1836/37,1850"/>`), "rslpcd:contentsDateRange", "1836/1837|1850"},
		{"3.1.3 in the title", "", did(`<unittitle>Diary, <unitdate>1901-1903</unitdate></unittitle>`), "rslpcd:contentsDateRange", "1901/1903"},
		{"3.1.3 not bulk", "", did(`<unitdate>1900-1950</unitdate><unitdate type="bulk">1910-1920</unitdate>`), "rslpcd:contentsDateRange", "1900/1950"},
		{"3.1.3 bulk", "", did(`<unitdate unitdatetype="bulk">1910-1920</unitdate>`), "rico:hasOrHadMostMembersWithCreationDate/rdf:value", "1910/1920"},
		{"3.1.3 structured too", "", did(`<unitdate>war years</unitdate><unitdatestructured><dateset><datesingle standarddate="1920"/>
			<daterange><fromdate>1914</fromdate><todate standarddate="1918">end</todate></daterange></dateset></unitdatestructured>`), "dcterms:temporal", "1914/1918|1920"},
		{"3.1.3 accumulation", "", did(`<unitdate datechar="accumulation">1950-1960</unitdate><unitdate>1900</unitdate>`), "rslpcd:accumulationDateRange", "1950/1960"},
		{"3.1.4", "", "", "rico:type", "fonds"},
		{"3.1.5", "", did(`<physdesc><extent unit="boxes">2</extent><physfacet>ink</physfacet></physdesc><physdesc>1 <genreform>map</genreform></physdesc>`), "dc:format", "2 boxes; ink|1 map"},
		{"3.1.5 structured", "", did(`<physdescset><physdescstructured><quantity>2</quantity><unittype>m</unittype></physdescstructured></physdescset>`), "dc:format", "2 m"},
		{"3.2.1 person", "", person, "dc:creator/vcard:fn", "Doe, Jo"},
		{"3.2.1 person's class", "", person, "dc:creator/rdf:type", "http://xmlns.com/foaf/0.1/Person"},
		{"3.2.1 person's name", "", person, "rslpcd:agentName", "Doe, Jo"},
		{"3.2.1 body", "", body, "dc:creator/vcard:org", "Guild"},
		{"3.2.1 body's name", "", body, "rslpcd:agentName", "Guild"},
		{"3.2.1 parts", "", did(`<origination><famname><part>Doe</part> <part>family</part></famname></origination>`), "dc:creator/vcard:fn", "Doe, family"},
		{"3.2.1 bare text", "", did(`<origination>Someone</origination>`), "dc:creator/vcard:fn", "Someone"},
		{"3.2.1 not a donor", "", did(`<origination label="source"><persname>Doe</persname></origination>`), "dc:contributor/foaf:name", "Doe"},
		{"3.2.2", "", person + note("bioghist"), "dc:creator/rslpcd:agentHistory", "x"},
		{"3.2.2 of the one it names", "", did(`<origination><persname>Doe, Jo</persname><corpname>Weavers Guild</corpname></origination>`) +
			`<bioghist><p>The Weavers Guild met.</p></bioghist>`, "bibo:authorList/rdf:_2/rslpcd:agentHistory", "The Weavers Guild met."},
		{"3.2.2 of no one", "", note("bioghist"), "rslpcd:agentHistory", "x"},
		{"3.2.3", "", note("custodhist"), "rslpcd:custodialHistory", "x"},
		{"3.2.4", "", note("acqinfo"), "rslpcd:custodialHistory", "x"},
		{"3.3.1", "", note("scopecontent"), "dc:description", "x"},
		{"3.3.1 mixed content", "", `<scopecontent><p>a<lb/>b</p><list><item>c</item><item>d</item></list><p>e</p></scopecontent>`, "dc:description", "a\nb\n\nc\nd\n\ne"},
		{"3.3.1 after the parts", "", `<dsc><c><scopecontent><p>part's</p></scopecontent></c></dsc>` + note("scopecontent"), "dc:description", "x"},
		{"3.3.2", "", "<descgrp>" + note("appraisal") + "</descgrp>", "rslpcd:custodialHistory", "x"},
		{"3.3.3", "", note("accruals"), "rslpcd:accrualStatus", "x"},
		{"3.3.4", "", "<scopecontent><p>y</p>" + note("arrangement") + "</scopecontent>", "rico:recordResourceStructure", "x"},
		{"3.4.1", "", note("accessrestrict"), "rslpcd:accessControl", "x"},
		{"3.4.1 legal status", "", `<accessrestrict><legalstatus>y</legalstatus></accessrestrict>` + note("legalstatus"), "rslpcd:legalStatus", "x|y"},
		{"3.4.2", "", note("userestrict"), "rslpcd:accessControl", "x"},
		{"3.4.3", "", did(`<langmaterial>In <language langcode="ger" scriptcode="Latf"/> and <language>Dutch</language></langmaterial>`), "dc:language", "de|nl|und-Latf"},
		{"3.4.3 set", "", did(`<langmaterial><languageset><language langcode="deu"/><script scriptcode="Latn"/></languageset></langmaterial>`), "dc:language", "de|und-Latn"},
		{"3.4.4", "", note("phystech"), "dc:format", "x"},
		{"3.4.5", "", note("otherfindaid"), "rslpcd:hasDescription", "x"},
		{"3.5.1", "", note("originalsloc"), "dc:source", "x"},
		{"3.5.2", "", note("altformavail"), "dcterms:hasFormat", "x"},
		{"3.5.3", "", note("relatedmaterial") + `<separatedmaterial><p>y</p></separatedmaterial>`, "rslpcd:hasAssociation", "x|y"},
		{"3.5.4", "", `<bibliography><bibref>x</bibref><bibref>y</bibref></bibliography>`, "rslpcd:hasPublication", "x\ny"},
		{"3.6.1", "", did(`<note><p>y</p></note><didnote>z</didnote>`) + note("odd") + `<odd type="levelOfDetail"><p>Full</p></odd>`, "rslpcd:note", "x|y|z"},
		{"type", "", "", "dc:type", "collection.archive"},
		{"3.7.1", "", note("processinfo"), aid + "dc:description", "x"},
		{"3.7.2", `<eadheader><profiledesc><descrules>x</descrules></profiledesc></eadheader>`, "", aid + "rslpcd:note", "x"},
		{"3.7.2 in EAD3", `<control><conventiondeclaration><abbr>A</abbr><citation>b</citation></conventiondeclaration></control>`, "", aid + "rslpcd:note", "A b"},
		{"3.7.3", `<eadheader><profiledesc><creation>In <date>2001</date></creation></profiledesc></eadheader>`,
			`<processinfo><p><date normal="1999-05">then</date></p></processinfo>`, aid + "rslpcd:contentsDateRange", "1999-05|2001"},
		{"3.7.3 in EAD3", `<control><maintenancehistory><maintenanceevent><eventdatetime standarddatetime="2019-06-10"/></maintenanceevent></maintenancehistory></control>`,
			"", aid + "rslpcd:contentsDateRange", "2019-06-10"},
		{"finding aid's type", "", "", aid + "dc:type", "finding-aid.archive"},
		{"finding aid's title", `<eadheader><filedesc><titlestmt><titleproper>Guide<num>7</num></titleproper></titlestmt></filedesc></eadheader>`, "", aid + "dc:title", "Guide 7"},
		{"finding aid's identifier", header, "", aid + "dc:identifier", "one"},
		{"location", "", did(`<repository>The <corpname>Vault</corpname><address><addressline>1 Road</addressline></address></repository>`), "rslpcd:hasLocation/dc:title", "The Vault"},
		{"access points", "", `<controlaccess><controlaccess><subject><part>a</part><part>b</part></subject></controlaccess><persname>c</persname></controlaccess>`, "dc:subject", "a -- b|c"},
		{"places", "", `<controlaccess><geogname>x</geogname></controlaccess>`, "dcterms:spatial", "x"},
		{"containers", "", did(`<container type="Box">1</container><container localtype="Folder">2</container>`), "schema:itemLocation", "Box 1, Folder 2"},
		{"digital objects", "", did(`<dao href="http://example.org/1"/>`) + `<daogrp><daoloc href="http://example.org/2"/></daogrp>`,
			"schema:associatedMedia", "http://example.org/1|http://example.org/2"},
		{"links in notes", "", `<odd><p><extref href="http://example.org/1">x</extref></p></odd>`, "rdfs:seeAlso", "http://example.org/1"},
	} {
		t.Run(row.name, func(t *testing.T) {
			r, want := isadtest.Read(t, findingAid(row.header, row.archdesc)), strings.Split(row.want, "|")
			if row.path == "rslpcd:hasDescription" {
				want = append(want, r.Records[1].IRI.Value())
			}
			if r.Expect(t, row.path, want...); len(r.Unmapped) > 0 {
				t.Errorf("unmapped: %q", r.Unmapped)
			}
		})
	}
}

func TestUnmappedIsReported(t *testing.T) {
	r := isadtest.Read(t, findingAid(header+`<frontmatter><p>x</p></frontmatter>`, `<dsc><c><did><local>x</local><unittitle tone="dry">x</unittitle></did></c></dsc><custom>x</custom>`))
	if want := []string{"did/local", "did/unittitle/@tone", "custom", "frontmatter"}; !slices.Equal(r.Unmapped, want) {
		t.Errorf("got %q, want %q", r.Unmapped, want)
	}
}

func TestNoArchdesc(t *testing.T) {
	if r := isadtest.Try(t, "<ead>"+header+"</ead>"); len(r.Records) > 0 || !slices.Equal(r.Failures, []string{"1: the finding aid has no <archdesc>"}) {
		t.Errorf("got %q, %v", r.Failures, r.Err)
	}
}
