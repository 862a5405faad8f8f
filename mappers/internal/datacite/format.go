// Package datacite writes a collection of any source as DataCite 4 metadata.
//
// The schema takes an identifier of any type, so a record without a DOI is valid
// and can be harvested, though DataCite would not register it as it is.
// docs/formats/datacite.md has the mapping and its fall-backs.
package datacite

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	namespace = "http://datacite.org/schema/kernel-4"
	schema    = "https://schema.datacite.org/meta/kernel-4/metadata.xsd"
)

// Format is the datacite row of the table of formats.
var Format = format.Format{
	Name:      "datacite",
	Title:     "DataCite 4",
	MediaType: "application/vnd.datacite.datacite+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	XML:       write,
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	creators := biblio.Creators(r)
	byOwner := len(creators) == 0
	if byOwner {
		creators = biblio.Named(r.Linked(vocab.RSLPOwner))
	}
	publisher := publisherOf(w, r)
	year, published := publicationYear(r)
	var missing []string
	require := func(field, value string) {
		if biblio.Blank(value) {
			missing = append(missing, field)
		}
	}
	require("creator", cmp.Or(biblio.Names(creators)...))
	require("title", r.Title().Value())
	require("publisher", publisher)
	require("publication year", year)
	if len(missing) > 0 {
		return nil, format.Missing(missing...)
	}
	if !published {
		w.Warning(r, "it has no date of publication, so publicationYear is taken from its other dates")
	}
	if byOwner {
		w.Warning(r, "it has no creator, so its owner is given as the creator")
	}
	main, others := identifiers(r)

	e := xmlout.New("resource", "xmlns", namespace, "xmlns:xsi", xmlout.XSI, "xsi:schemaLocation", namespace+" "+schema)
	e.Leaf("identifier", main.bare, "identifierType", string(main.scheme))
	list := e.Add("creators")
	for _, creator := range creators {
		list.Append(agent("creator", creator))
	}
	e.Append(titles(r)).Leaf("publisher", publisher).Leaf("publicationYear", year)
	addType(e, r)
	e.Append(subjects(r), contributors(r), dates(r)).Leaf("language", language(r))
	related := relations(r)
	e.Append(alternateIdentifiers(others), relatedIdentifiers(related), sizes(r), formats(r))
	e.Leaf("version", r.Text(biblio.Edition)).Append(rights(r))
	return e.Append(descriptions(r), geoLocations(r), funding(r), relatedItems(related)), nil
}

// publisherOf follows DataCite, for which a publisher is also who holds or archives a resource.
func publisherOf(w *format.Writing, r *view.Resource) string {
	holders := biblio.Names(biblio.Inherited(r, (*view.Resource).Holders))
	return cmp.Or(slices.Concat(biblio.Publishers(r), holders, r.Texts(vocab.Lode.Term("registryGroup")), []string{w.Institution})...)
}

var yearInWords = regexp.MustCompile(`(?:^|[^\d])(1\d{3}|20\d\d)(?:[^\d]|$)`)

// publicationYear returns the year of publication or, failing that, the year in
// which the resource was complete.
func publicationYear(r *view.Resource) (year string, published bool) {
	for _, p := range r.Periods(vocab.DCTermsIssued, vocab.DCTermsAvailable) {
		if year = yearOf(cmp.Or(p.Start, p.End), p.Text); year != "" {
			return year, true
		}
	}
	for _, periods := range [][]view.Period{biblio.Made(r), r.Periods(vocab.DCDate), r.Periods(vocab.RSLPAccumulationDateRange, biblio.Submitted)} {
		for _, p := range periods {
			year = max(year, yearOf(cmp.Or(p.End, p.Start), p.Text))
		}
		if year != "" {
			break
		}
	}
	return year, false
}

func yearOf(date, words string) string {
	if date != "" && date[0] != '-' {
		return date[:4]
	}
	if m := yearInWords.FindStringSubmatch(words); m != nil {
		return m[1]
	}
	return ""
}

type identifier struct {
	scheme biblio.Scheme
	bare   string
	word   string // the source's name for its type
}

// identifiers returns the most persistent identifier, else the record's IRI, and the rest.
func identifiers(r *view.Resource) (main identifier, others []identifier) {
	for _, v := range slices.Concat(r.Identifiers(), r.OtherIdentifiers(), []view.Value{{Text: r.Term.Value()}}) {
		scheme, bare := biblio.Classify(v.Text, v.Type)
		if !slices.ContainsFunc(others, func(id identifier) bool { return id.bare == bare }) {
			others = append(others, identifier{scheme, bare, v.Type})
		}
	}
	best := len(others) - 1
	for _, scheme := range []biblio.Scheme{biblio.DOI, biblio.Handle, biblio.ARK, biblio.URN, biblio.Web} {
		if i := slices.IndexFunc(others, func(id identifier) bool { return id.scheme == scheme }); i >= 0 {
			best = i
			break
		}
	}
	main = others[best]
	main.scheme = cmp.Or(main.scheme, "URI")
	return main, slices.Delete(others, best, best+1)
}

func alternateIdentifiers(ids []identifier) *xmlout.Element {
	e := xmlout.New("alternateIdentifiers")
	for _, id := range ids {
		e.Leaf("alternateIdentifier", id.bare, "alternateIdentifierType", cmp.Or(string(id.scheme), id.word, "local"))
	}
	return e
}
