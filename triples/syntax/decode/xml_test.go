package decode

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func spell(space, local string) string {
	if space == "" {
		return local
	}
	return "{" + space + "}" + local
}

// outline writes a document's elements and text as name[attr=value](content).
func outline(r io.Reader, opts Options) (string, error) {
	var b strings.Builder
	for d := NewXML(r, opts); ; {
		token, err := d.Next()
		if errors.Is(err, io.EOF) {
			return b.String(), nil
		} else if err != nil {
			return b.String(), err
		}
		switch token.Kind {
		case StartElement:
			b.WriteString(spell(token.Name.Space, token.Name.Local))
			for _, a := range token.Attrs {
				fmt.Fprintf(&b, "[%s=%s]", spell(a.Name.Space, a.Name.Local), a.Value)
			}
			b.WriteString("(")
		case EndElement:
			b.WriteString(")")
		case CharData:
			b.Write(token.Text)
		}
	}
}

var wellFormed = []struct{ name, in, want string }{
	{"empty element", `<?xml version="1.0"?><!-- c --><?pi x?><a/> <!-- d -->`, "a()"},
	{"references", `<a b='&lt;&#x41;"'>&amp;&#233;&apos;</a >`, `a[b=<A"](&é')`},
	{"CDATA", `<a>x<![CDATA[<&]]]>y</a>`, "a(x<&]y)"},
	{"line ends", "<a b='1\r\n2&#10;'>x\r\ny\rz&#13;</a>", "a[b=1 2\n](x\ny\nz\r)"},
	{"greater-than in a value", `<a b=">"/>`, "a[b=>]()"},
	{"namespaces", `<a xmlns="u:1" xmlns:p="u:2" p:x="1" y="2"><p:b xmlns:p="u:3"/><p:c/><d xmlns=""/></a>`,
		"{u:1}a[{u:2}x=1][y=2]({u:3}b(){u:2}c()d())"},
	{"external DTD", `<!DOCTYPE a PUBLIC "-//X//EN" "http://example.org/a[1].dtd"><a/>`, "a()"},
	{"nested entities with markup", `<!DOCTYPE a [<!ENTITY x "<b c='&y;'>&y;</b>"><!ENTITY y "z&#38;#38;"><!ENTITY y "later">]><a>1&x;2</a>`, "a(1b[c=z&](z&)2)"},
	{"entity in a namespace", `<!DOCTYPE a [<!ENTITY u "u:1">]><a xmlns="&u;"/>`, "{u:1}a()"},
	{"parameter entities", `<!DOCTYPE a [<!-- it's ]> --><!ENTITY % p "<!ENTITY x 'y'>"> %p; <!ENTITY % q SYSTEM "q.ent"> %q;]><a>&x;</a>`, "a(y)"},
	{"other declarations", `<!DOCTYPE a [<!ELEMENT a (#PCDATA|b)*><!NOTATION gif PUBLIC "gif"><!ENTITY i SYSTEM "i.gif" NDATA gif>]><a/>`, "a()"},
	{"defaults", `<!DOCTYPE a [<!ATTLIST a b (x | y) "x" c CDATA #IMPLIED d CDATA #FIXED "1" e CDATA "2">]><a e="3"/>`, "a[e=3][b=x][d=1]()"},
	{"names past ASCII", `<été 日="本"/>`, "été[日=本]()"},
}

func TestWellFormed(t *testing.T) {
	for _, test := range wellFormed {
		if got, err := outline(iotest.OneByteReader(strings.NewReader(test.in)), Options{}); err != nil || got != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.name, got, err, test.want)
		}
	}
}

// Each construct is slid across the edge of the first window.
func TestWindowEdges(t *testing.T) {
	const tail, want = "\r\né\ufffd&amp;<![CDATA[x]]><!--c--><b c='日'/></a>", "\né\ufffd&xb[c=日]())"
	for n := chunkSize - len(tail) - 8; n < chunkSize+8; n++ {
		padding := strings.Repeat("x", n)
		if got, err := outline(strings.NewReader("<a>"+padding+tail), Options{}); err != nil || got != "a("+padding+want {
			t.Fatalf("after %d bytes: got %q, %v", n, strings.TrimLeft(got, "a(x"), err)
		}
	}
}

