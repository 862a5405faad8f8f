package api_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const rdfStart = `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">`

func nested(open, inner, closing string, depth int) string {
	return strings.Repeat(open, depth) + inner + strings.Repeat(closing, depth)
}

func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

func findingAid(title string) string {
	return `<ead><archdesc level="fonds"><did><unitid>A</unitid><unittitle>` + title + `</unittitle></did></archdesc></ead>`
}

// excess is a file that is within the default limits, and over one of the test's.
type excess struct{ name, setting, mediaType, content string }

func excesses() []excess {
	long, namespace := strings.Repeat("x", 5<<18), "http://example.org/"+strings.Repeat("n", 4000)+"/"
	entities := `<!DOCTYPE a [<!ENTITY a "` + strings.Repeat("x", 10_000) + `">]>`
	const turtle, xml, jsonld = "text/turtle", "application/rdf+xml", "application/ld+json"
	return []excess{
		{"deep.ttl", "nesting", turtle, "<urn:a> <urn:b> " + nested("[ <urn:b> ", "1", " ]", 40) + " ."},
		{"deep.rdf", "nesting", xml, rdfStart + nested("<e:A><e:b>", "", "</e:b></e:A>", 20) + "</r:RDF>"},
		{"deep.jsonld", "nesting", jsonld, nested(`{"@id": "urn:a", "urn:b": `, "1", "}", 40)},
		{"deep.xml", "nesting", "", findingAid(nested("<emph>", "T", "</emph>", 40))},
		{"deep.json", "nesting", "", nested("[", `{"dc:title": "T", "redbox:formVersion": "1.9", "packageType": "dataset"}`, "]", 40)},
		{"long.nt", "literal_mb", "application/n-triples", `<urn:a> <urn:b> "` + long + `" .`},
		{"long.ttl", "literal_mb", turtle, `<urn:a> <urn:b> """` + long + `""" .`},
		{"long.rdf", "literal_mb", xml, rdfStart + "<e:A><e:b>" + long + "</e:b></e:A></r:RDF>"},
		{"long.jsonld", "literal_mb", jsonld, `{"@id": "urn:a", "urn:b": "` + long + `"}`},
		{"long.xml", "literal_mb", "", findingAid(long)},
		{"long.csv", "literal_mb", "", "legacyId,identifier,title,levelOfDescription\n1,B," + long + ",Fonds\n"},
		{"entities.xml", "expansion_mb", "", entities + findingAid(strings.Repeat("<emph>&a;</emph>", 200))},
		{"entities.rdf", "expansion_mb", xml, entities + rdfStart + strings.Repeat("<e:A><e:b>&a;</e:b></e:A>", 200) + "</r:RDF>"},
		{"prefix.ttl", "expansion_mb", turtle, "@prefix : <" + namespace + "> ." + numbered("<urn:a> <urn:b> :%d .", 500)},
		{"base.ttl", "expansion_mb", turtle, "@base <" + namespace + "> ." + numbered("<urn:a> <urn:b> <%d> .", 500)},
		{"prefix.rdf", "expansion_mb", xml, rdfStart + `<e:A xmlns="` + namespace + `">` + numbered("<p%d/>", 500) + "</e:A></r:RDF>"},
		{"prefix.jsonld", "expansion_mb", jsonld, `{"@context": {"p": "` + namespace + `"},` + numbered(`"p:%d": 1,`, 500) + `"@id": "urn:a"}`},
		{"large.jsonld", "json_mb", jsonld, `{"@id": "urn:a", "urn:b": 1` + strings.Repeat(" ", 5<<19) + "}"},
		{"large.json", "json_mb", "", `{"dc:title": "T", "redbox:formVersion": "1.9", "packageType": "dataset"` + strings.Repeat(" ", 5<<19) + "}"},
	}
}

