package view

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Value is a property's value with what the source says about it. In triples
// it is a literal if it has only Text, an IRI if it has only a Link, and
// otherwise a node of its own.
type Value struct {
	Text   string
	Lang   string
	Link   string // a URL or other identifier of what the value refers to
	Type   string // the source's word for the sort of value, such as "doi" or "brief"
	Scheme string // the sort of Link, or the scheme that a literal's datatype names
	Note   string
}

// String returns the text, else the link.
func (v Value) String() string { return cmp.Or(v.Text, v.Link) }

// Values returns the values of the properties. A bare literal or IRI that one
// of the nodes repeats is left out, as the node says more.
func (r *Resource) Values(properties ...triples.Term) []Value {
	var values []Value
	qualified := map[Value]bool{}
	for _, o := range r.Linked(properties...) {
		v := o.Value()
		if v.String() == "" {
			continue
		}
		values = append(values, v)
		for _, bare := range []Value{{Text: v.Text, Lang: v.Lang}, {Link: v.Link}} {
			if bare != v {
				qualified[bare] = true
			}
		}
	}
	return distinct(slices.DeleteFunc(values, func(v Value) bool { return qualified[v] }))
}

// Value reads the resource as the value of a property.
func (r *Resource) Value() Value {
	if r.Term.IsLiteral() {
		return Value{Text: r.Term.Value(), Lang: r.Term.Lang(), Scheme: schemeOf(r.Term)}
	}
	text, link := first(r.Literals(vocab.RDFValue)), r.Text(vocab.RDFSSeeAlso)
	isNode := r.Term.IsBlank() || !text.IsZero() || link != "" && r.Kind() == Other && r.Title().IsZero()
	if !isNode {
		title := r.Title()
		return Value{Text: title.Value(), Lang: title.Lang(), Link: r.Term.Value()}
	}
	text = cmp.Or(text, r.Title())
	return Value{
		Text: text.Value(), Lang: text.Lang(), Link: link,
		Type: r.Text(vocab.DCType), Scheme: r.Text(vocab.DCSource), Note: r.Text(vocab.SKOSNote),
	}
}

// schemeOf returns the name of the encoding scheme that is a literal's
// datatype, as in "004"^^dcterms:DDC.
func schemeOf(literal triples.Term) string {
	datatype := literal.Datatype()
	if _, builtIn := vocab.XSD.Local(datatype); builtIn || literal.Lang() != "" {
		return ""
	}
	return lastSegment(datatype.Value())
}

func lastSegment(iri string) string {
	iri = strings.TrimRight(iri, "/#")
	return iri[strings.LastIndexAny(iri, "/#")+1:]
}

// Subject is a keyword, or a term of a classification.
type Subject struct {
	Label  string
	Lang   string
	Code   string
	Scheme string // in lower case, such as "anzsrc-for", "ddc" or "lcsh"; empty for a keyword
	IRI    string // the concept's own IRI, if the source gave one
}

// String returns the label, else the code, else the IRI.
func (s Subject) String() string { return cmp.Or(s.Label, s.Code, s.IRI) }

// Subjects returns what the resource is about: concepts, then other keywords.
func (r *Resource) Subjects() []Subject {
	var subjects []Subject
	labelled := map[string]bool{}
	for _, o := range r.Linked(vocab.DCTermsSubject, vocab.DCSubject) {
		title := o.Title()
		s := Subject{Label: title.Value(), Lang: title.Lang()}
		switch {
		case !o.Term.IsLiteral():
			s.Code, s.Scheme = o.Text(vocab.SKOSNotation), strings.ToLower(o.Text(vocab.DCSource))
			if o.Term.IsIRI() && o.Kind() == Other && !strings.HasPrefix(o.Term.Value(), r.Term.Value()+"#") {
				s.IRI = o.Term.Value()
			}
			labelled[s.Label] = true
		case schemeOf(o.Term) != "":
			s.Scheme = strings.ToLower(schemeOf(o.Term))
			if slices.Contains(codedSchemes, s.Scheme) {
				s.Label, s.Code = "", s.Label
			}
		case labelled[s.Label]:
			continue
		}
		if s.String() != "" {
			subjects = append(subjects, s)
		}
	}
	return distinct(subjects)
}

// codedSchemes are those whose literals are notations, not words.
var codedSchemes = []string{"ddc", "jacs", "lcc", "udc", "nlm"}

// Period is a span of time: W3CDTF ends, of which one may be open, or words.
type Period struct {
	Start, End string
	Text       string // set when there are no ends
}

var w3cdtf = regexp.MustCompile(`^-?\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?)?)?$`)

// ParsePeriod reads "start/end", "start/", "/end" or one date; anything else is words.
func ParsePeriod(text string) Period {
	start, end, isRange := strings.Cut(text, "/")
	if !isRange {
		end = start
	}
	fits := func(s string) bool { return s == "" || w3cdtf.MatchString(s) }
	if start+end == "" || !fits(start) || !fits(end) {
		return Period{Text: text}
	}
	return Period{Start: start, End: end}
}

// String returns "start/end", or the words.
func (p Period) String() string {
	if p.Start == "" && p.End == "" {
		return p.Text
	}
	return p.Start + "/" + p.End
}

// Periods returns the values of the properties as periods. A value of the type
// "period" is words, even if it looks like a date.
func (r *Resource) Periods(properties ...triples.Term) []Period {
	var periods []Period
	for _, v := range r.Values(properties...) {
		if v.Type == "period" {
			periods = append(periods, Period{Text: v.String()})
		} else {
			periods = append(periods, ParsePeriod(v.String()))
		}
	}
	return distinct(periods)
}
