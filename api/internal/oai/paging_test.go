package oai_test

import (
	"bytes"
	"fmt"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lodestone-rdf/lodestone/api/internal/oai"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func TestTokensSurviveARestart(t *testing.T) {
	options := registry.Options{Store: t.TempDir()}
	r := open(t, 3, options)
	r.add(0, 7, `dc:title "T"`)
	first := r.get("verb=ListIdentifiers&metadataPrefix=rif")
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	rest := open(t, 3, options).pages("ListIdentifiers", "resumptionToken="+*first.Answer.Token)
	if got := append(names(first), names(rest...)...); len(got) != 7 || len(slices.Compact(slices.Sorted(slices.Values(got)))) != 7 {
		t.Errorf("got %v, want each of 7 once", got)
	}
}

// Between any two pages, more is written than a page holds.
func TestAHarvestUnderConstantWritesEndsAndSkipsNothing(t *testing.T) {
	for _, wait := range []time.Duration{0, 400 * time.Millisecond, 2 * time.Second} {
		for _, changed := range []string{"c/0", "c/01", "7"} {
			synctest.Test(t, func(t *testing.T) {
				r, next := open(t, 4, registry.Options{}), 100
				r.add(0, 30, `dc:title "T"`)
				got := names(r.pages("ListIdentifiers", "metadataPrefix=oai_dc", func() {
					time.Sleep(wait)
					r.update(`INSERT { ?c dc:subject "%d" } WHERE { ?c dc:title "T" FILTER(CONTAINS(STR(?c), %q)) }`, next, changed)
					if wait > 0 {
						r.add(next, next+6, `dc:title "T"`)
					}
					next += 6
				})...)
				times := map[string]int{}
				for _, name := range got {
					times[name]++
				}
				for i := range 30 {
					name := fmt.Sprintf("c/%03d", i)
					if n := times[name]; n == 0 || n > 3 || n > 1 && !strings.Contains(ids+name, changed) {
						t.Errorf("changing %q every %s: %s came %d times", changed, wait, name, n)
					}
				}
			})
		}
	}
}

var tokenElement = regexp.MustCompile(`<resumptionToken[^>]*>([^<]+)<`)

// owned publishes records that one agent owns, as both it and they state.
func owned(b *testing.B, count int) *repository {
	r := open(b, 0, registry.Options{Store: b.TempDir()})
	var text strings.Builder
	fmt.Fprintf(&text, `@base <%s> . @prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix foaf: <http://xmlns.com/foaf/0.1/> .`, ids)
	for i := range count {
		fmt.Fprintf(&text, `<c/%d> a <http://purl.org/dc/dcmitype/Collection> ; dc:title "Record %[1]d" ; <http://purl.org/rslp/terms#owner> <a/1> .
			<a/1> <http://iesr.ac.uk/terms/#owns> <c/%[1]d> . `, i)
	}
	text.WriteString(`<a/1> a foaf:Organization ; foaf:name "Owner" .`)
	r.load(registry.Input{Name: "owned.ttl", Stream: strings.NewReader(text.String())})
	return r
}

// drain harvests a list without parsing it.
func (r *repository) drain(query string) {
	for {
		body := r.raw(get("verb=ListRecords&" + query))
		token := tokenElement.FindSubmatch(body[max(0, len(body)-1000):])
		if token == nil {
			return
		}
		query = "resumptionToken=" + string(token[1])
	}
}

func BenchmarkPage(b *testing.B) {
	count := 1_000_000
	if testing.Short() {
		count = 50_000
	}
	r := owned(b, count)
	s, err := r.Snapshot(b.Context(), store.Public)
	if err != nil {
		b.Fatal(err)
	}
	defer s.Close()
	passed := 0
	for item := range s.Items("kind:collection", time.Time{}, triples.Term{}) {
		if passed++; passed == 1 || passed == count/2 || passed == count-200 {
			query := "verb=ListRecords&resumptionToken=" + oai.TokenAfter(item, "oai_dc")
			b.Run(fmt.Sprint("after=", passed), func(b *testing.B) {
				for b.Loop() {
					if n := bytes.Count(r.raw(get(query)), []byte("<record>")); n != 100 {
						b.Fatal(n, "records")
					}
				}
			})
		}
	}
}

func BenchmarkHarvestWithOneOwner(b *testing.B) {
	for _, count := range []int{2000, 20000} {
		r := owned(b, count)
		for _, prefix := range []string{"rif", "oai_iesr", "rdf"} {
			b.Run(fmt.Sprintf("%s/%d", prefix, count), func(b *testing.B) {
				for b.Loop() {
					r.drain("metadataPrefix=" + prefix)
				}
				b.ReportMetric(float64(b.N*count)/b.Elapsed().Seconds(), "records/s")
			})
		}
	}
}

func BenchmarkMirrorWithOneOwner(b *testing.B) {
	for _, count := range []int{2000, 20000} {
		server := httptest.NewServer(owned(b, count))
		b.Cleanup(server.Close)
		for _, prefix := range []string{"rif", "rdf"} {
			b.Run(fmt.Sprintf("%s/%d", prefix, count), func(b *testing.B) {
				for b.Loop() {
					mirror := open(b, 0, registry.Options{Store: b.TempDir()})
					if report, err := mirror.Harvest(b.Context(), server.URL+"/oai", registry.HarvestOptions{Prefix: prefix}); err != nil || report.Added != count+1 {
						b.Fatal(err, report.Added)
					}
				}
				b.ReportMetric(float64(b.N*count)/b.Elapsed().Seconds(), "records/s")
			})
		}
	}
}
