package rif_test

import (
	"bytes"
	"html"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

const xsd = "rifcs/registryObjects.xsd"

func writeAll(t testing.TB, im *crosswalk.Import, options mappers.WriteOptions) crosswalk.Output {
	t.Helper()
	var records []triples.Term
	for _, rec := range im.Records {
		if len(rec.Public) > 0 {
			records = append(records, rec.IRI)
		}
	}
	return im.Write(t, "rif", options, records...)
}

var (
	tag = regexp.MustCompile(`</?(p|br|a|b|i|em|strong|span|div|ul|ol|li|sub|sup|h\d|img|hr)\b[^<>]*>`)
	// repairs are the documented changes, made to the facts of an input.
	repairs = strings.NewReplacer(
		"]/fullCitation", "]/citationInfo/fullCitation", "]/citationMetadata", "]/citationInfo/citationMetadata",
		"accessPolicies", "accessPolicy", "/identifier =", "/identifier[type=local] =",
		"arg[required=false]", "arg[required=false,type=string]",
		"subject[lang=en,type=anzsrc", "subject[type=anzsrc", "subject[lang=en,termIdentifier=http://purl.org/asc", "subject[termIdentifier=http://purl.org/asc",
	)
)

// facts lists each text of each registry object, with the names and attributes
// of the elements around it. It shares no code with the reader.
func facts(n crosswalk.Node, path string, found map[string]bool) map[string]bool {
	name := n.XMLName.Local
	if name != "registryObject" && path == "" {
		for _, child := range n.Children {
			facts(child, "", found)
		}
		return found
	}
	var attrs []string
	for _, a := range n.Attrs {
		if a.Value != "" && a.Name.Local != "xmlns" && a.Name.Space != "xmlns" && a.Name.Local != "schemaLocation" {
			attrs = append(attrs, a.Name.Local+"="+strings.TrimSpace(a.Value))
		}
	}
	for _, key := range n.Texts("key") {
		attrs = append(attrs, "key="+strings.TrimSpace(key))
	}
	if ids := n.Texts("identifier"); name == "relatedInfo" && len(ids) > 0 {
		attrs = append(attrs, "of="+strings.TrimSpace(ids[0]))
	}
	if slices.Sort(attrs); attrs != nil {
		name += "[" + strings.Join(attrs, ",") + "]"
	}
	path += "/" + name
	text := tag.ReplaceAllString(html.UnescapeString(html.UnescapeString(n.Text)), "")
	if text = strings.Join(strings.Fields(text), ""); text != "" || n.XMLName.Local == "relation" {
		found[repairs.Replace(path+" = ")+text] = true
	}
	for _, child := range n.Children {
		facts(child, path, found)
	}
	return found
}

// rightsRepeated matches the text given to rights that had only a type or a URI.
var rightsRepeated = regexp.MustCompile(`/rights/\w+\[\w+=([^,\]]*).*\] = (.*)$`)

func roundTrip(t *testing.T, path string) []byte {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	im := crosswalk.ReadFile(t, path, mappers.ReadOptions{})
	if lost := append(im.Messages(mappers.Unmapped), im.Messages(mappers.Failure)...); lost != nil {
		t.Errorf("not read: %q", lost)
	}
	out := writeAll(t, im, mappers.WriteOptions{Institution: "Configured"})
	content = bytes.ReplaceAll(content, []byte(`group=""`), []byte(`group="Configured"`))
	before := facts(crosswalk.Output{Bytes: content}.XML(t), "", map[string]bool{})
	after := facts(out.XML(t), "", map[string]bool{})
	for _, fact := range slices.Sorted(maps.Keys(before)) {
		if !after[fact] {
			t.Errorf("lost %s", fact)
		}
	}
	for _, fact := range slices.Sorted(maps.Keys(after)) {
		m := rightsRepeated.FindStringSubmatch(fact)
		if !before[fact] && !strings.Contains(fact, "/relatedObject[") && (m == nil || m[1] != m[2]) {
			t.Errorf("added %s", fact)
		}
	}
	again := writeAll(t, crosswalk.Read(t, string(out.Bytes), mappers.ReadOptions{}), mappers.WriteOptions{})
	if !maps.Equal(after, facts(again.XML(t), "", map[string]bool{})) {
		t.Error("a second round trip changes the facts")
	}
	return out.Bytes
}

func TestRoundTrip(t *testing.T) {
	everything := roundTrip(t, "testdata/every-element.xml")
	sample := roundTrip(t, testenv.Root(t, "testdata", "samples", "frog-calls.rif.xml"))
	testenv.ValidXML(t, xsd, everything, sample)
}

func TestCorpusRoundTrip(t *testing.T) {
	var documents [][]byte
	for _, path := range append(testenv.SharedGlob(t, "corpus/rifcs/*.xml"), testenv.Shared(t, "corpus", "redbox", "v1.9-collection.rif.xml")) {
		if !strings.Contains(path, "identify") {
			t.Run(filepath.Base(path), func(t *testing.T) { documents = append(documents, roundTrip(t, path)) })
		}
	}
	testenv.ValidXML(t, xsd, documents...)
}

func FuzzRoundTrip(f *testing.F) {
	seed, err := os.ReadFile("testdata/every-element.xml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, content []byte) {
		im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{Format: "rif"})
		if err != nil && strings.Contains(err.Error(), "a bug in") {
			t.Fatal(err)
		}
		if len(im.Records) > 0 {
			crosswalk.Read(t, string(writeAll(t, im, mappers.WriteOptions{}).Bytes), mappers.ReadOptions{})
		}
	})
}
