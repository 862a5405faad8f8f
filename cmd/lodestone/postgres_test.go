//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/testdata/pgtest"
)

// fleet is three servers on one store in PostgreSQL.
type fleet struct {
	site
	database *pgtest.Cluster
	store    string
	servers  [3]*server
}

func TestThreeServersOnPostgreSQL(t *testing.T) {
	f := &fleet{site: newSite(t), database: pgtest.Start(t)}
	f.store = f.database.NewStore(t)
	t.Setenv("LODESTONE_CONFIG", f.write("lodestone.toml", `search_folder = "indexes"`))
	f.refusesClearly()
	f.start()
	f.sharesRecords()
	f.survivesFailures()
	f.movesBetweenBackEnds()
}

func (f *fleet) refusesClearly() {
	if out := f.run(1, "query", "--store", f.store, "ASK {}"); !strings.Contains(out, "there is no store in that database") {
		f.t.Errorf("a query of no store printed %s", out)
	}
	wrong := strings.Replace(f.store, "@", "hunter@", 1)
	if out := f.run(1, "query", "--store", wrong, "ASK {}"); strings.Contains(out, "hunter") || !strings.Contains(out, "authentication failed") {
		f.t.Errorf("a wrong password printed %s", out)
	}
}

// start has the servers race to make the store, with an import that wants another base.
func (f *fleet) start() {
	var starting sync.WaitGroup
	var failures [len(f.servers)]error
	for i := range f.servers {
		starting.Go(func() {
			f.servers[i], failures[i] = startServer(f.command(slices.Concat(serveArgs, []string{"--store", f.store + "&lodestone_lease=4s"})...))
		})
	}
	out, err := f.command("import", "--store", f.store, "--base", "http://other.example", f.write("one.nt", "<urn:x:s> <urn:x:p> \"o\" .\n")).CombinedOutput()
	starting.Wait()
	for _, s := range f.servers {
		if s != nil {
			f.t.Cleanup(s.kill)
		}
	}
	if err := errors.Join(failures[:]...); err != nil {
		f.t.Fatal(err)
	}
	base := "http://other.example/oai"
	if err != nil {
		if base = "http://localhost:8080/oai"; !strings.Contains(string(out), "the store's base is http://localhost:8080") {
			f.t.Fatalf("the import: %v\n%s", err, out)
		}
	}
	for i := range f.servers {
		if got := element(f.get(i, "/sparql?format=xml&query="+url.QueryEscape("SELECT (<oai> AS ?iri) {}")), "uri"); got != base {
			f.t.Errorf("server %d resolves an IRI to %s, want %s", i, got, base)
		}
	}
}

func (f *fleet) get(server int, path string) string {
	f.t.Helper()
	request, _ := http.NewRequestWithContext(f.t.Context(), http.MethodGet, f.servers[server].url+path, nil)
	request.Header.Set("Accept", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		f.t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		f.t.Fatalf("%s of server %d: %s, %v\n%.500s", path, server, response.Status, err, body)
	}
	return string(body)
}

// element returns the text of an XML element, or "".
func element(document, name string) string {
	if match := regexp.MustCompile("<" + name + `\b[^>]*>([^<]*)<`).FindStringSubmatch(document); match != nil {
		return match[1]
	}
	return ""
}

// importAid writes a finding aid through one server, and finds it at once on the others.
func (f *fleet) importAid(word string, parts, server int, others ...int) {
	var aid strings.Builder
	for i := 1; i < parts; i++ {
		fmt.Fprintf(&aid, `<c><did><unitid>%d</unitid><unittitle>%s %[1]d</unittitle></did></c>`, i, word)
	}
	text := fmt.Sprintf(`<ead><eadheader><eadid>%[1]s</eadid><filedesc><titlestmt><titleproper>Guide</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="fonds">
<did><unitid>%[1]s</unitid><unittitle>%[1]s</unittitle></did><dsc>%s</dsc></archdesc></ead>`, word, &aid)
	if _, err := f.servers[server].post(f.t.Context(), "/records", "application/xml", strings.NewReader(text)); err != nil {
		f.t.Fatal(err)
	}
	for _, other := range others {
		if found := f.get(other, "/search?title="+word); !regexp.MustCompile(fmt.Sprintf(`"total": ?%d\b`, parts)).MatchString(found) {
			f.t.Errorf("server %d found %.200s, want %d hits", other, found, parts)
		}
	}
}

func (f *fleet) sharesRecords() {
	const parts = 1100 // more than a page of identifiers
	since := element(f.get(1, "/oai?verb=Identify"), "responseDate")
	f.importAid("lighthouse", parts, 0, 1, 2)
	pages, headers := 0, 0
	for request := "metadataPrefix=oai_dc&from=" + since; request != "resumptionToken="; pages++ {
		page := f.get(pages%len(f.servers), "/oai?verb=ListIdentifiers&"+request)
		headers += strings.Count(page, "<header")
		request = "resumptionToken=" + url.QueryEscape(element(page, "resumptionToken"))
	}
	if pages < 2 || headers != parts+1 { // the finding aid itself is an item too
		f.t.Errorf("harvested %d headers in %d pages, want %d in several", headers, pages, parts+1)
	}
}

// client raises a counter and leaves a mark, in one update, again and again.
type client struct {
	acknowledged, refused []string // marks
	count                 atomic.Int64
}

