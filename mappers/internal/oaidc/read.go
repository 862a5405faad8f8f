package oaidc

import (
	"errors"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func isRecord(e *input.Element, _ record.Options) bool {
	if !e.Is("dc", "qualifieddc", "simpledc", "dublincore", "dublinCore", "metadata", "record") {
		return false
	}
	if e.Is("dc") && (e.Space == namespace || e.Preview().Find("title|identifier|creator") != nil) {
		return true
	}
	return slices.ContainsFunc(e.Preview().Children(), func(child *input.Element) bool {
		return isDublinCore(child.Space) && !child.Is("dc")
	})
}

func isDublinCore(space string) bool { return strings.Contains(space, "purl.org/dc/") }

// description is a record being read.
type description struct {
	*record.Builder
	titled map[string]bool // the languages that have a title
}

// rule adds an element's text to the record, under the element's own property.
type rule func(d *description, p triples.Term, text string, e *input.Element)

type element struct {
	property triples.Term
	add      rule
}

// elements holds the fifteen elements, and the DCMI terms that repositories mix in.
var elements = map[string]element{
	"title":       {vocab.DCTitle, title},
	"creator":     {vocab.DCCreator, creator},
	"subject":     {vocab.DCSubject, subject},
	"description": {vocab.DCDescription, prose},
	"publisher":   {vocab.DCPublisher, words},
	"contributor": {vocab.DCContributor, words},
	"date":        {vocab.DCDate, date},
	"type":        {vocab.DCType, words},
	"format":      {vocab.DCFormat, words},
	"identifier":  {vocab.DCIdentifier, identifier},
	"source":      {vocab.DCSource, linkOrWords},
	"language":    {vocab.DCLanguage, language},
	"relation":    {vocab.DCRelation, linkOrWords},
	"coverage":    {vocab.DCCoverage, coverage},
	"rights":      {vocab.DCRights, linkOrWords},

	"abstract":              {vocab.DCTermsAbstract, prose},
	"accessRights":          {vocab.DCTermsAccessRights, linkOrWords},
	"alternative":           {vocab.DCTermsAlternative, words},
	"available":             {vocab.DCTermsAvailable, date},
	"bibliographicCitation": {vocab.DCTermsBibliographicCitation, words},
	"created":               {vocab.DCTermsCreated, date},
	"extent":                {vocab.DCTermsExtent, words},
	"isPartOf":              {vocab.DCTermsIsPartOf, linkOrWords},
	"isReferencedBy":        {vocab.DCTermsIsReferencedBy, linkOrWords},
	"issued":                {vocab.DCTermsIssued, date},
	"license":               {vocab.DCTermsLicense, linkOrWords},
	"modified":              {vocab.DCTermsModified, date},
	"provenance":            {vocab.DCTermsProvenance, prose},
	"references":            {vocab.DCTermsReferences, linkOrWords},
	"spatial":               {vocab.DCTermsSpatial, linkOrWords},
	"tableOfContents":       {vocab.DCTerms.Term("tableOfContents"), prose},
	"temporal":              {vocab.DCTermsTemporal, period},
}

func read(r *record.Reading, e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	fields := slices.DeleteFunc(e.Children(), func(child *input.Element) bool {
		_, known := elements[child.Name]
		return !known || !isDublinCore(child.Space) && child.Space != e.Space && child.Space != "" || plainText(child) == ""
	})
	if len(fields) == 0 {
		r.Refuse(e.Line, r.Header.Identifier, errors.New("it has no Dublin Core element with any text"))
		return nil
	}
	d := &description{Builder: record.New(mint(r, e, fields), view.Collection), titled: map[string]bool{}}
	d.Line = e.Line
	for _, field := range fields {
		element := elements[field.Name]
		element.add(d, element.property, plainText(field), field)
	}
	if len(texts(fields, "identifier")) == 0 {
		d.Identifier(r.Header.Identifier, "")
	}
	if len(d.titled) == 0 {
		r.Warn(e.Line, "the record has no title")
	}
	r.Unmapped(e.Unread()...)
	return r.Emit(d.Builder)
}

func plainText(e *input.Element) string {
	if len(e.Children()) > 0 {
		return e.Paragraphs()
	}
	return input.PlainText(e.RawText())
}

func texts(fields []*input.Element, name string) []string {
	var texts []string
	for _, field := range fields {
		if field.Is(name) {
			texts = append(texts, input.OneLine(plainText(field)))
		}
	}
	return texts
}

func prose(d *description, p triples.Term, text string, e *input.Element) {
	d.LangText(p, text, e.Lang)
}

func words(d *description, p triples.Term, text string, e *input.Element) {
	d.LangText(p, input.OneLine(text), e.Lang)
}

func title(d *description, p triples.Term, text string, e *input.Element) {
	lang := record.Literal(text, e.Lang).Lang()
	if d.titled[lang] {
		p = vocab.DCTermsAlternative
	}
	d.titled[lang] = true
	words(d, p, text, e)
}

func creator(d *description, _ triples.Term, text string, e *input.Element) {
	d.Creator(d.Name(input.OneLine(text), e.Lang))
}

func subject(d *description, _ triples.Term, text string, e *input.Element) {
	s := view.Subject{Label: input.OneLine(text), Lang: e.Lang}
	_, scheme, _ := strings.Cut(strings.ToLower(e.Attr("type")), ":")
	if code, ok := strings.CutPrefix(s.Label, "ddc:"); ok {
		s.Label, scheme = code, "ddc"
	}
	switch scheme {
	case "ddc", "lcc", "udc", "nlm":
		s = view.Subject{Code: s.Label, Scheme: scheme}
	case "lcsh", "mesh":
		s.Scheme = scheme
	}
	d.Subject(s)
}

func date(d *description, p triples.Term, text string, _ *input.Element) {
	d.Date(p, input.OneLine(text))
}

func identifier(d *description, p triples.Term, text string, _ *input.Element) {
	text = input.OneLine(text)
	d.Text(p, text)
	if isURL(text) {
		d.Link(vocab.FOAFPage, text)
	}
}

func isURL(text string) bool {
	return (strings.HasPrefix(text, "http://") || strings.HasPrefix(text, "https://")) && record.LinkTerm(text).IsIRI()
}

func linkOrWords(d *description, p triples.Term, text string, e *input.Element) {
	if isURL(text) {
		d.Link(p, text)
	} else {
		words(d, p, text, e)
	}
}

// language keeps a code as it is, and turns a name or a locale into one.
func language(d *description, p triples.Term, text string, _ *input.Element) {
	if code, ok := input.Language(text); ok && len(text) > 3 {
		text = code
	}
	d.Text(p, input.OneLine(text))
}

func coverage(d *description, p triples.Term, text string, e *input.Element) {
	if _, _, isDate := input.DateRange(text); isDate {
		period(d, vocab.DCTermsTemporal, text, e)
	} else {
		linkOrWords(d, p, text, e)
	}
}

func period(d *description, p triples.Term, text string, e *input.Element) {
	switch start, end, isDate := input.DateRange(text); {
	case !isDate:
		words(d, p, text, e)
	case start == end:
		d.Text(p, start)
	default:
		d.Text(p, start+"/"+end)
	}
}
