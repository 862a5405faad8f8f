package search

import (
	"errors"
	"strings"
	"testing"
)

func (c *clause) String() string {
	if c == nil {
		return ""
	}
	if c.operator == phrase {
		return strings.Join(c.terms, "_") + map[bool]string{true: "*"}[c.prefix]
	}
	parts := []string{[...]string{and: "and", or: "or", not: "not"}[c.operator]}
	for _, operand := range c.operands {
		parts = append(parts, operand.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

var parses = map[string]string{
	`a b OR c AND d`:        "(or (and a b) (and c d))",
	`a (b OR c) -d NOT e`:   "(and a (or b c) (not d) (not e))",
	`-"a b" -(c d)`:         "(and (not a_b) (not (and c d)))",
	`NOT NOT a`:             "a",
	`„a b“ c* "d e*"`:       "(and a_b c* d_e*)",
	`MS 1/2`:                "(and ms 1_2)",
	`Ships -- History - a`:  "(and ships history a)",
	`1914-1918`:             "1914_1918",
	`war and peace`:         "(and war and peace)",
	`O’Brien`:               "(or o_brien obrien)",
	`"a b`:                  "(and a b)",
	`title:a [b] {c} d:`:    "(and title a b c d)",
	`) a (b OR`:             "(and a b)",
	`AND a OR OR b NOT`:     "(or a b)",
	`OR`:                    "or",
	`" : * ( - ""`:          "",
	`Straße ØRSTED Łódź Æ`:  "(and strasse orsted lodz ae)",
	"e\u0301te\u0301 İzmir": "(and ete izmir)",
	`ΟΔΟΣ οδός`:             "(and οδοσ οδοσ)",
	`שָׁלוֹם`:               "שלום",
	"ﬁn ＡＢ co\u00adop":      "(and fin ab coop)",
	`北京abc ｶﾞ 한국`:           "(and 北_京_abc ガ 한_국)",
	`हिन्दी`:                "हिन्दी",
}

func TestParse(t *testing.T) {
	for text, want := range parses {
		if c, err := parse(text); err != nil || c.String() != want {
			t.Errorf("%s = %v, %v; want %s", text, c, err, want)
		}
	}
	for _, text := range []string{strings.Repeat("a ", maxQueryWords+1), strings.Repeat("(", maxQueryBytes+1)} {
		if _, err := parse(text); !errors.As(err, new(QueryError)) {
			t.Errorf("%.10s…: %v, want a QueryError", text, err)
		}
	}
}

// FuzzParse checks that no short text is an error, and that highlighting loses no text.
func FuzzParse(f *testing.F) {
	for text := range parses {
		f.Add(text)
	}
	f.Add("½ \xff ㍿´")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parse(text)
		if err != nil && len(text) < 30 {
			t.Fatal(err)
		}
		runs, _ := highlight(&entry{title: text}, []zoned{{c, anywhere}})
		var shown strings.Builder
		for _, run := range runs {
			shown.WriteString(run.Text)
		}
		if shown.String() != text {
			t.Errorf("%q is shown as %q", text, shown.String())
		}
	})
}

func TestLanguages(t *testing.T) {
	for want, spellings := range map[string][]string{
		"de German": {"ger", "deu", "de", "DE-at", "German", "Deutsch"}, "fr French": {"fre", "fra", "français"},
		"he Hebrew": {"heb", "iw"}, "grc Ancient Greek": {"grc"}, "en English": {"eng", "en_GB", "English."},
		"Mostly Latin Mostly Latin": {"Mostly Latin"},
	} {
		for _, text := range spellings {
			if code, name := languageOf(text); code+" "+name != want {
				t.Errorf("%s is %s %s, want %s", text, code, name, want)
			}
		}
	}
}
