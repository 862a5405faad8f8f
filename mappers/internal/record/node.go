package record

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Node adds triples about one subject to a record. Every method skips an empty
// value and trims text, so that readers need not test each field.
type Node struct {
	IRI triples.Term

	builder *Builder
	hidden  bool
}

// Private returns the same subject, with triples going to the private graph.
func (n Node) Private() Node { return n.PrivateIf(true) }

// PrivateIf is Private under a condition. A private Node stays private.
func (n Node) PrivateIf(private bool) Node {
	n.hidden = n.hidden || private
	return n
}

// About returns another subject in the same record, as private as this one.
func (n Node) About(iri triples.Term) Node {
	n.IRI = iri
	return n
}

// Fragment returns a subject that belongs to this one, named by its sort and
// by keys that tell it from others of that sort.
func (n Node) Fragment(sort string, keys ...string) Node {
	iri, separator := n.IRI.Value(), "#"
	if strings.Contains(iri, "#") {
		separator = "-"
	}
	if len(keys) > 0 {
		sort += "-" + digest(keys...)[:8]
	}
	return n.About(triples.IRI(iri + separator + sort))
}

// Is gives the subject the class of a kind.
func (n Node) Is(kind view.Kind) Node {
	if classes := kind.Classes(); len(classes) > 0 {
		n.Add(vocab.RDFType, classes[0])
	}
	return n
}

// Add adds a triple, unless the object is zero.
func (n Node) Add(p, o triples.Term) {
	if o.IsZero() {
		return
	}
	list := &n.builder.public
	if n.hidden {
		list = &n.builder.private
	}
	*list = append(*list, triples.Triple{S: n.IRI, P: p, O: o})
}

// Text adds plain text.
func (n Node) Text(p triples.Term, text string) { n.Add(p, Literal(text, "")) }

// LangText adds text in a language.
func (n Node) LangText(p triples.Term, text, lang string) { n.Add(p, Literal(text, lang)) }

// Typed adds a literal of a datatype or encoding scheme.
func (n Node) Typed(p triples.Term, text string, datatype triples.Term) {
	if text = strings.TrimSpace(text); text != "" {
		n.Add(p, triples.Typed(text, datatype))
	}
}

// Integer adds an xsd:integer.
func (n Node) Integer(p triples.Term, value int64) {
	n.Typed(p, strconv.FormatInt(value, 10), vocab.XSDInteger)
}

var dateForms = []struct {
	layout   string
	datatype triples.Term
}{
	{"2006", vocab.XSDGYear},
	{"2006-01", vocab.XSDGYearMonth},
	{time.DateOnly, vocab.XSDDate},
	{"2006-01-02T15:04:05", vocab.XSDDateTime},
	{time.RFC3339, vocab.XSDDateTime},
}

// Date adds a date under the XSD type that its form has, else as plain text.
func (n Node) Date(p triples.Term, text string) {
	text = strings.TrimSpace(text)
	for _, form := range dateForms {
		// time.Parse also takes a one-digit hour and a decimal comma; XSD does not.
		if _, err := time.Parse(form.layout, text); err == nil && view.ParsePeriod(text).Text == "" {
			n.Typed(p, text, form.datatype)
			return
		}
	}
	n.Text(p, text)
}

// Link adds an IRI, or text if it is not an absolute IRI.
func (n Node) Link(p triples.Term, link string) { n.Add(p, LinkTerm(link)) }

// Name returns an agent that is known only as text, for Builder.Creator.
func (n Node) Name(name, lang string) Node { return n.About(Literal(name, lang)) }

// Agent describes an agent in this record and returns it; the caller links to it.
func (n Node) Agent(iri triples.Term, kind view.Kind, name string) Node {
	agent := n.About(iri).Is(kind)
	agent.Text(vocab.FOAFName, name)
	return agent
}

