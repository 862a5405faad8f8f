package validation_test

import (
	"bytes"
	"compress/gzip"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

const dataset = `{"redbox:formVersion": "1.9", "dc:title": "Eels <b>", "dc:description.1.text": "Counts"}`

func open(t *testing.T, limits registry.Limits) (*registry.Registry, func(target, body string) *httptest.ResponseRecorder) {
	reg, err := registry.Open(t.Context(), registry.Options{Config: registry.Config{Limits: limits}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = reg.Close() })
	handler := api.NewHandler(reg, api.Options{Token: "secret"})
	return reg, func(target, body string) *httptest.ResponseRecorder {
		request, response := httptest.NewRequest(http.MethodPost, target, strings.NewReader(body)), httptest.NewRecorder()
		if strings.HasPrefix(target, "/records") {
			request.Header.Set("Authorization", "Bearer secret")
		}
		handler.ServeHTTP(response, request)
		return response
	}
}

func commits(t *testing.T, reg *registry.Registry) uint64 {
	s, err := reg.Snapshot(t.Context(), store.WithPrivate)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	return s.Seq()
}

func TestValidate(t *testing.T) {
	reg, post := open(t, registry.Limits{ValidateMB: 1})
	before, large := commits(t, reg), strings.Repeat(" ", 2<<20)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte("<urn:x:a> <urn:x:b> <urn:x:c> .\n" + large))
	_ = w.Close()
	for _, c := range []struct {
		query, body string
		status      int
		want        string
	}{
		{"", dataset, 200, `"field": "redbox:retentionPeriod"`},
		{"?profile=rda&format=text&name=eels.json", dataset, 200, "eels.json:1: \"Eels"},
		{"?profile=rda", dataset, 200, `"level": 1`},
		{"?profile=dspace&from=redbox", dataset, 200, `"valid": true`},
		{"?format=turtle", dataset, 200, "sh:conforms false"},
		{"?profile=nonesuch", dataset, 400, "use one of: core"},
		{"?from=nonesuch", dataset, 400, "cannot read"},
		{"?format=mods", dataset, 406, "turtle"},
		{"", "<ead><archdesc>", 422, `"valid": false`},
		{"?format=turtle", "<ead><archdesc>", 422, "upload"},
		{"", large, 413, "limits.validate_mb"},
		{"", packed.String(), 422, "limits.validate_mb"},
	} {
		if got := post("/validate"+c.query, c.body); got.Code != c.status || !strings.Contains(got.Body.String(), c.want) {
			t.Errorf("%q: got %d %.600s, want %d %s", c.query, got.Code, got.Body, c.status, c.want)
		}
	}
	if commits(t, reg) != before {
		t.Error("the store was written to")
	}
}

func TestTheStoreHasNoSayInAVerdict(t *testing.T) {
	_, post := open(t, registry.Limits{})
	file := strings.Replace(dataset, "{", `{"dc:identifier.rdf:PlainLiteral": "X", `, 1)
	before := post("/validate", file).Body.String()
	stored := strings.Replace(file, "{", `{"redbox:retentionPeriod": "7 years", "dc:extent": "1", `, 1)
	if strict, lax := post("/records?strict=true", stored), post("/records", stored); strict.Code != 422 || lax.Code != 200 {
		t.Errorf("importing gave %d strictly, else %d", strict.Code, lax.Code)
	}
	if after := post("/validate", file).Body.String(); after != before {
		t.Errorf("%s\nbecame\n%s", before, after)
	}
}

func TestTimeIsLimited(t *testing.T) {
	_, post := open(t, registry.Limits{QuerySeconds: 1e-9})
	if got := post("/validate", dataset); got.Code != http.StatusServiceUnavailable || !strings.Contains(got.Body.String(), "limits.query_seconds") {
		t.Errorf("got %d %s", got.Code, got.Body)
	}
}
