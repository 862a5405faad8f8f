package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const lighthouseFonds = "Records of the Sample Isles Lighthouse Board"

func TestEveryLinkOnThePagesWorks(t *testing.T) {
	t.Parallel()
	s := start(t, setup{Options: registry.Options{Base: testBase + "/catalogue"}}).importSamples()
	queue, seen, records := []string{"/catalogue/"}, map[string]bool{}, 0
	for ; len(queue) > 0; queue = queue[1:] {
		r := s.get(queue[0], asBrowser).is(200)
		if !strings.HasPrefix(r.header.Get("Content-Type"), "text/html") {
			continue
		}
		p := r.page()
		if len(p.all("#downloads")) > 0 {
			records++
		}
		for _, a := range slices.Concat(p.all("main a"), p.all("header a"), p.all("link")) {
			address, _, _ := strings.Cut(attribute(a, "href"), "#")
			if strings.HasPrefix(address, s.registry.Base()) || strings.HasPrefix(address, "/") && !strings.HasPrefix(address, "/catalogue/") {
				t.Errorf("%s links to %s, which is not a path under the base's", queue[0], address)
			}
			// Searches combine without end, and a few records' downloads stand for the rest in a short run.
			skip := strings.Contains(address, "/search?") && (strings.Contains(queue[0], "/search") || strings.Contains(address, "from=")) ||
				strings.Contains(address, "format=") && testing.Short() && records > 3
			if strings.HasPrefix(address, "/") && !seen[address] && !skip {
				seen[address], queue = true, append(queue, address)
			}
		}
	}
	if want, _ := strconv.Atoi(s.csv(`SELECT (COUNT(*) AS ?n) { ?s a dcmitype:Collection }`)); records < want {
		t.Errorf("reached %d records' pages, and there are %d collections", records, want)
	}
}

func TestOnlyWhoAsksGetsAPage(t *testing.T) {
	t.Parallel()
	s := start(t, setup{})
	path := s.publish(thesis)
	for _, accept := range []string{"", "Accept: */*", "Accept: text/*", "Accept: text/turtle, text/html;q=0.5, */*;q=0.9"} {
		s.get(path, accept).is(200).has("Content-Type", "text/turtle")
		s.get("/id/nothing", accept).is(404).has("Content-Type", "text/plain")
		s.get("/nothing", accept).is(404).has("Content-Type", "text/plain")
		s.get("/sparql?q=ASK{}", accept).is(200).has("Content-Type", "text/turtle")
	}
	s.get(queryPath("ASK {}"), asBrowser).is(200).has("Content-Type", "application/sparql-results")
	s.get(path + "?format=html").page().is(200)
	page := s.browse(path).is(200).has("Vary", "Accept")
	s.get(path, asBrowser, "If-None-Match: "+page.header.Get("ETag")).is(304)
	s.browse("/id/nothing").is(404, "Nothing is at this address")
	s.browse("/nothing").is(404, "Nothing is at this address")
	s.do(http.MethodDelete, path, "", bearer).is(200)
	s.browse(path).is(410, "This record was withdrawn")
}

func TestRecordPages(t *testing.T) {
	t.Parallel()
	s := start(t, setup{}).importSamples()
	fonds := s.browse(s.titled(lighthouseFonds))
	same(t, fonds.text("h1"), lighthouseFonds)
	same(t, fonds.field("Name of creator"), "Sample Isles Lighthouse Board")
	same(t, fonds.field("Language and scripts"), "EnglishFrench")
	same(t, fonds.field("Accruals"), "No accruals are expected.")
	same(t, fonds.field("Read from"), "lighthouse-board.ead.xml")
	same(t, fonds.text("#contents .name"), "Minutes of the Board|Keepers' logs|Plans and photographs")
	fonds.is(200, "The Board was set up in 1868", "Research Data Australia would")
	same(t, fonds.link("#downloads", "PREMIS"), "") // it names no files
	same(t, fonds.link(".diagram", "Minutes"), s.titled("Minutes of the Board"))

	item := s.browse(s.titled("Log of the great storm"))
	same(t, item.text(".crumbs a"), lighthouseFonds+"|Keepers' logs|Logs of the Gannet Reef light")
	same(t, item.field("Repository"), "Exampleshire County Archives from a higher level")
	same(t, item.link("article", "Page images"), "https://archives.example.org/images/slb-2-1-19")
	same(t, s.browse(item.link("article", "Storms")).link(".hits", "Log of the great storm"), s.titled("Log of the great storm"))
	keeper := s.browse(item.link("article", "Specimen, Tobias"))
	same(t, keeper.link(".inbound", "Log of the great storm"), s.titled("Log of the great storm"))

	study := s.browse(s.titled("Exampleton Ferry Passenger Survey, 2019"))
	var described struct {
		Type    string `json:"@type"`
		Name    string
		Creator []struct{ Name string }
	}
	if err := json.Unmarshal([]byte(strings.Trim(study.text("script"), "|")), &described); err != nil {
		t.Fatal(err)
	}
	same(t, fmt.Sprint(described), "{Dataset Exampleton Ferry Passenger Survey, 2019 [{Specimen, Zoë} {Placeholder, André} {Exampleton Harbour Office}]}")
	same(t, s.browse(s.titled("Wexmoor Ballad Index")).link("#parties", "Ballad Index search"), s.titled("Ballad Index search"))
}

