package profile

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func prefixed(properties ...triples.Term) string {
	var names []string
	for _, p := range properties {
		for prefix, namespace := range vocab.Prefixes() {
			if local, ok := vocab.Namespace(namespace).Local(p); ok {
				names = append(names, prefix+":"+local)
			}
		}
	}
	return strings.Join(names, ", ")
}

func TestDocsListEveryRow(t *testing.T) {
	var want strings.Builder
	for _, row := range table {
		also := prefixed(slices.DeleteFunc(slices.Clone(row.Also), func(p triples.Term) bool { return p == row.Property })...)
		if row.Else != nil {
			also = "else " + prefixed(row.Else...)
		}
		fmt.Fprintf(&want, "| %s | %s | `%s` | %s | %s | %s |\n",
			row.Entity, row.Label, prefixed(row.Property), strings.Join(row.Schemes, ", "), row.Index, also)
	}
	page, err := os.ReadFile(testenv.Root(t, "docs", "formats", "iesr.md"))
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(string(page), "---|\n"+want.String()) {
		t.Errorf("docs/formats/iesr.md must end with:\n%s", want.String())
	}
}

// The published table lost its empty cells, so a row is: description, element,
// perhaps an index, perhaps a "y" for the brief display, and the label.
func TestTableIsThePublishedOne(t *testing.T) {
	published, err := os.ReadFile(testenv.Shared(t, "specs", "iesr-display.txt"))
	if err != nil {
		t.Fatal(err)
	}
	indexes := []Index{AllFields, Title, Description, Subject, DeweyClass, DateRange, AvailableBy}
	element := regexp.MustCompile(`^[a-z]+:[A-Za-z]+`)
	var want []string
	for line := range strings.Lines(string(published)) {
		cells := strings.Split(strings.Trim(line, "| \r\n"), " | ")
		if len(cells) < 3 || !element.MatchString(cells[1]) {
			continue
		}
		var index Index
		for _, cell := range cells[2 : len(cells)-1] {
			if i := Index(strings.TrimSuffix(cell, "#")); slices.Contains(indexes, i) {
				index = i
			}
		}
		labels := []string{strings.NewReplacer("Inst[t", "Inst", "[", "", "]", "", " (scheme)", "").Replace(cells[len(cells)-1])}
		if strings.HasPrefix(labels[0], "Service Help") {
			labels = []string{"Service Help", "SLA", "Shibboleth Info"}
		}
		for _, label := range labels {
			want = append(want, fmt.Sprint(label, " ", element.FindString(cells[1]), " ", index))
		}
	}
	got := []string{KeyLabel + " dc:identifier All fields", TypeLabel + " dc:type "}
	for _, row := range table {
		got = append(got, fmt.Sprint(row.Label, " ", prefixed(row.Property), " ", row.Index))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the table is\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
