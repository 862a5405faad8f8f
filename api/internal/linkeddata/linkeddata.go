// Package linkeddata serves resources by their IRIs, in whatever format is asked for.
package linkeddata

import (
	"bytes"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Pages answers the requests that ask for HTML.
type Pages interface {
	// Resource answers with the page of a resource that the snapshot has.
	Resource(c *gin.Context, snapshot *registry.Snapshot, iri triples.Term)
	// Fail answers with the page for one of the registry's errors.
	Fail(c *gin.Context, err error)
}

// PageOffer is HTML. Offered last, it goes only to a client that asks for it.
func PageOffer() httpx.Offer {
	return httpx.Offer{Name: "html", MediaTypes: []string{"text/html", "application/xhtml+xml"}}
}

type routes struct {
	pages    Pages
	registry *registry.Registry
	formats  []registry.Format
	prefix   string
}

// Register adds /id/..., /graph/... and /describe.
func Register(router gin.IRoutes, reg *registry.Registry, pages Pages) {
	r := &routes{pages: pages, registry: reg, prefix: httpx.PathPrefix(reg.Base())}
	r.formats = slices.DeleteFunc(registry.Formats(), func(f registry.Format) bool { return !f.Writes() })
	read := []string{http.MethodGet, http.MethodHead}
	router.Match(read, "/id/*path", r.byPath)
	router.Match(read, "/graph/*path", r.byPath)
	router.Match(read, "/describe", r.byParameter)
	router.DELETE("/id/*path", r.delete)
}

// iriOf goes by the path alone: a store answers for its base under any host.
func (r *routes) iriOf(c *gin.Context) triples.Term {
	return triples.IRI(r.registry.Base() + httpx.IRIPath(c.Request.URL.EscapedPath()))
}

func (r *routes) byPath(c *gin.Context) {
	path := c.Request.URL.EscapedPath()
	r.serve(c, r.prefix+path+"?", r.iriOf(c), triples.IRI(r.registry.Base()+path))
}

func (r *routes) byParameter(c *gin.Context) {
	iri := c.Query("iri")
	if iri == "" {
		httpx.Refuse(c, http.StatusBadRequest, "say what to describe: /describe?iri=IRI")
		return
	}
	r.serve(c, r.prefix+"/describe?iri="+url.QueryEscape(iri)+"&", triples.IRI(iri))
}

// serve answers for the first of the spellings that is known. Self is the
// request's own address, ready for another parameter.
func (r *routes) serve(c *gin.Context, self string, spellings ...triples.Term) {
	snapshot, err := r.registry.Snapshot(c.Request.Context(), httpx.Visibility(c))
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	defer snapshot.Close()
	var resource *view.Resource
	for _, iri := range slices.Compact(spellings) {
		if resource, err = snapshot.Lookup(iri); !errors.Is(err, registry.ErrNotFound) {
			break
		}
	}
	if err != nil {
		if wanted := httpx.Wanted(c, r.offers(view.Other)); len(wanted) > 0 && wanted[0].Name == PageOffer().Name {
			r.pages.Fail(c, err)
		} else {
			httpx.Fail(c, err)
		}
		return
	}
	offers := r.offers(resource.Kind())
	c.Header("Link", alternates(self, offers))
	reason := "No format that you accept exists for this resource."
	for _, offer := range httpx.Wanted(c, offers) {
		if offer.Name == PageOffer().Name {
			r.pages.Resource(c, snapshot, resource.Term)
			return
		}
		var body bytes.Buffer
		err := snapshot.Write(&body, resource.Term, registry.WriteOptions{To: offer.Name})
		if _, unfit := errors.AsType[*mappers.RecordError](err); unfit || errors.Is(err, syntax.ErrUnwritable) {
			reason = err.Error()
			offers = slices.DeleteFunc(slices.Clone(offers), func(o httpx.Offer) bool { return o.Name == offer.Name })
			continue
		}
		if err != nil {
			httpx.Fail(c, err)
			return
		}
		c.Header("Content-Location", self+"format="+offer.Name)
		c.Header("Content-Disposition", r.disposition(resource.Term, offer))
		httpx.Serve(c, offer.MediaType(), body.Bytes())
		return
	}
	httpx.NotAcceptable(c, reason, offers)
}

func (r *routes) offers(kind view.Kind) []httpx.Offer {
	var offers []httpx.Offer
	for _, f := range r.formats {
		if f.Applies(kind) {
			offers = append(offers, httpx.Offer{Name: f.Name, MediaTypes: f.MediaTypes})
		}
	}
	return append(offers, PageOffer())
}

// disposition names the file for whoever saves it.
func (r *routes) disposition(iri triples.Term, offer httpx.Offer) string {
	f := r.formats[slices.IndexFunc(r.formats, func(f registry.Format) bool { return f.Name == offer.Name })]
	name := r.registry.FileName(iri)
	if !f.IsRDF() {
		name += "." + f.Name
	}
	return mime.FormatMediaType("inline", map[string]string{"filename": name + f.Extension})
}

func alternates(self string, offers []httpx.Offer) string {
	links := make([]string, len(offers))
	for i, offer := range offers {
		links[i] = fmt.Sprintf(`<%sformat=%s>; rel="alternate"; type="%s"`, self, offer.Name, offer.MediaType())
	}
	return strings.Join(links, ", ")
}

func (r *routes) delete(c *gin.Context) {
	if !httpx.MayWrite(c) {
		return
	}
	deleted, err := r.registry.Delete(c.Request.Context(), r.iriOf(c))
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	c.JSON(http.StatusOK, map[string]int{"deleted": deleted})
}
