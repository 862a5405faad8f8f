// Package web serves the pages for people: home, search, records, the SPARQL
// editor and the import page. docs/web.md describes them.
//
// A handler fills a plain struct, and a template renders it. Text from data
// reaches a template only as a string, and an address from data only through
// type links, so neither can become markup or script. Pages read the store
// through type bounded, so that a record with a million links costs about what
// any other does.
package web

import (
	"bytes"
	"context"
	"errors"
	"html/template"
	"log/slog"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/gate"
	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/linkeddata"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const policy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// Site is the pages of one registry.
type Site struct {
	registry  *registry.Registry
	token     string
	queries   *gate.Gate // shared with the SPARQL endpoint
	links     links
	assets    assets
	templates map[string]*template.Template
	overview  overviewCache
	previews  chan struct{} // holds a place for each preview under way
}

// New returns the pages. The token is the one that allows writes, or "".
func New(reg *registry.Registry, token string, queries *gate.Gate) *Site {
	s := &Site{
		registry: reg, token: token, queries: queries, assets: loadAssets(),
		links:    links{base: reg.Base(), prefix: httpx.PathPrefix(reg.Base())},
		previews: make(chan struct{}, previewsAtOnce),
	}
	s.templates = s.parseTemplates()
	return s
}

// Register adds the routes that are only the site's. Resource and Editor answer
// on other packages' routes.
func (s *Site) Register(router *gin.Engine) {
	read := []string{http.MethodGet, http.MethodHead}
	router.Match(read, "/", s.home)
	router.Match(read, "/search", s.search)
	router.Match(read, "/import", s.importForm)
	router.POST("/import", s.importFile)
	router.Match(read, "/login", s.login)
	router.Match(read, "/static/:name", s.assets.serve)
	router.NoRoute(s.noRoute)
}

// login makes a browser ask for the token, which it then sends with every request.
func (s *Site) login(c *gin.Context) {
	if httpx.MayWrite(c) {
		c.Redirect(http.StatusSeeOther, s.links.prefix+"/")
	}
}

func (s *Site) noRoute(c *gin.Context) {
	wanted := httpx.Wanted(c, []httpx.Offer{{Name: "text", MediaTypes: []string{"text/plain"}}, linkeddata.PageOffer()})
	if len(wanted) > 0 && wanted[0].Name == linkeddata.PageOffer().Name {
		s.Fail(c, registry.ErrNotFound)
	} else {
		httpx.Refuse(c, http.StatusNotFound, "no such route; /openapi.json lists them")
	}
}

// frame is what every page has around its content.
type frame struct {
	Title, Description string
	// Section is the item of the main menu that the page belongs to.
	Section string
	// Unlisted asks search engines to pass the page by.
	Unlisted bool

	SiteName        string
	Staff, CanLogIn bool
}

func (f *frame) around() *frame { return f }

// page is a struct that embeds a frame.
type page interface{ around() *frame }

func isStaff(c *gin.Context) bool { return httpx.Visibility(c) == store.WithPrivate }

func (s *Site) render(c *gin.Context, status int, name string, content page) {
	f := content.around()
	f.SiteName, f.Staff, f.CanLogIn = s.registry.Config().Title(), isStaff(c), s.token != ""
	var body bytes.Buffer
	if err := s.templates[name].Execute(&body, content); err != nil {
		httpx.Fail(c, err)
		return
	}
	c.Header("Content-Security-Policy", policy)
	c.Header("Referrer-Policy", "same-origin")
	httpx.Negotiated(c)
	// Data may hold bytes that are not UTF-8, and so may a query string.
	html := bytes.ToValidUTF8(body.Bytes(), []byte("\uFFFD"))
	if status == http.StatusOK && c.Request.Method != http.MethodPost {
		httpx.Serve(c, "text/html", html)
		return
	}
	c.Header("Cache-Control", "no-store")
	c.Data(status, httpx.ContentType("text/html"), html)
}

type errorPage struct {
	frame
	Status  int
	Message string
}

// Fail answers with the page for one of the registry's errors.
func (s *Site) Fail(c *gin.Context, err error) {
	p := &errorPage{frame: frame{Title: "That did not work", Unlisted: true}, Status: httpx.Status(err), Message: sentence(err.Error())}
	switch {
	case errors.Is(err, httpx.ErrBusy):
		httpx.RetryLater(c)
	case errors.Is(err, context.DeadlineExceeded):
		p.Status, p.Message = http.StatusServiceUnavailable, "The page took longer than this server allows. Try again in a moment."
	case p.Status == http.StatusNotFound:
		p.Title, p.Message = "Nothing is at this address", "It may be mistyped, or the record may never have been published here."
	case p.Status == http.StatusGone:
		p.Title, p.Message = "This record was withdrawn", "It was once published here. A newer description may have taken its place."
	case p.Status == http.StatusInternalServerError:
		slog.ErrorContext(c.Request.Context(), "page failed", "route", c.FullPath(), "error", err)
		p.Message = "The server failed; its log says why."
	}
	s.render(c, p.Status, "error", p)
}

func sentence(text string) string { return strings.TrimSuffix(capitalised(text), ".") + "." }
