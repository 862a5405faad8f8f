package search_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func TestWords(t *testing.T) {
	const eels, mills, street, beijing = "Eel migration", "Tide mills", "Große Straße in Łódź", "北京大学档案"
	r := open(t, "",
		dc(eels, "description=Elvers pass the tide mills.", "subject=Rivers", "subject=ddc:597.43", "publisher=Wexmoor Press"),
		dc(mills, "description=Drawn by O’Brien.", "subject=Milling", "subject=Tide tables", "subject=ddc:621.2"),
		dc(street, "description=Mills by the tide"), dc(beijing), dc("京北"))
	for text, want := range map[string][]string{
		"tide mills": {eels, mills, street}, `"tide mills"`: {eels, mills}, `"milling tide"`: nil,
		"tide -eel": {mills, street}, "NOT tide": {beijing, "京北"}, "(eel OR lodz) AND mills": {eels, street},
		"migr*": {eels}, `"the tide mi*"`: {eels}, "migr": nil, `eel" :(`: {eels}, "GROSSE strasse": {street},
		"o'brien": {mills}, "obrien": {mills}, "brien": {mills}, "北京": {beijing}, "京": {beijing, "京北"},
		"localhost": nil, "": {eels, mills, street, beijing, "京北"},
	} {
		finds(t, r, query{Q: text}, want...)
	}
	finds(t, r, query{Title: "mills"}, mills)
	finds(t, r, query{Title: `"tide mills"`}, mills)
	finds(t, r, query{Description: "mills"}, eels, street)
	finds(t, r, query{Subject: "tide"}, mills)
	finds(t, r, query{Q: "tide", Subject: "rivers"}, eels)
	finds(t, r, query{AvailableBy: "wexmoor"}, eels)
	finds(t, r, query{Dewey: "59"}, eels)
	finds(t, r, query{Dewey: "597.4*"}, eels)
	finds(t, r, query{Dewey: "97"})
	finds(t, r, query{Q: must(r.Search(t.Context(), query{Q: "eel"})).Hits[0].IRI}, eels)
}

func TestDates(t *testing.T) {
	r := open(t, "", dc("Roman"), dc("Tudor"), dc("Open"), dc("Twice"), dc("Undated"))
	for title, periods := range map[string]string{
		"Roman": `"-0044/0014"`, "Tudor": `"1485-08-22/1603"`, "Open": `"1990/"`, "Twice": `"/-0500", "1950", "1955"`,
	} {
		update(t, r, fmt.Sprintf(`INSERT { ?s dcterms:temporal %s } WHERE { ?s dc:title %q }`, periods, title))
	}
	finds(t, r, query{From: "-50", Until: "-44"}, "Roman")
	finds(t, r, query{Until: "-45"}, "Twice")
	finds(t, r, query{From: "1400", Until: "1485-08-21"})
	finds(t, r, query{From: "1400", Until: "1485-08"}, "Tudor")
	finds(t, r, query{From: "1603-12-31", Until: "1949"}, "Tudor")
	finds(t, r, query{From: "2500"}, "Open")
	ranks(t, r, query{Sort: "oldest"}, "Twice", "Roman", "Tudor", "Open", "Undated")
	ranks(t, r, query{Sort: "newest"}, "Open", "Twice", "Tudor", "Roman", "Undated")
	got := fmt.Sprint(must(r.Search(t.Context(), query{Q: "-tudor", Decades: true})).Decades)
	if want := "[{-500 1} {-50 1} {-40 1} {-30 1} {-20 1} {-10 1} {0 1} {10 1} {1950 1} {1990 1}]"; got != want {
		t.Errorf("decades %s, want %s", got, want)
	}
}

func TestWrongQueries(t *testing.T) {
	r := open(t, "", dc("One"))
	for _, q := range []query{
		{From: "soon"}, {Until: "1900-13"}, {From: "1900", Until: "1800"}, {Sort: "size"}, {Offset: -1},
		{Filters: map[string][]string{"colour": {"red"}}}, {Q: strings.Repeat("a ", 300)},
	} {
		if _, err := r.Search(t.Context(), q); !errors.Is(err, registry.ErrUsage) {
			t.Errorf("%+v: %v, want ErrUsage", q, err)
		}
	}
	if far := must(r.Search(t.Context(), query{Offset: math.MaxInt})); far.Total != 1 || len(far.Hits) != 0 {
		t.Errorf("past the end: %+v", far)
	}
}

func TestRanking(t *testing.T) {
	r := open(t, "", dc("Notes", "description=Harbour, harbour, harbour."), dc("On MS 1/2 and others"),
		fonds("MS 1", "Records of the old harbour board", unit("MS 1/2", "Harbour"), unit("MS 1/2/1", "Box 10"), unit("MS 1/3", "Box 2")))
	ranks(t, r, query{Q: "harbour"}, "Records of the old harbour board", "Harbour", "Notes")
	ranks(t, r, query{Q: "ms 1/2"}, "Harbour")
	ranks(t, r, query{Q: "exemplar"}, "Ida Exemplar", "Records of the old harbour board")
	ranks(t, r, query{Q: "box", Sort: "title"}, "Box 2", "Box 10")
}

func TestPagesNeitherSkipNorRepeat(t *testing.T) {
	var units []string
	for i := range 50 {
		units = append(units, unit(fmt.Sprint("u", i), "Letters"))
	}
	r, seen := open(t, "", fonds("A", "Papers", units...)), map[string]bool{}
	for offset := 0; offset < 50; offset += 7 {
		for _, hit := range must(r.Search(t.Context(), query{Q: "letters", Offset: offset, Limit: 7})).Hits {
			seen[hit.IRI] = true
		}
	}
	if len(seen) != 50 {
		t.Errorf("saw %d of 50", len(seen))
	}
}

