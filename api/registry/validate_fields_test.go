package registry_test

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/shapes"
)

// fieldRow is a row of validate_fields.tsv, with one of its alternative fields or none.
type fieldRow struct{ format, kind, element, field string }

func (r fieldRow) value() string {
	switch {
	case r.format == "redbox" && r.element == "location" && strings.Contains(r.field, "gn:name"):
		return "Shelf 4"
	case r.field == "iesr:hasService":
		return "https://example.org/service"
	case r.field == "relatedObject/key" || r.format == "iesr" && (r.element == "party" || r.element == "administrator"):
		return "https://example.org/" + strings.Replace(r.element, "administrator", "party", 1)
	case r.format == "redbox" && (r.element == "party" || r.element == "activity"):
		return "https://example.org/key"
	case r.field == "dc:license.dc:identifier":
		return "https://example.org/licence"
	case r.field == "Email":
		return "desk@example.org"
	case r.field == "ANZSRC_FOR_1":
		return "0602"
	}
	return cmp.Or(map[string]string{
		"date": "1999", "temporal": "1999", "created": "1999", "existence": "1999", "dewey": "621", "level": "fonds",
		"location": "https://example.org/a", "fileAddress": "https://example.org/a", "service": "https://example.org/a",
		"accessPolicy": "https://example.org/a", "accessMethod": "webpage",
	}[r.element], "Specimen")
}

var xmlStep = regexp.MustCompile(`^([\w:]+)(?:\[@([\w:]+="[^"]+")\])?$`)

// nest returns the XML for a path, and an attribute for the element around it.
func nest(path, value string) (attribute, content string) {
	step, rest, deeper := strings.Cut(path, "/")
	if name, isAttribute := strings.CutPrefix(step, "@"); isAttribute {
		return fmt.Sprintf(` %s=%q`, name, value), ""
	} else if path == "" {
		return "", ""
	}
	content = value
	if deeper {
		attribute, content = nest(rest, value)
	}
	m := xmlStep.FindStringSubmatch(step)
	return "", fmt.Sprintf("<%s %s%s>%s</%[1]s>", m[1], m[2], attribute, content)
}

const dublinCore = `xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"`

// document returns a bare record of the row's format, with the row's field if it has one.
func (r fieldRow) document() string {
	switch r.format {
	case "isad-csv", "mint":
		return r.table()
	case "redbox":
		members := `"redbox:formVersion": "1.9", "dc:title": "T"`
		if r.element == "title" {
			members = `"redbox:formVersion": "1.9", "dc:identifier.rdf:PlainLiteral": "X"`
		}
		if key, tick, both := strings.Cut(r.field, " and "); both {
			members += fmt.Sprintf(`, %q: "Cite me", %q: "on"`, key, tick)
		} else if key != "" {
			members += fmt.Sprintf(`, %q: %q`, key, r.value())
		}
		return "{" + members + "}"
	case "marcxml":
		var field string
		if tag, code, ok := strings.Cut(r.field, " $"); ok {
			field = fmt.Sprintf(`<datafield tag=%q ind1=" " ind2="0"><subfield code=%q>%s</subfield></datafield>`, tag, code, r.value())
		}
		return `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader><controlfield tag="001">1</controlfield>
			<datafield tag="500" ind1=" " ind2=" "><subfield code="a"> </subfield></datafield>` + field + `</record>`
	default:
		return r.markup()
	}
}

func (r fieldRow) table() string {
	header, row := "legacyId,levelOfDescription,identifier,title", "1,,,T"
	if r.element == "title" {
		row = "1,,X,"
	}
	if r.format == "mint" {
		header, row = map[string]string{
			"person": "ID,Given_Name,Family_Name", "organization": "ID,Name,Parent_Group_ID",
			"activity": "ID,Title,Investigators", "service": "ID,Name,Type",
		}[r.kind], "1,Ann,"
	}
	cells := strings.Split(row, ",")
	if i := slices.Index(strings.Split(header, ","), r.field); i >= 0 {
		cells[i] = r.value()
	} else if r.field != "" {
		header, cells = header+","+r.field, append(cells, r.value())
	}
	return header + "\n" + strings.Join(cells, ",") + "\n"
}

