package registry_test

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// exportedNode is an element as encoding/xml reads it, with none of our code in between.
type exportedNode struct {
	XMLName  xml.Name
	Attrs    []xml.Attr     `xml:",any,attr"`
	Text     string         `xml:",chardata"`
	Children []exportedNode `xml:",any"`
}

func (n exportedNode) attr(name string) string {
	for _, a := range n.Attrs {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (n exportedNode) all(path string) (found []exportedNode) {
	step, rest, deeper := strings.Cut(path, "/")
	for _, child := range n.Children {
		if child.XMLName.Local == step && deeper {
			found = append(found, child.all(rest)...)
		} else if child.XMLName.Local == step {
			found = append(found, child)
		}
	}
	return found
}

func (n exportedNode) filled() bool {
	return strings.TrimSpace(n.Text) != "" || slices.ContainsFunc(n.Children, exportedNode.filled)
}

func (n exportedNode) has(path string, types ...string) bool {
	return slices.ContainsFunc(n.all(path), func(e exportedNode) bool {
		return e.filled() && (types == nil || slices.Contains(types, e.attr("type")))
	})
}

func exportedXML(t *testing.T, r *registry.Registry, format string, iris ...triples.Term) (root exportedNode) {
	t.Helper()
	var out bytes.Buffer
	options := registry.ExportOptions{IRIs: iris}
	options.To = format
	if _, err := r.Export(t.Context(), registry.Output{Writer: &out}, options); err != nil {
		t.Fatal(err)
	}
	if out.Len() > 0 {
		if err := xml.Unmarshal(out.Bytes(), &root); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// unmet counts what a registry object lacks for each of the levels 1 to 3.
func unmet(object exportedNode, classOf map[string]string) (counts [3]int) {
	o := object.Children[2]
	related := func(class string) bool {
		return slices.ContainsFunc(o.all("relatedObject/key"), func(key exportedNode) bool { return classOf[key.Text] == class })
	}
	needs := [3][]bool{
		{object.attr("group") != "", object.has("originatingSource"), len(object.Children[0].Text) <= 512, o.attr("type") != "", o.has("name")},
		{o.has("name", "primary")},
	}
	need := func(level int, met ...bool) { needs[level-1] = append(needs[level-1], met...) }
	switch address := o.has("location/address"); o.XMLName.Local {
	case "collection":
		need(1, o.has("description"))
		need(2, related("party"), o.has("description", "brief", "full"), o.has("rights"), address)
		need(3, o.has("identifier"), related("activity"), o.has("subject"), o.has("coverage/spatial"), o.has("coverage/temporal"), o.has("citationInfo"), o.has("dates"))
	case "party":
		need(2, related("collection"))
		need(3, o.has("identifier"), related("activity"), o.has("description"), address, o.has("existenceDates"), o.has("subject"))
	case "activity":
		need(2, related("party"), o.has("description", "brief", "full"))
		need(3, related("collection"), address, o.has("existenceDates"), o.has("subject"))
	case "service":
		need(2, related("collection"))
		need(3, related("party"), o.has("description"), o.has("location/address/electronic"), o.has("accessPolicy"))
	}
	for level, list := range needs {
		for _, met := range list {
			if !met {
				counts[level]++
			}
		}
	}
	return counts
}

func checkAgainstRIF(t *testing.T, r *registry.Registry) {
	objects, classOf := map[string][]exportedNode{}, map[string]string{}
	for _, object := range exportedXML(t, r, "rif").Children {
		key := object.Children[0].Text
		objects[key], classOf[key] = append(objects[key], object), object.Children[2].XMLName.Local
	}
	s := snapshot(t, r, store.Public)
	v := validateStore(t, s, "rda")
	unseen := len(objects)
	for _, verdict := range v.Records {
		iri := triples.IRI(verdict.IRI)
		key := cmp.Or(view.Of(s, iri).Text(vocab.Lode.Term("registryKey"), vocab.Lode.Term("referenceKey")), verdict.IRI)
		candidates := objects[key]
		if unseen--; candidates == nil { // nothing that is exported in its own right leads to it
			candidates, unseen = exportedXML(t, r, "rif", iri).Children[:1], unseen+1
		}
		var got [3]int
		for _, f := range verdict.Findings {
			if f.Level > 0 {
				got[f.Level-1]++
			}
		}
		level := slices.IndexFunc(append(got[:], 1), func(n int) bool { return n > 0 })
		if *verdict.Level != level || !slices.ContainsFunc(candidates, func(o exportedNode) bool { return unmet(o, classOf) == got }) {
			t.Errorf("%s in %s: the XML lacks %v, but level %d with %v", key, verdict.File, unmet(candidates[0], classOf), *verdict.Level, verdict.Findings)
		}
	}
	if unseen > 0 {
		t.Errorf("%d exported objects have no verdict", unseen)
	}
	t.Logf("%d objects, by level %v", len(v.Records), v.Levels)
}

func checkAgainstMETS(t *testing.T, r *registry.Registry) {
	v := validateStore(t, snapshot(t, r, store.Public), "dspace")
	written := exportedXML(t, r, "mets").Children
	if want := v.Checked - v.Violations; len(written) != want {
		t.Errorf("%d manifests, but %d valid records", len(written), want)
	}
	filesLeftOut := 0
	for _, manifest := range written {
		if !manifest.has("dmdSec/mdWrap/xmlData/mods/titleInfo/title") {
			t.Errorf("%s has no title", manifest.attr("ID"))
		}
		filesLeftOut += len(manifest.all("amdSec")) - len(manifest.all("fileSec/fileGrp/file"))
	}
	advice := 0
	for _, verdict := range v.Records {
		if verdict.Findings[0].Severity != registry.Violation {
			advice += len(verdict.Findings)
		} else if exportedXML(t, r, "mets", triples.IRI(verdict.IRI)).filled() {
			t.Errorf("%s is invalid, yet written", verdict.IRI)
		}
	}
	if advice != filesLeftOut {
		t.Errorf("%d files are said to be left out, and %d are", advice, filesLeftOut)
	}
	t.Logf("%d records, %d refused, %d files left out", v.Checked, v.Violations, advice)
}

func TestVerdictsAgreeWithTheExports(t *testing.T) {
	for name, paths := range map[string]func(*testing.T) []string{
		"samples": func(t *testing.T) []string { return []string{testenv.Root(t, "testdata", "samples")} },
		"corpus": func(t *testing.T) []string {
			return slices.DeleteFunc(testenv.SharedGlob(t, "corpus/*/*"), func(path string) bool {
				info, err := os.Stat(path)
				return err == nil && strings.Contains(path, "ead") && info.Size() > 100_000 // thousands of like units
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := open(t)
			importInputs(t, r, registry.ImportOptions{}, registry.Paths(paths(t)...))
			checkAgainstRIF(t, r)
			checkAgainstMETS(t, r)
		})
	}
}
