package registry_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const findingAid = `<ead>
  <eadheader><eadid>ms-1</eadid></eadheader>
  <archdesc level="fonds">
    <did><unitid>MS 1</unitid><unittitle>Harbour papers</unittitle><repository>Example Archive</repository></did>
    <dsc><c level="file"><did><unitid>MS 1/1</unitid><unittitle>Tide tables</unittitle></did></c></dsc>
  </archdesc>
</ead>`

func ExampleOpen() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	reg, err := registry.Open(context.Background(), registry.Options{Store: dir, Base: "https://data.example.org/"})
	if err != nil {
		log.Fatal(err)
	}
	defer reg.Close()
	fmt.Println(reg.Base())
	// Output: https://data.example.org
}

func ExampleRegistry_Import() {
	ctx := context.Background()
	reg, err := registry.Open(ctx, registry.Options{}) // in memory
	if err != nil {
		log.Fatal(err)
	}
	defer reg.Close()

	for range 2 {
		// For files and folders, use registry.Paths.
		inputs := []registry.Input{{Name: "ms-1.xml", Stream: strings.NewReader(findingAid)}}
		report, err := reg.Import(ctx, inputs, registry.ImportOptions{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(report.Added, "added,", report.Unchanged, "unchanged,", report.Failed, "failed")
	}
	// Output:
	// 3 added, 0 unchanged, 0 failed
	// 0 added, 3 unchanged, 0 failed
}

func ExampleSnapshot_Query() {
	ctx := context.Background()
	reg, err := registry.Open(ctx, registry.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer reg.Close()
	inputs := []registry.Input{{Name: "ms-1.xml", Stream: strings.NewReader(findingAid)}}
	if _, err := reg.Import(ctx, inputs, registry.ImportOptions{}); err != nil {
		log.Fatal(err)
	}

	query, err := reg.ParseQuery(`SELECT ?part ?whole { [] dc:title ?part ; dcterms:isPartOf/dc:title ?whole }`)
	if err != nil {
		log.Fatal(err)
	}
	snapshot, err := reg.Snapshot(ctx, store.Public)
	if err != nil {
		log.Fatal(err)
	}
	defer snapshot.Close()
	result, err := snapshot.Query(ctx, query, registry.QueryOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	for result.Next() {
		row := result.Row()
		fmt.Println(row[0].Value(), "is in", row[1].Value())
	}
	if err := result.Err(); err != nil {
		log.Fatal(err)
	}
	// Output: Tide tables is in Harbour papers
}

func ExampleConvert() {
	var out strings.Builder
	inputs := []registry.Input{{Name: "ms-1.xml", Stream: strings.NewReader(findingAid)}}
	options := registry.ConvertOptions{WriteOptions: registry.WriteOptions{To: "oai_dc"}}
	if _, err := registry.Convert(context.Background(), inputs, registry.Output{Writer: &out}, options); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(out.String(), "<dc:title>Harbour papers</dc:title>"))
	// Output: true
}
