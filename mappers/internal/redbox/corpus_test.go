package redbox_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

func TestCorpus(t *testing.T) {
	seen := map[triples.Term]bool{}
	for _, path := range append(testenv.SharedGlob(t, "corpus/redbox/*.tfpackage"), testenv.SharedGlob(t, "corpus/redbox/portal*.json")...) {
		im := crosswalk.ReadFile(t, path, mappers.ReadOptions{})
		if unmapped := im.Messages(mappers.Unmapped); len(unmapped) > 0 && !slices.Equal(unmapped, []string{"foo:bar.foo"}) {
			t.Errorf("%s: unmapped %q", path, unmapped)
		}
		if seen[im.Records[0].IRI] {
			t.Errorf("%s has another record's IRI", path)
		}
		seen[im.Records[0].IRI] = true
		out := im.Write(t, "rif", mappers.WriteOptions{})
		if strings.Contains(string(out.Bytes), "@example") {
			t.Errorf("%s: an e-mail address is published", path)
		}
		testenv.ValidXML(t, xsd, out.Bytes)
	}
	for _, path := range testenv.SharedGlob(t, "corpus/redbox/vocab-*.json") {
		content, err := os.ReadFile(path)
		if err == nil {
			_, err = crosswalk.Try(t, strings.NewReader(string(content)), mappers.ReadOptions{})
		}
		if !errors.Is(err, mappers.ErrUnknownFormat) || !strings.Contains(err.Error(), "code list") {
			t.Errorf("%s: %v", path, err)
		}
	}
}

// leaves lists the attributes and texts below a node, each with its path and types.
func leaves(n crosswalk.Node, path string) (found []string) {
	path += n.XMLName.Local
	if typ := n.Attr("type"); typ != "" {
		path += "[" + typ + "]"
	}
	for _, a := range n.Attrs {
		if a.Name.Local != "type" {
			found = append(found, path+"/@"+a.Name.Local+" "+a.Value)
		}
	}
	if n.XMLName.Local == "relatedObject" {
		return []string{path + " " + strings.Join(append(n.Texts("relation/@type"), n.Texts("key")...), " ")}
	}
	if n.Children == nil {
		return append(found, path+" "+n.Text)
	}
	for _, child := range n.Children {
		found = append(found, leaves(child, path+"/")...)
	}
	return found
}

// explanations gives, for each difference in the manual, how the leaves start
// that only ReDBox has (-) and that only we have (+).
var explanations = map[string][]string{
	"Dates have no added time or zone": {
		"-/@dateAccessioned", "+/@dateAccessioned", "-/dates[dc.created]/date[dateFrom] ", "+/dates[dc.created]/date[dateFrom] ",
		"-/coverage/temporal/date[dateFrom] ", "+/coverage/temporal/date[dateFrom] ", "-/coverage/temporal/date[dateTo] ", "+/coverage/temporal/date[dateTo] ",
	},
	"The landing page's identifier type is `uri`, not `local": {"-/identifier[local] http", "+/identifier[uri] http"},
	"No contact e-mail":           {"-/location/address/electronic[email]"},
	"Descriptions are plain text": {"-/description[full] <p>", "+/description[full] The", "-/description[brief] <p>", "+/description[brief] The"},
	"Publications and websites have identifier type `url`, not `uri": {
		"-/relatedInfo[publication]/identifier[uri]", "+/relatedInfo[publication]/identifier[url]",
		"-/relatedInfo[website]/identifier[uri]", "+/relatedInfo[website]/identifier[url]",
	},
	"A service's identifier that is no URI has type `local": {"-/relatedInfo[service]/identifier[uri]", "+/relatedInfo[service]/identifier[local]"},
	"The ANZSRC subject has a `termIdentifier":              {"+/subject[anzsrc-for]/@termIdentifier"},
	"A curated service is related once":                     {"-/relatedObject hasAssociationWith redbox-mint"},
	"No relation to a service whose key names no authority": {"-/relatedObject hasAssociationWith avivo"},
}

func TestDifferencesFromReDBox(t *testing.T) {
	reference, err := os.ReadFile(testenv.Shared(t, "corpus", "redbox", "v1.9-collection.rif.xml"))
	if err != nil {
		t.Fatal(err)
	}
	im := crosswalk.ReadFile(t, testenv.Shared(t, "corpus", "redbox", "v1.9-collection.tfpackage"), mappers.ReadOptions{})
	theirDoc, ourDoc := crosswalk.Output{Bytes: reference}.XML(t), im.Write(t, "rif", mappers.WriteOptions{Embedded: true}).XML(t)
	ourDoc.Want(t, "registryObject/key", theirDoc.Texts("registryObject/key")...)
	theirs, ours := leaves(theirDoc.All("registryObject/collection")[0], ""), leaves(ourDoc.All("registryObject/collection")[0], "")
	only := func(sign string, these, those []string) (found []string) {
		for _, leaf := range these {
			if !slices.Contains(those, leaf) {
				found = append(found, sign+strings.TrimPrefix(leaf, "collection[collection]"))
			}
		}
		return found
	}
	differences := append(only("-", theirs, ours), only("+", ours, theirs)...)
	for _, row := range crosswalk.Table(t, testenv.Root(t, "docs", "formats", "redbox.md"), "Differences from ReDBox's own RIF-CS") {
		if explanations[row[0]] == nil {
			t.Errorf("no test of %q", row[0])
		}
		for _, start := range explanations[row[0]] {
			before := len(differences)
			differences = slices.DeleteFunc(differences, func(d string) bool { return strings.HasPrefix(d, start) })
			if len(differences) == before {
				t.Errorf("%q explains %s, which is no difference", row[0], start)
			}
		}
	}
	if len(differences) > 0 {
		t.Errorf("not explained:\n%s", strings.Join(differences, "\n"))
	}
}