func TestPagesMarkPrivateDataAndHideItFromOthers(t *testing.T) {
	t.Parallel()
	s := start(t, setup{}).importSamples()
	path := s.titled(lighthouseFonds)
	s.browse(path).lacks("Strongroom", "lent for exhibition", "only staff see it", `class="private"`)

	staff := s.browse(path, bearer)
	staff.has("Cache-Control", "private, no-store")
	same(t, staff.field("Containers"), "Strongroom 2, bays 14 to 16 Private")
	same(t, staff.field("Accruals"), "No accruals are expected.")
	same(t, staff.text("#contents .private"), "Private")
	staff.lacks("urn:lodestone", "Datestamp")
	if strings.Contains(staff.text("script"), "lent for exhibition") {
		t.Error("the data for search engines holds private text")
	}
	series := attribute(staff.all("#contents .name a")[3], "href")
	s.browse(series, bearer).is(200, "Nothing of this record is published")
	s.browse(series).is(404)

	s.get("/login").is(401).has("WWW-Authenticate", "Basic")
	s.get("/login", basic(token)).is(303).has("Location", "/")
}

func TestRecordTextStaysText(t *testing.T) {
	t.Parallel()
	const hostile = `</script></title></textarea><img src=x onerror=alert(1)><script>alert(2)</script>" onfocus="alert(3) <!-- {{.}} & '`
	s := start(t, setup{})
	text := strconv.Quote(hostile)
	s.fill(`INSERT DATA {
		:a a vivo:Dataset ; dc:title ` + text + `@ar ; dc:description ` + text + `, "javascript:alert(4)" ; dc:subject ` + text + ` ; dc:date ` + text + ` ;
			dc:creator :b ; dcterms:isPartOf :c ; dc:language ` + text + ` ; rico:type ` + text + ` ; dc:identifier <javascript:alert(5)>, " javascript:alert(6)", "//example.org" ;
			foaf:page <JaVaScRiPt:alert(7)>, <data:text/html,x> ; dcterms:license [ rdf:value ` + text + ` ; rdfs:seeAlso <javascript:alert(8)> ] ;
			dcat:distribution [ dcat:downloadURL <vbscript:x> ; dc:type ` + text + ` ] ; :p ` + text + `^^<javascript:type>, <<( :a :p ` + text + ` )>>, "שלום"@he--rtl .
		:p rdfs:label ` + text + ` .
		:b a foaf:Person ; foaf:name ` + text + ` ; foaf:mbox <javascript:alert(9)> ; foaf:homepage "javascript:alert(10)" .
		:c dc:title ` + text + ` . <javascript:alert(11)> dc:title ` + text + ` ; :p :a .
		<` + testBase + `/id//example.org/../x> dc:title "odd" ; :p :a .
	}`)
	describe := func(iri string) string { return "/describe?iri=" + url.QueryEscape(iri) }
	a := s.browse(describe("http://example.org/a"))
	same(t, a.text("h1"), hostile)
	same(t, attribute(a.all("h1")[0], "lang")+attribute(a.all("h1")[0], "dir"), "arauto")
	a.is(200, `dir="rtl" lang="he">שלום`)
	var described struct{ Name string }
	if err := json.Unmarshal([]byte(strings.Trim(a.text("script"), "|")), &described); err != nil || described.Name != hostile {
		t.Errorf("the JSON-LD names it %q: %v", described.Name, err)
	}
	s.browse(a.link(".inbound", "odd")).is(200)
	escaped := url.QueryEscape(hostile)
	for _, path := range []string{
		describe("http://example.org/b"), describe("http://example.org/c"), describe("http://example.org/p"), describe("javascript:alert(11)"),
		describe("http://example.org/b") + "&in=" + escaped + "&after=" + escaped, describe("http://example.org/a") + "&out=http://example.org/p", describe(hostile),
		"/", "/search?q=alert", "/search?q=" + escaped + "&f.subject=" + escaped, "/search?from=" + escaped, "/search?q=%ff%00",
		"/sparql?q=" + escaped, "/sparql?q=" + url.QueryEscape("SELECT * { ?s ?p ?o }"),
	} {
		if p := s.browse(path).lacks("<img src=x", "<script>"); p.status >= 500 {
			t.Errorf("%s: status %d", path, p.status)
		}
	}
}