func TestPositions(t *testing.T) {
	var got []string
	d := NewXML(strings.NewReader("<!DOCTYPE a [<!ENTITY e '\n'>]>\r\n<a>é&e;<b\n/><!--c--><?p q?></a>"), Options{})
	for token, err := d.Next(); err == nil; token, err = d.Next() {
		got = append(got, fmt.Sprintf("%d:%d %s%s", token.Line, token.Column, token.Name.Local, token.Text))
	}
	if want := "3:1 a|3:4 é\n|3:8 b|4:3 b|4:3 c|4:11 pq|4:18 a"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

var repairable = []struct{ in, want, warning string }{
	{"<a>\n&copy; &eacute;&copy;</a>", "a(\n© é©)", "2: the entity &copy; is not declared"},
	{"<a>&copyright;</a>", "a(&copyright;)", "1: the entity &copyright; is not declared"},
	{"<a b='?x=1&y=2'>R & D</a>", "a[b=?x=1&y=2](R & D)", `1: "&" should be written`},
	{"<a b='1<2'/>", "a[b=1<2]()", `1: "<" in an attribute`},
	{"\n\n<?xml version='1.0'?><a/>", "a()", "3: blank space stands before"},
	{"<a>\n\nx\vy\x01z&#2;\uffff</a>", "a(\n\nx yz)", "3: XML forbids the character U+000B"},
	{"<a>&#xD800;</a>", "a(&#xD800;)", "1: &#xD800; is no character"},
	{"<a x:b='1'/>", "a[b=1]()", `1: the namespace prefix "x" is not declared`},
	{"<a><!-- x -- y --></a>", "a()", "1: a comment holds"},
	{`<!DOCTYPE a PUBLIC "-//X//EN" [<!ENTITY x "y" -- why -->]><a>&x;</a>`, "a(y)", "1: the DOCTYPE is written in SGML"},
	{`<!DOCTYPE a [<!ENTITY x SYSTEM "xml_test.go">]><a>1&x;2</a>`, "a(12)", "1: the entity &x; is in another file"},
}

func TestRepairs(t *testing.T) {
	for _, test := range repairable {
		var warnings []string
		got, err := outline(strings.NewReader(test.in), Options{Lenient: true, Warn: func(line int, message string) {
			warnings = append(warnings, fmt.Sprintf("%d: %s", line, message))
		}})
		if err != nil || got != test.want || len(warnings) == 0 || !strings.HasPrefix(warnings[0], test.warning) {
			t.Errorf("%q: got %q, %v, %q", test.in, got, err, warnings)
		}
		var fault *Error
		if _, err := outline(strings.NewReader(test.in), Options{}); !errors.As(err, &fault) {
			t.Errorf("%q: strict mode gave %v", test.in, err)
		}
	}
}

func laughs(levels int) string {
	subset := `<!ENTITY e0 "">`
	for i := 1; i <= levels; i++ {
		subset += fmt.Sprintf(`<!ENTITY e%d "%s">`, i, strings.Repeat(fmt.Sprintf("&e%d;", i-1), 10))
	}
	return "<!DOCTYPE a [" + subset + "]>"
}

var refused = []struct{ in, want string }{
	{"", "line 1, column 1: the file has no XML element"},
	{"hello <a/>", "text stands before the first element"},
	{"<a>\n<b>x", "line 2, column 5: the file ends inside <b> of line 2"},
	{"<a>\n<b c='", "line 2, column 1: the file ends inside a tag"},
	{"<a><!-- x", "ends inside a comment"},
	{"<a>\n<b>\n</a>", "line 3, column 1: found </a> where <b> of line 2 must end"},
	{"<a></ab>", "found </ab> where <a>"},
	{"<a/>\n<b/>", "line 2, column 1: more follows the end of the root"},
	{"<a>1 < 2</a>", `"<" starts no tag`},
	{"<a b=1/>", "needs a value in quotation marks"},
	{"<a b='1'c='2'/>", "expected a space"},
	{"<a b='1' b='2'/>", "has the attribute b twice"},
	{`<!DOCTYPE a [<!ENTITY x "&y;"><!ENTITY y "&x;">]><a>&x;</a>`, "&x; refers to itself"},
	{`<!DOCTYPE a [<!ENTITY x "<b>">]><a>&x;</b></a>`, "the entity &x; ends inside <b>"},
	{`<!DOCTYPE a [<!ENTITY x "</a>">]><a>&x;`, "which it did not start"},
	{laughs(9) + "<a>&e9;</a>", "limit of 1000 bytes (MaxExpansion)"},
	{laughs(9) + "<a b='&e9;'/>", "limit of 1000 bytes (MaxExpansion)"},
	{strings.Repeat("<a>", 11), "limit of 10 (MaxDepth)"},
	{"<a>" + strings.Repeat("x", 2000) + "</a>", "limit of 1000 bytes (MaxText)"},
	{"<a><!--" + strings.Repeat("x", 3*chunkSize) + "--></a>", "limit of 1000 bytes (MaxText)"},
}

func TestRefusals(t *testing.T) {
	opts := Options{Lenient: true, Warn: func(int, string) {}, MaxDepth: 10, MaxText: 1000, MaxExpansion: 1000}
	for _, test := range refused {
		if _, err := outline(strings.NewReader(test.in), opts); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60q: got %v, want %s", test.in, err, test.want)
		}
	}
}

