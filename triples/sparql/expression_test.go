package sparql_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

// Expected values follow XPath Functions and Operators 3.1 and XSD 1.1. "-" is an error.
const expressions = `
0.1 + 0.2                                   => "0.3"^^xsd:decimal
9223372036854775807 + 1                     => 9223372036854775808
-9223372036854775808 - 1                    => -9223372036854775809
0 - -9223372036854775808                    => 9223372036854775808
4294967296 * 4294967296                     => 18446744073709551616
18446744073709551616 - 18446744073709551615 => 1
1 / 8                                       => "0.125"^^xsd:decimal
1000 / 10                                   => "100"^^xsd:decimal
2 / 3                                       => "0.666666666666666666666667"^^xsd:decimal
1.000 / 3 = 1 / 3                           => true
(0.5 + 0.5) / 3 = 1 / 3                     => true
1 / 0                                       => -
1e0 / 0                                     => "INF"^^xsd:double
1e6 * 1                                     => "1.0E6"^^xsd:double
xsd:float(0.1) + 1                          => "1.1"^^xsd:float
xsd:float(0.1) = 0.1e0                      => false
xsd:float(0.1) = 0.1                        => true
"007"^^xsd:int + 0                          => 7
COALESCE("007"^^xsd:int)                    => "007"^^xsd:int
"300"^^xsd:byte + 0                         => -
isNUMERIC("9223372036854775808"^^xsd:long)  => false
isNUMERIC("0x10"^^xsd:double)               => false
isNUMERIC("1e3"^^xsd:decimal)               => false
"NaN"^^xsd:double = "NaN"^^xsd:double       => false
"NaN"^^xsd:double != "NaN"^^xsd:double      => true
"NaN"^^xsd:double >= 1                      => false
ROUND(-2.5)                                 => "-2"^^xsd:decimal
ROUND(2.5)                                  => "3"^^xsd:decimal
ROUND(0.49999999999999994e0)                => "0"^^xsd:double
ROUND(-0.2e0)                               => "-0"^^xsd:double
CEIL(-0.5)                                  => "0"^^xsd:decimal
CEIL(0.001)                                 => "1"^^xsd:decimal
FLOOR(-0.001)                               => "-1"^^xsd:decimal
ABS(-1.50)                                  => "1.5"^^xsd:decimal
xsd:integer(" 12 ")                         => 12
xsd:integer(-1.9e0)                         => -1
xsd:integer(1e20)                           => 100000000000000000000
xsd:integer("INF"^^xsd:double)              => -
xsd:short(12.7)                             => "12"^^xsd:short
xsd:byte(128)                               => -
xsd:date("2020-02-29T23:00:00-05:00"^^xsd:dateTime) => "2020-02-29-05:00"^^xsd:date
xsd:dateTime("2020-02-29"^^xsd:date)        => "2020-02-29T00:00:00"^^xsd:dateTime
xsd:dateTime("1999-12-31T24:00:00Z")        => "2000-01-01T00:00:00Z"^^xsd:dateTime
xsd:time("2020-02-29T23:00:01.50Z"^^xsd:dateTime) => "23:00:01.5Z"^^xsd:time
xsd:gYear("-0044-03-15"^^xsd:date)          => "-0044"^^xsd:gYear
xsd:gYearMonth("2020-02-29"^^xsd:date)      => "2020-02"^^xsd:gYearMonth
xsd:date("2021-02-29")                      => -
xsd:duration("P14MT90M")                    => "P1Y2MT1H30M"^^xsd:duration
xsd:duration("-PT0.25S")                    => "-PT0.25S"^^xsd:duration
xsd:yearMonthDuration("P1D"^^xsd:duration)  => "P0M"^^xsd:yearMonthDuration
xsd:dayTimeDuration("P1Y")                  => -
xsd:duration("P1DT")                        => -
:unknown(1)                                 => -
"2002-04-02T12:00:00-01:00"^^xsd:dateTime = "2002-04-02T17:00:00+04:00"^^xsd:dateTime => true
"2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T00:00:01Z"^^xsd:dateTime => true
"2020-01-01"^^xsd:date < "2020-01-02T00:00:00Z"^^xsd:dateTime => -
"1850"^^xsd:gYear < "1900"^^xsd:gYear       => true
"2000-10-30T06:12:00-05:00"^^xsd:dateTime - "1999-11-28T09:00:00Z"^^xsd:dateTime => "P337DT2H12M"^^xsd:dayTimeDuration
"2000-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration => "2000-02-29"^^xsd:date
"2000-10-30T11:12:00"^^xsd:dateTime - "P3DT1H15M"^^xsd:dayTimeDuration => "2000-10-27T09:57:00"^^xsd:dateTime
"23:12:00+03:00"^^xsd:time + "P1DT3H15M"^^xsd:dayTimeDuration => "02:27:00+03:00"^^xsd:time
"P2Y11M"^^xsd:duration + "P3Y3M"^^xsd:duration => "P6Y2M"^^xsd:yearMonthDuration
"PT24H"^^xsd:duration = "P1D"^^xsd:duration => true
"P1M"^^xsd:duration < "P30D"^^xsd:duration  => -
YEAR("1850"^^xsd:gYear)                     => 1850
MONTH("1850"^^xsd:gYear)                    => -
DAY("1850-03-09"^^xsd:date)                 => 9
SECONDS("2011-01-10T14:45:13.815-05:00"^^xsd:dateTime) => "13.815"^^xsd:decimal
TIMEZONE("2011-01-10T14:45:13-05:30"^^xsd:dateTime) => "-PT5H30M"^^xsd:dayTimeDuration
TZ("2011-01-10T14:45:13+00:00"^^xsd:dateTime) => "+00:00"
NOW() = NOW()                               => true
UCASE("straße"@de)                          => "STRASSE"@de
LCASE("ÉCOLE and a longer TAIL")            => "école and a longer tail"
LCASE("@[AZ]{az}@[AZ]")                     => "@[az]{az}@[az]"
SUBSTR("12345", 1.5, 2.6)                   => "234"
SUBSTR("12345", 0, 3)                       => "12"
SUBSTR("12345", 5, -3)                      => ""
SUBSTR("12345", -42, 1 / 0e0)               => "12345"
SUBSTR("a😀c", 2, 1)                        => "😀"
ENCODE_FOR_URI("a b+~*é")                   => "a%20b%2B~%2A%C3%A9"
CONTAINS("chat"@fr, "at"@en)                => -
STRLANG("x", "not a tag")                   => -
IRI("a b")                                  => -
IRI("é/../ü")                               => :ü
REGEX("٣", "^\\d$")                         => true
REGEX("é", "^\\w$")                         => true
REGEX("_", "\\w")                           => false
REGEX("a-", "^[\\W a]+$")                   => true
REGEX("a\rb", "a.b")                        => false
REGEX("e", "[a-z-[aeiou]]")                 => false
REGEX("f", "[a-z-[aeiou]]")                 => true
REGEX("1a", "^\\i\\c*$")                    => false
REGEX("λ", "\\p{IsGreek}")                  => true
REGEX("λ", "\\P{IsGreek}")                  => false
REGEX("ÉCOLE", "école", "i")                => true
REGEX("The ARCHIVE", "archive$", "i")       => true
REGEX("a", "(")                             => -
REGEX("a", "a", "z")                        => -
REPLACE("abracadabra", "a(.)", "a$1$1")     => "abbraccaddabbra"
REPLACE("ab", "(a)", "$12\\$\\\\")          => "a2$\\b"
REPLACE("a.b", ".", "$1", "q")              => "a$1b"
REPLACE("abracadabra", ".*?", "$1")         => -
REPLACE("a", "a", "$")                      => -
2 IN (1 / 0, 2)                             => true
2 NOT IN (1 / 0, 3)                         => -
`

