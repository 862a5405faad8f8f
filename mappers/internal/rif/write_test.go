package rif_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/internal/rif"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const base = "@base <" + crosswalk.Base + "/> .\n"

func writeTurtle(t *testing.T, turtle string, options mappers.WriteOptions) (crosswalk.Node, crosswalk.Output) {
	t.Helper()
	out := crosswalk.Turtle(t, base+turtle).Write(t, "rif", options, triples.IRI(crosswalk.Base+"/rec"))
	return out.XML(t), out
}

func TestDocumentedRelations(t *testing.T) {
	rows := crosswalk.Table(t, testenv.Root(t, "docs", "formats", "rif.md"), "Relations")
	if len(rows) != rif.RelationCount {
		t.Errorf("the page lists %d relations of %d", len(rows), rif.RelationCount)
	}
	for _, row := range rows {
		doc, _ := writeTurtle(t, `<rec> a dcmitype:Collection; `+row[0]+` <id/x> . <id/x> a foaf:Project .`, mappers.WriteOptions{})
		doc.Want(t, "registryObject/collection/relatedObject/relation/@type", row[1])
		doc.Want(t, "registryObject/activity/relatedObject/relation/@type", row[2])
	}
}

const network = `
<rec> a dcmitype:Collection; dc:title "Letters"; dc:description "d";
	dc:creator <id/agent/ada>, <id/agent/hidden>, "Name Only", <https://orcid.org/0000-0002-1825-0097>;
	dcterms:isPartOf <id/collection/fonds>; iesr:hasService <id/service/oai> .
<id/collection/fonds> a dcmitype:Collection; dc:title "Fonds"; dc:creator <id/agent/ada>; rslpcd:hasLocation [ foaf:name "County Archives" ] .
<id/agent/ada> a foaf:Person; foaf:name "Ada"; rslpcd:agentHistory "Born." .
<id/service/oai> a dcmitype:Service; dc:type "oai-pmh"; rslpcd:administrator <id/agent/it> .
<id/agent/it> a foaf:Organization; foaf:name "IT" .`

func ids(paths ...string) (iris []string) {
	for _, path := range paths {
		iris = append(iris, crosswalk.Base+"/"+path)
	}
	return iris
}

func TestRelatedObjectsComeOnce(t *testing.T) {
	im := crosswalk.Turtle(t, base+network)
	var records []triples.Term
	for _, iri := range ids("rec", "id/collection/fonds", "id/agent/ada") {
		records = append(records, triples.IRI(iri))
	}
	out := im.Write(t, "rif", mappers.WriteOptions{}, records...)
	doc := out.XML(t)
	doc.Want(t, "registryObject/key", ids("rec", "id/agent/ada", "id/service/oai", "id/agent/it", "id/collection/fonds")...)
	doc.Want(t, "registryObject/party[type=person]/relatedObject/key", ids("id/collection/fonds", "rec")...)
	doc.Want(t, "registryObject/party/description[type=full]", "Born.")
	doc.Want(t, "registryObject/service/@type", "harvest-oaipmh")
	doc.Want(t, "registryObject/collection/relatedInfo[type=party]/title", "Name Only")
	if bytes.Contains(out.Bytes, []byte("hidden")) || !bytes.Contains(out.Bytes, []byte("<key>https://orcid.org/")) {
		t.Errorf("a key of ours dangles, or another's is missing:\n%s", out.Bytes)
	}
	testenv.ValidXML(t, xsd, out.Bytes)
}

func TestEmbeddedIsTheRecordAlone(t *testing.T) {
	doc, _ := writeTurtle(t, network, mappers.WriteOptions{Embedded: true})
	doc.Want(t, "registryObject/key", ids("rec")...)
	if keys := doc.Texts("registryObject/collection/relatedObject/key"); len(keys) != 4 {
		t.Errorf("related keys = %q", keys)
	}
}

func TestGroup(t *testing.T) {
	for _, c := range []struct{ turtle, institution, want string }{
		{network + `<rec> lode:registryGroup "Own" .`, "Configured", "Own"},
		{network, "Configured", "Configured"},
		{network, "", "County Archives"},
		{`<rec> a foaf:Person . <c> a dcmitype:Collection; dc:creator <rec>; dc:publisher "Press" .`, "", "Press"},
		{`<rec> a dcmitype:Collection; dcterms:isPartOf <rec> .`, "", "registry.example.org"},
	} {
		doc, out := writeTurtle(t, c.turtle, mappers.WriteOptions{Institution: c.institution, Embedded: true})
		doc.Want(t, "registryObject/@group", c.want)
		if warned := strings.Contains(fmt.Sprint(out.Warnings), "no holder"); warned != (c.want == "registry.example.org") {
			t.Errorf("group %s: warnings %q", c.want, out.Warnings)
		}
	}
}

