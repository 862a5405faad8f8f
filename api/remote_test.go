package api_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestServiceAndLoadReachOnlyListedHosts(t *testing.T) {
	unlisted := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		t.Errorf("an unlisted server got %s %s", r.Method, r.URL)
	}))
	defer unlisted.Close()
	file := filepath.Join(t.TempDir(), "local.ttl")
	if err := os.WriteFile(file, []byte("<urn:a> <urn:b> <urn:c> ."), 0o600); err != nil {
		t.Fatal(err)
	}
	local := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()
	peer := start(t, setup{})
	peer.fill(threeGraphs)
	detours := http.NewServeMux()
	for path, target := range map[string]string{"/away": unlisted.URL, "/file": local, "/peer": peer.URL + "/graphs?graph=http://example.org/g2"} {
		detours.Handle(path, http.RedirectHandler(target, http.StatusTemporaryRedirect))
	}
	detour := httptest.NewServer(detours)
	defer detour.Close()
	hosts := []string{peer.Listener.Addr().String(), detour.Listener.Addr().String()}
	s := start(t, setup{Options: registry.Options{Config: registry.Config{RemoteHosts: hosts}}})
	service := func(address string) string { return `SELECT ?o { SERVICE <` + address + `> { ?s ?p ?o } } ORDER BY ?o` }
	load := func(address string) reply { return s.do("POST", "/sparql", "LOAD <"+address+">", asUpdate, bearer) }

	// The peer has the same token, so its private value would show if ours were passed on.
	same(t, s.csv(service(peer.URL+"/sparql"), bearer), "0 1 2")
	for _, address := range []string{unlisted.URL, detour.URL + "/away"} {
		s.get(queryPath(service(address))).is(403, "remote_hosts")
		load(address).is(403, "remote_hosts")
	}
	for _, address := range []string{local, detour.URL + "/file"} {
		s.get(queryPath(service(address))).is(403)
		load(address).is(403)
	}
	s.get(queryPath(service(detour.URL+"/missing"))).is(502, "404")
	s.do("POST", "/sparql", "LOAD SILENT <"+unlisted.URL+">", asUpdate, bearer).is(200, `"added":0`)
	load(detour.URL + "/peer").is(200)
	same(t, s.csv(values), "2")

	peer.get(queryPath(service(unlisted.URL))).is(403, "remote_hosts") // none is listed by default
}
