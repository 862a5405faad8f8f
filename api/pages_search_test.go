package api_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestHomePage(t *testing.T) {
	t.Parallel()
	s := start(t, setup{})
	s.browse("/").is(200, "Nothing has been published yet")
	home := s.importSamples().browse("/").lacks("Nothing has been published yet")
	same(t, s.browse(home.link(".featured", lighthouseFonds)).text("h1"), lighthouseFonds)
	datasets := s.csv(`SELECT (COUNT(*) AS ?n) { ?s a vivo:Dataset }`)
	same(t, s.browse(home.link(".counts", datasets+" Datasets")).text("#found"), datasets+" results")

	// The fonds and its plans start in 1851.
	decade := s.browse(home.link(".chart", "1850s"))
	same(t, decade.link(".hits", lighthouseFonds), s.titled(lighthouseFonds))
	same(t, decade.link(".hits", "Minutes of the Board"), "")
}

func TestSearchAsJSON(t *testing.T) {
	t.Parallel()
	s := start(t, setup{}).importSamples()
	titles := func(parameters string, headers ...string) string {
		var result struct {
			Total  int
			Hits   []struct{ IRI, Title string }
			Facets []struct{ Name string }
		}
		r := s.get("/search?"+parameters, headers...).is(200).has("Content-Type", "application/json")
		if err := json.Unmarshal([]byte(r.body), &result); err != nil || len(result.Facets) == 0 {
			t.Fatalf("%v: %s", err, r.body)
		}
		found := fmt.Sprint(result.Total)
		for _, hit := range result.Hits {
			found += "|" + hit.Title
		}
		return found
	}
	same(t, titles("title=great+storm", "Accept: */*"), "1|Log of the great storm")
	same(t, titles("description=collier&format=json", asBrowser), "1|Log of the great storm")
	same(t, titles("subject=storms&from=1904&until=1904"), "1|Log of the great storm")
	same(t, titles("subject=storms&title=log&from=1905"), "0")
	same(t, titles("title=logs&f.type=part&sort=title&limit=1&page=2"), "2|Logs of the Gannet Reef light")
	same(t, titles("title=logs&f.type=part&limit=0"), "2")
	same(t, titles("q=barque+Placeholder&f.type=collection"), "1|"+lighthouseFonds) // in its creator's history
	same(t, titles("q=strongroom", bearer), "0")
	for _, wrong := range []string{"from=soon", "sort=colour", "f.colour=red", "limit=-1", "page=x", "q=%zz"} {
		s.get("/search?"+wrong).is(400).has("Content-Type", "text/plain")
		s.browse("/search?" + wrong).is(400)
	}
	s.get("/search", "Accept: text/turtle").is(406)
}

func TestSearchPage(t *testing.T) {
	t.Parallel()
	s := start(t, setup{}).importSamples()
	found := s.browse("/search?q=collier")
	same(t, found.text(".hits mark"), "collier")
	same(t, found.text(".within a"), lighthouseFonds+"|Logs of the Gannet Reef light")
	s.browse("/search?q=zebra").is(200, "No results")
	s.browse("/search?title=Wexmoor+Ballad+Index").is(200, "1 service")

	all := s.browse("/search?q=&title=")
	narrowed := s.browse(s.browse(all.link("#facet-source", "EAD")).link("#facet-type", "Collection"))
	same(t, s.browse(narrowed.link(".sorts", "Title")).text(".hits .name"), "Ada Exemplar papers|"+lighthouseFonds)
	same(t, s.browse(s.browse(narrowed.link(".applied", "Remove")).link(".applied", "Remove")).text("#found"), all.text("#found"))
	if more := s.browse(all.link("#facet-subject", "More")); len(more.all("#facet-subject li")) <= len(all.all("#facet-subject li")) {
		t.Error("More shows no more subjects")
	}
	seen := map[string]bool{}
	for path := "/search"; path != ""; {
		p := s.browse(path)
		for _, a := range p.all(".hits .name a") {
			seen[attribute(a, "href")] = true
		}
		path = p.link(".pager", "Next")
	}
	same(t, fmt.Sprint(len(seen), " results"), all.text("#found strong"))
}

func TestEditor(t *testing.T) {
	t.Parallel()
	s := start(t, setup{}).importSamples()
	run := func(query string, headers ...string) webPage {
		return s.browse("/sparql?q="+url.QueryEscape(query), headers...)
	}
	examples := s.browse("/sparql").all("aside .tally a")
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	for _, a := range examples {
		if len(s.browse(attribute(a, "href")).all("tbody tr")) == 0 {
			t.Errorf("the example %q gives no rows", textIn(a))
		}
	}
	one := run(`SELECT ?s ?n ?none { ?s dc:identifier "SLB/1" ; schema:position ?n }`)
	same(t, one.text("th")+" "+one.text("td"), "s|n|none "+s.titled("Minutes of the Board")+"|1|")
	same(t, one.link("tbody", "/id/"), s.titled("Minutes of the Board"))
	s.get(one.link("#answer", "CSV"), asBrowser).is(200, "s,n,none\r\n").has("Content-Type", "text/csv")
	s.get(run(`SELECT ("=1+1" AS ?text) {}`).link("#answer", "CSV")).is(200, "'=1+1")
	same(t, run(`SELECT * { ?s ?p ?o }`).text("#rows"), "The first 500 rows; a download has them all")

	const private = `ASK { ?s ?p "Strongroom 2, bays 14 to 16" }`
	same(t, run(private).text("#rows strong")+run(private, bearer).text("#rows strong"), "NoYes")

	wrong := run("SELECT * {\r\n  ?é ?p ?o ?extra .\r\n}")
	wrong.is(400, "Line 2, column 12")
	same(t, wrong.text("#problem mark"), "?extra")
	run("CLEAR ALL", bearer).is(400)
	same(t, run("ASK { ?s ?p ?o }").text("#rows strong"), "Yes")
}

func TestEditorKeepsTheLimits(t *testing.T) {
	t.Parallel()
	var numbers strings.Builder
	for i := range 300 {
		fmt.Fprint(&numbers, i, " ")
	}
	query := fmt.Sprintf("SELECT * { VALUES ?a { %[1]s } VALUES ?b { %[1]s } VALUES ?c { %[1]s } } ORDER BY RAND()", &numbers)
	for setting, limits := range map[string]registry.Limits{"query_seconds": {QuerySeconds: 0.02}, "query_mb": {QueryMB: 1}} {
		start(t, withLimits(limits)).browse("/sparql?q="+url.QueryEscape(query)).is(503, "limits."+setting)
	}
}
