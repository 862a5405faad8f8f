package results_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

func TestSpreadsheetCellsAreNeverFormulas(t *testing.T) {
	format, _ := results.Lookup("spreadsheet")
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-1+A1": "'-1+A1", "@SUM(A1)": "'@SUM(A1)", " =A1": "' =A1", "＝A1": "'＝A1",
		"\t=A1": "\t'=A1", "a;=A1;b": "a;'=A1;b", "a\n=A1": "a\n'=A1", `a;"=A1`: `a;'"=A1`,
		"-12.5": "-12.5", "+1e3": "+1e3", "a=b, \"c\"; d": "a=b, \"c\"; d", "Zoë": "Zoë", "": "",
	} {
		var out strings.Builder
		w := format.NewWriter(&out, []string{"v"})
		if err := w.Write([]triples.Term{triples.String(text)}); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
		if err != nil || len(rows) != 2 || rows[0][0] != "\ufeffv" || rows[1][0] != want {
			t.Errorf("%q gives %q (%v), want %q", text, rows, err, want)
		}
	}
}
