package results_test

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

func readAll(f results.Format, document string) ([]string, rows, error) {
	r, err := f.NewReader(strings.NewReader(document))
	if err != nil {
		return nil, nil, err
	}
	var all rows
	for {
		next, err := r.Read()
		if errors.Is(err, io.EOF) {
			return r.Vars(), all, nil
		} else if err != nil {
			return nil, nil, err
		}
		all = append(all, next)
	}
}

func jsonRow(bindings string) string {
	return `{"head":{"vars":["x"]},"results":{"bindings":[{` + bindings + `}]}}`
}

func xmlRow(term string) string {
	return `<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="x"/><link href="a"/></head>
		<results><result><binding name="x">` + term + `</binding></result></results></sparql>`
}

func TestRoundTripAndEveryTruncation(t *testing.T) {
	for _, name := range []string{"json", "xml"} {
		document := strings.TrimSpace(written(t, name, []string{"x", "y"}, everyKind(t)))
		vars, got, err := readAll(format(t, name), document)
		if err != nil || !reflect.DeepEqual(vars, []string{"x", "y"}) || !reflect.DeepEqual(got, everyKind(t)) {
			t.Errorf("%s: got %v, %v, %v", name, vars, got, err)
		}
		for n := range len(document) {
			if _, _, err := readAll(format(t, name), document[:n]); err == nil {
				t.Fatalf("read as whole: %s", document[:n])
			}
		}
	}
}

func TestBooleans(t *testing.T) {
	for _, name := range []string{"json", "xml"} {
		for _, want := range []bool{true, false} {
			var out strings.Builder
			if err := format(t, name).WriteBoolean(&out, want); err != nil {
				t.Fatal(err)
			}
			r, err := format(t, name).NewReader(iotest.OneByteReader(strings.NewReader(out.String())))
			if err != nil {
				t.Fatal(err)
			}
			if got, ok := r.Boolean(); got != want || !ok {
				t.Errorf("%s reads as %v, %v", &out, got, ok)
			}
		}
	}
}

func TestReadsWhatOtherServersSend(t *testing.T) {
	for _, c := range []struct{ format, document, want string }{
		{"json", "\uFEFF" + jsonRow(`"x":{"value":"1","type":"typed-literal","datatype":"http://www.w3.org/2001/XMLSchema#integer"}`), "1"},
		{"json", `{"results":{"ordered":true,"bindings":[{"x":{"type":"literal","value":"a","note":[1]}}],"n":1},"head":{"link":[],"vars":["x","x"]}}`, `"a"`},
		{"json", `{"head":{"vars":["x"]},"results":{"bindings":[{}],"distinct":false},"meta":{"time":3}}`, ""},
		{"xml", xmlRow("\r\n<uri>\n http://example.org/a </uri>\r\n"), ":a"},
		{"xml", xmlRow(`<literal xml:lang="EN"> a<!-- b --><![CDATA[<]]></literal>`), `" a<"@en`},
	} {
		if _, got, err := readAll(format(t, c.format), c.document); err != nil || !reflect.DeepEqual(got, rows{row(t, c.want)}) {
			t.Errorf("%s: got %v, %v", c.document, got, err)
		}
	}
}

func TestReaderErrors(t *testing.T) {
	for _, c := range []struct{ format, document, want string }{
		{"csv", "x", "not as"},
		{"json", `<html>`, "byte 0"},
		{"json", `{"head":{"vars":[]}}`, `"results" or "boolean"`},
		{"json", `{"head":{},"boolean":null}`, "true or false"},
		{"json", jsonRow("") + "{}", "end of the document"},
		{"json", jsonRow(`"y":{"type":"uri","value":"a:b"}`), `"y" is not in the head`},
		{"json", jsonRow(`"x":{"type":"uri","value":"a:b"},"x":{"type":"uri","value":"a:c"}`), "twice"},
		{"json", jsonRow(`"x":{"type":"uri"}`), `"value"`},
		{"json", jsonRow(`"x":{"type":"url","value":""}`), `found "url"`},
		{"json", jsonRow(`"x":{"type":"literal","value":"","xml:lang":"en","its:dir":"up"}`), "ltr or rtl"},
		{"json", jsonRow(`"x":{"type":"triple","value":{}}`), "a triple term needs"},
		{"json", jsonRow(`"x":` + strings.Repeat(`{"value":{"object":`, 200)), "nested deeper"},
		{"xml", `<html/>`, "found <html>"},
		{"xml", xmlRow(""), "line 2: expected a term"},
		{"xml", xmlRow("<uri>a:b</uri><uri>a:c</uri>"), "expected an end tag"},
		{"xml", xmlRow(strings.Repeat("<triple><object>", 200)), "nested deeper"},
	} {
		if _, _, err := readAll(format(t, c.format), c.document); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.100s: got %v, want %q", c.document, err, c.want)
		}
	}
}

func TestReaderStreams(t *testing.T) {
	failure := errors.New("connection lost")
	for _, name := range []string{"json", "xml"} {
		var all rows
		for one := row(t, "1"); len(all) < 5000; {
			all = append(all, one)
		}
		document := written(t, name, []string{"x"}, all)
		r, err := format(t, name).NewReader(io.MultiReader(strings.NewReader(document[:len(document)-50]), iotest.ErrReader(failure)))
		count := -1
		for ; err == nil; count++ {
			_, err = r.Read()
		}
		if !errors.Is(err, failure) || count < len(all)/2 {
			t.Errorf("%s: %d rows, then %v", name, count, err)
		}
	}
}

func FuzzReadJSON(f *testing.F) { fuzzReader(f, "json") }
func FuzzReadXML(f *testing.F)  { fuzzReader(f, "xml") }

// fuzzReader checks that whatever is read can be written and read again.
func fuzzReader(f *testing.F, name string) {
	f.Add(written(f, name, []string{"x", "y"}, everyKind(f)))
	f.Fuzz(func(t *testing.T, document string) {
		vars, want, err := readAll(format(t, name), document)
		if err != nil {
			return
		}
		_, got, err := readAll(format(t, name), written(t, name, vars, want))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	})
}
