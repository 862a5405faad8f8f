package ddi

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// unf is the type of the note that holds a Universal Numeric Fingerprint, and so the algorithm's name.
const unf = "VDC:UNF"

// file is a fileDscr or an otherMat.
type file struct {
	datafile.File
	format           string // a fileType that is no MIME type
	cases, variables string
}

// files returns the data files and other materials in the codebook's order.
func (c *codebook) files() []file {
	var files []file
	seen := map[[3]string]bool{}
	for _, e := range fileElements(c.root, nil) {
		f := c.file(e)
		key := [3]string{f.Name, f.URL, f.ID}
		named := key != [3]string{}
		if named && seen[key] || !named && f.Description+f.MediaType+f.format+f.cases+f.variables == "" && len(f.Digests) == 0 {
			continue
		}
		seen[key], f.Position = true, len(files)+1
		files = append(files, f)
	}
	if len(files) > 0 {
		software := c.one(c.field(docCitation+"prodStmt/software", label)).text
		for i := range files {
			files[i].Software = software
		}
	}
	return files
}

func fileElements(parent *input.Element, found []*input.Element) []*input.Element {
	for _, e := range parent.Children("fileDscr", "otherMat") {
		found = fileElements(e, append(found, e))
	}
	return found
}

func (c *codebook) file(e *input.Element) file {
	field := func(path string, text func(*input.Element) string) string {
		return c.one(distinct(c.inOneLanguage(values(e.All(path), text)))).text
	}
	note := func(typ string) string {
		return field("notes", func(note *input.Element) string {
			if strings.EqualFold(note.Attr("type"), typ) {
				return line(note)
			}
			return ""
		})
	}
	f := file{
		format:    field("fileTxt/fileType", verbatim),
		cases:     field("fileTxt/dimensns/caseQnty", verbatim),
		variables: field("fileTxt/dimensns/varQnty", verbatim),
	}
	uri := e.Attr("URI")
	f.ID, f.URL = e.Attr("ID"), biblio.URL(uri)
	if f.URL == "" && uri != "" {
		c.passed = append(c.passed, e.Name+"/@URI (not a URL)")
	}
	f.Name = cmp.Or(field("fileTxt/fileName", verbatim), field("labl", verbatim), datafile.NameIn(uri), f.ID)
	f.Description = cmp.Or(field("fileTxt/fileCont", prose), field("txt", prose), note("DATAVERSE:FILEDESC"))
	if f.MediaType = biblio.MediaType(f.format); f.MediaType != "" {
		f.format = ""
	} else {
		f.MediaType = biblio.MediaType(note("DATAVERSE:CONTENTTYPE"))
	}
	if digest := note(unf); digest != "" {
		f.Digests = []datafile.Digest{{Algorithm: unf, Value: digest}}
	}
	return f
}

func addFiles(study record.Node, files []file) {
	var extents []triples.Term
	for _, f := range files {
		n := f.AddTo(study)
		n.Text(vocab.DCFormat, f.format)
		extents = append(extents,
			addCount(n, vocab.Disco.Term("caseQuantity"), f.cases, "cases"),
			addCount(n, vocab.Disco.Term("variableQuantity"), f.variables, "variables"))
	}
	biblio.AddOrdered(study, vocab.DCTermsExtent, slices.DeleteFunc(extents, triples.Term.IsZero))
}

// addCount gives a file a count, and returns it as an extent of the study.
func addCount(n record.Node, p triples.Term, count, unit string) triples.Term {
	if number, err := strconv.ParseInt(count, 10, 64); err == nil {
		n.Integer(p, number)
	} else {
		n.Text(p, count)
	}
	if count == "" || strings.Contains(strings.ToLower(count), unit) {
		return record.Literal(count, "")
	}
	return record.Literal(count+" "+unit, "")
}
