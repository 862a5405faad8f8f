package oai_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

func TestArgumentsAndErrors(t *testing.T) {
	r := open(t, 2, registry.Options{})
	empty := []response{r.get("verb=ListSets"), r.get("verb=ListRecords&metadataPrefix=rif&set=kind"), r.get("verb=ListRecords&metadataPrefix=rif"), r.get("verb=Identify")}
	for i, want := range []string{"noSetHierarchy", "noSetHierarchy", "noRecordsMatch", ""} {
		if empty[i].Error.Code != want {
			t.Errorf("an empty store: want %q, got %s", want, empty[i].body)
		}
	}
	r.add(0, 4, `dc:title "A <b> & \u0001"`)
	r.update(`INSERT DATA { <a/é%%20> a foaf:Person ; foaf:name "N" . GRAPH <urn:lodestone:private:c/secret> { <c/secret> a dcmitype:Collection } }`)
	r.update(`DELETE WHERE { <c/003> ?p ?o }`)
	const list, one = "verb=ListRecords&metadataPrefix=oai_dc", "verb=GetRecord&metadataPrefix=oai_dc&identifier="
	token := *r.get(list).Answer.Token
	documents := bodies(empty)
	for code, queries := range map[string][]string{
		"": {
			"verb=Identify", "verb=ListSets", "verb=ListMetadataFormats", list + "&from=2000-01-01&until=9999-12-31",
			list + "&from=0001-01-01T00:00:00Z", list + "&set=kind", one + scheme + "c/000", one + ids + "c/000", one + scheme + "c/003",
			one + url.QueryEscape(scheme+"a/%C3%A9%2520"), "verb=ListRecords&resumptionToken=" + token, "verb=ListRecords&metadataPrefix=marc",
		},
		"badVerb": {"", "verb=", "verb=identify", "verb=Identify&verb=Identify", "verb=%00%ff%3C", "metadataPrefix=rif"},
		"badArgument": {
			"verb=Identify&set=a", "verb=Identify&%01%ff%22=1", "verb=Identify&a=%zz", "verb=ListRecords", "verb=GetRecord&metadataPrefix=rif", one,
			list + "&metadataPrefix=oai_dc", list + "&resumptionToken=" + token, list + "&from=junk", list + "&from=2020-02-30",
			list + "&until=0000-01-01", list + "&from=2020-01-01T00:00:00", list + "&from=2020-01-01T00:00:00.5Z", list + "&from=2020-01-01T0:00:00Z",
			list + "&from=2020-01-01&until=2021-01-01T00:00:00Z", list + "&from=2021-01-02&until=2021-01-01", list + "&set=a%20b", list + "&set=",
			"verb=ListRecords&metadataPrefix=a%22b", "verb=ListMetadataFormats&resumptionToken=x",
		},
		"badResumptionToken": {
			"verb=ListRecords&resumptionToken=%00%ff%22%3C", "verb=ListSets&resumptionToken=" + token,
			"verb=ListRecords&resumptionToken=" + token[:len(token)-1], "verb=ListIdentifiers&resumptionToken=e30",
		},
		"cannotDisseminateFormat": {
			"verb=ListRecords&metadataPrefix=sip", "verb=GetRecord&metadataPrefix=datacite&identifier=" + scheme + "c/000",
			"verb=GetRecord&metadataPrefix=mods&identifier=" + url.QueryEscape(ids+"a/é%20"),
		},
		"idDoesNotExist": {
			one + scheme + "c/secret", one + "invalid%22id", one + "%25%25%00%ff", one + "http://a:b:c/%23%23", "verb=ListMetadataFormats&identifier=oai:x:y",
		},
		"noMetadataFormats": {"verb=ListMetadataFormats&identifier=" + scheme + "c/003"},
		"noRecordsMatch":    {list + "&until=1990-01-01", list + "&from=9000-01-01", list + "&set=none", list + "&set=kind:service"},
	} {
		for _, query := range queries {
			for _, request := range []*http.Request{get(query), httptest.NewRequest(http.MethodPost, "/oai", strings.NewReader(query))} {
				answer := r.do(request)
				bare := code == "badVerb" || code == "badArgument"
				if answer.Error.Code != code || bare != (len(answer.Request.Attributes) == 0) {
					t.Errorf("%s %s: want %q, got %s", request.Method, query, code, answer.body)
				}
				documents = append(documents, answer.body)
			}
		}
	}
	got := r.get("verb=ListMetadataFormats&identifier=" + url.QueryEscape(ids+"a/é%20")).Answer.Prefixes
	if want := []string{"oai_dc", "rif", "oai_iesr", "rdf"}; !slices.Equal(got, want) {
		t.Errorf("a person's formats are %v, want %v", got, want)
	}
	sets := r.pages("ListSets", "")
	if len(sets) != 3 || !slices.Equal(sets[1].Answer.Sets, []string{"kind:collection", "kind:person"}) {
		t.Errorf("sets: %s", bodies(sets))
	}
	testenv.ValidXML(t, "oai/response.xsd", append(documents, bodies(sets)...)...)
}

