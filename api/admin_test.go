package api_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestAdminRoutesNeedTheToken(t *testing.T) {
	s, readOnly := start(t, setup{}), start(t, setup{readOnly: true})
	paths := []string{"/read/query?private=true", "/read/export?private=true"}
	for _, name := range strings.Fields("import harvest update delete validate backup restore check compact rebase") {
		paths = append(paths, "/admin/"+name)
	}
	for _, path := range paths {
		s.do(http.MethodPost, path, "").is(401)
		readOnly.do(http.MethodPost, path, "", bearer).is(403)
	}
}

func TestOpenCommandsAreBounded(t *testing.T) {
	s := start(t, withLimits(registry.Limits{QuerySeconds: 1e-9}))
	s.do(http.MethodPost, "/read/query", "ASK {}"+strings.Repeat(" ", 1<<20)).is(413, "needs the token")
	s.do(http.MethodPost, "/read/query", "ASK {}", bearer).is(200, "true", `{"end":true,"result":{}}`)
	s = start(t, withLimits(registry.Limits{QuerySeconds: 0.5}))
	values := "VALUES ?%s { " + strings.Repeat("1 2 3 4 5 6 7 8 9 ", 100) + "} "
	var endless string
	for _, name := range strings.Fields("a b c d e") {
		endless += strings.Replace(values, "%s", name, 1)
	}
	s.do(http.MethodPost, "/read/query", "ASK { "+endless+"FILTER(?a + ?b + ?c + ?d + ?e < 0) }").is(200, "limits.query_seconds")
}

func TestCommandsTakeNoPathOfTheServers(t *testing.T) {
	s, path := start(t, setup{}), filepath.Join(t.TempDir(), "a.nt")
	if err := os.WriteFile(path, []byte("<urn:x:s> <urn:x:p> <urn:x:o> .\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	s.do(http.MethodPost, "/admin/update", "LOAD <file://"+filepath.ToSlash(path)+">", bearer).is(200, `"error":`)
	var bundle strings.Builder
	if err := registry.WriteBundle(&bundle, []registry.Input{{Name: path, Stream: strings.NewReader("<urn:x:s> <urn:x:p> \"sent\" .\n")}}, ""); err != nil {
		t.Fatal(err)
	}
	s.do(http.MethodPost, "/admin/import", bundle.String()[:bundle.Len()-1], bearer).is(400, "cut short")
	s.do(http.MethodPost, "/admin/import", bundle.String(), bearer).is(200, `"newTriples":1`)
	same(t, s.csv("SELECT ?o { ?s ?p ?o }"), "sent")
}

func TestRoutesFollowARebase(t *testing.T) {
	s := start(t, setup{})
	s.fill("INSERT DATA { <id/collection/a> a dcmitype:Collection ; dc:title 'A' }")
	s.do(http.MethodPost, "/admin/rebase?to=https://new.example.org/sub", "", bearer).is(200, `"statements":2`)
	s.get("/sub/id/collection/a?format=ntriples").is(200, "<https://new.example.org/sub/id/collection/a>")
	s.get("/oai?verb=Identify").is(200, "https://new.example.org/sub/oai")
}
