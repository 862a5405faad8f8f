package web

import (
	"io"
	"slices"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

type download struct{ Name, Title, MediaType, Href string }

// downloads are the formats in which a resource can really be written.
type downloads struct{ Records, RDF []download }

// shortNames are for the record formats whose titles are too long for a button.
var shortNames = map[string]string{
	"iesr": "IESR", "rif": "RIF-CS", "oai_dc": "Dublin Core", "marcxml": "MARCXML", "rslp": "RSLP", "mods": "MODS",
	"premis": "PREMIS", "mets": "METS", "sip": "DSpace SIP", "datacite": "DataCite", "sutrs": "Text", "bsutrs": "Brief text",
}

func shortName(f registry.Format) string {
	if name, ok := shortNames[f.Name]; ok {
		return name
	}
	return f.Title
}

// downloads tries each format, on no more of the triples than the page reads:
// what makes a writer refuse is a field that is missing, not one more value.
func (s *Site) downloads(snapshot *registry.Snapshot, p *presenter, r *view.Resource, small bool) downloads {
	statements := slices.Collect(p.source.Match(r.Term, none, none))
	if small && r.Exists() {
		if graph, err := snapshot.Describe(r.Term); err == nil {
			statements = slices.Collect(graph.All())
		}
	}
	var d downloads
	for _, f := range registry.Formats() {
		if !f.Writes() || !f.Applies(r.Kind()) {
			continue
		}
		one := download{Name: shortName(f), Title: f.Title, MediaType: f.MediaTypes[0], Href: s.links.page(r.Term, "format", f.Name)}
		if f.IsRDF() && canWriteRDF(f.Name, statements) {
			d.RDF = append(d.RDF, one)
		} else if !f.IsRDF() && s.canWriteRecord(f.Name, p.source, r.Term) {
			d.Records = append(d.Records, one)
		}
	}
	return d
}

func canWriteRDF(name string, statements []triples.Triple) bool {
	format, _ := syntax.Lookup(name)
	w := syntax.NewWriter(io.Discard, format, syntax.WriteOptions{})
	for _, t := range statements {
		if w.Write(t.In(none)) != nil {
			return false
		}
	}
	return w.Close() == nil
}

func (s *Site) canWriteRecord(name string, source triples.Source, iri triples.Term) bool {
	format, _ := mappers.Lookup(name)
	w := mappers.NewWriter(io.Discard, format, mappers.WriteOptions{Base: s.links.base, Institution: s.registry.Config().Institution})
	return w.Write(source, iri) == nil && w.Close() == nil
}