func (r fieldRow) markup() string {
	attribute, content := nest(r.field, r.value())
	switch r.format {
	case "ead":
		return `<ead><eadheader><eadid>E</eadid></eadheader><archdesc` + attribute + `>` + content + `</archdesc></ead>`
	case "ddi":
		if r.element == "fileAddress" {
			return `<codeBook><stdyDscr/>` + strings.Replace(cmp.Or(content, "<fileDscr ></fileDscr>"), "></", "><fileTxt><fileName>f</fileName></fileTxt></", 1) + `</codeBook>`
		}
		return `<codeBook>` + cmp.Or(content, "<stdyDscr/>") + `<fileDscr ID="F"><fileTxt><fileName>f</fileName></fileTxt></fileDscr></codeBook>`
	case "oai_dc":
		return `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" ` + dublinCore + `><dc:language>en</dc:language>` + content + `</oai_dc:dc>`
	case "drai":
		if r.kind == "service" {
			content += `<collection_url>https://example.org/</collection_url>`
		}
		return `<collection id="1"><collection_title>T</collection_title>` + content + `</collection>`
	case "iesr":
		entity := map[string]string{"collection": "Collection", "service": "Service"}[r.kind]
		return fmt.Sprintf(`<iesrDescription xmlns="http://iesr.ac.uk/" xmlns:iesr="http://iesr.ac.uk/terms/#" xmlns:rslpcd="http://purl.org/rslp/terms#"
			xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" %s><iesr:%s><dc:identifier>urn:x:1</dc:identifier><dc:title>T</dc:title>%s</iesr:%[2]s>
			<iesr:Agent><dc:identifier>https://example.org/party</dc:identifier><dc:title>A</dc:title></iesr:Agent></iesrDescription>`, dublinCore, entity, content)
	}
	object := func(key, class, content string) string {
		return fmt.Sprintf(`<registryObject group="G"><key>https://example.org/%s</key><originatingSource>s</originatingSource><%s type="t">%s</%[2]s></registryObject>`, key, class, content)
	}
	class := strings.Replace(r.kind, "any", "collection", 1)
	if r.element == "collection" || r.element == "existence" {
		class = "party"
	}
	return `<registryObjects xmlns="http://ands.org.au/standards/rif-cs/registryObjects">` + object("it", class, content) +
		object("party", "party", "") + object("activity", "activity", "") + object("collection", "collection", "") + `</registryObjects>`
}

// naming returns the messages that name a field for the file's first record, in any profile.
func (r fieldRow) naming(t *testing.T, reg *registry.Registry, field string) (messages []string) {
	for _, profile := range shapes.Profiles() {
		options := registry.ValidateFilesOptions{}
		options.From, options.Profile = r.format, profile
		v, err := reg.ValidateFiles(t.Context(), streams(r.document()), options)
		if err != nil || len(v.Failures) > 0 {
			t.Fatalf("%v, %v in %s", err, v, r.document())
		}
		for _, verdict := range v.Records {
			if r.format == "rif" && !strings.Contains(verdict.IRI, "example-org-it-") {
				continue
			}
			for _, f := range verdict.Findings {
				if f.Field == field && (field != "relatedObject/key" || strings.Contains(f.Message, relationWords[r.element])) {
					messages = append(messages, f.Message)
				}
			}
		}
	}
	return slices.Compact(messages)
}

var relationWords = map[string]string{"party": "person", "activity": "project", "collection": "a collection"}

func TestAddingTheNamedFieldClearsTheFinding(t *testing.T) {
	table, err := os.ReadFile("validate_fields.tsv")
	if err != nil {
		t.Fatal(err)
	}
	reg := open(t)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		t.Run(strings.Join(cells[:3], " "), func(t *testing.T) {
			row := fieldRow{format: cells[0], kind: cells[1], element: cells[2]}
			if row.naming(t, reg, cells[3]) == nil {
				t.Errorf("no finding names %s in %s", cells[3], row.document())
			}
			for _, row.field = range strings.Split(cells[3], " or ") {
				if left := row.naming(t, reg, cells[3]); left != nil {
					t.Errorf("%s leaves %q", row.document(), left)
				}
			}
		})
	}
}
