package syntax_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const rdfOpen = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">`

// samples say the same in every format.
var samples = map[string]string{
	"ntriples": "# café\n<http://example.org/é> <http://example.org/p> \"Zoë\\n𝄞\"@en-GB .\n_:b <http://example.org/p> <http://example.org/é> .\n",
	"nquads":   "<http://example.org/\\u00E9> <http://example.org/p> \"Zoë\\n\\U0001D11E\"@en-gb.\n\n_:b\t<http://example.org/p>  <http://example.org/é> . # end",
	"turtle":   "@prefix : <http://example.org/> . # café\n:é :p \"\"\"Zoë\n𝄞\"\"\"@en-GB .\n[] :p :é .\n",
	"trig":     "<http://example.org/é> <http://example.org/p> '''Zoë\n𝄞'''@en-GB .\nBASE <http://example.org/>\n{ [ <p> <é> ] }\n",
	"rdfxml": rdfOpen + "\n<rdf:Description><p><rdf:Description rdf:about='http://example.org/é'>\n" +
		"<p xml:lang='en-GB'>Zoë\n𝄞</p></rdf:Description></p></rdf:Description></rdf:RDF>\n",
	"jsonld": "{\"@context\": {\"@vocab\": \"http://example.org/\", \"@base\": \"http://example.org/\"},\n" +
		"\"p\": {\"@id\": \"é\", \"p\": {\"@value\": \"Zoë\\n\\ud834\\udd1e\", \"@language\": \"en-GB\"}}}\n",
}

func collect(r *syntax.Reader) (quads []triples.Quad, err error) {
	for q, err := range r.All() {
		if err != nil {
			return quads, err
		}
		quads = append(quads, q)
	}
	return quads, nil
}

func read(format, text string, opts syntax.ReadOptions) ([]triples.Quad, error) {
	return collect(syntax.NewReader(strings.NewReader(text), syntax.Format{Name: format}, opts))
}

func readBytewise(format, text string, opts syntax.ReadOptions) ([]triples.Quad, error) {
	return collect(syntax.NewChunkedReader(iotest.OneByteReader(strings.NewReader(text)), syntax.Format{Name: format}, opts, 1))
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*syntax.Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want a *syntax.Error with %q", err, want)
	}
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := rdftest.Quads(t, `:é :p "Zoë\n𝄞"@en-GB . [] :p :é .`)
	for format, clean := range samples {
		crlf := strings.ReplaceAll(clean, "\n", "\r\n")
		for variant, text := range map[string]string{
			"clean": clean, "bom": "\uFEFF" + clean, "crlf": crlf, "cr": strings.ReplaceAll(clean, "\n", "\r"),
			"utf16le": inUTF16(binary.LittleEndian, crlf), "utf16be": inUTF16(binary.BigEndian, clean),
		} {
			t.Run(format+"/"+variant, func(t *testing.T) {
				detected, _ := syntax.Detect([]byte(text))
				for _, name := range []string{format, detected.Name} {
					whole, err1 := read(name, text, syntax.ReadOptions{})
					bytewise, err2 := readBytewise(name, text, syntax.ReadOptions{})
					if err := errors.Join(err1, err2); err != nil {
						t.Fatal(err)
					}
					rdftest.Equal(t, want, whole)
					rdftest.Equal(t, want, bytewise)
				}
			})
		}
	}
}

func TestANamedEncoding(t *testing.T) {
	for format, text := range map[string]string{
		"turtle": "<a:s> <http://example.org/p> '\x93caf\xe9\x94' .",
		"nquads": "\uFEFF<a:s> <http://example.org/p> \"“café”\" .",
		"rdfxml": rdfOpen + "<rdf:Description rdf:about='a:s'><p>\x93caf\xe9\x94</p></rdf:Description></rdf:RDF>",
		"jsonld": "{\"@id\": \"a:s\", \"http://example.org/p\": \"\x93caf\xe9\x94\"}",
	} {
		got, err := read(format, text, syntax.ReadOptions{Encoding: "windows-1252"})
		if diff := rdftest.Diff(rdftest.Quads(t, `<a:s> :p "“café”" .`), got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", format, err, diff)
		}
	}
}

func TestCarriageReturnsAreDataInAFileWithLineFeeds(t *testing.T) {
	rdftest.Equal(t, rdftest.Quads(t, `:s :p "a\r\nb\rc" .`), rdftest.Quads(t, "\n:s :p '''a\r\nb\rc''' .\n"))
}