func facet(result *registry.SearchResult, name string) string {
	var values []string
	for _, v := range result.Facets[slices.Index(registry.FacetNames(), name)].Values {
		values = append(values, fmt.Sprintf("%s=%s:%d", v.Value, v.Label, v.Count))
	}
	return strings.Join(values, " ")
}

func TestFacets(t *testing.T) {
	r := open(t, "", dc("Work A", "language=ger", "language=de", "subject=Eels", "creator=Zoë"), dc("Work B", "language=deu", "subject=Eels."),
		dc("Work C", "language=en", "subject=Eels", "subject=Weirs"), fonds("F", "Work F", unit("f1", "Work G")))
	result := must(r.Search(t.Context(), query{Title: "work"}))
	for name, want := range map[string]string{
		"language": "de=German:2 en=English:1", "subject": "eels=Eels:3 weirs=Weirs:1", "source": "oai_dc=Dublin Core:3 ead=EAD:2",
		"type": "collection=Collection:4 part=Part of a collection:1", "institution": "test archive=Test Archive:2",
		"creator": "ida exemplar=Ida Exemplar:1 zoë=Zoë:1",
	} {
		if got := facet(result, name); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
	finds(t, r, query{Filters: map[string][]string{"language": {"ger"}, "subject": {"eels"}}}, "Work A", "Work B")
	finds(t, r, query{Filters: map[string][]string{"subject": {"eels", "Weirs"}}}, "Work C")
	finds(t, r, query{Filters: map[string][]string{"subject": {"eel"}}})
}

func TestHighlights(t *testing.T) {
	r := open(t, "", dc("The Café &amp; bar", "description="+strings.Repeat("la ", 50)+"old cafe tables"+strings.Repeat(" la", 50)))
	hit := must(r.Search(t.Context(), query{Q: `cafe "old cafe" -x`})).Hits[0]
	if got, want := fmt.Sprint(hit.TitleRuns), "[{The  false} {Café true} { & bar false}]"; got != want {
		t.Errorf("title %s, want %s", got, want)
	}
	f := hit.Fragments[0]
	if f.Field != "description" || len(f.Runs) != 3 || f.Runs[1] != (registry.TextRun{Text: "old cafe", Match: true}) ||
		!strings.HasPrefix(f.Runs[0].Text, "…la") || !strings.HasSuffix(f.Runs[2].Text, "la…") {
		t.Errorf("fragment %v", f)
	}
}

func TestSPARQL(t *testing.T) {
	r := open(t, "", dc("Eels"), dc("Weirs", "description=For eels"), dc("Mills"))
	got := ask(t, r, `SELECT ?title { (?s ?score) lode:search "EELS" . ?s dc:title ?title } ORDER BY DESC(?score)`)
	if !slices.Equal(got, []string{"Eels", "Weirs"}) {
		t.Errorf("found %q", got)
	}
	update(t, r, `INSERT { ?s dc:subject "Fish" } WHERE { ?s lode:search "eels" }`)
	update(t, r, `INSERT { ?s dc:subject "Fish" } WHERE { ?s lode:search "?" }`)
	finds(t, r, query{Subject: "fish"}, "Eels", "Weirs")
}

func importPaths(t *testing.T, paths ...string) *registry.Registry {
	t.Helper()
	r := open(t, "")
	must(r.Import(t.Context(), registry.Paths(paths...), registry.ImportOptions{}))
	return r
}

func TestSamples(t *testing.T) {
	r := importPaths(t, testenv.Root(t, "testdata", "samples"))
	all := must(r.Search(t.Context(), query{FacetLimit: 1000}))
	for name, wanted := range map[string][]string{
		"source":  {"ead=", "isad-csv=", "ddi=", "redbox=", "mint=", "rif=", "iesr=", "drai=", "oai_dc=", "marcxml="},
		"type":    {"dataset=", "finding-aid=", "person=", "organization=", "service=", "activity="},
		"subject": {"anzsrc-for:0602=0602 Ecology:"},
	} {
		for _, want := range wanted {
			if got := facet(all, name); !strings.Contains(got, want) {
				t.Errorf("%s lacks %s: %s", name, want, got)
			}
		}
	}
	for _, f := range all.Facets {
		for _, v := range f.Values {
			if got := must(r.Search(t.Context(), query{Limit: -1, Filters: map[string][]string{f.Name: {v.Value}}})).Total; got != v.Count {
				t.Errorf("%s %q counts %d, but finds %d", f.Name, v.Value, v.Count, got)
			}
		}
	}
}

// The expected hits were found in the files with grep.
func TestCorpus(t *testing.T) {
	var paths []string
	for _, name := range []string{"fr-archives-nationales-vitet*", "us-hoover-chinese*", "hr-state*", "fi-*", "il-*"} {
		paths = append(paths, testenv.SharedGlob(t, "corpus/ead/"+name)...)
	}
	r := importPaths(t, paths...)
	finds(t, r, query{Q: "bobeche"}, "Manuscrits de Ludovic Vitet.") // by another of its titles
	for q, want := range map[string]int{
		`"Jeanne Costa de Beauregard (non classees)"`: 7, `"Beauregard (non classées)" -jeanne`: 1,
		"对账单": 1, `"nezavisne drzavne hrvatske"`: 1, "henkiloiden stiller": 1, `"פנקס קהילות הונגריה"`: 1,
	} {
		hits := titles(must(r.Search(t.Context(), query{Title: q})))
		if aids := must(r.Search(t.Context(), query{Title: q, Filters: map[string][]string{"type": {"finding-aid"}}})); len(hits)-aids.Total != want {
			t.Errorf("%s finds %q, want %d besides finding aids", q, hits, want)
		}
	}
}
