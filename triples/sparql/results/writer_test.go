package results_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

type rows = [][]triples.Term

func format(t testing.TB, name string) results.Format {
	t.Helper()
	f, ok := results.Lookup(name)
	if !ok {
		t.Fatalf("no format %q", name)
	}
	return f
}

// row parses terms in Turtle. An empty text is unbound.
func row(t testing.TB, texts ...string) []triples.Term {
	t.Helper()
	terms := make([]triples.Term, len(texts))
	for i, text := range texts {
		if label, ok := strings.CutPrefix(text, "_:"); ok {
			terms[i] = triples.Blank(label)
		} else if text != "" {
			terms[i] = rdftest.Term(t, text)
		}
	}
	return terms
}

func writeAll(w *results.Writer, all rows) error {
	for _, r := range all {
		if w.Write(r) != nil {
			break
		}
	}
	return w.Close()
}

func written(t testing.TB, name string, vars []string, all rows) string {
	t.Helper()
	var out strings.Builder
	if err := writeAll(format(t, name).NewWriter(&out, vars), all); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func everyKind(t testing.TB) rows {
	return rows{
		row(t, "<http://example.org/?a=1&b=2>", `"say \"<hi>\",\r\n\tthen \\ é"`),
		row(t, "_:b1", ""),
		row(t, `"007"^^xsd:int`, `"سلام"@ar--rtl`),
		row(t, "", `<<( :s :p "a \"b\""@en )>>`),
	}
}

func TestFormatsAreWrittenAsSpecified(t *testing.T) {
	for name, want := range map[string]string{
		"json": `{"head":{"vars":["x","y"]},"results":{"bindings":[
{"x":{"type":"uri","value":"http://example.org/?a=1&b=2"},"y":{"type":"literal","value":"say \"<hi>\",\r\n\tthen \\ é"}},
{"x":{"type":"bnode","value":"b1"}},
{"x":{"type":"literal","value":"007","datatype":"http://www.w3.org/2001/XMLSchema#int"},"y":{"type":"literal","value":"سلام","xml:lang":"ar","its:dir":"rtl"}},
{"y":{"type":"triple","value":{"subject":{"type":"uri","value":"http://example.org/s"},"predicate":{"type":"uri","value":"http://example.org/p"},"object":{"type":"literal","value":"a \"b\"","xml:lang":"en"}}}}
]}}
`,
		"xml": `<?xml version="1.0" encoding="UTF-8"?>
<sparql xmlns="http://www.w3.org/2005/sparql-results#">
<head><variable name="x"/><variable name="y"/></head>
<results>
<result><binding name="x"><uri>http://example.org/?a=1&amp;b=2</uri></binding><binding name="y"><literal>say "&lt;hi&gt;",&#13;
	then \ é</literal></binding></result>
<result><binding name="x"><bnode>b1</bnode></binding></result>
<result><binding name="x"><literal datatype="http://www.w3.org/2001/XMLSchema#int">007</literal></binding><binding name="y"><literal xml:lang="ar" xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0" its:dir="rtl">سلام</literal></binding></result>
<result><binding name="y"><triple><subject><uri>http://example.org/s</uri></subject><predicate><uri>http://example.org/p</uri></predicate><object><literal xml:lang="en">a "b"</literal></object></triple></binding></result>
</results>
</sparql>
`,
		"csv": "x,y\r\n" +
			"http://example.org/?a=1&b=2,\"say \"\"<hi>\"\",\r\n\tthen \\ é\"\r\n" +
			"_:b1,\r\n" +
			"007,سلام\r\n" +
			`,"<<( http://example.org/s http://example.org/p ""a """"b"""""" )>>"` + "\r\n",
		"tsv": `?x	?y
<http://example.org/?a=1&b=2>	"say \"<hi>\",\r\n\tthen \\ é"
_:b1	
"007"^^<http://www.w3.org/2001/XMLSchema#int>	"سلام"@ar--rtl
	<<( <http://example.org/s> <http://example.org/p> "a \"b\""@en )>>
`,
	} {
		if diff := cmp.Diff(want, written(t, name, []string{"x", "y"}, everyKind(t))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestRdflibReadsWhatIsWritten(t *testing.T) {
	python := testenv.Python(t, "rdflib")
	const script = `
import io, json, sys
from rdflib.query import Result
print(json.dumps({name: [[None if term is None else str(term) for term in row]
                         for row in Result.parse(io.BytesIO(text.encode()), format=name)]
                  for name, text in json.load(sys.stdin).items()}))`
	const text = "a \"b\" <c> & d,\n\te\\ 文"
	all := rows{{triples.IRI("http://example.org/?a&b"), triples.LangString(text, "en")}, row(t, "", "12")}
	documents := map[string]string{}
	for _, f := range results.Formats() {
		documents[f.Name] = written(t, f.Name, []string{"x", "y"}, all)
	}
	input, err := json.Marshal(documents)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), python, "-c", script)
	command.Stdin, command.Stderr = bytes.NewReader(input), t.Output()
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	var got map[string][][]string
	if err := json.Unmarshal(output, &got); err != nil {
		t.Fatal(err)
	}
	for name := range documents {
		if diff := cmp.Diff([][]string{{"http://example.org/?a&b", text}, {"", "12"}}, got[name]); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestTSVShortensOnlyWhatReadsBackTheSame(t *testing.T) {
	for text, bare := range map[string]bool{
		`+01`: true, `-.5`: true, `1.e0`: true, `1E-3`: true, `true`: true,
		`"1"^^xsd:boolean`: false, `"1"^^xsd:decimal`: false, `"1."^^xsd:decimal`: false, `"1.5"^^xsd:double`: false,
		`".e1"^^xsd:double`: false, `"INF"^^xsd:double`: false, `""^^xsd:integer`: false, `"1\t"^^xsd:integer`: false,
	} {
		want := row(t, text)
		cell := strings.Split(written(t, "tsv", []string{"x"}, rows{want}), "\n")[1]
		if rdftest.Term(t, cell) != want[0] || bare != (cell == text) {
			t.Errorf("%s is written as %s", text, cell)
		}
	}
}

func TestCSVKeepsARowWithOneEmptyField(t *testing.T) {
	records, err := csv.NewReader(strings.NewReader(written(t, "csv", []string{"x"}, rows{row(t, ""), row(t, `""`)}))).ReadAll()
	if err != nil || len(records) != 3 {
		t.Errorf("got %q, %v", records, err)
	}
}

func TestUnwritableTextIsAnError(t *testing.T) {
	for _, c := range []struct{ format, text string }{
		{"xml", "a\x00"}, {"xml", "a\x1b"}, {"xml", "\uFFFE"}, {"xml", "\xff"}, {"json", "\xff"},
	} {
		var out bytes.Buffer
		err := writeAll(format(t, c.format).NewWriter(&out, []string{"x"}), rows{row(t, "1"), {triples.String(c.text)}})
		if !errors.Is(err, results.ErrUnwritable) || !strings.Contains(err.Error(), "row 2") || out.Len() > 0 {
			t.Errorf("%q in %s: error %v, output %q", c.text, c.format, err, &out)
		}
	}
}

func TestAbortNeverLooksComplete(t *testing.T) {
	cause := errors.New("out of \"time\"\n]}}</results></sparql>")
	parses := map[string]func(string) bool{
		"json":  func(s string) bool { return json.Valid([]byte(s)) },
		"xml":   func(s string) bool { _, _, err := readAll(format(t, "xml"), s); return err == nil },
		"csv":   func(s string) bool { _, err := csv.NewReader(strings.NewReader(s)).ReadAll(); return err == nil },
		"tsv":   func(s string) bool { return strings.Count(s, `"`)%2 == 0 },
		"table": func(s string) bool { return strings.HasSuffix(s, "rows)\n") },
	}
	value := row(t, `"some text"`)
	for name, looksWhole := range parses {
		for _, count := range []int{1, 10000} {
			var out strings.Builder
			w := format(t, name).NewWriter(&out, []string{"x"})
			for range count {
				if err := w.Write(value); err != nil {
					t.Fatal(err)
				}
			}
			started := w.Abort(cause)
			if !errors.Is(w.Close(), cause) || started != (count > 1) || started != (out.Len() > 0) {
				t.Errorf("%s, %d rows: started = %v with %d bytes out", name, count, started, out.Len())
			}
			if started && (looksWhole(out.String()) || !strings.Contains(out.String(), "incomplete: out of")) {
				t.Errorf("%s ends in %q", name, out.String()[out.Len()-100:])
			}
		}
	}
}

func TestWriterReportsMisuseAndFailure(t *testing.T) {
	if err := writeAll(format(t, "json").NewWriter(io.Discard, []string{"x"}), rows{{}}); err == nil {
		t.Error("a short row is accepted")
	}
	if writeAll(results.Format{}.NewWriter(io.Discard, nil), nil) == nil || (results.Format{}).WriteBoolean(io.Discard, true) == nil {
		t.Error("the zero Format is accepted")
	}
	reader, pipe := io.Pipe()
	reader.Close()
	if err := writeAll(format(t, "csv").NewWriter(pipe, nil), nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestByMediaType(t *testing.T) {
	for mediaType, want := range map[string]string{
		"Application/SPARQL-Results+JSON ; charset=utf-8": "json", "text/xml": "xml", "text/csv": "csv", "text/plain": "",
	} {
		if f, ok := results.ByMediaType(mediaType); f.Name != want || ok != (want != "") {
			t.Errorf("%s gives %q", mediaType, f.Name)
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	all := everyKind(t)
	for _, f := range results.Formats() {
		w := f.NewWriter(io.Discard, []string{"x", "y"})
		allocations := testing.AllocsPerRun(2, func() {
			for i := range 2000 {
				if err := w.Write(all[i%len(all)]); err != nil {
					t.Fatal(err)
				}
			}
		})
		if allocations > 2 {
			t.Errorf("%s: %v allocations for 2000 rows", f.Name, allocations)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	r := row(b, "<http://example.org/id/collection/gb-0000-ms-1234>", `"Papers of a fictional harbour board, 1850-1923"@en`, "1850")
	for _, f := range results.Formats() {
		b.Run(f.Name, func(b *testing.B) {
			w := f.NewWriter(io.Discard, []string{"collection", "title", "year"})
			b.ReportAllocs()
			for b.Loop() {
				if err := w.Write(r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
