package registry_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func validateStore(t *testing.T, s *registry.Snapshot, profile string) *registry.Validation {
	t.Helper()
	v, err := s.Validate(t.Context(), registry.ValidateOptions{Profile: profile})
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func validationText(t *testing.T, v *registry.Validation, format string) string {
	t.Helper()
	var out bytes.Buffer
	if err := v.Write(&out, format, false); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

const essentialExtent = "<physdesc>1 box</physdesc>"

// essentialFonds has all six essential elements.
func essentialFonds(units ...string) string {
	return `<ead><eadheader><eadid>F</eadid></eadheader><archdesc level="fonds"><did><unitid>F</unitid><unittitle>Papers</unittitle>
<unitdate>1900</unitdate>` + essentialExtent + `<origination>Ann Sample</origination><repository>R</repository></did><dsc>` + strings.Join(units, "\n") + `</dsc></archdesc></ead>`
}

func titledUnit(id string, parts ...string) string {
	return fmt.Sprintf(`<c id=%q level="file"><did><unittitle>%[1]s</unittitle></did>%s</c>`, id, strings.Join(parts, ""))
}

func TestStrictImport(t *testing.T) {
	many := make([]string, 5000) // so many that they are read before the levels above them end
	for i := range many {
		many[i] = titledUnit(fmt.Sprint("u", i))
	}
	blank := func(text string) string { return strings.Replace(text, "<unittitle>b</unittitle>", "", 1) }
	withoutExtent := func(text string) string { return strings.Replace(text, essentialExtent, "", 1) }
	for name, c := range map[string]struct {
		file string
		want [5]int // added, changed, unchanged, deleted, failed
	}{
		"a valid file withdraws":            {essentialFonds(titledUnit("a"), titledUnit("new")), [5]int{1, 0, 3, 2, 0}},
		"a fonds takes its units with it":   {withoutExtent(essentialFonds(titledUnit("new"))), [5]int{0, 0, 0, 0, 1}},
		"a unit takes only its parts":       {blank(essentialFonds(titledUnit("a"), titledUnit("b", titledUnit("new")), titledUnit("d"))), [5]int{1, 0, 3, 0, 1}},
		"parts read before a refused fonds": {withoutExtent(essentialFonds(many...)), [5]int{0, 0, 0, 0, 1}},
		"parts read before an accepted one": {essentialFonds(many...), [5]int{5000, 0, 2, 3, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t)
			load(t, r, [5]int{5}, essentialFonds(titledUnit("a"), titledUnit("b", titledUnit("c"))))
			report := importInputs(t, r, registry.ImportOptions{Strict: true}, streams(c.file))
			if got := [5]int{report.Added, report.Changed, report.Unchanged, report.Deleted, report.Failed}; got != c.want {
				t.Errorf("got %v, want %v: %v", got, c.want, report.Failures)
			}
		})
	}
}

func TestRepeatedFindingsAreGrouped(t *testing.T) {
	r := open(t)
	file := essentialFonds(strings.Repeat("<c><did><unittitle>Letter</unittitle></did></c>", 30))
	report := load(t, r, [5]int{32}, file)
	const want = `file0:2: "Letter" and 29 more records like it: (isadg) Add the level of description, which a unit does not inherit (ISAD(G) 3.1.4). [@level]`
	if len(report.Warnings) != 1 || report.Warnings[0].String() != want {
		t.Errorf("got %v", report.Warnings)
	}
	v := validateStore(t, snapshot(t, r, store.Public), "")
	if text := validationText(t, v, "text"); !v.Valid || v.Cautions != 30 || strings.Count(text, "[@level]") != 6 || !strings.Contains(text, "25 more times") {
		t.Errorf("got %s", text)
	}
}

func TestAPublicVerdictDoesNotDependOnPrivateFields(t *testing.T) {
	var assessments []*registry.Assessment
	for retention, privateFindings := range map[string]int{"": 7, "Seven secret years": 6} {
		r := open(t)
		report := load(t, r, [5]int{1}, fmt.Sprintf(`{"redbox:formVersion": "1.9", "dc:title": "T", "dc:extent": "1",
			"dc:identifier.rdf:PlainLiteral": "X", "redbox:retentionPeriod": %q}`, retention))
		iri, public := triples.IRI(report.Records[0].IRI), snapshot(t, r, store.Public)
		a, err := public.Assess(t.Context(), iri)
		if err != nil || a.Profile != "redbox" || len(a.Findings) != 6 || a.Readiness.Level != 0 || len(a.Readiness.Rejections) != 1 {
			t.Fatalf("got %+v, %v", a, err)
		}
		assessments = append(assessments, a)
		if text := validationText(t, validateStore(t, public, ""), "text"); strings.Contains(text, "retention") || !strings.Contains(text, "--private") {
			t.Errorf("got %s", text)
		}
		if a, err = snapshot(t, r, store.WithPrivate).Assess(t.Context(), iri); err != nil || len(a.Findings) != privateFindings {
			t.Errorf("with private data: got %+v, %v", a, err)
		}
	}
	if !reflect.DeepEqual(assessments[0], assessments[1]) {
		t.Errorf("%+v differs from %+v", assessments[0], assessments[1])
	}
}

func TestAnEmbargoedRecordIsJudgedOnlyInPrivate(t *testing.T) {
	r := open(t)
	report := load(t, r, [5]int{1}, `{"dc:title": "Secret", "redbox:formVersion": "1.9", "redbox:embargo.redbox:isEmbargoed": "on"}`)
	public := snapshot(t, r, store.Public)
	if _, err := public.Assess(t.Context(), triples.IRI(report.Records[0].IRI)); !errors.Is(err, registry.ErrNotFound) {
		t.Errorf("got %v", err)
	}
	if in, out := validateStore(t, snapshot(t, r, store.WithPrivate), "rda"), validateStore(t, public, "rda"); in.Checked != 1 || out.Checked != 0 {
		t.Errorf("checked %d in private and %d in public", in.Checked, out.Checked)
	}
}

func TestConfiguredShapes(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"lodestone.toml": `shapes = ["house.ttl"]`,
		"house.ttl": `@prefix sh: <http://www.w3.org/ns/shacl#> . [] sh:targetClass <http://purl.org/dc/dcmitype/Collection> ;
			sh:sparql [ sh:message "No drafts." ; sh:select "SELECT $this ?value { $this dc:title ?value FILTER CONTAINS(?value, 'draft') }" ] .`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	config, err := registry.LoadConfig(filepath.Join(dir, "lodestone.toml"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := registry.Open(t.Context(), registry.Options{Config: config})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	files := []string{
		essentialFonds(titledUnit("draft")),
		`<urn:x:a> a <http://purl.org/dc/dcmitype/Collection> ; <http://purl.org/dc/elements/1.1/title> "A draft" .`,
	}
	if report := importInputs(t, r, registry.ImportOptions{Strict: true}, streams(files...)); report.Added != 2 || report.Failed != 2 || report.Triples != 0 {
		t.Errorf("strictly: %+v", report)
	}
	if report := load(t, r, [5]int{1, 0, 2}, files...); report.WarningCount != 2 || !strings.Contains(report.Warnings[0].Message, "(house.ttl) No drafts. Found: draft.") {
		t.Errorf("got %v", report.Warnings)
	}
	s := snapshot(t, r, store.Public)
	defer s.Close()
	if v := validateStore(t, s, ""); v.Violations != 2 || strings.Count(validationText(t, v, "ntriples"), "#SPARQLConstraintComponent") != 2 {
		t.Errorf("got %+v", v)
	}
}

func TestIESROccurrences(t *testing.T) {
	sample, err := os.ReadFile(testenv.Root(t, "testdata", "samples", "wexmoor-ballads.iesr.xml"))
	if err != nil {
		t.Fatal(err)
	}
	for before, c := range map[string]struct{ added, want string }{
		"</iesr:Collection>": {"<dc:title>Second</dc:title>", "dc:title may have at most 1 value."},
		"<iesr:serves":       {`<dc:type xsi:type="iesr:AccMthdList">soap</dc:type>`, "Ballad Index search: Keep one access method"},
		"</iesr:Agent>":      {"<iesr:email>b@wexmoor.example</iesr:email>", "Wexmoor Folk Song Society: iesr:email may have at most 1"},
	} {
		file := strings.Replace(string(sample), before, c.added+before, 1)
		v, err := open(t).ValidateFiles(t.Context(), streams(file), registry.ValidateFilesOptions{})
		if err != nil || v.Violations != 1 || !strings.HasPrefix(v.Records[0].Findings[0].String(), c.want) || v.Records[0].Line != 6 {
			t.Errorf("%s: got %+v, %v", c.added, v, err)
		}
	}
}