func TestJoinedFilesKeepTheirByteOrderMarks(t *testing.T) {
	got := rdftest.Parse(t, "ntriples", []byte("\uFEFF<a:s> <a:p> <a:1> .\n\uFEFF<a:s> <a:p> <a:2> .\n"), "")
	rdftest.Equal(t, rdftest.Quads(t, "<a:s> <a:p> <a:1>, <a:2> ."), got)
}

func TestErrorsGiveThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"ntriples", "<a:s> <a:p> <a:o> .\r\n<a:é> <a:p> \"caf\xe9\" .\r\n", "line 2, column 17: byte 0xE9 is not valid UTF-8"},
		{"ntriples", "\uFEFF<a:s> <a:p> \"\xc3", "line 1, column 14: byte 0xC3 is not valid UTF-8"},
		{"ntriples", "<a:s> <a:p> <a:o> <a:g> .\n", `line 1, column 19: expected "." (only N-Quads has a fourth term), found <a:g>`},
		{"nquads", "\r\r<a:s> <a:p> <a:b c> .\n", "line 3, column 17: ' ' is not allowed in an IRI; write it as %20"},
		{"nquads", "<a:s> <a:p> <a:o>\n", `line 1, column 18: expected ".", found the end of the line`},
		{"nquads", "<a:s> <a:p> \"x\"@en_GB .\n", "line 1, column 19: unexpected character '_'"},
		{"turtle", "<a:s> <a:p> 1 ;\n  dc:title 2 .", `line 2, column 3: the prefix "dc:" is not declared`},
		{"turtle", "<a:s> <a:p> <o> .", "line 1, column 13: relative IRI <o> with no base"},
		{"turtle", "<a:s> <a:p> '''one\ntwo .", "line 1, column 13: this string has no closing '''"},
		{"turtle", `<a:s> <a:p> "C:\data" .`, `line 1, column 16: unknown escape: \ before 'd'`},
		{"turtle", "<a:g> { <a:s> <a:p> 1 }", "line 1, column 7: Turtle has no graphs; read this as TriG"},
		{"trig", "<a:g> { <a:s> <a:p> 1 .", `line 1, column 24: expected "}", found the end of the input`},
		{"rdfxml", rdfOpen + "\n <T><p>a<T/></p></T></rdf:RDF>", "line 2, column 5: in <p>: text and elements are mixed"},
		{"rdfxml", rdfOpen + "\n<T rdf:about='a:b c'/></rdf:RDF>", `line 2, column 1: in <T>: invalid IRI "a:b c"`},
		{"rdfxml", rdfOpen + "\n<T>text</T></rdf:RDF>", `line 2, column 4: in <T>: expected an element, found the text "text"`},
		{"rdfxml", rdfOpen + "\n<T><p rdf:parseType='Triple'><T/></p></T></rdf:RDF>", `states nothing without rdf:version="1.2"`},
		{"rdfxml", rdfOpen + "\n<T/>", "line 2"},
		{"rdfxml", "<record/>", `line 1, column 1: in <record>: the name "record" has no namespace`},
		{"jsonld", "{\n \"a:p\": 1,\n}", "line 3, column 1: invalid JSON"},
		{"jsonld", "", "line 1, column 1: invalid JSON"},
		{"jsonld", "{\"a:p\": 1,\n \"a:p\": 2}", `line 2, column 2: the key "a:p" is repeated`},
		{"jsonld", `{"a:p": "\ud800"}`, "line 1, column 9: this string has half of a surrogate pair"},
		{"jsonld", "{\"a:p\": \"\xe9\"}", "line 1, column 10: byte 0xE9 is not valid UTF-8"},
	} {
		_, err := read(c.format, c.text, syntax.ReadOptions{})
		wantError(t, err, c.want)
		_, err = readBytewise(c.format, c.text, syntax.ReadOptions{})
		wantError(t, err, c.want)
	}
}

