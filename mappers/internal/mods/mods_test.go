package mods_test

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const archive = `
	:fonds a dcmitype:Collection ; dc:title "Harbour records" ; dc:identifier "MS 1" ; dcterms:hasPart :series ;
		dc:creator [ a foaf:Organization ; foaf:name "Harbour Board" ] ; rslpcd:hasLocation [ dc:title "Record Office" ] .
	:series a dcmitype:Collection ; dc:title "Logs" ; dc:identifier "MS 1/1" ; dcterms:isPartOf :fonds ; schema:position 1 .
	:rec a dcmitype:Collection ; dc:title "Log book"@en ; dcterms:isPartOf :series ; schema:position 1 ; rico:type "file" ;
		rslpcd:contentsDateRange "1918/1941" ; dcterms:temporal "1918/1941" ; dc:format "1 volume", "image/tiff" ;
		dc:language "ger", "Mostly in code" ; schema:itemLocation "Box 3" ; rslpcd:custodialHistory "A gift" ;
		rico:recordResourceStructure "By date" ; dc:subject "386"^^dcterms:DDC ;
		schema:associatedMedia [ rdf:value "Page 1" ; rdfs:seeAlso :1.tif ] ; foaf:page "ask at the desk" .`

func TestArchivalUnit(t *testing.T) {
	mods := crosswalk.Turtle(t, archive).Write(t, "mods", mappers.WriteOptions{}).XML(t)
	mods.Want(t, "titleInfo[lang=en]/title", "Log book")
	mods.Want(t, "name[type=corporate]/namePart", "Harbour Board")
	mods.Want(t, "name/role/roleTerm", "creator")
	mods.Want(t, "genre[type=level]", "file")
	mods.Want(t, "originInfo/dateCreated[point=start]", "1918")
	mods.Want(t, "originInfo/dateCreated[point=end]", "1941")
	mods.Want(t, "subject/temporal")
	mods.Want(t, "physicalDescription/extent", "1 volume")
	mods.Want(t, "physicalDescription/internetMediaType", "image/tiff")
	mods.Want(t, "language/languageTerm[type=code]", "de")
	mods.Want(t, "language/languageTerm[type=text]", "Mostly in code")
	mods.Want(t, "note[type=ownership]", "A gift")
	mods.Want(t, "note[type=arrangement]", "By date")
	mods.Want(t, "note[type=location]", "ask at the desk")
	mods.Want(t, "classification[authority=ddc]", "386")
	mods.Want(t, "relatedItem[type=host]/titleInfo/title", "Logs")
	mods.Want(t, "relatedItem[type=host]/identifier", "MS 1/1")
	mods.Want(t, "location/physicalLocation", "Record Office", "Box 3")
	mods.Want(t, "location/url[access=raw object]", "http://example.org/1.tif")
}

func TestOnlyArchivalUnitsInherit(t *testing.T) {
	im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dcterms:isPartOf [ dc:creator "Another" ] .
		:loop a dcmitype:Collection ; dcterms:isPartOf :loop ; schema:position 1 .`)
	for _, name := range []string{"rec", "loop"} {
		im.Write(t, "mods", mappers.WriteOptions{}, rdftest.Ex.Term(name)).XML(t).Want(t, "name")
	}
}

func TestOrderNeverOverridesAnEdit(t *testing.T) {
	im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dcterms:abstract "Added", "Kept" ;
		lode:abstractList [ a rdf:Seq ; rdf:_1 "Deleted" ; rdf:_2 "Kept" ] .`)
	im.Write(t, "mods", mappers.WriteOptions{}).XML(t).Want(t, "abstract", "Kept", "Added")
}

func TestManyRecordsMakeACollection(t *testing.T) {
	out := crosswalk.Turtle(t, archive).Write(t, "mods", mappers.WriteOptions{}, rdftest.Ex.Term("fonds"), rdftest.Ex.Term("rec"))
	out.XML(t).Want(t, "mods/titleInfo/title", "Harbour records", "Log book")
	testenv.ValidXML(t, "mods/mods-3-2.xsd", out.Bytes)
	testenv.ValidXML(t, "mods/mods-3-8.xsd", out.Bytes)
}
