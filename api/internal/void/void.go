// Package void describes the dataset in the Vocabulary of Interlinked Datasets.
//
// The counts are exact, and are of the union of the graphs that the request may
// see. They are taken on the first request after a write, and then remembered.
package void

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"sync"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const path = "/.well-known/void"

type route struct {
	registry *registry.Registry
	memos    map[store.Visibility]*memo
}

// memo is the latest statistics. Its lock makes a crowd of requests count once.
type memo struct {
	sync.Mutex
	seq        uint64
	statistics *statistics
}

// Register adds /.well-known/void.
func Register(router gin.IRoutes, reg *registry.Registry) {
	r := &route{registry: reg, memos: map[store.Visibility]*memo{store.Public: {}, store.WithPrivate: {}}}
	router.Match([]string{http.MethodGet, http.MethodHead}, path, r.serve)
}

func (r *route) serve(c *gin.Context) {
	s, err := r.current(c.Request.Context(), httpx.Visibility(c))
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		httpx.TimedOut(c, r.registry.Config().Limits)
	case errors.Is(err, sparql.ErrMemory):
		httpx.Refuse(c, http.StatusServiceUnavailable, registry.WithSetting(err).Error())
	case err != nil:
		httpx.Fail(c, err)
	default:
		httpx.ServeGraph(c, r.describe(s, httpx.Root(c.Request, r.registry.Base())))
	}
}

func (r *route) current(ctx context.Context, visibility store.Visibility) (*statistics, error) {
	m, limits := r.memos[visibility], r.registry.Config().Limits
	m.Lock()
	defer m.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// A count that has begun goes on if its client leaves, for the next to use.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), limits.QueryTime())
	defer cancel()
	snapshot, err := r.registry.Snapshot(ctx, visibility)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	if m.statistics == nil || m.seq != snapshot.Seq() {
		s, err := measure(ctx, snapshot.Snapshot, limits.QueryMB<<20)
		if err != nil {
			return nil, err
		}
		m.seq, m.statistics = snapshot.Seq(), s
	}
	return m.statistics, nil
}

func (r *route) describe(s *statistics, root string) *triples.Graph {
	base, config, void := r.registry.Base(), r.registry.Config(), vocab.VoID.Term
	graph, document, dataset := triples.NewGraph(), triples.IRI(base+path), triples.IRI(base+path+"#dataset")
	add := func(s, p, o triples.Term) { graph.Add(triples.Triple{S: s, P: p, O: o}) }
	add(document, vocab.RDFType, void("DatasetDescription"))
	add(document, vocab.FOAFPrimaryTopic, dataset)
	add(dataset, vocab.RDFType, void("Dataset"))
	if config.Name != "" {
		add(dataset, vocab.DCTerms.Term("title"), triples.String(config.Name))
	}
	add(dataset, void("sparqlEndpoint"), triples.IRI(root+"/sparql"))
	add(dataset, void("uriLookupEndpoint"), triples.IRI(root+"/describe?iri="))
	add(dataset, void("triples"), integer(s.triples))
	add(dataset, void("entities"), integer(s.entities))
	add(dataset, void("classes"), integer(s.classes))
	add(dataset, void("properties"), integer(s.properties))
	add(dataset, void("distinctSubjects"), integer(s.subjects))
	add(dataset, void("distinctObjects"), integer(s.objects))
	for _, vocabulary := range s.vocabularies {
		add(dataset, void("vocabulary"), triples.IRI(vocabulary))
	}
	// The dataset's own triples come first, so that writers keep them together.
	var parts []triples.Triple
	partition := func(by, measure string, tallies []tally) {
		for i, t := range tallies {
			part := triples.Blank(by + strconv.Itoa(i+1))
			add(dataset, void(by+"Partition"), part)
			parts = append(parts, triples.Triple{S: part, P: void(by), O: triples.IRI(t.iri)}, triples.Triple{S: part, P: void(measure), O: integer(t.count)})
		}
	}
	partition("class", "entities", s.byClass)
	partition("property", "triples", s.byProperty)
	for _, t := range parts {
		graph.Add(t)
	}
	return graph
}

func integer(n int) triples.Term { return triples.Typed(strconv.Itoa(n), vocab.XSDInteger) }
