package registry_test

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

var (
	datestampSeed = flag.Uint64("datestamp.seed", 1, "the seed of the random writes")
	datestampRuns = flag.Int("datestamp.runs", 1, "how many times to write to each group of samples")
)

// Writes happen in 2090, so that a datestamp in an export can be told from its content.
var datestampInExport = regexp.MustCompile(`2090-\d\d-\d\dT[\d:]+Z`)

// published is all that can be seen of a store without the token.
type published struct {
	quads   []triples.Quad
	stamps  map[triples.Term]time.Time
	exports map[triples.Term]string
}

func observe(t *testing.T, r *registry.Registry) published {
	s, err := r.Snapshot(t.Context(), store.Public)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var none triples.Term
	p := published{slices.Collect(s.Quads(none, none, none, none)), map[triples.Term]time.Time{}, map[triples.Term]string{}}
	for item := range s.Items("", time.Time{}, none) {
		var out bytes.Buffer
		for _, format := range []string{"oai_dc", "rif", "marcxml", "mods", "mets", "iesr", "datacite", "rdfxml"} {
			if !item.Withdrawn && s.Write(&out, item.IRI, registry.WriteOptions{To: format, Embedded: true}) != nil {
				out.WriteString("no " + format + "\n")
			}
		}
		p.stamps[item.IRI], p.exports[item.IRI] = item.Datestamp, datestampInExport.ReplaceAllString(out.String(), "")
	}
	return p
}

// Properties that few samples have and that show in the exports of others.
var (
	farLinks = strings.Fields(`dcterms:isPartOf dcterms:hasPart dc:creator dc:publisher dc:contributor rslpcd:owner rslpcd:administrator
		rslpcd:hasLocation rslpcd:hasDescription rslpcd:isDescriptionOf iesr:hasService iesr:owns iesr:administers iesr:serves iesr:about
		dcat:qualifiedRelation lode:relatedObject dc:relation dcterms:subject foaf:member schema:affiliation foaf:fundedBy adms:identifier`)
	farTexts = strings.Fields(`dc:title foaf:name dc:identifier lode:registryKey lode:referenceKey lode:registryGroup schema:position
		dc:type rdf:value skos:note skos:prefLabel iesr:email rslpcd:agentHistory dc:description dc:publisher dc:creator`)
	classes = strings.Fields(`dcmitype:Collection foaf:Person foaf:Organization dcmitype:Service foaf:Project`)
)