func TestEachWayInNamesTheSetting(t *testing.T) {
	files := map[string]excess{}
	source := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", files[r.URL.Path].mediaType)
		_, _ = io.WriteString(w, files[r.URL.Path].content)
	}))
	defer source.Close()
	for _, e := range excesses() {
		files["/"+e.name] = e
	}
	config := registry.Config{
		RemoteHosts: []string{source.Listener.Addr().String()},
		Limits:      registry.Limits{Nesting: 30, LiteralMB: 1, ExpansionMB: 1, JSONMB: 2},
	}
	tight, standard := start(t, setup{Options: registry.Options{Config: config}}), start(t, setup{})
	for path, e := range files {
		setting := "(the setting is limits." + e.setting + ")"
		standard.do("POST", "/records?name="+e.name, e.content, bearer).is(200)
		tight.do("POST", "/records?name="+e.name, e.content, bearer).is(422, setting)
		tight.do("POST", "/validate?name="+e.name, e.content).is(422, setting)
		if e.mediaType != "" {
			tight.do("PUT", "/graphs?default", e.content, "Content-Type: "+e.mediaType, bearer).is(400, setting)
			tight.do("POST", "/sparql", "LOAD <"+source.URL+path+">", asUpdate, bearer).is(502, setting)
		}
	}
	deep := nested("{", "", "}", 40)
	standard.get(queryPath("ASK " + deep)).is(200)
	tight.get(queryPath("ASK "+deep)).is(400, "limits.nesting")
	tight.do("POST", "/sparql", "DELETE {} WHERE "+deep, asUpdate, bearer).is(400, "limits.nesting")
	same(t, tight.csv("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", bearer), "0")

	config.Limits = registry.Limits{RemoteMB: 1, UpdateTextMB: 1, QueryMB: 1}
	tight = start(t, setup{Options: registry.Options{Config: config}})
	tight.do("POST", "/sparql", "LOAD <"+source.URL+"/long.nt>", asUpdate, bearer).is(502, "limits.remote_mb")
	tight.do("POST", "/sparql", strings.Repeat(" ", 1<<20+1), asUpdate, bearer).is(413, "limits.update_text_mb")
	tight.do("POST", "/validate", "<urn:a> <urn:b> ("+strings.Repeat("1 ", 5000)+") .", asTurtle).is(422, "limits.query_mb")
	tight.do("POST", "/validate", numbered("<urn:a> <urn:b> %d .", 5000), asTurtle).is(422, "upload's triples", "limits.query_mb")
	tight.do("POST", "/validate", `{"urn:b": [`+strings.Repeat("{},", 5000)+"1]}", "Content-Type: application/ld+json").is(422, "JSON-LD", "limits.query_mb")
}

func TestRepeatedContextsAreRefusedBeforehand(t *testing.T) {
	document := `{"@context": {` + numbered(`"t%d": "urn:t",`, 10_000) + `"p": "urn:p"}, "p": [` + strings.Repeat(`{"@context": {}},`, 10_000) + `1]}`
	start(t, setup{}).do("POST", "/validate", document, "Content-Type: application/ld+json").is(422, "limits.expansion_mb")
}

func TestEveryLimitIsCheckedAndDocumented(t *testing.T) {
	manual, err := os.ReadFile(testenv.Root(t, "docs", "limits.md"))
	if err != nil {
		t.Fatal(err)
	}
	defaults := reflect.ValueOf(start(t, setup{}).registry.Config().Limits)
	for i, field := range reflect.VisibleFields(defaults.Type()) {
		setting := field.Tag.Get("toml")
		row := fmt.Sprintf("| `%s` | %v |", setting, defaults.Field(i))
		if slices.Contains([]string{"concurrent_queries", "query_mb", "all_queries_mb"}, setting) { // which depend on the machine
			row = "| `" + setting + "` |"
		}
		if !strings.Contains(string(manual), row) {
			t.Errorf("docs/limits.md lacks the row %s", row)
		}
		for _, bad := range []int64{-1, math.MaxInt64} {
			var config registry.Config
			reflect.ValueOf(&config.Limits).Elem().Field(i).Set(reflect.ValueOf(bad).Convert(field.Type))
			_, err := registry.Open(t.Context(), registry.Options{Config: config})
			if !errors.Is(err, registry.ErrUsage) || !strings.Contains(err.Error(), "limits."+setting+" ") {
				t.Errorf("%s = %d: %v", setting, bad, err)
			}
		}
	}
}
