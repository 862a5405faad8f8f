package sutrs_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// wantText checks a display, in which SELF stands for the record's IRI.
func wantText(t *testing.T, im *crosswalk.Import, format, want string) {
	t.Helper()
	if diff := cmp.Diff(strings.ReplaceAll(want, "SELF", im.Records[0].IRI.Value()), string(im.Write(t, format, mappers.WriteOptions{}).Bytes)); diff != "" {
		t.Error(diff)
	}
}

func TestSample(t *testing.T) {
	im := crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", "wexmoor-ballads.iesr.xml"), mappers.ReadOptions{})
	wantText(t, im, "bsutrs", `IESR Identifier: https://registry.example/entity/1001
IESR Type: Collection
Collection Title: Wexmoor Ballad Index
Number of Services: 1
Number of Agents: 1
`)
}

func TestFullGivesTheEntitiesInOrder(t *testing.T) {
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:title "Mills"; dc:subject "621"^^dcterms:DDC, "V"^^iesr:JACS, "weirs";
			iesr:hasService <urn:s>; rslpcd:owner <urn:a>; dcterms:license [ rdf:value "CC BY"; rdfs:seeAlso <https://example.org/by> ] .
		<urn:a> a foaf:Organization; foaf:name "Museum"; foaf:mbox <mailto:a@example.org> .
		<urn:s> a dcmitype:Service; dc:title "Search"; dc:type "z3950", "Locate" .
		[] iesr:about <rec>; iesr:status "live" .`)
	wantText(t, im, "sutrs", `IESR Identifier: SELF
IESR Type: Collection
Collection Title: Mills
Coll Use Rights: CC BY <https://example.org/by>
Coll Has Service: Search <urn:s>
Subject (JACS): V
Subject: weirs
Subject (DDC): 621
Coll Owner: Museum <urn:a>
About: SELF
Metadata Status: live

IESR Identifier: urn:s
IESR Type: Service
Service Title: Search
Access Method: z3950
Service Function: Locate
Serves: Mills <SELF>

IESR Identifier: urn:a
IESR Type: Agent
Agt Organisation: Museum
Agent Contact: a@example.org
Owns: Mills <SELF>
`)
}

func TestOnlyATransactionalServiceShowsItsTitleInBrief(t *testing.T) {
	service, heading := `<rec> a dcmitype:Service; dc:title "Resolver" . `, "IESR Identifier: SELF\nIESR Type: Service\n"
	wantText(t, crosswalk.Turtle(t, service), "bsutrs", heading+"Service Title: Resolver\n")
	wantText(t, crosswalk.Turtle(t, service+`<rec> iesr:serves <c> .`), "bsutrs", heading)
	wantText(t, crosswalk.Turtle(t, service+`<c> a dcmitype:Collection; iesr:hasService <rec> .`), "bsutrs", heading)
}

func TestTextCannotPassForALabel(t *testing.T) {
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:title "Mills\r\n\nIESR Type: Agent\u001B[2J" .`)
	wantText(t, im, "bsutrs", "IESR Identifier: SELF\nIESR Type: Collection\nCollection Title: Mills\n    IESR Type: Agent[2J\n")
}
