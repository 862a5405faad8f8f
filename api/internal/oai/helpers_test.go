package oai_test

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/oai"
	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	ids    = registry.DefaultBase + "/id/"
	scheme = "oai:lodestone.localhost:"
)

var prefixes = []string{"oai_dc", "rif", "marc21", "mods", "mets", "oai_iesr", "datacite", "rdf"}

type repository struct {
	*registry.Registry
	http.Handler
	t testing.TB
}

func open(t testing.TB, pageSize int, options registry.Options) *repository {
	t.Helper()
	reg, err := registry.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = reg.Close() })
	gin.SetMode(gin.ReleaseMode)
	router := gin.New()
	oai.Register(router, reg, oai.Options{PageSize: pageSize})
	return &repository{reg, router, t}
}

func (r *repository) load(inputs ...registry.Input) {
	r.t.Helper()
	if _, err := r.Import(r.t.Context(), inputs, registry.ImportOptions{}); err != nil {
		r.t.Fatal(err)
	}
}

func (r *repository) update(format string, args ...any) {
	r.t.Helper()
	if _, err := r.Update(r.t.Context(), "BASE <"+ids+"> "+fmt.Sprintf(format, args...), registry.UpdateOptions{Private: true}); err != nil {
		r.t.Error(err)
	}
}

// add publishes collections c/FROM to c/TO, less the last, with what Turtle says of each.
func (r *repository) add(from, to int, turtle string) {
	var text strings.Builder
	for i := from; i < to; i++ {
		fmt.Fprintf(&text, "<c/%03d> a dcmitype:Collection ; %s .\n", i, turtle)
	}
	r.update("INSERT DATA { %s }", text.String())
}

type header struct {
	Status     string   `xml:"status,attr"`
	Identifier string   `xml:"identifier"`
	Datestamp  string   `xml:"datestamp"`
	Sets       []string `xml:"setSpec"`
}

type record struct {
	Header   header `xml:"header"`
	Metadata struct {
		XML string `xml:",innerxml"`
	} `xml:"metadata"`
}

type response struct {
	Date    string `xml:"responseDate"`
	Request struct {
		Attributes []xml.Attr `xml:",any,attr"`
	} `xml:"request"`
	Error struct {
		Code string `xml:"code,attr"`
	} `xml:"error"`
	Answer struct {
		Records  []record `xml:"record"`
		Headers  []header `xml:"header"`
		Sets     []string `xml:"set>setSpec"`
		Prefixes []string `xml:"metadataFormat>metadataPrefix"`
		Token    *string  `xml:"resumptionToken"`
	} `xml:",any"`
	body []byte
}

func (r *repository) raw(request *http.Request) []byte {
	r.t.Helper()
	w := httptest.NewRecorder()
	r.ServeHTTP(w, request)
	if w.Code != http.StatusOK || w.Header().Get("Content-Type") != "text/xml; charset=utf-8" {
		r.t.Fatalf("%s: %d %s", request.URL, w.Code, w.Body)
	}
	return w.Body.Bytes()
}

func (r *repository) do(request *http.Request) response {
	r.t.Helper()
	answer := response{body: r.raw(request)}
	if err := xml.Unmarshal(answer.body, &answer); err != nil {
		r.t.Fatalf("%s: %v\n%.2000s", request.URL, err, answer.body)
	}
	return answer
}

func get(query string) *http.Request { return httptest.NewRequest(http.MethodGet, "/oai?"+query, nil) }

func (r *repository) get(query string) response {
	r.t.Helper()
	return r.do(get(query))
}

// pages follows a list to its end, and calls between, if any, after each page.
func (r *repository) pages(verb, query string, between ...func()) (pages []response) {
	r.t.Helper()
	for len(pages) < 2000 {
		page := r.get("verb=" + verb + "&" + query)
		if pages = append(pages, page); page.Error.Code != "" && (page.Error.Code != "noRecordsMatch" || len(pages) > 1) {
			r.t.Fatalf("%s", page.body)
		}
		token := page.Answer.Token
		if (token == nil) != (len(pages) == 1 && (token == nil || *token == "")) {
			r.t.Fatalf("page %d: a token, empty on the last, belongs on every page of several and on no other", len(pages))
		}
		if token == nil || *token == "" {
			return pages
		}
		query = "resumptionToken=" + *token
		for _, f := range between {
			f()
		}
	}
	r.t.Fatal("the list does not end")
	return nil
}

// names returns the pages' local identifiers, with a minus before each deleted one.
func names(pages ...response) (list []string) {
	for _, page := range pages {
		headers := page.Answer.Headers
		for _, rec := range page.Answer.Records {
			headers = append(headers, rec.Header)
		}
		for _, h := range headers {
			list = append(list, map[string]string{"deleted": "-"}[h.Status]+strings.TrimPrefix(h.Identifier, scheme))
		}
	}
	return list
}

func bodies(pages []response) (list [][]byte) {
	for _, page := range pages {
		list = append(list, page.body)
	}
	return list
}
