package ddi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const summary = "stdyDscr/stdyInfo/sumDscr/"

func (c *codebook) addSubjects(n record.Node) {
	for _, name := range []string{"keyword", "topcClas"} {
		for _, v := range c.inOneLanguage(values(c.root.All("stdyDscr/stdyInfo/subject/"+name), label)) {
			n.Subject(view.Subject{Label: v.text, Lang: v.tag(), Scheme: v.Attr("vocab")})
		}
	}
}

func (c *codebook) addCoverage(n record.Node) {
	c.addPeriods(n, vocab.DCTermsTemporal, summary+"timePrd")
	c.addPeriods(n, biblio.Collected, summary+"collDate")
	for _, name := range []string{"nation", "geogCover"} {
		addAll(n, vocab.DCTermsSpatial, c.field(summary+name, label), value.literal)
	}
	for _, box := range c.root.All(summary + "geoBndBox") {
		if len(values(box.Children("northBL", "southBL", "westBL", "eastBL"), peek)) == 4 {
			n.Value(vocab.DCTermsSpatial, view.Value{Type: "iso19139dcmiBox", Text: fmt.Sprintf(
				"northlimit=%s; southlimit=%s; westlimit=%s; eastlimit=%s",
				box.Find("northBL").Text(), box.Find("southBL").Text(), box.Find("westBL").Text(), box.Find("eastBL").Text())})
		}
	}
}

// addPeriods pairs each start with the end that follows it.
func (c *codebook) addPeriods(n record.Node, p triples.Term, path string) {
	found := c.inOneLanguage(values(c.root.All(path), date))
	for i := 0; i < len(found); i++ {
		text := day(found[i].text)
		_, isDate := input.Date(text)
		switch event := found[i].Attr("event"); {
		case event == "start" && i+1 < len(found) && found[i+1].Attr("event") == "end":
			i++
			n.Text(p, period(text, day(found[i].text)))
		case event == "start" && isDate:
			n.Text(p, text+"/")
		case event == "end" && isDate:
			n.Text(p, "/"+text)
		default:
			if start, end, ok := input.DateRange(text); ok {
				text = start + "/" + end
			}
			n.Text(p, text)
		}
	}
}

// day drops the time, which in a period is only its exporter's padding.
func day(text string) string {
	if date, ok := input.Date(text); ok {
		text, _, _ = strings.Cut(date, "T")
	}
	return text
}

func period(start, end string) string {
	if p := view.ParsePeriod(start + "/" + end); p.Text == "" {
		return p.String()
	}
	return start + " – " + end
}

func (c *codebook) addRights(n record.Node) {
	const use = "stdyDscr/dataAccs/useStmt/"
	for _, name := range []string{"restrctn", "specPerm"} {
		addAll(n, vocab.DCTermsAccessRights, c.field(use+name, prose), value.literal)
	}
	// Dataverse 4 puts its terms of use straight under stdyDscr.
	for _, path := range []string{use + "conditions", studyCitation + "prodStmt/copyright"} {
		addAll(n, vocab.DCRights, c.field(path, prose), value.literal)
	}
	for _, terms := range c.root.All("stdyDscr/useStmt") {
		n.Text(vocab.DCRights, input.PlainText(terms.OwnText()))
	}
	for _, note := range c.root.All("stdyDscr/dataAccs/notes") {
		switch note.Attr("type") {
		case "DVN:TOA":
			n.Text(vocab.DCTermsAccessRights, prose(note))
		case "DVN:TOU":
			n.Text(vocab.DCRights, prose(note))
		}
	}
}

func (c *codebook) addRelated(n record.Node) {
	holdingsURL := func(e *input.Element) string { return biblio.URL(e.Attr("URI")) }
	pages := c.field(studyCitation+"holdings", holdingsURL)
	if len(pages) == 0 {
		pages = c.field(docCitation+"holdings", holdingsURL)
	}
	for _, page := range pages {
		n.Link(vocab.FOAFPage, page.text)
	}
	for _, v := range c.field(studyCitation+"serStmt/serName", line) {
		n.Value(vocab.DCRelation, view.Value{Text: v.text, Lang: v.tag(), Type: biblio.Series, Link: biblio.URL(v.Parent.Attr("URI"))})
	}
	// Dataverse 4 puts these under stdyInfo.
	const materials = "stdyDscr/othrStdyMat|stdyInfo/"
	c.addCited(n, vocab.DCTermsIsReferencedBy, materials+"relPubl", biblio.Publication)
	c.addCited(n, vocab.DCRelation, materials+"relStdy", "dataset")
	c.addCited(n, vocab.DCRelation, materials+"relMat", "material")
}

func (c *codebook) addCited(n record.Node, p triples.Term, path, typ string) {
	described := func(e *input.Element) string { return cmp.Or(citationText(e), citationLink(e)) }
	for _, v := range c.inOneLanguage(values(c.root.All(path), described)) {
		n.Value(p, view.Value{Text: citationText(v.Element), Link: citationLink(v.Element), Type: typ})
	}
}

// citationText prefers the citation in words to the structured one that repeats it.
func citationText(e *input.Element) string {
	words := e.Flatten(func(child *input.Element) input.Break {
		switch {
		case child.Is("citation"):
			return input.Omit
		case child.Is("p", "br", "ExtLink"):
			return input.Space
		}
		return input.Inline
	})
	texts := slices.Concat([]string{words}, e.Texts("citation/biblCit"), e.Texts("citation/titlStmt/titl"))
	return input.OneLine(input.PlainText(cmp.Or(texts...)))
}

func citationLink(e *input.Element) string {
	for _, id := range e.Texts("citation/titlStmt/IDNo") {
		if scheme, bare := biblio.Classify(id, ""); scheme == biblio.DOI {
			return "https://doi.org/" + bare
		}
	}
	return cmp.Or(slices.Concat(attrs(e.All("//ExtLink"), "URI"), attrs(e.All("citation/holdings"), "URI"))...)
}
