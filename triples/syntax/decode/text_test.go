package decode

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func readText(in string, opts Options) (string, error) {
	r, err := Text(iotest.OneByteReader(strings.NewReader(in)), opts)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(r)
	return string(text), err
}

func declare(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }

func TestText(t *testing.T) {
	const sample = "<a>é 日本 𝄞</a>"
	long := strings.Repeat("日", chunkSize)
	tests := []struct{ name, in, encoding, want, warning string }{
		{name: "empty"},
		{name: "UTF-8", in: sample, want: sample},
		{name: "one long line", in: long, want: long},
		{name: "two marks", in: utf8BOM + utf8BOM + sample, want: sample},
		{name: "UTF-16LE", in: encode(t, utf16LE, sample), want: sample},
		{name: "UTF-16BE", in: encode(t, utf16BE, sample), want: sample},
		{name: "UTF-32LE", in: encode(t, utf32LE, sample), want: sample},
		{name: "UTF-32BE", in: encode(t, utf32BE, sample), want: sample},
		{name: "UTF-16LE unmarked", in: encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), sample), want: sample},
		{name: "UTF-16BE unmarked", in: encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), sample), want: sample},
		{name: "UTF-32LE unmarked", in: encode(t, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), sample), want: sample},
		{name: "declared Latin-1", in: declare("ISO-8859-1") + "\xe9\x93", want: declare("ISO-8859-1") + "é“"},
		{name: "declared Latin-2", in: declare("iso-8859-2") + "\xb3", want: declare("iso-8859-2") + "ł"},
		{name: "declared Shift_JIS", in: declare("Shift_JIS") + encode(t, japanese.ShiftJIS, "日本"), want: declare("Shift_JIS") + "日本"},
		{name: "claims UTF-16", in: declare("UTF-16") + "é", want: declare("UTF-16") + "é"},
		{name: "claims Latin-1", in: declare("ISO-8859-1") + "\né", want: declare("ISO-8859-1") + "\né", warning: "2: the file declares ISO-8859-1 but is UTF-8"},
		{name: "claims UTF-8", in: declare("UTF-8") + "\n\n\xe9", want: declare("UTF-8") + "\n\né", warning: "3: the text is not UTF-8"},
		{name: "late fault", in: strings.Repeat("a\n", chunkSize) + "\x80", want: strings.Repeat("a\n", chunkSize) + "€", warning: fmt.Sprint(chunkSize+1, ": ")},
		{name: "mixed lines", in: "é\n\xe9t\xe9 CAF\xc9\xa0!", want: "é\nété CAFÉ\u00a0!", warning: "2: "},
		{name: "option", in: declare("ISO-8859-1") + "\xb3", encoding: "windows-1250", want: declare("ISO-8859-1") + "ł"},
		{name: "mark beats option", in: utf8BOM + "é", encoding: "windows-1250", want: "é"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var warnings string
			got, err := readText(test.in, Options{Encoding: test.encoding, Lenient: true, Warn: func(line int, message string) {
				warnings += fmt.Sprintf("%d: %s\n", line, message)
			}})
			if err != nil || got != test.want {
				t.Errorf("got %.80q, %v; want %.80q", got, err, test.want)
			}
			if !strings.HasPrefix(warnings, test.warning) || strings.Contains(warnings, "--encoding") != (test.warning != "") {
				t.Errorf("warnings %q, want %q", warnings, test.warning)
			}
		})
	}
}

func TestTextErrors(t *testing.T) {
	warn := func(int, string) {}
	for _, test := range []struct {
		in   string
		opts Options
		want string
	}{
		{"a\n\xe9", Options{}, "line 2: byte 0xE9 is not UTF-8"},
		{"\xe9", Options{Encoding: "utf-8", Warn: warn}, "line 1: byte 0xE9 is not UTF-8"},
		{"a", Options{Encoding: "klingon"}, `unknown encoding "klingon"`},
		{declare("klingon"), Options{}, `line 1: the declared encoding "klingon" is unknown`},
	} {
		if _, err := readText(test.in, test.opts); err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%q: got %v, want %s", test.in, err, test.want)
		}
	}
}