func TestReadErrorIsPassedOn(t *testing.T) {
	broken := errors.New("disk")
	in := io.MultiReader(strings.NewReader("<a>"+strings.Repeat("x", 5000)), iotest.ErrReader(broken))
	if _, err := outline(in, Options{}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

// standardOutline is outline by encoding/xml, which leaves white space in attributes as it is.
func standardOutline(document []byte) (string, error) {
	var b strings.Builder
	for d, depth := xml.NewDecoder(bytes.NewReader(document)), 0; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return b.String(), nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			b.WriteString(spell(token.Name.Space, token.Name.Local))
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
					fmt.Fprintf(&b, "[%s=%s]", spell(a.Name.Space, a.Name.Local), a.Value)
				}
			}
			b.WriteString("(")
			depth++
		case xml.EndElement:
			b.WriteString(")")
			depth--
		case xml.CharData:
			if depth > 0 {
				b.Write(token)
			}
		}
	}
}

func TestCorpusReadsAsInEncodingXML(t *testing.T) {
	flatten, compared := strings.NewReplacer("\n", " ", "\t", " "), 0
	for _, path := range testenv.SharedGlob(t, "corpus/*/*.xml") {
		document, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		want, err := standardOutline(document)
		if err != nil {
			continue // another encoding, or entities
		}
		compared++
		got, err := outline(bytes.NewReader(document), Options{})
		if err != nil || flatten.Replace(got) != flatten.Replace(want) {
			t.Errorf("%s differs: %v", filepath.Base(path), err)
		}
	}
	if compared < 90 {
		t.Errorf("only %d files were compared", compared)
	}
}

// What strict mode accepts, lenient mode reads the same.
func FuzzXML(f *testing.F) {
	for _, test := range wellFormed {
		f.Add([]byte(test.in))
	}
	for _, test := range repairable {
		f.Add([]byte(test.in))
	}
	f.Fuzz(func(t *testing.T, document []byte) {
		warned := false
		lenient, lenientErr := outline(bytes.NewReader(document), Options{Lenient: true, MaxExpansion: 1 << 16, Warn: func(int, string) { warned = true }})
		strict, err := outline(bytes.NewReader(document), Options{MaxExpansion: 1 << 16})
		if !warned && ((err == nil) != (lenientErr == nil) || err == nil && strict != lenient) {
			t.Errorf("strict: %q, %v; lenient: %q, %v", strict, err, lenient, lenientErr)
		}
	})
}

func BenchmarkXML(b *testing.B) {
	document, err := os.ReadFile(testenv.Root(b, "testdata", "samples", "lighthouse-board.ead.xml"))
	if err != nil {
		b.Fatal(err)
	}
	_, body, _ := bytes.Cut(document, []byte("?>"))
	document = []byte("<all>" + strings.Repeat(string(body), 100) + "</all>")
	b.SetBytes(int64(len(document)))
	for b.Loop() {
		d := NewXML(bytes.NewReader(document), Options{})
		for err = nil; err == nil; {
			_, err = d.Next()
		}
	}
}
