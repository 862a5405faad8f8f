// Package oai is the OAI-PMH 2.0 provider. Section numbers are the protocol's.
//
// It keeps no state: the registry has the datestamps, records are written from
// the triples when asked for, and a resumption token holds a list's whole
// position. It shows public data only, whoever asks.
package oai

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"regexp"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Options size the pages. A zero field has its default.
type Options struct {
	// PageSize is the most records or sets on a page.
	PageSize int
}

// The codes of section 3.6.
const (
	badArgument             = "badArgument"
	badResumptionToken      = "badResumptionToken"
	badVerb                 = "badVerb"
	cannotDisseminateFormat = "cannotDisseminateFormat"
	idDoesNotExist          = "idDoesNotExist"
	noMetadataFormats       = "noMetadataFormats"
	noRecordsMatch          = "noRecordsMatch"
	noSetHierarchy          = "noSetHierarchy"
)

// refusal is an error of the protocol, which is answered with status 200.
type refusal struct{ code, message string }

func (r *refusal) Error() string { return r.code + ": " + r.message }

func refuse(code, format string, values ...string) error {
	args := make([]any, len(values))
	for i, value := range values {
		args[i] = value
	}
	return &refusal{code, fmt.Sprintf(format, args...)}
}

type provider struct {
	registry    *registry.Registry
	pageSize    int
	formats     []format
	identifiers identifiers
}

// Register adds /oai.
func Register(router gin.IRoutes, reg *registry.Registry, options Options) {
	p := &provider{registry: reg, pageSize: cmp.Or(options.PageSize, 100), formats: formats(), identifiers: identifiersOf(reg.Base())}
	router.Match([]string{http.MethodGet, http.MethodHead, http.MethodPost}, "/oai", p.serve)
}

// exchange is one request being answered.
type exchange struct {
	*provider
	request
	snapshot *registry.Snapshot
	baseURL  string
	body     markup // the content of the verb's element
}

func (p *provider) serve(c *gin.Context) {
	// The body comes first, so that a slow client holds no snapshot open.
	req, err := readRequest(c.Request)
	snapshot, failure := p.registry.Snapshot(c.Request.Context(), store.Public)
	if failure != nil {
		httpx.Fail(c, failure)
		return
	}
	x := &exchange{provider: p, request: req, snapshot: snapshot, baseURL: p.baseURL(c.Request)}
	response, err := x.respond(err)
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	httpx.Revalidate(c)
	c.Data(http.StatusOK, "text/xml; charset=utf-8", response)
}

// respond answers the request, or the fault found in it, and closes the snapshot.
func (x *exchange) respond(err error) ([]byte, error) {
	defer x.snapshot.Close()
	if err == nil {
		err = verbs[x.verb].answer(x)
	}
	refused, isRefusal := errors.AsType[*refusal](err)
	if isRefusal {
		err = nil
	}
	if err := cmp.Or(x.snapshot.Err(), err); err != nil {
		return nil, err
	}
	var m markup
	m.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
	m.open("OAI-PMH", schemaAttributes("http://www.openarchives.org/OAI/2.0/", "http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd")...)
	m.leaf("responseDate", stamp(x.snapshot.Time()))
	m.leaf("request", x.baseURL, x.attributes()...)
	if isRefusal {
		m.leaf("error", refused.message, "code", refused.code)
	} else {
		m.wrap(x.verb, x.body.Bytes())
	}
	m.close("OAI-PMH")
	return m.Bytes(), nil
}

var plainHost = regexp.MustCompile(`^(?:[A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(?::\d{1,5})?$`)

// baseURL follows the request if the store has no base of its own, since some
// harvesters go on to the address that Identify gives.
func (p *provider) baseURL(r *http.Request) string {
	if p.registry.Base() == registry.DefaultBase && plainHost.MatchString(r.Host) {
		return "http://" + r.Host + "/oai"
	}
	return p.registry.Base() + "/oai"
}
