package display_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/display"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func first(im *crosswalk.Import) *view.Resource { return view.Of(im.Graph, im.Records[0].IRI) }

func Example() {
	mills := triples.IRI("https://example.org/mills")
	r := view.Of(triples.NewGraph(
		triples.Triple{S: mills, P: vocab.RDFType, O: vocab.DCMITypeCollection},
		triples.Triple{S: mills, P: vocab.DCTitle, O: triples.String("Tide mills")},
		triples.Triple{S: mills, P: vocab.DCSubject, O: triples.Typed("621", vocab.DCTerms.Term("DDC"))},
	), mills)
	for _, row := range display.Full(r) {
		fmt.Printf("%s: %s\n", row.Label, row.Values[0].Text)
	}
	fmt.Println(display.Index(r).DeweyClass)
	// Output:
	// IESR Identifier: https://example.org/mills
	// IESR Type: Collection
	// Collection Title: Tide mills
	// Subject (DDC): 621
	// [621]
}

func TestEverySourceFillsTheIndexes(t *testing.T) {
	// Title, Description, Subject, Dewey Class, Date Range, Available By, All fields.
	for sample, want := range map[string][7]string{
		"lighthouse-board.ead.xml":    {"Lighthouse Board", "keepers' logs", "Shipwrecks", "", "1851/1974", "Exampleshire County Archives", "SLB"},
		"ddi-ferry-survey.xml":        {"Ferry Passenger", "early crossing", "commuting", "", "2019-03/2019-09", "Exampleton Data Archive", "Specimen, Zoë"},
		"seagrass-survey.tfpackage":   {"Seagrass cover", "240 quadrats", "0602 Ecology", "", "2019-01-15/2021-12-17", "", "Example Coastal Institute"},
		"wexmoor-thesis.dc.xml":       {"Eel migration", "elvers", "Eels", "597.43", "2011/2015", "University of Wexmoor", "Wexmoor estuary"},
		"wexmoor-tide-mills.marc.xml": {"παλιρροϊκοί", "eleven mills", "Tide mills", "621.21", "1998/1998", "Sluice Press", "9780000000002"},
		"wexmoor-inventory.drai.xml":  {"Mills & Sluices", "Glass plates", "V", "621.21", "1888/1939", "JISC", "ZZ9 9ZZ"},
	} {
		x := display.Index(first(crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", sample), mappers.ReadOptions{})))
		for i, got := range [...][]string{x.Title, x.Description, x.Subject, x.DeweyClass, {fmt.Sprint(x.DateRange)}, x.AvailableBy, x.AllFields} {
			if !strings.Contains(strings.Join(got, "\n"), want[i]) || want[i] == "" && len(got) > 0 {
				t.Errorf("%s: index %d is %q, want %q", sample, i, got, want[i])
			}
		}
	}
}

func TestAServiceOfACollectionIsNotInTheTitleIndex(t *testing.T) {
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:title "Mills"; iesr:hasService <s> . <s> a dcmitype:Service; dc:title "Search" .`)
	service := display.Related(first(im))[0]
	if got := append(display.Index(first(im)).Title, display.Index(service).Title...); !slices.Equal(got, []string{"Mills"}) {
		t.Errorf("titles: %q", got)
	}
}

func TestAccessionTimesAreNotContentsDates(t *testing.T) {
	im := crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dc:date "2012-12-18T19:39:29Z", "(1870-1871)"; dcterms:temporal "Victorian" .`)
	if got := display.Index(first(im)).DateRange; !slices.Equal(got, []view.Period{{Start: "1870", End: "1871"}}) {
		t.Errorf("dates: %v", got)
	}
}

func TestLinksAndWhatRemains(t *testing.T) {
	r := first(crosswalk.Turtle(t, `<rec> a dcmitype:Collection; dcterms:isPartOf <urn:whole>; iesr:madeAvailableBy "JISC"; dc:publisher "Press"; rslpcd:note "Damp" .
		<urn:whole> dc:title "Melinau"@cy .`))
	rows := display.Full(r)
	if last := rows[len(rows)-1]; last.Label != "Coll Is Part Of" || last.Values[0] != (display.Value{Text: "Melinau", Lang: "cy", Link: triples.IRI("urn:whole")}) {
		t.Errorf("last row: %v", last)
	}
	if got := display.Remaining(r); !slices.Equal(got, []triples.Term{vocab.DCPublisher, vocab.RSLPNote}) {
		t.Errorf("remaining: %v", got)
	}
}

func TestOtherResourcesAreIndexedButNotDisplayed(t *testing.T) {
	r := first(crosswalk.Turtle(t, `<rec> a foaf:Project; rdfs:label "Eel count" .`))
	if display.Full(r) != nil || display.Brief(r) != nil || len(display.Remaining(r)) != 2 || !slices.Equal(display.Index(r).Title, []string{"Eel count"}) {
		t.Errorf("%v %v %v", display.Full(r), display.Remaining(r), display.Index(r))
	}
}
