package ddi

import (
	"cmp"
	"errors"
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

// A codebook cites itself and then the study.
const (
	docCitation   = "docDscr/citation/"
	studyCitation = "stdyDscr/citation/"
)

func (c *codebook) study() (*record.Builder, error) {
	if n := len(c.root.Children("stdyDscr")); n > 1 {
		c.Warn(c.root.Line, fmt.Sprintf("the codebook has %d study descriptions, which are read as one study", n))
	}
	title, otherTitles := c.titles()
	ids, files := c.identifiers(), c.files()
	if title.text == "" && len(ids) == 0 && len(files) == 0 {
		return nil, errors.New("the codebook has no title (titl), identifier (IDNo) or file (fileDscr)")
	}
	if title.text == "" {
		c.Warn(c.root.Line, "the study has no title (stdyDscr/citation/titlStmt/titl)")
	}

	b := record.New(c.mint(ids, files), view.Collection)
	b.Line = c.root.Line
	b.Add(vocab.RDFType, vocab.VIVODataset)
	b.Text(vocab.DCType, "dataset")
	b.Add(vocab.DCTitle, title.literal())
	addAll(b.Node, vocab.DCTermsAlternative, otherTitles, value.literal)
	addAll(b.Node, biblio.Subtitle, c.field(studyCitation+"titlStmt/subTitl", line), value.literal)
	c.addIdentifiers(b, ids)
	c.addAuthors(b)
	c.addPublishers(b)
	c.addDates(b, ids)
	biblio.AddOrdered(b.Node, vocab.DCTermsAbstract, terms(c.field("stdyDscr/stdyInfo/abstract", prose), value.literal))
	c.addSubjects(b.Node)
	c.addCoverage(b.Node)
	c.addRights(b.Node)
	c.addRelated(b.Node)
	addFiles(b.Node, files)

	if version := c.root.Find(docCitation + "verStmt/version"); strings.EqualFold(version.Attr("type"), "DRAFT") {
		b.Unpublished = true
		c.Warn(version.Line, "the study is a draft, so it is kept private")
	}
	return b, nil
}

func addAll(n record.Node, p triples.Term, found []value, term func(value) triples.Term) {
	for _, v := range found {
		n.Add(p, term(v))
	}
}

// titles also settles the language: the one asked for, then the first title's.
func (c *codebook) titles() (title value, others []value) {
	titles := slices.Concat(
		values(c.root.All(studyCitation+"titlStmt/titl"), line),
		values(c.root.All(studyCitation+"titlStmt/parTitl"), line))
	own := len(titles) > 0
	if !own {
		titles = values(c.root.All(docCitation+"titlStmt/titl"), line)
	}
	asked := baseLanguage(c.Language)
	if len(titles) > 0 {
		title = titles[0]
	}
	c.languages = slices.DeleteFunc([]string{asked, title.language()}, func(l string) bool { return l == "" })
	if i := slices.IndexFunc(titles, func(v value) bool { return asked != "" && v.language() == asked }); i >= 0 {
		title = titles[i]
	}
	if !own && title.text != "" {
		c.Warn(title.Line, "the study has no title, so the codebook's is used (docDscr/citation/titlStmt/titl)")
	}
	others = distinct(append(titles, values(c.root.All(studyCitation+"titlStmt/altTitl"), line)...))
	return title, slices.DeleteFunc(others, func(v value) bool { return v.text == title.text })
}

func (c *codebook) addAuthors(b *record.Builder) {
	entries := c.inOneLanguage(values(c.root.All(studyCitation+"rspStmt/AuthEnty"), label))
	mayBeList := !c.KeepNames && len(distinct(slices.Clone(entries))) == 1
	for _, entry := range entries {
		authors, doubtful := splitAuthors(entry.text, mayBeList)
		if doubtful {
			c.Warn(entry.Line, fmt.Sprintf("%q is read as two people; if it is one, use --keep-names", entry.text))
		}
		orcid := ""
		if len(authors) == 1 {
			orcid = orcidOf(entry.Element)
		}
		for _, a := range authors {
			iri := c.Mint(record.Agents, a.name, c.Local(b.IRI))
			if orcid != "" {
				iri, a.kind = c.MintGlobal(record.Agents, orcid), view.Person
			}
			agent := b.Agent(iri, a.kind, a.name)
			agent.Identifier(orcid, "orcid")
			agent.Text(biblio.Affiliation, a.affiliation)
			agent.Text(biblio.Affiliation, input.OneLine(entry.Attr("affiliation")))
			b.Creator(agent)
		}
	}
}

func orcidOf(author *input.Element) string {
	for _, id := range append(attrs(author.Children("ExtLink"), "URI"), author.Attr("agentIdentifier")) {
		if scheme, bare := biblio.Classify(id, "orcid"); scheme == biblio.ORCID {
			return "https://orcid.org/" + bare
		}
	}
	return ""
}

func attrs(elements []*input.Element, name string) []string {
	var found []string
	for _, e := range elements {
		if attr := e.Attr(name); attr != "" {
			found = append(found, attr)
		}
	}
	return found
}

func (c *codebook) addPublishers(b *record.Builder) {
	producers := c.field(studyCitation+"prodStmt/producer", label)
	distributors := c.field(studyCitation+"distStmt/distrbtr", label)
	addAll(b.Node, biblio.Producer, producers, value.untagged)
	addAll(b.Node, biblio.Distributor, distributors, value.untagged)
	addAll(b.Node, biblio.Funder, c.field(studyCitation+"prodStmt/fundAg", label), value.untagged)

	publishers := c.field(docCitation+"prodStmt/producer", label)
	for _, fallBack := range [][]value{distributors, producers} {
		if len(publishers) == 0 {
			publishers = fallBack
		}
	}
	if len(publishers) == 0 {
		publishers = c.field(docCitation+"distStmt/distrbtr", label)
	}
	biblio.AddOrdered(b.Node, vocab.DCPublisher, terms(publishers, value.untagged))
	if holders := slices.Concat(distributors, publishers); len(holders) > 0 {
		b.Institution = holders[0].text
	}
}

func (c *codebook) addDates(b *record.Builder, ids []identifier) {
	b.Date(vocab.DCTermsCreated, c.one(c.field(studyCitation+"prodStmt/prodDate", date)).text)
	issued := c.field(studyCitation+"distStmt/distDate", date)
	// Dataverse gives the codebook the study's own DOI or handle, and its date of release.
	if len(issued) == 0 && slices.ContainsFunc(ids, func(id identifier) bool { return id.ofCodebook && id.isGlobal() }) {
		if issued = c.field(docCitation+"distStmt/distDate", date); len(issued) == 0 {
			issued = c.field(docCitation+"verStmt/version", releaseDate)
		}
	}
	b.Date(vocab.DCTermsIssued, c.one(issued).text)
}

// date returns the attribute or else the text as W3CDTF, and failing that as written.
func date(e *input.Element) string {
	attribute, text := e.Attr("date"), e.Text()
	for _, written := range []string{attribute, text} {
		if date, ok := input.Date(written); ok {
			return date
		}
	}
	return cmp.Or(attribute, text)
}

func releaseDate(version *input.Element) string {
	if date, ok := input.Date(version.Attr("date")); ok && version.Attr("type") == "RELEASED" {
		return date
	}
	return ""
}
