package conformance

import (
	"fmt"
	"maps"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

// checkDocumented holds docs/conformance.md to what the runner finds.
func (s suite) checkDocumented(t *testing.T, total int) {
	t.Helper()
	content, err := os.ReadFile(testenv.Root(t, "docs", "conformance.md"))
	if err != nil {
		t.Fatal(err)
	}
	row := fmt.Sprintf("| `%s` | %d | %d | %d |", s.manifests[0], total, total-len(s.exceptions), len(s.exceptions))
	if !strings.Contains(string(content), row) {
		t.Errorf("docs/conformance.md has no row that ends in %s", row)
	}
	listed := map[string]string{}
	exception := regexp.MustCompile("(?m)^- `(" + regexp.QuoteMeta(path.Dir(s.manifests[0])) + "/[^`]*)`: (.*)\\.\r?$")
	for _, match := range exception.FindAllStringSubmatch(string(content), -1) {
		listed[match[1]] = match[2]
	}
	if !maps.Equal(listed, s.exceptions) {
		t.Errorf("docs/conformance.md lists the exceptions\n%q, want\n%q", listed, s.exceptions)
	}
}
