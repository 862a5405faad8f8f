// Package sitemap tells crawlers what is published: /sitemap.xml and /robots.txt.
//
// The sitemap lists the registry's items that are not withdrawn, so it is public
// whatever the request's token. Past the protocol's limit it is an index. A part
// is named by the item that it follows, so the last costs what the first does.
package sitemap

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// maxURLs is the protocol's limit for one file.
const maxURLs = 50_000

const namespace = "http://www.sitemaps.org/schemas/sitemap/0.9"

type routes struct {
	registry *registry.Registry
	partSize int

	// starts are where the parts start in the store's state seq.
	mu     sync.Mutex
	seq    uint64
	starts []cursor
}

// cursor is the item that a part follows. The zero cursor starts the first.
type cursor struct {
	datestamp time.Time
	iri       triples.Term
}

// Register adds /sitemap.xml and /robots.txt.
func Register(router gin.IRoutes, reg *registry.Registry) { register(router, reg, maxURLs) }

func register(router gin.IRoutes, reg *registry.Registry, partSize int) {
	r := &routes{registry: reg, partSize: partSize}
	read := []string{http.MethodGet, http.MethodHead}
	router.Match(read, "/sitemap.xml", r.sitemap)
	router.Match(read, "/robots.txt", r.robots)
}

func (r *routes) robots(c *gin.Context) {
	text := "User-agent: *\n"
	for _, path := range []string{"/search", "/sparql", "/import", "/login", "/graphs"} {
		text += "Disallow: " + httpx.PathPrefix(r.registry.Base()) + path + "\n"
	}
	httpx.Serve(c, "text/plain", []byte(text+"\nSitemap: "+httpx.Root(c.Request, r.registry.Base())+"/sitemap.xml\n"))
}

type entry struct {
	Location string `xml:"loc"`
	Modified string `xml:"lastmod,omitempty"`
}

type document struct {
	XMLName xml.Name
	URLs    []entry `xml:"url"`
	Parts   []entry `xml:"sitemap"`
}

func (r *routes) sitemap(c *gin.Context) {
	snapshot, err := r.registry.Snapshot(c.Request.Context(), store.Public)
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	defer snapshot.Close()
	root := httpx.Root(c.Request, r.registry.Base())
	var d document
	if c.Query("from") != "" {
		start, ok := readCursor(c, snapshot)
		if !ok {
			httpx.Refuse(c, http.StatusNotFound, "no such part of the sitemap; /sitemap.xml lists them")
			return
		}
		d = r.part(snapshot, root, start)
	} else if starts := r.partStarts(snapshot); len(starts) > 1 {
		d = index(root, starts)
	} else {
		d = r.part(snapshot, root, cursor{})
	}
	body, err := xml.Marshal(d)
	if err == nil {
		err = snapshot.Err()
	}
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	httpx.Serve(c, "application/xml", fmt.Appendf(nil, "%s%s\n", xml.Header, body))
}

// readCursor accepts only an item that was published, as any other might be private.
func readCursor(c *gin.Context, snapshot *registry.Snapshot) (cursor, bool) {
	from, err := time.Parse(time.RFC3339, c.Query("from"))
	if err != nil || c.Query("after") == "" {
		return cursor{datestamp: from}, err == nil
	}
	start := cursor{from, triples.IRI(c.Query("after"))}
	_, known := snapshot.Item(start.iri)
	return start, known
}

// partStarts reads every item, once for each state of the store.
func (r *routes) partStarts(snapshot *registry.Snapshot) []cursor {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.starts != nil && r.seq == snapshot.Seq() {
		return r.starts
	}
	starts, listed := []cursor{{}}, 0
	var last cursor
	for item := range snapshot.Items("", time.Time{}, triples.Term{}) {
		if item.Withdrawn {
			continue
		}
		if listed > 0 && listed%r.partSize == 0 {
			starts = append(starts, last)
		}
		last, listed = cursor{item.Datestamp, item.IRI}, listed+1
	}
	if snapshot.Err() == nil {
		r.seq, r.starts = snapshot.Seq(), starts
	}
	return starts
}

func index(root string, starts []cursor) document {
	d := document{XMLName: xml.Name{Space: namespace, Local: "sitemapindex"}}
	for _, start := range starts {
		parameters := url.Values{"from": {start.datestamp.UTC().Format(time.RFC3339)}}
		if !start.iri.IsZero() {
			parameters.Set("after", start.iri.Value())
		}
		d.Parts = append(d.Parts, entry{Location: root + "/sitemap.xml?" + parameters.Encode()})
	}
	return d
}

func (r *routes) part(snapshot *registry.Snapshot, root string, start cursor) document {
	d := document{XMLName: xml.Name{Space: namespace, Local: "urlset"}}
	for item := range snapshot.Items("", start.datestamp, start.iri) {
		if item.Withdrawn {
			continue
		}
		d.URLs = append(d.URLs, entry{root + r.path(item.IRI), item.Datestamp.UTC().Format(time.RFC3339)})
		if len(d.URLs) == r.partSize {
			break
		}
	}
	if len(d.URLs) == 0 { // the protocol's schema asks for one
		d.URLs = []entry{{Location: root + "/"}}
	}
	return d
}

func (r *routes) path(iri triples.Term) string {
	path, ours := strings.CutPrefix(iri.Value(), r.registry.Base())
	if ours && strings.HasPrefix(path, "/id/") && (&url.URL{Path: path}).EscapedPath() == path {
		return path
	}
	return "/describe?iri=" + url.QueryEscape(iri.Value())
}