func TestUnitWithNoDescription(t *testing.T) {
	doc, _ := writeTurtle(t, `<rec> a dcmitype:Collection; dc:date "1901"; dc:format "1 box."; dcterms:isPartOf [ dc:title "Fonds" ] .`, mappers.WriteOptions{})
	doc.Want(t, "registryObject/collection/name/namePart", "1901")
	doc.Want(t, "registryObject/collection/description[type=brief]", "Part of Fonds. Dates: 1901. Extent: 1 box.")

	_, out := writeTurtle(t, `<rec> a dcmitype:Collection; dc:title "T" .`, mappers.WriteOptions{Institution: "I"})
	if !slices.Equal(out.Warnings, []string{"it has no description, so Research Data Australia will reject it"}) {
		t.Errorf("warnings = %q", out.Warnings)
	}
}

func TestEditedNameShows(t *testing.T) {
	doc, _ := writeTurtle(t, `<rec> a foaf:Person; foaf:name "New, Ada"; foaf:givenName "Ada"; foaf:familyName "Old";
		lode:name [ rdf:value "Old, Ada"; lode:namePart [ rdf:value "Old" ] ] .`, mappers.WriteOptions{})
	doc.Want(t, "registryObject/party/name/namePart", "New, Ada")
}

func TestAwkwardValuesStayValid(t *testing.T) {
	doc, out := writeTurtle(t, `<rec> a dcmitype:Collection; dc:title "a\u0001<b>&"; dc:description "\u0002"; dcterms:created "about 1900";
		dc:rights [ rdf:value "r"; rdfs:seeAlso "100%: see http://[" ], [ rdf:value "s"; rdfs:seeAlso "www.example.org/a b" ];
		dcterms:license "one", "two", "three", "four"; lode:recordLanguage "not a tag";
		lode:location [ lode:address [ lode:electronic [ lode:title "no value" ], [ lode:value "1", "2"; lode:arg [ rdf:value "a"; lode:required "maybe" ] ] ] ];
		lode:citationMetadata [ lode:contributor [ lode:seq "first"; lode:namePart "n" ] ] .`, mappers.WriteOptions{})
	doc.Want(t, "registryObject/collection/name/namePart", "a<b>&")
	testenv.ValidXML(t, xsd, out.Bytes)
}

// checkRegistryRules applies what Research Data Australia asks beyond the schema.
func checkRegistryRules(t *testing.T, out crosswalk.Output) {
	t.Helper()
	doc, undescribed := out.XML(t), 0
	keys := map[string]int{}
	for _, key := range doc.Texts("registryObject/key") {
		if keys[key]++; keys[key] > 1 {
			t.Errorf("%s is written twice", key)
		}
	}
	for _, o := range doc.Children {
		body := o.Children[2]
		if o.Attr("group") == "" || body.Attr("type") == "" {
			t.Errorf("%s has no group or type", o.Texts("key"))
		}
		if body.XMLName.Local == "collection" && body.All("description") == nil {
			undescribed++
		}
		for _, key := range body.Texts("relatedObject/key") {
			if strings.HasPrefix(key, crosswalk.Base) && keys[key] == 0 {
				t.Errorf("%s dangles", key)
			}
		}
	}
	if warned := strings.Count(fmt.Sprint(out.Warnings), "no description"); warned != undescribed {
		t.Errorf("%d collections have no description, and %d warnings say so", undescribed, warned)
	}
}

func TestEverySourceIsValid(t *testing.T) {
	var documents [][]byte
	for _, pattern := range []string{"ead/*.xml", "isad-csv/*.csv", "ddi/*.xml", "redbox/*.tfpackage", "mint/[AFGPS]*.csv", "marc/*.xml", "oai_dc/*.xml"} {
		for _, path := range testenv.SharedGlob(t, "corpus/"+pattern) {
			im := readIfRecords(t, path)
			if im == nil {
				continue
			}
			t.Run(filepath.Base(path), func(t *testing.T) {
				out := writeAll(t, im, mappers.WriteOptions{})
				checkRegistryRules(t, out)
				documents = append(documents, out.Bytes)
			})
		}
	}
	if len(documents) < 20 {
		t.Errorf("only %d files gave records", len(documents))
	}
	testenv.ValidXML(t, xsd, documents...)
}

