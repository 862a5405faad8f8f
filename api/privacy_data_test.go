package api_test

import (
	"regexp"
	"strings"
)

// In these files, what is between « and » is private, and holds a marker: a word
// that starts with "hush". One that starts with "hushdropped" is not even stored.
var (
	privatePart = regexp.MustCompile(`(?s)«.*?»`)
	marker      = regexp.MustCompile(`(?i)hush[a-z]+`)
)

func withPrivate(file string) string { return strings.NewReplacer("«", "", "»", "").Replace(file) }

func withoutPrivate(file string) string { return privatePart.ReplaceAllString(file, "") }

var markedFiles = [][2]string{
	{"aid.xml", `<ead><eadheader><eadid>A1</eadid>«<profiledesc audience="internal"><creation>hushheader</creation></profiledesc>»</eadheader>
<archdesc level="fonds"><did><unitid>A1</unitid><unittitle>Harbour papers</unittitle><unitdate normal="1900/1950">1900-1950</unitdate>
  <repository>Example Archive</repository><origination><persname>Ann Example</persname></origination>
  «<origination audience="internal"><persname>Hushcreator</persname></origination>»«<physloc audience="internal">hushshelf</physloc>»
  «<unitdate audience="internal" normal="1666">1666 hushdate</unitdate>»</did>
  <scopecontent><p>Harbour ledgers«<emph audience="internal"> hushphrase</emph>»</p>«<p audience="internal">hushparagraph</p>»</scopecontent>
  «<acqinfo audience="internal"><p>hushnote</p></acqinfo>»
  <controlaccess><subject>Harbours</subject>«<subject audience="internal">hushsubject</subject><persname audience="internal">Hushperson</persname>»</controlaccess>
  «<dao audience="internal" href="https://example.org/hushlink"/>»
  <dsc>«<c01 audience="internal" level="series"><did><unitid>hushseriesid</unitid><unittitle>Harbour hushseries</unittitle></did>
      <c02 level="file"><did><unittitle>hushinherited</unittitle></did></c02></c01>»
    <c01 level="series"><did><unittitle>Harbour ledgers</unittitle></did>
      «<c02 audience="internal" level="file"><did><unittitle>hushfile</unittitle></did></c02>»
      <c02 level="file"><did><unittitle>Harbour dues</unittitle>«<container audience="internal">hushbox</container>»</did>
        «<c03 audience="internal" level="item"><did><unittitle>hushitem</unittitle></did></c03>»</c02></c01></dsc></archdesc></ead>`},
	{"closed.xml", `«<ead><archdesc level="fonds" audience="internal"><did><unitid>hushfondsid</unitid><unittitle>Harbour hushfonds</unittitle>
  <repository>Hushrepository</repository><origination><persname>Ann Example</persname></origination></did></archdesc></ead>»`},
	{"units.csv", `legacyId,parentId,identifier,title,levelOfDescription,publicationStatus,accessionNumber,physicalObjectName,physicalObjectLocation,digitalObjectPath
1,,B1,Harbour theatre,Fonds,Published,«hushaccession»,Box 1,«hushlocation»,«/srv/hushpath.tif»
«2,1,S1,Harbour hushdraft,Series,Draft,,,,
3,2,F1,hushbelowdraft,File,Published,,,,
»4,1,S2,Harbour scripts,Series,Published,,,,
`},
	{"people.csv", `ID,Given_Name,Family_Name,Email,Phone
7001,Zoe,Specimen,«hushmail@example.org»,«555 hushphone»
`},
	{"open.tfpackage", `{"packageType": "dataset", "redbox:formVersion": "1.9", "dc:title": "Harbour seagrass", "dc:description": "Harbour counts",
"dc:identifier.rdf:PlainLiteral": "https://example.org/seagrass", "dc:created": "2022-03-14", "locrel:prc.foaf:Person.foaf:name": "Bo Sample",
«"locrel:prc.foaf:Person.foaf:email": "hushcontact@example.org", "redbox:retentionPeriod": "hushretention",
"locrel:own.foaf:Agent.1.foaf:name": "Hushowner", "locrel:dtm.foaf:Agent.foaf:name": "Hushcustodian", "locrel:dpt.foaf:Person.foaf:name": "Hushdepositor",
"skos:note.1.dc:description": "hushadminnote", "redbox:ManagementPlan.skos:note": "hushplan", "vivo:Location.vivo:GeographicLocation.skos:note": "hushstorage",
"redbox:submissionProcess.locrel:prc.foaf:Person.foaf:phone": "hushsubmitter", "redbox:embargo.skos:note": "hushembargonote",»
"dc:creator.foaf:Person.1.foaf:name": "Zoe Specimen", "dc:creator.foaf:Person.1.dc:identifier": "7001"}`},
	{"embargoed.tfpackage", `«{"packageType": "dataset", "redbox:formVersion": "1.9", "dc:title": "Harbour hushembargo", "redbox:embargo.redbox:isEmbargoed": "on",
"dc:identifier.rdf:PlainLiteral": "https://example.org/hushembargoid", "dc:creator.foaf:Person.1.foaf:name": "Zoe Specimen",
"dc:creator.foaf:Person.1.dc:identifier": "7001", "dc:creator.foaf:Person.2.foaf:name": "Hushauthor"}»`},
	{"marc.xml", `<collection xmlns="http://www.loc.gov/MARC21/slim"><record><leader>00000npcaa2200000 a 4500</leader><controlfield tag="001">M1</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Harbour mills</subfield></datafield>«
<datafield tag="541" ind1="0" ind2=" "><subfield code="a">hushdonor</subfield></datafield>
<datafield tag="561" ind1="0" ind2=" "><subfield code="a">hushcustody</subfield></datafield>
<datafield tag="583" ind1=" " ind2=" "><subfield code="a">hushaction</subfield></datafield>»</record>«
<record><leader>00000npcaa2200000 a 4500</leader><controlfield tag="001">hushmarcid</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Harbour hushsuppressed</subfield></datafield>
<datafield tag="942" ind1=" " ind2=" "><subfield code="n">1</subfield></datafield></record>»</collection>`},
	{"draft.xml", `«<codeBook xmlns="ddi:codebook:2_5"><docDscr><citation><verStmt><version type="DRAFT">1</version></verStmt></citation></docDscr>
<stdyDscr><citation><titlStmt><titl>Harbour hushstudy</titl><IDNo agency="DOI">doi:10.5072/hushdoi</IDNo></titlStmt></citation></stdyDscr></codeBook>»`},
	{"drai.xml", `<inventory><collection id="1"><collection_title>Harbour photographs</collection_title><collection_url>https://example.org/photos</collection_url>
«<delivery_software>hushdroppedsoftware</delivery_software><legal_mandate>hushdroppedmandate</legal_mandate>»</collection></inventory>`},
}

// markedUpdate also says private things of public resources, and repeats a public triple.
const markedUpdate = `INSERT DATA { GRAPH <urn:lodestone:private:hushgraph> {
  :hushresource a :Hushclass, dcmitype:Collection ; dc:title "Harbour hushupdate" ; :hushproperty :open . :open :next :hushresource, :further } } ;
INSERT { GRAPH <urn:lodestone:private:hushgraph> { ?c rdfs:label "hushlabel" ; dc:subject "hushfacet" . :hushpart dcterms:isPartOf ?c } }
WHERE { ?c dc:title "Harbour papers" }`

const openUpdate = `INSERT DATA { :open :next :further ; rdfs:label "Harbour wall" GRAPH :named { :further :next :open } }`

// turningRecord is published, and then made a draft.
func turningRecord(status string) string {
	return "legacyId,identifier,title,levelOfDescription,repository,subjectAccessPoints,publicationStatus\n" +
		"1,T1,Harbour hushturned,Fonds,Example Archive,hushturnedsubject," + status + "\n"
}