func TestExpressions(t *testing.T) {
	f := load(t, "")
	for line := range strings.Lines(strings.TrimSpace(expressions)) {
		expr, want, _ := strings.Cut(line, "=>")
		f.wantRows("SELECT (("+expr+") AS ?v) {}", sparql.Options{}, strings.TrimSpace(want))
	}
}

func TestRegexBeyondTheEngineFailsLoudly(t *testing.T) {
	f := load(t, `:s :p "aa" .`)
	for _, pattern := range []string{`(a)\\1`, `a{2000}`, `\\p{IsOgham}`} {
		if err := f.failure(`ASK { ?s ?p ?o FILTER REGEX(?o, "`+pattern+`") }`, sparql.Options{}); !errors.Is(err, sparql.ErrInvalid) {
			t.Errorf("%s: got %v, want ErrInvalid", pattern, err)
		}
	}
}

// A filter on variables takes shortcuts that the same test of computed values does not.
func TestFilterShortcutsAgreeWithFunctions(t *testing.T) {
	f := load(t, `:s :p "Ab", "ab", "en", "", "ab"@en, "Ab"@en-GB, "ab"@ar--rtl, "ab"^^:t, 1, 01, 1.0, true, :ab, [], <<( :s :p 1 )>> .`)
	for _, test := range []string{
		"?a = ?b", "?a != ?b", "?a < ?b", "?a >= ?b", "sameTerm(?a, ?b)", "STR(?a) <= STR(?b)", "LCASE(?a) = ?b",
		"CONTAINS(?a, ?b)", "STRSTARTS(UCASE(?a), ?b)", "STRENDS(STR(?a), LCASE(?b))", "LANG(?a) = ?b",
		"LANGMATCHES(LANG(?a), ?b)", "LANGMATCHES(?a, ?b)", `REGEX(?a, "^a", "i")`, `REGEX(STR(?a), "b")`, "isLITERAL(?a)",
	} {
		query := func(test string) string {
			return `SELECT (IF(` + test + `, 1, 0) AS ?v) { :s :p ?a, ?b } ORDER BY ?a ?b`
		}
		general := strings.NewReplacer("?a", "COALESCE(?a)", "?b", "COALESCE(?b)").Replace(test)
		f.wantRows(query(test), sparql.Options{}, f.rows(query(general), sparql.Options{}))
	}
}

func TestOrderOfValues(t *testing.T) {
	const ascending = `- | :a | :b | "-INF"^^xsd:double | -2 | "-1.5"^^xsd:decimal | 0 | "9007199254740992"^^xsd:double | ` +
		`9007199254740993 | false | "2020-01-01T05:00:00+06:00"^^xsd:dateTime | "2020-01-01T00:00:00Z"^^xsd:dateTime | ` +
		`"same start a" | "same start b"@en | "same start c" | "x"^^:t`
	terms := strings.Split(strings.Replace(ascending, "-", "UNDEF", 1), " | ")
	shuffled := make([]string, len(terms))
	for i, term := range terms {
		shuffled[i*7%len(terms)] = term
	}
	load(t, "").wantRows("SELECT ?v { VALUES ?v { "+strings.Join(shuffled, " ")+" } } ORDER BY ?v", sparql.Options{}, ascending)
}
