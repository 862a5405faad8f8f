package search_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

type query = registry.SearchQuery

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func open(t testing.TB, dir string, files ...string) *registry.Registry {
	t.Helper()
	r := must(registry.Open(t.Context(), registry.Options{Store: dir}))
	t.Cleanup(func() { _ = r.Close() })
	load(t, r, registry.ImportOptions{}, files...)
	return r
}

func load(t testing.TB, r *registry.Registry, options registry.ImportOptions, files ...string) {
	t.Helper()
	var inputs []registry.Input
	for i, file := range files {
		inputs = append(inputs, registry.Input{Name: fmt.Sprint("file", i), Stream: strings.NewReader(file)})
	}
	if report := must(r.Import(t.Context(), inputs, options)); report.Failed > 0 {
		t.Fatal(report.Failures)
	}
}

func update(t *testing.T, r *registry.Registry, text string) {
	t.Helper()
	must(r.Update(t.Context(), text, registry.UpdateOptions{}))
}

func ask(t *testing.T, r *registry.Registry, text string) (rows []string) {
	t.Helper()
	s := must(r.Snapshot(t.Context(), store.Public))
	defer s.Close()
	result := must(s.Query(t.Context(), must(r.ParseQuery(text)), registry.QueryOptions{}))
	defer result.Close()
	for result.Next() {
		rows = append(rows, result.Row()[0].Value())
	}
	check(result.Err())
	return rows
}

// dc is an oai_dc record, from fields such as "subject=Eels".
func dc(title string, fields ...string) string {
	text := `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns="http://purl.org/dc/elements/1.1/">`
	for _, field := range append(fields, "title="+title) {
		name, value, _ := strings.Cut(field, "=")
		text += fmt.Sprintf("<%s>%s</%[1]s>", name, value)
	}
	return text + "</oai_dc:dc>"
}

func fonds(id, title string, units ...string) string {
	return fmt.Sprintf(`<ead><eadheader><eadid>%[1]s</eadid><filedesc><titlestmt><titleproper>Guide</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="fonds"><did><unitid>%[1]s</unitid><unittitle>%s</unittitle><repository>Test Archive</repository>
<origination><persname>Ida Exemplar</persname></origination></did><dsc>%s</dsc></archdesc></ead>`, id, title, strings.Join(units, ""))
}

func unit(id, title string) string {
	return fmt.Sprintf(`<c><did><unitid>%s</unitid><unittitle>%s</unittitle></did></c>`, id, title)
}

func titles(result *registry.SearchResult) (found []string) {
	for _, hit := range result.Hits {
		found = append(found, hit.Title)
	}
	return found
}

// finds checks the titles of all hits, in any order.
func finds(t *testing.T, r *registry.Registry, q query, want ...string) {
	t.Helper()
	result := must(r.Search(t.Context(), q))
	got := titles(result)
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) || result.Total != len(want) {
		t.Errorf("%+v finds %d: %q, want %q", q, result.Total, got, want)
	}
}

// ranks checks the titles of the first hits.
func ranks(t *testing.T, r *registry.Registry, q query, want ...string) {
	t.Helper()
	q.Limit = len(want)
	if got := titles(must(r.Search(t.Context(), q))); !slices.Equal(got, want) {
		t.Errorf("%+v ranks %q, want %q", q, got, want)
	}
}
