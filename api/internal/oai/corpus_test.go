package oai_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"maps"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func TestSamples(t *testing.T) {
	r := open(t, 10, registry.Options{})
	r.load(registry.Paths(testenv.Root(t, "testdata", "samples"))...)
	checkEveryPrefix(t, r)
}

func TestCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("harvests the whole corpus")
	}
	r := open(t, 0, registry.Options{})
	r.load(registry.Paths(testenv.Shared(t, "corpus"))...)
	t.Run("Catmandu", func(t *testing.T) {
		t.Parallel()
		checkCatmandu(t, r)
	})
	checkEveryPrefix(t, r)
}

// published returns the path of every item, from the registry and not through /oai.
func published(t *testing.T, r *repository) (paths []string) {
	s, err := r.Snapshot(t.Context(), store.Public)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for item := range s.Items("", time.Time{}, triples.Term{}) {
		paths = append(paths, map[bool]string{true: "-"}[item.Withdrawn]+strings.TrimPrefix(item.IRI.Value(), ids))
	}
	return slices.Sorted(slices.Values(paths))
}

func checkEveryPrefix(t *testing.T, r *repository) {
	// response.xsd lacks these payloads' schemas, so they are checked apart.
	apart := map[string]string{"mods": "mods/mods-3-8.xsd", "mets": "mets/sip.xsd", "datacite": "datacite/metadata.xsd"}
	for _, prefix := range prefixes {
		t.Run(prefix, func(t *testing.T) {
			t.Parallel()
			r := &repository{r.Registry, r.Handler, t}
			pages := r.pages("ListRecords", "metadataPrefix="+prefix)
			got := slices.Sorted(slices.Values(names(pages...)))
			everything := prefix == "oai_dc" || prefix == "rif" || prefix == "rdf"
			if want := published(t, r); len(got) == 0 || everything && !slices.Equal(got, want) {
				t.Errorf("%d records of %d", len(got), len(want))
			}
			if prefix == "rif" {
				checkKeys(t, pages)
			}
			if schema, ok := apart[prefix]; ok {
				testenv.ValidXML(t, schema, payloads(pages)...)
			} else if prefix != "rdf" && prefix != "oai_iesr" {
				testenv.ValidXML(t, "oai/response.xsd", bodies(pages)...)
			}
		})
	}
}

func payloads(pages []response) (list [][]byte) {
	for _, page := range pages {
		for _, rec := range page.Answer.Records {
			if rec.Header.Status == "" {
				list = append(list, []byte(rec.Metadata.XML))
			}
		}
	}
	return list
}

func checkKeys(t *testing.T, pages []response) {
	keys, wanted := map[string]bool{}, map[string]bool{}
	for _, payload := range payloads(pages) {
		var document struct {
			Object struct {
				Key   string `xml:"key"`
				Class struct {
					Related []string `xml:"relatedObject>key"`
				} `xml:",any"`
			} `xml:"registryObject"`
		}
		if err := xml.Unmarshal(payload, &document); err != nil {
			t.Fatal(err)
		}
		keys[document.Object.Key] = true
		for _, key := range document.Object.Class.Related {
			wanted[key] = true
		}
	}
	maps.DeleteFunc(wanted, func(key string, _ bool) bool { return !strings.HasPrefix(key, ids) })
	if len(wanted) == 0 {
		t.Error("no object relates to a key of ours")
	}
	for key := range wanted {
		if !keys[key] {
			t.Errorf("the key %s dangles", key)
		}
	}
}

func checkCatmandu(t *testing.T, r *repository) {
	catmandu := testenv.Program(t, "catmandu")
	server := httptest.NewServer(r)
	defer server.Close()
	command := exec.CommandContext(t.Context(), catmandu, "convert", "OAI", "--url", server.URL+"/oai", "to", "JSON")
	var complaints bytes.Buffer
	command.Env, command.Stderr = append(os.Environ(), "no_proxy=127.0.0.1"), &complaints
	out, err := command.Output()
	var records []struct {
		ID     string `json:"_id"`
		Status string `json:"_status"`
	}
	if err != nil || json.Unmarshal(out, &records) != nil {
		t.Fatalf("%v: %s%.500s", err, &complaints, out)
	}
	var got []string
	for _, rec := range records {
		got = append(got, map[string]string{"deleted": "-"}[rec.Status]+strings.TrimPrefix(rec.ID, scheme))
	}
	slices.Sort(got)
	if want := published(t, r); len(want) < 500 || !slices.Equal(got, want) {
		t.Errorf("Catmandu got %d records of %d: %s", len(got), len(want), &complaints)
	}
	t.Logf("%d records", len(got))
}
