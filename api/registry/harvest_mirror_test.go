package registry_test

import (
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func harvestFrom(t *testing.T, into *registry.Registry, from *httptest.Server, prefix string) *registry.Report {
	t.Helper()
	report, err := into.Harvest(t.Context(), from.URL+"/oai", registry.HarvestOptions{Prefix: prefix})
	if err != nil || report.Failed > 0 {
		t.Fatal(err, report.Failures)
	}
	return report
}

func publish(t *testing.T, r *registry.Registry) *httptest.Server {
	server := httptest.NewServer(api.NewHandler(r, api.Options{}))
	t.Cleanup(server.Close)
	return server
}

// content returns the public triples, less provenance and the base.
func content(t *testing.T, r *registry.Registry) (lines []string) {
	for triple := range snapshot(t, r, store.Public).Match(triples.Term{}, triples.Term{}, triples.Term{}) {
		if !strings.HasPrefix(triple.S.Value(), r.Base()+"/graph/") {
			lines = append(lines, strings.ReplaceAll(fmt.Sprint(triple.S, triple.P, triple.O), "<"+r.Base(), "<"))
		}
	}
	return slices.Sorted(slices.Values(lines))
}

func TestASecondLodestoneFollowsTheFirst(t *testing.T) {
	for _, base := range []string{"", "https://mirror.example.org/id"} {
		first, second := open(t), openWith(t, registry.Options{Base: base})
		now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
		first.SetClock(func() time.Time { return now })
		server := publish(t, first)
		follow := func() *registry.Report {
			t.Helper()
			now = now.Add(time.Second)
			report := harvestFrom(t, second, server, "")
			if diff := cmp.Diff(content(t, first), content(t, second)); diff != "" || report.WarningCount > 0 {
				t.Fatalf("the copy differs: %v\n%s", report.Warnings, diff)
			}
			return report
		}
		importInputs(t, first, registry.ImportOptions{}, append(registry.Paths(testenv.Root(t, "testdata", "samples")), streams(fonds("A", "Papers", unit("1"), unit("2")))...))
		all := follow().Added
		if report := follow(); report.Files > 0 {
			t.Errorf("with nothing changed: %+v", report)
		}
		edit := `DELETE { ?c dc:title ?t } INSERT { ?c dc:title " Edited\r\n<&> "@en-GB } WHERE { ?c dc:title "Unit 1", ?t }`
		if _, err := first.Update(t.Context(), edit, registry.UpdateOptions{}); err != nil {
			t.Fatal(err)
		}
		if _, err := first.Delete(t.Context(), named(t, first, "Unit 2")); err != nil {
			t.Fatal(err)
		}
		if report := follow(); report.Deleted != 1 || report.Changed == 0 || report.Changed+report.Unchanged > all/4 {
			t.Errorf("after an edit and a deletion: %+v", report)
		}

		// Coming back, a copy must not replace an original and drop its private part.
		if report := harvestFrom(t, first, publish(t, second), ""); report.Changed+report.Deleted > 0 || report.WarningCount == 0 {
			t.Errorf("harvesting the copy: %+v", report)
		}
	}
}

func TestEveryReadablePrefixCanBeHarvested(t *testing.T) {
	for _, prefix := range []string{"oai_dc", "rif", "marc21", "oai_iesr"} {
		first, second := open(t), open(t)
		load(t, first, [5]int{4}, fonds("A", "Papers", unit("1"), unit("2")))
		server := publish(t, first)
		harvestFrom(t, second, server, prefix)
		wantUnits(t, second, "1", "2")
		if _, err := first.Delete(t.Context(), named(t, first, "Unit 2")); err != nil {
			t.Fatal(err)
		}
		harvestFrom(t, second, server, prefix)
		wantUnits(t, second, "1")
	}
}

// A real page yields by harvest what it yields as a file.
func TestHarvestRealPages(t *testing.T) {
	hasToken := regexp.MustCompile(`<resumptionToken[^>]*>[^<\s]`)
	for _, path := range slices.Concat(testenv.SharedGlob(t, "corpus/oai_dc/*-listrecords.xml"), testenv.SharedGlob(t, "corpus/rifcs/deakin-oai-page*.xml"),
		testenv.SharedGlob(t, "corpus/ddi/oai-list-*.xml"), testenv.SharedGlob(t, "corpus/marc/oaipmh-*.xml")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(string(text), "<GetRecord>") {
			continue // whatever its name says
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			imported, harvested, m := open(t), open(t), newMock(t)
			importInputs(t, imported, registry.ImportOptions{}, registry.Paths(path))
			_, err := m.harvest(harvested, asDC, body(string(text)), page(1, ""))
			if err != nil || (len(m.queries) == 2) != hasToken.Match(text) {
				t.Fatal(err, m.queries)
			}
			if diff := cmp.Diff(content(t, imported), content(t, harvested)); diff != "" {
				t.Error(diff)
			}
		})
	}
}
