package syntax_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

func TestJSONLDToRDF(t *testing.T) {
	opts := syntax.ReadOptions{Base: string(rdftest.Ex), Contexts: map[string][]byte{
		"http://example.org/context": []byte(`{"@context": {"@version": 1.1, "@vocab": "http://example.org/", "skip": null}}`),
	}}
	for body, want := range map[string]string{
		`"p": [5, 5.0, -0, 1.1, 1e21, 12345678901234567891, true]`:                     `:s :p 5, 0, 1.1E0, 1.0E21, 12345678901234567891, true .`,
		`"p": {"@value": "007", "@type": "int"}`:                                       `:s :p "007"^^:int .`,
		`"p": {"@value": 5, "@type": "http://www.w3.org/2001/XMLSchema#double"}`:       `:s :p 5.0E0 .`,
		`"p": {"@value": "نص", "@language": "ar", "@direction": "rtl"}`:                `:s :p "نص"@ar--rtl .`,
		`"p": {"@value": [{"b": 1.50, "a": "<\n"}, null, 1e30], "@type": "@json"}`:     `:s :p '[{"a":"<\\n","b":1.5},null,1e+30]'^^rdf:JSON .`,
		`"p": [{"@value": "x", "@type": "@json"}, {"@value": null, "@type": "@json"}]`: `:s :p '"x"'^^rdf:JSON, "null"^^rdf:JSON .`,
		`"p": {"@list": [1, {"@list": []}, {"@list": [{"p": 2}]}]}`:                    `:s :p (1 () ([:p 2])) .`,
		`"p": 1, "@graph": [{"@id": "_:a b", "p": {"@id": "_:a b"}}]`:                  `:s :p 1 . :s { _:a :p _:a }`,
		`"@reverse": {"p": {"@id": "o"}}, "@included": [{"@type": "T"}]`:               `:o :p :s . [] a :T .`,
		`"p": [{"@id": "http://a_b/%zz"}, {"@id": "café"}, {"@id": "na%C3%AFve"}]`:     `:s :p <http://a_b/%zz>, :café, <na%C3%AFve> .`,
		`"p": {"@set": [1, null]}, "skip": 2`:                                          `:s :p 1 .`,
		`"p": {"@context": "https://schema.org/", "type": "Dataset", "url": "a:b"}`:    `:s :p [a schema:Dataset; schema:url <a:b>] .`,
	} {
		got, err := read("jsonld", `{"@context": "context", "@id": "s", `+body+`}`, opts)
		if diff := rdftest.Diff(rdftest.Quads(t, want), got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", body, err, diff)
		}
	}
}

func TestJSONLDDropsNothingSilently(t *testing.T) {
	opts := syntax.ReadOptions{Contexts: map[string][]byte{"a:loop": []byte(`{"@context": ["a:loop"]}`)}}
	for document, want := range map[string]string{
		`{"@id": "http://example.org/a b", "a:p": 1}`:                `invalid IRI "http://example.org/a b"`,
		`{"@id": "relative", "a:p": 1}`:                              `invalid IRI "relative"`,
		`{"@type": "Relative"}`:                                      `invalid IRI "Relative"`,
		`{"a:p q": 1}`:                                               `invalid IRI "a:p q"`,
		`{"a:p": {"@value": "x", "@language": "en_GB"}}`:             `invalid language tag "en_gb"`,
		`{"a:p": {"title": 1}, "name": 2}`:                           `no context defines the keys ["name" "title"]`,
		`{"a:p": {"@list": [{"title": 1}]}}`:                         `no context defines the keys ["title"]`,
		`{"a:p": {"@value": "x", "lang": "en"}}`:                     `no context defines`,
		`{"_:p": 1}`:                                                 `the property "_:p" is a blank node`,
		`{"a:p": {"@list": [1, {"@id": 2}]}}`:                        `has an invalid item`,
		`{"a:p": {"@set": [1, {"@id": 2}]}}`:                         `a @list or @set at "/a:p" has an invalid item`,
		`{"@context": {"@protected": 1}, "a:p": 1}`:                  `a value of the wrong type`,
		`{"@context": {"a": "b:x", "b": "a:x"}}`:                     `is defined in a circle`,
		`{"@context": {"a": "b:` + strings.Repeat("x", 5000) + `"}}`: `4096 bytes`,
		`{"@context": "a:loop", "a:p": 1}`:                           `the context includes itself`,
		`{"@context": "https://schema.org.test/", "a:p":1}`:          `contexts are never fetched`,
	} {
		_, err := read("jsonld", document, opts)
		wantError(t, err, want)
	}
}

func TestJSONLDReadsOnAfterAWarning(t *testing.T) {
	var warnings []string
	got, err := read("jsonld", `{"a:p": 1, "note": 2}`, syntax.ReadOptions{Warn: func(w *syntax.Error) { warnings = append(warnings, w.Message) }})
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `"note"`) {
		t.Errorf("got %v and the warnings %q", err, warnings)
	}
	rdftest.Equal(t, rdftest.Quads(t, "[] <a:p> 1 ."), got)
}

func TestJSONLDLoadsNothingThatADocumentNames(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a URL was fetched") }))
	defer server.Close()
	path := testenv.TempFile(t, t.TempDir(), []byte(`{"@context": {"@vocab": "a:"}}`))
	for _, name := range []string{server.URL, path, "file://" + path} {
		for _, document := range []string{
			`"NAME"`, `{"@context": "NAME", "p": 1}`, `{"@context": {"@import": "NAME"}, "p": 1}`,
			`{"@context": {"a:p": {"@context": "NAME"}}, "a:p": {"p": 1}}`,
		} {
			if got, err := read("jsonld", strings.Replace(document, "NAME", name, 1), syntax.ReadOptions{}); err == nil {
				t.Errorf("%s with %s gave %v", document, name, got)
			}
		}
	}
}
