// Package isad maps ISAD(G) descriptions to RSLP Collection Descriptions. The
// EAD and CSV readers fill a Unit for each level of description; a Fonds names
// the units and turns them into records.
//
// Privacy is carried by each Text, and nothing public is derived from private
// text: not a slug, a position, nor the choice of a title or a collector.
package isad

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
)

// Text is a value as the public may see it, and as staff do if that differs.
type Text struct {
	Public  string
	Private string // the whole value, if some or all of it is internal
	Lang    string
}

// Plain returns public text.
func Plain(text string) Text { return Text{Public: text} }

// Whole returns the text with its internal parts.
func (t Text) Whole() string { return cmp.Or(t.Private, t.Public) }

// IsEmpty reports whether there is no text for anyone.
func (t Text) IsEmpty() bool { return t.Whole() == "" }

// HiddenIf makes all of the text private under a condition.
func (t Text) HiddenIf(private bool) Text {
	if private {
		t.Public, t.Private = "", t.Whole()
	}
	return t
}

// Map applies a change to whichever versions the text has.
func (t Text) Map(change func(string) string) Text {
	if t.Public != "" {
		t.Public = change(t.Public)
	}
	if t.Private != "" {
		t.Private = change(t.Private)
	}
	return t
}

// Labelled puts a label before text whose property does not say what it is.
func (t Text) Labelled(label string) Text {
	return t.Map(func(text string) string { return label + ": " + text })
}

// Unit is one level of description.
type Unit struct {
	Line int
	// Private hides the unit and all below it.
	Private bool
	// Code is the public reference code, and SystemID an identifier that is unique
	// within the fonds. The unit's IRI comes from the first that it has.
	Code, SystemID string

	Titles       []Title
	Dates        []Date
	Agents       []Agent
	Histories    []Text // 3.2.2, where the source does not say whose
	Subjects     []Subject
	Repositories []Repository
	Links        []Link

	values []value
	place
}

// Add adds a value of a field, unless it is empty.
func (u *Unit) Add(field Field, text Text) { u.AddTyped(field, text, "") }

// AddTyped is Add with the source's word for the sort of value.
func (u *Unit) AddTyped(field Field, text Text, typ string) {
	if !text.IsEmpty() {
		u.values = append(u.values, value{field, text, typ})
	}
}

type value struct {
	field Field
	text  Text
	typ   string
}

// Title is a title of the unit (3.1.2) or of its finding aid.
type Title struct {
	Text
	// Secondary marks a short title, a sort title or a subtitle.
	Secondary    bool
	OfFindingAid bool
}

// DateKind says what happened at a Date.
type DateKind uint8

// The kinds of date.
const (
	Creation     DateKind = iota // 3.1.3
	Accumulation                 // 3.1.3
	Bulk                         // when most of the unit was created
	Description                  // 3.7.3
)

// Date is a date as the source words it, with its periods if they are known.
type Date struct {
	Kind  DateKind
	Words Text
	// Periods are private if any of the Words are, or if Private is set.
	Periods []view.Period
	Private bool
}

// Agent is a creator (3.2.1), or someone else with a part in the unit.
type Agent struct {
	Name Text
	Kind view.Kind
	// Authority is the agent's identifier in the file that Source names.
	Authority, Source string
	Role              string
	Contributor       bool
	Histories         []Text // 3.2.2
}

// Subject is an access point.
type Subject struct {
	Label             Text
	Authority, Source string
}

// Repository is the institution that holds the unit.
type Repository struct {
	Name, Address Text
}

// Link is a reference to something outside the description.
type Link struct {
	Field   Field
	URL     string
	Label   Text
	Type    string
	Private bool
}

// place is where a unit stands in its fonds.
type place struct {
	parent *Unit
	// anchor is the nearest unit, from this one up, that has an identifier.
	anchor   *Unit
	iri      triples.Term
	position int
	// withheld is set at and below a private component.
	withheld bool
	ended    bool

	parts, publicParts, unnamedParts int
}

func (u *Unit) isPrivate() bool {
	for ; u != nil; u = u.parent {
		if u.Private {
			return true
		}
	}
	return false
}