func (f *fleet) work(ctx context.Context, number int, c *client) {
	for step, at := 0, number; ctx.Err() == nil; step++ {
		mark := fmt.Sprintf("urn:x:mark:%d:%d", number, step)
		_, err := f.servers[at%len(f.servers)].sparql(f.t.Context(), "update", `
			DELETE { <urn:x:c> <urn:x:n> ?n } INSERT { <urn:x:c> <urn:x:n> ?next ; <urn:x:mark> <`+mark+`> }
			WHERE { OPTIONAL { <urn:x:c> <urn:x:n> ?n } BIND(COALESCE(?n, 0) + 1 AS ?next) }`)
		switch {
		case errors.Is(err, errRefused) && !strings.Contains(err.Error(), "outcome unknown"):
			c.refused = append(c.refused, mark)
		case err != nil:
			at++ // as a load balancer would
		default:
			c.acknowledged = append(c.acknowledged, mark)
			c.count.Add(1)
			seen, err := f.servers[(at+1)%len(f.servers)].sparql(f.t.Context(), "query", `SELECT ?c { ?c <urn:x:mark> <`+mark+`> }`)
			if err == nil && seen == "" {
				f.t.Errorf("another server lacks %s after it was acknowledged", mark)
			}
		}
	}
}

// await ends the test if something does not happen in the end.
func (f *fleet) await(what string, happened func() bool) {
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			f.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (f *fleet) survivesFailures() {
	var clients [8]client
	var working sync.WaitGroup
	ctx, stop := context.WithCancel(f.t.Context())
	defer working.Wait()
	defer stop()
	for i := range clients {
		working.Go(func() { f.work(ctx, i, &clients[i]) })
	}
	allProgress := func() {
		for i := range clients {
			goal := clients[i].count.Load() + 4
			f.await(fmt.Sprint("client ", i), func() bool { return clients[i].count.Load() >= goal })
		}
	}
	allProgress()
	bulk := f.killInWrite()
	allProgress()
	for range 2 {
		f.database.Crash()
		f.database.Resume(f.t)
		allProgress()
	}
	stop()
	working.Wait()

	for _, s := range f.servers[1:] {
		f.verifyMarks(s, clients[:])
		if n, err := s.sparql(f.t.Context(), "query", `SELECT (COUNT(*) AS ?n) { ?s <urn:x:bulk> ?o }`); err != nil || n != "0" && n != bulk {
			f.t.Errorf("the write that was cut off left %s of %s triples (%v)", n, bulk, err)
		}
	}
	f.importAid("harbour", 3, 1, 2)
	f.await("the sweep", func() bool { return pgtest.Exec(f.t, f.store, `SELECT FROM lodestone_state WHERE unswept`) == 0 })
	f.run(0, "compact", "--store", f.store)
	f.run(0, "check", "--server", f.servers[2].url)
}

// killInWrite kills server 0 once a large write has stored some blocks, and returns the write's size.
func (f *fleet) killInWrite() string {
	const size = 150_000
	var text strings.Builder
	for i := range size {
		fmt.Fprintf(&text, "<urn:x:%d> <urn:x:bulk> %[1]d .\n", i)
	}
	blocks := func() int {
		return pgtest.Exec(f.t, f.store, `SELECT FROM lodestone_values WHERE key >= 'b' AND key < 'c'`)
	}
	before := blocks()
	go func() {
		_, _ = f.servers[0].post(f.t.Context(), "/records", "text/turtle", strings.NewReader(text.String()))
	}()
	f.await("blocks", func() bool { return blocks() > before })
	f.servers[0].kill()
	return fmt.Sprint(size)
}

func (f *fleet) verifyMarks(s *server, clients []client) {
	list, err := s.sparql(f.t.Context(), "query", `SELECT ?m { ?c <urn:x:mark> ?m }`)
	counter, counterErr := s.sparql(f.t.Context(), "query", `SELECT ?n { ?c <urn:x:n> ?n }`)
	marks := strings.Fields(list)
	if err := errors.Join(err, counterErr); err != nil || counter != fmt.Sprint(len(marks)) {
		f.t.Fatalf("the counter is %q, with %d marks (%v)", counter, len(marks), err)
	}
	for i := range clients {
		for _, mark := range clients[i].acknowledged {
			if !slices.Contains(marks, mark) {
				f.t.Errorf("%s was acknowledged, and is lost", mark)
			}
		}
		for _, mark := range clients[i].refused {
			if slices.Contains(marks, mark) {
				f.t.Errorf("%s was refused, and is there", mark)
			}
		}
	}
}

func (f *fleet) movesBetweenBackEnds() {
	content := func(store string) []string {
		const all = `SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }`
		return slices.Sorted(strings.Lines(f.run(0, "query", "--store", store, "--private", "--format", "tsv", all)))
	}
	from, want := f.store, content(f.store)
	for i, to := range []string{"folder", f.database.NewStore(f.t)} {
		file := fmt.Sprint("backup", i)
		f.run(0, "backup", "--store", from, file)
		f.run(0, "restore", "--store", to, file)
		f.run(0, "check", "--store", to)
		if got := content(to); len(got) < 1000 || !slices.Equal(got, want) {
			f.t.Errorf("move %d gave %d rows that differ from the %d before", i, len(got), len(want))
		}
		from = to
	}
}
