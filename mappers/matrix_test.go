package mappers_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

// matrixSchemas are those that each output must pass.
var matrixSchemas = map[string][]string{
	"rif":      {"rifcs/registryObjects.xsd"},
	"oai_dc":   {"oai/oai_dc.xsd"},
	"marcxml":  {"marc/MARC21slim.xsd"},
	"mods":     {"mods/mods-3-2.xsd", "mods/mods-3-8.xsd"},
	"premis":   {"premis/PREMIS-v1-0.xsd"},
	"mets":     {"mets/sip.xsd"},
	"sip":      {"mets/sip.xsd"},
	"datacite": {"datacite/metadata.xsd"},
}

// matrixGaps are the outputs that no record of an input can reach, and why.
var matrixGaps = map[[2]string]string{
	{"drai", "premis"}:    "it describes no files",
	{"iesr", "premis"}:    "it describes no files",
	{"marcxml", "premis"}: "its links are read as pages, not files",
	{"oai_dc", "premis"}:  "its links are read as pages, not files",
}

// notRecords are the corpus's code lists and other files that hold no record.
var notRecords = regexp.MustCompile(`^(SOURCES\.tsv|vocab-.*|Languages.*\.csv|.*TF-OBJ-META\.txt|deakin-oai-identify\.xml|erasmus-getrecord\.xml)$`)

// illFormed is the one file that may be refused, with its line.
const illFormed = "us-uc-irvine-entities.2002dtd.xml"

var namesAField = regexp.MustCompile(`it has no \S.*, which the format requires$`)

// perFile bounds the records taken from one file, so that huge finding aids stay quick.
const perFile = 10

// matrixRecord is one record with the triples of its file.
type matrixRecord struct {
	*crosswalk.Import
	mappers.Record
	file string
}

func TestEveryInputReachesEveryOutput(t *testing.T) {
	paths, err := filepath.Glob(testenv.Root(t, "testdata", "samples", "*"))
	if err != nil {
		t.Fatal(err)
	}
	var records []matrixRecord
	for _, path := range append(paths, testenv.SharedGlob(t, "corpus/*/*")...) {
		if !notRecords.MatchString(filepath.Base(path)) {
			records = append(records, spreadOfRecords(t, path)...)
		}
	}
	for _, output := range mappers.Formats() {
		if output.Writes() {
			t.Run(output.Name, func(t *testing.T) {
				t.Parallel()
				checkOutput(t, output, records)
			})
		}
	}
}

func spreadOfRecords(t *testing.T, path string) []matrixRecord {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	name := filepath.Base(path)
	im, err := crosswalk.Try(t, bytes.NewReader(content), mappers.ReadOptions{Name: name})
	if name == illFormed && err != nil && strings.Contains(err.Error(), "line ") {
		return nil
	}
	if err != nil || len(im.Records) == 0 {
		t.Errorf("%s gives %d records: %v %q", name, len(im.Records), err, im.Messages(mappers.Failure))
	}
	var spread []matrixRecord
	step := max(1, len(im.Records)/perFile)
	for i, rec := range im.Records {
		isTop := rec.IRI == rec.Whole
		if len(rec.Public) > 0 && (i%step == 0 || isTop) {
			spread = append(spread, matrixRecord{im, rec, name})
		}
	}
	return spread
}

func checkOutput(t *testing.T, output mappers.Format, records []matrixRecord) {
	options := mappers.WriteOptions{Institution: "Example Registry"}
	if output.Name == "sip" {
		options.Files = testenv.Root(t, "testdata", "files")
	}
	var documents [][]byte
	tried, reached := map[string]int{}, map[string]int{}
	for _, rec := range records {
		if !output.Applies(view.Of(rec.Graph, rec.IRI).Kind()) {
			continue
		}
		tried[rec.Format]++
		out, err := rec.TryWrite(output.Name, options, rec.IRI)
		if _, refused := errors.AsType[*mappers.RecordError](err); err != nil {
			if !refused || !namesAField.MatchString(err.Error()) || len(out.Bytes) > 0 {
				t.Errorf("%s: after %d bytes: %v", rec.file, len(out.Bytes), err)
			}
			continue
		}
		reached[rec.Format]++
		documents = append(documents, checkedDocument(t, output, out))
	}
	for _, input := range mappers.Formats() {
		if !input.Reads() || input.Name == "mint" && tried["mint"] == 0 { // Mint has no collections
			continue
		}
		t.Logf("%s: %d of %d", input.Name, reached[input.Name], tried[input.Name])
		if why, isGap := matrixGaps[[2]string{input.Name, output.Name}]; isGap != (reached[input.Name] == 0) {
			t.Errorf("%d of %d %s records are written; known gap: %q", reached[input.Name], tried[input.Name], input.Name, why)
		}
	}
	for _, schema := range matrixSchemas[output.Name] {
		testenv.ValidXML(t, schema, documents...)
	}
	if output.Name == "rslp" {
		checkRDFXML(t, records)
	}
}

// checkedDocument checks what needs no schema, and returns the XML for one.
func checkedDocument(t *testing.T, output mappers.Format, out crosswalk.Output) []byte {
	t.Helper()
	switch {
	case output.Extension == ".zip":
		archive, err := zip.NewReader(bytes.NewReader(out.Bytes), int64(len(out.Bytes)))
		if err == nil {
			out.Bytes, err = fs.ReadFile(archive, "mets.xml")
		}
		if err != nil {
			t.Fatal(err)
		}
	case matrixSchemas[output.Name] != nil:
	case strings.HasSuffix(output.MediaType, "xml"):
		out.XML(t)
	case len(out.Bytes) == 0 || !utf8.Valid(out.Bytes):
		t.Errorf("not text: %q", out.Bytes)
	}
	return out.Bytes
}

// checkRDFXML has rapper read all the records as one document.
func checkRDFXML(t *testing.T, records []matrixRecord) {
	rslp, _ := mappers.Lookup("rslp")
	var document bytes.Buffer
	var written []triples.Term
	w := mappers.NewWriter(&document, rslp, mappers.WriteOptions{Base: crosswalk.Base})
	for _, rec := range records {
		if w.Write(rec.Graph, rec.IRI) == nil {
			written = append(written, rec.IRI)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	var complaints bytes.Buffer
	rapper := exec.CommandContext(t.Context(), testenv.Program(t, "rapper"), "-q", "-i", "rdfxml", "-o", "ntriples", "-", crosswalk.Base)
	rapper.Stdin, rapper.Stderr = &document, &complaints
	ntriples, err := rapper.Output()
	if err != nil {
		t.Fatalf("rapper: %v\n%.2000s", err, complaints.String())
	}
	described := map[string]bool{}
	for line := range strings.Lines(string(ntriples)) {
		subject, _, _ := strings.Cut(line, " ")
		described[subject] = true
	}
	if lost := slices.DeleteFunc(written, func(iri triples.Term) bool { return described[iri.String()] }); len(lost) > 0 {
		t.Errorf("rapper finds nothing about %d records, such as %s", len(lost), lost[0])
	}
}