func pick[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

// randomUpdate returns a SPARQL update of something that the store holds.
func randomUpdate(random *rand.Rand, quads []triples.Quad) string {
	q, other, text := pick(random, quads), pick(random, quads).S, fmt.Sprintf(`"%d"`, random.IntN(1000))
	triple := fmt.Sprintf("%v %v %v", q.S, q.P, q.O)
	switch random.IntN(12) {
	case 0, 1:
		return "DELETE DATA { " + triple + " }"
	case 2, 3:
		return fmt.Sprintf("DELETE DATA { %s } ; INSERT DATA { %v %v %s }", triple, q.S, q.P, text)
	case 4, 5, 6:
		return fmt.Sprintf("INSERT DATA { %v %s %v }", q.S, pick(random, farLinks), other)
	case 7, 8:
		return fmt.Sprintf("DELETE WHERE { %v %s ?o } ; INSERT DATA { %[1]v %[2]s %s }", q.S, pick(random, farTexts), text)
	case 9:
		return fmt.Sprintf("DELETE WHERE { %v a ?class } ; INSERT DATA { %[1]v a %s }", q.S, pick(random, classes))
	case 10:
		return fmt.Sprintf("DELETE { %v ?p ?o } INSERT { GRAPH <urn:lodestone:private:x> { %[1]v ?p ?o } } WHERE { %[1]v ?p ?o }", q.S)
	default:
		return fmt.Sprintf("INSERT DATA { %s . GRAPH <urn:lodestone:private:x> { %v %s %v } }", triple, q.S, pick(random, farLinks), other)
	}
}

func TestDatestampsMoveWithExports(t *testing.T) {
	groups := [][]string{
		{"lighthouse-board.ead.xml"}, {"puppet-theatre.isad.csv", "ddi-ferry-survey.xml"}, {"frog-calls.rif.xml", "wexmoor-tide-mills.marc.xml"},
		{"wexmoor-ballads.iesr.xml", "wexmoor-inventory.drai.xml"}, {"seagrass-survey.tfpackage", "coastal-people.mint.csv", "coastal-groups.mint.csv"},
	}
	for run := range len(groups) * *datestampRuns {
		t.Run(fmt.Sprint(run), func(t *testing.T) {
			var inputs []registry.Input
			for _, name := range groups[run%len(groups)] {
				inputs = append(inputs, registry.Input{Name: testenv.Root(t, "testdata", "samples", name)})
			}
			checkRandomWrites(t, rand.New(rand.NewPCG(*datestampSeed, uint64(run))), inputs)
		})
	}
}

func checkRandomWrites(t *testing.T, random *rand.Rand, inputs []registry.Input) {
	r, now := open(t), time.Date(2090, 1, 1, 0, 0, 0, 0, time.UTC)
	r.SetClock(func() time.Time { return now })
	importInputs(t, r, registry.ImportOptions{}, inputs)
	before := observe(t, r)
	for range 60 {
		now = now.Add(time.Second)
		write := "import"
		switch choice := random.IntN(25); {
		case choice == 0 || len(before.quads) == 0:
			importInputs(t, r, registry.ImportOptions{}, inputs)
		case choice == 1:
			iri := pick(random, before.quads).S
			write = "delete " + iri.Value()
			_, _ = r.Delete(t.Context(), iri) // a refusal is a write that changes nothing
		default:
			write = randomUpdate(random, before.quads)
			if _, err := r.Update(t.Context(), write, registry.UpdateOptions{Private: true}); err != nil {
				t.Fatal(write, err)
			}
		}
		after := observe(t, r)
		if slices.Equal(before.quads, after.quads) && !maps.Equal(before.stamps, after.stamps) {
			t.Fatalf("%s\nchanged nothing public, and moved a datestamp", write)
		}
		for iri, export := range after.exports {
			if export != before.exports[iri] && !after.stamps[iri].Equal(now) {
				t.Fatalf("%s\nchanged %v and not its datestamp:\n%s", write, iri, cmp.Diff(before.exports[iri], export))
			}
		}
		before = after
	}
}

func TestANewRecordDoesNotRestampItsOwnersOthers(t *testing.T) {
	r := open(t)
	step := stepper(t, r)
	add := func(n int) func() {
		return func() {
			text := fmt.Sprintf(`BASE <%s/id/> INSERT DATA { <c/%d> a dcmitype:Collection ; dc:title "C%[2]d" ; rslpcd:owner <a/1> ; iesr:hasService <s/1> .
				<a/1> a foaf:Organization ; foaf:name "Owner" ; iesr:owns <c/%[2]d> . <s/1> a dcmitype:Service ; dc:title "Service" ; iesr:serves <c/%[2]d> }`, r.Base(), n)
			if _, err := r.Update(t.Context(), text, registry.UpdateOptions{}); err != nil {
				t.Fatal(err)
			}
		}
	}
	step(add(1), "C1", "Owner", "Service")
	step(add(2), "C2", "Owner", "Service")
}

// The clock gains a second at each reading, so a write that is stamped and not
// yet committed is always older than the next request.
func TestNoWriteLandsBehindAResponseDate(t *testing.T) {
	r := open(t)
	var seconds atomic.Int64
	r.SetClock(func() time.Time { return time.Unix(4e9+seconds.Add(1), 0) })
	const writers, each = 4, 40
	var group sync.WaitGroup
	var finished atomic.Int64
	for w := range writers {
		group.Go(func() {
			defer finished.Add(1)
			for i := range each {
				text := fmt.Sprintf("INSERT DATA { <%s/id/c/%d-%d> a dcmitype:Collection }", r.Base(), w, i)
				if _, err := r.Update(t.Context(), text, registry.UpdateOptions{}); err != nil {
					t.Error(err)
				}
			}
		})
	}
	defer group.Wait()
	seen, from := map[triples.Term]bool{}, time.Time{}
	for last := false; !last; {
		last = finished.Load() == writers
		s, err := r.Snapshot(t.Context(), store.Public)
		if err != nil {
			t.Fatal(err)
		}
		for item := range s.Items("", from, triples.Term{}) {
			seen[item.IRI] = true
		}
		from = s.Time()
		s.Close()
	}
	if len(seen) != writers*each {
		t.Errorf("incremental harvests saw %d records of %d", len(seen), writers*each)
	}
}