func TestIdentifyFollowsTheBase(t *testing.T) {
	r := open(t, 0, registry.Options{Base: "https://Data.example.org/archive", Config: registry.Config{Name: "A & B", AdminEmail: "desk@example.org"}})
	body := string(r.get("verb=Identify").body)
	for _, want := range []string{">A &amp; B<", ">https://Data.example.org/archive/oai<", ">desk@example.org<", ">oai:data.example.org:", ">persistent<"} {
		if !strings.Contains(body, want) {
			t.Errorf("no %s in %s", want, body)
		}
	}
}

// want checks a list in any order, and that both verbs agree on it.
func (r *repository) want(query, want string) {
	r.t.Helper()
	for _, verb := range []string{"ListRecords", "ListIdentifiers"} {
		if got := strings.Join(slices.Sorted(slices.Values(names(r.pages(verb, query)...))), " "); got != want {
			r.t.Errorf("%s %s: got %q, want %q", verb, query, got, want)
		}
	}
}

func TestBothBoundsAreInclusive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // whose clock starts at 2000-01-01T00:00:00Z
		r := open(t, 1, registry.Options{})
		for i, wait := range []time.Duration{0, 24*time.Hour - time.Second, time.Second, time.Second} {
			time.Sleep(wait)
			r.add(i, i+1, `dc:title "T"`)
		}
		for query, want := range map[string]string{
			"until=2000-01-01": "c/000 c/001", "from=2000-01-02&until=2000-01-02": "c/002 c/003", "from=2000-01-03": "",
			"from=2000-01-01T23:59:59Z&until=2000-01-02T00:00:00Z": "c/001 c/002", "until=2000-01-01T00:00:00Z": "c/000",
		} {
			r.want("metadataPrefix=oai_dc&"+query, want)
		}
	})
}

func TestWhatIsGoneShowsAsDeleted(t *testing.T) {
	r := open(t, 2, registry.Options{})
	r.add(0, 5, `dc:title "T"`)
	r.add(5, 6, `dc:description "No title"`)
	r.update(`INSERT DATA { <a/1> a foaf:Person ; foaf:name "N" . GRAPH <urn:lodestone:private:c/never> { <c/never> a dcmitype:Collection } }`)
	r.update(`DELETE WHERE { <a/1> ?p ?o } ; DELETE WHERE { <c/000> ?p ?o } ; DELETE WHERE { <c/001> dc:title ?o } ;
		DELETE { <c/002> ?p ?o } INSERT { GRAPH <urn:lodestone:private:c/002> { <c/002> ?p ?o } } WHERE { <c/002> ?p ?o } ;
		DELETE DATA { <c/003> a dcmitype:Collection } ; INSERT DATA { <c/003> a dcmitype:Service }`)
	r.want("metadataPrefix=mets", "-c/000 -c/001 -c/002 -c/003 c/004")
	r.want("metadataPrefix=rif", "-a/1 -c/000 -c/002 c/001 c/003 c/004 c/005")
	r.want("metadataPrefix=rif&set=kind:collection", "-c/000 -c/002 c/001 c/004 c/005")
}

func TestLongRunsThatCannotBeWrittenKeepPagesValid(t *testing.T) {
	r := open(t, 1, registry.Options{})
	r.add(0, 50, `dc:description "No title"`)
	r.add(50, 51, `dc:title "T"`)
	r.add(51, 100, `dc:description "No title"`)
	pages := r.pages("ListRecords", "metadataPrefix=marc21")
	got := names(pages...)
	if live := slices.DeleteFunc(slices.Clone(got), func(name string) bool { return name[0] == '-' }); len(pages) != 5 || !slices.Equal(live, []string{"c/050"}) {
		t.Errorf("%d pages of %v, want 5 with only c/050 there", len(pages), got)
	}
	if identifiers := names(r.pages("ListIdentifiers", "metadataPrefix=marc21")...); !slices.Equal(identifiers, got) {
		t.Errorf("identifiers %v, records %v", identifiers, got)
	}
	testenv.ValidXML(t, "oai/response.xsd", bodies(pages)...)
}

func FuzzRequest(f *testing.F) {
	f.Add("verb=GetRecord&metadataPrefix=rdf&identifier=" + scheme + "c/000")
	f.Add("verb=ListRecords&metadataPrefix=rif&from=2000-01-01&set=kind")
	f.Add("verb=ListSets&resumptionToken=\x00\xff]]>")
	r := open(f, 1, registry.Options{})
	r.add(0, 2, `dc:title "T"`)
	f.Fuzz(func(t *testing.T, form string) {
		(&repository{r.Registry, r.Handler, t}).do(httptest.NewRequest(http.MethodPost, "/oai", strings.NewReader(form)))
	})
}
