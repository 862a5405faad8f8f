package api

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestOpenAPIMatchesTheRoutes(t *testing.T) {
	reg, err := registry.Open(t.Context(), registry.Options{Base: "https://data.example.org/catalogue"})
	if err != nil {
		t.Fatal(err)
	}
	defer reg.Close()
	router, response := newRouter(reg, Options{Token: "token"}), httptest.NewRecorder()
	router.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "https://data.example.org/openapi.json", nil))
	var document struct {
		Servers    []struct{ URL string }
		Paths      map[string]map[string]json.RawMessage
		Components map[string]map[string]json.RawMessage
	}
	if err := json.Unmarshal(response.Body.Bytes(), &document); err != nil {
		t.Fatal(err)
	}
	if got := document.Servers[0].URL; got != reg.Base() {
		t.Errorf("the server is %q", got)
	}
	var routed, described []string
	for _, route := range router.Routes() {
		routed = append(routed, route.Method+" "+regexp.MustCompile(`[*:](\w+)`).ReplaceAllString(route.Path, "{$1}"))
	}
	for path, item := range document.Paths {
		for key := range item {
			if key != "parameters" {
				described = append(described, strings.ToUpper(key)+" "+path)
			}
			if key == "get" {
				described = append(described, "HEAD "+path)
			}
		}
	}
	slices.Sort(routed)
	slices.Sort(described)
	if diff := cmp.Diff(routed, described); diff != "" {
		t.Errorf("internal/openapi/openapi.json lacks the routes marked -, and has no route for those marked +:\n%s", diff)
	}
	for _, ref := range regexp.MustCompile(`"#/components/(\w+)/(\w+)"`).FindAllStringSubmatch(response.Body.String(), -1) {
		if document.Components[ref[1]][ref[2]] == nil {
			t.Errorf("%s is not defined", ref[0])
		}
	}
}
