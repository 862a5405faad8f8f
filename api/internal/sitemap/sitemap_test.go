package sitemap

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/gin-gonic/gin"
	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

const base = "https://data.example.org"

// crawl returns the addresses that a crawler would learn, and how many files it would read.
func crawl(t *testing.T, router http.Handler, address string) (pages []string, files int) {
	response := httptest.NewRecorder()
	router.ServeHTTP(response, httptest.NewRequest(http.MethodGet, address, nil))
	var file struct {
		XMLName xml.Name
		Pages   []string `xml:"url>loc"`
		Parts   []string `xml:"sitemap>loc"`
	}
	if err := xml.Unmarshal(response.Body.Bytes(), &file); err != nil || file.XMLName.Space != "http://www.sitemaps.org/schemas/sitemap/0.9" {
		t.Fatalf("%s: %v: %s", address, err, response.Body)
	}
	pages, files = file.Pages, 1
	for _, part := range file.Parts {
		more, n := crawl(t, router, part)
		pages, files = append(pages, more...), files+n
	}
	slices.Sort(pages)
	return pages, files
}

func TestListsEachPublicRecordOnce(t *testing.T) {
	gin.SetMode(gin.ReleaseMode)
	reg, err := registry.Open(t.Context(), registry.Options{Base: base, Config: registry.Config{Institution: "Example"}})
	if err != nil {
		t.Fatal(err)
	}
	defer reg.Close()
	csv := "legacyId,identifier,title,levelOfDescription,publicationStatus\n9,D,Unready,Fonds,Draft\n"
	for i := range 4 {
		csv += fmt.Sprintf("%d,F%[1]d,Papers,Fonds,Published\n", i+1)
	}
	report, err := reg.Import(t.Context(), []registry.Input{{Name: "a.csv", Stream: strings.NewReader(csv)}}, registry.ImportOptions{})
	if err != nil || len(report.Records) != 5 {
		t.Fatal(err, report)
	}
	var public []string
	for _, r := range report.Records {
		if r.Title == "Papers" {
			public = append(public, r.IRI)
		}
	}
	if _, err := reg.Delete(t.Context(), triples.IRI(public[0])); err != nil {
		t.Fatal(err)
	}
	public = slices.Sorted(slices.Values(public[1:]))

	// Each fonds has a finding aid, so there are six records.
	for partSize, wantFiles := range map[int]int{maxURLs: 1, 6: 1, 5: 3, 2: 4, 1: 7} {
		router := gin.New()
		register(router, reg, partSize)
		pages, files := crawl(t, router, base+"/sitemap.xml")
		if len(slices.Compact(slices.Clone(pages))) != 6 || len(pages) != 6 || files != wantFiles {
			t.Fatalf("parts of %d: %d files list %q", partSize, files, pages)
		}
		if diff := cmp.Diff(public, pages[:3]); diff != "" {
			t.Errorf("parts of %d: %s", partSize, diff)
		}
		robots := httptest.NewRecorder()
		router.ServeHTTP(robots, httptest.NewRequest(http.MethodGet, base+"/robots.txt", nil))
		if !strings.Contains(robots.Body.String(), "\nSitemap: "+base+"/sitemap.xml\n") {
			t.Errorf("robots.txt is %q", robots.Body)
		}
	}
}
