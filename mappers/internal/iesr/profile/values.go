package profile

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Value is one value of a row.
type Value struct {
	// Text is for people. It is never empty.
	Text, Lang string
	// Link is the resource or address that the value stands for, if any.
	Link triples.Term
	// Code is what XML holds in place of Text, if they differ: a linked entity's
	// key, a subject's notation, a date as a range.
	Code string
	// Scheme names the encoding scheme. Datatype is set too if IESR can name it.
	Scheme   string
	Datatype triples.Term
}

// in returns the value as one of a scheme.
func (v Value) in(scheme string) Value {
	v.Datatype = Scheme(scheme)
	v.Scheme = cmp.Or(SchemeName(v.Datatype), scheme)
	return v
}

func literal(t triples.Term) Value {
	v := Value{Text: t.Value(), Lang: t.Lang(), Scheme: SchemeName(t.Datatype())}
	if v.Scheme != "" {
		v.Datatype = t.Datatype()
	}
	return v
}

// Sources returns the properties that fill the row for a resource.
func (row *Row) Sources(r *view.Resource) []triples.Term {
	sources := append(terms{row.Property}, row.Also...)
	if len(row.Else) == 0 || len(r.Objects(sources...)) > 0 {
		return sources
	}
	for _, p := range row.Else {
		if len(r.Objects(p)) > 0 {
			return terms{p}
		}
	}
	return sources
}

// values returns what the row holds for a resource, if it is not a row of links.
func (row *Row) values(r *view.Resource) []Value {
	sources := row.Sources(r)
	if len(r.Objects(sources...)) == 0 {
		return nil
	}
	read := row.read
	if read == nil {
		read = general
	}
	var values []Value
	seen := map[Value]bool{}
	for _, v := range read(r, sources) {
		if v.Scheme == "" && v.Lang == "" && sources[0] == row.Property && Listed(row.implied, v.Text) {
			v = v.in(row.implied)
		}
		if v.Link.IsZero() && IsURI(v.Text) {
			v.Link = triples.IRI(v.Text)
		}
		if strings.TrimSpace(v.Text) != "" && !seen[v] && Find(row.Entity, row.Property, v.Scheme) == row {
			seen[v] = true
			values = append(values, v)
		}
	}
	return values
}

// general takes literals from their terms, for their datatypes, and the rest from the view.
func general(r *view.Resource, properties []triples.Term) []Value {
	type key struct{ text, scheme string }
	typed := map[key]Value{}
	for _, t := range r.Literals(properties...) {
		if v := literal(t); v.Scheme != "" {
			typed[key{v.Text, v.Scheme}] = v
		}
	}
	var values []Value
	for _, v := range r.Values(properties...) {
		value, ok := typed[key{v.Text, v.Scheme}]
		if !ok {
			value = qualified(v)
		}
		values = append(values, value)
	}
	return values
}

func qualified(v view.Value) Value {
	value := Value{Text: v.String(), Lang: v.Lang}
	if link := linkTerm(v.Link); link.IsIRI() {
		value.Link = link
		if v.Text == "" {
			return value.in(URI)
		}
	}
	return value
}

func titles(r *view.Resource, _ []triples.Term) []Value {
	var values []Value
	for _, t := range r.Titles() {
		values = append(values, literal(t))
	}
	return values
}

// identifiers leaves out the key, which has a row of its own.
func identifiers(r *view.Resource, properties []triples.Term) []Value {
	key := Key(r)
	return slices.DeleteFunc(general(r, properties), func(v Value) bool {
		return v.Text == key && !isLocalScheme(v.Scheme) || v.Text == ownName(r.Term)
	})
}

// collectionIdentifiers counts a web page as an identifier, unless a service has it.
func collectionIdentifiers(r *view.Resource, properties []triples.Term) []Value {
	var served []string
	for _, service := range r.Linked(HasService) {
		served = append(served, service.Texts(vocab.RSLPLocator)...)
	}
	stated := r.Texts(vocab.DCIdentifier)
	return slices.DeleteFunc(identifiers(r, properties), func(v Value) bool {
		return slices.Contains(served, v.Text) && !slices.Contains(stated, v.Text)
	})
}

// languages gives a code in place of an IRI that ends in one.
func languages(r *view.Resource, properties []triples.Term) []Value {
	values := general(r, properties)
	for i, v := range values {
		if iri := v.Link.Value(); iri != "" {
			if code := path.Base(iri); Listed(RFC3066, code) {
				values[i] = Value{Text: code}
			}
		}
	}
	return values
}

func subjects(r *view.Resource, properties []triples.Term) []Value {
	datatypes := map[string]triples.Term{}
	for _, t := range r.Literals(properties...) {
		if name := SchemeName(t.Datatype()); name != "" {
			datatypes[strings.ToLower(name)] = t.Datatype()
		}
	}
	var values []Value
	for _, s := range r.Subjects() {
		v := Value{Text: s.String(), Lang: s.Lang, Link: linkTerm(s.IRI)}.in(s.Scheme)
		if datatype, ok := datatypes[s.Scheme]; ok {
			v.Scheme, v.Datatype = SchemeName(datatype), datatype
		}
		switch {
		case s.Code+s.Label+s.Scheme == "":
			v = v.in(URI)
		case s.Code == "" || s.Label == "":
		case v.Scheme == DDC || v.Scheme == JACS:
			v.Text, v.Code = s.Code+" "+s.Label, s.Code
		default:
			v.Text, v.Code = s.Code+" "+s.Label, s.Label
		}
		values = append(values, v)
	}
	return values
}

// contentsDates gives IESR's own dates as they are. Dates that stand in for them
// become ranges, less the timestamps that repositories add on accession.
func contentsDates(r *view.Resource, properties []triples.Term) []Value {
	values := general(r, properties)
	if properties[0] == vocab.RSLPContentsDateRange {
		return values
	}
	var dates, stamps []Value
	for _, v := range values {
		period := Period(v.Text)
		if period.Text == "" {
			v.Code = period.String()
		}
		if strings.Contains(period.Start, "T") {
			stamps = append(stamps, v)
		} else {
			dates = append(dates, v)
		}
	}
	if len(dates) == 0 {
		return stamps
	}
	return dates
}

// Period reads a date or a range of dates, in IESR's form or a common other one.
func Period(text string) view.Period {
	if period := view.ParsePeriod(text); period.Text == "" {
		return period
	}
	if start, end, ok := input.DateRange(strings.Trim(text, "()[]. ")); ok {
		return view.Period{Start: start, End: end}
	}
	return view.Period{Text: text}
}

// names gives agents by name alone.
func names(r *view.Resource, properties []triples.Term) []Value {
	values := general(r, properties)
	for i := range values {
		if values[i].Scheme == "" {
			values[i].Code = values[i].Text
		}
	}
	return values
}

// contacts gives mailto: and tel: IRIs as people write them.
func contacts(r *view.Resource, properties []triples.Term) []Value {
	values := general(r, properties)
	for i, v := range values {
		if scheme, address, _ := strings.Cut(v.Link.Value(), ":"); scheme == "mailto" || scheme == "tel" {
			values[i] = Value{Text: address}
		}
	}
	return values
}
