package premis_test

import (
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const twoRecords = `
	:rec a dcmitype:Collection ; dcat:distribution
		[ schema:position 1 ; premis:originalName "ferry-passengers.csv" ; dcterms:description "Answers" ; lode:creatingApplication "Editor" ],
		[ schema:position 2 ; dcterms:identifier "F2" ] .
	:unit a dcmitype:Collection ; schema:associatedMedia [ rdf:value "A scan" ; rdfs:seeAlso :scan.tif ] .
	:bare a dcmitype:Collection .`

func TestVersions(t *testing.T) {
	im := crosswalk.Turtle(t, twoRecords)
	for version, c := range map[string]struct {
		schema, description, application string
		formats                          []string
	}{
		"1.0": {"premis/PREMIS-v1-0.xsd", "objectCharacteristics/significantProperties/description", "creatingApplication", []string{"text/csv", "image/tiff"}},
		"3.0": {"premis/premis-v3-0.xsd", "significantProperties/significantPropertiesValue", "objectCharacteristics/creatingApplication", []string{"text/csv", "unknown", "image/tiff"}},
	} {
		t.Run(version, func(t *testing.T) {
			options := mappers.WriteOptions{PREMIS: version, Files: testenv.Root(t, "testdata", "files")}
			out := im.Write(t, "premis", options, rdftest.Ex.Term("rec"), rdftest.Ex.Term("unit"))
			premis := out.XML(t)
			premis.Want(t, "object/objectIdentifier/objectIdentifierValue", "1", "F2", "http://example.org/scan.tif")
			premis.Want(t, "object/"+c.description, "Answers", "A scan")
			premis.Want(t, "object/"+c.application+"/creatingApplicationName", "Editor")
			premis.Want(t, "object/objectCharacteristics/format/formatDesignation/formatName", c.formats...)
			premis.Want(t, "object/objectCharacteristics/size", "87")
			if len(out.Warnings) != 2 {
				t.Errorf("warnings for two absent files: %q", out.Warnings)
			}
			testenv.ValidXML(t, c.schema, out.Bytes)
		})
	}
}

func TestRecordWithoutFilesIsRefused(t *testing.T) {
	_, err := crosswalk.Turtle(t, twoRecords).TryWrite("premis", mappers.WriteOptions{}, rdftest.Ex.Term("bare"))
	if err == nil || !strings.Contains(err.Error(), "no file") {
		t.Errorf("error = %v", err)
	}
}
