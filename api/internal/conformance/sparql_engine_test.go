package conformance

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func parseRequest(t testing.TB, file entry) (err error) {
	text, options := string(file.content(t)), sparql.ParseOptions{Base: file.value()}
	if path.Ext(file.value()) == ".ru" {
		_, err = sparql.ParseUpdate(text, options)
	} else {
		_, err = sparql.ParseQuery(text, options)
	}
	return err
}

func acceptsRequest(t testing.TB, e entry) {
	if err := parseRequest(t, e.action()); err != nil {
		t.Errorf("%v\n%s", err, e.action().content(t))
	}
}

func refusesRequest(t testing.TB, e entry) {
	err := parseRequest(t, e.action())
	fault, ok := errors.AsType[*sparql.SyntaxError](err)
	if !ok || fault.Line < 1 || fault.Column < 1 || errors.Is(err, sparql.ErrNotQuery) || errors.Is(err, sparql.ErrNotUpdate) {
		t.Errorf("got %v, want a syntax error with a line and a column for:\n%s", err, e.action().content(t))
	}
}

// engine runs requests on a store, with the strict default graph.
type engine struct {
	store   *store.Store
	options sparql.Options
}

func (e engine) query(ctx context.Context, text, base string) (a answer, err error) {
	q, err := sparql.ParseQuery(text, sparql.ParseOptions{Base: base})
	if err != nil {
		return a, err
	}
	snapshot, err := e.store.Snapshot(ctx, store.Public)
	if err != nil {
		return a, err
	}
	defer snapshot.Close()
	result, err := q.Run(ctx, snapshot, e.options)
	if err != nil {
		return a, err
	}
	defer result.Close()
	a = answer{
		isBoolean: q.Form() == sparql.Ask, boolean: result.Boolean(),
		isGraph: q.Form() == sparql.Construct || q.Form() == sparql.Describe, vars: result.Vars(),
	}
	for result.Next() {
		if a.isGraph {
			a.graph = append(a.graph, result.Triple().In(triples.Term{}))
		} else {
			a.rows = append(a.rows, slices.Clone(result.Row()))
		}
	}
	return a, result.Err()
}

func (e engine) update(ctx context.Context, text, base string) error {
	u, err := sparql.ParseUpdate(text, sparql.ParseOptions{Base: base})
	if err != nil {
		return err
	}
	_, err = e.store.Update(ctx, func(tx *store.Tx) error { return u.Apply(ctx, tx, e.options) })
	return err
}

func (e engine) quads(t testing.TB) []triples.Quad {
	snapshot, err := e.store.Snapshot(t.Context(), store.WithPrivate)
	if err != nil {
		t.Fatal(err)
	}
	defer snapshot.Close()
	var anything triples.Term
	quads := slices.Collect(snapshot.Quads(anything, anything, anything, anything))
	if err := snapshot.Err(); err != nil {
		t.Fatal(err)
	}
	return quads
}

// federation stands in for the network. It sends the requests for a test's
// endpoints to servers on loopback, and fails all others without dialling.
type federation struct {
	hosts   []string
	servers map[string]*httptest.Server // by the host they stand for
}

func newFederation(t testing.TB, services []entry) *federation {
	f := &federation{servers: map[string]*httptest.Server{}}
	var endpoints []*engine
	for _, service := range services {
		address, err := url.Parse(service.get(qt.Term("endpoint")).value())
		if err != nil {
			t.Fatal(err)
		}
		endpoint := new(engine)
		server := httptest.NewServer(endpoint)
		t.Cleanup(server.Close)
		endpoints, f.hosts, f.servers[address.Host] = append(endpoints, endpoint), append(f.hosts, address.Host), server
	}
	// Endpoints call one another, so each needs the whole list of hosts.
	for i, service := range services {
		*endpoints[i] = f.over(t, queryData(t, service))
	}
	return f
}

func (f *federation) RoundTrip(r *http.Request) (*http.Response, error) {
	server := f.servers[r.URL.Host]
	if server == nil {
		return nil, fmt.Errorf("the test has no endpoint at %s", r.URL.Host)
	}
	r = r.Clone(r.Context())
	r.URL.Scheme, r.URL.Host = "http", server.Listener.Addr().String()
	return server.Client().Transport.RoundTrip(r)
}

// over returns an engine on a new store, which can reach the federation.
func (f *federation) over(t testing.TB, quads []triples.Quad) engine {
	loader, s := emptyStore(t)
	_, err := loader.Update(t.Context(), func(tx *store.Tx) (err error) {
		for _, q := range quads {
			err = errors.Join(err, tx.Add(q))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return engine{s, sparql.Options{OwnDefaultGraph: true, Remote: sparql.Remote{Hosts: f.hosts, Transport: f}}}
}

// ServeHTTP is as much of the protocol as SERVICE needs.
func (e *engine) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	a, err := e.query(r.Context(), r.FormValue("query"), "")
	if err == nil {
		format := results.Formats()[0]
		w.Header().Set("Content-Type", format.MediaType())
		err = a.write(w, format)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
}