func TestLimitsAreNamed(t *testing.T) {
	const many = 100_000
	long := strings.Repeat("x", 2000)
	for _, c := range []struct{ format, text, want string }{
		{"turtle", "<a:s> <a:p> " + strings.Repeat("[ <a:p> ", many), "limit of 1000 (MaxDepth)"},
		{"turtle", strings.Repeat("(", many), "limit of 1000 (MaxDepth)"},
		{"turtle", strings.Repeat("<< ", many), "limit of 1000 (MaxDepth)"},
		{"turtle", "<a:s> <a:p> 1" + strings.Repeat(" {| <a:p> 1", many), "limit of 1000 (MaxDepth)"},
		{"nquads", strings.Repeat("<a:s> <a:p> <<( ", many), "limit of 1000 (MaxDepth)"},
		{"rdfxml", rdfOpen + strings.Repeat("<T><p>", many), "MaxDepth"},
		{"jsonld", strings.Repeat("[", 2000) + strings.Repeat("]", 2000), "limit of 1000 (MaxDepth)"},
		{"jsonld", strings.Repeat("[", many), "limit of 1000 (MaxDepth)"},
		{"nquads", "\n<a:s> <a:p> \"" + long + "\" .\n", "limit of 1500 bytes (MaxLiteralBytes)"},
		{"turtle", "<a:s> <a:p> '''" + strings.Repeat(long, 100), "limit of 1500 bytes (MaxLiteralBytes)"},
		{"rdfxml", rdfOpen + "<T><p>" + long + "</p></T></rdf:RDF>", "MaxLiteralBytes"},
		{"jsonld", `{"a:p": "` + long + `"}`, "limit of 1500 bytes (MaxLiteralBytes)"},
		{"jsonld", strings.Repeat(" ", 3*many) + "{}", "limit of 200000 bytes for JSON-LD (MaxJSONBytes)"},
	} {
		_, err := read(c.format, c.text, syntax.ReadOptions{MaxLiteralBytes: 1500, MaxJSONBytes: 2 * many})
		wantError(t, err, c.want)
	}
}

// A truncated archive ends with io.ErrUnexpectedEOF, perhaps after a whole statement.
func TestAFailedReadIsNotTheEnd(t *testing.T) {
	for format, text := range samples {
		in := io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrUnexpectedEOF))
		if _, err := collect(syntax.NewReader(in, syntax.Format{Name: format}, syntax.ReadOptions{})); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestReadGivesWhatPrecedesAFaultAndThenKeepsFailing(t *testing.T) {
	r := syntax.NewReader(strings.NewReader("<a:s> <a:p> <a:o> .\n?"), syntax.Format{Name: "nquads"}, syntax.ReadOptions{})
	if q, err := r.Read(); err != nil || q.O != triples.IRI("a:o") {
		t.Fatalf("got %v, %v", q, err)
	}
	for range 2 {
		_, err := r.Read()
		wantError(t, err, "line 2, column 1")
	}
}

func TestReadersStream(t *testing.T) {
	for format, parts := range map[string][2]string{
		"nquads": {"", "<a:s> <a:p> <a:o> .\n"},
		"trig":   {"<a:g> { <a:s> <a:p> ", "1, "},
		"rdfxml": {rdfOpen + "<T>", "<p>1</p>"},
	} {
		in := strings.NewReader(parts[0] + strings.Repeat(parts[1], 200_000))
		if _, err := syntax.NewReader(in, syntax.Format{Name: format}, syntax.ReadOptions{}).Read(); err != nil || int64(in.Len()) < in.Size()/2 {
			t.Errorf("%s: the first quad left %d of %d bytes unread: %v", format, in.Len(), in.Size(), err)
		}
	}
}

func TestBlankScope(t *testing.T) {
	for format, text := range samples {
		calls := 0
		opts := syntax.ReadOptions{BlankScope: func() string { calls++; return "doc7" }}
		first, _ := read(format, text, opts)
		second, _ := read(format, text, opts)
		scoped := slices.ContainsFunc(first, func(q triples.Quad) bool { return q.S.IsBlank() && strings.HasPrefix(q.S.Value(), "doc7") })
		if calls != 2 || !scoped || !slices.Equal(first, second) {
			t.Errorf("%s: %d calls gave %v and %v", format, calls, first, second)
		}
	}
	unused := syntax.ReadOptions{BlankScope: func() string { t.Error("called with no blank node"); return "" }}
	if _, err := read("turtle", "<a:s> <a:p> () .", unused); err != nil {
		t.Error(err)
	}
}

func TestGeneratedLabelsAvoidWrittenOnes(t *testing.T) {
	generated := rdftest.Quads(t, "[] :p 1 .")[0].S.String()
	escaped := rdftest.Quads(t, generated+" :p 1 .")[0].S.String()
	rdftest.Equal(t, rdftest.Quads(t, "_:a :p _:b, _:c ."), rdftest.Quads(t, "[] :p "+generated+", "+escaped+" ."))
}