// readIfRecords returns nil for a file with nothing public. Its reader's tests say which those are.
func readIfRecords(t *testing.T, path string) *crosswalk.Import {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{Name: path})
	if err != nil || !slices.ContainsFunc(im.Records, func(rec mappers.Record) bool { return len(rec.Public) > 0 }) {
		return nil
	}
	return im
}

func TestSameBytesFromFileAndStore(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Root(t, "testdata", "samples", "*"))
	for _, path := range append(paths, "testdata/every-element.xml") {
		im := readIfRecords(t, path)
		if im == nil {
			continue
		}
		var stored, direct bytes.Buffer
		writeFrom(t, &stored, inStore(t, im.Graph), im.Records)
		writeFrom(t, &direct, im.Graph, im.Records)
		if stored.Len() == 0 || !bytes.Equal(stored.Bytes(), direct.Bytes()) {
			t.Errorf("%s differs from the store", path)
		}
		checkRegistryRules(t, writeAll(t, im, mappers.WriteOptions{}))
	}
}

// inStore returns a graph as a store holds it, added in the other order.
func inStore(t testing.TB, g *triples.Graph) triples.Source {
	s := store.OpenMemory(store.Options{})
	t.Cleanup(func() { s.Close() })
	_, err := s.Update(context.Background(), func(tx *store.Tx) (err error) {
		for _, triple := range slices.Backward(slices.Collect(g.All())) {
			err = errors.Join(err, tx.Add(triple.In(triples.IRI("urn:g"))))
		}
		return err
	})
	snapshot, snapshotErr := s.Snapshot(context.Background(), store.Public)
	if err := errors.Join(err, snapshotErr); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { snapshot.Close() })
	return snapshot
}

func writeFrom(t testing.TB, out io.Writer, src triples.Source, records []mappers.Record) {
	f, _ := mappers.Lookup("rif")
	w := mappers.NewWriter(out, f, mappers.WriteOptions{Base: crosswalk.Base})
	for _, rec := range records {
		if len(rec.Public) == 0 {
			continue
		}
		if err := w.Write(src, rec.IRI); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
}

// owned returns n collections of one owner, who links to each as IESR's agents do.
func owned(n int) (*triples.Graph, []mappers.Record) {
	owner := triples.IRI(crosswalk.Base + "/id/agent/owner")
	g := triples.NewGraph(triples.Triple{S: owner, P: vocab.RDFType, O: vocab.FOAFOrganization}, triples.Triple{S: owner, P: vocab.FOAFName, O: triples.String("Owner")})
	var records []mappers.Record
	for i := range n {
		c := triples.IRI(fmt.Sprintf("%s/id/collection/%d", crosswalk.Base, i))
		public := []triples.Triple{
			{S: c, P: vocab.RDFType, O: vocab.DCMITypeCollection}, {S: c, P: vocab.DCTitle, O: triples.String("T")},
			{S: c, P: vocab.RSLPOwner, O: owner}, {S: owner, P: vocab.IESR.Term("owns"), O: c},
		}
		for _, triple := range public {
			g.Add(triple)
		}
		records = append(records, mappers.Record{IRI: c, Public: public})
	}
	return g, records
}

type counting struct {
	triples.Source
	read int
}

func (c *counting) Match(s, p, o triples.Term) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		for t := range c.Source.Match(s, p, o) {
			if c.read++; !yield(t) {
				return
			}
		}
	}
}

func TestCostOfARecordIgnoresItsOwnersOthers(t *testing.T) {
	cost := func(n int) (read, written int) {
		g, records := owned(n)
		src := &counting{Source: g}
		var out bytes.Buffer
		writeFrom(t, &out, src, records[:3])
		return src.read, out.Len()
	}
	read, written := cost(2000)
	if moreRead, moreWritten := cost(8000); moreRead != read || moreWritten != written {
		t.Errorf("triples read went from %d to %d, and bytes written from %d to %d", read, moreRead, written, moreWritten)
	}
}

func TestOwnerByItselfListsAll(t *testing.T) {
	g, _ := owned(1500)
	im := crosswalk.Import{Graph: g}
	doc := im.Write(t, "rif", mappers.WriteOptions{}, triples.IRI(crosswalk.Base+"/id/agent/owner")).XML(t)
	if n := len(doc.All("registryObject/party/relatedObject/relation[type=isOwnerOf]")); n != 1500 {
		t.Errorf("%d inverse relations", n)
	}
}

func BenchmarkOneOwner(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			g, records := owned(n)
			src := inStore(b, g)
			for b.Loop() {
				writeFrom(b, io.Discard, src, records)
			}
		})
	}
}
