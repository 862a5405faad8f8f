// Package graphstore serves the SPARQL 1.1 Graph Store HTTP Protocol.
//
// Here the default graph is always the triples that are in no named graph, even
// when queries see the union of all graphs: so no request can empty the store.
// A named graph exists while it holds a triple.
package graphstore

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const route = "/graphs"

type routes struct {
	registry *registry.Registry
	offers   []httpx.Offer
}

// Register adds /graphs and /graphs/....
func Register(router gin.IRoutes, reg *registry.Registry) {
	r := &routes{registry: reg, offers: httpx.GraphOffers()}
	for _, path := range []string{route, route + "/*path"} {
		router.Match([]string{http.MethodGet, http.MethodHead}, path, r.get)
		router.Match([]string{http.MethodPut, http.MethodPost, http.MethodDelete}, path, r.write)
	}
}

var errNoGraph = errors.New("say which graph: /graphs?graph=IRI or /graphs?default")

// target returns the graph that a request names, directly or by a parameter.
func (r *routes) target(c *gin.Context) (triples.Term, error) {
	parameters := url.Values{}
	if err := httpx.AddParameters(parameters, c.Request.URL.RawQuery); err != nil {
		return triples.Term{}, err
	}
	names := parameters["graph"]
	if len(c.Param("path")) > 1 {
		names = append(names, r.registry.Base()+httpx.IRIPath(c.Request.URL.EscapedPath()))
	}
	switch count := len(names) + len(parameters["default"]); {
	case count == 0:
		return triples.Term{}, errNoGraph
	case count > 1:
		return triples.Term{}, errors.New("a request names one graph, not several")
	case len(names) == 0:
		return triples.Term{}, nil
	case !httpx.IsIRI(names[0]):
		return triples.Term{}, fmt.Errorf("a graph's name must be an absolute IRI, not %.200q", names[0])
	default:
		return triples.IRI(names[0]), nil
	}
}

// exists holds for the default graph even when it is empty.
func exists(state *store.Snapshot, graph triples.Term) bool {
	return graph.IsZero() || state.HasGraph(graph)
}

var errAbsent = fmt.Errorf("the graph was %w", registry.ErrNotFound)

func (r *routes) get(c *gin.Context) {
	graph, err := r.target(c)
	if err != nil {
		httpx.Refuse(c, http.StatusBadRequest, err.Error())
		return
	}
	wanted := httpx.Wanted(c, r.offers)
	if len(wanted) == 0 {
		httpx.NotAcceptable(c, "No format that you accept exists for a graph.", r.offers)
		return
	}
	snapshot, err := r.registry.Snapshot(c.Request.Context(), httpx.Visibility(c))
	if err != nil {
		httpx.Fail(c, err)
		return
	}
	defer snapshot.Close()
	current, err := versionOf(snapshot.Snapshot, graph)
	if err == nil && current == absent {
		err = errAbsent
	}
	if err == nil && !current.satisfiesIfMatch(c.Request) {
		err = errPrecondition
	}
	if err != nil {
		fail(c, err)
		return
	}
	r.send(c, snapshot.Graph(graph), current, wanted[0])
}

func (r *routes) send(c *gin.Context, graph triples.Source, current version, offer httpx.Offer) {
	tag := current.tag(offer.Name)
	c.Header("ETag", tag)
	httpx.Revalidate(c)
	if isCached(c.Request, tag) {
		c.Status(http.StatusNotModified)
		return
	}
	stream := httpx.NewStream(c, offer.MediaType(), r.registry.Config().Limits.QueryTime())
	if err := writeGraph(stream, graph, offer.Name); err != nil {
		stream.Abort(err, fail)
		return
	}
	stream.Close()
}

func writeGraph(stream *httpx.Stream, graph triples.Source, formatName string) error {
	format, _ := syntax.Lookup(formatName)
	w := syntax.NewWriter(stream, format, syntax.WriteOptions{})
	var err error
	for t := range graph.Match(triples.Term{}, triples.Term{}, triples.Term{}) {
		if err = w.Write(t.In(triples.Term{})); err != nil {
			break
		}
	}
	if err = errors.Join(err, graph.Err()); err != nil {
		// For a reader behind a proxy that hides the broken connection.
		_, _ = stream.Write([]byte("\n!!! incomplete\n"))
		return err
	}
	return w.Close()
}

func (r *routes) write(c *gin.Context) {
	if !httpx.MayWrite(c) || !httpx.LimitBody(c, r.registry.Config().Limits) {
		return
	}
	method := c.Request.Method
	graph, err := r.target(c)
	toStore := errors.Is(err, errNoGraph) && method == http.MethodPost
	if toStore {
		graph = triples.IRI(r.registry.Base() + route + "/" + strings.ToLower(rand.Text()))
	} else if err != nil {
		httpx.Refuse(c, http.StatusBadRequest, err.Error())
		return
	}
	var body payload
	defer body.close()
	if method != http.MethodDelete && !body.receive(c) {
		return
	}
	created, err := r.registry.WriteGraph(c.Request.Context(), registry.GraphWrite{
		Graph: graph, Documents: body.documents, Replace: method != http.MethodPost, OtherGraphs: toStore,
		Check: func(before *store.Snapshot) error { return checkWrite(c.Request, before, graph) },
	})
	switch {
	case err != nil:
		fail(c, err)
	case created && !graph.IsZero():
		if toStore {
			c.Header("Location", graph.Value())
		}
		c.Status(http.StatusCreated)
	default:
		c.Status(http.StatusNoContent)
	}
}

func fail(c *gin.Context, err error) {
	if errors.Is(err, errPrecondition) {
		httpx.Refuse(c, http.StatusPreconditionFailed, err.Error())
		return
	}
	httpx.Fail(c, err)
}
