package search

import (
	"cmp"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/display"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// zones is a set of the parts of a record in which text stands.
type zones uint8

const (
	inTitle zones = 1 << iota
	inName        // what a resource is called, where the Title index does not cover that
	inSubject
	inDescription
	inAvailableBy
	inOther

	zoneBits       = iota
	anywhere zones = 1<<zoneBits - 1
)

// A key is a term that is matched whole. Its first byte says what it is.
const (
	facetKey   = 'f'
	periodKey  = 'p'
	deweyKey   = 'd'
	titleKey   = 't'
	weightKey  = 'w' // how much the resource counts in ranking, in tenths
	writtenKey = 's' // the commit that the document was made from
)

// entry is all that the index knows of a resource.
type entry struct {
	title       string
	kind        view.Kind
	texts       []text
	keys        []string
	identifiers []string
	faceted     map[string]bool // the facet prefixes among the keys
}

type text struct {
	zones zones
	value string
}

// reading makes entries from a snapshot, which must be public.
type reading struct {
	public *store.Snapshot
	names  names.Names
}

// isRecord reports whether a record describes the resource as one of the known kinds.
func (r reading) isRecord(iri triples.Term) bool { return !r.homeOf(iri).IsZero() }

// homeOf returns the graph of a resource's own record, or else of one that mentions it.
func (r reading) homeOf(iri triples.Term) (home triples.Term) {
	if resource, _ := r.names.Resource(iri); resource != iri {
		return home
	}
	own, _ := r.names.Graphs(iri)
	if r.public.HasGraph(own) && view.KindOf(triples.Objects(r.public, iri, vocab.RDFType)) != view.Other {
		return own
	}
	for q := range r.public.Quads(iri, vocab.RDFType, triples.Term{}, triples.Term{}) {
		if r.names.IsRecordGraph(q.G) && view.KindOf([]triples.Term{q.O}) != view.Other {
			return q.G
		}
	}
	return home
}

// record returns the entry of a record, or nil.
func (r reading) record(iri triples.Term) *entry {
	home := r.homeOf(iri)
	if home.IsZero() {
		return nil
	}
	resource := view.Of(r.public, iri)
	e, indexes := newEntry(resource), display.Index(resource)
	e.addTexts(inTitle, indexes.Title)
	for _, name := range resource.Titles() {
		e.addTexts(inName, []string{name.Value()})
	}
	e.addTexts(inDescription, indexes.Description)
	e.addTexts(inSubject, indexes.Subject)
	e.addTexts(inAvailableBy, indexes.AvailableBy)
	// Minted IRIs would make every record match "collection" and the host's name.
	e.addTexts(inOther, slices.DeleteFunc(indexes.AllFields, func(value string) bool {
		_, minted := r.names.Resource(triples.IRI(value))
		return minted
	}))
	e.mergeTexts()
	for _, class := range indexes.DeweyClass {
		e.addKey(deweyKey, deweyNotation(class))
	}
	for _, dates := range indexes.DateRange {
		if days, ok := periodOf(dates); ok {
			e.addKey(periodKey, days.encode())
		}
	}
	for _, identifier := range slices.Concat(resource.Identifiers(), resource.OtherIdentifiers()) {
		e.identifiers = append(e.identifiers, identifierKey(identifier.Text))
	}
	e.addFacets(resource, view.Of(r.public, home))
	return e
}

var labelProperties = append(view.TitleProperties(), vocab.DCTermsAlternative, vocab.SKOS.Term("altLabel"))

// labelled returns the entry of a resource that is named outside any record, or nil.
func (r reading) labelled(iri triples.Term) *entry {
	var labels []string
	for q := range r.public.Quads(iri, triples.Term{}, triples.Term{}, triples.Term{}) {
		if r.isLooseLabel(q) && slices.Contains(labelProperties, q.P) {
			labels = append(labels, q.O.Value())
		}
	}
	if len(labels) == 0 || r.isRecord(iri) {
		return nil
	}
	e := newEntry(view.Of(r.public, iri))
	slices.Sort(labels)
	e.addTexts(inTitle, slices.Compact(labels))
	return e
}

func (r reading) isLooseLabel(q triples.Quad) bool {
	return q.S.IsIRI() && q.O.IsLiteral() && !r.names.IsRecordGraph(q.G)
}

func newEntry(resource *view.Resource) *entry {
	e := &entry{title: resource.Label(), kind: resource.Kind()}
	t := typeOf(resource)
	e.addFacet(typeFacet, t.value, t.label)
	e.addKey(weightKey, t.weight)
	e.addKey(titleKey, sortKey(e.title))
	return e
}

func (e *entry) addTexts(in zones, values []string) {
	for _, value := range values {
		e.texts = append(e.texts, text{in, value})
	}
}

// mergeTexts keeps each text once, with all the zones that it is in.
func (e *entry) mergeTexts() {
	place, merged := make(map[string]int, len(e.texts)), e.texts[:0]
	for _, t := range e.texts {
		if i, seen := place[t.value]; seen {
			merged[i].zones |= t.zones
		} else {
			place[t.value], merged = len(merged), append(merged, t)
		}
	}
	e.texts = merged
}

// addKey keeps keys valid UTF-8, since bleve separates them with the byte 0xff.
func (e *entry) addKey(kind byte, value string) {
	e.keys = append(e.keys, string(kind)+strings.ToValidUTF8(value, "?"))
}

// deweyNotation drops the marks that show where a class may be cut short.
func deweyNotation(class string) string {
	return strings.NewReplacer("/", "", "'", "", " ", "", "*", "").Replace(class)
}

// fingerprint tells whether two entries are indexed alike. It is 0 for nil.
func (e *entry) fingerprint() uint64 {
	if e == nil {
		return 0
	}
	var content []byte
	for _, t := range e.texts {
		content = append(append(content, t.value...), 0xff, byte(t.zones))
	}
	for _, key := range slices.Concat(e.keys, e.identifiers) {
		content = append(append(content, key...), 0xff)
	}
	return cmp.Or(xxh3.Hash(content), 1)
}
