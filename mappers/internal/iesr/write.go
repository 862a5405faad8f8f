package iesr

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var prefixes = []struct {
	prefix    string
	namespace vocab.Namespace
}{{"dc", vocab.DC}, {"dcterms", vocab.DCTerms}, {"iesr", vocab.IESR}, {"rslpcd", vocab.RSLP}}

// qname abbreviates a property or a scheme. It is empty for the zero Term.
func qname(t triples.Term) string {
	for _, p := range prefixes {
		if local, ok := p.namespace.Local(t); ok {
			return p.prefix + ":" + local
		}
	}
	return ""
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	if r.Title().IsZero() {
		return nil, format.Missing("title (dc:title)")
	}
	root := xmlout.New(rootName, "xmlns", namespace)
	for _, p := range prefixes {
		root.Set("xmlns:"+p.prefix, string(p.namespace))
	}
	root.Set("xmlns:xsi", xmlout.XSI)
	members := profile.Members(r, profile.EntityOf(r.Kind()))
	for _, m := range members {
		m.Enclosed = w.Embedded
		fields := m.Fields()
		root.Append(entityElement(m, fields))
		if lacking := lacks(m.Entity, fields); len(lacking) > 0 {
			w.Warning(r, "IESR requires of each "+strings.ToLower(string(m.Entity))+" what the record does not give: "+strings.Join(lacking, ", "))
		}
	}
	for _, m := range members {
		if fields := m.AdminFields(m.Datestamp(w)); len(fields) > 0 {
			admin := root.Add("iesr:" + string(profile.Admin))
			appendKey(admin, qname(profile.About), m.Key)
			appendFields(admin, fields)
		}
	}
	return root, nil
}

func entityElement(m *profile.Member, fields []profile.Field) *xmlout.Element {
	e := xmlout.New("iesr:" + string(m.Entity))
	appendKey(e, "dc:identifier", m.Key)
	if m.Entity == profile.Collection {
		e.Leaf("dc:type", string(m.Entity), "xsi:type", qname(profile.Scheme(profile.DCMIType)))
	}
	appendFields(e, fields)
	return e
}

func appendKey(e *xmlout.Element, name, key string) {
	if profile.IsURI(key) {
		e.Leaf(name, key, "xsi:type", qname(vocab.DCTermsURI))
	} else {
		e.Leaf(name, key)
	}
}

func appendFields(e *xmlout.Element, fields []profile.Field) {
	for _, field := range fields {
		name := qname(field.Property)
		for _, v := range field.Values {
			if field.Target != "" && v.Code != "" {
				appendKey(e, name, v.Code)
				continue
			}
			if !v.Datatype.IsZero() {
				v.Lang = ""
			}
			e.Leaf(name, cmp.Or(v.Code, v.Text), "xml:lang", v.Lang, "xsi:type", qname(v.Datatype))
			// IESR gives a statement and its address as two values.
			if link := v.Link.Value(); v.Code == "" && link != v.Text && field.Index == "" {
				e.Leaf(name, link, "xsi:type", qname(vocab.DCTermsURI))
			}
		}
	}
}

// required are the labels of the rows that IESR demands. Most sources have no
// Dewey class or service, so a record without them is written with a warning.
var required = map[profile.Entity][]string{
	profile.Collection: {"Collection Type", "Coll Has Service", "Subject (DDC)"},
	profile.Service:    {"Service Title", "Service Location", "Access Method", "Access Control", "Svc Administrator"},
	profile.Agent:      {"Agt Organisation"},
}

func lacks(entity profile.Entity, fields []profile.Field) []string {
	return slices.DeleteFunc(slices.Clone(required[entity]), func(label string) bool {
		return slices.ContainsFunc(fields, func(f profile.Field) bool { return f.Label == label })
	})
}
