// Package ids defines the integers that stand for RDF terms in the store.
//
// An id is a tag in the top byte and a 56-bit payload. The payload is either a
// number in the dictionary or, for the inline tags, the value itself. A term
// has exactly one id, so terms are equal exactly when their ids are. Ids of
// one inline tag sort by value; no other order of ids means anything.
//
// Tags and payloads are part of the on-disk format.
package ids

import "github.com/lodestone-rdf/lodestone/triples"

// ID stands for a term. The zero ID is unbound.
type ID uint64

const (
	// DefaultGraph names the default graph in the graph position. It is no term.
	DefaultGraph ID = 1
	// Max sorts after every id.
	Max = ^ID(0)

	payloadBits = 56
	// MaxPayload is the largest payload.
	MaxPayload = 1<<payloadBits - 1
)

// Tag says what sort of term an id stands for.
type Tag uint8

// The tags. Those from Blank to Triple are in the dictionary, the rest inline.
const (
	None       Tag = iota
	Blank          // a blank node
	IRI            // any IRI but a PrivateIRI
	PrivateIRI     // an IRI that names a private graph
	String         // an xsd:string
	LangString     // a string with a language tag
	Typed          // any other literal that is not inline
	Triple         // a triple term
	Boolean        // "true" or "false"
	Integer        // a canonical xsd:integer within ±2^55
	Decimal        // an xsd:decimal such as "2.0" or "-0.25", of at most six places
	Date           // an xsd:date with no time zone, years 1 to 9999
	DateTime       // an xsd:dateTime in whole seconds ending in Z, years 1 to 9999

	// Local is added to a tag for terms that live only in one query. The store
	// never uses such ids.
	Local Tag = 0x80
)

// New joins a tag and a payload of at most MaxPayload.
func New(tag Tag, payload uint64) ID { return ID(tag)<<payloadBits | ID(payload) }

// NewLocal returns the nth query-local id, for a term like t.
func NewLocal(t triples.Term, n uint64) ID { return New(Local|TagOf(t), n) }

// Tag returns the id's tag, without the Local bit.
func (id ID) Tag() Tag { return Tag(id>>payloadBits) &^ Local }

// Payload returns the id without its tag.
func (id ID) Payload() uint64 { return uint64(id) & MaxPayload }

// IsLocal reports whether the id belongs to a query and not to the store.
func (id ID) IsLocal() bool { return Tag(id>>payloadBits)&Local != 0 }

// IsInline reports whether the id holds its own value.
func (id ID) IsInline() bool { return id >= Boolean.First() && id <= DateTime.Last() }

// InDictionary reports whether the id's term is kept in the dictionary.
func (id ID) InDictionary() bool { return id >= Blank.First() && id <= Triple.Last() }

// Kind returns the sort of term, for local ids too.
func (id ID) Kind() triples.Kind {
	switch id.Tag() {
	case None:
		return triples.KindNone
	case Blank:
		return triples.KindBlank
	case IRI, PrivateIRI:
		return triples.KindIRI
	case Triple:
		return triples.KindTriple
	default:
		return triples.KindLiteral
	}
}

// First returns the lowest id with the tag.
func (t Tag) First() ID { return New(t, 0) }

// Last returns the highest id with the tag.
func (t Tag) Last() ID { return New(t, MaxPayload) }

// TagOf returns the tag that a term has when it is not inline.
func TagOf(t triples.Term) Tag {
	switch {
	case t.IsZero():
		return None
	case t.IsBlank():
		return Blank
	case triples.IsPrivateGraph(t):
		return PrivateIRI
	case t.IsIRI():
		return IRI
	case t.IsTriple():
		return Triple
	case t.IsString():
		return String
	case t.Lang() != "":
		return LangString
	default:
		return Typed
	}
}

// TagSet is a set of the store's tags.
type TagSet uint32

// With returns the set with a tag added.
func (s TagSet) With(t Tag) TagSet { return s | 1<<t }

// Has reports whether the set holds a tag.
func (s TagSet) Has(t Tag) bool { return s&(1<<t) != 0 }

// Only reports whether the set holds no tag but t.
func (s TagSet) Only(t Tag) bool { return s&^(1<<t) == 0 }
