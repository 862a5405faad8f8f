package api

import (
	"net/http"
	"sync"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// following builds the routes again when a rebase or a restore has put another
// Registry in charge, so that nothing which they derived from the base outlives it.
func following(reg *registry.Registry, build func(*registry.Registry) http.Handler) http.Handler {
	var mu sync.Mutex
	routes := build(reg)
	current := func() http.Handler {
		mu.Lock()
		defer mu.Unlock()
		if next := reg.Current(); next != reg {
			reg, routes = next, build(next)
		}
		return routes
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { current().ServeHTTP(w, r) })
}
