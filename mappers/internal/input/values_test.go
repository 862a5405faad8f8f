package input

import (
	"strings"
	"testing"
)

func TestPlainText(t *testing.T) {
	for in, want := range map[string]string{
		"p < 0.05 and n > 3":                              "p < 0.05 and n > 3",
		"x<y, <untitled>, <a@example.org>":                "x<y, <untitled>, <a@example.org>",
		"if a<b and c>d":                                  "if a<b and c>d",
		"<p>One\n<b>two</b></p><P class='x'>a < b<br>c":   "One two\n\na < b\nc",
		"&lt;p&gt;R&amp;amp;D&lt;/p&gt;&lt;p&gt;x":        "R&D\n\nx",
		"<p>the &lt;b&gt; tag</p>":                        "the <b> tag",
		"<ul><li>a</li><li>b&nbsp;c</li></ul>":            "a\nb c",
		"a<script>alert(1)</script><!-- c -->b":           "ab",
		"http://example.org/?a=1&copy=2":                  "http://example.org/?a=1&copy=2",
		" line  one\r\nline two\r\n\r\n\r\nparagraph two": "line one\nline two\n\nparagraph two",
	} {
		if got := PlainText(in); got != want {
			t.Errorf("%q: got %q, want %q", in, got, want)
		}
	}
}

func TestDate(t *testing.T) {
	for in, want := range map[string]string{
		"2024": "2024", "2024-2": "2024-02", "2024/02/01": "2024-02-01", "20240201": "2024-02-01", "2016-00-00": "2016",
		"13/02/2024": "2024-02-13", "2/13/2024": "2024-02-13", "02.02.2024": "2024-02-02", "02/2024": "2024-02",
		"1 February 2024": "2024-02-01", "Feb. 1, 2024": "2024-02-01", "1903 november": "1903-11",
		"2nd Sept. 1903": "1903-09-02", "02-Nov-1903": "1903-11-02", "May 1910-12": "", "May 3": "",
		"2024-02-01 09:30": "2024-02-01T09:30:00", "2024-02-01T09:30:05.5+0100": "2024-02-01T09:30:05.5+01:00",
		"01/02/2024": "", "2023-02-29": "", "2024-13": "", "0000": "", "45123": "", "1/2/24": "", "2024-02-01T25:00": "", "": "",
	} {
		if got, ok := Date(in); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %t; want %q", in, got, ok, want)
		}
	}
}

func TestDateRange(t *testing.T) {
	for in, want := range map[string]string{
		"1918/1941": "1918 1941", "1918 – 1941": "1918 1941", "1836/37": "1836 1837", "1914-18": "1914 1918", "1901-02": "1901-02 1901-02",
		"1986/05-1998/05": "1986-05 1998-05", "19400101/19451231": "1940-01-01 1945-12-31", "1990-": "1990 ", "/1990": " 1990",
		"1990/9999": "1990 ", "May 1, 2015 to June 2016": "2015-05-01 2016-06", "2001-05/2001": "2001-05 2001",
		"1941/1918": " ", "1901/02": " ", "-": " ", "undated": " ",
	} {
		if start, end, ok := DateRange(in); start+" "+end != want || ok != (want != " ") {
			t.Errorf("%q: got %q to %q, %t; want %q", in, start, end, ok, want)
		}
	}
}

func TestLanguage(t *testing.T) {
	for in, want := range map[string]string{
		"ger": "de", "deu": "de", "DUT": "nl", "nld": "nl", "eng": "en", "en_au": "en-AU", "iw": "he", "haw": "haw", "mul": "mul",
		"English.": "en", "Deutsch": "de", "zh-hant": "zh-Hant", "tl": "tl", "": "", "xx": "", "mostly French": "",
	} {
		if got, ok := Language(in); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %t; want %q", in, got, ok, want)
		}
	}
}

func TestJSON(t *testing.T) {
	v, err := ParseJSON(strings.NewReader("\ufeff{\"a\": {\"b\": \" x\\u00e9\n\\\"y \",},\r\n\"n\": [1.50, true, null,], \"left\": [{\"k\": 1}], \"blank\": \"\"}"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := []string{v.Get("a", "b").Text(), v.Get("a", "b", "c").Text()}
	for _, member := range v.Get("n").List() {
		got = append(got, member.Text())
	}
	if got, want := strings.Join(append(got, v.Unread()...), "|"), "xé\n\"y||1.50|true||left.k"; got != want || v.Get("n").Line != 3 {
		t.Errorf("got %q and line %d, want %q and line 3", got, v.Get("n").Line, want)
	}
	if v, err := ParseJSON(strings.NewReader("{}\n{}\n"), Options{}); err != nil || len(v.List()) != 2 {
		t.Errorf("JSON Lines: got %v, %v", v, err)
	}
}

func TestJSONErrors(t *testing.T) {
	for in, want := range map[string]string{
		"{\n\"é\": 1 2}":          "line 2, column 8: expected ',' or '}', found '2'",
		`{"a": [1,`:               "line 1, column 10: expected a JSON value, but the file ends",
		"{\n \"a\": \"x":          "line 2, column 7: a string is not closed",
		`{a: 1}`:                  "expected a key",
		`["\q"]`:                  "line 1, column 2: invalid character 'q'",
		strings.Repeat("[", 2000): "limit of 1000 (MaxDepth)",
	} {
		if _, err := ParseJSON(strings.NewReader(in), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", in, err, want)
		}
	}
}