// The expected text is what xmllint --exc-c14n gives for the same element.
func TestXMLLiteralsAreCanonical(t *testing.T) {
	got := rdftest.Parse(t, "rdfxml", []byte(rdfOpen+`<T xmlns:x="a:x" xmlns:unused="a:u"><p rdf:parseType="Literal">`+
		`<b z='"' x:a="1" xml:lang="en">1 &gt; 0<x:i/><u xmlns=""/><!--c--><?pi  data?></b></p></T></rdf:RDF>`), "")
	rdftest.Equal(t, rdftest.Quads(t, `[] a :T; :p '<b xmlns="http://example.org/" xmlns:x="a:x" z="&quot;" x:a="1" xml:lang="en">`+
		`1 &gt; 0<x:i></x:i><u xmlns=""></u><!--c--><?pi data?></b>'^^rdf:XMLLiteral .`), got)
}

func TestRDFXMLWithEntitiesAndALegacyEncoding(t *testing.T) {
	got := rdftest.Parse(t, "rdfxml", []byte(`<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE rdf:RDF [<!ENTITY ex "http://example.org/">]>`+
		rdfOpen+"<T rdf:about='&ex;s'><p>caf\xe9<![CDATA[ & ]]>bar</p></T></rdf:RDF>"), "")
	rdftest.Equal(t, rdftest.Quads(t, `:s a :T; :p "café & bar" .`), got)
}

func TestDetect(t *testing.T) {
	const triple = "<a:s> <a:p> <a:o> .\n"
	for head, want := range map[string]string{
		triple:                                    "ntriples",
		triple + "<a:s> <a:p> <a:o> <a:g> .":      "nquads",
		triple + "<a:s> a <a:T> .":                "turtle",
		"# note\n@prefix a: <a:> .":               "turtle",
		"<a:caf\xe9> <a:p> <a:o> .":               "ntriples",
		"<s> <p> <o> .":                           "turtle",
		"PREFIX a: <a:> a:s a:p 1. a:g { a:s a:p": "turtle",
		"<a:g> { <a:s> <a:p> 1 }":                 "trig",
		`{ <a:s> <a:p> "@id" }`:                   "trig",
		strings.Repeat(triple, 50) + "<a:s> <a":   "nquads",
		strings.Repeat("[] a <a:T> .\n", 50):      "trig",
		`[ {"@id": "a:s"`:                         "jsonld",
		"<?xml version='1.0'?><!-- <x> -->\n<!DOCTYPE r [<!ENTITY a 'b'>]>" + rdfOpen: "rdfxml",
		`<T xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" rdf:about="a:s">`: "rdfxml",
		`<OAI-PMH xmlns="a:"><metadata>` + rdfOpen:                                    "",
		`{"title": "plain JSON"}`:                            "",
		"base,title\n1,2\n":                                  "",
		"<ead><eadheader><eadid>A</eadid></eadheader></ead>": "",
		"\n<ead>\n <did>\n  <unittitle>Logs of the":          "",
		"<a:r><a:date>1901, 1902.</a:date></a:r>":            "",
		"<r><a/><b/><c/></r>":                                "",
		"<s><p></s>.":                                        "turtle",
		"<html><body>":                                       "",
		"":                                                   "",
	} {
		if got, ok := syntax.Detect([]byte(head)); got.Name != want || ok != (want != "") {
			t.Errorf("Detect(%q) = %q, want %q", head, got.Name, want)
		}
	}
}

func TestFormatTable(t *testing.T) {
	for _, f := range syntax.Formats() {
		for _, mediaType := range f.MediaTypes {
			if got, _ := syntax.ByMediaType(strings.ToUpper(mediaType) + " ; charset=utf-8"); got.Name != f.Name {
				t.Errorf("%s gives %q, want %s", mediaType, got.Name, f.Name)
			}
		}
		for _, extension := range f.Extensions {
			if got, _ := syntax.ByExtension("dir.d/Dump" + strings.ToUpper(extension)); got.Name != f.Name {
				t.Errorf("%s gives %q, want %s", extension, got.Name, f.Name)
			}
		}
	}
	unknown, ok := syntax.Lookup("n4")
	_, err := syntax.NewReader(new(bytes.Buffer), unknown, syntax.ReadOptions{}).Read()
	if ok || err == nil || errors.Is(err, io.EOF) || syntax.NewWriter(io.Discard, unknown, syntax.WriteOptions{}).Close() == nil {
		t.Error("an unknown format was taken")
	}
}
