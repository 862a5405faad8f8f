package registry_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestFilesKeepTheirOrderWhateverTheirSize(t *testing.T) {
	var files, want []string
	for i := range 50 {
		title := fmt.Sprint("Fonds ", i)
		var units []string
		for u := range i % 3 * 40 {
			units = append(units, unit(fmt.Sprint(u)))
		}
		if i == 20 { // too large to be read beside others
			units = append(units, strings.Repeat(" ", 3<<20))
		}
		files, want = append(files, fonds(fmt.Sprint("F", i), title, units...)), append(want, title)
	}
	var got []string
	for _, record := range importInputs(t, open(t), registry.ImportOptions{}, streams(files...)).Records {
		if strings.HasPrefix(record.Title, "Fonds ") {
			got = append(got, record.Title)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("imported %v, want %v", got, want)
	}
}

func TestReadFailureInASmallFileIsReported(t *testing.T) {
	start := strings.NewReader(fonds("F", "Fonds", strings.Repeat(" ", 100_000))[:90_000])
	broken := registry.Input{Name: "broken", Stream: io.MultiReader(start, iotest.ErrReader(errors.New("the disk fell off")))}
	report := importInputs(t, open(t), registry.ImportOptions{}, append(streams(fonds("G", "Sound")), broken))
	if report.Added != 2 || len(report.Failures) != 1 || !strings.Contains(report.Failures[0].Message, "the disk fell off") {
		t.Errorf("added %d records with the failures %v; want 2, and the read error", report.Added, report.Failures)
	}
}