// Value adds a value in the simplest shape that holds all of it.
func (n Node) Value(p triples.Term, v view.Value) {
	text, link := Literal(v.Text, v.Lang), LinkTerm(v.Link)
	qualified := strings.TrimSpace(v.Type+v.Scheme+v.Note) != ""
	switch {
	case text.IsZero() && link.IsZero():
	case !qualified && link.IsZero():
		n.Add(p, text)
	case !qualified && text.IsZero() && link.IsIRI():
		n.Add(p, link)
	default:
		n.Qualified(p, v)
	}
}

// Qualified adds a value as a node of its own and returns it, so that more can be
// said of it. Keys tell it from values that are otherwise the same.
func (n Node) Qualified(p triples.Term, v view.Value, keys ...string) Node {
	text, link := Literal(v.Text, v.Lang), LinkTerm(v.Link)
	name := p.Value()[strings.LastIndexAny(p.Value(), "/#")+1:]
	node := n.Fragment(name, append([]string{text.Value(), text.Lang(), link.Value(), v.Type, v.Scheme, v.Note}, keys...)...)
	n.Add(p, node.IRI)
	node.Add(vocab.RDFValue, text)
	node.Add(vocab.RDFSSeeAlso, link)
	node.Text(vocab.DCType, v.Type)
	node.Text(vocab.DCSource, v.Scheme)
	node.Text(vocab.SKOSNote, v.Note)
	return node
}

// Period adds a period that the source gives in words, even if they look like a date.
func (n Node) Period(p triples.Term, words string) {
	v := view.Value{Text: words}
	if view.ParsePeriod(strings.TrimSpace(words)).Text == "" {
		v.Type = "period"
	}
	n.Value(p, v)
}

// Identifier adds a main identifier, with its type if the source gives one.
func (n Node) Identifier(identifier, typ string) {
	n.Text(vocab.DCIdentifier, identifier)
	if typ != "" {
		n.OtherIdentifier(identifier, typ)
	}
}

// OtherIdentifier adds an identifier that is not a main one.
func (n Node) OtherIdentifier(identifier, typ string) {
	n.Value(vocab.ADMSIdentifier, view.Value{Text: identifier, Type: typ})
}

// Licence adds a licence. Its URL is also a direct value, for queries.
func (n Node) Licence(v view.Value) {
	if link := LinkTerm(v.Link); link.IsIRI() {
		n.Add(vocab.DCTermsLicense, link)
	}
	n.Value(vocab.DCTermsLicense, v)
}

// Subject adds a keyword and, if the source says more than the words, a concept.
func (n Node) Subject(s view.Subject) {
	n.LangText(vocab.DCSubject, s.Label, s.Lang)
	if strings.TrimSpace(s.String()) == "" || s.Code+s.Scheme+s.IRI == "" {
		return
	}
	concept := n.Fragment("subject", s.Label, s.Lang, s.Code, s.Scheme, s.IRI)
	if link := LinkTerm(s.IRI); link.IsIRI() {
		concept = n.About(link)
	} else {
		s.Code = cmp.Or(s.Code, s.IRI)
	}
	n.Add(vocab.DCTermsSubject, concept.IRI)
	concept.Add(vocab.RDFType, vocab.SKOSConcept)
	concept.LangText(vocab.SKOSPrefLabel, s.Label, s.Lang)
	concept.Text(vocab.SKOSNotation, s.Code)
	concept.Text(vocab.DCSource, s.Scheme)
}

var languageTag = regexp.MustCompile(`^[a-zA-Z]{2,8}(-[a-zA-Z0-9]{1,8})*$`)

// Literal returns trimmed text as a term, or the zero Term if there is none.
// A lang that is no language tag is left off, since no RDF syntax could write it.
func Literal(text, lang string) triples.Term {
	if text = strings.TrimSpace(text); text == "" {
		return triples.Term{}
	}
	if lang = strings.ReplaceAll(strings.TrimSpace(lang), "_", "-"); lang != "" && !languageTag.MatchString(lang) {
		lang = ""
	}
	return triples.LangString(text, lang)
}

// LinkTerm returns an absolute IRI as such, and anything else as Literal does.
func LinkTerm(link string) triples.Term {
	if link = strings.TrimSpace(link); link != "" && syntax.ValidIRI(link) == nil {
		return triples.IRI(link)
	}
	return Literal(link, "")
}
