package api

import "github.com/lodestone-rdf/lodestone/api/registry"

// Routes returns each route as "METHOD /pattern".
func Routes(reg *registry.Registry) (routes []string) {
	for _, route := range newRouter(reg, Options{}).Routes() {
		routes = append(routes, route.Method+" "+route.Path)
	}
	return routes
}
