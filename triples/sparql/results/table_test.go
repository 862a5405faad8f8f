package results_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

func TestTable(t *testing.T) {
	for name, c := range map[string]struct {
		options results.TableOptions
		rows    rows
		want    string
	}{
		"empty": {want: "a  b\n-  -\n(0 rows)\n"},
		"abbreviated": {rows: rows{row(t, "dc:title", `"1850"^^xsd:gYear`), row(t, "", "7"), row(t, ":x", "")}, want: `
a                       b
----------------------  -----------------
dc:title                "1850"^^xsd:gYear
                        7
<http://example.org/x>
(3 rows)
`},
		"wide and combining characters": {rows: rows{row(t, `"文書"`, "1"), row(t, `"e\u0301"`, "2")}, want: `
a       b
------  -
"文書"  1
` + "\"e\u0301\"     2\n(2 rows)\n"},
		"control characters": {rows: rows{row(t, `"\u001B[2J\u009B\u202E\n"`, "1")}, want: `
a                          b
-------------------------  -
"\u001B[2J\u009B\u202E\n"  1
(1 row)
`},
		"wrapped": {
			options: results.TableOptions{Width: 20, Prefixes: map[string]string{"": "http://example.org/"}},
			rows:    rows{row(t, `"Minutes of the harbour commissioners"`, ":ms1")}, want: `
a               b
--------------  ----
"Minutes of     :ms1
the harbour
commissioners"
(1 row)
`},
	} {
		var out strings.Builder
		if err := writeAll(results.NewTableWriter(&out, []string{"a", "b"}, c.options), c.rows); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.TrimPrefix(c.want, "\n"), out.String()); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestTableKeepsALateWideCellWhole(t *testing.T) {
	var all rows
	for short := row(t, "1"); len(all) < 2000; {
		all = append(all, short)
	}
	got := written(t, "table", []string{"a"}, append(all, row(t, `"much longer"`)))
	if want := "1\n\"much longer\"\n(2001 rows)\n"; !strings.HasSuffix(got, want) {
		t.Errorf("ends in %q", got[len(got)-len(want):])
	}
}
