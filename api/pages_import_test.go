package api_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// submit sends the import form. Fields are names and values in turn; "file:NAME" is a file.
func (s *server) submit(fields []string, headers ...string) reply {
	s.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for field := range slices.Chunk(fields, 2) {
		if name, isFile := strings.CutPrefix(field[0], "file:"); isFile {
			part, _ := form.CreateFormFile("file", name)
			_, _ = io.WriteString(part, field[1])
		} else {
			_ = form.WriteField(field[0], field[1])
		}
	}
	_ = form.Close()
	return s.do(http.MethodPost, "/import", body.String(), append(headers, asBrowser, "Content-Type: "+form.FormDataContentType())...)
}

// inputs returns a form's fields as a browser would send them, with the token typed in.
func (p webPage) inputs(form, typed string) (fields []string) {
	for _, input := range p.all(form + " input") {
		if attribute(input, "type") == "password" {
			fields = append(fields, attribute(input, "name"), typed)
		} else {
			fields = append(fields, attribute(input, "name"), attribute(input, "value"))
		}
	}
	return fields
}

const anyTriples = `SELECT (COUNT(*) > 0 AS ?any) { ?s ?p ?o }`

func TestImportPagePreviewsAndThenStores(t *testing.T) {
	t.Parallel()
	s := start(t, setup{})
	file := strings.Replace(sample(t, "lighthouse-board.ead.xml"), "</archdesc>", "<mystery>lost</mystery></archdesc>", 1)
	preview := s.submit([]string{"file:<b>aid.xml", file}).is(200, "Nothing has been stored", "mystery").has("Cache-Control", "no-store").page()
	same(t, preview.text(".specimen .title"), lighthouseFonds)
	same(t, preview.field("Containers"), "Strongroom 2, bays 14 to 16 Private")
	same(t, preview.text(".specimen .name a"), "") // what is not stored has no page
	if outputs := preview.text("#crosswalks"); !strings.Contains(outputs, "<registryObjects") || !strings.Contains(outputs, "Cannot be written") || strings.Contains(outputs, "Strongroom") {
		t.Errorf("the outputs are %.2000s", outputs)
	}
	several := s.submit([]string{"file:frogs.xml", sample(t, "frog-calls.rif.xml")}).page()
	second := several.all("#report option")[1]
	same(t, s.submit(append(several.inputs("#report form", ""), "record", attribute(second, "value"))).page().text(".specimen .title"), textIn(second))

	refused := s.submit(preview.inputs("#store", "mistyped-token")).is(403, "The token is wrong").page().lacks("mistyped-token")
	same(t, s.csv(anyTriples, bearer), "false")
	stored := s.submit(refused.inputs("#store", token)).is(200, "Stored").page().lacks(token)
	same(t, s.browse(stored.link("#report", lighthouseFonds)).field("Read from"), "<b>aid.xml")
}

func TestImportPageRefusals(t *testing.T) {
	t.Parallel()
	s := start(t, withLimits(registry.Limits{ValidateMB: 1}))
	large := `<http://example.org/a> <http://example.org/b> "c" .` + strings.Repeat("\n", 1<<20)
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = io.WriteString(z, large)
	_ = z.Close()

	s.submit([]string{"file:large.nt", large}).is(413, "limits.validate_mb").page()
	s.submit([]string{"file:large.nt.gz", packed.String()}).is(422, "limits.validate_mb").page()
	s.submit([]string{"action", "store", "token", "", "file:large.nt", large}).is(403).page()
	s.submit([]string{"file:bad.ttl", "<a> <b> .\n"}).is(422, "bad.ttl", "line 1").page()
	s.submit([]string{"from", "colour", "file:a.ttl", "<a> <b> <c> ."}).is(400, "colour").page()
	s.submit([]string{"file:", ""}).is(400, "Choose a file").page()
	s.submit([]string{"content", "!"}).is(400).page()
	s.do(http.MethodPost, "/import", "file=x", asForm).is(400).page()
	store := []string{"action", "store", "token", "", "file:a.ttl", "<a> <b> <c> ."}
	s.submit(store, basic(token), "Sec-Fetch-Site: cross-site").is(403)
	start(t, setup{readOnly: true}).submit(store).is(403, "read-only").page()
	same(t, s.csv(anyTriples, bearer), "false")

	same(t, s.submit([]string{"file:a.ttl", `<a> <http://purl.org/dc/terms/title> "Plain RDF" .`}).is(200).page().text(".specimen .title"), "Plain RDF")
	s.submit([]string{"action", "store", "token", token, "file:large.nt", large}).is(200).page()
	same(t, s.csv(anyTriples), "true")
}
