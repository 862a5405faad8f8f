package api_test

import (
	"html"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

var linkInPage = regexp.MustCompile(`(?:href|src|action)="([^"#]+)`)

func TestLinksBehindAProxyAtASubPath(t *testing.T) {
	const prefix = "/library/catalogue"
	for name, strips := range map[string]bool{"stripping": true, "keeping": false} {
		t.Run(name, func(t *testing.T) {
			front := httptest.NewUnstartedServer(nil)
			base := "http://" + front.Listener.Addr().String() + prefix
			back := start(t, setup{Options: registry.Options{Base: base}})
			back.do("POST", "/records", sample(t, "lighthouse-board.ead.xml"), bearer).is(200)
			back.get(queryPath(`ASK { ?s lode:search "lighthouse" }`)).is(200, "true")

			// This proxy neither keeps Host nor says that it is one, like nginx by default.
			target, _ := url.Parse(back.URL)
			var proxy http.Handler = &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.SetURL(target) }}
			if strips {
				proxy = http.StripPrefix(prefix, proxy)
			}
			mux := http.NewServeMux()
			mux.Handle(prefix+"/", proxy)
			front.Config.Handler = mux
			front.Start()
			defer front.Close()
			front.Client().CheckRedirect = back.Client().CheckRedirect
			public := &server{Server: front, t: t}

			for path, want := range map[string]string{
				"/oai?verb=Identify": "<baseURL>" + base + "/oai<", "/oai?verb=ListRecords&metadataPrefix=oai_dc": base + "/id/",
				"/.well-known/void": "<" + base + "/sparql>", "/sparql": "<" + base + "/sparql>", "/sitemap.xml": "<loc>" + base + "/id/",
				"/robots.txt": base + "/sitemap.xml", "/openapi.json": `"` + base + `"`, "/search?q=lighthouse&format=json": base + "/id/",
			} {
				if r := public.get(prefix+path).is(200, want); strings.Contains(r.body, back.URL+"/") {
					t.Errorf("%s gives the inner address", path)
				}
			}
			same(t, public.get(prefix+"/login", bearer).is(303).header.Get("Location"), prefix+"/")
			made := public.do("POST", prefix+"/graphs", "<urn:a> <urn:b> 1 .", asTurtle, bearer).is(201).header.Get("Location")
			public.get(strings.TrimPrefix(made, front.URL)).is(200, "urn:a")
			if visited := crawl(public, base+"/", back.URL); visited < 30 {
				t.Errorf("the crawl found only %d addresses", visited)
			}
		})
	}
}

var linkInHeader = regexp.MustCompile(`<([^>]+)>`)

// crawl follows the links of pages and of Link headers, and requires those to the proxy to work.
func crawl(public *server, home, inner string) (visited int) {
	const enough = 250 // facets combine without end
	queue, seen := []string{home}, map[string]bool{home: true}
	for ; visited < min(len(queue), enough); visited++ {
		page, _ := url.Parse(queue[visited])
		r := public.get(page.RequestURI(), "Accept: text/html, */*;q=0.1")
		if r.status == 404 || r.status >= 500 {
			public.t.Errorf("%s: %d", page, r.status)
		}
		links := linkInHeader.FindAllStringSubmatch(strings.Join(r.header.Values("Link"), ","), -1)
		if strings.HasPrefix(r.header.Get("Content-Type"), "text/html") {
			links = append(links, linkInPage.FindAllStringSubmatch(r.body, -1)...)
		}
		for _, link := range append(links, []string{"", r.header.Get("Location")}) {
			next, err := page.Parse(html.UnescapeString(link[1]))
			switch {
			case err != nil || seen[next.String()]:
			case "http://"+next.Host == inner || next.Host == page.Host && !strings.HasPrefix(next.String(), home):
				public.t.Errorf("%s links to %s", page, next)
			case next.Host == page.Host:
				queue, seen[next.String()] = append(queue, next.String()), true
			}
		}
	}
	return visited
}