func TestPageOfAnyResource(t *testing.T) {
	t.Parallel()
	s := start(t, setup{})
	s.fill(`INSERT DATA {
		:mill a :TideMill ; rdfs:label "Wexmoor mill" ; :builtIn 1790 ; :wheels (:east "west") ; :pond _:pond ; :nextTo :weir .
		_:pond :acres 4 ; :feeds _:pond . :weir skos:prefLabel "The weir" . :builtIn rdfs:label "year built" .
		:x dcterms:isPartOf :y ; dc:title "x" . :y dcterms:isPartOf :x ; dc:title "y" .
		:odd <http://example.org/1> "no RDF/XML" .
	}`)
	browse := func(name string) webPage { return s.browse("/describe?iri=http://example.org/" + name) }
	mill := browse("mill")
	same(t, mill.text("h1")+", "+mill.text(".band .kind"), "Wexmoor mill, Tide mill")
	same(t, mill.field("Year built"), "1790")
	same(t, mill.field("Wheels"), "List:http://example.org/eastwest")
	same(t, mill.field("Pond")[:7], "Acres:4")
	same(t, s.browse(mill.link("article", "The weir")).text(".inbound .name"), "Wexmoor mill")
	same(t, browse("TideMill").text(".inbound .name"), "Wexmoor mill")
	same(t, browse("nextTo").text(".inbound .name"), "Wexmoor mill")
	same(t, browse("x").text(".crumbs a"), "y")
	same(t, browse("odd").text("#downloads .buttons a"), "Turtle|TriG|N-Triples|N-Quads|JSON-LD")
}

// largeSeries imports a finding aid whose one series has n files by one person.
func (s *server) largeSeries(n int) {
	s.t.Helper()
	var ead strings.Builder
	ead.WriteString(`<ead><eadheader><eadid>big</eadid></eadheader><archdesc level="fonds"><did><unitid>B</unitid><unittitle>Big</unittitle>
		<repository>Example Archive</repository></did><dsc><c level="series"><did><unittitle>Cases</unittitle></did>`)
	for i := range n {
		fmt.Fprintf(&ead, `<c level="file"><did><unittitle>Case %d</unittitle><origination><persname>Clerk, A.</persname></origination></did></c>`, i+1)
	}
	ead.WriteString(`</c></dsc></archdesc></ead>`)
	s.do(http.MethodPost, "/records", ead.String(), bearer).is(200)
}

func TestLongListsArePaged(t *testing.T) {
	t.Parallel()
	const n = 620
	s := start(t, setup{})
	s.largeSeries(n)
	follow := func(path, selector string) (names []string) {
		for path != "" {
			p := s.browse(path)
			names, path = append(names, strings.Split(p.text(selector), "|")...), p.link(".pager", "Next")
		}
		return names
	}
	var want []string
	for i := range n {
		want = append(want, fmt.Sprint("Case ", i+1))
	}
	series := s.titled("Cases")
	same(t, strings.Join(follow(series, "#contents .name"), ","), strings.Join(want, ","))
	same(t, s.browse(series+"?page=9999").text("#contents h2"), "Contents 601–620 of 620")
	s.browse(s.browse(series).link("#quality", "Check")).is(200, "Research Data Australia would")

	file := s.browse(s.titled("Case 300"))
	same(t, file.text(".tree a"), "Big|Cases|296 earlier|Case 297|Case 298|Case 299|Case 301|Case 302|Case 303|317 later")
	s.browse(file.link(".tree", "317 later")).is(200, "Case 304")

	slices.Sort(want)
	created := follow(s.browse(s.titled("Clerk, A.")).link(".inbound", "See all 620"), ".cards .name")
	slices.Sort(created)
	same(t, strings.Join(created, ","), strings.Join(want, ","))

	s.fill(`INSERT { :index :lists ?file } WHERE { ?file rico:type "file" } ; INSERT DATA { :index dc:title "Index" }`)
	listed := follow(s.browse("/describe?iri=http://example.org/index").link(".notice", "See all 620"), ".cards .name")
	slices.Sort(listed)
	same(t, strings.Join(listed, ","), strings.Join(want, ","))
}

func BenchmarkPages(b *testing.B) {
	for _, n := range []int{100, 10_000} {
		s := start(b, setup{})
		s.largeSeries(n)
		for _, page := range [][2]string{
			{"series", s.titled("Cases") + "?page=200"}, {"file", s.titled("Case 50")}, {"agent", s.titled("Clerk, A.")}, {"home", "/"}, {"search", "/search?q=case"},
		} {
			b.Run(fmt.Sprint(page[0], "/", n), func(b *testing.B) {
				s.get(page[1], asBrowser).is(200)
				for b.Loop() {
					s.get(page[1], asBrowser)
				}
			})
		}
	}
}
