package oai

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// format is a metadata prefix.
type format struct {
	prefix, name      string
	namespace, schema string
	// kinds are the specs of the sets of the kinds that it describes.
	kinds []string
}

func formats() []format {
	var list []format
	for _, row := range [...][2]string{
		{"oai_dc", "oai_dc"}, {"rif", "rif"}, {"marc21", "marcxml"}, {"marc", "marcxml"}, {"mods", "mods"},
		{"mets", "mets"}, {"oai_iesr", "iesr"}, {"datacite", "datacite"},
	} {
		f, _ := mappers.Lookup(row[1])
		// The protocol demands a schema's address, and IESR's is not known.
		list = append(list, format{row[0], f.Name, f.Namespace, cmp.Or(f.Schema, f.Namespace), kindSets(f.Applies)})
	}
	all := kindSets(func(view.Kind) bool { return true })
	return append(list, format{"rdf", "rdfxml", string(vocab.RDF), "http://www.openarchives.org/OAI/2.0/rdf.xsd", all})
}

func kindSets(applies func(view.Kind) bool) (specs []string) {
	for _, kind := range view.Kinds() {
		if applies(kind) {
			specs = append(specs, "kind:"+string(kind))
		}
	}
	return specs
}

func (p *provider) format(prefix string) (format, error) {
	var known []string
	for _, f := range p.formats {
		if f.prefix == prefix {
			return f, nil
		}
		known = append(known, f.prefix)
	}
	return format{}, refuse(cannotDisseminateFormat, "there is no format %.60q; use one of: %s", prefix, strings.Join(known, ", "))
}

// applied reports whether the format describes any kind that an item has had.
func (f format) applied(item registry.Item) bool {
	return slices.ContainsFunc(f.kinds, func(spec string) bool {
		return slices.Contains(item.Sets, spec) || slices.Contains(item.FormerKinds, spec)
	})
}
