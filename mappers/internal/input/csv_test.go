package input

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// readTable gives each row as line:id=title, and the warnings.
func readTable(text string) (rows, warnings string, err error) {
	warn := func(line int, message string) { warnings += fmt.Sprintf("%d: %s\n", line, message) }
	table, err := OpenCSV(strings.NewReader(text), Options{Warn: warn}, "legacyId", "title")
	if err != nil {
		return "", warnings, err
	}
	for row, err := range table.Rows() {
		if err != nil {
			return rows, warnings, err
		}
		rows += fmt.Sprintf("%d:%s=%s ", row.Line, row.Get("legacyId"), row.Get("name", "title"))
	}
	return strings.TrimSpace(rows), warnings, nil
}

func TestCSV(t *testing.T) {
	for _, test := range []struct{ name, in, want, warning string }{
		{"semicolons", "legacyId;title\r\n1;a, b, c\r\n", "2:1=a, b, c", ""},
		{"tabs and CR", "legacyId\ttitle\r1\ta\r\r2\t\"b\rc\"\r3\td", "2:1=a 4:2=b\nc 6:3=d", ""},
		{"pipes", "legacyId|title\n1|a\n", "2:1=a", ""},
		{"sep line", "sep=:\nlegacyId:title\n1:a;b\n", "3:1=a;b", ""},
		{"title lines", "Export, of, 3, May\n\n,,\n Legacy ID , TITLE \n1,a\n,\n", "5:1=a", "1: a line above the header"},
		{"repeated header", "legacyId,title\n1,a\nlegacyId,title\n2,b\n\x1a", "2:1=a 4:2=b", ""},
		{"short rows", "legacyId,title\n1\n2", "2:1= 3:2=", ""},
		{"cut short", "legacyId,title\n1,a\n2", "2:1=a 3:2=", "3: the last row has only 1 of 2 cells"},
		{"long row", "legacyId,title\n1,a,,\n2,b,c\n", "2:1=a 3:2=b", "3: the row has 3 cells but the header has 2"},
		{"quotes", "legacyId,title\n1, \"a \"\"b\"\", c\" \n2,12\" ruler\n", `2:1=a "b", c 3:2=12" ruler`, ""},
		{"undoubled quotes", "title,legacyId\n\"a 12\" ruler, old\",1\n\"Bounty\" log,2\n\"the \"Ark\"\",3\n", `2:1=a 12" ruler, old 3:2="Bounty" log 4:3=the "Ark"`, ""},
	} {
		got, warnings, err := readTable(test.in)
		if err != nil || got != test.want || !strings.HasPrefix(warnings, test.warning) || (warnings == "") != (test.warning == "") {
			t.Errorf("%s: got %q, %q, %v; want %q, %q", test.name, got, warnings, err, test.want, test.warning)
		}
	}
}

func TestUnclosedQuoteSwallowsNoRows(t *testing.T) {
	for _, rest := range []string{"2,b\n", "2,\"b\"\n3,c\n"} {
		if _, _, err := readTable("legacyId,title\n1,\"a\n" + rest); err == nil || !strings.HasPrefix(err.Error(), "line 2: a quoted cell is not closed") {
			t.Errorf("%q: got %v", rest, err)
		}
	}
}

func TestUnreadColumns(t *testing.T) {
	table, err := OpenCSV(strings.NewReader("a,b,empty,a,,c,c\n1,2,,3,4,5,6\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range table.Rows() {
		if got := append(row.All("c"), row.Get("a")); err != nil || !slices.Equal(got, []string{"5", "6", "1"}) {
			t.Errorf("got %q", got)
		}
	}
	if got, want := table.Unread(), []string{"b", "a", "column 5"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// What encoding/csv writes is read back, and no text is a panic.
func FuzzCSV(f *testing.F) {
	f.Add("a \"b\", c", "\"d\"\ne")
	f.Add("legacyId;title\n1;\"a", `""`)
	f.Fuzz(func(t *testing.T, a, b string) {
		_, _, _ = readTable(a + b)
		if strings.ContainsAny(a+b, "\r\x00\x1a") {
			return
		}
		var written bytes.Buffer
		if err := csv.NewWriter(&written).WriteAll([][]string{{"x", a, b}}); err != nil {
			t.Fatal(err)
		}
		got, _, err := newRowReader(bufio.NewReader(&written), ',', 0).next()
		if want := []string{"x", strings.TrimSpace(a), strings.TrimSpace(b)}; err != nil || !slices.Equal(got, want) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	})
}

// What encoding/json accepts is accepted.
func FuzzJSON(f *testing.F) {
	f.Add(`{"a": [1e3, "\u00e9\\", null, {}], "b": -0.5}`)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := ParseJSON(strings.NewReader(text), Options{MaxDepth: 10001})
		if err != nil && json.Valid([]byte(text)) && utf8.ValidString(text) {
			t.Error(err)
		}
	})
}
